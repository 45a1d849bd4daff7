"""What lies around a line of writing: other lines, ruling, and the boxes of a form."""

from itertools import pairwise
from random import Random

import cv2
import numpy as np

from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.geometry.boxes import Array


def on_paper(ink: Array, rng: Random) -> Array:
    ink = with_neighbours(ink, rng) if rng.random() < 0.4 else ink
    return ruled(ink, rng) if rng.random() < 0.6 else ink


def with_neighbours(ink: Array, rng: Random) -> Array:
    """The strokes that reach in from the lines above and below."""
    pitch, crowded = rng.uniform(2.6, 4.2), ink.copy()
    for side in rng.choice([[1], [-1], [1, -1], [1, -1]]):
        step = round(X_HEIGHT * (pitch + rng.gauss(0, 0.15)))
        other = np.roll(ink, (side * step, rng.randrange(ink.shape[1])), (0, 1))
        rows = slice(step, None) if side > 0 else slice(-step)
        crowded[rows] = cv2.max(crowded[rows], other[rows])
    return crowded


def ruled(ink: Array, rng: Random) -> Array:
    """A notebook's lines, squares or dots, or a form's line to write on."""
    kind = rng.choice(["lines", "lines", "squares", "squares", "squares", "dots", "form", "form"])
    shade = rng.randint(70, 255) if kind in ("dots", "form") else rng.randint(20, 150)
    pitch = {"lines": rng.uniform(2.5, 4.2), "form": 9}.get(kind, rng.uniform(1.2, 3.6))
    step, ruling = round(X_HEIGHT * pitch), np.zeros_like(ink)
    level = round(BASELINE + X_HEIGHT * rng.gauss(0.2, 0.25))
    level = rng.randrange(step) if kind != "form" and rng.random() < 0.3 else level
    dash = step if kind == "dots" else rng.choice([1, 3, 4, 6]) if kind == "form" else 1
    ruling[level % step :: step, rng.randrange(dash) :: dash] = shade
    if kind == "squares":
        ruling[:, rng.randrange(step) :: step] = shade
    if kind == "dots" or rng.random() < 0.25:
        ruling = cv2.dilate(ruling, np.ones((2, 2), np.uint8))
    if kind in ("lines", "squares") and rng.random() < 0.4:
        # Beside small writing, a photographed rule is as wide as the pen's stroke.
        side = rng.choice([3, 3, 5])
        ruling = cv2.convertScaleAbs(cv2.blur(ruling, (side, side)), alpha=rng.uniform(1, 2.5))
        ruling = np.minimum(ruling, shade)
    return cv2.max(ink, ruling)


def in_boxes(ink: Array, letters: Array, rng: Random) -> Array:
    """A box around each of the `letters`. A crop may have lost some of the outer sides."""
    above, below, before, after = (X_HEIGHT * rng.uniform(0.1, 0.8) for _ in range(4))
    top, bottom = letters[:, 1].min() - above, letters[:, 3].max() + below
    left, right = letters[0, 0] - before, letters[-1, 2] + after
    outer = [(left, y, right, y) for y in (top, bottom)]
    outer += [(x, top, x, bottom) for x in (left, right)]
    walls = [(one[2] + other[0]) / 2 for one, other in pairwise(letters)]
    sides = [side for side in outer if rng.random() < 0.85] + [(x, top, x, bottom) for x in walls]
    frame, lines = np.zeros_like(ink), list(np.array(sides, np.int32).reshape(-1, 2, 2))
    cv2.polylines(frame, lines, False, rng.randint(50, 255), rng.choice([1, 1, 2]))
    return cv2.max(ink, frame)


def cropped(ink: Array, rng: Random, body: float = 0) -> Array:
    """To about the five x-heights that are cut from a page, or as tightly as a word's box.

    The `body` of the writing, in x-heights, is never cut.
    """
    above, below = rng.uniform(2.7, 3.4), rng.uniform(1.6, 2.2)
    if rng.random() < 0.3:
        above, below = rng.uniform(1.15, 2.6), rng.uniform(0.3, 1.5)
    top = max(round(BASELINE - max(above, body) * X_HEIGHT), 0)
    return ink[top : round(BASELINE + below * X_HEIGHT)]
