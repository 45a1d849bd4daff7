"""Glyphs that few faces have, made from those that all do."""

import string
from dataclasses import replace
from functools import lru_cache
from random import Random

import cv2
import numpy as np

from abetka.datasets.fonts.glyphs import Glyph, glyph
from abetka.datasets.fonts.icons import emoji, icon
from abetka.geometry.boxes import Array
from abetka.language.alphabet import (
    CHECKBOXES,
    MIDDLE_DOT,
    RAISED_MINUS,
    STRESSED,
    SUBSCRIPTS,
    SUPERSCRIPTS,
    TICK,
    UNKNOWN,
    is_latin,
)

# Code points for private use name the raised and lowered letters, which are read as plain ones.
_RAISED, _LOWERED = (
    {plain: chr(start + ord(plain)) for plain in string.ascii_lowercase + ","}
    for start in (0xE100, 0xE200)
)
READ_AS = {shifted: plain for own in (_RAISED, _LOWERED) for plain, shifted in own.items()}
_ABOVE = {*SUPERSCRIPTS, RAISED_MINUS, *_RAISED.values()}
BASES = (
    dict(zip(SUPERSCRIPTS + SUBSCRIPTS, "0123456789" * 2, strict=True))
    | READ_AS
    | {RAISED_MINUS: "-", MIDDLE_DOT: "."}
    | {shape: vowel for shape, vowel in STRESSED.items() if not is_latin(shape)}
    | dict.fromkeys(CHECKBOXES + TICK + "°•" + UNKNOWN, "x")
)
"""The character that a face needs for each."""
OVERSAMPLING = 4
_TURNS = np.arange(16) * np.pi / 8
_DISC = (1 + np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])) / 2
# Each outline in a unit square, with its least and greatest side in x-heights.
BULLETS: list[tuple[Array, tuple[float, float]]] = [
    *[(_DISC, (0.45, 0.95))] * 3,
    *[(np.array([(0, 0), (1, 0), (1, 1), (0, 1)]), (0.45, 1.0))] * 2,
    (np.array([(0, 0), (1, 0.5), (0, 1)]), (0.6, 1.3)),
    (np.array([(0, 0), (1, 0.5), (0, 1), (0.35, 0.5)]), (1.0, 1.5)),
]
# The forms of each sign, as strokes through points `xy` of a grid 6 wide and 8 high.
TILL_FORMS = {
    "0": ("20 40 51 62 66 57 48 28 17 06 02 11 20", "10 50 61 67 58 18 07 01 10"),
    "1": ("12 30 38, 18 58", "11 31 30 38, 08 68"),
    "2": ("02 01 10 50 61 63 06 08 68", "01 10 50 61 63 54 14 05 08 68"),
    "3": ("01 10 50 61 63 54 24, 54 65 67 58 18 07", "00 60 33 53 64 67 58 18 07"),
    "4": ("58 50 40 04 06 66", "58 50 30 04 05 65", "10 05 65, 52 58"),
    "5": ("60 00 03 53 64 67 58 18 07", "60 00 04 13 43 64 66 48 18 07"),
    "6": ("61 50 10 01 07 18 58 67 64 53 13 04", "50 30 03 07 18 58 67 65 54 04"),
    "7": ("00 60 62 25 28", "01 00 60 61 28"),
    "8": ("14 03 01 10 50 61 63 54 14 05 07 18 58 67 65 54",),
    "9": (
        "07 18 58 67 61 50 10 01 04 15 55 64",
        "06 07 18 48 66 62 40 20 02 03 25 45 63",
        "18 38 65 61 50 10 01 03 14 64",
        "06 17 28 48 57 66 62 51 40 20 11 02 03 14 25 55 64",
        "07 18 48 57 65 62 51 40 10 01 04 15 45 63",
        "17 28 48 57 66 62 51 40 20 11 02 03 14 25 45 54 63",
    ),
    "Q": (
        "10 50 61 67 58 18 07 01 10, 35 68",
        "10 50 61 66 48 18 07 01 10, 46 68",
        "10 50 61 66 57 17 06 01 10, 36 48 68",
    ),
    "M": ("08 00 34 60 68", "08 00 10 33 50 60 68", "08 00 22 35 42 60 68"),
    "W": ("00 08 34 68 60", "00 06 18 35 58 66 60, 32 35"),
    "N": ("08 00 68 60", "08 00, 02 66, 60 68"),
    "D": ("00 40 62 66 48 08 00", "00 50 61 67 58 08, 10 18"),
    "*": ("30 38, 01 67, 61 07", "31 37, 02 66, 62 06, 04 64", "11 57, 51 17, 04 64"),
    "%": ("08 60, 00 10 11 01 00, 57 67 68 58 57", "07 61, 01 11, 57 67"),
}


