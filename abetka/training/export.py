"""From Keras weights to the ONNX files that reading uses."""

import json
import logging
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
from abetka.detector.network.faster_rcnn import FasterRCNN
from abetka.detector.runtime import INPUT, METADATA_KEY, MODEL_VERSION, OUTPUTS
from abetka.files import write_bytes
from abetka.models import DETECTORS
from abetka.training import weights

OPSET = 17


def to_onnx(model: FasterRCNN) -> onnx.ModelProto:
    signature = [tf.TensorSpec([1, None, None, 1], tf.float32, name=INPUT)]

    @tf.function(input_signature=signature)
    def detect(ink: tf.Tensor) -> dict[str, tf.Tensor]:
        return model.detect(ink)

    proto, _ = tf2onnx.convert.from_function(detect, signature, opset=OPSET)
    assert {output.name for output in proto.graph.output} == set(OUTPUTS)
    about = {"version": MODEL_VERSION, "engine": "detector", "shapes": model.shapes}
    onnx.helper.set_model_props(proto, {METADATA_KEY: json.dumps(about)})
    return proto


class _Calibration(quantization.CalibrationDataReader):
    def __init__(self, inks: Iterable[Array]) -> None:
        self._inks = iter(inks)

    def get_next(self) -> dict[str, Array] | None:
        ink = next(self._inks, None)
        return None if ink is None else {INPUT: ink[None].astype(np.float32)}


def quantised(proto: onnx.ModelProto, inks: Iterable[Array]) -> onnx.ModelProto:
    """The backbone in 8 bits, with ranges taken from `inks`. The RPN and head stay in float."""
    logging.getLogger().setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as folder:
        plain, small = Path(folder, "float.onnx"), Path(folder, "int8.onnx")
        onnx.save(proto, plain)
        quantization.quantize_static(
            plain,
            small,
            _Calibration(inks),
            nodes_to_quantize=[node.name for node in proto.graph.node if "backbone" in node.name],
            op_types_to_quantize=["Conv", "Relu", "MaxPool", "Add", "Resize"],
            per_channel=True,
            # 7-bit weights cannot overflow the 16-bit sums of processors without VNNI.
            reduce_range=True,
            activation_type=quantization.QuantType.QUInt8,
        )
        return onnx.load(small)


def export(weights_file: Path, folder: Path, calibration: Iterable[Array]) -> Path:
    """Write the float and the 8-bit model, and return the path of the second."""
    policy = keras.config.dtype_policy()
    keras.config.set_dtype_policy("float32")
    try:
        proto = to_onnx(weights.load(weights_file))
    finally:
        keras.config.set_dtype_policy(policy)
    write_bytes(folder / DETECTORS["float"], proto.SerializeToString())
    write_bytes(folder / DETECTORS["int8"], quantised(proto, calibration).SerializeToString())
    return folder / DETECTORS["int8"]
