"""Doubtful words on paper, settled by looks at other sizes."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from support import detections_of, native_pdf, saved, scan

import abetka
from abetka.detector.averaging import averaged
from abetka.detector.runtime import Detections, Detector


def mean_of(*looks):
    return averaged(Detections.join(looks), len(looks))


@pytest.mark.parametrize("seed", range(5))
def test_looks_that_agree_give_back_their_text_and_mean_boxes(seed):
    rng = np.random.default_rng(seed)
    found = detections_of("".join(rng.choice(list("0123456789ABC.,"), 12)))
    shifts = rng.uniform(-1, 1, (3, 2))
    mean = mean_of(*map(found.moved, shifts))
    assert mean.text == found.text
    order = np.argsort(mean.inks[:, 0])
    assert mean.inks[order] == pytest.approx(found.moved(shifts.mean(axis=0)).inks, abs=1e-3)


def test_two_looks_outvote_a_wrong_shape_a_false_stop_and_a_lost_one():
    right = detections_of("21.90")
    assert mean_of(detections_of("21.", {"0": 0.6, "9": 0.4}, "0"), right, right).text == "21.90"
    assert mean_of(detections_of("21.90."), right, right).text == "21.90"
    assert mean_of(right[np.arange(5) != 2], right, right).text == "21.90"


def test_a_digit_misread_at_first_is_mended_in_place(monkeypatch):
    page = saved(scan(native_pdf("Please pay the sum\nof 4795 this month.")))
    (expected,) = (word for word in abetka.read(page).pages[0].words() if word.text == "4795")
    detect, calls = Detector.__call__, count()

    def misread_once(self, ink):
        found = detect(self, ink)
        wrong = (found.shapes[:, :1] == "9") & (next(calls) == 0)
        shapes = np.where(wrong, list("09836"), found.shapes)
        return replace(
            found,
            shapes=shapes,
            probabilities=np.where(wrong, [0.7, 0.3, 0, 0, 0], found.probabilities),
        )

    monkeypatch.setattr(Detector, "__call__", misread_once)
    (word,) = (word for word in abetka.read(page).pages[0].words() if word.text.isdigit())
    assert (word.text, word.box) == (expected.text, expected.box)


def test_a_stop_that_one_look_half_sees_is_left_too_faint_to_revive():
    looks = [detections_of("1", {".": seen}) for seen in (0.55, 0.1)]
    assert mean_of(*looks, detections_of("1")).shapes[:, 0].tolist() == ["1"]
