"""The seven-segment figures of meters, scales and clocks."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from abetka.datasets.fonts.glyphs import Glyph
from abetka.geometry.boxes import Array

HEIGHT = 1.42
"""In x-heights, as that of a face's figures."""
OVERSAMPLING = 4
# Each runs between two corners, which are counted across and down a cell 1 wide and 2 high.
SEGMENTS = {
    "a": (0, 1),
    "b": (1, 1 + 1j),
    "c": (1 + 1j, 1 + 2j),
    "d": (2j, 1 + 2j),
    "e": (1j, 2j),
    "f": (0, 1j),
    "g": (1j, 1 + 1j),
}
LIT = {
    "0": ("abcdef",),
    "1": ("bc",),
    "2": ("abged",),
    "3": ("abgcd",),
    "4": ("fgbc",),
    "5": ("afgcd",),
    "6": ("afgecd", "afgecd", "afgecd", "fgecd"),
    "7": ("abc", "fabc"),
    "8": ("abcdefg",),
    "9": ("abfgcd", "abfgcd", "abfgcd", "abfgc"),
    "-": ("g",),
}
DOTS = {".": (2,), ":": (0.55, 1.45)}
"""How far down the cell."""
SIGNS = frozenset(LIT | DOTS)
READINGS = (
    *["Dd:3d", "d:1d", "1d:0d:4d", "Dd.d", "Ddd.d", "D.ddd", "0.dd", "-D.d", "Dd", "1dd"],
    *["00dddd", "0ddd1d.d", "Dd1d.dd", "Dddddd"],
)


@dataclass(frozen=True)
class Display:
    """Lengths are in heights of a figure."""

    width: float
    pen: float
    joint: float
    """The gap where two segments meet."""
    spacing: float
    slant: float
    unlit: int
    """The ink of a segment that is off."""
    make: int
    """Chooses among the forms of 6, 7 and 9."""

    @classmethod
    def random(cls, rng: Random) -> "Display":
        return cls(
            width=rng.uniform(0.45, 0.65),
            pen=rng.triangular(0.04, 0.17),
            joint=rng.uniform(0, 0.035),
            spacing=rng.uniform(0.16, 0.34),
            slant=rng.choice([0, rng.uniform(0.05, 0.2)]),
            unlit=rng.choice([0, 0, 0, rng.randint(12, 50)]),
            make=rng.randrange(4),
        )

    def glyph(self, sign: str, x_height: float) -> Glyph:
        height = HEIGHT * x_height
        width = self.width if sign in LIT else self.pen
        advance = width + self.spacing if sign != "." else self.spacing
        size = round(height * (width + self.slant)) + 2, round(height) + 1
        large = np.zeros((OVERSAMPLING * size[1], OVERSAMPLING * size[0]), np.uint8)
        for outline, ink in self._shapes(sign):
            leaning = outline + self.slant * (1 - outline.imag)
            points = np.column_stack([leaning.real, leaning.imag]) * height * OVERSAMPLING
            cv2.fillConvexPoly(large, points.round().astype(np.int32), ink)
        bitmap = cv2.resize(large, size, interpolation=cv2.INTER_AREA)
        x, y, across, down = cv2.boundingRect((bitmap >= bitmap.max() / 2).view(np.uint8))
        left = round((height * advance - size[0]) / 2 + 1)
        return Glyph(bitmap, left, -round(height), height * advance, (x, y, x + across, y + down))

    def _shapes(self, sign: str) -> list[tuple[Array, int]]:
        half = self.pen / 2
        if sign in DOTS:
            disc = max(half, 0.045) * np.exp(2j * np.pi * np.arange(12) / 12)
            return [(self._place(1j * down) + disc, 255) for down in DOTS[sign]]
        lit, shapes = LIT[sign][self.make % len(LIT[sign])], []
        for name, corners in SEGMENTS.items():
            start, end = map(self._place, corners)
            way = (end - start) / abs(end - start)
            start, end = start + way * self.joint, end - way * self.joint
            tip = way * half * np.array([1 + 1j, 0, 1 - 1j])
            shapes.append((np.append(start + tip, end - tip), 255 if name in lit else self.unlit))
        return sorted(shapes, key=lambda shape: shape[1])

    def _place(self, corner: complex) -> complex:
        x, y = corner.real * (self.width - self.pen), corner.imag * (1 - self.pen) / 2
        return complex(x, y) + self.pen / 2 * (1 + 1j)
