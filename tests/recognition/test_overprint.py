"""Text that something else was printed over."""

import numpy as np
import pytest
from PIL import Image
from support import TEXT, detections_of, new_page, put, saved

import abetka
from abetka import recognition
from abetka.finder.lines import TextLine
from abetka.pipeline import OVERPRINT
from abetka.recognition.overprint import overprinted
from abetka.recognition.readings import Reading
from abetka.recognition.warp import Warp

BODY = f"{TEXT}\n{TEXT}"


def read(page):
    pixmap = page.get_pixmap(dpi=170)
    return abetka.read(saved(Image.frombytes("RGB", (pixmap.width, pixmap.height), pixmap.samples)))


def reading(text, start, degrees=0, estimated=False, size=11.0):
    steps = np.linspace(0, size * len(text), 5) * np.exp(1j * np.radians(degrees))
    line, found = TextLine(start + steps, np.full(5, size)), detections_of(text)
    return Reading(line, Warp.of(line), found, np.zeros(len(found)), found.objectness, estimated)


@pytest.mark.parametrize("degrees", [0, -20])
def test_a_watermark_is_kept_apart_and_takes_no_letters_with_it(monkeypatch, degrees):
    _, sheet = new_page(360, 400)
    mark, read_lines = reading("DRAFT", 100 + 290j, degrees, size=90), recognition.read_lines
    monkeypatch.setattr(recognition, "read_lines", lambda *given: [*read_lines(*given), mark])
    put(sheet, 30, 60, BODY)
    document = read(sheet)
    (page,) = document.pages
    assert page.text.split() == BODY.split()
    assert [block.text for block in page.blocks if block.role == "overprint"] == ["DRAFT"]
    assert page.warnings == (f"{OVERPRINT}: DRAFT",)
    assert b"DRAFT" not in document.export("md") and b'"overprint"' in document.export("json")


@pytest.mark.parametrize(
    "others, expected",
    [
        ([("SEAL", 200 + 130j, -30), ("RING", 270 + 140j, 90), ("*", 190 + 160j)], [1, 1, 1]),
        ([("SEAL", 200 + 130j, -30), ("7", 190 + 160j), ("FAR", 900 + 900j, 90)], [1, 0, 0]),
        ([("BESIDE", 200 + 220j, -30)], [0]),
        ([("HEADER", 200 + 130j, -90)], [0]),
        ([("AGREED", 200 + 130j, -30, True)], [0]),
    ],
)
def test_only_print_that_lies_askew_across_the_text_is_a_stamp(others, expected):
    body = [reading("A" * 40, 30j * row) for row in range(1, 5)]
    assert overprinted(body + [reading(*own) for own in others]).tolist() == [0] * 4 + expected


def test_words_that_were_typed_across_rules_stay_whole():
    _, page = new_page(420, 160)
    lines = ["Laboratories responsible throughout", "Understanding distribution agreements"] * 2
    put(page, 30, 50, "\n".join(lines), 13, "cour")
    for x in (20, 84, 171, 340):
        page.draw_line((x, 20), (x, 130), width=0.6)
    assert read(page).text.split() == " ".join(lines).split()
