"""Layout on characters whose places are known, with no network involved."""

import textwrap
from random import Random

import numpy as np
import pytest
from PIL import Image
from support import PROSE, TEXT, new_page, put, saved, scan

import abetka
from abetka.assembly.blocks import blocks_of
from abetka.datasets.fonts import catalogue
from abetka.datasets.synthetic import clutter, pages
from abetka.datasets.synthetic.typeset import Style
from abetka.geometry import boxes
from abetka.geometry.characters import Characters, Layer
from abetka.geometry.frame import Frame, turning
from abetka.options import Options


def blocks(document, **options):
    return abetka.read(document.tobytes(), **options).pages[0].blocks


def wrapped(text, width):
    return textwrap.fill(text, width)


@pytest.mark.parametrize("seed", range(12))
def test_generated_pages_in_any_order_and_on_a_slope(seed, font_folder):
    rng = Random(seed)
    style = Style(catalogue.examine(font_folder / "STIXGeneral.ttf"), 10)
    words = iter(lambda: rng.choice(PROSE.split()), None)
    page, starts = pages.set_page(
        pages.paragraphs_of(words, rng), style, pages.Format.random(rng), rng, 90
    )
    centres = boxes.project(boxes.centres(page.cells), turning(rng.uniform(-0.15, 0.15)))
    cells = boxes.from_centres(centres, boxes.sizes(page.cells))
    nothing = np.zeros(len(cells), bool)
    characters = Characters.certain(list(page.characters), cells, cells, nothing * 0.0, nothing)
    shuffled = characters[np.random.default_rng(seed).permutation(len(cells))]
    found = blocks_of(Layer(shuffled, Frame(page.image.shape[::-1])), Options())
    assert "\n".join(block.text for block in found) == page.text
    # A paragraph of one full line can look just like the first line of the next.
    breaks = set(np.cumsum([0] + [len(block.lines) for block in found[:-1]]).tolist())
    assert breaks <= set(starts)
    assert all(start - 1 in starts for start in set(starts) - breaks)


@pytest.mark.parametrize("ocr", ["auto", "always"])
def test_three_columns_between_a_title_and_a_closing_line(ocr):
    document, page = new_page()
    put(page, 150, 100, "A title across the columns", 22, "tibo")
    columns = [wrapped(f"{word} {PROSE}", 30) for word in ("first", "second", "third")]
    for index, text in enumerate(columns):
        put(page, 50 + 170 * index, 150, text, 11)
    put(page, 50, 300, "The end.", 11)
    found = blocks(document, ocr=ocr)
    assert [block.text for block in found] == ["A title across the columns", *columns, "The end."]
    assert (found[0].kind, found[0].level) == ("heading", 1)


