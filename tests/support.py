"""Small documents of our own for the tests to read."""

import io
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pymupdf
import pytest
from PIL import Image

from abetka.detector.runtime import Detections
from abetka.document import Block, Box, Char, Line, Word, enclosing
from abetka.evaluation.text_metrics import Errors
from abetka.geometry.characters import READINGS

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
SAMPLE = ROOT / "examples" / "sample.png"
SAMPLE_TEXT = SAMPLE.with_suffix(".gt.txt").read_text("utf-8")
LINES = [
    "Щовечора над річкою здіймається легкий туман,",
    "і рибалки повертаються додому з повними сітками.",
    "The ferry leaves the northern pier at half past six,",
    "and tickets are sold on board until it departs.",
]
TEXT = "\n".join(LINES)
PROSE = (
    "the old road follows the river for some miles and then climbs through a wood of tall pines "
    "where the light is green and the air smells of resin until at last it comes out on open moor"
)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def cer(truth, read):
    return Errors.between(truth, read if isinstance(read, str) else read.text).cer


def put(page, x, y, text, size=12, font="tiro", **style):
    """Native text, a line for each of the string's."""
    writer = pymupdf.TextWriter(page.rect)
    for number, line in enumerate(text.split("\n")):
        writer.append((x, y + number * 1.3 * size), line, pymupdf.Font(font), size)
    writer.write_text(page, **style)


def new_page(width=595, height=842):
    document = pymupdf.open()
    return document, document.new_page(width=width, height=height)


def native_pdf(*texts, size=(360, 130)):
    document = pymupdf.open()
    for text in texts or [TEXT]:
        put(document.new_page(width=size[0], height=size[1]), 30, 40, text)
    return document.tobytes(deflate=True)


def scan(pdf=None, dpi=200, page=0):
    pixmap = pymupdf.open(stream=pdf or native_pdf())[page].get_pixmap(dpi=dpi, colorspace="gray")
    return Image.frombytes("L", (pixmap.width, pixmap.height), pixmap.samples)


def saved(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def scanned_pdf(*texts):
    document = pymupdf.open()
    for text in texts or [TEXT]:
        page = document.new_page(width=360, height=130)
        page.insert_image(page.rect, stream=saved(scan(native_pdf(text)), "JPEG", quality=85))
    return document.tobytes()


def line_of(text, y=10):
    words, x = [], 10
    for part in text.split():
        chars = tuple(
            Char(c, Box(x + 6 * n, y, x + 6 * n + 5, y + 10), 0.9) for n, c in enumerate(part)
        )
        words.append(Word(part, enclosing(char.box for char in chars), 0.9, chars))
        x += 6 * len(part) + 6
    return Line(enclosing(word.box for word in words), tuple(words))


def block_of(text, kind="paragraph", y=10, **more):
    lines = tuple(line_of(line, y + 14 * n) for n, line in enumerate(text.split("\n")))
    return Block(kind, enclosing(line.box for line in lines), lines, **more)


def detections_of(*pieces):
    """A line of capitals. A string is seen for sure, and a dictionary is one doubtful character."""
    places = [
        p for own in pieces for p in ([own] if isinstance(own, dict) else [{c: 0.999} for c in own])
    ]
    spaces = np.array([" " in place for place in places], bool)
    seen = [place for place in places if " " not in place]
    x = 11 * np.flatnonzero(~spaces)[:, None] * np.array([1.0, 0, 1, 0])
    shapes = [[*place, *"~^|`"][:READINGS] for place in seen]
    probabilities = np.reshape(
        [[*p.values(), *[1e-6] * 4][:READINGS] for p in seen], (-1, READINGS)
    )
    cells = x + np.array([0, -11, 11, 10.5])
    return Detections(
        cells=cells,
        inks=x + np.array([1, -9.5, 10, 5.5]),
        proposals=cells,
        shapes=np.array(shapes, "U1").reshape(-1, READINGS),
        probabilities=probabilities,
        objectness=probabilities.sum(axis=1),
        word_starts=np.where(np.append(True, spaces)[:-1][~spaces], 0.999, 0.001),
    )


def command(*arguments):
    return [sys.executable, "-m", "abetka", *map(str, arguments)]


def run_python(code):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout
