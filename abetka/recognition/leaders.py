"""The ends of dot leaders. A strip's margin shows too few of the dots to tell them from stops."""

import numpy as np

from abetka.detector.runtime import Detections
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.preprocess.light import INK_LEVEL
from abetka.preprocess.strips import BASELINE

EDGE = 9
"""Columns, enough to hold a dot and a gap."""
DOT_ROWS, ROWS_ABOVE = slice(int(BASELINE) - 4, int(BASELINE) + 2), slice(9, int(BASELINE) - 6)


def leader_dots(found: Detections, ink: Array) -> Array:
    """Which detections are the stops at an end where dots run on out of the strip."""
    dots, marked = np.isin(found.shapes[:, 0], (".", ",")), np.zeros(len(found), bool)
    order = np.argsort(boxes.centres(found.cells)[:, 0])
    for inwards, edge in ((order, ink[:, :EDGE]), (order[::-1], ink[:, -EDGE:])):
        if dots[inwards[:1]].any() and _is_dotted(edge):
            marked[inwards] |= np.logical_and.accumulate(dots[inwards])
    return marked


def _is_dotted(edge: Array) -> bool:
    columns = edge[DOT_ROWS].max(axis=0)
    around = max(columns.min(), edge[ROWS_ABOVE].max())
    return bool(columns.max() > INK_LEVEL / 2 and around < INK_LEVEL / 3)
