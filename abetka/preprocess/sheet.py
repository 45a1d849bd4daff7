"""Finding a sheet of paper in a photograph."""

from collections.abc import Iterator

import cv2
import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import Frame, scaling
from abetka.preprocess.resample import Pyramid, brightness, scale_between, size_of, thumbnail

SEARCH_SIDE = 400
MIN_AREA_SHARE = 0.12
MIN_OUTLINE_FIT = 0.96
MIN_EDGE_STEP = 10
MIN_PAPER_TONE = 0.7
SQUARE_TOLERANCE = 1.5
FOCAL_LENGTH = 0.85
"""Of a photo's longer side, as in a phone's main camera."""


def find_sheet(picture: Pyramid) -> Frame | None:
    """A frame that shows the sheet flat, if all four of its edges can be seen."""
    level, step = picture.level(SEARCH_SIDE / max(picture.size))
    small = brightness(thumbnail(level, SEARCH_SIDE))
    if min(small.shape) < SEARCH_SIDE / 3:
        return None
    blank = cv2.medianBlur(cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((7, 7), np.uint8)), 5)
    sheets = [
        quad
        for quad in _quadrilaterals(blank)
        if _stands_out(quad, blank) and _is_mostly_paper(quad, blank, picture.whole)
    ]
    if not sheets:
        return None
    quad = max(sheets, key=cv2.contourArea)
    sides = np.abs(quad - np.roll(quad, 1, axis=0))
    # A true rectangle is a panel in a scan or a screenshot, and has no perspective to correct.
    if sides.min(axis=1).max() <= SQUARE_TOLERANCE:
        return None
    quad = boxes.project(quad + 0.5, scaling(step) @ scale_between(small, level))
    top, right, bottom, left = np.hypot(*(np.roll(quad, -1, axis=0) - quad).T)
    aspect = _true_aspect(quad, picture.size)
    height = max(left, right, top / aspect, bottom / aspect)
    size = round(height * aspect), round(height)
    flat = boxes.corners(np.array([[0, 0, *size]], np.float32))[0]
    return Frame(size, cv2.getPerspectiveTransform(flat, quad.astype(np.float32)))


def _true_aspect(quad: Array, photo_size: tuple[int, int]) -> float:
    """The sheet's width over its height. Its sides' lengths mislead when it is seen at a slant."""
    rays = (quad - np.divide(photo_size, 2)) / (FOCAL_LENGTH * max(photo_size))
    square = boxes.corners(np.array([[0, 0, 1, 1]], np.float32))[0]
    across, down, _ = cv2.getPerspectiveTransform(square, rays.astype(np.float32)).T
    return float(np.linalg.norm(across) / np.linalg.norm(down))


def _quadrilaterals(blank: Array) -> Iterator[Array]:
    """Four-cornered regions, each clockwise from its top left."""
    bright = cv2.threshold(blank, 0, 1, cv2.THRESH_OTSU)[1]
    unbroken = cv2.dilate(cv2.Canny(blank, 12, 36), np.ones((3, 3), np.uint8)) == 0
    for mask in (bright, unbroken.view(np.uint8)):
        for contour in cv2.findContours(mask, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)[0]:
            area = cv2.contourArea(contour)
            if area < MIN_AREA_SHARE * blank.size:
                continue
            hull = cv2.convexHull(contour)
            quad = cv2.approxPolyDP(hull, 0.02 * cv2.arcLength(hull, True), True)
            quad = quad.reshape(-1, 2).astype(np.float32)
            if len(quad) != 4 or cv2.contourArea(quad) < MIN_OUTLINE_FIT * cv2.contourArea(hull):
                continue
            if area > 0.85 * cv2.contourArea(quad):
                dx, dy = (quad - quad.mean(axis=0)).T
                quad = quad[np.argsort(np.arctan2(dy, dx))]
                yield np.roll(quad, -quad.sum(axis=1).argmin(), axis=0)


def _is_mostly_paper(quad: Array, blank: Array, image: Array) -> bool:
    """From afar, a column of light text on a dark ground looks like a sheet too."""
    inside = cv2.fillConvexPoly(np.zeros_like(blank), quad.astype(np.int32), 1) > 0
    samples = brightness(cv2.resize(image, size_of(blank), interpolation=cv2.INTER_NEAREST))
    return bool(np.median(samples[inside]) > MIN_PAPER_TONE * np.median(blank[inside]))


def _stands_out(quad: Array, blank: Array) -> bool:
    """Whether the region is lighter than what lies beyond each of its sides."""
    for start, end in zip(quad, np.roll(quad, -1, axis=0), strict=True):
        points = np.linspace(start, end, 24)[2:-2]
        dx, dy = (end - start) / np.hypot(*(end - start))
        inner, outer = (np.round(points + np.array([-dy, dx]) * way).astype(int) for way in (4, -5))
        limit = np.array(blank.shape[::-1]) - 1
        inside, outside = (
            blank[tuple(np.clip(p, 0, limit).T[::-1])].astype(int) for p in (inner, outer)
        )
        if np.median(inside - outside) < MIN_EDGE_STEP:
            return False
    return True
