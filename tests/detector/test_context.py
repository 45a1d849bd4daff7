from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import detections_of

from abetka.detector.context import in_context
from abetka.models.graph import shipped_weights

WEIGHTS = shipped_weights("context")


def read(*pieces):
    (found,) = in_context([detections_of(*pieces)], WEIGHTS)
    return "".join(found.shapes[found.objectness > 0.5, 0])


def test_a_ring_follows_its_neighbours():
    assert read("12", {"O": 0.6, "0": 0.39}, "45") == "12045"
    assert read("ST", {"0": 0.6, "O": 0.39}, "NE") == "STONE"


def test_a_stem_within_a_letter_is_no_letter():
    found = detections_of("T", {"l": 0.6}, "HERE")
    cells = found.cells - np.array([0, 0, 1, 1, 1, 1])[:, None] * (11, 0, 11, 0)
    cells[1, 2] -= 7
    (found,) = in_context([replace(found, cells=cells, inks=cells * (1, 0.8, 1, 0.5))], WEIGHTS)
    assert "".join(found.shapes[found.objectness > 0.5, 0]) == "THERE"


def test_a_shape_of_the_users_own_is_kept():
    assert read("¿QUE") == "¿QUE"


@given(st.lists(st.text("aT1 .ж¿", max_size=12), min_size=1, max_size=4), st.randoms())
def test_lines_keep_their_boxes_and_hear_nothing_of_each_other(texts, rng):
    lines = [
        detections_of(*(c if c == " " else {c: rng.uniform(0.1, 0.6), "o": 0.1} for c in text))
        for text in texts
    ]
    lines = [line[np.array(rng.sample(range(len(line)), len(line)), int)] for line in lines]
    for line, weighed in zip(lines, in_context(lines, WEIGHTS), strict=True):
        (alone,) = in_context([line], WEIGHTS)
        assert weighed.probabilities == pytest.approx(alone.probabilities, abs=1e-3)
        assert np.array_equal(weighed.cells, line.cells)
        assert np.array_equal(np.sort(weighed.shapes), np.sort(line.shapes))
        assert (np.diff(weighed.probabilities) <= 0).all()
        assert (weighed.probabilities.sum(axis=1) <= weighed.objectness + 1e-5).all()


def test_no_digit_is_favoured_and_a_thin_space_in_a_number_stays():
    found = detections_of("14", {"9": 0.51, "0": 0.48}, "00")
    found.word_starts[2] = 0.8
    (weighed,) = in_context([found], WEIGHTS)
    assert "".join(weighed.shapes[:, 0]) == "14900"
    assert weighed.word_starts == pytest.approx(found.word_starts)