def story(page, top, headline, count, words=PROSE):
    put(page, 50, top, headline, 18, "tibo")
    columns = [wrapped(f"{headline} {n} {words}", 96 // count) for n in range(count)]
    for index, text in enumerate(columns):
        put(page, 50 + 510 / count * index, top + 28, text, 11)
    return [headline, *columns]


@pytest.mark.parametrize("counts", [(2, 2), (3, 2), (2, 3), (3, 3), (4, 2)])
def test_each_story_is_read_whole_under_its_short_headline(counts):
    document, page = new_page()
    first = story(page, 150, "Floods", counts[0])
    second = story(page, 205 + 13.2 * len(first[1].splitlines()), "Markets", counts[1])
    assert [block.text for block in blocks(document)] == first + second


def test_a_heading_within_a_column_ends_no_story():
    document, page = new_page()
    texts = [wrapped(f"{word} {PROSE}", 48) for word in ("First", "Second", f"Third {PROSE}")]
    put(page, 50, 150, texts[0], 11)
    put(page, 50, y := 165 + 13.2 * len(texts[0].splitlines()), "Markets", 18, "tibo")
    put(page, 50, y + 22, texts[1], 11)
    put(page, 305, 150, texts[2], 11)
    assert [block.text for block in blocks(document)] == [texts[0], "Markets", *texts[1:]]


def test_a_rule_parts_columns_too_short_to_show_an_edge():
    document, page = new_page()
    left = "  The water rose all night and\nthe mill stood still for a week.\n  Nobody was hurt."
    right = "  The bridge will open again as\nsoon as its piers are mended.\n  A ferry runs daily."
    put(page, 50, 200, left, 11)
    put(page, 215, 200, right, 11)
    page.draw_line((205, 188), (205, 232))
    assert " ".join(block.text for block in blocks(document)).split() == f"{left} {right}".split()


def test_bullets_in_the_second_column_stay_with_their_items():
    document, page = new_page()
    put(page, 50, 200, wrapped(f"First {PROSE}", 34), 11)
    items = ["Bring the horses and the cart", "Mend the gate by the river", "Count the sheep"] * 2
    for number, item in enumerate(items):
        page.draw_circle((228, 196.5 + 13.2 * number), 1.6, fill=0)
        put(page, 242, 200 + 13.2 * number, item, 11)
    assert [block.text for block in blocks(document)[1:]] == [f"• {item}" for item in items]


def test_a_paragraph_of_one_full_line_ends_before_the_next_indent():
    document, page = new_page()
    paragraphs = ["She asked him where the old road went, and why.", f"He said that {PROSE}"]
    put(page, 50, 200, "\n".join(wrapped(f"     {text}", 53) for text in paragraphs), 11)
    assert [" ".join(block.text.split()) for block in blocks(document)] == paragraphs


def test_a_title_in_capitals_is_no_part_of_the_paragraph_under_it():
    document, page = new_page()
    put(page, 50, 200, f"THE OLD ROAD AND THE WOOD OF PINES\n{wrapped(PROSE.capitalize(), 46)}", 11)
    assert [len(block.lines) for block in blocks(document)] == [1, 4]


def test_labels_stay_beside_their_values():
    document, page = new_page()
    rows = [
        ("Name of applicant", "Oak Valley Orchards"),
        ("Date of issue", "Third of March"),
        ("Place of issue", "Central office"),
    ] * 2
    for number, (label, value) in enumerate(rows):
        put(page, 50, 200 + 16 * number, label)
        put(page, 300, 200 + 16 * number, value)
    (block,) = blocks(document)
    assert block.text == "\n".join(map("\t".join, rows))


def test_a_list_with_hanging_numbers_is_no_table():
    document, page = new_page()
    for number in range(4):
        put(page, 50, 200 + 63 * number, f"2.{number + 1}.")
        put(page, 95, 200 + 63 * number, wrapped(PROSE + ";", 50))
    assert [(block.kind, len(block.lines)) for block in blocks(document)] == [("list_item", 4)] * 4


@pytest.mark.parametrize("grade", ["", "°", "*", "**"])
def test_a_graded_exercise_opens_an_item(grade):
    document, page = new_page()
    put(page, 70, 200, "1) add the two numbers;\n2) halve their sum.")
    put(page, 50, 231, f"48.{grade} Find the lost digit:")
    assert [len(block.lines) for block in blocks(document)] == [1, 1, 1]


def test_kinds_alignment_and_indent():
    document, page = new_page()
    put(page, 50, 40, "Annual report", 9)
    put(page, 530, 40, "7", 9)
    put(page, 50, 130, "Chapter", 22)
    put(page, 50, 170, "Section", 16)
    put(page, 80, 200, wrapped(PROSE, 95).split("\n")[0])
    put(page, 50, 215.6, wrapped(f"{PROSE} {PROSE}.", 102))
    put(page, 265, 320, "In the middle.")
    put(page, 50, 360, "• one thing\n• another")
    put(page, 295, 810, "12")
    found = blocks(document)
    kinds = [
        "header",
        "heading",
        "heading",
        "paragraph",
        "paragraph",
        "list_item",
        "list_item",
        "footer",
    ]
    assert [block.kind for block in found] == kinds
    assert [found[1].level, found[2].level, found[3].indent, found[4].alignment] == [
        1,
        2,
        30,
        "center",
    ]


def test_an_aligned_table_with_a_cell_of_two_lines():
    document, page = new_page()
    for y, row in [
        (200, ("Item", "Note", "Price")),
        (216, ("Tea", "black, from the", "40")),
        (230, ("", "hills", "")),
        (246, ("Jam", "plum", "55")),
    ]:
        for x, text in zip((50, 150, 300), row, strict=True):
            put(page, x, y, text)
    (block,) = blocks(document)
    assert block.table.grid == [
        ["Item", "Note", "Price"],
        ["Tea", "black, from the hills", "40"],
        ["Jam", "plum", "55"],
    ]


def long_table():
    document, page = new_page()
    grid = [["Товари на складі", "", ""]] + [
        [str(n), f"полиця {n * 7}", f"{n * 13},50"] for n in range(11, 60)
    ]
    for number, row in enumerate(grid):
        top = 40 + 15 * number
        for left, right, text in zip((60, 130, 330), (130, 330, 450), row, strict=True):
            if text:
                page.draw_rect((left, top, right if number else 450, top + 15), width=0.6)
                put(page, left + 4, top + 11, text, 10)
    return document.tobytes(), grid


@pytest.mark.parametrize("skew", [None, 1.3])
def test_a_ruled_table_of_fifty_rows(skew):
    data, grid = long_table()
    if skew:
        data = saved(scan(data).rotate(skew, Image.Resampling.BICUBIC, fillcolor=255))
    (block,) = abetka.read(data).pages[0].blocks
    assert block.table.grid == grid
    assert block.table.cells[0].column_span == 3


def test_a_picture_is_a_figure_and_gives_no_text():
    document, page = new_page(360, 330)
    put(page, 30, 40, TEXT)
    put(page, 30, 300, "Рисунок показує річку.")
    picture = np.array(scan(document.tobytes()))
    ink = np.zeros((380, 600), np.uint8)
    clutter.photograph(ink, 16, Random(1))
    picture[340:720, 100:700] = 200 - ink * 0.7
    found = abetka.read(saved(Image.fromarray(picture))).pages[0].blocks
    assert [(block.kind, block.text) for block in found] == [
        ("paragraph", TEXT),
        ("figure", ""),
        ("paragraph", "Рисунок показує річку."),
    ]
    assert found[1].box == pytest.approx((100, 340, 700, 720), abs=20)
