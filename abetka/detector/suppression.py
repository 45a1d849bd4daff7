"""Non-maximum suppression that ignores class and stays linear in the number of boxes."""

import numpy as np

from abetka import boxes
from abetka.boxes import Array

MAX_IOU = 0.3
MAX_COVERED = 0.65
"""A stem of `m` taken for an `i` has a low IoU with it, but lies inside it."""


def suppress(cells: Array, scores: Array) -> Array:
    """The indices of the boxes that no better surviving box overlaps."""
    first, second = boxes.overlapping_pairs(cells)
    shared, areas = boxes.intersection(cells[first], cells[second]), boxes.areas(cells)
    rivals = shared > MAX_IOU * (areas[first] + areas[second] - shared)
    rivals |= shared > MAX_COVERED * np.minimum(areas[first], areas[second])
    first, second = first[rivals], second[rivals]
    rank = np.argsort(np.argsort(-scores, kind="stable"))
    winners = np.where(rank[first] < rank[second], first, second)
    losers = first + second - winners
    alive = np.ones(len(cells), bool)
    order = np.argsort(rank[winners])
    for winner, loser in zip(winners[order].tolist(), losers[order].tolist(), strict=True):
        if alive[winner]:
            alive[loser] = False
    return np.flatnonzero(alive)
