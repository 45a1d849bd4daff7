"""Measuring how a page's lines of text curve together."""

from collections.abc import Sequence

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import BEND_TERMS, Bend

MIN_LINE_POINTS, MIN_POINTS = 6, 30
# Holds back the higher powers where there is little text to support them.
STIFFNESS = 0.005
LEAST_SAG = 2.0


def fit_bend(lines: Sequence[Array]) -> Bend | None:
    """The smooth sag that best makes each line level. Their points are complex numbers."""
    lines = [line for line in lines if len(line) >= MIN_LINE_POINTS]
    lengths = np.array([len(line) for line in lines])
    if lengths.sum() < MIN_POINTS:
        return None
    points = boxes.pairs(np.concatenate(lines))
    extent = boxes.around(points[None])[0] + (0, -10, 0, 10)
    table = np.column_stack([Bend(extent, np.zeros(0)).terms(points), points[:, 1]])
    means = np.add.reduceat(table, np.cumsum(lengths) - lengths) / lengths[:, None]
    table -= np.repeat(means, lengths, axis=0)
    terms, heights = table[:, :-1], table[:, -1]
    penalty = np.diag(STIFFNESS * BEND_TERMS.sum(axis=1) ** 2.0)
    weights = np.ones(len(points))
    for _ in range(2):
        weighted = terms.T * weights
        coefficients = np.linalg.solve(weighted @ terms + penalty, weighted @ heights)
        weights = 1 / (1 + ((heights - terms @ coefficients) / 1.5) ** 2)
    sags = np.percentile(np.abs(terms @ coefficients), 97)
    return Bend(extent, coefficients) if sags > LEAST_SAG else None
