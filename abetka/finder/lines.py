"""A line of text, as the finder sees it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from abetka.geometry.boxes import Array

DEGREE_LENGTHS = (2.5, 7, 18, 36, 60)
"""In x-heights. At each of these, the curve that is fitted to a line gains a degree."""
POINT_SPACING = 2.0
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

    def extended(self, before: float, after: float) -> "TextLine":
        """Longer by so many x-heights."""
        points, step = self.points.copy(), self.heading * self.size
        points[[0, -1]] += (-before * step, after * step)
        return replace(self, points=points)

    def through(self, matrix: Array) -> "TextLine":
        """The line in the coordinates that a homography leads to."""
        both = np.array([self.points, self.points + 1j * self.heading * self.sizes])
        x, y, depth = (row[0] * both.real + row[1] * both.imag + row[2] for row in matrix.tolist())
        points, below = (x + 1j * y) / depth
        return replace(self, points=points, sizes=np.abs(below - points))


def centre_line(
    places: Array, sizes: Array, weights: Array, axis: complex, beyond: float = 0
) -> tuple[Array, Array]:
    """The points and sizes of a smooth curve through weighted places, and `beyond` their ends."""
    centre, log_sizes = weights @ places, np.log(sizes)
    level = (places - centre) / axis
    start, end = level.real.min() - beyond, level.real.max() + beyond
    length = (end - start) / np.exp(weights @ log_sizes)
    degree = min(int(np.searchsorted(DEGREE_LENGTHS, length)), len(places) // 3)
    along = np.linspace(start, end, int(length / POINT_SPACING) + 3)
    known, wanted = (np.vander(x / (end - start), degree + 1, True) for x in (level.real, along))

    def fitted(values: Array, terms: int) -> Array:
        weighted = known[:, :terms].T * weights
        normal = weighted @ known[:, :terms] + 1e-9 * np.eye(terms)
        return wanted[:, :terms] @ np.linalg.solve(normal, weighted @ values)

    # Perspective changes the size steadily along a line. A slight change is only noise.
    log_size = weights @ log_sizes
    change = fitted(log_sizes, 2 if degree > 1 else 1) - log_size
    sizes = np.exp(log_size + change * np.clip(np.ptp(change) / SIZE_NOISE - 1, 0, 1))
    return centre + (along + 1j * fitted(level.imag, degree + 1)) * axis, sizes
