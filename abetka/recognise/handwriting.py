"""Reading a page line by line, for writing whose characters cannot be boxed one by one."""

import math
from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from abetka import boxes
from abetka.boxes import Array
from abetka.characters import Characters, Layer
from abetka.frame import Frame
from abetka.prepare import light
from abetka.prepare.resample import seen_through, size_of
from abetka.prepare.survey import Survey
from abetka.reader.decoding import Decoded
from abetka.reader.lines import find_lines, line_pitch, without_ruling
from abetka.reader.runtime import Reader
from abetka.reader.strips import FRAME_WIDTH, HEIGHT, Strip, cut_strip

MARK_HEIGHT = 22
"""Pages are shrunk until their typical mark is no taller."""
CELL_SHARE = 0.6
"""Of a strip's height."""
WIDEST_CHARACTER = 0.45 * HEIGHT
SURE_ENOUGH = 0.85
UPRIGHT_PREFERENCE = 1.1
MIN_LINE_SURENESS = 0.3
ONE_LINE_HEIGHT = 100

Reading = tuple[Strip, Decoded]


def line_ink(grey: Array) -> Array:
    """The ink of a picture that holds one line."""
    return light.ink_of(grey, max(len(grey) / 2, 15))


def read_lines(grey: Array, reader: Reader, survey: Survey) -> Layer | None:
    flat = min(survey.angles, key=abs)
    if _is_one_line(grey, survey):
        strip = cut_strip(line_ink(grey))
        return _layer([(strip, reader(strip.ink))], Frame(size_of(grey)), reader)
    trials = []
    for angle in (flat, flat + 180, *(max(survey.angles, key=abs) + turn for turn in (0, 180))):
        size = survey.x_height(angle)
        frame = Frame.turned(size_of(grey), angle, min(MARK_HEIGHT / size, 1))
        readings = list(_readings(seen_through(grey, frame), min(size, MARK_HEIGHT), reader))
        sure = [p for _, found in readings for p in found.chances[found.presence > 0.5, 0]]
        sureness = float(np.mean(sure or [0]))
        preference = UPRIGHT_PREFERENCE if angle == flat else 1
        trials.append(((sureness * preference) ** 4 * math.sqrt(len(sure)), readings, frame))
        if sureness > SURE_ENOUGH and angle == flat == survey.angles[0]:
            break
    _, readings, frame = max(trials, key=lambda trial: trial[0])
    return _layer(readings, frame, reader)


def _readings(upright: Array, mark_height: float, reader: Reader) -> Iterator[Reading]:
    ink = without_ruling(light.ink_of(upright, 3 * mark_height), mark_height)
    for own, corner in find_lines(ink, mark_height):
        strip = cut_strip(own)
        yield replace(strip, middle=strip.middle + corner), reader(strip.ink)


def _is_one_line(grey: Array, survey: Survey) -> bool:
    height, width = map(int, grey.shape)
    if height <= ONE_LINE_HEIGHT and width > 4 * height:
        return True
    tallest = float(np.percentile(boxes.sizes(survey.marks)[:, 1], 90))
    if boxes.sizes(boxes.union(survey.marks))[1] < 1.6 * tallest:
        return True
    return height < 4 * tallest and not line_pitch(line_ink(grey), survey.x_height(0))


def _layer(readings: list[Reading], frame: Frame, reader: Reader) -> Layer | None:
    def believable(found: Decoded) -> bool:
        sure = found.chances[found.presence > 0.5, 0]
        lettered = np.char.isalnum(reader.class_names[found.classes[:, 0]]).any()
        alone = len(readings) == 1
        return bool(len(sure) and (alone or (lettered and sure.mean() > MIN_LINE_SURENESS)))

    readings = [(strip, found) for strip, found in readings if believable(found)]
    if not readings:
        return None
    # One height for the page: a hand's size varies by line, and that means nothing.
    scales = np.repeat(
        [strip.scale for strip, _ in readings], [len(found) for _, found in readings]
    )
    height = CELL_SHARE * HEIGHT * float(np.median(scales))
    characters = Characters.join(
        [_characters(*reading, frame, reader, height) for reading in readings]
    )
    solid = characters.chances[characters.presence > 0.5, 0]
    return Layer(characters, frame, doubt=float(np.mean(solid < 0.6)), estimated=True)


def _characters(
    strip: Strip, found: Decoded, frame: Frame, reader: Reader, height: float
) -> Characters:
    """CTC gives each character only a place, so neighbours share out the room between them."""
    x = found.frames * FRAME_WIDTH
    gaps = np.diff(x)
    usual = min(float(np.median(gaps)) if len(gaps) else np.inf, WIDEST_CHARACTER)
    reach = np.where(found.word_starts[1:] > 0.5, np.minimum(gaps * 0.4, usual * 0.6), gaps / 2)
    edges = np.stack([x - np.append(usual * 0.6, reach), x + np.append(reach, usual * 0.6)], axis=1)
    columns = np.clip(np.round(edges).astype(int), 0, strip.ink.shape[1] - 1)
    tall = []
    for start, end in columns:
        _, top, _, extent = cv2.boundingRect((strip.ink[:, start : end + 1] > 110).view(np.uint8))
        tall.append((top, top + extent) if extent else (0.35 * HEIGHT, 0.65 * HEIGHT))
    x0, x1 = strip.middle[0, 0] + (edges.T - 0.5) * strip.scale
    y0, y1 = (
        strip.middle[columns.sum(axis=1) // 2, 1] + (np.array(tall).T - HEIGHT / 2) * strip.scale
    )
    # In the frame a line is level, however it wandered on the page.
    level = np.full(len(x), np.median(strip.middle[:, 1]))
    cells = np.stack([x0, level - height / 2, x1, level + height / 2], axis=1)
    nothing = np.zeros(len(x), bool)
    on_page = frame.to_page(np.stack([x0, y0, x1, y1], axis=1)).clip(0)
    shapes = reader.class_names[found.classes]
    return Characters(
        cells,
        on_page,
        boxes.sizes(cells),
        shapes,
        found.chances,
        found.presence,
        found.word_starts,
        nothing,
        nothing,
    )
