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
from abetka.training.int8_weights import WEIGHT_LEVELS, evened, rounded_in_turn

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


def sample_for(engine):
    page = cv2.imread(str(SAMPLE))[40:168, 40:296].astype(np.float32)
    return as_input(page) if engine == "finder" else 1 - page[..., :1] / 255


@pytest.mark.parametrize("engine", ["finder", "detector"])
def test_streamlining_an_8_bit_graph_changes_no_result(engine, monkeypatch):
    monkeypatch.setattr(export, "streamlined", lambda proto: proto)
    ink = sample_for(engine)
    plain = export.quantised(onnx.load(models.shipped(f"{engine}.onnx")), [ink])
    graphs = plain.SerializeToString(), streamlined(plain).SerializeToString()
    before, after = (onnxruntime.InferenceSession(g).run(None, {INPUT: ink[None]}) for g in graphs)
    assert "QLinearConv" in {node.op_type for node in onnx.load_from_string(graphs[1]).graph.node}
    assert "Resize" not in {node.op_type for node in plain.graph.node}
    assert all(np.ptp(output) > 0.5 for output in before)
    assert all(map(np.array_equal, before, after))


@pytest.mark.parametrize("engine", ["finder", "detector"])
def test_evening_out_channels_changes_the_weights_and_no_result(engine):
    plain, ink = onnx.load(models.shipped(f"{engine}.onnx")), sample_for(engine)
    layers = [node.name for node in plain.graph.node if "backbone" in node.name]
    graphs = plain.SerializeToString(), evened(plain, layers, [ink]).SerializeToString()
    before, after = (onnxruntime.InferenceSession(g).run(None, {INPUT: ink[None]}) for g in graphs)
    assert graphs[0] != graphs[1]
    for one, other in zip(before, after, strict=True):
        assert np.allclose(one, other, atol=1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_rounding_in_turn_keeps_to_the_grid_and_errs_far_less_on_inputs_that_are_alike(seed):
    rng = np.random.default_rng(seed)
    inputs = rng.normal(size=(500, 6)) @ rng.normal(size=(6, 60))
    filters = rng.normal(size=(60, 8))
    steps = np.abs(filters).max(axis=0) / WEIGHT_LEVELS
    in_turn = rounded_in_turn(filters, inputs.T @ inputs)
    assert np.allclose(in_turn / steps, (in_turn / steps).round())
    assert np.allclose(np.abs(in_turn).max(axis=0), np.abs(filters).max(axis=0))
    nearest = (filters / steps).round() * steps
    assert np.std(inputs @ (in_turn - filters)) < 0.6 * np.std(inputs @ (nearest - filters))
