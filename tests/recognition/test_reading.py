"""Pictures as people bring them."""

import os
import subprocess
from pathlib import Path
from random import Random

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps
from support import (
    LINES,
    PROSE,
    SAMPLE,
    SAMPLE_TEXT,
    TEXT,
    cer,
    command,
    native_pdf,
    new_page,
    put,
    run_python,
    saved,
    scan,
)

import abetka
from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.glyphs import x_height_per_em
from abetka.datasets.synthetic import clutter, pages
from abetka.datasets.synthetic.typeset import Style
from abetka.evaluation.box_metrics import BoxScores
from abetka.geometry import boxes
from abetka.preprocess.resample import Pyramid
from abetka.preprocess.sheet import find_sheet

UNSEEN_FONT = Path("/usr/share/fonts/truetype/vollkorn/Vollkorn-Regular.ttf")


def read(image, **options):
    return abetka.read(
        saved(Image.fromarray(image) if isinstance(image, np.ndarray) else image), **options
    )


def test_the_sample(sample):
    assert cer(SAMPLE_TEXT, sample) == 0
    kinds = [block.kind for block in sample.pages[0].blocks]
    assert kinds == [
        "heading",
        "paragraph",
        "paragraph",
        "list_item",
        "list_item",
        "table",
        "paragraph",
    ]
    assert sample.pages[0].source == "ocr"
    assert sample.pages[0].margins[0] == pytest.approx(112, abs=8)


def test_reading_leaves_no_trace(tmp_path):
    """ONNX Runtime's telemetry, if it starts, writes a device ID and a queue of events."""
    places = dict.fromkeys(("HOME", "TMPDIR", "XDG_CACHE_HOME"), str(tmp_path))
    environment = {k: v for k, v in os.environ.items() if not k.startswith("ORT_") and k != "CI"}
    subprocess.run(
        command("ocr", SAMPLE), env=environment | places, check=True, capture_output=True
    )
    assert list(tmp_path.iterdir()) == []


def test_reading_needs_no_tensorflow():
    code = f"import abetka, sys; abetka.read({str(SAMPLE)!r})"
    code += "; print({'tensorflow', 'keras'} & set(sys.modules))"
    assert run_python(code) == "set()\n"


@pytest.mark.skipif(not UNSEEN_FONT.exists(), reason="fonts-vollkorn is not installed")
def test_characters_of_an_unseen_font_are_boxed_and_named():
    rng = Random(1)
    style = Style(catalogue.examine(UNSEEN_FONT), 46 * x_height_per_em(str(UNSEEN_FONT)))
    words = iter((TEXT + " " + PROSE).split() * 9)
    truth, _ = pages.set_page(
        pages.paragraphs_of(words, rng), style, pages.Format(), rng, height=60
    )
    scores = BoxScores()
    scores.add(truth.characters, truth.inks, list(read(truth.image).pages[0].chars()))
    assert scores.boxed_and_named > 0.97


@pytest.mark.parametrize("angle", [90, 180, 270, 3, -12, 15, 97])
def test_any_way_up_with_boxes_on_the_input(angle):
    image = scan().rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    document = read(image)
    assert document.text == TEXT
    uncovered = np.asarray(image) < 100
    for x0, y0, x1, y1 in (map(round, char.box) for char in document.pages[0].chars()):
        uncovered[y0:y1, x0:x1] = False
    assert uncovered.sum() < 0.03 * np.sum(np.asarray(image) < 100)


def noisy(kind):
    rng, page = np.random.default_rng(0), np.asarray(scan(dpi=300)).astype(float)
    if kind == "impulse":
        page = np.where(rng.random(page.shape) < 0.1, rng.integers(2, size=page.shape) * 255, page)
    elif kind == "sensor":
        page += rng.normal(0, 30, page.shape)
    elif kind == "blur":
        page = cv2.GaussianBlur(page, (0, 0), 3)
    elif kind == "shadow":
        page *= np.interp(np.indices(page.shape).sum(axis=0), (900, 1100), (1, 0.25))
    elif kind == "faded":
        page = 170 + page / 3
    return page.clip(0, 255).astype(np.uint8)


@pytest.mark.parametrize("kind", ["impulse", "sensor", "blur", "shadow", "faded"])
def test_noise_and_bad_light(kind):
    assert cer(TEXT, read(noisy(kind))) < 0.011


@pytest.mark.parametrize("option", ["denoise", "sharpen", "binarize"])
def test_a_forced_filter_changes_the_picture_and_keeps_the_text(option):
    filtered = read(scan(), **{option: True})
    assert filtered.text == TEXT
    assert filtered != read(scan())


@pytest.mark.parametrize(
    ("ink", "paper"),
    [("white", "black"), ("yellow", "white"), ("#e00000", "#007800"), ("white", "#3070d0")],
)
def test_colours(ink, paper):
    assert read(ImageOps.colorize(scan(), ink, paper)).text == TEXT


def test_light_text_on_a_dark_bar_among_dark_text():
    document, page = new_page(360, 170)
    page.draw_rect((20, 20, 340, 44), fill=(0.1, 0.2, 0.4))
    put(page, 30, 36, "Розклад руху поромів", font="hebo", color=(1, 1, 1))
    put(page, 30, 80, TEXT)
    assert read(scan(document.tobytes())).text == f"Розклад руху поромів\n\n{TEXT}"


def test_bold_letters_that_touch_are_no_dark_panel():
    document, page = new_page(200, 20)
    put(page, 4, 15, "новою дорогою добре", font="hebo")
    assert (
        read(cv2.erode(np.asarray(scan(document.tobytes(), 150)), np.ones((2, 2)))).text
        == "новою дорогою добре"
    )


