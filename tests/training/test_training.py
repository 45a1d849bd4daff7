import csv
import json
import os
import signal

import numpy as np
import pytest
from support import ROOT, SAMPLE, TEXT, cer, native_pdf, saved, scan

import abetka
from abetka.datasets.labelled.transcripts import transcripts
from abetka.language.alphabet import CHARACTERS, RARE_CHARACTERS, shape_of, shapes_of
from abetka.options import Options
from abetka.recognition import Networks
from abetka.training import weights
from abetka.training.loop import Task, Trainer
from abetka.training.settings import Settings, settings_for

TINY = ["--epochs", 1, "--steps-per-epoch", 2, "--batch", 1, "--validation-size", 2]
# A run of two steps has no use for all the samples that a real one prepares.
FEW_SAMPLES = {
    "abetka.training.run.CALIBRATION_TILES": 8,
    "abetka.training.loop.PREFETCHED_BATCHES": 1,
}


@pytest.fixture
def few_samples(monkeypatch):
    for name, count in FEW_SAMPLES.items():
        monkeypatch.setattr(name, count)


def toy_task(on_step=lambda step: None):
    """A line to fit, with dropout so that random state matters too."""
    import keras
    import tensorflow as tf

    keras.utils.set_random_seed(0)
    model = keras.Sequential(
        [keras.Input((3,)), keras.layers.Dense(8), keras.layers.Dropout(0.3), keras.layers.Dense(1)]
    )
    model.engine, model.architecture = "toy", {}

    def batch(step):
        on_step(step)
        return {"x": np.random.default_rng(step).normal(size=(6, 3)).astype(np.float32)}

    def losses(tensors, training):
        x = tf.ensure_shape(tensors["x"], (None, 3))
        loss = tf.reduce_mean((model(x, training=training) - x[:, :1]) ** 2)
        return {"loss": loss, "error": loss}

    return Task(model, batch, losses, [batch(10_000)])


@pytest.mark.parametrize("optimizer", ["muon", "adam", "sgd"])
def test_a_run_resumes_exactly_after_ctrl_c(optimizer, tmp_path):
    settings, said = Settings(epochs=2, steps_per_epoch=40, optimizer=optimizer, rate=0.05), []
    whole = Trainer(toy_task(), settings)
    whole.run(tmp_path / "whole", said.append)
    with pytest.raises(KeyboardInterrupt):
        interrupting = toy_task(lambda step: step == 30 and os.kill(os.getpid(), signal.SIGINT))
        Trainer(interrupting, settings).run(tmp_path / "cut", said.append)
    resumed = Trainer(toy_task(), settings)
    resumed.run(tmp_path / "cut", said.append)
    assert any(line.startswith("resuming at step") for line in said)
    assert all(map(np.array_equal, whole.average, resumed.average))
    first, last = csv.DictReader((tmp_path / "cut/log.csv").read_text().splitlines())
    assert float(last["loss"]) == round(whole.progress.log[1]["loss"], 5) < float(first["loss"])


def test_early_stopping(tmp_path):
    task = toy_task()
    worsening = Task(
        task.model,
        task.batch,
        lambda x, learning: {k: v if learning else -v for k, v in task.losses(x, learning).items()},
        task.validation,
    )
    trainer = Trainer(
        worsening, Settings(epochs=50, steps_per_epoch=20, patience=2, optimizer="adam")
    )
    trainer.run(tmp_path, print)
    assert len(trainer.progress.log) == 3


def test_a_resumed_run_may_change_only_its_length(tmp_path):
    Settings(minutes=5, batch=4, fonts=("a",)).save(tmp_path)
    assert settings_for(tmp_path, {"minutes": 9, "fonts": ["a"]}, True) == Settings(
        minutes=9, batch=4, fonts=("a",)
    )
    with pytest.raises(abetka.UsageError, match="batch 4"):
        settings_for(tmp_path, {"batch": 8}, True)


