"""Inking a pen's path with a ballpoint, a pencil or a felt tip."""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.trajectory import Trajectory, trajectory
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.geometry.boxes import Array

MARGIN = 2 * X_HEIGHT
OVERSAMPLING = 3
SUBPIXEL_BITS = 4
PRESSURES = 4


@dataclass(frozen=True)
class Pen:
    width: float
    """In x-heights."""
    fading: float
    """The share of its ink that the lightest stroke loses."""
    grain: float

    @classmethod
    def random(cls, rng: Random) -> "Pen":
        ballpoint = cls(rng.uniform(0.07, 0.19), rng.uniform(0.1, 0.65), rng.uniform(0, 0.12))
        pencil = cls(rng.uniform(0.08, 0.2), rng.uniform(0.3, 0.6), rng.uniform(0.15, 0.3))
        felt_tip = cls(rng.uniform(0.16, 0.26), rng.uniform(0, 0.15), 0)
        return rng.choices([ballpoint, pencil, felt_tip], [7, 1.5, 1.5])[0]


def in_pixels(path: Trajectory) -> Array:
    return path.points * [X_HEIGHT, -X_HEIGHT] + [MARGIN, BASELINE]


def character_boxes(path: Trajectory) -> Array:
    """In pixels, for each character of the text but the spaces."""
    points = in_pixels(path)
    touches = np.append(path.down, False) | np.append(False, path.down)
    strokes = (points[touches & (path.owners == n)] for n, c in enumerate(path.text) if c != " ")
    return np.array([[*own.min(axis=0) - 1, *own.max(axis=0) + 1] for own in strokes])


def inked(path: Trajectory, pen: Pen, rng: Random) -> Array:
    """From 0 for paper to 255, six x-heights high, with the baseline at `BASELINE`."""
    points = in_pixels(path)
    size = round(points[:, 0].max()) + MARGIN, 6 * X_HEIGHT
    fine = (points * OVERSAMPLING * 2**SUBPIXEL_BITS).astype(np.int32)
    segments = np.stack([fine[:-1], fine[1:]], axis=1)
    # A hand presses on its way down, and eases as it lands and leaves.
    falling = np.tanh(np.diff(points[:, 1]) * 8 / X_HEIGHT)
    landed = cv2.blur(path.down.astype(np.float32), (1, 5))[:, 0]
    pressure = landed - 0.35 + 0.3 * falling + 0.15 * noise.smooth((len(landed), 1), 25, rng)[:, 0]
    levels = (pressure * PRESSURES).clip(0, PRESSURES - 1).astype(int)
    ink = np.zeros((size[1] * OVERSAMPLING, size[0] * OVERSAMPLING), np.uint8)
    for level in range(PRESSURES):
        loss = pen.fading * (1 - level / (PRESSURES - 1))
        # OpenCV draws a line about a pixel wider than it is asked to.
        width = max(round(pen.width * X_HEIGHT * OVERSAMPLING * (1 - 0.6 * loss)) - 2, 1)
        chosen = list(segments[path.down & (levels == level)])
        cv2.polylines(ink, chosen, False, 255 * (1 - 0.8 * loss), width, shift=SUBPIXEL_BITS)
    small = cv2.resize(ink, size, interpolation=cv2.INTER_AREA)
    return cv2.multiply(small, 1 + pen.grain * noise.white(small.shape, rng), dtype=cv2.CV_8U)


def penned_line(
    words: Iterator[str], writer: Writer, pen: Pen, length: float, rng: Random
) -> tuple[Array, str]:
    """Ink and text of a line that ends after about `length` x-heights. 0 gives one character."""
    path = trajectory(words, writer, length, rng)
    return inked(path, pen, rng), path.text
