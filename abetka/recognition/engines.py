"""Choosing line by line between the detector, for print, and the reader, for handwriting."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.options import Options
from abetka.preprocess.resample import Pyramid
from abetka.recognition.answers import shared_out
from abetka.recognition.networks import Networks
from abetka.recognition.printed import FAINT_LINE, PrintReader
from abetka.recognition.readings import SURE_CHOICE, Reading
from abetka.recognition.run_on import completed

if TYPE_CHECKING:
    from abetka.recognition.handwriting import HandReader
    from abetka.recognition.lettering import SignReader

MAYBE_HANDWRITTEN = 0.35
LIKELY_TEXT = 0.65
FINDERS_SAY = 0.3
"""How much confidence the finder's opinion is worth, between one network and the other."""
SURE = 0.8
"""When the finder and the reader are both this sure, the detector is not asked."""
MOSTLY = 0.5
PAPER_TINT = 70
RUNNING_LINE, CLEAR_PRINT = 15, 0.925
"""Its characters, and their mean probability. Few signs have lines so long and so clear."""
SHORT_LENGTH = 3.0
"""In x-heights."""


def read_lines(
    lines: Sequence[TextLine], picture: Pyramid, networks: Networks, options: Options
) -> list[Reading]:
    # A picture of one letter shows the finder too little of how it was made.
    lone = len(lines) <= 2 and picture.size[0] < 2 * picture.size[1] and all(map(_is_short, lines))
    suspects = [line for line in lines if lone or _may_be_handwritten(line)]
    if options.engine == "detector" or (options.engine == "auto" and not suspects):
        printer = PrintReader(picture, networks.detector, options)
        return completed(_as_print(lines, printer), printer)
    from abetka.recognition.handwriting import HandReader, rows_of  # Its decoder is slow to import.

    hand = HandReader(picture, networks, options, lines)
    if options.engine == "reader":
        return hand.read(rows_of(lines))
    printer = PrintReader(picture, networks.detector, options)
    written = [
        line
        for line in suspects
        if line.handwritten > SURE and hand.confidence(line) > SURE and hand.sees_words(line)
    ]
    rest = [line for line in lines if line not in written]
    printed = dict(zip(rest, _as_print(rest, printer), strict=True))
    written += [
        line for line in rest if line in suspects and _reader_wins(hand, line, printed[line])
    ]
    # On a handwritten page, whatever the detector doubts is handwriting too.
    whole_page = _length(written) > MOSTLY * _length(lines)
    written += [own for own in rest if whole_page and printed[own].doubtful and own not in written]
    kept, written = shared_out(
        [printed[own] for own in rest if own not in written], written, printer
    )
    labels = [read for read in kept if not read.doubtful]
    written = rows_of(written, labels) if whole_page else written
    return kept + hand.beside(labels).read(written, not whole_page)


def _reader_wins(hand: "HandReader", line: TextLine, printed: Reading) -> bool:
    """An italic can look handwritten to the finder, but then the detector is sure of it."""
    handicap = FINDERS_SAY * (0.5 - line.handwritten)
    return printed.doubtful and hand.confidence(line) - printed.confidence > handicap


def on_paper(lines: Sequence[TextLine], picture: Pyramid) -> bool:
    """Whether most of the text is dark on a nearly colourless ground."""
    above = [line.points - 1j * line.heading * line.sizes for line in lines if line.light < 0.5]
    places = boxes.pairs(np.concatenate([[], *above])).astype(int)
    x, y = places.clip(0, np.subtract(picture.size, 1)).T
    tints = np.ptp(np.atleast_3d(picture.whole)[y, x], axis=1)
    return bool((tints < PAPER_TINT).sum() >= MOSTLY * sum(len(line.points) for line in lines))


def is_running_print(readings: Sequence[Reading]) -> bool:
    """Whether it is mostly long, clear lines, of whose initials the reader would make words."""
    kept = [own for own in readings if own.believable]
    printed = (own.probabilities for own in kept if not own.estimated)
    running = np.concatenate([[], *(own for own in printed if len(own) >= RUNNING_LINE)])
    mostly = len(running) > MOSTLY * sum(len(own.probabilities) for own in kept)
    return mostly and bool(running.mean() > CLEAR_PRINT)


def with_second_opinion(
    readings: list[Reading], picture: Pyramid, networks: Networks, options: Options, eager: bool
) -> list[Reading]:
    """On a sign the reader, which sees a whole word, often does better than a doubtful detector.

    An `eager` reader has its way with every word in doubt, for a vote to be taken afterwards.
    """
    asked = [
        own
        for own in readings
        if not own.estimated
        and own.line.confidence > FAINT_LINE
        and own.found.weakest < SURE_CHOICE
    ]
    if options.engine != "auto" or not asked:
        return readings
    mended = partial(sign_reader(picture, networks, options).mended, eager=eager)
    return [new for own in readings for new in (mended(own) if own in asked else [own])]


def sign_reader(picture: Pyramid, networks: Networks, options: Options) -> "SignReader":
    from abetka.recognition.lettering import SignReader  # Its decoder is slow to import.

    return SignReader(picture, networks.reader, options)


def _as_print(lines: Sequence[TextLine], printer: PrintReader) -> list[Reading]:
    return printer.reread(printer.righted(printer.read(lines)))


def _may_be_handwritten(line: TextLine) -> bool:
    """The finder must be surer of a lone sign, as a scan has many specks."""
    least = MAYBE_HANDWRITTEN * (2 if _is_short(line) else 1)
    return line.handwritten > least and line.confidence > LIKELY_TEXT


def _is_short(line: TextLine) -> bool:
    return line.length < SHORT_LENGTH * line.size


def _length(lines: Iterable[TextLine]) -> float:
    """Not their area: from afar, the squares of a notebook may pass for a few huge letters."""
    return sum(line.length for line in lines)
