"""Running an exported reader on ONNX Runtime."""

from dataclasses import replace

import cv2
import numpy as np

from abetka.boxes import Array
from abetka.models.session import Model
from abetka.reader.decoding import Decoded, decode
from abetka.reader.strips import WIDTH_MULTIPLE

OUTPUTS = ("probabilities",)
CRAMPED_FRAMES, WIDENING = 3.0, 1.45


class Reader(Model):
    engine = "reader"

    def probabilities(self, ink: Array) -> Array:
        return self.outputs(ink[None, :, :, None] * np.float32(1 / 255), OUTPUTS)["probabilities"]

    def __call__(self, ink: Array) -> Decoded:
        found = self._read(ink)
        steps = np.diff(found.frames[found.presence > 0.5])
        if not len(steps) or np.median(steps) > CRAMPED_FRAMES:
            return found
        # CTC loses letters that have too few frames, so cramped writing is read again, wider.
        width = round(ink.shape[1] * WIDENING / WIDTH_MULTIPLE) * WIDTH_MULTIPLE
        wide = self._read(cv2.resize(ink, (width, len(ink))))
        if np.sum(wide.chances[:, 0] ** 2) <= np.sum(found.chances[:, 0] ** 2):
            return found
        return replace(wide, frames=wide.frames * ink.shape[1] / width)

    def _read(self, ink: Array) -> Decoded:
        return decode(self.probabilities(ink), self.shapes.index(" ") + 1)
