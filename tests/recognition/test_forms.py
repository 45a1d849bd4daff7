"""Lone signs, combs and highlights, where rules and print come close."""

from dataclasses import replace

import matplotlib
import numpy as np
import pymupdf
import pytest
from PIL import Image, ImageDraw, ImageFont
from support import detections_of, new_page, put

import abetka
from abetka.finder.lines import TextLine
from abetka.recognition.cells import vouched_for
from abetka.recognition.readings import Reading
from abetka.recognition.warp import Warp


def read(page):
    pixmap = page.get_pixmap(dpi=200)
    pixels = np.frombuffer(pixmap.samples, np.uint8).reshape(pixmap.height, pixmap.width, 3)
    return abetka.read(pixels).text


def reading(text, middle, confidence=0.9, size=11.0):
    points = middle + np.linspace(-0.5, 0.5, 3) * size * len(text)
    line, found = TextLine(points, np.full(3, size), confidence), detections_of(text)
    return Reading(line, Warp.of(line), found, np.zeros(len(found)), found.objectness)


@pytest.mark.parametrize(
    "place, size, believed",
    [
        (300 + 90j, 11, True),
        (200 + 90j, 11, False),
        (300 + 120j, 11, False),
        (300 + 90j, 40, False),
    ],
)
def test_a_doubted_dash_is_believed_where_a_row_meets_a_column(place, size, believed):
    table = [reading("Total", 100 + 90j), reading("March", 300 + 50j)]
    dash = reading("-", place, 0.48, size)
    assert not dash.believable
    assert vouched_for([*table, dash])[-1].believable == believed


@pytest.mark.parametrize("shapes, believed", [("Il1", True), ("Irt", False)])
def test_a_lone_stem_is_believed_though_its_name_is_in_doubt(shapes, believed):
    found = detections_of(dict(zip(shapes, (0.4, 0.3, 0.25), strict=True)))
    stem = replace(reading("I", 0j, 0.85), found=found, probabilities=np.array([0.4]))
    assert stem.believable == believed


@pytest.mark.parametrize("gap", [9, 11, 16])
def test_combs_one_above_another_give_their_own_digits_and_no_more(gap):
    _, page = new_page(360, 170)
    rows = {"Account": "4829786010", "Branch": "55674", "Code": "3794376734"}
    for row, (label, value) in enumerate(rows.items()):
        top = 40 + row * (18 + gap)
        put(page, 30, top + 13, label)
        for place in range(12):
            left = 110 + 17 * place
            page.draw_rect((left, top, left + 17, top + 18), width=0.6)
            put(page, left + 5.5, top + 13, value[place : place + 1])
    assert read(page).split() == [word for row in rows.items() for word in row]


@pytest.mark.parametrize("overshoot", [0.8, 1.5, 2.2])
def test_a_stop_on_the_edge_of_a_highlight_stays(overshoot):
    _, page = new_page(360, 150)
    lines = ["The rent is due on the tenth day.", "Both parties agree to renew it."]
    for row, line in enumerate(lines):
        y, end = 50 + 20 * row, 30 + pymupdf.Font("tiro").text_length(line[:-1], 12)
        page.draw_rect((80, y - 11, end + overshoot, y + 4), None, (0.35, 0.7, 1))
        put(page, 30, y, line)
    assert read(page).split() == " ".join(lines).split()


def test_an_underscore_stays_though_its_box_is_thin():
    _, page = new_page(360, 120)
    text = "Send plan_2031.pdf and notes_old.txt\nto anna_k@example.org this week."
    put(page, 30, 50, text)
    assert read(page).split() == text.split()


@pytest.mark.parametrize("size", [32, 42])
def test_the_tall_brackets_of_computer_modern_are_no_rules(size):
    text = "The first report [7] came in spring, and\nthe second [12], with its maps [3], later."
    font = ImageFont.truetype(f"{matplotlib.get_data_path()}/fonts/ttf/cmr10.ttf", size)
    image = Image.new("L", (24 * size, 5 * size), 255)
    ImageDraw.Draw(image).multiline_text((size, size), text, font=font, spacing=size // 3)
    assert abetka.read(np.array(image)).text.split() == text.split()


@pytest.mark.parametrize("leading", [12, 15, 20])
def test_no_digit_is_lost_where_zeros_stand_under_each_other(leading):
    _, page = new_page(420, 220)
    sums = ["100000.00", "200000.00", "500000.00"]
    rows = [[f"26000000000000{n}7", sums[n % 3], sums[n // 3], "0.00"] for n in range(8)]
    for number, row in enumerate(rows):
        for x, cell in zip((30, 180, 270, 360), row, strict=True):
            put(page, x, 40 + number * leading, cell)
    assert sorted(read(page).split()) == sorted(cell for row in rows for cell in row)


def test_a_column_of_dashes_is_believed_to_its_end():
    labels = [reading("Total", 100 + 40j * row) for row in range(2, 14)]
    dashes = [reading("-", 300 + 40j * row, 0.48) for row in range(2, 14)]
    assert all(
        own.believable for own in vouched_for([reading("March", 300 + 40j), *labels, *dashes])
    )
