"""Rewrites of an 8-bit graph that keep its results, and suit ONNX Runtime's kernels better.

Those work channels last, so the transposes here cancel against its own, and reshapes are free.
"""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnx.helper import make_node

from abetka.geometry.boxes import Array

NARROW = 16
"""A convolution with no more filters leaves most of each vector register idle."""
CHANNELS_LAST, CHANNELS_FIRST = (0, 2, 3, 1), (0, 3, 1, 2)


class _Graph:
    def __init__(self, graph: onnx.GraphProto) -> None:
        self.makers = {name: node for node in graph.node for name in node.output}
        self.takers = {name: node for node in graph.node for name in node.input}
        self.tensors = {tensor.name: tensor for tensor in graph.initializer}

    def array(self, name: str) -> Array:
        return onnx.numpy_helper.to_array(self.tensors[name])

    def constant(self, name: str, values: Array) -> str:
        self.tensors[name] = onnx.numpy_helper.from_array(values, name)
        return name

    def dequantiser(self, name: str) -> onnx.NodeProto | None:
        maker = self.makers.get(name)
        return maker if maker and maker.op_type == "DequantizeLinear" else None

    def reshaped(self, source: str, shape: list[int], target: str) -> list[onnx.NodeProto]:
        """`source` has its channels last, as `shape` has, and `target` has them first."""
        wanted = self.constant(f"{target}_shape", np.array(shape, np.int64))
        return [
            make_node("Reshape", [source, wanted], [f"{target}_reshaped"]),
            make_node("Transpose", [f"{target}_reshaped"], [target], perm=CHANNELS_FIRST),
        ]


Rewrite = Callable[[onnx.NodeProto, _Graph], Iterator[onnx.NodeProto]]


def streamlined(proto: onnx.ModelProto) -> onnx.ModelProto:
    graph = proto.graph
    for rewrite in (_folded, _doubled_by_copying, _converted_late, _weighed_in_converting):
        view = _Graph(graph)
        nodes = [new for node in graph.node for new in rewrite(node, view)]
        used, kept = {output.name for output in graph.output}, []
        for node in reversed(nodes):
            if used & set(node.output):
                used |= set(node.input)
                kept.append(node)
        tensors = [tensor for name, tensor in view.tensors.items() if name in used]
        graph = onnx.helper.make_graph(kept[::-1], graph.name, graph.input, graph.output, tensors)
    proto.graph.CopyFrom(graph)
    return _fused(proto)


def _fused(proto: onnx.ModelProto) -> onnx.ModelProto:
    """With the fusions that suit every processor, which would take half of its time to load."""
    options = onnxruntime.SessionOptions()
    options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_ENABLE_EXTENDED
    with tempfile.TemporaryDirectory() as folder:
        options.optimized_model_filepath = str(Path(folder, "fused.onnx"))
        onnxruntime.InferenceSession(proto.SerializeToString(), options, ["CPUExecutionProvider"])
        fused = onnx.load(options.optimized_model_filepath)
    # It lists every set of operators that it has, which an older runtime may refuse.
    domains = {node.domain for node in fused.graph.node}
    for unused in [own for own in fused.opset_import if own.domain not in domains]:
        fused.opset_import.remove(unused)
    return fused


def folded_kernel(kernel: Array, stride: int) -> Array:
    """For two output columns at a time, from `2 * stride` input columns laid out as channels."""
    filters, channels, height, width = kernel.shape
    wide = np.zeros((2, filters, height, 6 * stride, channels), kernel.dtype)
    for column in range(2):
        start = (2 + column) * stride - (width - stride) // 2
        wide[column, :, :, start : start + width] = kernel.transpose(0, 2, 3, 1)
    return wide.reshape(2 * filters, height, 3, -1).transpose(0, 3, 1, 2)


