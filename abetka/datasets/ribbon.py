"""Labelled lines as the detector meets them: cut into strips, and packed into a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from abetka.datasets.sample import Sample
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_ABOVE, CELL_HEIGHT, X_HEIGHT
from abetka.preprocess import strips

GAP = 16
CENTRE_ERROR = 0.8
"""Pixels by which the finder misses the middle of a line."""


def strips_of(block: Sample, rng: Random, margin: float = strips.MARGIN) -> Iterator[Sample]:
    """Each line with its own characters alone, so that scraps of its neighbours are background."""
    for number in np.unique(block.lines):
        line = block.only(block.lines == number)
        top, bottom = line.cells[:, 1::2].mean(axis=0)
        middle = top + (bottom - top) * (CELL_ABOVE - 0.5) / CELL_HEIGHT
        y = round(middle - strips.MIDDLE + rng.gauss(0, CENTRE_ERROR))
        before, after = (X_HEIGHT * rng.gauss(margin, 0.25) for _ in range(2))
        left = max(round(line.inks[:, 0].min() - max(before, 2)), 0)
        right = round(line.inks[:, 2].max() + max(after, 2))
        rows = np.arange(y, y + strips.HEIGHT).clip(0, len(block.image) - 1)
        ink = strips.ink_of(block.image[rows, left:right])
        yield _moved(line, 255 - ink, -left, -y)


def length_of(pieces: Sequence[Sample]) -> int:
    return sum(piece.image.shape[1] + GAP for piece in pieces)


def folded(pieces: Sequence[Sample], size: tuple[int, int], rng: Random) -> Sample:
    """The strips end to end as one ribbon, which is cut into the rows of a tile."""
    width, height = size
    ribbon, placed, x = (
        np.full((strips.HEIGHT, width * height // strips.HEIGHT), 255, np.uint8),
        [],
        0,
    )
    for number, piece in enumerate(pieces):
        room = ribbon[:, x : x + piece.image.shape[1]]
        room[:] = piece.image[:, : room.shape[1]]
        placed.append(replace(_moved(piece, room, x, 0), lines=np.full(len(piece.lines), number)))
        x += piece.image.shape[1] + GAP - rng.randrange(4)
    whole, rows = _joined(placed, ribbon), []
    for index, image in enumerate(np.hsplit(ribbon, height // strips.HEIGHT)):
        row = _moved(whole, image, -index * width, 0)
        inside = boxes.intersection(row.inks, np.array([0, -height, width, height]))
        row = replace(row, cut=row.cut | (inside < 0.85 * boxes.areas(row.inks))).only(inside > 0)
        rows.append(_moved(row, image, 0, index * strips.HEIGHT))
    return _joined(rows, np.vstack([row.image for row in rows]))


def _moved(sample: Sample, image: Array, x: float, y: float) -> Sample:
    shift = np.array([x, y, x, y], np.float32)
    return replace(sample, image=image, cells=sample.cells + shift, inks=sample.inks + shift)


def _joined(parts: Sequence[Sample], image: Array) -> Sample:
    cells, inks, word_starts, lines, cut = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("cells", "inks", "word_starts", "lines", "cut")
    )
    characters = "".join(part.characters for part in parts)
    return Sample(image, characters, cells, inks, word_starts, lines, cut, X_HEIGHT)
