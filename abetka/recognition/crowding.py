"""Keeping close lines of handwriting apart, as the reader's strip follows whatever ink it sees.

Lengths are in x-heights.
"""

from collections.abc import Sequence

import numpy as np

from abetka.finder.lines import POINT_SPACING, TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.recognition.readings import Reading

OWN_REACH, LOOP_REACH = 1.6, 2.7
"""From a line's middle: the nearest that another can be, and the end of its longest tail."""
ROOM_SHARE = 0.6
"""Of the way to the next line."""
ECHOED_SHARE = 0.75
"""Two pieces of one line may share half their length, and each still hold words of its own."""
SURE_LINE = 0.7
"""A line that the finder is less sure of may be a row of loops, or show through from the back."""


def reach_of(line: TextLine, others: Sequence[TextLine]) -> Array:
    """How far up and down its strip may look."""
    sure = [own.points for own in others if min(own.confidence, line.confidence) > SURE_LINE]
    offsets = (np.concatenate([[], *sure]) - line.points[:, None]) / line.heading / line.size
    drops = np.where(np.abs(offsets.real) < POINT_SPACING, offsets.imag, 0)
    rooms = [side.min(axis=1, initial=np.inf, where=side > OWN_REACH) for side in (-drops, drops)]
    return np.clip(ROOM_SHARE * np.median(rooms, axis=1), OWN_REACH, LOOP_REACH)


def echoes(readings: Sequence[Reading], courses: Sequence[Array]) -> set[int]:
    """The indices of those whose strips, which ran along `courses`, slid onto a better line."""
    lines = [reading.line for reading in readings]
    merits = [own.believable * own.line.length * own.line.confidence**2 for own in readings]
    read = np.reshape([boxes.around(boxes.pairs(course)[None]) for course in courses], (-1, 4))
    pairs = boxes.overlaps_between(read, np.reshape([line.box for line in lines], (-1, 4)))
    return {
        one
        for one, other in zip(*pairs, strict=True)
        if merits[one] < merits[other] and _distance(courses[one], lines[other]) < OWN_REACH
    }


def _distance(course: Array, line: TextLine) -> float:
    # Between a line's own points, a course that runs right along it would seem far off.
    points = np.linspace(line.points[:-1], line.points[1:], 5).ravel()
    nearest = np.abs(course[:, None] - points).min(axis=1)
    return float(np.quantile(nearest, ECHOED_SHARE)) / line.size
