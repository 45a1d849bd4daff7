"""Screens and infographics: labels on buttons and bars, and numbers in badges."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from random import Random
from typing import NamedTuple

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic import clutter
from abetka.datasets.synthetic.plots import MIDDLE
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.datasets.synthetic.scenes.printed import fill, words_in
from abetka.datasets.synthetic.typeset import Style, width_of

SIDE, UNIT = 512, 12
COATS = 3


class Coat(NamedTuple):
    """What is painted in one pair of colours. The first coat's shapes are only outlines."""

    shapes: Block
    labels: Block


def screen(faces: FacePicker, rng: Random) -> list[Coat]:
    sheets = [(BlockSheet(SIDE, SIDE, rng), BlockSheet(SIDE, SIDE, rng)) for _ in range(COATS)]
    face, y = faces.pick(rng, rng.random() < 0.5), 2.0
    while y < SIDE - 6 * UNIT:
        style = Style(faces.relative(face, rng), round(UNIT * rng.choice([0.8, 1, 1, 1, 1.3])))
        half = style.x_height * rng.uniform(1.15, 2.6)
        _row(sheets, style, y + half, half, rng)
        y += 2 * half + UNIT * rng.uniform(0.4, 3)
    return [Coat(shapes.block(UNIT), labels.block(UNIT)) for shapes, labels in sheets]


def _row(
    sheets: list[tuple[BlockSheet, BlockSheet]], style: Style, y: float, half: float, rng: Random
) -> None:
    unit, badges = style.x_height, rng.random() < 0.5
    radius = half * rng.choice([0, 0.3, 1, 1])
    padding, gap = unit * rng.uniform(0.7, 2.6), unit * rng.uniform(0.5, 3)
    x, baseline, usual = rng.uniform(2, 4 * unit), y + MIDDLE * unit, rng.randrange(COATS)
    outlined, mixed = rng.random() < 0.7, rng.choice([0.2, 0.2, 1])
    for label in islice(_labels(style, badges, rng), rng.choice([1, 3, 20, 20])):
        width = sum(width_of(word, style) + style.space for word in label) - style.space
        length = max(2 * half, width + unit) if badges else width + 2 * padding
        if x + length > SIDE - 2:
            break
        coat = rng.randrange(COATS) if rng.random() < mixed else usual
        shapes, labels = sheets[coat]
        if coat or outlined:
            pen = 0 if coat else unit * rng.uniform(0.07, 0.2)
            clutter.button(shapes.ink, (x, y - half, x + length, y + half), radius, pen)
        fill(labels, iter(label), style, (x + (length - width) / 2, SIDE), baseline)
        x += length + gap
    if x < SIDE - 8 * unit:
        plain = replace(style, x_height=round(unit * rng.uniform(0.85, 1.2)))
        fill(sheets[0][1], words_in(plain, 0.1, rng), plain, (x + unit, SIDE - unit), baseline)


def _labels(style: Style, badges: bool, rng: Random) -> Iterator[list[str]]:
    if badges:
        return ([str(number)] for number in count(rng.choice([1, 1, rng.randrange(30)])))
    words = words_in(style, 0.6, rng)
    return ([next(words, "x") for _ in range(rng.choice([1, 1, 2]))] for _ in count())
