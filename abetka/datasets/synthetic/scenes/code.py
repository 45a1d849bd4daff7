"""Program code: ragged rows thick with signs, some of which have a row to themselves."""

from itertools import islice
from random import Random

import numpy as np

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic.listings import LONE_SIGNS, listing
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.datasets.synthetic.scenes.printed import PAGE_SIDE, fill
from abetka.datasets.synthetic.typeset import Style

OPENINGS = ("||", "&&", "//", "#", "*", "-", "+", ">>>", "$")
"""Rows that all open with one of these stack it into what looks like a rule."""


def code(faces: FacePicker, x_height: float, rng: Random) -> Block:
    sheet = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng)
    style = Style(faces.pick(rng, False, True), x_height, ligatures=False, kerning=0)
    words, pitch = filter(style.can_set, listing(rng)), x_height * rng.uniform(2.1, 3.2)
    numbered, first = rng.random() < 0.3, rng.choice([1, rng.randrange(300)])
    depth, opening = 0, ""
    for number, y in enumerate(np.arange(pitch, PAGE_SIDE - x_height, pitch).tolist(), first):
        if numbered and style.can_set(str(number)):
            sheet.write(str(number), style, x_height, y)
        if not opening or rng.random() < 0.3:
            depth = min(max(depth + rng.choice([-1, -1, 0, 0, 0, 1, 1]), 0), 3)
            opening = rng.choice(OPENINGS) if rng.random() < 0.1 else ""
        ordinary = [opening] * bool(opening) + list(islice(words, rng.randint(1, 9)))
        row = rng.choices([ordinary, [rng.choice(LONE_SIGNS)], []], [7, 2, 1])[0]
        left = x_height + style.space * (5 * numbered + 4 * depth)
        fill(sheet, filter(style.can_set, row), style, (left, PAGE_SIDE), y)
    return sheet.block(x_height)
