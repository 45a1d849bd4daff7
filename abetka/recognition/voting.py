"""Test-time augmentation by the word: one in doubt is cut at other sizes, and the looks vote."""

import string
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from abetka.detector.averaging import averaged
from abetka.detector.runtime import Detections
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.language.alphabet import CYRILLIC_TABLE
from abetka.language.lexicon import shipped_lexicon
from abetka.recognition.packing import detect_packed
from abetka.recognition.printed import FAINT_LINE, PrintReader, masses_of
from abetka.recognition.readings import PRESENT, SURE_CHOICE, Reading
from abetka.recognition.warp import Warp

ZOOMS = ((1.25, 1.11), (0.91, 0.91))
"""Across and down."""
CONTEXT = 2 * X_HEIGHT
HARD_PAGE = 0.1
"""The share of its words that are in doubt. On an easier page a vote spoils as much as it mends."""


class _Look(NamedTuple):
    reading: Reading
    span: Array
    """Where the word starts and ends in the reading's strip."""
    zoom: Array
    left: int
    """The column of the zoomed strip at which `ink` starts."""
    ink: Array


def voted(readings: Sequence[Reading], printer: PrintReader) -> list[Reading]:
    printed = (own for own in readings if own.believable and not own.estimated)
    asked = [own for own in printed if own.line.confidence > FAINT_LINE]
    doubts = {own: spans for own in asked if len(spans := _doubts(own.found))}
    words = sum(own.found.word_starts.sum() for own in asked)
    if sum(map(len, doubts.values())) <= HARD_PAGE * words:
        return list(readings)
    looks = [look for own, spans in doubts.items() for look in _looks(own, spans, printer)]
    seen: dict[Reading, list[Detections]] = defaultdict(list)
    inks = [look.ink for look in looks]
    for look, found in zip(looks, detect_packed(inks, printer.detector), strict=True):
        found = found.moved(np.array([look.left, 0]) / look.zoom, 1 / np.tile(look.zoom, 2))
        seen[look.reading].append(found[_within(look.span[None], found)])
    return [_revised(r, doubts[r], seen[r]) if r in doubts else r for r in readings]


def _doubts(found: Detections) -> Array:
    """`[K, 2]`: where each word in doubt starts and ends."""
    if found.weakest >= SURE_CHOICE:
        return np.zeros((0, 2))
    found = found[np.argsort(boxes.centres(found.cells)[:, 0])]
    owners = np.cumsum((found.word_starts > SURE_CHOICE) & (found.objectness > PRESENT))
    words = (found[owners == n] for n in sorted(set(owners[found.strengths < SURE_CHOICE])))
    spans = [boxes.union(word.cells)[::2] for word in words if not _is_known(word.text)]
    return np.reshape(spans, (-1, 2))


def _is_known(shapes: str) -> bool:
    """A doubted word that is in the lexicon is nearly always right already."""
    word = shapes.strip(string.punctuation + "“”‘’«»")
    return any(map(shipped_lexicon().zipf, (word, word.translate(CYRILLIC_TABLE))))


def _looks(reading: Reading, spans: Array, printer: PrintReader) -> Iterator[_Look]:
    line, lead = reading.line, reading.warp.along[1]
    for across, down in ZOOMS:
        zoomed = replace(line, sizes=line.sizes / down, width=line.width * down / across)
        ink = printer.ink(zoomed, Warp.of(zoomed, lead * across))
        for span in spans:
            left, right = ((span + np.array([-CONTEXT, CONTEXT])) * across).clip(0).astype(int)
            yield _Look(reading, span, np.array([across, down]), left, ink[:, left:right])


def _within(spans: Array, found: Detections) -> Array:
    x, y = boxes.centres(found.cells).T
    return ((spans[:, :1] <= x) & (x <= spans[:, 1:])).any(axis=0) & (np.abs(y) < X_HEIGHT)


def _revised(reading: Reading, spans: Array, seen: list[Detections]) -> Reading:
    """Whether to believe the line stays the first look's say."""
    asked = _within(spans, reading.found)
    mean = averaged(Detections.join([reading.found[asked], *seen]), 1 + len(ZOOMS))
    found = Detections.join([reading.found[~asked], mean])
    return replace(reading, found=found, masses=masses_of(found, reading.ink))
