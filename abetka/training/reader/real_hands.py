"""Transcribed lines by many writers, which teach the reader real ink but none of their text."""

import csv
import math
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from random import Random

from abetka.errors import InputError
from abetka.files.text import read_text
from abetka.language.alphabet import shape_of
from abetka.training.reader import line_sources
from abetka.training.reader.line_sources import Line, Lines
from abetka.training.reader.splicing import spliced

COLUMNS = ("file", "text", "writer")
HELD_OUT_EVERY = 12
SPLICED_WEIGHT = 2.0
"""Against 1 for the lines as they were written, which are twice as long."""


def real_hands(tables: Sequence[str], shapes: str) -> tuple[Lines, list[Line]]:
    """Lines to train on, and those of the writers who are kept aside."""
    sources, held_out, everyone = [], [], []
    for table in tables:
        writers = list(_by_writer(Path(table), shapes).values())
        Random(0).shuffle(writers)
        count = len(writers) // HELD_OUT_EVERY
        held_out += [line for lines in writers[:count] for line in lines]
        everyone += writers[count:]
        lines = [line for lines in writers[count:] for line in lines]
        # A small set has more to teach than its share of the lines.
        sources.append((line_sources.varied(lines), math.sqrt(len(lines))))
    if new_words := spliced(everyone):
        sources.append((new_words, SPLICED_WEIGHT * sum(weight for _, weight in sources)))
    return line_sources.mixed(sources), held_out


def _by_writer(table: Path, shapes: str) -> dict[str, list[Line]]:
    rows = csv.DictReader(
        read_text(table).splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE, restval=""
    )
    writers: dict[str, list[Line]] = {}
    for row in rows if set(COLUMNS) <= set(rows.fieldnames or ()) else ():
        strip = line_sources.roomy_strip_of(table.parent / row["file"])
        line = Line(strip, _spelt_with(shapes, row["text"]), either_script=True)
        writers.setdefault(row["writer"], []).append(line)
    if not writers:
        raise InputError(f"{table}: needs rows under the headings {', '.join(COLUMNS)}")
    return writers


def _spelt_with(shapes: str, text: str) -> str:
    """A letter with an accent that the alphabet lacks is taught as the bare letter."""
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    return "".join(c if shape_of(c) in shapes else unicodedata.normalize("NFD", c)[0] for c in text)
