"""New words in real hands, spliced from their letters, as StackMix does.

The real lines are mostly French, and the reader would otherwise take all real ink for French.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from abetka import models
from abetka.datasets.synthetic import text
from abetka.datasets.synthetic.handwriting import augment, forms, paper, pen
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.geometry.boxes import Array
from abetka.language.alphabet import TO_LATIN
from abetka.reader.runtime import Reader
from abetka.reader.strips import cut_strip
from abetka.training.reader.line_sources import ZOOM_SPREAD, Line, Lines
from abetka.training.reader.real_letters import ABOVE, BELOW, letters_of

FEWEST_LETTERS = 200
LENDERS = 6
LONGEST_PIECE = 5
LENGTHS = (3, 6, 10, 14, 18, 22)
"""In characters."""
UKRAINIAN_SHARE = 0.5
TWINS = TO_LATIN | dict(zip("иптдвч", "unmgbr", strict=True))
TWIN_SHARE = 0.85
"""The pen writes the other letters of a Ukrainian word, and some of these."""
FAINT = 60


@dataclass(frozen=True)
class Stock:
    """All that one person wrote."""

    text: str
    letters: Sequence[Array]

    def piece(self, wanted: str, rng: Random) -> Array:
        starts = [match.start() for match in re.finditer(re.escape(wanted), self.text)]
        start = rng.choice(starts)
        return np.hstack(self.letters[start : start + len(wanted)])


def stock_of(lines: Sequence[Line], reader: Reader) -> Stock:
    letters = [letter for line in lines for letter in letters_of(line.ink, line.text, reader)]
    return Stock("".join(name for name, _ in letters), [ink for _, ink in letters])


def spliced(writers: Sequence[Sequence[Line]]) -> Lines | None:
    """None if no writer has enough letters that the shipped reader can place."""
    reader = Reader(models.shipped(models.ONNX_FILES["reader"]["float"]))
    stocks = [stock_of(lines, reader) for lines in writers]
    stocks = [stock for stock in stocks if len(stock.text) >= FEWEST_LETTERS]

    def some(rng: Random, count: int) -> list[Line]:
        return [_line(rng.choices(stocks, k=1 + LENDERS), rng) for _ in range(count)]

    return some if stocks else None


def _line(stocks: Sequence[Stock], rng: Random) -> Line:
    ukrainian = rng.random() < UKRAINIAN_SHARE
    twins = {ord(own): twin for own, twin in TWINS.items() if rng.random() < TWIN_SHARE}
    writer = replace(Writer.random(rng), slant=0, block_share=0, width=rng.uniform(0.9, 1.25))
    nib, size = pen.Pen(rng.uniform(0.12, 0.19), 0.5, 0.1), rng.uniform(0.72, 0.95)
    space = X_HEIGHT * rng.uniform(0.6, 1.8)

    def penned(letters: str) -> Array:
        ink, _ = pen.penned_line(iter([letters]), writer, nib, len(letters) + 9, rng)
        placing = np.array([[size, 0, 0], [0, size, ABOVE - size * BASELINE]])
        return cv2.warpAffine(ink, placing, (ink.shape[1], ABOVE + BELOW))

    words, inks = _words("uk" if ukrainian else "en", rng), list[Array]()
    for word in words:
        inks += map(_trimmed, _pieces(f" {word.translate(twins)} ", stocks, penned, rng))
        inks.append(np.zeros((ABOVE + BELOW, round(space * rng.uniform(0.7, 1.3))), np.uint8))
    margins = (BASELINE - ABOVE, 6 * X_HEIGHT - BASELINE - BELOW), (X_HEIGHT, X_HEIGHT)
    ink = _worn(np.pad(np.hstack(inks), margins), 0.4 if ukrainian else 0.15, rng)
    return Line(cut_strip(ink, math.exp(rng.gauss(0, ZOOM_SPREAD))).ink, " ".join(words))


def _words(language: str, rng: Random) -> list[str]:
    length, words = rng.choice(LENGTHS), list[str]()
    while len(" ".join(words)) < length:
        word = text.frequent_word(language, rng)
        word = word.capitalize() if rng.random() < 0.1 else word
        word += rng.choice(",,.") * (rng.random() < 0.08)
        words += [word] * all(map(forms.can_write, word))
    return words


def _pieces(
    word: str, stocks: Sequence[Stock], penned: Callable[[str], Array], rng: Random
) -> Iterator[Array]:
    """The longest runs that the first hand has, then a lender's letters, or else the pen's."""
    lacking = ""
    while word.strip():
        lengths = range(rng.randint(2, LONGEST_PIECE), 0, -1)
        wishes = [(stocks[0], word[:length]) for length in lengths]
        wishes += [(lender, word[0]) for lender in stocks[1:]]
        stock, wanted = next(((s, own) for s, own in wishes if own in s.text), (None, word[0]))
        word, lacking = word[len(wanted) :], lacking if stock else lacking + wanted
        if lacking and (stock or not word.strip()):
            yield penned(lacking)
            lacking = ""
        if stock and wanted != " ":
            yield stock.piece(wanted, rng)


def _trimmed(ink: Array) -> Array:
    inked = np.flatnonzero(ink.max(axis=0) > FAINT)
    return ink[:, max(inked[0] - 1, 0) : inked[-1] + 2] if len(inked) else ink


def _worn(ink: Array, one_pen_share: float, rng: Random) -> Array:
    """Drawn over with one pen, the letters no longer show who lent them."""
    ink = augment.hurried(ink, rng) if rng.random() < 0.35 else ink
    ink = augment.distorted(ink, 0.65, rng, lean=0.5)
    ink = augment.with_fine_pen(ink, rng) if rng.random() < one_pen_share else ink
    ink = augment.with_uneven_pressure(ink, rng) if rng.random() < 0.3 else ink
    ink = augment.with_back_showing(ink, rng) if rng.random() < 0.25 else ink
    ink = paper.cropped(paper.on_paper(ink, rng), rng)
    return (
        augment.from_afar(ink, rng) if rng.random() < 0.06 else augment.photographed(ink, 0.2, rng)
    )
