"""A small graph network, run in NumPy. `training/graph` has the same in Keras.

Each layer adds to a node's state what it makes of that state and of the nodes that lie `reach`
steps away on each side. The table network and the context network are both of this kind.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from abetka import models
from abetka.errors import ModelError
from abetka.geometry.boxes import Array

FORMAT_VERSION = 1
REACHES = (1, 1, 2, 4, 1, 8, 2, 1, 1)
EPSILON = 1e-3

Weights = Mapping[str, Array]


@cache
def shipped_weights(name: str) -> Weights:
    return load_weights(models.shipped(f"{name}.npz"))


def load_weights(path: Path) -> dict[str, Array]:
    with np.load(path) as file:
        if file.get("format") != FORMAT_VERSION:
            raise ModelError(f"{path}: not a graph network of format {FORMAT_VERSION}")
        return {name: _floats_as(np.float32, file[name]) for name in file.files if name != "format"}


def save_weights(path: Path, weights: Weights) -> None:
    halves: dict[str, Any] = {name: _floats_as(np.float16, own) for name, own in weights.items()}
    with path.open("wb") as file:
        np.savez(file, format=FORMAT_VERSION, **halves)


def _floats_as(precision: type, array: Array) -> Array:
    return array.astype(precision) if array.dtype.kind == "f" else array


def receptive_fields(neighbours: Array) -> Iterator[Array]:
    """For each layer, `[N, 1 + sides]`: each node and those that it listens to."""
    steps = {1: neighbours}
    while (reach := max(steps)) < max(REACHES):
        steps[2 * reach] = np.take_along_axis(steps[reach], steps[reach], axis=0)
    for reach in REACHES:
        yield np.column_stack([np.arange(len(neighbours)), steps[reach]])


def predict(features: Array, neighbours: Array, weights: Weights) -> Array:
    """A node with nothing on one side is its own neighbour there."""

    def dense(name: str, inputs: Array) -> Array:
        outputs = inputs @ weights[f"{name}/kernel"]
        return np.add(outputs, weights[f"{name}/bias"], out=outputs)

    def rectified(outputs: Array) -> Array:
        return np.maximum(outputs, np.zeros(outputs.shape[1], outputs.dtype), out=outputs)

    def normalised(state: Array) -> Array:
        mean_squares = np.einsum("ij,ij->i", state, state) / state.shape[1]
        return state / np.sqrt(mean_squares + EPSILON)[:, None]

    state = dense("embed", rectified(dense("read", features)))
    for layer, field in enumerate(receptive_fields(neighbours)):
        heard = normalised(state).take(field, axis=0).reshape(-1, field.shape[1] * state.shape[1])
        state += dense(f"update{layer}", rectified(dense(f"listen{layer}", heard)))
    return dense("odds_out", normalised(state))
