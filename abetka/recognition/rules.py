"""The level and upright rules of a scanned page, and the edges of its shades.

Each step is written for level rules. Upright ones are found on the transposed page.
"""

from collections.abc import Iterator
from itertools import pairwise

import cv2
import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT

DARK_INK, FAINT_INK = 45, 10
# In pixels, for level rules and for upright ones.
MIN_RULE_LENGTH = (int(3.5 * X_HEIGHT) | 1, int(2.2 * X_HEIGHT) | 1)
WIDEST_BREAK = (int(2.5 * X_HEIGHT) | 1, int(1.4 * X_HEIGHT) | 1)
MIN_PIECE_LENGTH, SOUND_LENGTH = 7, 7 * X_HEIGHT
MAX_RULE_THICKNESS, MAX_SLOPE = 0.8 * X_HEIGHT, 0.02
# A faint rule has paper at this distance on both sides.
CLEARANCE = 3
PANEL_WINDOW, PANEL_SHARE = int(2.5 * X_HEIGHT), 0.6
SHADE_REACHES = (2, 5)
MIN_SHADE_CONTRAST = 7
LEAST_SHOWN = 0.4
MIN_SHADE_WIDTH = 12 * X_HEIGHT


def find_rules(ink: Array, letters: Array, grey: Array | None = None) -> Array:
    """`ink` is a level page at the usual x-height. `letters` are ink boxes on it.

    With `grey`, the same page before its light was evened, the edges of shades count too.
    """
    clear = np.full(ink.shape, 255, np.uint8)
    for x0, y0, x1, y1 in np.add(letters, (0, 0, 1, 1)).clip(0).astype(int).tolist():
        clear[y0:y1, x0:x1] = 0
    # On a dark panel, the ground between two light letters looks like a rule.
    crowding = cv2.blur(cv2.compare(ink, DARK_INK, cv2.CMP_GT), (PANEL_WINDOW, PANEL_WINDOW))
    ink = ink & cv2.compare(crowding, 255 * PANEL_SHARE, cv2.CMP_LT)
    level = _level_rules(ink, clear, 0)
    upright = _level_rules(cv2.transpose(ink), cv2.transpose(clear), 1)[:, [1, 0, 3, 2]]
    rules = np.vstack([level, *(own for wall in upright for own in _walls(wall, level, ink))])
    # The stem of a large letter, or a word that has run together, is no rule.
    rules = rules[_covered(rules, letters) < 0.3]
    if grey is None:
        return rules
    rules = rules[np.array([_stands_out(rule, grey) for rule in rules], bool)]
    edges = _shade_edges(grey)
    around = edges + np.array([0, -1, 0, 1]) * max(SHADE_REACHES)
    own = (_covered(around, letters) < 0.15) & (_covered(around, rules) < 0.05)
    return np.concatenate([rules, edges[own]])


def _walls(rule: Array, level: Array, ink: Array) -> Iterator[Array]:
    """An upright rule in pieces, if it was bridged from one row of boxes to the next."""
    x0, top, x1, bottom = rule
    crossing = level[boxes.intersection(level, rule) > 0]
    for above, below in pairwise(crossing[np.argsort(crossing[:, 1])].astype(int)):
        between = ink[above[3] + CLEARANCE : max(below[1] - CLEARANCE, 0), int(x0) : int(x1)]
        if between.size and between.max() <= FAINT_INK:
            yield np.array([x0, top, x1, above[3]], np.float32)
            top = below[1]
    yield np.array([x0, top, x1, bottom], np.float32)


def _stands_out(rule: Array, grey: Array) -> bool:
    """Beside light letters, a dark panel's own ground passes for ink, though it is quite even."""
    x0, y0, x1, y1 = rule.astype(int).tolist()
    if x1 - x0 > y1 - y0:
        grey, x0, y0, x1, y1 = grey.T, y0, x0, y1, x1
    across = grey[y0:y1, max(x0 - 1, 0) : x1 + 1]
    return bool((np.ptp(across, axis=1) > MIN_SHADE_CONTRAST).mean() > LEAST_SHOWN)


def _covered(shapes: Array, covers: Array) -> Array:
    shape, cover = boxes.overlaps_between(shapes, covers)
    shared = boxes.intersection(shapes[shape], covers[cover])
    return np.bincount(shape, shared, len(shapes)) / boxes.areas(shapes)


def _shade_edges(grey: Array) -> Array:
    """The tops and bottoms of shaded bands."""
    smooth, stepped = cv2.blur(grey, (3, 1)), np.ones(grey.shape, np.uint8)
    # Across a rule the grey comes back, and along a line of text the change is not unbroken.
    for reach in SHADE_REACHES:
        padded = cv2.copyMakeBorder(smooth, reach, reach, 0, 0, cv2.BORDER_REPLICATE)
        stepped &= cv2.absdiff(padded[2 * reach :], padded[: -2 * reach]) >= MIN_SHADE_CONTRAST
    edges = _thin_shapes(_long(stepped, MIN_SHADE_WIDTH))
    edges[:, 1::2] = boxes.centres(edges)[:, 1:] + (-0.5, 0.5)
    return edges