def set_high(text: str) -> str:
    return "".join(map(_RAISED.__getitem__, text))


def set_low(text: str) -> str:
    return "".join(map(_LOWERED.__getitem__, text))


@lru_cache(maxsize=100_000)
def constructed(path: str, x_height: float, character: str) -> Glyph:
    rng = Random(f"{path}/{x_height}")
    if character in CHECKBOXES[:2] and rng.random() < 0.4:
        return _radio_button(character == "☑", x_height, rng)
    if character in CHECKBOXES:
        return _checkbox(character, x_height, rng)
    if character == UNKNOWN and rng.random() < 0.25:
        return _missing_glyph(x_height, rng)
    if draw := {"°": _degree, "•": _bullet, TICK: _tick, UNKNOWN: _pictogram}.get(character):
        return draw(x_height, rng)
    if character == MIDDLE_DOT:
        stop = glyph(path, x_height, ".")
        # Some faces leave it hardly any room at its sides.
        x0, _, x1, _ = stop.ink
        advance = rng.choice([stop.advance, (x1 - x0) * rng.uniform(0.7, 1.3)])
        top = stop.top - round(rng.uniform(0.42, 0.65) * x_height)
        return replace(stop, left=round((advance - x0 - x1) / 2), top=top, advance=advance)
    if character in STRESSED:
        return _stressed(glyph(path, x_height, BASES[character]), x_height, rng)
    # Word processors shrink them to about two thirds, and browsers to four fifths.
    size = rng.triangular(0.54, 0.88, 0.62)
    small = glyph(path, max(round(x_height * size), 3), BASES[character])
    rise = rng.uniform(0.5, 0.95) if character in _ABOVE else -rng.uniform(0.2, 0.5)
    return replace(small, top=small.top - round(rise * x_height))


