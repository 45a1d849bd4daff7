"""The map between a line's straight strip and the picture that it is cut from."""

from dataclasses import dataclass

import cv2
import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.preprocess import strips
from abetka.preprocess.resample import Pyramid, ground_of

MARGIN = strips.MARGIN * X_HEIGHT
LARGEST_STEP = 1.5
"""In pixels of the level that a strip is sampled from. Longer steps would skip thin strokes."""


@dataclass(frozen=True, eq=False)
class Warp:
    """A strip's `x` runs from its left edge, and its `y` down from the line's middle."""

    along: Array
    """`[K]`: the `x` of each knot."""
    centres: Array
    downs: Array
    """At each knot, as complex numbers: its place in the picture, and one step down from it."""

    @classmethod
    def of(cls, line: TextLine, lead: float = MARGIN) -> "Warp":
        """The strip begins `lead` before the line."""
        scales = line.sizes / X_HEIGHT
        steps = line.points[1:] - line.points[:-1]
        headings = np.concatenate([steps[:1], steps[1:] + steps[:-1], steps[-1:]])
        headings /= np.abs(headings)
        lengths = line.steps / (scales[1:] + scales[:-1]) * 2 / line.width
        before, after = (scales * headings)[[0, -1]] * (lead, MARGIN) * line.width
        downs = 1j * scales * (1 / line.heading.real if line.plumb else headings)
        return cls(
            np.cumsum([0, lead, *lengths, MARGIN]),
            np.concatenate([line.points[:1] - before, line.points, line.points[-1:] + after]),
            np.concatenate([downs[:1], downs, downs[-1:]]),
        )

    @property
    def width(self) -> float:
        return float(self.along[-1])

    def points(self, x: Array, y: Array) -> Array:
        """Places in the strip as places in the picture."""
        return np.interp(x, self.along, self.centres) + np.interp(x, self.along, self.downs) * y

    def to_picture(self, in_strip: Array) -> Array:
        corners = self.points(in_strip[:, [0, 2, 2, 0]], in_strip[:, [1, 1, 3, 3]])
        return boxes.around(boxes.pairs(corners))

    def cut(self, picture: Pyramid, above: float, rows: int, zoom: float = 1) -> Array:
        """The strip from `above` its middle, with `zoom` pixels to each of its own."""
        scale = (
            min(np.abs(self.downs).mean(), np.abs(np.diff(self.centres)).sum() / self.width) / zoom
        )
        level, step = picture.level(LARGEST_STEP / 2 / scale)
        x = (np.arange(round(self.width * zoom)) + 0.5) / zoom
        y = (np.arange(rows, dtype=np.float32)[:, None] + 0.5) / zoom - np.float32(above)
        centres, downs = (np.interp(x, self.along, v) / step for v in (self.centres, self.downs))
        places = (centres - 0.5 - 0.5j).astype(np.complex64) + downs.astype(np.complex64) * y
        return _sampled(level, places)


def _sampled(image: Array, places: Array) -> Array:
    """`cv2.remap` takes no side over 32,767 pixels, so it gets only the part that it needs."""
    if places.shape[1] > 4096:
        return np.hstack([_sampled(image, half) for half in np.array_split(places, 2, axis=1)])
    rim, (height, width) = places[[0, -1]], image.shape[:2]
    (x0, x1), (y0, y1) = _reach(rim.real, width), _reach(rim.imag, height)
    part, places = image[y0:y1, x0:x1], (places - complex(x0, y0))[..., None].view(np.float32)
    ground = 0 if min(x0, y0, width - x1, height - y1) else ground_of(part)
    return cv2.remap(part, places, None, cv2.INTER_CUBIC, borderValue=ground)


def _reach(places: Array, side: int) -> tuple[int, int]:
    """The pixels along one side of a picture that cubic samples at these places draw on."""
    return min(max(int(places.min()) - 2, 0), side - 1), min(max(int(places.max()) + 3, 1), side)
