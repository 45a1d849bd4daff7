"""An exported network, with the alphabet that is stored in it."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime

from abetka.errors import ModelError, UsageError, cause_of
from abetka.geometry.boxes import Array
from abetka.geometry.characters import READINGS

MODEL_VERSION = 1
METADATA_KEY = "abetka"
INPUT = "ink"


class Model:
    engine: str = ""

    def __init__(self, path: Path, threads: int = 0, gpu: bool = False) -> None:
        if gpu and "CUDAExecutionProvider" not in onnxruntime.get_available_providers():
            raise UsageError("--gpu needs the onnxruntime-gpu package in place of onnxruntime")
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        options.log_severity_level = 4
        # Every page has another size, so a remembered memory plan would only pile up.
        options.enable_mem_pattern = False
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        _share_memory()
        options.add_session_config_entry("session.use_env_allocators", "1")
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
        if gpu and "CUDAExecutionProvider" not in self._session.get_providers():
            raise UsageError(
                "--gpu: ONNX Runtime cannot use CUDA here; check the driver, CUDA and cuDNN"
            )
        self._session.disable_fallback()  # Or a failed run would be repeated on the CPU in silence.
        self.about: dict[str, Any] = about
        self.shapes: str = about.get("shapes", "")
        self.class_names = np.array(["", *self.shapes])

    def outputs(self, ink: Array, names: Sequence[str]) -> dict[str, Array]:
        return dict(zip(names, self._session.run(names, {INPUT: ink}), strict=True))


@cache
def _share_memory() -> None:
    """The networks run in turn, so one pool serves them all, and fewer pages are faulted in."""
    kind, use = onnxruntime.OrtAllocatorType.ORT_ARENA_ALLOCATOR, onnxruntime.OrtMemType.DEFAULT
    onnxruntime.create_and_register_allocator(onnxruntime.OrtMemoryInfo("Cpu", kind, 0, use), None)


def likeliest(probabilities: Array) -> tuple[Array, Array]:
    """For each row, its `READINGS` likeliest classes but class 0, and their probabilities."""
    left, rows = probabilities.copy(), np.arange(len(probabilities))
    left[:, 0] = -1
    best = np.empty((len(rows), READINGS), int)
    for rank in range(READINGS):
        best[:, rank] = left.argmax(axis=1)
        left[rows, best[:, rank]] = -1
    return best, probabilities[rows[:, None], best]
