"""The scenes that the finder learns from."""

from dataclasses import replace
from itertools import repeat
from random import Random

import cv2
import numpy as np
import pytest

from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic.scenes import filled, hands, printed
from abetka.datasets.synthetic.scenes.blocks import BlockSheet
from abetka.datasets.synthetic.scenes.buildings import facade
from abetka.datasets.synthetic.scenes.code import code
from abetka.datasets.synthetic.scenes.ledgers import fill_ledger
from abetka.datasets.synthetic.scenes.written import Writer
from abetka.datasets.synthetic.typeset import Style


def test_only_a_face_with_capitals_gets_a_drop_capital(font_folder):
    face = catalogue.examine(font_folder / "DejaVuSerif.ttf")
    uncapped = replace(face, characters="".join(c for c in face.characters if not c.isupper()))

    def indent(face):
        sheet = BlockSheet(200, 200, Random(0))
        return printed._drop_capital(sheet, Style(face, 10), 20, (50, 100), Random(0)) - 20

    assert indent(face) > 0
    assert indent(uncapped) == 0


@pytest.mark.parametrize("seed", range(10))
def test_all_of_a_ledgers_digits_lie_on_its_lines(font_folder, seed):
    style = Style(catalogue.examine(font_folder / "DejaVuSerif.ttf"), 12)
    sheet = BlockSheet(400, 160, Random(seed))
    fill_ledger(sheet, style, repeat("шт."), Random(seed))
    block = sheet.block(12)
    strokes = cv2.morphologyEx(block.inks[0], cv2.MORPH_OPEN, np.ones((2, 2), np.uint8)) > 200
    assert strokes.sum() > 300
    assert block.owners.repeat(2, axis=0).repeat(2, axis=1)[strokes].all()


@pytest.mark.parametrize("typed_share", [0, 1])
@pytest.mark.parametrize("seed", range(4))
def test_only_a_pen_makes_a_forms_answers_handwritten(font_folder, monkeypatch, seed, typed_share):
    monkeypatch.setattr(filled, "TYPED_SHARE", typed_share)
    faces = FacePicker([catalogue.examine(font_folder / "DejaVuSerif.ttf")])
    typesetter = printed.Typesetter(faces, Writer([hands.with_a_pen]))
    block = filled.filled_form(typesetter, 12, Random(seed))
    assert set(block.lines["handwritten"][1:]) == {0, 1 - typed_share}
    for x0, x1, middle, size, _ in block.lines[1:].tolist():
        rows = slice(round(middle - 1.5 * size), round(middle + size))
        assert block.inks[0][rows, round(x0) : round(x1)].any()


@pytest.mark.parametrize("word", ["ШИРОКО", "illicit", "WWW"])
def test_no_word_runs_past_its_span(font_folder, word):
    style = Style(catalogue.examine(font_folder / "DejaVuSerif.ttf"), 12)
    for right in range(100, 300, 13):
        sheet = BlockSheet(500, 48, Random(0))
        printed.fill(sheet, repeat(word), style, (5, right), 30)
        assert 0 < np.flatnonzero(sheet.ink.any(axis=0)).max(initial=1) <= right + 1


@pytest.mark.parametrize("seed", range(20))
def test_a_facade_has_light_and_shade_but_no_line(seed):
    block = facade(Random(seed))
    assert np.ptp(block.inks[0]) > 20 and not block.owners.any()


@pytest.mark.parametrize("seed", range(6))
def test_every_sign_of_program_code_lies_on_a_line(font_folder, seed):
    faces = FacePicker([catalogue.examine(font_folder / "DejaVuSerif.ttf")])
    block = code(faces, 12, Random(seed))
    strokes = block.inks[1] > 128
    assert len(block.lines) > 10
    assert (block.owners[strokes] > 0).mean() > 0.95
