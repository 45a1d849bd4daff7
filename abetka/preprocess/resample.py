"""Resizing and warping pictures."""

import cv2
import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import Frame, for_pixels, scaling, shifting

BEND_GRID = 16


def resized(image: Array, scale: float, rough: bool = False) -> Array:
    size = [max(round(side * scale), 1) for side in image.shape[1::-1]]
    # OpenCV averages 2×2 blocks several times faster than it averages by any other ratio.
    while scale <= (0.5 if rough or scale == 0.5 else 0.4) and min(image.shape[:2]) >= 64:
        image, scale = _halved(image), scale * 2
    how = cv2.INTER_LINEAR if rough else cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return image if list(size_of(image)) == size else cv2.resize(image, size, interpolation=how)


def _halved(image: Array) -> Array:
    height, width = image.shape[:2]
    # Bilinear samples at this ratio are block averages too, and they allow an odd side.
    return cv2.resize(image, (width // 2, height // 2), interpolation=cv2.INTER_LINEAR)


def thumbnail(image: Array, longer_side: int) -> Array:
    scale = longer_side / max(image.shape[:2])
    return resized(image, scale, rough=True) if scale < 1 else image


def brightness(image: Array) -> Array:
    return image if image.ndim == 2 else cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)


def size_of(image: Array) -> tuple[int, int]:
    return image.shape[1], image.shape[0]


def ground_of(image: Array) -> list[float]:
    """The usual colour of its rim."""
    rim = np.concatenate([image[0], image[-1], image[:, 0], image[:, -1]])
    return np.median(rim[::3], axis=0).reshape(-1).tolist()


def scale_between(source: Array, target: Array) -> Array:
    return scaling(target.shape[1] / source.shape[1], target.shape[0] / source.shape[0])


def seen_through(image: Array, frame: Frame, rough: bool = False) -> Array:
    """The part of a grey page that a frame covers, upright and at the frame's scale."""
    size = max(round(frame.size[0]), 1), max(round(frame.size[1]), 1)
    outline = boxes.corners(np.array([[0, 0, *size]], float))
    edges = np.linspace(outline[0], np.roll(outline[0], 1, axis=0), 9).reshape(1, -1, 2)
    reach = boxes.around(frame.points_to_page(edges))[0]
    x0, y0 = np.clip(np.floor(reach[:2] + 1e-6), 0, np.array(size_of(image)) - 1).astype(int)
    x1, y1 = np.maximum(np.ceil(reach[2:] - 1e-6), (x0 + 1, y0 + 1)).astype(int)
    part = image[y0:y1, x0:x1]
    source = resized(part, 1 / frame.scale, rough) if frame.scale > 1 else part
    frame = frame.placed(scale_between(part, source) @ shifting(-x0, -y0))
    how = cv2.INTER_LINEAR if rough else cv2.INTER_CUBIC
    if frame.bend:
        return _unbent(source, frame, size, how)
    if size_of(source) == size and np.allclose(frame.points_to_page(outline), outline, atol=0.51):
        return source
    flags, matrix = how | cv2.WARP_INVERSE_MAP, for_pixels(frame.matrix)
    return cv2.warpPerspective(source, matrix, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)


def _unbent(source: Array, frame: Frame, size: tuple[int, int], how: int) -> Array:
    # The map is smooth, so it is worked out on a coarse grid and interpolated.
    columns, rows = (side // BEND_GRID + 2 for side in size)
    grid = (np.mgrid[:columns, :rows].T + 0.5) * (size[0] / columns, size[1] / rows)
    places = cv2.resize((frame.points_to_page(grid) - 0.5).astype(np.float32), size)
    return cv2.remap(source, places, None, how, borderMode=cv2.BORDER_REPLICATE)


class Pyramid:
    """A picture with its halves, quarters and so on, each made when it is first needed."""

    def __init__(self, picture: Array) -> None:
        self.whole, self.size = picture, size_of(picture)
        self._levels = [picture]

    def level(self, scale: float) -> tuple[Array, int]:
        """The smallest level with at least this scale, and the picture's pixels in one of its."""
        wanted = max(int(np.log2(1 / scale)), 0)
        while len(self._levels) <= wanted and min(self._levels[-1].shape[:2]) > 1:
            last = self._levels[-1]
            even = last[: len(last) // 2 * 2, : last.shape[1] // 2 * 2]
            self._levels.append(_halved(even))
        index = min(wanted, len(self._levels) - 1)
        return self._levels[index], 2**index

    def grey_through(self, frame: Frame) -> Array:
        """Quickly and roughly, what `seen_through` shows."""
        level, step = self.level(1 / frame.scale)
        return seen_through(brightness(level), frame.placed(scaling(1 / step)), rough=True)

    def part(self, region: Array, scale: float) -> tuple[Array, Array]:
        """A region at a scale, and the box that it shows exactly."""
        level, step = self.level(scale)
        x0, y0 = np.clip(region[:2] // step, 0, np.subtract(size_of(level), 1)).astype(int)
        x1, y1 = np.clip(np.ceil(region[2:] / step), (x0 + 1, y0 + 1), size_of(level)).astype(int)
        part = resized(level[y0:y1, x0:x1], scale * step, rough=scale * step < 1)
        return part, np.array([x0, y0, x1, y1]) * step