@lru_cache(maxsize=100_000)
def till_glyph(path: str, x_height: float, sign: str) -> Glyph:
    """A till's squarish sign, of the size and weight of the face's digits. Its zero has no mark."""
    rng, own, stem = (
        Random(f"{path}/{sign}"),
        glyph(path, x_height, "8"),
        glyph(path, x_height, "H"),
    )
    height, width = own.bitmap.shape
    pen = min(max(stem.bitmap[len(stem.bitmap) // 4].sum() / 255 / 2, 1), width / 4)
    step = np.array([(width - pen) / 6, (height - pen) / 8])
    rows = np.interp(range(9), [0, 4, 8], [0, rng.uniform(3.4, 4.8), 8])
    paths = [
        [tuple(step * (int(x), rows[int(y)]) + pen / 2) for x, y in map(tuple, stroke.split())]
        for stroke in rng.choice(TILL_FORMS[sign]).split(",")
    ]
    return replace(own, bitmap=_strokes((height, width), paths, pen))


def _strokes(shape: tuple[int, int], paths: list[list[tuple[float, float]]], pen: float) -> Array:
    large = np.zeros(np.multiply(shape, OVERSAMPLING), np.uint8)
    points = [np.round(np.multiply(path, OVERSAMPLING)).astype(np.int32) for path in paths]
    cv2.polylines(large, points, False, 255, max(round(pen * OVERSAMPLING), 1))
    return cv2.resize(large, shape[::-1], interpolation=cv2.INTER_AREA)


def _stressed(vowel: Glyph, unit: float, rng: Random) -> Glyph:
    room, width = round(unit * rng.uniform(0.45, 0.6)), vowel.bitmap.shape[1]
    foot = width * rng.uniform(0.35, 0.6)
    acute = [(foot, 0.68 * room), (foot + unit * rng.uniform(0.15, 0.3), 0.1 * room)]
    mark = _strokes((room, width), [acute], unit * rng.uniform(0.08, 0.16))
    x0, _, x1, y1 = vowel.ink
    bitmap = np.vstack([mark, vowel.bitmap])
    return Glyph(bitmap, vowel.left, vowel.top - room, vowel.advance, (x0, 0, x1, y1 + room))


def _degree(unit: float, rng: Random) -> Glyph:
    side, pen = max(round(unit * rng.uniform(0.4, 0.7)), 2), unit * rng.uniform(0.04, 0.13)
    ring = side / 2 * (1 + 1j) + (side - pen) / 2 * np.exp(1j * np.linspace(0, 2 * np.pi, 13))
    bitmap = _strokes((side, side), [[(point.real, point.imag) for point in ring]], pen)
    left, top = round(unit * rng.uniform(0, 0.12)), -round(unit * rng.uniform(1.4, 1.85))
    return Glyph(bitmap, left, top, side + 2 * left, (0, 0, side, side))


def _bullet(unit: float, rng: Random) -> Glyph:
    outline, sides = rng.choice(BULLETS)
    side = max(round(unit * rng.uniform(*sides)), 2)
    large = np.zeros((side * OVERSAMPLING,) * 2, np.uint8)
    cv2.fillPoly(large, [(outline * len(large)).astype(np.int32)], 255)
    bitmap = cv2.resize(large, (side, side), interpolation=cv2.INTER_AREA)
    left, top = round(0.15 * unit), -round(unit * rng.uniform(0.5, 0.75) + side / 2)
    return Glyph(bitmap, left, top, side + 2 * left, (0, 0, side, side))


def _tick(unit: float, rng: Random) -> Glyph:
    height, pen = round(unit * rng.uniform(1.0, 1.55)), unit * rng.uniform(0.1, 0.3)
    width = round(height * rng.uniform(0.8, 1.25))
    path = (
        (0, rng.uniform(0.45, 0.65)),
        (rng.uniform(0.22, 0.38), 1),
        (rng.uniform(0.55, 0.66), 0.45),
        (1, 0),
    )
    placed = [(pen / 2 + x * (width - pen), pen / 2 + y * (height - pen)) for x, y in path]
    left, top = round(0.1 * unit), -height - round(unit * rng.uniform(-0.05, 0.15))
    bitmap = _strokes((height, width), [placed], pen)
    return Glyph(bitmap, left, top, width + 2 * left, (0, 0, width, height))


def _pictogram(unit: float, rng: Random) -> Glyph:
    """An icon or an emoji, as tall as a line."""
    side = round(unit * rng.uniform(1.5, 2.5))
    bitmap = rng.choice([icon, icon, emoji])(side, rng)
    height, width = bitmap.shape
    top = round(-0.65 * unit - height / 2)
    return Glyph(bitmap, 0, top, width + 0.1 * unit, (0, 0, width, height))


def _missing_glyph(unit: float, rng: Random) -> Glyph:
    """The tall box that a font shows for a character that it lacks."""
    height, pen = round(unit * rng.uniform(1.25, 1.7)), unit * rng.uniform(0.04, 0.12)
    width, left = round(height * rng.uniform(0.35, 0.62)), round(unit * rng.uniform(0.04, 0.2))
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    placed = [(pen / 2 + x * (width - pen), pen / 2 + y * (height - pen)) for x, y in corners]
    bitmap = _strokes((height, width), [placed], pen)
    return Glyph(bitmap, left, -height, width + 2 * left, (0, 0, width, height))


def _radio_button(chosen: bool, unit: float, rng: Random) -> Glyph:
    """It reads as a box does. Unlike an O, it is thin, quite round, and reaches below the line."""
    side, large = round(unit * rng.uniform(1.5, 2.3)), np.zeros((128, 128), np.uint8)
    cv2.circle(large, (64, 64), 63, 255 if chosen else rng.randint(130, 255), cv2.FILLED)
    cv2.circle(large, (64, 64), 63 - rng.randint(7, 13), 0, cv2.FILLED)
    if chosen:
        cv2.circle(large, (64, 64), rng.randint(26, 42), 255, cv2.FILLED)
    bitmap = cv2.resize(large, (side, side), interpolation=cv2.INTER_AREA)
    left, top = round(0.2 * unit), round(-unit * rng.uniform(0.55, 0.8) - side / 2)
    return Glyph(bitmap, left, top, side + 2 * left, (0, 0, side, side))


def _checkbox(character: str, unit: float, rng: Random) -> Glyph:
    side, pen = round(unit * rng.uniform(1.15, 1.7)), unit * rng.uniform(0.05, 0.13)
    near = rng.choice([0, rng.uniform(0.1, 0.25)])
    far = 1 - near
    paths: list[list[tuple[float, float]]] = [[(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]]
    if character == "☒":
        paths += [[(near, near), (far, far)], [(near, far), (far, near)]]
    elif character == "☑":
        paths += [[(0.2, 0.52), (0.42, 0.8), (0.82, 0.18)]]
    placed = [
        [(pen / 2 + x * (side - pen), pen / 2 + y * (side - pen)) for x, y in p] for p in paths
    ]
    left, top = round(0.15 * unit), round(unit * rng.uniform(0, 0.2)) - side
    bitmap = _strokes((side, side), placed, pen)
    if character == "☑" and rng.random() < 0.3:  # On a screen, the tick is cut out of a solid box.
        bitmap = 255 - _strokes((side, side), placed[1:], side * rng.uniform(0.1, 0.16))
    return Glyph(bitmap, left, top, side + 2 * left, (0, 0, side, side))
