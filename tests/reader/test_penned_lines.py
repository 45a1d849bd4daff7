"""Cutting and settling single lines, written with a pen."""

from dataclasses import replace
from functools import partial
from random import Random

import cv2
import numpy as np
import pytest

from abetka import models
from abetka.datasets.synthetic.handwriting import paper
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.pen import Pen, penned_line
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.language.alphabet import shape_of
from abetka.reader.rescoring import Look, settled
from abetka.reader.runtime import Reader
from abetka.reader.strips import cut_strip

TEXT = "сьогодні ми довго гуляли біля річки"


@pytest.fixture(scope="module")
def reader():
    return Reader(models.shipped("reader.onnx"), threads=1)


def penned(text, seed, **habits):
    rng = Random(seed)
    writer = replace(Writer.random(rng), haste=0.2, curl=0, width=1.2, space=1.4, **habits)
    return penned_line(iter(text.split()), writer, Pen(0.13, 0.3, 0), 99, rng)


def read(ink, reader):
    first = Look.at(cut_strip(ink), reader)
    language_model = reader.language_model(frozenset(["uk", "en"]))
    found = settled(partial(cut_strip, ink), first, reader, language_model, np.zeros(2))
    shapes = zip(found.word_starts, reader.class_names[found.classes[:, 0]], strict=True)
    text = "".join(" " * int(starts) + shape for starts, shape in shapes).strip()
    return text, first.places(found.frames)


def in_shapes(text):
    return "".join(map(shape_of, text))


def test_other_lines_and_ruling_do_not_change_a_lines_size():
    errors = []
    for seed in range(20):
        ink, rng = penned(TEXT, seed)[0], Random(seed)
        crowded = paper.ruled(paper.with_neighbours(ink, rng), rng)[11:91]
        errors.append(abs(cut_strip(crowded).scale / cut_strip(ink).scale - 1))
    assert np.percentile(errors, 80) < 0.1


def test_words_that_are_settled_one_by_one_keep_their_order_and_places(reader):
    ink, written = penned(TEXT, 1, block_share=1)
    text, places = read(ink, reader)
    assert text == in_shapes(written) == in_shapes(TEXT) and np.all(np.diff(places) > 0)
    assert places[[0, -1]] == pytest.approx(np.flatnonzero(ink.any(axis=0))[[0, -1]], abs=20)


def test_bare_paper_settles_to_nothing(reader):
    assert read(np.zeros((80, 300), np.uint8), reader)[0] == ""


@pytest.mark.parametrize("text", ["28.02.25", "140", "Бондар Олена"])
@pytest.mark.parametrize("slope", [-0.03, 0, 0.015, 0.03])
def test_a_cells_rules_hardly_change_the_size_of_its_writing(text, slope):
    ink = penned(text, 3)[0]
    ruled, (height, width) = ink.copy(), ink.shape
    for y in (12, height - 12):
        drop = round(slope * width / 2)
        cv2.line(ruled, (0, y - drop), (width, y + drop), 255, 1, cv2.LINE_AA)
    cv2.line(ruled, (10, 0), (10 - round(slope * height), height), 255, 1, cv2.LINE_AA)
    assert cut_strip(ruled).scale == pytest.approx(cut_strip(ink).scale, rel=0.25)


def test_a_box_does_not_change_a_lone_letters_size():
    ink = penned("Б", 3, block_share=1)[0]
    x, y, width, height = cv2.boundingRect(ink)
    boxed = cv2.rectangle(ink.copy(), (x - 9, y - 9), (x + width + 9, y + height + 9), 255, 1)
    assert cut_strip(boxed).scale == pytest.approx(cut_strip(ink).scale, rel=0.05)


@pytest.mark.parametrize("body", [1, 1.8, 2.5, 5])
def test_no_crop_cuts_the_body_of_the_writing(body):
    ink = np.zeros((6 * X_HEIGHT, 50), np.uint8)
    ink[max(round(BASELINE - body * X_HEIGHT), 0) : BASELINE] = 255
    assert all(paper.cropped(ink, Random(seed), body).sum() == ink.sum() for seed in range(40))
