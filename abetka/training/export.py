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

from abetka.files.writing import write_bytes
from abetka.geometry.boxes import Array
from abetka.models import ONNX_FILES
from abetka.models.session import INPUT, METADATA_KEY, MODEL_VERSION
from abetka.reader.strips import HEIGHT
from abetka.training import weights
from abetka.training.int8_graph import streamlined
from abetka.training.int8_weights import evened, rounded

OPSET = 17
INPUT_SHAPES = {"detector": (None, None, 1), "reader": (HEIGHT, None, 1), "finder": (None, None, 3)}
_QUANTISED = re.compile("backbone|rpn_hidden|dense1/MatMul")


def to_onnx(model: weights.Network) -> onnx.ModelProto:
    # Where there is a GPU, Keras would trace CudnnRNN nodes, which ONNX Runtime cannot run.
    for layer in model._flatten_layers():
        if isinstance(layer, keras.layers.LSTM | keras.layers.GRU):
            layer.use_cudnn = False
    signature = [tf.TensorSpec([1, *INPUT_SHAPES[model.engine]], tf.float32, name=INPUT)]

    @tf.function(input_signature=signature, autograph=False)
    def detect(ink: tf.Tensor) -> dict[str, tf.Tensor]:
        return model.detect(ink)

    proto, _ = tf2onnx.convert.from_function(detect, signature, opset=OPSET)
    about = {"version": MODEL_VERSION, "engine": model.engine, **model.architecture}
    onnx.helper.set_model_props(proto, {METADATA_KEY: json.dumps(about)})
    return proto


class _Calibration(quantization.CalibrationDataReader):
    def __init__(self, inks: Iterable[Array]) -> None:
        self._inks = iter(inks)

    def get_next(self) -> dict[str, Array] | None:
        ink = next(self._inks, None)
        return None if ink is None else {INPUT: ink[None]}


def quantised(proto: onnx.ModelProto, inks: Iterable[Array], clip: bool = False) -> onnx.ModelProto:
    """The large layers in 8 bits, with ranges taken from `inks`. The outputs stay in float.

    With `clip`, a range is the mean of the pictures' own, so that one outlier cannot coarsen it.
    """
    logging.getLogger().setLevel(logging.ERROR)
    inks = [ink.astype(np.float32) for ink in inks]
    layers = [node.name for node in proto.graph.node if _QUANTISED.search(node.name)]
    with tempfile.TemporaryDirectory() as folder:
        plain, small = Path(folder, "float.onnx"), Path(folder, "int8.onnx")
        onnx.save(rounded(evened(proto, layers, inks), layers, inks), plain)
        quantization.quantize_static(
            plain,
            small,
            _Calibration(inks),
            nodes_to_quantize=layers,
            op_types_to_quantize=["Conv", "Relu", "MaxPool", "Add", "Resize", "MatMul"],
            per_channel=True,
            # 7-bit weights cannot overflow the 16-bit sums of processors without VNNI.
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
            extra_options={"CalibMovingAverage": clip},
        )
        return streamlined(onnx.load(small))


def export(weights_file: Path, folder: Path, calibration: Iterable[Array] = ()) -> Path:
    """Write the float model, and but for a reader an 8-bit one. Returns the path of the faster."""
    policy = keras.config.dtype_policy()
    keras.config.set_dtype_policy("float32")
    try:
        model = weights.load(weights_file)
        proto, files = to_onnx(model), ONNX_FILES[model.engine]
    finally:
        keras.config.set_dtype_policy(policy)
    write_bytes(folder / files["float"], proto.SerializeToString())
    if files["int8"] != files["float"]:
        small = quantised(proto, calibration, clip=model.engine == "detector")
        write_bytes(folder / files["int8"], small.SerializeToString())
    return folder / files["int8"]
