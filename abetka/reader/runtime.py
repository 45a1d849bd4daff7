"""Running an exported reader on ONNX Runtime."""

import numpy as np

from abetka.boxes import Array
from abetka.models.session import Model
from abetka.reader.decoding import Decoded, decode

OUTPUTS = ("probabilities",)


class Reader(Model):
    engine = "reader"

    def probabilities(self, ink: Array) -> Array:
        return self.outputs(ink[None, :, :, None] * np.float32(1 / 255), OUTPUTS)["probabilities"]

    def __call__(self, ink: Array) -> Decoded:
        return decode(self.probabilities(ink), self.shapes.index(" ") + 1)
