"""Rules and shades on pictures of ink at the usual x-height."""

import cv2
import numpy as np
import pytest

from abetka.geometry.characters import no_boxes
from abetka.preprocess.light import PAPER_WINDOW, ink_of
from abetka.recognition.artwork import _parts_of_rules
from abetka.recognition.rules import find_rules


def paper(level=0):
    return np.random.default_rng(0).normal(level, 3, (200, 400)).clip(0, 255).astype(np.uint8)


def write(picture, y, level):
    cv2.putText(picture, "the old road follows the river", (20, y), 0, 0.7, level, 2, cv2.LINE_AA)


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("level", "breaks"), [(200, 0), (25, 0), (200, 10), (30, 10)])
def test_a_faint_or_broken_rule_is_found_whole(level, breaks, turned):
    ink = paper()
    ink[100, 20:380] = level
    for x in (90, 120, 150, 200, 230, 300, 340):
        ink[100, x : x + breaks] = 0
    (rule,) = find_rules(ink.T.copy() if turned else ink, no_boxes())
    assert (rule[[1, 0, 3, 2]] if turned else rule) == pytest.approx((20, 100, 380, 101), abs=3)


def test_a_rule_stops_at_a_merged_cell():
    ink = paper()
    ink[20:80, 200] = ink[108:180, 200] = 200
    assert len(find_rules(ink, no_boxes())) == 2


def test_the_rules_under_two_headings_stay_two():
    ink = paper()
    ink[100, 20:190] = ink[100, 202:380] = 200
    assert len(find_rules(ink, no_boxes())) == 2


def test_text_and_dashes_are_no_rules():
    ink = paper()
    write(ink, 50, 240)
    for x in range(20, 380, 40):
        ink[100:102, x : x + 22] = 240
    assert not len(find_rules(ink, no_boxes()))


def test_the_ground_between_light_letters_is_no_upright_rule():
    ink = paper()
    ink[78:114, 10:390] = 230
    write(ink, 103, 0)
    rules = find_rules(ink, no_boxes())
    assert not (rules[:, 2] - rules[:, 0] < 10)[(rules[:, 0] > 20) & (rules[:, 0] < 370)].any()


@pytest.mark.parametrize("height", [36, 44, 52])
def test_the_ends_of_a_light_heading_on_a_dark_band_are_no_walls(height):
    grey = np.full((200, 500), 255, np.uint8)
    grey[80 : 80 + height, 10:490] = 60
    write(grey, 50, 0)
    cv2.putText(grey, "Total due", (200, 86 + height // 2), 0, 0.55, 255, 2, cv2.LINE_AA)
    rules = find_rules(ink_of(grey, PAPER_WINDOW), no_boxes(), grey)
    assert not (rules[:, 2] - rules[:, 0] < 10)[(rules[:, 0] > 20) & (rules[:, 0] < 470)].any()


@pytest.mark.parametrize(("ground", "letters"), [(232, 0), (60, 255)])
def test_a_shaded_band_has_two_edges(ground, letters):
    grey = paper(250)
    grey[80:112, 10:390] = ground
    write(grey, 50, 0)
    write(grey, 103, letters)
    edges = find_rules(paper(), no_boxes(), grey)
    assert sorted(edges[:, 1]) == pytest.approx([80, 112], abs=2)
    assert (edges[:, 2] - edges[:, 0] > 340).all()


def test_a_comma_that_hangs_into_a_rule_is_no_part_of_it():
    ink = paper()
    ink[100:105, 20:380] = ink[98:104, 60:63] = 200
    comma, dash = (60, 98, 63, 104), (100, 101, 112, 103)
    parts = _parts_of_rules(np.array([comma, dash], float), np.array([(20.0, 99, 380, 105)]), ink)
    assert parts.tolist() == [False, True]
