"""A line of text, as the finder sees it."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from abetka.geometry.boxes import Array

DEGREE_LENGTHS = (2.5, 7, 18, 36, 60)
"""In x-heights. At each of these, the curve that is fitted to a line gains a degree."""
POINT_SPACING = 2.0
USUAL_STRAY, WIDEST_STRAY = 0.12, 0.5
"""In x-heights, from a straight line."""
SIZE_NOISE = 0.15
SURELY_UPRIGHT = 0.75
LONE_LENGTH = 2.5
"""In x-heights."""


@dataclass(frozen=True, eq=False)
class TextLine:
    points: Array
    """`[K]`, as complex numbers: along the middle of its small letters, from start to end."""
    sizes: Array
    """`[K]`: the x-height at each."""
    confidence: float = 1.0
    light: float = 0.0
    """The probability that it is lighter than its ground."""
    handwritten: float = 0.0
    upright: float = 1.0
    """From -1 to 1: how much it looks to start at its first point, and not at its last."""
    width: float = 1.0
    """Of its letters, against the usual. Its strip is stretched to make up for it."""
    plumb: bool = False
    """Whether its stems stay vertical though it slopes, as on a sign seen from the side."""

    @cached_property
    def size(self) -> float:
        return float(self.sizes[len(self.sizes) // 2])

    @cached_property
    def steps(self) -> Array:
        return np.abs(np.diff(self.points))

    @cached_property
    def length(self) -> float:
        return float(self.steps.sum())

    @property
    def lone(self) -> bool:
        """Whether it is a sign or two, whose size and direction the finder can only guess."""
        return self.length < LONE_LENGTH * self.size

    @cached_property
    def heading(self) -> complex:
        """Its direction, on the unit circle."""
        chord = complex(self.points[-1] - self.points[0])
        return chord / abs(chord)

    @cached_property
    def box(self) -> Array:
        reach = 1j * self.heading * self.sizes
        rim = np.concatenate([self.points - reach, self.points + reach])
        return np.array([rim.real.min(), rim.imag.min(), rim.real.max(), rim.imag.max()])

    def flipped(self) -> "TextLine":
        return replace(
            self, points=self.points[::-1], sizes=self.sizes[::-1], upright=-self.upright
        )

    def turned(self, heading: complex) -> "TextLine":
        """Straight, about its own middle."""
        along = np.linspace(-0.5, 0.5, len(self.points)) * self.length
        return replace(self, points=self.points.mean() + along * heading, upright=1)

    def straightened(self) -> "TextLine":
        """If it nearly is straight. A curve's end swings towards a raised number or a capital."""
        middle = self.points.mean()
        level = (self.points - middle) / self.heading
        straight = level.real * (1 + 1j * (level.real @ level.imag) / (level.real @ level.real))
        strays = np.sort(np.abs(level - straight)) / self.size
        flat = strays[len(strays) * 3 // 4] < USUAL_STRAY and strays[-1] < WIDEST_STRAY
        return replace(self, points=middle + straight * self.heading) if flat else self

    def extended(self, before: float, after: float) -> "TextLine":
        """Longer by so many x-heights."""
        points, step = self.points.copy(), self.heading * self.size
        points[[0, -1]] += (-before * step, after * step)
        return replace(self, points=points)

    def through(self, matrix: Array) -> "TextLine":
        """The line in the coordinates that a homography leads to."""
        both = np.array([self.points, self.points + 1j * self.heading * self.sizes])
        x, y, depth = matrix @ [both.real.ravel(), both.imag.ravel(), np.ones(both.size)]
        points, below = ((x + 1j * y) / depth).reshape(2, -1)
        return replace(self, points=points, sizes=np.abs(below - points))


def centre_line(
    places: Array, sizes: Array, weights: Array, axis: complex, beyond: float = 0
) -> tuple[Array, Array]:
    """The points and sizes of a smooth curve through weighted places, and `beyond` their ends."""
    centre, log_sizes = weights @ places, np.log(sizes)
    level = (places - centre) / axis
    start, end = level.real.min() - beyond, level.real.max() + beyond
    log_size = float(weights @ log_sizes)
    length = (end - start) / math.exp(log_size)
    degree = min(bisect_left(DEGREE_LENGTHS, length), len(places) // 3)
    along = np.linspace(start, end, int(length / POINT_SPACING) + 3)
    known, wanted = (_powers(x / (end - start), degree) for x in (level.real, along))
    weighted = known * weights
    normal = weighted @ known.T + 1e-9 * np.eye(degree + 1)

    def fitted(values: Array, terms: int) -> Array:
        return np.linalg.solve(normal[:terms, :terms], weighted[:terms] @ values) @ wanted[:terms]

    # Perspective changes the size steadily along a line. A slight change is only noise.
    change = fitted(log_sizes, 2) - log_size if degree > 1 else np.zeros(len(along))
    belief = min(max(abs(change[-1] - change[0]) / SIZE_NOISE - 1, 0), 1)
    points = centre + (along + 1j * fitted(level.imag, degree + 1)) * axis
    return points, np.exp(log_size + change * belief)


def _powers(values: Array, degree: int) -> Array:
    """`[degree + 1, N]`. NumPy's own works along the short axis, several times as slowly."""
    powers = np.ones((degree + 1, len(values)))
    for power in range(degree):
        np.multiply(powers[power], values, out=powers[power + 1])
    return powers
