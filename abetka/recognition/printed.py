"""Reading lines of print with the detector."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from abetka.detector.runtime import Detections
from abetka.finder.grouping import directions
from abetka.finder.lines import SURELY_UPRIGHT, TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_ABOVE, CELL_HEIGHT, X_HEIGHT
from abetka.language.alphabet import CHECKBOXES
from abetka.options import Options
from abetka.preprocess import noise, strips
from abetka.preprocess.resample import Pyramid
from abetka.recognition.leaders import leader_dots
from abetka.recognition.packing import detect_packed
from abetka.recognition.readings import PRESENT, SURE, Reading
from abetka.recognition.warp import MARGIN, Warp

CELL_MIDDLE = (CELL_HEIGHT / 2 - CELL_ABOVE + 0.5) * X_HEIGHT
"""The `y` of a cell's centre, when the finder is right."""
OWN_REACH = np.array([1.0, 0.7]) * X_HEIGHT
"""How far beyond a line's ends, and above or below it, a character may still be its own."""
BOXES = list(CHECKBOXES)
MARKERS, RUNNING_TEXT = [*"-–—•✓", *BOXES], 30
MARKER_LEAD, CHECKBOX_LEAD = MARGIN + 32, MARGIN + 16
"""The finder may pass over a list's marker or a checkbox, so strips leave room for one."""
FAINT_LINE = 0.6
"""What the finder and the detector both doubt is nearly always a speck, and is not cut again."""
ILLEGIBLE = 0.7
LEAST_INK = 2
"""Of 255, on average over a character's box."""
SIZE_TOLERANCE = 0.12
CLEARLY_BETTER, FAR_BETTER = 1.03, 1.12
SAMPLE = 3
UPSIDE_DOWN_DOUBT = 1.0
"""In characters."""
NARROW, WIDE = 1.05, 1.5
CONDENSED, EXTENDED = 0.65, 1.4
NARROW_STEMS, SKIPPED_STEM = 0.8, 0.98
SLOPES = (0.12, 0.8)


def ink_of_line(line: TextLine, warp: Warp, picture: Pyramid, options: Options) -> Array:
    ink = strips.ink_of(warp.cut(picture, strips.MIDDLE, strips.HEIGHT), line.light > 0.5)
    ink = noise.sharpened(ink) if options.sharpen else ink
    return noise.binarized(ink) if options.binarize else ink


@dataclass(frozen=True)
class PrintReader:
    picture: Pyramid
    detector: Callable[[Array], Detections]
    options: Options

    def ink(self, line: TextLine, warp: Warp) -> Array:
        return ink_of_line(line, warp, self.picture, self.options)

    def read(self, lines: Sequence[TextLine]) -> list[Reading]:
        warps = [Warp.of(line.straightened(), _lead(line)) for line in lines]
        inks = list(map(self.ink, lines, warps))
        return list(map(_reading, lines, warps, inks, detect_packed(inks, self.detector)))

    def righted(self, readings: Sequence[Reading]) -> list[Reading]:
        """The lines of one direction turn over together, if their longest then read better."""
        righted = list(readings)
        for own in directions([reading.line for reading in readings]):
            longest = sorted((readings[n] for n in own), key=lambda r: -r.line.length)[:SAMPLE]
            if np.median([reading.doubtful for reading in longest]) < 0.5:
                continue
            flipped = self.read([reading.line.flipped() for reading in longest])
            if _merit_upright(flipped) > FAR_BETTER * _merit_upright(longest):
                lines = [replace(readings[n].line.flipped(), upright=1) for n in own]
                for n, reading in zip(own, self.read(lines), strict=True):
                    righted[n] = reading
        return righted

    def reread(self, readings: Sequence[Reading]) -> list[Reading]:
        """Test-time augmentation: doubtful lines are cut in other ways, and the best is kept."""
        trials = [(n, line) for n, reading in enumerate(readings) for line in _variants(reading)]
        # A sure line is cut again only as its own characters ask, so that needs no margin.
        bars = [_merit(own) * (CLEARLY_BETTER if own.doubtful else 1) for own in readings]
        best = list(readings)
        for (n, _), other in zip(trials, self.read([line for _, line in trials]), strict=True):
            if (merit := _merit(other)) > bars[n]:
                best[n], bars[n] = other, merit
        return best


