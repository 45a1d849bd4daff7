"""The shipped weights and lexicon, and the loader that checks them."""

import hashlib
import os
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from abetka.errors import ModelError, cause_of

if TYPE_CHECKING:
    from abetka.detector.runtime import Detector

FOLDER = Path(__file__).parent
CHECKSUMS = FOLDER / "SHA256SUMS"
DETECTORS = {"int8": "detector.int8.onnx", "float": "detector.onnx"}
KERAS_WEIGHTS = "detector.weights.h5"


def shipped(name: str) -> Path:
    """The path of a shipped file whose checksum holds."""
    path = FOLDER / name
    try:
        expected = {
            file: digest for digest, file in map(str.split, CHECKSUMS.read_text().splitlines())
        }
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise ModelError(f"{error.filename}: {cause_of(error)}; reinstall abetka") from error
    if digest != expected.get(name):
        raise ModelError(f"{path}: the checksum is wrong; reinstall abetka")
    return path


def detector_path(model: str | None, gpu: bool = False) -> Path:
    """`model` is int8, float, an ONNX file, or the folder of a training run."""
    model = model or ("float" if gpu else "int8")
    if model in DETECTORS:
        return shipped(DETECTORS[model])
    path = Path(model)
    return path / DETECTORS["float" if gpu else "int8"] if path.is_dir() else path


def load_detector(
    model: str | os.PathLike[str] | None = None, threads: int = 0, gpu: bool = False
) -> "Detector":
    model = None if model is None else os.fspath(model)
    # A user's model may be exported again while a notebook still has the old one.
    path = None if model is None or model in DETECTORS else detector_path(model, gpu)
    return _load(model, threads, gpu, path.stat().st_mtime_ns if path and path.exists() else 0)


@lru_cache(maxsize=2)
def _load(model: str | None, threads: int, gpu: bool, _written: int) -> "Detector":
    # Imported here so that reading a native PDF never loads ONNX Runtime.
    from abetka.detector.runtime import Detector

    return Detector(detector_path(model, gpu), threads, gpu)
