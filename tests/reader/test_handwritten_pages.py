"""Pages with handwriting on them, read with no flags."""

from dataclasses import replace
from itertools import groupby
from pathlib import Path
from random import Random

import cv2
import matplotlib
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from support import cer, saved

import abetka
from abetka.datasets.synthetic.handwriting import trajectory
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.pen import Pen, penned_line
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.evaluation.text_metrics import Errors
from abetka.finder.lines import TextLine
from abetka.language.alphabet import shape_of
from abetka.options import Options
from abetka.preprocess.resample import Pyramid
from abetka.recognition.handwriting import HandReader, rows_of
from abetka.recognition.networks import Networks

FORM = {
    "Прізвище та ім’я:": "Ковальчук Оксана",
    "Місце проживання:": "місто Полтава",
    "Мета поїздки:": "навчання в університеті",
    "Ваша професія:": "вчитель географії",
}
NOTE = ["завтра будемо писати диктант", "треба повторити нові правила", "після уроків буде гурток"]


@pytest.fixture(autouse=True)
def no_word_is_struck_out(monkeypatch):
    monkeypatch.setattr(trajectory, "STRUCK_SHARE", 0)


def write(page, text, x, baseline, **habits):
    """Training seeds its writers with numbers, so it has never met this one."""
    rng = Random("held out")
    writer = replace(Writer.random(rng), haste=0.5, block_share=0, joining=0.9, **habits)
    ink, written = penned_line(iter(text.split()), writer, Pen(0.13, 0.3, 0.05), 999, rng)
    assert written == text
    placing = np.array([[1.0, 0, x], [0, 1, baseline - BASELINE]])
    return np.minimum(page, 255 - cv2.warpAffine(ink, placing, page.shape[::-1]))


