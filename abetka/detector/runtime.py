"""Running an exported detector on ONNX Runtime."""

import json
from dataclasses import dataclass, replace
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import onnxruntime

from abetka import boxes
from abetka.arrays import Rows
from abetka.boxes import Array
from abetka.characters import READINGS
from abetka.detector.anchors import SIZE_MULTIPLE
from abetka.detector.suppression import suppress
from abetka.errors import ModelError, UsageError, cause_of

MODEL_VERSION = 1
METADATA_KEY = "abetka"
INPUT = "ink"
OUTPUTS = ("proposals", "objectness", "probabilities", "cells", "inks", "word_starts")

# Fainter candidates are dropped. Those from here to one half may yet complete a word.
MIN_PRESENCE = 0.08
TILE_SIDE = 1536
TILE_OVERLAP = 48


@dataclass(frozen=True)
class Detections(Rows):
    cells: Array
    inks: Array
    proposals: Array
    shapes: Array
    """`[N, READINGS]`: the likeliest shapes, best first."""
    chances: Array
    """`[N, READINGS]`: their probabilities."""
    presence: Array
    """The probability that there is a character here at all."""
    word_starts: Array

    def moved(self, offsets: Array, scale: float = 1) -> "Detections":
        """Scaled about the origin, then shifted by one `(x, y)` or by one for each row."""
        shift = np.tile(offsets, 2).astype(np.float32)
        return replace(
            self,
            cells=self.cells * scale + shift,
            inks=self.inks * scale + shift,
            proposals=self.proposals * scale + shift,
        )


class Detector:
    def __init__(self, path: Path, threads: int = 0, gpu: bool = False) -> None:
        if gpu and "CUDAExecutionProvider" not in onnxruntime.get_available_providers():
            raise UsageError("--gpu needs the onnxruntime-gpu package in place of onnxruntime")
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        options.log_severity_level = 4
        # Every page has another size, so a remembered memory plan would only pile up.
        options.enable_mem_pattern = False
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        providers = ["CUDAExecutionProvider"] * gpu + ["CPUExecutionProvider"]
        try:
            self._session = onnxruntime.InferenceSession(path.read_bytes(), options, providers)
            about = json.loads(self._session.get_modelmeta().custom_metadata_map[METADATA_KEY])
        except OSError as error:
            raise ModelError(f"{path}: {cause_of(error)}") from error
        except Exception as error:  # ONNX Runtime's errors share no base class.
            raise ModelError(f"{path}: not an ONNX model exported by `abetka train`") from error
        if about["version"] > MODEL_VERSION:
            raise ModelError(f"{path}: saved by a newer abetka; upgrade to use it")
        self.shapes: str = about["shapes"]
        self._shape_array = np.array(list(self.shapes))

    def run(self, ink: Array) -> dict[str, Array]:
        """The network's raw outputs for ink from 0 to 255."""
        height, width = (max(-(-n // SIZE_MULTIPLE), 1) * SIZE_MULTIPLE for n in ink.shape)
        padded = np.zeros((1, height, width, 1), np.float32)
        np.multiply(ink, np.float32(1 / 255), out=padded[0, : ink.shape[0], : ink.shape[1], 0])
        return dict(zip(OUTPUTS, self._session.run(OUTPUTS, {INPUT: padded}), strict=True))

    def __call__(self, ink: Array) -> Detections:
        """The characters in a picture of any size whose x-height is about `X_HEIGHT`."""
        parts = []
        for own in _tiles(ink):
            x0, y0 = np.maximum(own[:2] - TILE_OVERLAP, 0)
            x1, y1 = own[2:] + TILE_OVERLAP
            found = self._candidates(ink[y0:y1, x0:x1]).moved(np.array([x0, y0]))
            centres = boxes.centres(found.cells)
            # Both tiles keep a character on their border, so that neither can lose it.
            parts.append(found[((centres >= own[:2] - 4) & (centres < own[2:] + 4)).all(axis=1)])
        found = Detections.join(parts)
        return found[suppress(found.cells, found.presence * (1 + found.chances[:, 0]))]

    def _candidates(self, ink: Array) -> Detections:
        outputs = self.run(ink)
        presence = 1 - outputs["probabilities"][:, 0]
        kept = {name: values[presence > MIN_PRESENCE] for name, values in outputs.items()}
        chances, rows = kept["probabilities"][:, 1:].copy(), np.arange(len(kept["cells"]))
        best = np.empty((len(rows), READINGS), int)
        for rank in range(READINGS):
            best[:, rank] = chances.argmax(axis=1)
            chances[rows, best[:, rank]] = -1
        return Detections(
            cells=kept["cells"],
            inks=kept["inks"],
            proposals=kept["proposals"],
            shapes=self._shape_array[best],
            chances=kept["probabilities"][rows[:, None], best + 1],
            presence=presence[presence > MIN_PRESENCE],
            word_starts=kept["word_starts"],
        )


def _tiles(ink: Array) -> list[Array]:
    """Boxes that divide the picture into even parts, none longer than `TILE_SIDE`."""
    rows, columns = (
        pairwise(np.linspace(0, side, max(-(-side // TILE_SIDE), 1) + 1).astype(int))
        for side in ink.shape
    )
    return [np.array([x0, y0, x1, y1]) for (y0, y1), (x0, x1) in product(rows, columns)]