def _folded(node: onnx.NodeProto, graph: _Graph) -> Iterator[onnx.NodeProto]:
    """A narrow convolution as one twice as wide. One or three inputs have no fast kernel at all."""
    sources = [graph.dequantiser(name) for name in node.input] if node.op_type == "Conv" else [None]
    picture, *parameters = filter(None, sources) if all(sources) else [node]
    if not parameters or len(kernel := graph.array(parameters[0].input[0])) > NARROW:
        yield node
        return
    stride = next(attribute.ints[1] for attribute in node.attribute if attribute.name == "strides")
    name, scaling = node.name, graph.takers[node.output[0]].input[1:]
    for parameter in parameters:
        values = [np.tile(graph.array(own), 2) for own in parameter.input]
        values[0] = folded_kernel(kernel, stride) if values[0].ndim > 1 else values[0]
        own = [graph.constant(f"{parameter.name}_{n}", value) for n, value in enumerate(values)]
        yield make_node("DequantizeLinear", own, [f"{parameter.name}_folded"], axis=0)
    yield make_node("Transpose", picture.input[:1], [f"{name}_in"], perm=CHANNELS_LAST)
    yield from graph.reshaped(f"{name}_in", [0, 0, -1, 2 * stride * kernel.shape[1]], f"{name}_8")
    yield make_node("DequantizeLinear", [f"{name}_8", *picture.input[1:]], [f"{name}_float"])
    inputs = [f"{name}_float", *(f"{parameter.name}_folded" for parameter in parameters)]
    yield make_node("Conv", inputs, [name], name, auto_pad="SAME_UPPER", strides=(stride, 1))
    yield make_node("QuantizeLinear", [name, *scaling], [f"{name}_out8"])
    yield make_node("Transpose", [f"{name}_out8"], [f"{name}_out"], perm=CHANNELS_LAST)
    yield from graph.reshaped(f"{name}_out", [0, 0, -1, len(kernel)], _taken_over(node, graph))


def _doubled_by_copying(node: onnx.NodeProto, graph: _Graph) -> Iterator[onnx.NodeProto]:
    """Resize works out each value's source alone, where Concat copies whole rows."""
    if node.op_type != "Resize" or not (source := graph.dequantiser(node.input[0])):
        yield node
        return
    name = node.name
    yield make_node("Transpose", source.input[:1], [f"{name}_in"], perm=CHANNELS_LAST)
    yield make_node("Concat", [f"{name}_in"] * 2, [f"{name}_wide"], axis=3)
    yield make_node("Concat", [f"{name}_wide"] * 2, [f"{name}_tall"], axis=2)
    shape = [0, -1, 0, _channels(source, graph)]
    yield from graph.reshaped(f"{name}_tall", shape, _taken_over(node, graph))


def _channels(node: onnx.NodeProto, graph: _Graph) -> int:
    while node.op_type != "Conv":
        node = graph.makers[node.input[0]]
    return len(graph.array(graph.makers[node.input[1]].input[0]))


def _taken_over(node: onnx.NodeProto, graph: _Graph) -> str:
    """The name of the node's 8-bit result. The quantiser that made it is left unused."""
    quantiser = graph.takers[node.output[0]]
    result, quantiser.output[0] = quantiser.output[0], f"{quantiser.output[0]}_unused"
    return str(result)


def _converted_late(node: onnx.NodeProto, graph: _Graph) -> Iterator[onnx.NodeProto]:
    """Feature maps turn to float only after they are sampled, and not at all for their shape."""
    yield node
    moves_data = node.op_type == "Transpose" or node.name.startswith("sampled")
    if (moves_data or node.op_type == "Shape") and (source := graph.dequantiser(node.input[0])):
        node.input[0], *scaling = source.input
        if moves_data:
            wanted, node.output[0] = node.output[0], f"{node.output[0]}_int8"
            graph.makers[wanted] = make_node(
                "DequantizeLinear", [node.output[0], *scaling], [wanted]
            )
            yield graph.makers[wanted]


def _weighed_in_converting(node: onnx.NodeProto, graph: _Graph) -> Iterator[onnx.NodeProto]:
    """Each sample's bilinear weight joins its scale, which saves a pass over all of them."""
    source = graph.dequantiser(node.input[0]) if node.op_type == "Mul" else None
    if not source or not source.input[0].startswith("sampled") or graph.array(source.input[2]):
        yield node
        return
    name, flat = node.name, graph.constant("flat_shape", np.array([-1], np.int64))
    yield make_node("Reshape", [node.input[1], flat], [f"{name}_weights"])
    yield make_node("Mul", [f"{name}_weights", source.input[1]], [f"{name}_scales"])
    yield make_node("DequantizeLinear", [source.input[0], f"{name}_scales"], node.output, axis=0)
