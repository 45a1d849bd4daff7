"""Labelled lines of imitation handwriting, and some of print, for the reader to learn from."""

import string
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from random import Random

import numpy as np

from abetka.datasets.fonts.catalogue import Face
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic import pages, text
from abetka.datasets.synthetic.handwriting import augment, paper, pen
from abetka.datasets.synthetic.handwriting.hands import X_HEIGHT, Hand, written_line
from abetka.datasets.synthetic.handwriting.trajectory import trajectory
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.datasets.synthetic.typeset import Style
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.language.alphabet import CHARACTERS, UKRAINIAN

PEN_SHARE = 0.8
UKRAINIAN_PEN_SHARE = 0.83
"""Higher than in the faces, since real hands teach only Latin."""
PRINT_SHARE = 0.35
"""Of the lines that are set in a face."""
HURRIED_SHARE = 0.55
AFAR_SHARE = 0.16
CELL_SHARE = 0.05
NAMES_SHARE = 0.08
"""Lines whose every word has a capital, as in a form."""
FIGURES_SHARE = 0.15
FIGURES = (
    *["Dd", "Ddd", "Dddd", "Dddddd", "dddddddddd", "Dd.dd", "Ddd,dd", "D ddd", "Ddd-dd-dd", "Dd/D"],
    *["dd.0D.20dd", "dd.1d.dd", "dd.0D.19dd", "dd/dd/dd", "0dd ddd dd dd", "Dd:d0", "№D", "№ Ddd"],
)


def figures(rng: Random) -> Iterator[str]:
    """As people fill in forms. No lexicon helps with these, so the network must see many."""
    while True:
        yield from text.filled(rng.choice(FIGURES), "uk", rng).split()


def with_a_pen(words: Iterator[str], length: float, rng: Random) -> tuple[Array, str]:
    writer = Writer.random(rng)
    if writer.block_share == 1 and rng.random() < 0.4:
        words = map(str.upper, words)
    boxed = rng.random() < (0.15 * (writer.block_share == 1) if length else 0.4)
    if boxed:
        writer = replace(writer, gap=rng.uniform(0.6, 1.2), space=2, slant=writer.slant / 2)
    path = trajectory(words, writer, length, rng)
    ink = pen.inked(path, pen.Pen.random(rng), rng)
    if boxed:
        ink = paper.in_boxes(ink, pen.character_boxes(path), rng)
    elif rng.random() < CELL_SHARE:
        ink = paper.in_boxes(ink, boxes.around(pen.in_pixels(path)[None]), rng)
    else:
        ink = augment.distorted(ink, 0.7, rng, lean=0) if rng.random() < 0.3 else ink
        ink = augment.with_uneven_pressure(ink, rng) if rng.random() < 0.2 else ink
        ink = augment.with_back_showing(ink, rng) if rng.random() < 0.08 else ink
        ink = _as_cut(ink, rng, 1.1 * float(np.quantile(path.points[:, 1], 0.8)))
    afar = rng.random() < AFAR_SHARE
    return augment.from_afar(ink, rng) if afar else augment.photographed(ink, 0.45, rng), path.text


def _as_cut(ink: Array, rng: Random, body: float = 0) -> Array:
    return paper.cropped(paper.on_paper(ink, rng), rng, body)


def in_a_hurry(words: Iterator[str], hand: Hand, length: float, rng: Random) -> tuple[Array, str]:
    """The ink and text of a line written fast: loose, joined and uneven, on thin paper."""
    joining = rng.choice([0, 0.7, 0.9, 1])
    hand = replace(
        hand,
        haste=rng.uniform(0.3, 1),
        joining=joining,
        tracking=hand.tracking + joining * rng.uniform(0, 0.4),
        space=hand.space * rng.uniform(1, 1.3),
    )
    ink, line = written_line(words, hand, 0.8 * length, rng)
    ink = augment.distorted(augment.hurried(ink, rng), 1, rng, lean=0.2)
    ink = augment.with_fine_pen(ink, rng) if rng.random() < 0.7 else ink
    ink = augment.with_uneven_pressure(ink, rng) if rng.random() < 0.5 else ink
    ink = augment.with_back_showing(ink, rng) if rng.random() < 0.25 else ink
    return augment.photographed(_as_cut(ink, rng), 0.4, rng), line


