"""Non-maximum suppression that ignores class and stays linear in the number of boxes."""

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array

MAX_IOU = 0.35
CROWDED = 0.33
MAX_COVERED = 0.65
"""A stem of `m` taken for an `i` has a low IoU with it, but lies inside it."""


def suppress(cells: Array, scores: Array, groups: Array | None = None) -> tuple[Array, Array]:
    """The indices of the boxes that no better survivor overlaps, and which of them are crowded.

    The boxes of one group leave each other alone.
    """
    first, second = boxes.overlapping_pairs(cells)
    if groups is not None:
        apart = groups[first] != groups[second]
        first, second = first[apart], second[apart]
    shared, areas = boxes.intersection(cells[first], cells[second]), boxes.areas(cells)
    rivals = shared > MAX_IOU * (areas[first] + areas[second] - shared)
    covered = shared / np.minimum(areas[first], areas[second])
    # A part cannot suppress the whole: the cell of an `h` may have taken in the `t` before it.
    whole_leads = (areas[first] > areas[second]) == (scores[first] > scores[second])
    rivals |= (covered > MAX_COVERED) & whole_leads
    close = np.stack([first, second])[:, covered > CROWDED]
    first, second = first[rivals], second[rivals]
    rank = np.argsort(np.argsort(-scores, kind="stable"))
    winners = np.where(rank[first] < rank[second], first, second)
    losers = first + second - winners
    alive = np.ones(len(cells), bool)
    order = np.argsort(rank[winners])
    for winner, loser in zip(winners[order].tolist(), losers[order].tolist(), strict=True):
        if alive[winner]:
            alive[loser] = False
    kept = np.flatnonzero(alive)
    return kept, np.isin(kept, close[:, alive[close].all(axis=0)])
