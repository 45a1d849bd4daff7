from random import Random

import numpy as np
from click.testing import CliRunner
from support import detections_of

from abetka import models
from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.sample import Sample
from abetka.datasets.synthetic.tiles import TileMaker
from abetka.detector.context import in_context
from abetka.detector.runtime import Detector
from abetka.models import graph
from abetka.training.context.__main__ import train
from abetka.training.context.examples import labelled, random_examples


def test_a_character_goes_to_one_detection_and_a_missed_one_passes_on_its_space():
    true = detections_of("AB CD")
    flags = true.word_starts > 0.5, np.zeros(4, int), np.zeros(4, bool)
    truth = Sample(np.zeros((32, 80)), "ABCD", true.cells, true.inks, *flags, 11)
    example = labelled(true[np.array([3, 0, 0, 1])], truth)
    assert example.shapes.tolist() == ["A", "", "B", "D"]
    assert example.word_starts.tolist() == [True, False, False, True]


def test_the_shipped_weights_mend_more_than_they_spoil(font_cache):
    maker, rng = TileMaker(FacePicker(catalogue.load_catalogue(font_cache))), Random(0)
    detector = Detector(models.shipped("detector.int8.onnx"))
    examples = [own for _ in range(12) for own in random_examples(maker, detector, rng)]

    def errors(lines):
        read = (np.where(found.objectness > 0.5, found.shapes[:, 0], "") for found in lines)
        return sum((one != own.shapes).sum() for one, own in zip(read, examples, strict=True))

    lines = [example.found for example in examples]
    assert errors(in_context(lines, graph.shipped_weights("context"))) < 0.9 * errors(lines)


def test_training_writes_weights_like_the_shipped_ones(font_cache, tmp_path):
    options = ["--lines", "1", "--steps", "2", "--font-cache", font_cache]
    assert CliRunner().invoke(train, [str(tmp_path / "own.npz"), *options]).exit_code == 0
    own, shipped = graph.load_weights(tmp_path / "own.npz"), graph.shipped_weights("context")
    assert {name: own[name].shape for name in own} == {n: shipped[n].shape for n in shipped}
    assert np.array_equal(own["alphabet"], shipped["alphabet"])
