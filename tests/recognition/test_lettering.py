"""The reader's second opinion on signs."""

from dataclasses import replace

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps
from support import TEXT, detections_of, native_pdf, saved, scan

import abetka
from abetka.detector.runtime import Detector
from abetka.finder.lines import TextLine
from abetka.preprocess.resample import Pyramid
from abetka.reader.strips import HEIGHT, print_strip
from abetka.recognition.engines import on_paper
from abetka.recognition.lettering import overruled

DOUBTED = {"F": 0.45, "E": 0.4, "B": 0.14}

SIGN = "Buy your\ntrain tickets\nat the door\nevery day"


@pytest.mark.parametrize(
    "printed, read, losing",
    [
        (["OPEN HER", DOUBTED], ["OPEN HERE"], 4),
        (["OPEN HER", DOUBTED], ["OVEN HERE"], 4),
        (["OPEN HER", DOUBTED], ["OPEN HERF"], 0),
        (["NO 12345", DOUBTED], ["NO 12345E"], 0),
        (["NO 12.45", DOUBTED], ["NO 12.45E"], 0),
        (["NO 12-45", DOUBTED], ["NO 12-45E"], 6),
        (["OPEN HERF"], ["OPEN HERE"], 0),
        (["OPEN HER", DOUBTED], ["OPEN ", *[{c: 0.5} for c in "HERE"]], 0),
    ],
)
def test_only_a_doubted_word_gives_way_and_only_to_a_sure_one(printed, read, losing):
    dropped, taken = overruled(detections_of(*printed), detections_of(*read))
    assert dropped.tolist() == taken.tolist() == [False] * (8 - losing) + [True] * losing


@pytest.mark.parametrize("zoom", [0.6, 1, 1.3])
def test_a_mark_in_a_print_strip_maps_back_to_its_place(zoom):
    ink = np.zeros((32, 203), np.uint8)
    ink[14:18, 148:152] = 255
    strip = print_strip(ink, zoom)
    assert len(strip.ink) == HEIGHT
    assert np.average(strip.middle[:, 0], weights=strip.ink.sum(0)) == pytest.approx(150, abs=0.5)


@pytest.mark.parametrize("seed", range(6))
def test_a_twig_against_the_sky_is_no_letter(seed):
    rng, sky = np.random.default_rng(seed), np.full((90, 300, 3), (90, 150, 240), np.uint8)
    twig = rng.integers((100, 0), (200, 90), (3, 2))
    cv2.polylines(sky, [twig], False, (40, 90, 150), 9)
    assert abetka.read(cv2.GaussianBlur(sky, (0, 0), 5)).text == ""


def test_text_is_on_paper_by_its_own_ground_and_not_by_the_desks():
    picture = np.full((300, 900, 3), (150, 90, 20), np.uint8)
    picture[:, :200] = 225
    on_sheet, on_desk = (
        TextLine(np.linspace(x, x + 150, 9) + 99j, np.full(9, 9)) for x in (9, 400)
    )
    assert on_paper([on_sheet], Pyramid(picture)) and not on_paper([on_desk], Pyramid(picture))


@pytest.mark.parametrize(
    "text, dark, engine, mended",
    [(SIGN, 1, "auto", 1), (SIGN, 0, "auto", 0), (SIGN, 1, "detector", 0), (TEXT, 1, "auto", 0)],
)
def test_the_reader_mends_a_word_on_a_board_alone(monkeypatch, text, dark, engine, mended):
    detect = Detector.__call__

    def blind_to_k(self, ink):
        found = detect(self, ink)
        spoilt = (found.shapes[:, :1] == "k") & (found.objectness[:, None] > 0.5)
        shapes = np.where(spoilt, "#", found.shapes)
        return replace(found, shapes=shapes, probabilities=found.probabilities * (1 - spoilt / 2))

    monkeypatch.setattr(Detector, "__call__", blind_to_k)
    page = scan(native_pdf(text))
    document = abetka.read(saved(ImageOps.invert(page) if dark else page), engine=engine)
    assert [w.text for w in document.pages[0].words() if w.estimated] == ["tickets"] * mended
    assert document.text.replace("#", "k").split() == text.split()


def board(text):
    """Light letters, cropped closely."""
    ink = ImageOps.invert(scan(native_pdf(text), dpi=300).convert("L"))
    return np.pad(np.array(ink.crop(ink.getbbox())), 4)


@pytest.mark.parametrize("word", ["BAKERY", "MARKET", "ПЕКАРНЯ"])
@pytest.mark.parametrize("way", [1, -1])
def test_an_arched_word_is_read_though_the_finder_misses_it(monkeypatch, word, way):
    monkeypatch.setattr("abetka.recognition.find_lines", lambda *_: [])
    ink = board(word)
    height, width = ink.shape
    x, y = np.meshgrid(np.arange(width), np.arange(round(2.5 * height)))
    drop = 1.5 * height * (2 * x / width - 1) ** 2
    places = np.dstack([x, y - (drop if way > 0 else 1.5 * height - drop)]).astype(np.float32)
    arched = Image.fromarray(cv2.remap(ink, places, None, cv2.INTER_LINEAR))
    assert abetka.read(saved(arched)).text == word


def test_a_small_board_keeps_both_its_lines():
    picture = Image.fromarray(cv2.GaussianBlur(board("NO\nPARKING"), (0, 0), 2))
    assert abetka.read(saved(picture)).text.split() == ["NO", "PARKING"]
