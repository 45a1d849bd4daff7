"""Preparing a float graph's weights, so that it loses little in 8 bits."""

import copy
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import onnx
import onnxruntime
from numpy.lib.stride_tricks import sliding_window_view

from abetka.geometry.boxes import Array
from abetka.models.session import INPUT

WEIGHT_LEVELS = 64
EVENING, MOST_GAIN = 0.6, 8.0
"""Ranges are evened only in part: what a map gains in precision, the next kernel loses."""
WINDOWS_A_PICTURE = 300
DAMPING = 0.01
_WITH_KERNELS = ("Conv", "MatMul")


@dataclass(eq=False)
class _Channels:
    """Maps that share their channels, since nothing between them mixes one with another."""

    maps: set[str]
    makers: list[onnx.NodeProto]
    takers: list[onnx.NodeProto] = field(default_factory=list)


def evened(
    original: onnx.ModelProto, layers: Collection[str], inks: Sequence[Array]
) -> onnx.ModelProto:
    """The same function, with the faint channels of `layers` scaled up.

    A map has one scale in 8 bits, which its strongest channel sets for all.
    """
    weights, groups = _weights_of(original), _shared_channels(original, layers)
    names = {n.input[0] for group in groups for n in group.takers if n.op_type == "Conv"}
    peaks: dict[str, Array] = {}
    for name, values in _values(original, names, inks):
        peaks[name] = peaks.get(name, 0) + np.abs(values).max(axis=(0, 2, 3))
    for group in groups:
        peak = np.max([peaks[name] for name in group.maps & names], axis=0).clip(1e-12)
        gains = np.minimum(peak.max() / peak, MOST_GAIN) ** EVENING
        for name in {name for node in group.makers for name in node.input[1:]}:
            weights[name].T[...] *= gains
        for kernel in map(weights.__getitem__, {node.input[1] for node in group.takers}):
            by_input = kernel.swapaxes(0, 1) if kernel.ndim == 4 else kernel
            # A dense layer takes the channels of one sample after those of another.
            by_input.T[...] /= np.resize(gains, len(by_input))
    return _with_weights(original, weights)


def _shared_channels(proto: onnx.ModelProto, layers: Collection[str]) -> list[_Channels]:
    convolutions = (n for n in proto.graph.node if n.name in layers and n.op_type == "Conv")
    groups = [_Channels({node.output[0]}, [node]) for node in convolutions]
    for node in proto.graph.node:
        fed = [group for group in groups if group.maps & set(node.input)]
        if not fed or node.op_type == "Shape":
            continue
        for other in fed[1:]:
            groups.remove(other)
            fed[0].maps |= other.maps
            fed[0].makers += other.makers
            fed[0].takers += other.takers
        if node.op_type in _WITH_KERNELS:
            fed[0].takers.append(node)
        else:
            fed[0].maps.add(node.output[0])
    return groups


def rounded(
    original: onnx.ModelProto, layers: Collection[str], inks: Sequence[Array]
) -> onnx.ModelProto:
    """With the kernels of `layers` rounded so that their errors cancel on pictures like `inks`."""
    weights, rng = _weights_of(original), np.random.default_rng(0)
    nodes = [n for n in original.graph.node if n.name in layers and n.op_type in _WITH_KERNELS]
    moments: dict[str, Array] = {}
    for name, values in _values(original, {node.input[0] for node in nodes}, inks):
        for kernel in (node.input[1] for node in nodes if node.input[0] == name):
            seen = _some_windows(values[0], weights[kernel], rng) if values.ndim == 4 else values
            moments[kernel] = moments.get(kernel, 0) + seen.T @ seen
    for name, moment in moments.items():
        kernel = weights[name]
        filters = kernel.reshape(len(kernel), -1).T if kernel.ndim == 4 else kernel
        filters[...] = rounded_in_turn(filters, moment)
    return _with_weights(original, weights)


def _some_windows(maps: Array, kernel: Array, rng: np.random.Generator) -> Array:
    padded = np.pad(maps, [(0, 0), *((side // 2,) * 2 for side in kernel.shape[2:])])
    windows = sliding_window_view(padded, kernel.shape[2:], (1, 2))
    rows, columns = (rng.integers(side, size=WINDOWS_A_PICTURE) for side in windows.shape[1:3])
    return windows[:, rows, columns].swapaxes(0, 1).reshape(WINDOWS_A_PICTURE, -1)


def rounded_in_turn(filters: Array, moment: Array) -> Array:
    """As in GPTQ, the weights not yet rounded make up for each error, as far as inputs are alike.

    `filters` is `[inputs, outputs]`, and `moment` the sum of the inputs' outer products.
    """
    steps = np.abs(filters).max(axis=0).clip(1e-12) / WEIGHT_LEVELS
    order = np.argsort(np.diag(moment))
    damping = np.eye(len(moment)) * (DAMPING * np.diag(moment).mean() + 1e-9)
    carries = np.linalg.cholesky(moment[np.ix_(order, order)] + damping).T.copy()
    exact = filters[order] / steps.astype(float)
    errors = np.zeros_like(exact)
    # The quantiser takes each filter's step from its largest weight, which so must not move.
    movable = np.abs(exact) < WEIGHT_LEVELS - 1e-3
    for n in reversed(range(len(exact))):
        wanted = exact[n] + movable[n] * (carries[n, n:] @ errors[n:]) / carries[n, n]
        errors[n] = exact[n] - wanted.round().clip(-WEIGHT_LEVELS, WEIGHT_LEVELS)
    return (exact - errors)[np.argsort(order)] * steps


def _values(
    proto: onnx.ModelProto, wanted: set[str], inks: Sequence[Array]
) -> Iterator[tuple[str, Array]]:
    """Each of the named tensors, for one picture after another."""
    probed, names = copy.deepcopy(proto), sorted(wanted)
    probed.graph.output.extend(onnx.ValueInfoProto(name=name) for name in names)
    session = onnxruntime.InferenceSession(
        probed.SerializeToString(), providers=["CPUExecutionProvider"]
    )
    for ink in inks:
        yield from zip(names, session.run(names, {INPUT: ink[None]}), strict=True)


def _weights_of(proto: onnx.ModelProto) -> dict[str, Array]:
    return {own.name: onnx.numpy_helper.to_array(own).copy() for own in proto.graph.initializer}


def _with_weights(original: onnx.ModelProto, weights: dict[str, Array]) -> onnx.ModelProto:
    proto = copy.deepcopy(original)
    for own in proto.graph.initializer:
        own.CopyFrom(onnx.numpy_helper.from_array(weights[own.name], own.name))
    return proto