def _row(length: float) -> Array:
    return np.ones((1, int(length) | 1), np.uint8)


def _long(mask: Array, length: float) -> Array:
    """With eight pixels to a byte, a long stretch fills several, which few rows of text do."""
    signs = mask
    if (filled := (int(length) - 7) // 8) > 0:
        full = (np.packbits(mask, axis=1) == 255).view(np.uint8)
        signs = cv2.erode(full, np.ones((1, filled), np.uint8), borderValue=0)
    return _along_rows(cv2.MORPH_OPEN, mask, length, signs)


def _bridged(mask: Array, length: float) -> Array:
    return _along_rows(cv2.MORPH_CLOSE, mask, length, mask)


def _along_rows(operation: int, mask: Array, length: float, signs: Array) -> Array:
    """Only the rows that have any of `signs` are worth the work."""
    rows, changed = signs.any(axis=1), np.zeros(mask.shape, np.uint8)
    if rows.any():
        changed[rows] = cv2.morphologyEx(mask[rows], operation, _row(length), borderValue=0)
    return changed


def _level_rules(ink: Array, clear: Array, axis: int) -> Array:
    """A rule has one unbroken stretch, dark or faint, and takes in the pieces in line with it."""
    dark = np.zeros_like(ink)
    stretches = _long((ink > DARK_INK).view(np.uint8), MIN_RULE_LENGTH[axis])
    cv2.drawContours(dark, _thin_contours(stretches), -1, 1, cv2.FILLED)
    ridges = _ridges(ink) & clear
    whole = dark | _long(ridges, 1.3 * MIN_RULE_LENGTH[axis])
    rules = [np.zeros((0, 4), np.float32)]
    for top, bottom in _bands_around(whole):
        band = slice(top, bottom)
        own = _grown(whole[band], dark[band], ridges[band], clear[band], WIDEST_BREAK[axis])
        rules.append(own + np.array([0, top, 0, top], np.float32))
    return np.concatenate(rules[::-1])


def _bands_around(mask: Array) -> list[list[int]]:
    """The top and bottom of each run of rows that a rule through the mask could reach."""
    reach = MAX_RULE_THICKNESS + MAX_SLOPE * mask.shape[1] + 3
    near = cv2.dilate(np.atleast_2d(mask.any(axis=1)).view(np.uint8), _row(2 * reach)).ravel()
    return np.flatnonzero(np.diff(near, prepend=0, append=0)).reshape(-1, 2).tolist()


def _grown(whole: Array, dark: Array, ridges: Array, clear: Array, widest_break: int) -> Array:
    pieces = dark | _long(ridges, MIN_PIECE_LENGTH)
    # A gap between two long, dark rules is meant, as under two headings side by side.
    sound = cv2.dilate(_long(dark, SOUND_LENGTH), _row(5).T)
    meant = _bridged(sound, widest_break) & ~_bridged(sound, 3)
    rules = _thin_shapes(pieces | _bridged(pieces, widest_break) & clear & ~meant)
    anchored = [whole[y0:y1, x0:x1].any() for x0, y0, x1, y1 in rules.astype(int).tolist()]
    return rules[np.array(anchored, bool)]


def _ridges(ink: Array) -> Array:
    """Where a thin level stroke has much less ink above it and below it."""
    smooth = cv2.blur(ink, (5, 1))
    padded = cv2.copyMakeBorder(smooth, CLEARANCE, CLEARANCE, 0, 0, cv2.BORDER_CONSTANT)
    beside = cv2.max(padded[: -2 * CLEARANCE], padded[2 * CLEARANCE :])
    for _ in range(2):
        cv2.subtract(smooth, beside, smooth)
    return (smooth > FAINT_INK).view(np.uint8)


def _thin_contours(mask: Array) -> list[Array]:
    def is_thin(contour: Array) -> bool:
        _, _, length, breadth = cv2.boundingRect(contour)
        slender = cv2.contourArea(contour) < MAX_RULE_THICKNESS * length
        return slender and breadth < MAX_RULE_THICKNESS + MAX_SLOPE * length

    x, y, width, height = cv2.boundingRect(mask)
    marked = mask[y : y + height + 1, x : x + width + 1]
    contours, _ = cv2.findContours(marked, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE, offset=(x, y))
    return list(filter(is_thin, contours))


def _thin_shapes(mask: Array) -> Array:
    shapes = np.array([cv2.boundingRect(c) for c in _thin_contours(mask)], np.float32).reshape(
        -1, 4
    )
    shapes[:, 2:] += shapes[:, :2]
    return shapes
