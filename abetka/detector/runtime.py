"""Running an exported detector on ONNX Runtime."""

from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from abetka.detector.anchors import SIZE_MULTIPLE
from abetka.detector.suppression import suppress
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.rows import Rows
from abetka.models.session import Model, likeliest

OUTPUTS = ("proposals", "probabilities", "cells", "inks", "word_starts")

MIN_OBJECTNESS = 0.08
"""Fainter candidates are dropped. Those from here to one half may yet complete a word."""
CROWDED_OBJECTNESS = 0.8
TILE_SIDE = 640
TILE_OVERLAP = 48


@dataclass(frozen=True)
class Detections(Rows):
    cells: Array
    inks: Array
    proposals: Array
    shapes: Array
    """`[N, READINGS]`: the likeliest shapes, best first."""
    probabilities: Array
    """`[N, READINGS]`: their probabilities."""
    objectness: Array
    """The probability that there is a character here at all."""
    word_starts: Array

    @property
    def strengths(self) -> Array:
        """The less sure of each box's choices: of its shape or none, and of a space before it."""
        shapes = np.maximum(self.probabilities[:, 0], 1 - self.objectness)
        spaces = np.maximum(self.word_starts, 1 - self.word_starts)
        return np.where(self.objectness > 0.5, np.minimum(shapes, spaces), shapes)

    @property
    def weakest(self) -> float:
        return float(self.strengths.min()) if len(self) else 0.0

    @property
    def text(self) -> str:
        """The likeliest shapes of those that are likelier there than not, from left to right."""
        own = self[self.objectness > 0.5]
        shapes = np.char.add(np.where(own.word_starts > 0.5, " ", ""), own.shapes[:, 0])
        return "".join(shapes[np.argsort(own.cells[:, 0])]).strip()

    def moved(self, offsets: Array, scale: float | Array = 1) -> "Detections":
        """Scaled about the origin, then shifted by one `(x, y)` or by one for each row."""
        shift = np.tile(offsets, 2).astype(np.float32)
        return replace(
            self,
            cells=self.cells * scale + shift,
            inks=self.inks * scale + shift,
            proposals=self.proposals * scale + shift,
        )


class Detector(Model):
    engine = "detector"

    def run(self, ink: Array) -> dict[str, Array]:
        """The network's raw outputs for ink from 0 to 255."""
        height, width = (max(-(-n // SIZE_MULTIPLE), 1) * SIZE_MULTIPLE for n in ink.shape)
        padded = np.zeros((1, height, width, 1), np.float32)
        np.multiply(ink, np.float32(1 / 255), out=padded[0, : ink.shape[0], : ink.shape[1], 0])
        return self.outputs(padded, OUTPUTS)

    def __call__(self, ink: Array) -> Detections:
        """The characters in a picture of any size whose x-height is about `X_HEIGHT`."""
        parts = []
        for own in _tiles(ink):
            x0, y0 = np.maximum(own[:2] - TILE_OVERLAP, 0)
            x1, y1 = own[2:] + TILE_OVERLAP
            found = self._candidates(ink[y0:y1, x0:x1]).moved(np.array([x0, y0]))
            # Both tiles keep a character on their border, so that neither can lose it.
            parts.append(
                found[boxes.contains(own + np.array([-4, -4, 4, 4]), boxes.centres(found.cells))]
            )
        found = Detections.join(parts)
        kept, crowded = suppress(found.cells, found.objectness * (1 + found.probabilities[:, 0]))
        # Of two that overlap much, either may be a part of the other. Spelling gets to choose.
        doubt = np.where(crowded, CROWDED_OBJECTNESS, 1).astype(np.float32)
        found = found[kept]
        return replace(
            found,
            objectness=found.objectness * doubt,
            probabilities=found.probabilities * doubt[:, None],
        )

    def _candidates(self, ink: Array) -> Detections:
        outputs = self.run(ink)
        objectness = 1 - outputs["probabilities"][:, 0]
        kept = {name: values[objectness > MIN_OBJECTNESS] for name, values in outputs.items()}
        best, probabilities = likeliest(kept["probabilities"])
        return Detections(
            cells=kept["cells"],
            inks=kept["inks"],
            proposals=kept["proposals"],
            shapes=self.class_names[best],
            probabilities=probabilities,
            objectness=objectness[objectness > MIN_OBJECTNESS],
            word_starts=kept["word_starts"],
        )


def _tiles(ink: Array) -> list[Array]:
    """Boxes that divide the picture into even parts, none of more pixels than `TILE_SIDE`²."""
    longest = max(TILE_SIDE, TILE_SIDE**2 // max(min(ink.shape), 1))
    rows, columns = (
        pairwise(np.linspace(0, side, max(-(-side // longest), 1) + 1).astype(int))
        for side in ink.shape
    )
    return [np.array([x0, y0, x1, y1]) for (y0, y1), (x0, x1) in product(rows, columns)]