def with_care(words: Iterator[str], hand: Hand, length: float, rng: Random) -> tuple[Array, str]:
    ink, line = written_line(words, hand, length, rng)
    ink = augment.with_another_pen(augment.distorted(ink, 1, rng), rng)
    return augment.photographed(_as_cut(ink, rng), 0.6, rng), line


def _lone_letters(language: str, rng: Random) -> Iterator[str]:
    small = UKRAINIAN if language == "uk" else string.ascii_lowercase
    return iter(rng.choices(small + small.upper() * 2 + string.digits * 2))


def _families(faces: Sequence[Face]) -> list[list[Face]]:
    ordered = sorted(faces, key=lambda face: face.family)
    return [list(family) for _, family in groupby(ordered, lambda face: face.family)]


class LineMaker:
    def __init__(
        self,
        scripts: Sequence[Face],
        printed: FacePicker,
        extra_characters: str = "",
        own_words: Sequence[str] = (),
        pen_share: float = PEN_SHARE,
    ) -> None:
        self._pen_share = pen_share
        self._scripts, self._printed = scripts, printed
        self._extra_characters, self._own_words = extra_characters, own_words
        self._families = {
            False: _families(scripts),
            True: _families([face for face in scripts if face.ukrainian]),
        }
        self._cyrillic = [face for face in scripts if "ж" in face.characters]

    def __call__(self, rng: Random, length: float) -> tuple[Array, str]:
        """The ink and text of a line about `length` x-heights long. 0 gives one character."""
        if rng.random() < self._pen_share:
            language = "uk" if rng.random() < UKRAINIAN_PEN_SHARE else "en"
            words = text.mixture(language, CHARACTERS, 0.04, 0.05, self._own_words, "", rng)
            if not self._own_words and rng.random() < FIGURES_SHARE:
                words = figures(rng)
            elif not self._own_words and rng.random() < NAMES_SHARE:
                words = (text.frequent_word(language, rng).capitalize() for _ in count())
            # Lone letters come equally often, as no word says which is meant.
            return with_a_pen(words if length else _lone_letters(language, rng), length, rng)
        ukrainian = rng.random() < 0.45
        if not self._families[ukrainian] or rng.random() < PRINT_SHARE:
            return self._in_print(ukrainian, length, rng)
        face = rng.choice(rng.choice(self._families[ukrainian]))
        lenders = rng.choices(self._scripts, k=2)
        if ukrainian:
            # Italics have the cursive forms too, in many more designs than there are script faces.
            lenders += [*rng.choices(self._cyrillic, k=2), self._printed.italic(rng)]
        write = in_a_hurry if rng.random() < HURRIED_SHARE else with_care
        hand = Hand.random(face, lenders, rng)
        return write(self._words(face, ukrainian, rng), hand, length, rng)

    def _in_print(self, ukrainian: bool, length: float, rng: Random) -> tuple[Array, str]:
        style = Style(self._printed.pick(rng, ukrainian), X_HEIGHT)
        space = style.space / X_HEIGHT * rng.uniform(0.9, 1.5)
        hand = Hand(style.face, {}, rng.gauss(0, 0.03), 0, space)
        ink, line = written_line(self._words(style.face, ukrainian, rng), hand, length, rng)
        ink = augment.distorted(ink, rng.choice([0.15, 0.15, 1]), rng)
        return augment.photographed(ink, 0.85, rng), line

    def _words(self, face: Face, ukrainian: bool, rng: Random) -> Iterator[str]:
        language = "uk" if ukrainian and face.ukrainian else "en"
        words = text.mixture(
            language, face.characters, 0.05, 0.04, self._own_words, self._extra_characters, rng
        )
        return pages.settable(words, Style(face, X_HEIGHT))
