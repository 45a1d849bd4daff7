"""Keras weight files that carry their own architecture and alphabet."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import h5py

from abetka.detector.network.faster_rcnn import FasterRCNN
from abetka.errors import ModelError, cause_of

WEIGHTS_VERSION = 1


def write(model: FasterRCNN, path: Path) -> None:
    model.save_weights(path)
    about = {"shapes": model.shapes, "preset": model.preset, "pooler": model.pooler}
    with h5py.File(path, "a") as file:
        file.attrs["abetka"] = json.dumps({"version": WEIGHTS_VERSION, "architecture": about})


@contextmanager
def opened(path: Path) -> Iterator[tuple[h5py.File, dict[str, Any]]]:
    """The file, and the arguments that build its network."""
    if not path.is_file():
        raise ModelError(f"{path}: no such file")
    try:
        with h5py.File(path) as file:
            about = json.loads(file.attrs["abetka"])
            if about["version"] > WEIGHTS_VERSION:
                raise ModelError(f"{path}: saved by a newer abetka; upgrade to open it")
            yield file, about["architecture"]
    except (OSError, KeyError, ValueError) as error:
        raise ModelError(f"{path}: not abetka's Keras weights: {cause_of(error)}") from error


def load(path: Path, dropout: float = 0.0) -> FasterRCNN:
    with opened(path) as (_, architecture):
        model = FasterRCNN(**architecture, dropout=dropout)
        model.load_weights(path)
    return model
