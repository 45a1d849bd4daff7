"""Running an exported reader on ONNX Runtime."""

from functools import cached_property

import numpy as np

from abetka.boxes import Array
from abetka.language.forecast import Forecast, OwnLines
from abetka.language.lexicon import shipped_lexicon
from abetka.models.session import Model

OUTPUTS = ("probabilities",)


class Reader(Model):
    engine = "reader"

    def __call__(self, ink: Array) -> Array:
        """A strip's ink to the chances of each class in each frame."""
        return self.outputs(ink[None, :, :, None] * np.float32(1 / 255), OUTPUTS)["probabilities"]

    @property
    def space(self) -> int:
        return self.shapes.index(" ") + 1

    def forecast(self, languages: frozenset[str]) -> Forecast:
        if languages not in self._forecasts:
            lines = self.about.get("own_text", "").splitlines()
            own = OwnLines(lines) if lines else None
            self._forecasts[languages] = Forecast(shipped_lexicon(), languages, own)
        return self._forecasts[languages]

    @cached_property
    def _forecasts(self) -> dict[frozenset[str], Forecast]:
        return {}
