"""Where a scene's lines of handwriting come from: pen paths, script faces and real hands."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from random import Random

import cv2

from abetka.datasets.fonts.catalogue import Face
from abetka.datasets.synthetic import text
from abetka.datasets.synthetic.handwriting import pen, writers
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT, Hand, written_line
from abetka.datasets.synthetic.handwriting.line_maker import figures
from abetka.datasets.synthetic.pages import settable
from abetka.datasets.synthetic.scenes.written import Source
from abetka.datasets.synthetic.typeset import Style
from abetka.geometry.boxes import Array
from abetka.preprocess import light
from abetka.reader import strips

LENGTHS = (0, 6, 14, 30, 45, 45)
BLOCK_SHARE = 0.45
"""Block letters are the hardest to tell from type."""
TYPE_FIGURE_HEIGHT = 1.4
REAL_X_HEIGHT = 2.5 * strips.SPREAD
"""A real line has no known x-height, but the spread of its ink is near enough."""


def with_a_pen(rng: Random) -> tuple[Array, float, float]:
    words = text.mixture(rng.choice(["uk", "uk", "en"]), "", 0, 0.15, (), "", rng)
    if rng.random() < 0.15:  # Figures stand apart as type does, and must not pass for it.
        words = figures(rng)
    writer, nib = writers.Writer.random(rng, BLOCK_SHARE), pen.Pen.random(rng)
    return penned(words, writer, nib, rng.choice(LENGTHS), rng)


def penned(
    words: Iterator[str], writer: writers.Writer, nib: pen.Pen, length: float, rng: Random
) -> tuple[Array, float, float]:
    """With no small letter to show the x-height, it is that of type with figures as tall."""
    ink, written = pen.penned_line(words, writer, nib, length, rng)
    share = 1 if any(map(str.islower, written)) else writer.figure_height / TYPE_FIGURE_HEIGHT
    return ink, BASELINE, X_HEIGHT * share


def in_a_face(faces: Sequence[Face]) -> Source:
    scripts = [face for face in faces if face.handwritten]

    def line(rng: Random) -> tuple[Array, float, float]:
        face = rng.choice(scripts)
        words = text.mixture("uk" if face.ukrainian else "en", "", 0, 0.1, (), "", rng)
        words, hand = settable(words, Style(face, X_HEIGHT)), Hand.random(face, (), rng)
        return written_line(words, hand, rng.choice(LENGTHS), rng)[0], BASELINE, X_HEIGHT

    return line if scripts else with_a_pen


def real(paths: Sequence[Path], load: Callable[[Path], Array]) -> Source:
    def line(rng: Random) -> tuple[Array, float, float]:
        grey = cv2.cvtColor(load(rng.choice(paths)), cv2.COLOR_RGB2GRAY)
        ink = strips.cut_strip(light.ink_of(grey, max(len(grey) / 2, 15))).ink
        return ink, (len(ink) + REAL_X_HEIGHT) / 2, REAL_X_HEIGHT

    return line
