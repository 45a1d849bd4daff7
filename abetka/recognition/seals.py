"""Round seals in coloured ink, lifted off the black print that they were pressed over.

Read together, the two cut each other's lines into scraps.
"""

import math
from collections.abc import Iterator
from functools import reduce

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.preprocess.resample import Pyramid, thumbnail

SEARCH_SIDE = 700
"""Lengths are in the pixels of a thumbnail of this size."""
WIDEST_BREAK, NARROWEST = 17, 41
TINT = 16
"""Between the lightest channel and the darkest, where paper is white."""
DARKEST_PAPER, BLACK = 150, 130
MOST_TINTED, MOST_FILLED = 0.15, 0.7
"""Of the page, which is otherwise a poster, and of a ring, which is otherwise a badge."""
ROUNDNESS, RIM = 0.8, 1.1
LEAST_CROSSED = 0.004
"""The share of a seal that black print must cover."""
BLEACH = 0.025


def parted(picture: Pyramid) -> tuple[Pyramid, Pyramid | None]:
    """The picture without its seals, and the seals alone if there are any."""
    if picture.whole.ndim == 2:
        return picture, None
    small = thumbnail(picture.level(SEARCH_SIDE / max(picture.size))[0], SEARCH_SIDE)
    paper = np.median(small[::8, ::8], axis=(0, 1))
    if paper.min() < DARKEST_PAPER or not (circles := list(_seals(small, paper))):
        return picture, None
    plain, seals = picture.whole.copy(), np.full(picture.whole.shape[:2], 255, np.uint8)
    for x, y, radius in np.multiply(circles, picture.size[0] / small.shape[1]).astype(int).tolist():
        top, left = max(y - radius, 0), max(x - radius, 0)
        square = np.s_[top : y + radius, left : x + radius]
        lightest, tint = _lightest_and_tint(picture.whole[square], paper)
        disc = _disc(tint, (x - left, y - top), radius)
        plain[square][disc] = np.outer(_bleached(lightest, tint)[disc], paper / 255)
        seals[square][disc] = 255 - tint[disc]
    return Pyramid(plain), Pyramid(seals)


def _lightest_and_tint(image: Array, paper: Array) -> tuple[Array, Array]:
    channels = cv2.split(cv2.transform(image, np.diag(255 / paper)))
    lightest = reduce(cv2.max, channels)
    return lightest, lightest - reduce(cv2.min, channels)


def _bleached(lightest: Array, tint: Array) -> Array:
    """JPEG smears colour, so all but black goes pale wherever there is a tint nearby."""
    black, near = np.percentile(lightest, 0.2), cv2.dilate(tint, np.ones((5, 5), np.uint8))
    return (black + (lightest - black) * (1 + BLEACH * near)).clip(0, 255)


def _disc(like: Array, centre: tuple[float, float], radius: float) -> Array:
    place = round(centre[0]), round(centre[1])
    return cv2.circle(np.zeros_like(like), place, round(radius), 1, cv2.FILLED) > 0


def _seals(small: Array, paper: Array) -> Iterator[tuple[float, float, float]]:
    """The centre and radius of each tinted ring that has black print in it."""
    lightest, tint = _lightest_and_tint(small, paper)
    tinted = (tint > TINT).view(np.uint8)
    if not 2 * NARROWEST < cv2.countNonZero(tinted) < MOST_TINTED * tinted.size:
        return
    solid = cv2.morphologyEx(tinted, cv2.MORPH_CLOSE, np.ones((WIDEST_BREAK,) * 2, np.uint8))
    cv2.drawContours(solid, _outlines(solid), -1, 1, cv2.FILLED)
    # This shaves off a signature that runs out of the ring.
    solid = cv2.morphologyEx(solid, cv2.MORPH_OPEN, np.ones((NARROWEST // 2 | 1,) * 2, np.uint8))
    for outline in _outlines(solid):
        centre, radius = cv2.minEnclosingCircle(outline)
        if 2 * radius < NARROWEST or cv2.contourArea(outline) < ROUNDNESS * math.pi * radius**2:
            continue
        disc = _disc(tinted, centre, radius)
        black = (lightest[disc] < BLACK) & (tinted[disc] == 0)
        if tinted[disc].mean() < MOST_FILLED and black.mean() > LEAST_CROSSED:
            yield *centre, RIM * radius


def _outlines(mask: Array) -> list[Array]:
    return list(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])
