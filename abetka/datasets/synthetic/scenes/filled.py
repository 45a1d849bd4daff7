"""Filled-in forms: blanks in sentences, a table's cells and comb boxes.

Some are typed, so that it is the strokes that say what is handwritten, and not the boxes.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, pairwise
from random import Random

import numpy as np

from abetka.datasets.synthetic import clutter, text
from abetka.datasets.synthetic.handwriting import pen, writers
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.line_maker import figures
from abetka.datasets.synthetic.handwriting.trajectory import trajectory
from abetka.datasets.synthetic.pages import settable
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.datasets.synthetic.scenes.hands import penned
from abetka.datasets.synthetic.scenes.printed import PAGE_SIDE, Typesetter, fill, words_in
from abetka.datasets.synthetic.scenes.written import Writer
from abetka.datasets.synthetic.typeset import Style, width_of
from abetka.geometry.boxes import Array
from abetka.preprocess.resample import resized

TYPED_SHARE = 0.2
BETWEEN_BLANKS = ("Я,", "з", "по", "№", "20", "р.", "грн", "від", "«", "»", "I,", "to", "of", "$")


def filled_form(typesetter: Typesetter, x_height: float, rng: Random) -> Block:
    sheet, y = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), x_height
    label = typesetter.style(x_height, 0.05, rng)
    while y < PAGE_SIDE - 6 * x_height:
        typed = typesetter.style(x_height, 0.6, rng) if rng.random() < TYPED_SHARE else None
        hand = writers.Writer.random(rng, 0.35)
        hand = replace(hand, haste=hand.haste * rng.uniform(0.3, 1))
        size = x_height * rng.uniform(0.85, 1.7)
        form = _Form(sheet, label, typed, typesetter.writer, hand, pen.Pen.random(rng), size, rng)
        y = rng.choices([form.sentences, form.table, form.combs], [5, 3, 2])[0](y)
    return sheet.block(x_height)


@dataclass(frozen=True)
class _Form:
    """Each kind of section starts at `y`, and gives the `y` where it ends."""

    sheet: BlockSheet
    label: Style
    typed: Style | None
    others: Writer
    hand: writers.Writer
    nib: pen.Pen
    size: float
    """The hand's x-height."""
    rng: Random

    def sentences(self, y: float) -> float:
        rng, unit = self.rng, self.label.x_height
        pitch, dash = self.size * rng.uniform(3, 5.5), rng.choice([1, 1, 1, 2, 3, 4])
        for baseline in self._rows(y, pitch)[1:]:
            x, y = unit * rng.uniform(0.5, 4), baseline + self.size
            while x < PAGE_SIDE - 6 * unit:
                start = self._prompt(x, baseline) - rng.random() * self.label.space
                x = start + unit * rng.choice([rng.random(), rng.uniform(0, 2.5)])
                span = x, min(x + unit * rng.uniform(6, 30), PAGE_SIDE)
                x = self._answer(span, baseline - unit * rng.uniform(-0.1, 0.5), rng.random() < 0.5)
                x += unit * rng.choice([rng.uniform(0.2, 1.5), rng.uniform(0.5, 6)])
                rule = self.sheet.ink[round(baseline + unit / 4) :][: max(round(unit / 9), 1)]
                rule[:, round(start) : round(x) : dash] |= rng.choice([0, 160, 255, 255, 255])
                x += unit * rng.uniform(0, 0.6)
        return y

    def table(self, y: float) -> float:
        rng, unit = self.rng, self.label.x_height
        rows, walls = self._rows(y + unit, self.size * rng.uniform(2.8, 5)), [unit]
        while walls[-1] < PAGE_SIDE - 6 * unit:
            walls.append(min(walls[-1] + unit * rng.uniform(5, 24), PAGE_SIDE - 2))
        for left, right in pairwise(walls):
            printed, numbers = rng.random() < 0.25, rng.random() < 0.65
            for row, (top, bottom) in enumerate(pairwise(rows)):
                clutter.frame(self.sheet.ink, (left, top, right, bottom), unit / 10)
                span = left + unit * rng.uniform(0.3, 2), right - unit / 4
                baseline = (top + bottom) / 2 + 0.7 * self.size
                if printed and numbers and self.label.can_set(str(row + 1)):
                    self.sheet.write(str(row + 1), self.label, left + unit, baseline)
                elif printed or not row:
                    fill(self.sheet, words_in(self.label, 0.5, rng), self.label, span, baseline)
                elif rng.random() < 0.9:
                    self._answer(span, baseline + unit * rng.gauss(0.1, 0.2), numbers)
        return max(rows) + unit

    def combs(self, y: float) -> float:
        rng, unit = self.rng, self.label.x_height
        pitch, height = self.size * rng.uniform(1.8, 2.9), self.size * rng.uniform(2.4, 3.4)
        parted, shade = rng.choice([0, 0, 0.25 * unit]), rng.uniform(0.3, 1)
        cells = np.zeros_like(self.sheet.ink)
        for bottom in self._rows(y, height + unit * rng.uniform(0.6, 3))[1:]:
            y, baseline = bottom + unit, bottom - height / 2 + 0.8 * self.size
            x = self._prompt(unit, baseline) + unit * rng.uniform(0, 5)
            lefts = np.arange(x, PAGE_SIDE - pitch, pitch)[: rng.randint(4, 24)]
            for left in lefts.tolist():
                clutter.frame(cells, (left, bottom - height, left + pitch - parted, bottom), 1)
            self._spell(lefts[: rng.randint(2, 16)] + (pitch - parted) / 2, baseline)
        self.sheet.stamp((cells * shade).astype(np.uint8), 0, 0)
        return y + unit

    def _rows(self, y: float, pitch: float) -> list[float]:
        return [y, *np.arange(y + pitch, PAGE_SIDE - self.size, pitch)[: self.rng.randint(2, 5)]]

    def _prompt(self, x: float, baseline: float) -> float:
        rng, label = self.rng, self.label
        words = list(islice(words_in(label, 0.4, rng), rng.choice([1, 1, 2, 3])))
        if rng.random() < 0.4 and label.can_set(short := rng.choice(BETWEEN_BLANKS)):
            words = [short]
        return fill(self.sheet, iter(words), label, (x, PAGE_SIDE), baseline)

    def _words(self, numbers: bool) -> Iterator[str]:
        if not numbers:
            return text.mixture(self.rng.choice(["uk", "uk", "en"]), "", 0, 0.1, (), "", self.rng)
        small = self.rng.random() < 0.35
        return iter([str(self.rng.randrange(1, 32))]) if small else figures(self.rng)

    def _answer(self, span: tuple[float, float], baseline: float, numbers: bool) -> float:
        rng, words = self.rng, self._words(numbers)
        if self.typed:
            own = islice(settable(words, self.typed), 1 if numbers else 3)
            return fill(self.sheet, own, self.typed, span, baseline)
        length = 1 if numbers else rng.uniform(0.2, 0.8) * (span[1] - span[0]) / self.size
        own_hand = partial(penned, words, self.hand, self.nib, length)
        writer = Writer([own_hand]) if numbers or rng.random() < 0.5 else self.others
        return writer.write(self.sheet, span, baseline, self.size, rng)

    def _spell(self, middles: Array, baseline: float) -> None:
        """A capital or a figure at each."""
        words = figures(self.rng) if self.rng.random() < 0.5 else self._words(False)
        letters = (c.upper() for word in words for c in word if c.isalnum())
        if self.typed:
            for x, letter in zip(middles.tolist(), settable(letters, self.typed), strict=False):
                self.sheet.write(letter, self.typed, x - width_of(letter, self.typed) / 2, baseline)
        elif len(middles):
            self._spell_by_hand(letters, middles, baseline)

    def _spell_by_hand(self, letters: Iterator[str], middles: Array, baseline: float) -> None:
        rng, scale = self.rng, self.size / X_HEIGHT
        hand = replace(self.hand, block_share=1, joining=0, slant=self.hand.slant / 3, space=1)
        hand = replace(hand, capital_height=rng.uniform(1.5, 1.65), width=min(hand.width, 1.1))
        path = trajectory(letters, hand, 2 * len(middles), rng)
        ink, spans = pen.inked(path, self.nib, rng), pen.character_boxes(path)[:, ::2].astype(int)
        for middle, (start, end) in zip(middles.tolist(), spans.tolist(), strict=False):
            letter = resized(ink[:, start - 1 : end + 2], scale)
            left = middle - letter.shape[1] / 2 + self.size * rng.gauss(0, 0.12)
            self.sheet.stamp(letter, round(left), round(baseline - BASELINE * scale))
            self.sheet.note(
                middle - self.size * 0.6, middle + self.size * 0.6, baseline, self.size, 1
            )
