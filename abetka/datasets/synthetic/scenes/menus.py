"""Menus and toolbars, whose icons are as large as letters and stand as near."""

from itertools import islice, pairwise
from random import Random

import numpy as np

from abetka.datasets.fonts.icons import icon
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic.plots import MIDDLE
from abetka.datasets.synthetic.scenes.blocks import BlockSheet
from abetka.datasets.synthetic.scenes.printed import fill, words_in
from abetka.datasets.synthetic.scenes.screens import SIDE, UNIT, Coat
from abetka.datasets.synthetic.typeset import Style

CHOICES_SHARE = 0.25


def menus(faces: FacePicker, rng: Random) -> list[Coat]:
    bare, labels, tinted = (BlockSheet(SIDE, SIDE, rng) for _ in range(3))
    style = Style(faces.pick(rng, rng.random() < 0.5), UNIT)
    top = UNIT * rng.choice([0, 0, 6])
    for y in np.arange(3 * UNIT, top, 5 * UNIT).tolist():
        sheet, side = rng.choice([labels, tinted]), _side(rng)
        for x in np.arange(2 * UNIT, SIDE - side, side * rng.uniform(1.3, 3)).tolist():
            _stamp(sheet, side, x, y, rng)
    for span in pairwise([0, SIDE * rng.uniform(0.4, 0.6), SIDE]):
        if rng.random() < CHOICES_SHARE:
            _choices(labels, style, span, top, rng)
        else:
            _menu(labels, rng.choice([labels, tinted]), style, span, top, rng)
    return [Coat(bare.block(UNIT), labels.block(UNIT)), Coat(tinted.block(UNIT), bare.block(UNIT))]


def _menu(
    labels: BlockSheet,
    icons: BlockSheet,
    style: Style,
    span: tuple[float, float],
    top: float,
    rng: Random,
) -> None:
    """Each icon stands before its label, or each above it."""
    side, above, x = _side(rng), rng.random() < 0.25, span[0] + 3 * UNIT
    reach = side / 2 + UNIT * rng.uniform(0.6, 2.2)
    pitch = side + UNIT * (rng.uniform(0.5, 3) + 4 * above)
    for y in np.arange(top + 2.5 * UNIT, SIDE - 5 * UNIT, pitch).tolist():
        words = islice(words_in(style, 0.3, rng), rng.choice([1, 1, 2]))
        _stamp(icons, side, x + 2 * UNIT * above, y, rng)
        start, middle = (x - UNIT, y + reach + UNIT) if above else (x + reach, y)
        fill(labels, words, style, (start, span[1]), middle + MIDDLE * UNIT)


def _choices(
    labels: BlockSheet, style: Style, span: tuple[float, float], top: float, rng: Random
) -> None:
    """Checkboxes and radio buttons, which are text."""
    gap, ticked = UNIT * rng.uniform(0.3, 1.6), rng.choice("☑☑☑☒")
    for y in np.arange(top + 3 * UNIT, SIDE - UNIT, UNIT * rng.uniform(2.6, 5)).tolist():
        x = labels.write(rng.choice("☐☐" + ticked), style, span[0] + 2 * UNIT, y) + gap
        fill(labels, islice(words_in(style, 0.3, rng), rng.randint(1, 3)), style, (x, span[1]), y)


def _side(rng: Random) -> float:
    return UNIT * rng.uniform(1.6, 3.3)


def _stamp(sheet: BlockSheet, side: float, x: float, y: float, rng: Random) -> None:
    ink = icon(side, rng)
    sheet.stamp(ink, round(x - ink.shape[1] / 2), round(y - len(ink) / 2))
