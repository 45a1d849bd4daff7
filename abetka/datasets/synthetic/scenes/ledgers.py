"""Columns of figures. Their like digits stand under each other, and must not pass for a lattice."""

import string
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random
from textwrap import wrap

import numpy as np

from abetka.datasets.synthetic import clutter, text
from abetka.datasets.synthetic.scenes.blocks import BlockSheet
from abetka.datasets.synthetic.typeset import Style, width_of

ROWS = 30


def small_sums(rng: Random) -> list[str]:
    """As on a till roll."""
    stop, most = rng.choice([".", ".", ",", ",", ". "]), rng.choice([2, 10, 100, 300])
    cents = rng.choice([range(100), range(0, 100, 10), [0, 0, 0, 50, 70, 90], [0]])
    count = rng.choice([2, 4, ROWS])
    return [f"{rng.randrange(most)}{stop}{rng.choice(cents):02}" for _ in range(count)]


def _round_sums(rng: Random) -> list[str]:
    """As in a budget or a payroll."""
    between, stop = rng.choice([("", ","), ("", "."), (" ", ","), (",", "."), (".", ",")])
    cents, most = rng.choice(["", stop + "00", stop + "00", stop + "000"]), rng.choice([3, 10, 200])
    powers = rng.sample(range(1, 7), rng.choice([1, 2, 4]))
    sums = (rng.randrange(most) * 10 ** rng.choice(powers) for _ in range(ROWS))
    return [f"{whole:,}".replace(",", between) + cents for whole in sums]


def _codes(rng: Random) -> list[str]:
    """Accounts and serial numbers, padded with zeros, in which only a few places vary."""
    digits = rng.choice(["0" * 4, "0" * 15, "0" * 50, "0011" * 30, "08" * 20]) + string.digits
    prefix = "".join(rng.choices(string.ascii_uppercase, k=rng.choice([0, 0, 1, 2])))
    common, varied = rng.choices(digits, k=rng.randint(5, 24)), rng.choice([0.1, 0.3, 1])
    pools = [digits if rng.random() < varied else digit for digit in common]
    if rng.random() < 0.3:
        pools[4::5] = [rng.choice(" -.")] * len(pools[4::5])
    return [prefix + "".join(map(rng.choice, pools)).strip() for _ in range(ROWS)]


def _masked_cards(rng: Random) -> list[str]:
    """Their stars are a part of the line, though they look like a typed rule above it."""
    mask, shown, between = rng.choice("*****X#"), rng.choice([0, 4, 4, 6]), rng.choice(["", " "])
    pattern = between.join(wrap("d" * shown + mask * (12 - shown) + "dddd", 4))
    return [text.filled(pattern, "en", rng) for _ in range(ROWS)]


_COLUMNS = small_sums, small_sums, _round_sums, _round_sums, _codes, _codes, _masked_cards


def fill_ledger(sheet: BlockSheet, style: Style, words: Iterator[str], rng: Random) -> None:
    unit, (height, width) = style.x_height, sheet.ink.shape
    style = replace(style, tracking=rng.choice([style.tracking] * 3 + [rng.uniform(0.1, 0.5)]))
    pitch, x = unit * rng.choice([rng.uniform(1.65, 2.4), rng.uniform(2.2, 3.8)]), unit
    baselines, ruled = np.arange(2 * unit, height - unit, pitch).tolist(), rng.random() < 0.25
    while x < width - 6 * unit:
        cells = rng.choice(_COLUMNS)(rng)
        if rng.random() < 0.15:
            cells = [" ".join(islice(words, rng.choice([1, 2])))]
        cells = [cell for cell in cells if style.can_set(cell.replace(" ", ""))]
        lengths = {cell: _length(cell, style) for cell in cells}
        cells = [cell for cell in cells if x + lengths[cell] < width]
        right = x + max(map(lengths.__getitem__, cells), default=0)
        for y in _in_stacks(baselines, rng) if cells else ():
            cell = rng.choice(cells)
            if rng.random() < 0.95:
                start = right - lengths[cell]
                for part in cell.split():
                    start = sheet.write(part, style, start, y) + style.space
        x = right + (gap := unit * rng.uniform(2.2, 6))
        if ruled:
            clutter.rule(sheet.ink, (x - gap / 2, 0), (x - gap / 2, height), unit / 10)
    for y in np.add(baselines, pitch / 2 - 0.7 * unit).tolist() * (ruled and pitch > 2.3 * unit):
        clutter.rule(sheet.ink, (0, y), (width, y), unit / 10)


def _in_stacks(baselines: list[float], rng: Random) -> list[float]:
    """At times only a few together, which look like an icon from afar."""
    if rng.random() < 0.55:
        return baselines
    height, blanks = rng.randint(2, 5), rng.randint(1, 3)
    return [y for row, y in enumerate(baselines) if row % (height + blanks) < height]


def _length(cell: str, style: Style) -> float:
    return sum(width_of(part, style) + style.space for part in cell.split()) - style.space