@pytest.mark.usefixtures("few_samples")
def test_training_from_scratch_with_a_glyph_stage_and_max_pooling(cli, font_cache, tmp_path):
    code, out, _ = cli(
        "train",
        "-o",
        tmp_path,
        "--font-cache",
        font_cache,
        "--glyph-steps",
        1,
        "--pooler",
        "max",
        *TINY,
    )
    assert code == 0 and "glyph stage" in out
    assert {"targets.png", "curves.png", "log.csv", "last.weights.h5", "detector.onnx"} < set(
        os.listdir(tmp_path)
    )
    assert abetka.read(saved(scan()), model=tmp_path).pages[0].source == "ocr"


@pytest.mark.usefixtures("few_samples")
def test_fine_tuning_adds_a_character_and_keeps_the_rest(cli, font_cache, sample, tmp_path):
    sample.save(tmp_path / "labels.json")
    (tmp_path / "words.txt").write_text("¿хто ☃", "utf-16")
    own = [
        "--characters",
        "¿",
        "--data",
        tmp_path / "labels.json",
        "--text",
        tmp_path / "words.txt",
    ]
    code, out, _ = cli("train", "-o", tmp_path / "run", "--font-cache", font_cache, *own, *TINY)
    assert code == 0 and "not learnt (add them with --characters): ☃" in out
    assert weights.load(tmp_path / "run/best.weights.h5").shapes == shapes_of(
        CHARACTERS + RARE_CHARACTERS + "¿"
    )
    model = tmp_path / "run/detector.int8.onnx"
    assert cer(TEXT, abetka.read(saved(scan()), model=model)) < 0.02
    assert "¿" in abetka.read(saved(scan(native_pdf("he asked ¿when and ¿who"))), model=model).text


@pytest.mark.usefixtures("few_samples")
def test_the_reader_fine_tunes_on_cropped_lines_without_fonts(cli, tmp_path):
    cli("inspect", SAMPLE, "--crops", tmp_path / "lines")
    code, _, _ = cli(
        "train",
        "--engine",
        "reader",
        "--data",
        tmp_path / "lines",
        "-o",
        tmp_path / "run",
        "--font-cache",
        tmp_path,
        *TINY,
    )
    (row,) = csv.DictReader((tmp_path / "run/log.csv").read_text().splitlines())
    assert code == 0 and {"val_loss", "val_cer", "val_wer"} < set(row)
    assert cer(TEXT, abetka.read(saved(scan()), engine="reader", model=tmp_path / "run")) < 0.1
    labels = {"".join(map(shape_of, line.text)) for line in transcripts(tmp_path / "lines")}
    kept = Networks(Options(model=tmp_path / "run")).reader.about["own_text"]
    assert len(labels) / 2 < len(kept.splitlines()) and set(kept.splitlines()) < labels
    assert weights.load(tmp_path / "run/best.weights.h5").own_text == kept


def test_the_notebook_runs_with_tiny_settings(font_folder, tmp_path, monkeypatch):
    import nbclient
    import nbformat

    notebook = nbformat.read(ROOT / "notebooks/train_detector.ipynb", 4)
    (settings,) = (cell for cell in notebook.cells if "parameters" in cell.metadata.get("tags", ()))
    tiny = {"epochs": 1, "steps_per_epoch": 2, "batch": 1, "validation_size": 2}
    settings.source += f"""
from unittest.mock import patch
for name, count in {FEW_SAMPLES}.items():
    patch(name, count).start()
FONTS = dict(places=[{str(font_folder)!r}], installed=False)
DETECTOR = FINDER = READER = {json.dumps(tiny)}
DETECTOR = DETECTOR | dict(start_from="shipped")
FINDER = FINDER | dict(batch=2)
TEST_PAGES, PAGE = 1, {str(SAMPLE)!r}"""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=250)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) >= 5
    assert any("mAP" in output.get("text", "") for output in outputs)
    for model in ("detector/detector.int8", "finder/finder.int8", "reader/reader"):
        assert (tmp_path / f"runs/{model}.onnx").exists()