def test_a_screenshot_with_nine_pixel_text():
    document, page = new_page(260, 70)
    put(page, 8, 16, TEXT, 9, "helv")
    assert cer(TEXT, read(scan(document.tobytes(), 72))) < 0.011


@pytest.mark.parametrize(
    ("word", "size"), [("Привіт", 12), ("ВИХІД", 90), ("receipt", 30), ("2024", 14)]
)
def test_a_crop_of_one_word(word, size):
    image = scan(_pdf_of(word, size))
    assert read(image.crop(ImageOps.invert(image).getbbox())).text == word


def _pdf_of(word, size):
    document, page = new_page(400, 150)
    put(page, 10, 110, word, size)
    return document.tobytes()


@pytest.mark.parametrize("times", [1.6, 2.5, 5])
def test_a_large_title_beside_a_footnote(times):
    document, page = new_page(420, 300)
    put(page, 30, 80, "Міська річка", 12 * times, "tibo")
    put(page, 30, 120, f"{TEXT}\n{TEXT}")
    put(page, 30, 270, "Примітка: розклад може змінитися взимку.", 6.5)
    expected = f"Міська річка\n{TEXT}\n{TEXT}\nПримітка: розклад може змінитися взимку."
    assert cer(expected, read(scan(document.tobytes(), 300))) == 0


def test_a_photo_of_a_sheet_on_a_desk():
    sheet = np.asarray(scan(native_pdf(f"{TEXT}\n{TEXT}", size=(340, 240))))
    outline = boxes.corners(np.array([[0, 0, *sheet.shape[::-1]]], np.float32))[0]
    view = cv2.getPerspectiveTransform(
        outline, np.float32([[260, 140], [1080, 200], [1190, 860], [120, 780]])
    )
    desk = np.random.default_rng(0).normal(90, 12, (1000, 1300)).astype(np.uint8)
    photo = cv2.warpPerspective(sheet, view, (1300, 1000), desk, borderMode=cv2.BORDER_TRANSPARENT)
    document = read(photo)
    assert cer(f"{TEXT}\n{TEXT}", document) < 0.005
    flat = np.array(next(read(sheet).pages[0].words()).box)
    assert (
        boxes.iou(
            np.array(next(document.pages[0].words()).box), boxes.transform(flat[None], view)[0]
        )
        > 0.7
    )


@pytest.mark.parametrize("tilt", [(10, 0), (40, 0), (0, -35), (30, 20)])
def test_a_slanted_sheet_gets_its_true_proportions(tilt):
    a4 = np.array([[-105, -148.5, 0], [105, -148.5, 0], [105, 148.5, 0], [-105, 148.5, 0]])
    camera = np.array([[1250, 0, 600], [0, 1250, 800], [0, 0, 1.0]])
    corners = cv2.projectPoints(a4, np.radians([*tilt, 4]), np.array([9, 0, 380.0]), camera, None)[
        0
    ]
    photo = cv2.fillConvexPoly(np.full((1600, 1200), 70, np.uint8), corners.astype(np.int32), 220)
    width, height = find_sheet(Pyramid(photo)).size
    assert width / height == pytest.approx(210 / 297, rel=0.04)


def test_a_slanted_column_of_light_text_is_no_sheet():
    page = np.zeros((1600, 1200), np.uint8)
    for y in range(300, 1300, 20):
        cv2.putText(page, "minimum " * 6, (150 + y // 20, y), cv2.FONT_HERSHEY_SIMPLEX, 0.8, 255, 2)
    assert find_sheet(Pyramid(page)) is None


def test_curved_lines():
    page = np.asarray(scan(native_pdf(f"{TEXT}\n{TEXT}", size=(340, 200))))
    y, x = np.indices(page.shape, np.float32)
    curved = cv2.remap(page, x, y - 50 * ((x - 250) / 550) ** 2, cv2.INTER_CUBIC, borderValue=255)
    assert [line.text for line in read(curved).pages[0].lines()] == LINES * 2


def test_a_page_larger_than_one_tile_loses_nothing_at_the_seams():
    text = "\n".join([f"{PROSE} {PROSE}"] * 3)
    assert read(scan(native_pdf(text, size=(1800, 100)), 150)).text == text


@pytest.mark.parametrize(
    "mark", [None, clutter.photograph, clutter.specks, clutter.scribble, clutter.stamp]
)
def test_no_text_is_invented(mark):
    ink = np.zeros((700, 900), np.uint8)
    if mark:
        mark(ink, 22, Random(3))
    assert read(255 - ink).text == ""


@pytest.mark.parametrize("size", [(1, 1), (1, 900), (3000, 2), (7, 7)])
def test_tiny_pictures(size):
    assert read(np.random.default_rng(0).integers(256, size=size, dtype=np.uint8)).text == ""


def test_an_unsupported_script_gets_a_warning(font_folder):
    style = Style(catalogue.examine(font_folder / "DejaVuSans.ttf"), 20)
    rng = Random(0)
    words = iter(["".join(rng.choices("აბგდევზთკლმნპჟრტფქღყშჩცძწჭ", k=6)) for _ in range(60)])
    page, _ = pages.set_page(iter([list(words)]), style, pages.Format(), rng, height=40)
    assert "confidence is low" in read(page.image).pages[0].warnings[0]


def test_a_page_shows_its_overlay_in_a_notebook(sample):
    picture = cv2.imdecode(np.frombuffer(sample.pages[0]._repr_png_(), np.uint8), cv2.IMREAD_COLOR)
    assert np.sum(np.ptp(picture, axis=2) > 60) > 10_000
