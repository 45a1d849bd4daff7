"""Reading program code row by row, since the finder loses or misjudges its lone signs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.layout.listings import RECOGNISED_SPREAD, looks_like_code
from abetka.preprocess import strips
from abetka.preprocess.light import INK_LEVEL
from abetka.recognition.printed import PrintReader
from abetka.recognition.readings import PRESENT, Reading
from abetka.recognition.warp import MARGIN, Warp

FEWEST_LINES, FEWEST_CHARACTERS = 3, 7
"""A shorter line shows neither its size nor that its characters are of one width."""
ROWS_BEYOND = 3
CLEAR = 0.8
# In x-heights.
LEADINGS = (1.9, 4.5)
LEVEL, TOUCHING = 0.5, 1.1
OVERHANG = 5.0

_ROW_BAND = slice(int(strips.BASELINE - 1.3 * X_HEIGHT), int(strips.BASELINE + 0.3 * X_HEIGHT))


def by_rows(readings: list[Reading], printer: PrintReader) -> list[Reading]:
    """Each row of a listing that reads clearly as a whole replaces the pieces found in it."""
    fixed = list(filter(_is_fixed_width, readings))
    if len(fixed) < FEWEST_LINES or not looks_like_code([own.found.text for own in fixed]):
        return readings
    rows = {line: own for row, own in _rows(fixed, readings) if (line := _trimmed(row, printer))}
    for whole in printer.read(list(rows)):
        pieces = rows[whole.line]
        # A dim word may fade in a strip that it shares with bright ones.
        known = sum(len(own.probabilities) for own in pieces if not own.doubtful)
        if len(whole.probabilities) >= max(known, 1) and whole.probabilities.mean() > CLEAR:
            readings = [*(own for own in readings if own not in pieces), whole]
    return readings


def _is_long(reading: Reading) -> bool:
    return reading.believable and len(reading.probabilities) >= FEWEST_CHARACTERS


def _is_fixed_width(reading: Reading) -> bool:
    if reading.estimated or reading.doubtful or not _is_long(reading):
        return False
    widths = boxes.sizes(reading.found.cells[reading.found.objectness > PRESENT])[:, 0]
    return bool(widths.std() < RECOGNISED_SPREAD * widths.mean())


def _rows(
    fixed: Sequence[Reading], readings: Sequence[Reading]
) -> Iterator[tuple[TextLine, list[Reading]]]:
    """A line across the listing at each of its rows, and the readings that lie there."""
    model = max(fixed, key=lambda own: own.line.length).fitted_line
    size = float(np.median([own.line.size for own in fixed]))
    unit = size * model.heading
    code = np.array([own.fitted_line.points[[0, -1]] for own in fixed]) / unit
    ends = np.array([own.line.points[[0, -1]] for own in readings]) / unit
    left, right = code.real.min() - OVERHANG, code.real.max() + OVERHANG
    within = ends.real.max(axis=1) > left - strips.MARGIN
    within &= ends.real.min(axis=1) < right + strips.MARGIN
    for y in _levels(code.imag.mean(axis=1)):
        near = within & (np.abs(ends.imag.mean(axis=1) - y) < TOUCHING)
        astray = near & (np.abs(ends.imag - y).max(axis=1) > LEVEL)
        # Other text, such as the prose round a listing, keeps to other rows.
        if not any(map(_is_long, compress(readings, astray))):
            xs = np.append(ends.real[near], (left, right))
            points = (np.linspace(xs.min(), xs.max(), 3) + 1j * y) * unit
            row = TextLine(points, np.full(3, size), model.confidence, model.light)
            yield row, list(compress(readings, near))


def _levels(known: Array) -> list[float]:
    """The `known` rows, and those that the usual leading puts between and beside them."""
    steps = np.diff(np.sort(known))
    steps = steps[(steps > LEADINGS[0]) & (steps < LEADINGS[1])]
    if not len(steps):
        return []
    leading, nearest_first = np.median(steps), sorted(range(-ROWS_BEYOND, ROWS_BEYOND + 1), key=abs)
    levels: list[float] = []
    for y in np.add.outer(np.multiply(nearest_first, leading), known).ravel().tolist():
        if all(abs(y - other) > LEADINGS[0] for other in levels):
            levels.append(y)
    return levels


def _trimmed(row: TextLine, printer: PrintReader) -> TextLine | None:
    """To its ink, by which a strip's contrast is set. An editor's indent guides do not count."""
    margin = round(MARGIN)
    ink = printer.ink(row, Warp.of(row))[:, margin:-margin] > INK_LEVEL / 3
    inked = np.flatnonzero(ink[_ROW_BAND].any(axis=0) & ~ink.all(axis=0))
    if not len(inked):
        return None
    along = np.linspace(inked[0], inked[-1] + 1, 3) * row.size / X_HEIGHT
    return replace(row, points=row.points[0] + along * row.heading)
