"""From Keras weights to the ONNX files that reading uses."""

import json
import logging
import re
import tempfile
from collections.abc import Iterable
from pathlib import Path

import keras
import numpy as np
import onnx
import tensorflow as tf
import tf2onnx
from onnxruntime import quantization

from abetka.boxes import Array
from abetka.files import write_bytes
from abetka.models import ONNX_FILES
from abetka.models.session import INPUT, METADATA_KEY, MODEL_VERSION
from abetka.reader.strips import HEIGHT
from abetka.training import weights

OPSET = 17
_QUANTISED = re.compile("backbone|rpn_hidden|dense1|sampled")


def to_onnx(model: weights.Network) -> onnx.ModelProto:
    height = HEIGHT if model.engine == "reader" else None
    signature = [tf.TensorSpec([1, height, None, 1], tf.float32, name=INPUT)]

    @tf.function(input_signature=signature)
    def detect(ink: tf.Tensor) -> dict[str, tf.Tensor]:
        return model.detect(ink)

    proto, _ = tf2onnx.convert.from_function(detect, signature, opset=OPSET)
    about = {"version": MODEL_VERSION, "engine": model.engine, "shapes": model.shapes}
    onnx.helper.set_model_props(proto, {METADATA_KEY: json.dumps(about)})
    return proto


class _Calibration(quantization.CalibrationDataReader):
    def __init__(self, inks: Iterable[Array]) -> None:
        self._inks = iter(inks)

    def get_next(self) -> dict[str, Array] | None:
        ink = next(self._inks, None)
        return None if ink is None else {INPUT: ink[None].astype(np.float32)}


def quantised(proto: onnx.ModelProto, inks: Iterable[Array]) -> onnx.ModelProto:
    """The large layers in 8 bits, with ranges taken from `inks`. The outputs stay in float."""
    logging.getLogger().setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        plain, small = Path(folder, "float.onnx"), Path(folder, "int8.onnx")
        onnx.save(proto, plain)
        quantization.quantize_static(
            plain,
            small,
            _Calibration(inks),
            nodes_to_quantize=[
                node.name for node in proto.graph.node if _QUANTISED.search(node.name)
            ],
            op_types_to_quantize=[
                "Conv",
                "Relu",
                "MaxPool",
                "Add",
                "Resize",
                "MatMul",
                "Gather",
                "Reshape",
            ],
            per_channel=True,
            # 7-bit weights cannot overflow the 16-bit sums of processors without VNNI.
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
        )
        return _without_idle_work(onnx.load(small))


def _without_idle_work(proto: onnx.ModelProto) -> onnx.ModelProto:
    """Spare ONNX Runtime from converting whole feature maps to float just to learn their shape."""
    nodes = proto.graph.node
    makers = {output: node for node in nodes for output in node.output}
    for node in (node for node in nodes if node.op_type == "Shape"):
        if (maker := makers.get(node.input[0])) and maker.op_type == "DequantizeLinear":
            node.input[0] = maker.input[0]
    return proto


def export(weights_file: Path, folder: Path, calibration: Iterable[Array] = ()) -> Path:
    """Write the float model, and for a detector an 8-bit one. Returns the path of the faster."""
    policy = keras.config.dtype_policy()
    keras.config.set_dtype_policy("float32")
    try:
        model = weights.load(weights_file)
        proto, files = to_onnx(model), ONNX_FILES[model.engine]
    finally:
        keras.config.set_dtype_policy(policy)
    write_bytes(folder / files["float"], proto.SerializeToString())
    if files["int8"] != files["float"]:
        write_bytes(folder / files["int8"], quantised(proto, calibration).SerializeToString())
    return folder / files["int8"]
