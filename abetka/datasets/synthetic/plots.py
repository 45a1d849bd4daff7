"""The parts of a chart that both the finder and the detector must learn to pass by."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from random import Random

import cv2
import numpy as np

from abetka.datasets.synthetic import clutter
from abetka.geometry.boxes import Array

MARKERS = (cv2.MARKER_CROSS, cv2.MARKER_TILTED_CROSS, cv2.MARKER_STAR)
STEPS = (0.1, 0.2, 0.25, 0.5, 1, 1, 1, 2, 2.5, 5, 10, 20, 50, 100, 500)
MIDDLE = 0.65
"""Of a label, in x-heights above its baseline."""


def scale(rng: Random) -> Iterator[str]:
    """The numbers along an axis."""
    step, first = rng.choice(STEPS), rng.choice([0, 0, -2, -5, rng.randrange(10)])
    step, first = (1, rng.randrange(1990, 2030)) if rng.random() < 0.1 else (step, first)
    decimals, unit = len(f"{step:g}".partition(".")[2]), rng.choice([""] * 5 + ["%"])
    point, minus = rng.choice("..,"), rng.choice("-–")
    for number in count(first):
        yield f"{number * step:.{decimals}f}{unit}".replace(".", point).replace("-", minus)


@dataclass(frozen=True)
class Ticks:
    """The strokes by which an axis points to its labels. They are no minus signs."""

    length: float
    gap: float
    pen: float

    @classmethod
    def random(cls, unit: float, rng: Random) -> "Ticks":
        return cls(*(unit * rng.uniform(*own) for own in ((0.4, 1.1), (0.35, 1.1), (0.08, 0.22))))

    @property
    def reach(self) -> float:
        return self.length + self.gap

    def draw(self, ink: Array, x: float, y: float, side: int) -> None:
        """From an upright axis at `x`, to the left for a `side` of -1 and to the right for 1."""
        left = round(min(x, x + side * self.length))
        top = max(round(y - self.pen / 2), 0)
        ink[top : top + max(round(self.pen), 1), max(left, 0) : left + round(self.length)] = 255


@dataclass(frozen=True)
class Marker:
    """How a series marks its points: with a cross, or with a shape of so many corners."""

    cross: int | None
    corners: int
    turn: float
    radius: float
    pen: float
    filled: bool

    @classmethod
    def random(cls, unit: float, rng: Random) -> "Marker":
        cross = rng.choice(MARKERS) if rng.random() < 0.45 else None
        corners, turn = rng.choice([(3, -0.25), (4, 0), (4, 0.125), (24, 0), (24, 0)])
        radius, pen = unit * rng.uniform(0.35, 0.85), unit * rng.uniform(0.08, 0.28)
        # Nothing tells a ring from a zero.
        return cls(cross, corners, turn, radius, pen, rng.random() < 0.75 or corners > 4)

    def draw(self, ink: Array, x: float, y: float) -> None:
        pen, centre = max(round(self.pen) - 1, 1), (round(x), round(y))
        if self.cross is not None:
            cv2.drawMarker(ink, centre, 255, self.cross, round(2 * self.radius), pen, cv2.LINE_AA)
            return
        angles = 2 * np.pi * (np.arange(self.corners) / self.corners + self.turn)
        outline = centre + self.radius * np.column_stack([np.cos(angles), np.sin(angles)])
        thickness = cv2.FILLED if self.filled else pen
        cv2.drawContours(ink, [outline.round().astype(np.int32)], 0, 255, thickness, cv2.LINE_AA)

    def key(self, ink: Array, span: tuple[float, float], y: float) -> None:
        """As a legend shows a line's series."""
        clutter.rule(ink, (span[0], y), (span[1], y), self.pen)
        self.draw(ink, sum(span) / 2, y)
