"""Stamps and watermarks: lettering, askew or huge, that lies across the lines of a document."""

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.recognition.readings import Reading

ASKEW = math.radians(15)
BODY_SHARE, BODY_CHARACTERS = 0.7, 80
"""With less level text than this, the picture is a poster or a street, and all of it counts."""
HUGE, ONE_STAMP = 4.0, 3.0
"""In x-heights of the body."""
CORE = 0.7
"""In a line's own x-heights: the band along its middle that another line must reach."""


def overprinted(readings: Sequence[Reading]) -> Array:
    """Which of the readings are of a stamp or a watermark. A note in pen is neither."""
    lines, marked = [reading.line for reading in readings], np.zeros(len(readings), bool)
    counts = np.array([len(reading.probabilities) for reading in readings])
    headings = np.array([line.heading for line in lines])
    turns = np.abs(np.angle(headings * np.conj(counts**2 @ headings)))
    unit = float(np.median(np.repeat([line.size for line in lines], counts + 1)))
    huge = np.array([line.size > HUGE * unit and not line.lone for line in lines]) & (counts > 1)
    body = (turns < ASKEW) & ~huge
    # What stands at a right angle may be a table's header, unless it belongs with these.
    telling = huge | (np.abs(np.sin(2 * turns)) > math.sin(2 * ASKEW))
    if not telling.any() or counts @ body < max(BODY_SHARE * counts.sum(), BODY_CHARACTERS):
        return marked
    pieces = np.flatnonzero(
        [
            not r.estimated and (not own or _is_ornament(r))
            for r, own in zip(readings, body, strict=True)
        ]
    )
    reach = np.reshape([lines[n].box for n in pieces], (-1, 4))
    links = boxes.overlapping_pairs(reach + ONE_STAMP * unit * np.array([-1, -1, 1, 1]))
    text = _cores([line for line in compress(lines, body) if not line.lone])
    for own in (pieces[group] for group in boxes.groups(boxes.connected(len(pieces), *links))):
        crossings, _ = boxes.overlaps_between(_cores([lines[n] for n in own[~body[own]]]), text)
        marked[own] = telling[own].any() and len(crossings) > 0
    return marked


def _is_ornament(reading: Reading) -> bool:
    return reading.line.lone and not np.char.isalnum(reading.found.shapes[:, 0]).any()


def _cores(lines: Sequence[TextLine]) -> Array:
    """Small boxes in an unbroken row along the middle of each line."""
    rows = [np.zeros((0, 4))]
    for line in lines:
        side, along = CORE * line.size, np.append(0, line.steps.cumsum())
        places = np.interp(np.arange(0, line.length, side), along, line.points)
        rows.append(boxes.from_centres(boxes.pairs(places), np.full(2, side)))
    return np.concatenate(rows)
