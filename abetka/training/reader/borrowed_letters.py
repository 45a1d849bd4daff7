"""Cyrillic letters put together from the strokes of real Latin ones: ш is an m turned over.

Were they all drawn by the pen, the reader would look in real ink only for letters that Latin has.
"""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from abetka.datasets.synthetic.handwriting.hands import X_HEIGHT
from abetka.geometry.boxes import Array
from abetka.training.reader.real_letters import ABOVE, trimmed

BODY_TOP = ABOVE - round(1.2 * X_HEIGHT)
"""Dots and accents lie above this row."""
SOLID = 110
RISE_LEAN = 0.45
OVERLAP = 2


def _as_written(ink: Array) -> Array:
    return ink


def _body(ink: Array) -> Array:
    return ink * (np.arange(len(ink)) >= BODY_TOP)[:, None]


def _turned(ink: Array) -> Array:
    """Upside down, and still on the baseline."""
    return np.roll(ink[::-1, ::-1], 2 * ABOVE - X_HEIGHT - len(ink), axis=0)


def _rising(ink: Array) -> Array:
    """A stem with a foot, mirrored and leant over, is the stroke that starts л and м."""
    shear = np.array([[1, -RISE_LEAN, RISE_LEAN * (ABOVE + 2)], [0, 1, 0]])
    return cv2.warpAffine(_body(ink)[:, ::-1], shear, (ink.shape[1] + X_HEIGHT, len(ink)))


def _between(bottom: float, top: float, widening: float) -> Callable[[Array], Array]:
    """Fits a letter between two heights, in x-heights above the baseline."""

    def fitted(ink: Array) -> Array:
        rows = np.flatnonzero(ink.max(axis=1) >= min(SOLID, ink.max()))
        first, last = ABOVE - round(top * X_HEIGHT), ABOVE - round(bottom * X_HEIGHT)
        own = ink[rows[0] : rows[-1] + 1]
        if len(own) > 1.4 * (last - first):
            own = cv2.dilate(own, np.ones((2, 2)))  # Or its strokes would thin as it shrinks.
        size = max(round(ink.shape[1] * widening), 1), last - first
        own = cv2.resize(own, size, interpolation=cv2.INTER_AREA)
        return np.pad(own, ((first, len(ink) - last), (0, 0)))

    return fitted


class Piece(NamedTuple):
    letter: str
    change: Callable[[Array], Array] = _as_written
    over: bool = False
    """Whether it lies over the middle of the pieces before it, and not after them."""


def _small(letter: str, widening: float = 0.75) -> Piece:
    return Piece(letter, _between(0, 1.1, widening))


HOOK, RISE = Piece("i", _body), Piece("i", _rising)
CUP, RING = Piece("u", _body), Piece("o", _body)
TAIL = Piece("y", _between(-0.6, 0.25, 0.35))
BAR = Piece("-", _between(0.4, 0.62, 0.9))
BREVE = Piece("u", _between(1.3, 1.65, 0.55), over=True)

RECIPES: dict[str, list[tuple[Piece, ...]]] = {
    "б": [(Piece("6", _between(0, 1.8, 1)),)],
    "в": [(_small("B"),)],
    "д": [(Piece("d"),)],
    "є": [(Piece("c"), BAR._replace(over=True)), (_small("E"),)],
    "ж": [(Piece("c", _turned), HOOK, Piece("c"))],
    "з": [(Piece("3", _between(-0.7, 1, 0.9)),), (_small("3", 0.85),)],
    "и": [(Piece("n", _turned),)],
    "ї": [(Piece("ï"),)],
    "й": [(CUP, BREVE)],
    "к": [(Piece("k"),), (_small("k", 0.95),), (_small("K"),)],
    "л": [(RISE, HOOK), (RISE, HOOK), (Piece("v", _turned),)],
    "м": [(RISE, CUP), (RISE, CUP), (_small("M"),)],
    "н": [(_small("H"),), (_small("H"),), (HOOK, HOOK, BAR._replace(over=True))],
    "п": [(Piece("u", _turned),)],
    "т": [(_small("T"),)],
    "ф": [(RING, Piece("p")), (Piece("q"), RING)],
    "ц": [(CUP, TAIL)],
    "ш": [(CUP, HOOK), (HOOK, CUP), (Piece("m", _turned),), (Piece("w"),)],
    "щ": [(HOOK, CUP, TAIL), (Piece("m", _turned), TAIL)],
    "ь": [(_small("b", 0.9),), (_small("6", 0.85),)],
    "ю": [(HOOK, BAR, RING)],
    "я": [(Piece("R", lambda ink: _small("R").change(ink[:, ::-1])),)],
}


def borrowed(letter: str, latin: Callable[[str], Array | None], rng: Random) -> Array | None:
    """None if the letter has no recipe, or `latin` lacks one of its pieces."""
    whole = None
    for piece in rng.choice(RECIPES.get(letter, [()])):
        if (ink := latin(piece.letter)) is None or not ink.any():
            return None
        ink = trimmed(piece.change(trimmed(ink)))
        whole = ink if whole is None else _joined(whole, ink, piece.over)
    return whole


def _joined(first: Array, second: Array, over: bool) -> Array:
    before, own = first.shape[1], second.shape[1]
    start = max((before - own) // 2 if over else before - OVERLAP, 0)
    whole = np.pad(first, ((0, 0), (0, max(start + own - before, 0))))
    whole[:, start : start + own] = np.maximum(whole[:, start : start + own], second)
    return whole
