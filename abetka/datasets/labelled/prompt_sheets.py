"""Collecting a hand: printing sheets of prompts, and cutting filled ones into labelled lines.

The corner marks carry the sheet's number, and the number gives its prompts. Printed sheets are
stored data: the geometry, the numbering and the built-in prompts must never change.
"""

import textwrap
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import cv2
import numpy as np
import pymupdf
from PIL import Image

from abetka.errors import InputError
from abetka.files.images import save_image
from abetka.files.text import read_text
from abetka.files.writing import write_bytes, write_text
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import Frame, scaling, shifting
from abetka.preprocess import light
from abetka.preprocess.resample import brightness, scale_between, seen_through, thumbnail
from abetka.sources.input import Input
from abetka.sources.opening import open_source

# In points.
WIDTH, HEIGHT, MARGIN, MARK = 595, 842, 30, 40
FIRST_ROW, ROW_PITCH, WRITING_TOP, GUIDE = 90, 67, 15, 47
ROWS, PROMPT_LENGTH = 10, 36
FIRST_SHEET = {"uk": 0, "en": 20, "own": 40}
SHEETS = 250
PIXELS_PER_POINT = 2.5
MIN_INK_SHARE = 0.003
_MARKS = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_5X5_1000)
_PLACES = np.array(
    [
        (x, y, x + MARK, y + MARK)
        for y in (MARGIN, HEIGHT - MARGIN - MARK)
        for x in (MARGIN, WIDTH - MARGIN - MARK)
    ],
    float,
)


def sheets_of(kind: str, text: Path | None = None) -> dict[int, list[str]]:
    """Each sheet's prompts by its number. `kind` is a language, or `own` for a user's text."""
    path = text if kind == "own" and text else Path(__file__).with_name(f"prompts-{kind}.txt")
    lines = (" ".join(line.split()) for line in read_text(path).splitlines())
    prompts = [part for line in lines for part in textwrap.wrap(line, PROMPT_LENGTH)]
    most = (SHEETS - FIRST_SHEET["own"]) * ROWS
    if not 0 < len(prompts) <= most:
        raise InputError(f"{path}: makes {len(prompts)} prompts, and must make from 1 to {most}")
    starts = range(0, len(prompts), ROWS)
    return {FIRST_SHEET[kind] + n: prompts[start : start + ROWS] for n, start in enumerate(starts)}


def print_sheets(sheets: dict[int, list[str]], path: Path) -> None:
    document, font = pymupdf.open(), pymupdf.Font("helv")
    for number, prompts in sheets.items():
        page = document.new_page(width=WIDTH, height=HEIGHT)
        for corner, place in enumerate(_PLACES):
            mark = cv2.aruco.generateImageMarker(_MARKS, 4 * number + corner, 280)
            page.insert_image(place.tolist(), stream=cv2.imencode(".png", mark)[1].tobytes())
        writer = pymupdf.TextWriter(page.rect)
        title = "Copy each line below it, in dark ink. Перепишіть кожен рядок темним чорнилом."
        writer.append((MARGIN + MARK + 20, MARGIN + 24), title, font, 9)
        for row, prompt in enumerate(prompts):
            top = FIRST_ROW + row * ROW_PITCH
            writer.append((MARGIN, top + 10), prompt, font, 10)
            page.draw_line(
                (MARGIN, top + GUIDE), (WIDTH - MARGIN, top + GUIDE), color=(0.88,) * 3, width=0.4
            )
        writer.write_text(page)
    write_bytes(path, document.tobytes(deflate=True, garbage=3))


def cut_sheets(scan: Path, folder: Path, text: Path | None, note: Callable[[str], None]) -> int:
    """Write NAME.png and NAME.gt.txt for each filled row, and return how many there were."""
    known = sheets_of("uk") | sheets_of("en") | (sheets_of("own", text) if text else {})
    count = 0
    with closing(open_source(Input(str(scan)))) as source:
        for page in range(1, source.page_count + 1):
            grey, name = brightness(source.render(page)), f"{scan}: page {page}"
            number, to_picture = _located(grey, name)
            if number not in known:
                raise InputError(
                    f"{name}: printed from a text of your own; give the same file with --text"
                )
            for row, (line, prompt) in enumerate(
                zip(_rows(grey, to_picture), known[number], strict=False), 1
            ):
                if _is_blank(line):
                    note(f"{name}: row {row} is blank")
                    continue
                # Two photos may share a name, so the picture's own checksum is in it.
                stem = f"{scan.stem}-{zlib.crc32(grey.tobytes()):08x}-{row:02}"
                save_image(Image.fromarray(line), folder / f"{stem}.png")
                write_text(folder / f"{stem}.gt.txt", prompt + "\n")
                count += 1
    return count


def _located(grey: Array, name: str) -> tuple[int, Array]:
    """The sheet's number, and the map from its points to the picture's pixels."""
    for side in (1600, 3000, 900):
        small = thumbnail(grey, side)
        quads, found, _ = cv2.aruco.ArucoDetector(_MARKS).detectMarkers(small)
        ids = np.zeros(0, int) if found is None else found.ravel()
        number = int(np.bincount(ids // 4, minlength=1).argmax())
        own = np.flatnonzero(ids // 4 == number)
        if len(own) >= 3:
            on_sheet = boxes.corners(_PLACES[ids[own] % 4]).reshape(-1, 2)
            seen = np.concatenate([quads[index].reshape(-1, 2) for index in own]) + 0.5
            return number, scale_between(small, grey) @ cv2.findHomography(on_sheet, seen)[0]
    raise InputError(f"{name}: fewer than three of the sheet's corner marks can be seen")


def _rows(grey: Array, to_picture: Array) -> Iterator[Array]:
    size = (WIDTH - MARGIN) * PIXELS_PER_POINT, (ROW_PITCH - WRITING_TOP) * PIXELS_PER_POINT
    for row in range(ROWS):
        corner = shifting(MARGIN / 2, FIRST_ROW + row * ROW_PITCH + WRITING_TOP)
        yield seen_through(grey, Frame(size, to_picture @ corner @ scaling(1 / PIXELS_PER_POINT)))


def _is_blank(line: Array) -> bool:
    return bool(np.mean(line < 0.7 * light.paper_under(line, len(line) / 2)) < MIN_INK_SHARE)
