"""Even rows with few tall letters, as Cyrillic prose has, which must not pass for a pattern."""

from random import Random

import numpy as np

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic import text
from abetka.datasets.synthetic.pages import settable
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.datasets.synthetic.scenes.printed import PAGE_SIDE, fill
from abetka.datasets.synthetic.typeset import Style

LOW_LETTERS = frozenset("авгдежзиклмнопстхцчшщьюяєacemnorsuvwxz")


def paragraph(faces: FacePicker, x_height: float, rng: Random) -> Block:
    sheet = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng)
    style = Style(faces.pick(rng, True), x_height, tracking=rng.gauss(0, 0.03))
    shortest, others = rng.choice([1, 4, 6]), rng.choice([0.03, 0.1, 0.3, 1])
    words = (
        word
        for word in text.prose("uk" if style.face.ukrainian else "en", rng)
        if (len(word) >= shortest and LOW_LETTERS.issuperset(word)) or rng.random() < others
    )
    pitch = x_height * rng.uniform(2, 3.5)
    for y in np.arange(2 * x_height, PAGE_SIDE - x_height, pitch).tolist():
        fill(sheet, settable(words, style), style, (x_height, PAGE_SIDE), y)
    return sheet.block(x_height)
