"""The context network, which weighs each detection again among the others of its line.

The detector's head sees one character. Only from its neighbours can it be told that a stem is a
part of the `h` beside it, that a ring among digits is a zero, or that a gap is only tracking.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from abetka.detector.runtime import Detections
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_HEIGHT, X_HEIGHT
from abetka.models import graph

SAY = 0.7
"""Real print is less like its training lines than it believes."""
SURE = 0.97
LEAST = 1e-5
OWN_OUTPUTS = 2
"""Objectness and word start come before the classes."""


@dataclass(frozen=True)
class Chain:
    """Lines of detections, each from left to right, as the network takes them."""

    features: Array
    neighbours: Array
    classes: Array
    """`[N, READINGS]`: the network's class of each shape."""
    odds: Array
    """`[N, OWN_OUTPUTS + READINGS]`: the detector's logits, to which the network adds."""

    @classmethod
    def of(cls, found: Detections, opens: Array, alphabet: Array) -> "Chain":
        """`alphabet` is sorted code points, of which the last stands for any other shape."""
        places, closes = np.arange(len(found)), np.roll(opens, -1)
        neighbours = np.stack([places - 1 + opens, places + 1 - closes], axis=1)
        codes = found.shapes.astype("U1").view(np.uint32)
        classes = np.searchsorted(alphabet[:-1], codes)
        classes[alphabet[classes] != codes] = len(alphabet) - 1
        odds = _logits_of(found)
        shapes = np.zeros((len(found), len(alphabet)), np.float32)
        shapes[places[:, None], classes] = 4 * np.exp(odds[:, OWN_OUTPUTS:] / 2)
        features = [odds[:, :-2] / 4, *_geometry(found, neighbours), opens, closes, shapes]
        return cls(np.column_stack(features).astype(np.float32), neighbours, classes, odds)


def leaves_doubt(line: Detections) -> bool:
    """Lines that leave none hold two fifths of a plain page, and are not worth the time."""
    spaces = np.maximum(line.word_starts, 1 - line.word_starts)
    return bool((np.minimum(line.probabilities[:, 0], spaces) < SURE).any())


def in_context(lines: Sequence[Detections], weights: graph.Weights) -> list[Detections]:
    """The same boxes in the same order, with new probabilities."""
    found, opens, order = chained(lines)
    chain = Chain.of(found, opens, weights["alphabet"])
    outputs = SAY * graph.predict(chain.features, chain.neighbours, weights)
    by_shape = np.take_along_axis(outputs, OWN_OUTPUTS + chain.classes, axis=1)
    shifts = _sparing_numbers(np.hstack([outputs[:, :OWN_OUTPUTS], by_shape]), found.shapes)
    found = _with_logits(found, chain.odds + shifts)
    found, ends = found[np.argsort(order)], np.cumsum(list(map(len, lines)))
    return [found[start:end] for start, end in pairwise([0, *ends])]


def _sparing_numbers(shifts: Array, shapes: Array) -> Array:
    """The pixels alone choose one digit over another, and say where a number has a space."""
    digits = np.char.isdecimal(shapes)
    objectness, starts, by_shape = np.hsplit(shifts, [1, OWN_OUTPUTS])
    likeliest_digit = np.take_along_axis(by_shape, digits.argmax(axis=1)[:, None], axis=1)
    return np.hstack(
        [objectness, starts * ~digits[:, :1], np.where(digits, likeliest_digit, by_shape)]
    )


def _logits_of(found: Detections) -> Array:
    """`[N, OWN_OUTPUTS + READINGS]`."""
    own = np.column_stack([found.objectness, found.word_starts]).clip(LEAST, 1 - LEAST)
    shares = (found.probabilities / found.objectness[:, None]).clip(LEAST)
    return np.log(np.hstack([own / (1 - own), shares]))


def _with_logits(found: Detections, logits: Array) -> Detections:
    """What the detector leaves to the shapes that it does not offer stays doubt."""
    own, odds = np.hsplit(np.exp(logits), [OWN_OUTPUTS])
    objectness, word_starts = (own / (1 + own)).T
    offered = found.probabilities.sum(axis=1) / found.objectness
    probabilities = odds * (objectness * offered / odds.sum(axis=1))[:, None]
    ranked = np.arange(len(found))[:, None], np.argsort(-odds, axis=1)
    return replace(
        found,
        shapes=found.shapes[ranked],
        probabilities=probabilities[ranked],
        objectness=objectness,
        word_starts=word_starts,
    )


def chained(lines: Sequence[Detections]) -> tuple[Detections, Array, Array]:
    """Line after line from left to right, which of them open a line, and where each came from."""
    found = Detections.join(lines)
    owners = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    order = np.lexsort((boxes.centres(found.cells)[:, 0], owners))
    return found[order], np.diff(owners, prepend=-1) > 0, order


def _geometry(found: Detections, neighbours: Array) -> list[Array]:
    """The sizes, heights and gaps of cells and of ink, in thirds of an x-height."""
    before, after = neighbours.T
    usual = np.array([X_HEIGHT, CELL_HEIGHT * X_HEIGHT]), np.array([0.8, 1.2]) * X_HEIGHT
    lengths = []
    for own, size in zip((found.cells, found.inks), usual, strict=True):
        gaps = own[:, 0] - own[before, 2], own[after, 0] - own[:, 2]
        lengths += [boxes.sizes(own) - size, boxes.centres(own)[:, 1], *gaps]
    return [(length * 3 / X_HEIGHT).clip(-4, 4) for length in lengths]
