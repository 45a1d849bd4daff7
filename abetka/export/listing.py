"""Code as it was typed: with its indents, runs of spaces and blank lines."""

from itertools import pairwise

import numpy as np

from abetka.export.geometry import levelled
from abetka.export.passage import Passage
from abetka.geometry.boxes import Array

SIDE_BEARINGS = 0.25
"""The share of a character's width that a recognised word's box, which hugs its ink, lacks."""
MAX_SPACES, MAX_BLANK_LINES = 200, 3


def listing_text(passage: Passage) -> str:
    lines = [line for _, block in passage.parts for line in block.lines]
    rows = [levelled((word.box for word in line.words), line.angle) for line in lines]
    bearings = 0 if lines[0].words[0].native else SIDE_BEARINGS
    words, lengths = np.vstack(rows), np.array([len(w.text) for own in lines for w in own.words])
    pitch = max(float((words[:, 2] - words[:, 0]).sum() / (lengths - bearings).sum()), 1e-3)
    pitch = _fitted(pitch, words, lengths) if bearings else pitch
    left = min(row[0, 0] for row in rows)

    def spaces(gap: float, least: int) -> str:
        return " " * min(max(round(gap / pitch), least), MAX_SPACES)

    # By their middles, since a line of quotes has no ink on its baseline.
    middles = [(row[:, 1].min() + row[:, 3].max()) / 2 for row in rows]
    steps = [below - above for above, below in pairwise(middles)]
    ordinary = sorted(step for step in steps if step > pitch) or [1]
    leading, text = ordinary[len(ordinary) // 4], ""
    for line, row, step in zip(lines, rows, [0, *steps], strict=True):
        if text:
            text += "\n" * min(max(round(step / leading), 1), MAX_BLANK_LINES + 1)
        text += spaces(row[0, 0] - left, 0) + line.words[0].text
        for word, gap in zip(line.words[1:], row[1:, 0] - row[:-1, 2], strict=True):
            text += spaces(gap - 2 * bearings * pitch, 1) + word.text
    return text


def _fitted(pitch: float, words: Array, lengths: Array) -> float:
    """The pitch near this rough one at which the words keep best to columns."""
    trials = pitch * np.linspace(0.94, 1.06, 121)
    starts = words[:, [0, 2]].mean(axis=1) / trials[:, None] - lengths / 2
    return float(trials[np.abs(np.exp(2j * np.pi * starts).sum(axis=1)).argmax()])
