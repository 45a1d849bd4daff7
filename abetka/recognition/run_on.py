"""Following a line's ink past its ends, where the finder lost the rest."""

from collections.abc import Sequence

import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.preprocess.light import INK_LEVEL
from abetka.preprocess.strips import SMALL_LETTERS
from abetka.recognition.printed import PrintReader
from abetka.recognition.readings import Reading
from abetka.recognition.warp import MARGIN, Warp

REACH = 30
"""In x-heights."""
LETTER_GAP, WORD_GAP = 6, 10
"""In columns of a strip."""
FEWEST_LETTERS = 4
LEAST_FILLED = 0.6
"""Of the added length, the share that must hold characters: a rule or a picture runs on too."""


def completed(readings: Sequence[Reading], printer: PrintReader) -> list[Reading]:
    """Each sure line as far as its letters go. It replaces the pieces that it then takes in."""
    short = list(filter(_is_cut_short, readings))
    longer = printer.read([_along_its_ink(reading.line, printer) for reading in short])
    kept = list(readings)
    for old, new in sorted(zip(short, longer, strict=True), key=lambda p: -p[1].line.length):
        added = new.line.length - old.line.length
        if old in kept and not new.doubtful and new.covered - old.covered > LEAST_FILLED * added:
            kept = [
                new if r is old else r for r in kept if r is old or not _holds(new.line, r.line)
            ]
    return kept


def _is_cut_short(reading: Reading) -> bool:
    """Whether ink runs unbroken through the margin before its start or after its end."""
    if reading.doubtful or len(reading.probabilities) < FEWEST_LETTERS:
        return False
    margins = _margins(reading.ink, *reading.warp.along[[1, -2]])
    return any(_run(margin, LETTER_GAP) > MARGIN - LETTER_GAP for margin in margins)


def _along_its_ink(line: TextLine, printer: PrintReader) -> TextLine:
    reach = REACH * X_HEIGHT / line.width * np.array([1, -1])
    probe = line.extended(REACH, REACH)
    warp = Warp.of(probe)
    margins = _margins(printer.ink(probe, warp), *warp.along[[1, -2]] + reach)
    runs = np.array([_run(margin, WORD_GAP) for margin in margins])
    return line.extended(*runs * line.width / X_HEIGHT)


def _margins(ink: Array, start: float, end: float) -> tuple[Array, Array]:
    """Which columns hold ink, outwards from `start` and from `end`."""
    inked = ink[SMALL_LETTERS].max(axis=0) > INK_LEVEL / 2
    return inked[: round(start)][::-1], inked[round(end) :]


def _run(inked: Array, gap: int) -> int:
    """How many columns it takes to reach the first `gap` blank ones."""
    places = np.append(0, np.flatnonzero(inked) + 1)
    return int(places[np.argmax(np.diff(places, append=np.inf) > gap)])


def _holds(line: TextLine, piece: TextLine) -> bool:
    level = (piece.points[[0, -1]] - line.points[0]) / line.heading
    own = (line.points - line.points[0]) / line.heading
    along = np.abs(level.real - line.length / 2) < line.length / 2 + line.size
    off = np.abs(level.imag - np.interp(level.real, own.real, own.imag))
    return bool((along & (off < line.size / 2)).all()) and piece.size < 2 * line.size