@pytest.mark.parametrize("indent", [18, 25, 32, 39, 50])
def test_a_filled_in_form_gives_each_label_with_its_answer(indent):
    font = ImageFont.truetype(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSerif.ttf"), 26)
    form = Image.new("L", (1000, 420), 255)
    draw, baselines = ImageDraw.Draw(form), range(90, 400, 85)
    for label, y in zip(FORM, baselines, strict=True):
        draw.text((40, y), label, 0, font, anchor="ls")
        draw.line((55 + font.getlength(label), y + 4, 960, y + 4), 60)
    page = np.array(form)
    for (label, answer), y in zip(FORM.items(), baselines, strict=True):
        page = write(page, answer, indent + font.getlength(label), y)

    words = list(abetka.read(saved(Image.fromarray(page))).pages[0].words())
    runs = [" ".join(w.text for w in own) for _, own in groupby(words, lambda w: w.estimated)]
    assert not words[0].estimated and runs[::2] == list(FORM)
    assert Errors.between("\n".join(FORM.values()), "\n".join(runs[1::2])).cer < 0.05


def test_wide_spaces_on_squared_paper_make_lines_and_no_table():
    page = np.full((300, 1100), 255, np.uint8)
    page[::34], page[:, ::34] = 175, 175
    for row, text in enumerate(NOTE):
        page = write(page, text, 10 + 9 * row, 100 + 68 * row, space=4)
    document = abetka.read(saved(Image.fromarray(page)))
    lines = list(document.pages[0].lines())
    assert len(lines) == 3 and "\t" not in document.text
    assert all(cer(text, line) < 0.1 for text, line in zip(NOTE, lines, strict=True))


def read_along(page, *lines):
    options = Options(engine="reader")
    return HandReader(Pyramid(page), Networks(options), options, lines).read(lines)


def line_at(start, end, baseline):
    points = np.linspace(start, end, 9) + 1j * (baseline - X_HEIGHT / 2)
    return TextLine(points, np.full(9, float(X_HEIGHT)), confidence=0.7)


@pytest.mark.parametrize("offset, end", [(-1.5, 300), (1.5, 300), (2.2, 150)])
def test_loops_and_tails_do_not_read_their_line_twice(offset, end):
    page = np.full((260, 700), 255, np.uint8)
    page = write(write(page, NOTE[0], 10, 100), NOTE[1][:15], 10, 190)
    lines = line_at(10, 690, 100), line_at(10, 400, 190)
    loops = line_at(100, end, 100 + offset * X_HEIGHT)
    assert len(read_along(page, loops)[0].found) > 1
    assert [reading.line for reading in read_along(page, loops, *lines)] == list(lines)


def test_a_pale_line_close_to_dark_ones_is_read_in_its_own_right():
    blank, baselines = np.full((260, 700), 255, np.uint8), 90 + 2.8 * X_HEIGHT * np.arange(3)
    inks = [
        write(blank, text, 10, y, ascent=0.6, descent=0.6)
        for text, y in zip(NOTE, baselines, strict=True)
    ]
    page = np.min([inks[0], inks[1] // 3 + 170, inks[2]], axis=0)
    lines = [replace(line_at(10, 690, y), confidence=0.85) for y in baselines]
    readings = read_along(page, *lines)
    assert [reading.line for reading in readings] == lines
    assert cer("".join(map(shape_of, NOTE[1])), readings[1].found.text) < 0.15


def test_a_whole_line_in_a_hard_hand_is_text_though_both_networks_doubt_it():
    page = write(np.full((200, 700), 255, np.uint8), NOTE[0], 10, 100)
    [reading] = read_along(page, line_at(10, 690, 100))
    assert replace(reading, probabilities=np.full(25, 0.6)).proves_text
    assert not replace(reading, probabilities=np.full(4, 0.6)).proves_text


def test_a_scrawl_among_print_is_reported_and_not_guessed():
    page = write(np.full((200, 700), 255, np.uint8), NOTE[0], 10, 100)
    [clear] = read_along(page, replace(line_at(10, 690, 100), confidence=0.7))
    scrawl = replace(clear, probabilities=np.full(25, 0.45))
    assert scrawl.believable and not scrawl.unread
    assert replace(clear, among_print=True).believable
    stray = replace(scrawl, among_print=True)
    assert stray.unread and not stray.believable


def test_a_sure_word_is_no_echo_of_a_doubtful_giant():
    page = write(np.full((260, 300), 255, np.uint8), "завтра", 10, 100)
    word = replace(line_at(20, 170, 100), confidence=0.9)
    giant = TextLine(np.linspace(5, 208, 5) + 120j, np.full(5, 97.0), confidence=0.6)
    assert [reading.line for reading in read_along(page, word, giant)] == [word]


def piece(start, end, y):
    return TextLine(np.linspace(start, end, 5) + 1j * y, np.full(5, 10.0))


def test_pieces_that_share_a_word_are_one_row():
    [row] = rows_of([piece(0, 400, 50), piece(360, 520, 42)])
    assert row.length == pytest.approx(520, abs=5)


def test_a_row_takes_in_its_short_words_and_not_its_tails():
    short, tail, below = piece(130, 145, 51), piece(60, 75, 72), piece(0, 120, 100)
    rows = rows_of([piece(0, 100, 50), piece(180, 300, 53), short, tail, below])
    assert sorted(round(row.length) for row in rows) == [15, 120, 300]


@pytest.mark.parametrize("text", NOTE)
@pytest.mark.parametrize("turned", [False, True])
def test_the_reader_tells_the_way_up_when_the_finder_cannot(text, turned):
    page = write(np.full((120, 800), 255, np.uint8), text, 0, 60 + X_HEIGHT // 2)
    page = np.rot90(page, 2 * turned).copy()
    inked = np.flatnonzero((page < 128).any(axis=0))
    line = TextLine(np.linspace(inked[0], inked[-1], 5) + 60j, np.full(5, X_HEIGHT), upright=0)
    (reading,) = HandReader(Pyramid(page), Networks(Options()), Options()).read([line])
    assert reading.found.text == "".join(map(shape_of, text))
