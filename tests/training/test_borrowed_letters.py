"""Cyrillic letters from the strokes of Latin ones."""

from random import Random

import cv2
import numpy as np
import pytest

from abetka.datasets.synthetic.handwriting.hands import X_HEIGHT
from abetka.training.reader.borrowed_letters import RECIPES, borrowed
from abetka.training.reader.real_letters import ABOVE, BELOW


def latin(letter):
    ink = np.zeros((ABOVE + BELOW, 3 * X_HEIGHT), np.uint8)
    cv2.putText(ink, letter.replace("ï", "i"), (4, ABOVE), cv2.FONT_HERSHEY_SIMPLEX, 1.05, 255, 2)
    return ink


def heights(ink):
    """Of its lowest and highest ink, in x-heights above the baseline."""
    return (ABOVE - np.flatnonzero(ink.max(axis=1) > 100)[[-1, 0]]) / X_HEIGHT


@pytest.mark.parametrize("letter", RECIPES)
def test_a_letter_stands_on_the_line_and_reaches_where_its_cyrillic_form_does(letter):
    for seed in range(12):
        bottom, top = heights(borrowed(letter, latin, Random(seed)))
        assert bottom < (-0.25 if letter in "фцщ" else 0.25)
        assert bottom > -0.25 or letter in "зфцщ"
        assert top > (1.25 if letter in "бдїй" else 0.8)
        assert top < 1.3 or letter in "бдїйк"


def test_there_is_no_letter_without_a_recipe_or_its_pieces():
    assert borrowed("ґ", latin, Random(0)) is None
    assert borrowed("й", lambda _: None, Random(0)) is None
    assert borrowed("й", lambda letter: 0 * latin(letter), Random(0)) is None
