"""Reading lines with the reader, for writing whose characters cannot be boxed one by one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from abetka.finder import grouping
from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.options import Options
from abetka.preprocess import light, strips
from abetka.preprocess.resample import Pyramid
from abetka.reader.rescoring import Look, settled
from abetka.reader.runtime import Reader
from abetka.reader.strips import FRAME_WIDTH, cut_strip
from abetka.reader.twins import script_counts
from abetka.recognition.crowding import echoes, reach_of
from abetka.recognition.estimated_boxes import as_detections
from abetka.recognition.networks import Networks
from abetka.recognition.readings import Reading
from abetka.recognition.warp import Warp

ZOOM = 1.5
SURE = 0.8
SAMPLE = 3
ALIKE = 3
FINDERS_SAY = 0.2
"""How much confidence its opinion of the way up is worth."""


def line_ink(grey: Array) -> Array:
    """The ink of a picture that holds one line."""
    return light.ink_of(grey, max(len(grey) / 2, 15))


def rows_of(lines: Sequence[TextLine], printed: Sequence[Reading] = ()) -> list[TextLine]:
    """Widely spaced words as whole lines, which print ends."""
    return grouping.joined(list(lines), grouping.HANDWRITING, [read.line for read in printed])


def _under(printed: Sequence[Array], warp: Warp, ink: Array) -> Array:
    """The columns of a line's ink whose middles lie in one of the boxes."""
    middles = boxes.pairs(warp.points(np.arange(ink.shape[1]) / ZOOM, np.zeros(1)))
    return np.any([np.zeros(len(middles)), *(boxes.contains(box, middles) for box in printed)], 0)


class _Seen(NamedTuple):
    """A line as the network alone reads it."""

    reading: Reading
    ink: Array
    top: float
    """The `y` of the ink's first row in the line's warp."""
    look: Look

    @property
    def course(self) -> Array:
        """Where the middle of what was read runs on the picture."""
        x, y = self.look.strip.middle[::FRAME_WIDTH].T / ZOOM
        return self.reading.warp.points(x, y + self.top)


@dataclass(frozen=True)
class HandReader:
    picture: Pyramid
    networks: Networks
    options: Options
    found: Sequence[TextLine] = ()
    """All of the picture's lines."""
    printed: Sequence[Array] = ()
    """The boxes of print, which is hidden from the reader where it lies along a line."""
    _seen: dict[TextLine, _Seen] = field(default_factory=dict)

    @property
    def reader(self) -> Reader:
        """Loaded only when a line is shown to it: the detector settles most suspects."""
        return self.networks.reader

    def beside(self, printed: Sequence[Reading]) -> "HandReader":
        own = [boxes.union(read.warp.to_picture(read.found.cells)) for read in printed]
        clear = {
            line: seen
            for line, seen in self._seen.items()
            if not _under(own, seen.reading.warp, seen.ink).any()
        }
        return replace(self, printed=own, _seen=clear)

    def confidence(self, line: TextLine) -> float:
        return self._see(line).reading.confidence

    def sees_words(self, line: TextLine) -> bool:
        """A row of like signs, as in a passport, looks joined, but the reader miscounts it."""
        return bool(np.char.isalnum(self._see(line).reading.found.shapes[:, 0]).mean() > 0.5)

    def read(self, lines: Sequence[TextLine], among_print: bool = False) -> list[Reading]:
        groups = ([lines[n] for n in own] for own in grouping.directions(lines))
        seen = [self._see(line) for own in groups for line in self._righted(own)]
        twice = echoes([own.reading for own in seen], [own.course for own in seen])
        seen = [own for number, own in enumerate(seen) if number not in twice]
        counts = [script_counts(own.look.probabilities, self.reader.shapes) for own in seen]
        return [self._settled(own, np.sum(counts, axis=0), among_print) for own in seen]

    def _righted(self, lines: list[TextLine]) -> list[TextLine]:
        """All are turned over or none, since one word may read well either way up."""
        longest = sorted(lines, key=lambda line: -line.length / line.size)[:SAMPLE]
        if np.mean([self.confidence(line) for line in longest]) > SURE:
            return lines
        as_found, flipped = np.mean([self._merits_either_way(line) for line in longest], axis=0)
        lead = FINDERS_SAY * np.mean([line.upright for line in longest])
        return [line.flipped() for line in lines] if flipped > as_found + lead else lines

    def _merits_either_way(self, line: TextLine) -> Array:
        """Upside down, the reader passes over most letters and may be sure of the rest."""
        readings = [self._see(own).reading for own in (line, line.flipped())]
        counts = np.array([len(own.probabilities) + 1 for own in readings])
        return np.sqrt(counts / counts.max()) * [own.confidence for own in readings]

    def _settled(self, seen: _Seen, page: Array, among_print: bool) -> Reading:
        reading = replace(seen.reading, among_print=among_print)
        if not (self.options.lexicon and reading.believable):
            return reading
        language_model = self.reader.language_model(self.options.language_codes)
        decoded = settled(
            partial(cut_strip, seen.ink), seen.look, self.reader, language_model, page
        )
        found = as_detections(decoded, seen.look.strip, seen.top, ZOOM, self.reader)
        return replace(reading, found=found, masses=np.zeros(len(found)))

    def _see(self, line: TextLine) -> _Seen:
        if line not in self._seen:
            warp = Warp.of(line)
            top, rows = self._band(warp, reach_of(line, self.found))
            grey = strips.grey_of(warp.cut(self.picture, -top, rows, ZOOM))
            ink = line_ink(255 - grey if line.light > 0.5 else grey)
            ink[:, _under(self.printed, warp, ink)] = 0
            look = Look.at(cut_strip(ink), self.reader)
            found = as_detections(look.found, look.strip, top, ZOOM, self.reader)
            # With no word around it, a ring is as much O as o or 0, and no less surely there.
            own = look.found.probabilities[:, : ALIKE if len(found) == 1 else 1].sum(axis=1)
            reading = Reading(line, warp, found, np.zeros(len(found)), own, estimated=True)
            self._seen[line] = _Seen(reading, ink, top, look)
        return self._seen[line]

    def _band(self, warp: Warp, reach: Array) -> tuple[float, int]:
        """Its top and rows. It ends where the picture does, so strokes that reach in touch it."""
        y = np.arange(-reach[0] * X_HEIGHT, reach[1] * X_HEIGHT, 1 / ZOOM)
        places = boxes.pairs(warp.points(np.linspace(0, warp.width, 9), y[:, None]))
        shown = np.any(np.all((places >= 0) & (places <= self.picture.size), axis=2), axis=1)
        y = y[shown | (np.abs(y) < X_HEIGHT / 2)]
        return float(y[0]), len(y)
