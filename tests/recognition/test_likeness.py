from dataclasses import replace

import cv2
import numpy as np
import pytest
from support import detections_of

from abetka.finder.lines import TextLine
from abetka.preprocess.strips import BASELINE, HEIGHT
from abetka.recognition.likeness import by_likeness
from abetka.recognition.readings import Reading
from abetka.recognition.warp import Warp


def reading(printed, *seen):
    """A strip that shows `printed`, of which the detector has made `seen`."""
    found, ink = detections_of(*seen), np.zeros((HEIGHT, 11 * len(printed)), np.uint8)
    for place, sign in enumerate(printed):
        cv2.putText(ink, sign, (11 * place, int(BASELINE)), cv2.FONT_HERSHEY_PLAIN, 1, 255)
    line = TextLine(np.linspace(0, ink.shape[1], 3) + 0j, np.full(3, 11.0), 0.9)
    return Reading(line, Warp.of(line), found, np.zeros(len(found)), found.objectness, ink=ink)


def weighed(printed, seen, examples):
    return by_likeness([reading(printed, seen), reading(examples, examples)])[0].found


@pytest.mark.parametrize("printed, mistaken", ["8B", "B8", "5S", "1I", "EF"])
def test_a_doubtful_character_becomes_the_one_that_it_is_printed_like(printed, mistaken):
    examples = " ".join(2 * (printed + mistaken))
    assert weighed(printed, {mistaken: 0.7, printed: 0.3}, examples).text == printed


def test_a_shape_that_the_page_shows_nowhere_else_keeps_its_chance():
    found = weighed("e", {"é": 0.6, "e": 0.4}, "e e e c c")
    assert found.text == "é"
    assert found.probabilities[0, :2] == pytest.approx([0.6, 0.4])


def test_the_case_of_a_letter_that_is_alike_in_both_stays_the_detectors_say():
    found = weighed("O", {"o": 0.6, "O": 0.4}, "O O o o")
    assert found.probabilities[0, :2] == pytest.approx([0.6, 0.4])
    assert found.text == "o"


def test_a_small_letter_is_no_example_of_its_capital():
    found = weighed("O", {"O": 0.6, "0": 0.4}, "o o 0 0")
    assert found.text == "O"
    assert found.probabilities[0, :2] == pytest.approx([0.6, 0.4])


def test_handwriting_and_a_page_with_no_sure_character_are_left_alone():
    doubted = reading("8", {"B": 0.7, "8": 0.3})
    written = replace(doubted, estimated=True, ink=doubted.ink[:, :0])
    assert by_likeness([written, reading("8 8 B B", "8 8 B B")])[0].found.text == "B"
    assert by_likeness([written])[0].found.text == "B"
    assert by_likeness([doubted])[0].found.text == "B"


@pytest.mark.parametrize("seed", range(10))
def test_probability_only_moves_among_a_characters_own_shapes(seed):
    rng, signs = np.random.default_rng(seed), list("0158BDIS")
    chances = np.sort(rng.dirichlet([0.1] * 4, 40))[:, :0:-1].clip(1e-5)
    seen = [dict(zip(rng.permutation(signs), own, strict=False)) for own in chances]
    before = reading("".join(rng.choice(signs, len(seen))), *seen)
    (after,) = by_likeness([before])
    old, new = before.found, after.found
    assert (np.sort(new.shapes) == np.sort(old.shapes)).all()
    assert new.probabilities.sum(axis=1) == pytest.approx(old.probabilities.sum(axis=1))
    assert (np.diff(new.probabilities) <= 0).all()
    assert (new.probabilities != old.probabilities).any()
