"""The scenes that the finder learns from."""

from dataclasses import replace
from itertools import repeat
from random import Random

import cv2
import numpy as np
import pytest

from abetka.datasets.fonts import catalogue
from abetka.datasets.synthetic.scenes import printed
from abetka.datasets.synthetic.scenes.blocks import BlockSheet
from abetka.datasets.synthetic.scenes.ledgers import fill_ledger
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