def _lead(line: TextLine) -> float:
    if line.length > RUNNING_TEXT * line.size:
        return MARKER_LEAD
    return MARGIN if line.lone else CHECKBOX_LEAD


def _reading(line: TextLine, warp: Warp, ink: Array, found: Detections) -> Reading:
    centres, (start, end) = boxes.centres(found.cells), warp.along[[1, -2]]
    reach = np.array([start, CELL_MIDDLE, end, CELL_MIDDLE]) + np.r_[-OWN_REACH, OWN_REACH]
    marker = np.isin(found.shapes[:, 0], MARKERS if start > CHECKBOX_LEAD else BOXES)
    marker &= (found.objectness > SURE) & (centres[:, 0] < start)
    found = found[boxes.contains(reach, centres) | marker & (np.abs(centres[:, 1]) < OWN_REACH[1])]
    masses = masses_of(found, ink)
    # Among full boxes of a comb, the detector may expect a digit in an empty one.
    inked = (masses > LEAST_INK * boxes.areas(found.inks)) | ~np.char.isalnum(found.shapes[:, 0])
    kept = inked & ~leader_dots(found, ink)
    found, masses = found[kept], masses[kept]
    legibility = _legibility(found[found.objectness > PRESENT])
    return Reading(line, warp, found, masses, legibility, ink=ink)


def _legibility(found: Detections) -> Array:
    """A sign is legible even if only its neighbours can say whether it is 3 or З."""
    either = (found.shapes[:, :2] == "3") | (found.shapes[:, :2] == "З")
    return found.probabilities[:, 0] + found.probabilities[:, 1] * either.all(axis=1)


def masses_of(found: Detections, ink: Array) -> Array:
    on_ink = np.round(found.inks + np.array([0, strips.MIDDLE] * 2))
    x0, y0, x1, y1 = on_ink.clip(0, ink.shape[::-1] * 2).astype(int).T
    totals = cv2.integral(ink)
    return totals[y1, x1] - totals[y0, x1] - totals[y1, x0] + totals[y0, x0]


def _merit(reading: Reading) -> float:
    """A reading must be sure, and must not get there by leaving out what is hard."""
    return float(reading.confidence * reading.covered**0.35 * SKIPPED_STEM**reading.skipped)


def _merit_upright(readings: Sequence[Reading]) -> float:
    """Few pictures are upside down, and a few letters often read as something either way up."""
    count = sum(len(reading.probabilities) for reading in readings)
    doubt = UPSIDE_DOWN_DOUBT * (readings[0].line.heading.real < -0.5)
    return sum(map(_merit, readings)) * (count + 1) / (count + 1 + doubt)


def _variants(reading: Reading) -> Iterator[TextLine]:
    line, doubtful = reading.line, reading.doubtful
    if doubtful and line.confidence < FAINT_LINE:
        return
    cells = reading.found.cells[reading.found.objectness > PRESENT]
    if len(cells):
        ratio = float(np.median(boxes.sizes(cells)[:, 1])) / CELL_HEIGHT / X_HEIGHT
        if doubtful or abs(np.log(ratio)) > SIZE_TOLERANCE:
            drop = np.median(boxes.centres(cells)[:, 1]) - CELL_MIDDLE * ratio
            points = line.points + drop * reading.warp.downs[1:-1]
            yield replace(line, points=points, sizes=line.sizes * ratio)
    # What the finder took for perspective may be a run of tall letters.
    if np.ptp(line.sizes) > SIZE_TOLERANCE * line.size:
        yield replace(line, sizes=np.full_like(line.sizes, line.size))
    if not doubtful and reading.skipped:
        yield replace(line, width=NARROW_STEMS)
    if doubtful:
        pitch = np.median(boxes.sizes(cells)[:, 0]) / X_HEIGHT if len(cells) > 2 else 0
        if pitch < NARROW:
            yield replace(line, width=CONDENSED)
        if pitch > WIDE:
            yield replace(line, width=EXTENDED)
        if SLOPES[0] < abs(line.heading.imag) < SLOPES[1]:
            yield replace(line, plumb=True)
            yield replace(line, plumb=True, width=CONDENSED)
    if doubtful and line.upright < SURELY_UPRIGHT:
        yield line.flipped()
    if doubtful and (0.05 < line.light < 0.95 or reading.confidence < ILLEGIBLE):
        yield replace(line, light=1 - line.light)
