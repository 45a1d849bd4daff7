"""Running an exported finder on ONNX Runtime."""

from typing import NamedTuple

import cv2
import numpy as np

from abetka.finder import maps
from abetka.geometry.boxes import Array
from abetka.models.session import Model
from abetka.preprocess import light
from abetka.preprocess.resample import brightness, ground_of

BORDER = 8
"""Ground added round a picture, as a tight crop has none."""
DARK_GROUND = 60
"""A picture that is mostly darker is shown as its negative, where fewer lines are missed."""
MAX_PIXELS = 1_500_000
OVERLAP = 2 * maps.SIZE_MULTIPLE


class Maps(NamedTuple):
    """Both begin `BORDER` pixels above and left of the picture."""

    cores: Array
    attributes: Array


class Finder(Model):
    engine = "finder"

    def __call__(self, picture: Array) -> Maps:
        """`picture` is grey or RGB."""
        below, right = (BORDER + -(n + 2 * BORDER) % maps.SIZE_MULTIPLE for n in picture.shape[:2])
        padded = cv2.copyMakeBorder(
            picture, BORDER, below, BORDER, right, cv2.BORDER_CONSTANT, value=ground_of(picture)
        )
        if light.percentile(brightness(padded[::3, ::3]), 0.7) > DARK_GROUND:
            return self._maps(padded)
        found = self._maps(255 - padded)
        found.attributes[..., maps.LIGHT] *= -1
        return found

    def _maps(self, picture: Array) -> Maps:
        """A large picture is halved along its longer side, so that memory stays bounded."""
        if picture.shape[0] * picture.shape[1] <= MAX_PIXELS:
            rgb = cv2.cvtColor(picture, cv2.COLOR_GRAY2RGB) if picture.ndim == 2 else picture
            scaled = cv2.addWeighted(
                rgb, maps.INPUT_GAIN, rgb, 0, maps.INPUT_BLACK, dtype=cv2.CV_32F
            )
            return Maps(**self.outputs(scaled[None], Maps._fields))
        axis = int(picture.shape[1] > picture.shape[0])
        middle = picture.shape[axis] // 2 // maps.SIZE_MULTIPLE * maps.SIZE_MULTIPLE
        first = self._maps(np.split(picture, [middle + OVERLAP], axis)[0])
        second = self._maps(np.split(picture, [middle - OVERLAP], axis)[1])
        kept = (
            (
                np.split(one, [middle // stride], axis)[0],
                np.split(other, [OVERLAP // stride], axis)[1],
            )
            for one, other, stride in zip(
                first, second, (maps.CORE_STRIDE, maps.STRIDE), strict=True
            )
        )
        return Maps(*(np.concatenate(halves, axis) for halves in kept))
