from pathlib import Path

import cv2
import keras
import numpy as np
import onnx
import onnxruntime
import pytest
from keras.src.backend.tensorflow import rnn

from abetka import models
from abetka.finder.maps import as_input
from abetka.models.session import INPUT
from abetka.reader.strips import HEIGHT
from abetka.training import export
from abetka.training.export import to_onnx
from abetka.training.int8_graph import streamlined

SAMPLE = Path(__file__).parents[2] / "examples" / "sample.png"


class SmallReader(keras.Sequential):
    engine = "reader"
    architecture = property(lambda self: {})

    def detect(self, ink):
        return {"probabilities": self(ink)}


def test_a_reader_that_learnt_on_a_gpu_runs_without_cudnn(monkeypatch):
    layers = keras.layers
    lstm = layers.Bidirectional(layers.LSTM(3, return_sequences=True))
    model = SmallReader([keras.Input((HEIGHT, None, 1)), layers.Reshape((-1, HEIGHT)), lstm])
    ink = np.random.default_rng(0).random((1, HEIGHT, 6, 1), np.float32)
    expected = model(ink)
    monkeypatch.setattr(rnn, "_is_gpu_available", lambda: True)
    session = onnxruntime.InferenceSession(to_onnx(model).SerializeToString())
    assert np.allclose(session.run(None, {INPUT: ink})[0], expected, atol=1e-5)


@pytest.mark.parametrize("engine", ["finder", "detector"])
def test_streamlining_an_8_bit_graph_changes_no_result(engine, monkeypatch):
    monkeypatch.setattr(export, "streamlined", lambda proto: proto)
    page = cv2.imread(str(SAMPLE))[40:168, 40:296].astype(np.float32)
    ink = as_input(page) if engine == "finder" else 1 - page[..., :1] / 255
    plain = export.quantised(onnx.load(models.shipped(f"{engine}.onnx")), [ink])
    graphs = plain.SerializeToString(), streamlined(plain).SerializeToString()
    before, after = (onnxruntime.InferenceSession(g).run(None, {INPUT: ink[None]}) for g in graphs)
    assert "QLinearConv" in {node.op_type for node in onnx.load_from_string(graphs[1]).graph.node}
    assert "Resize" not in {node.op_type for node in plain.graph.node}
    assert all(np.ptp(output) > 0.5 for output in before)
    assert all(map(np.array_equal, before, after))
