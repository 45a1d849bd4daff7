"""Decimal points that thermal print has lost, so that `21 20` is not read as 2120."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from abetka.detector.runtime import Detections
from abetka.geometry import boxes

ROOM = 0.18
"""In cell heights. Digits of one number never leave so much between their cells."""
LIKELY, SURE_SPACE = 0.6, 0.8


def with_gaps_explained(found: Detections) -> Detections:
    """Room between two digits holds the faint stop that was seen there, or else a space."""
    tops, present = found.shapes[:, 0], found.objectness > 0.5
    if (digits := np.char.isdecimal(tops) & present).sum() < 2:
        return found
    x, cells = boxes.centres(found.cells)[:, 0], found.cells
    gains, starts = np.ones(len(found), np.float32), found.word_starts.copy()
    for left, right in pairwise(sorted(np.flatnonzero(present), key=x.__getitem__)):
        roomy = cells[right, 0] - cells[left, 2] > ROOM * (cells[left, 3] - cells[left, 1])
        if roomy and digits[left] and digits[right] and starts[right] < SURE_SPACE:
            stops = np.flatnonzero((x[left] < x) & (x < x[right]) & np.isin(tops, (".", ",")))
            if len(stops):
                gains[stops[0]] = LIKELY / found.objectness[stops[0]]
                starts[right] = min(starts[right], 1 - LIKELY)
            else:
                starts[right] = max(starts[right], LIKELY)
    return replace(
        found,
        objectness=found.objectness * gains,
        probabilities=found.probabilities * gains[:, None],
        word_starts=starts,
    )
