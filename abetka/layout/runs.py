"""Characters into runs of neighbours, and runs into words. Lengths are in cell heights."""

from itertools import accumulate, pairwise

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Characters
from abetka.layout.spans import Span, Token

RUN_GAP = 0.75
"""A wider gap ends a run. It may be a gutter, a tab, or only a stretched space."""
MAX_STEP = 0.4
MAX_SIZE_RATIO = 2.0
SPACE_GAP, NATIVE_SPACE = 0.13, 0.16
WIDEST_TRACKING, TIGHT_BLANK = 0.62, 0.25
# How far a gap wider or narrower than SPACE_GAP moves the log-odds that a word starts.
GAP_EVIDENCE = 6.0
GAP_EVIDENCE_RANGE = (-1.0, 1.0)
OPENING, CLOSING = list("([«„“"), list(",;?!)]»”")
ATTACHED_EVIDENCE = -3.0


def chain(cells: Array) -> list[Array]:
    """The indices of each run's cells, from left to right.

    Only neighbours are compared, so a run follows a sloping or curved line.
    """
    order, opens = _chained(cells)
    return np.split(order, np.flatnonzero(opens)[1:]) if len(order) else []


def _chained(cells: Array) -> tuple[Array, Array]:
    """The indices of the cells, run after run, and which of them open a run."""
    heights, centres = boxes.sizes(cells)[:, 1], boxes.centres(cells)
    reach = np.stack([cells[:, 0], centres[:, 1], cells[:, 2], centres[:, 1]], axis=1)
    reach += heights[:, None] * np.array([-RUN_GAP, -MAX_STEP, RUN_GAP, MAX_STEP]) / 2
    first, second = boxes.overlapping_pairs(reach)
    alike = np.abs(np.log(heights[first] / heights[second])) < np.log(MAX_SIZE_RATIO)
    labels = boxes.connected(len(cells), first[alike], second[alike])
    order = np.lexsort((centres[:, 0], labels))
    return order, np.diff(labels[order], prepend=-1) > 0


class _Runs:
    """Sums and ranks within all the runs of a page at once."""

    def __init__(self, opens: Array) -> None:
        self.opens, self.starts = opens, np.flatnonzero(opens)
        self.of = np.cumsum(opens) - 1
        """Each character's run."""
        self.lengths = np.bincount(self.of)

    def mean(self, values: Array) -> Array:
        return np.bincount(self.of, values) / self.lengths

    def ranked(self, values: Array, ranks: Array) -> Array:
        """Of each run, the value that has its rank from the least."""
        return values[np.argsort(self.parted(values), kind="stable")[self.starts + ranks]]

    def parted(self, values: Array) -> Array:
        """Shifted so that each run's values all exceed those of the run before."""
        return values + self.of * (float(np.ptp(values)) + 1)


def find_spans(characters: Characters, rules: Array) -> list[Span]:
    """Runs of words. None crosses an upright rule, except where a word was typed across it."""
    if not len(characters):
        return []
    order, opens = _chained(characters.cells)
    characters = characters[order]
    parted = _past_rules(characters.cells, _Runs(opens), rules)
    runs = _Runs(opens | parted & ~_within_words(characters))
    probabilities = _word_start_probabilities(characters, runs)
    starts = np.flatnonzero(probabilities > 0.5)
    tokens = tokens_of(characters, order.tolist(), starts, probabilities)
    tops, bottoms = (runs.ranked(characters.cells[:, n], runs.lengths // 2) for n in (1, 3))
    return [
        Span(own, top, bottom, bold)
        for (start, end), top, bottom, bold in zip(
            pairwise([*np.searchsorted(starts, runs.starts).tolist(), len(starts)]),
            tops.tolist(),
            bottoms.tolist(),
            (runs.mean(characters.bold) > 0.65).tolist(),
            strict=True,
        )
        if (own := [token for token in tokens[start:end] if token.text])
    ]


def _past_rules(cells: Array, runs: _Runs, rules: Array) -> Array:
    """Which cells have an upright rule between them and the one before."""
    past, (x, y) = np.zeros(len(cells), bool), boxes.centres(cells).T
    upright = rules[np.diff(boxes.sizes(rules))[:, 0] > 0]
    if len(upright):
        middles, ends, level = (
            boxes.centres(upright)[:, 0],
            runs.starts + runs.lengths,
            runs.mean(y),
        )
        axes = np.stack([x[runs.starts], level - 1e-3, x[ends - 1], level + 1e-3], axis=1)
        walls = np.stack([middles - 1e-3, upright[:, 1], middles + 1e-3, upright[:, 3]], axis=1)
        for run, rule in zip(*boxes.overlaps_between(axes, walls), strict=True):
            start, end = runs.starts[run], ends[run]
            past[start + np.searchsorted(x[start : end - 1], middles[rule])] = True
    return past


def _within_words(characters: Characters) -> Array:
    """Which recognised characters leave no room for a cell's wall after the one before."""
    close = _blanks(characters) < TIGHT_BLANK * boxes.sizes(characters.cells)[:, 1]
    return close & (characters.word_starts < 0.5) & ~characters.native


def _blanks(characters: Characters) -> Array:
    """The paper between each character's ink and that of the one before."""
    middles, halves = boxes.centres(characters.cells)[:, 0], characters.ink_sizes[:, 0] / 2
    return middles - halves - np.roll(middles + halves, 1)


def _word_start_probabilities(characters: Characters, runs: _Runs) -> Array:
    cells, native = characters.cells, characters.native
    heights, rights = cells[:, 3] - cells[:, 1], runs.parted(cells[:, 2])
    reached = np.roll(np.maximum.accumulate(rights), 1) - rights + cells[:, 2]
    gaps = np.where(runs.opens, 2 * RUN_GAP, ((cells[:, 0] - reached) / heights).clip(-9, 9))
    probabilities = np.ones(len(cells))
    if not native.all():
        probabilities = _recognised_starts(characters, gaps, heights)
    if native.any():
        spaced = (characters.word_starts > 0.5) & ~runs.opens
        # Letter-spaced text has gaps everywhere, and wider ones between its words.
        usual = runs.ranked(gaps, (runs.lengths - 1) // 3).clip(0)
        tracking = (usual * (runs.lengths > 4) * (runs.mean(spaced) > 0))[runs.of]
        starts = (gaps > NATIVE_SPACE + tracking) | (spaced & (gaps > -0.1))
        probabilities[native] = starts[native]
    probabilities[runs.opens] = 1
    return probabilities


def _recognised_starts(characters: Characters, gaps: Array, heights: Array) -> Array:
    hints, shapes = characters.word_starts.clip(1e-5, 1 - 1e-5), characters.shapes[:, 0]
    evidence = (GAP_EVIDENCE * (gaps - SPACE_GAP)).clip(*GAP_EVIDENCE_RANGE)
    evidence += ATTACHED_EVIDENCE * _attached(shapes, hints)
    probabilities = 1 / (1 + (1 / hints - 1) * np.exp(-evidence))
    # No word has this much paper between two letters, whatever their cells say.
    blank, letters = _blanks(characters), np.char.isalpha(shapes)
    probabilities[(blank > WIDEST_TRACKING * heights) & letters & np.roll(letters, 1)] = 1
    # A faint speck inside a word must not split it.
    probabilities[(characters.objectness < 0.5) & (gaps < SPACE_GAP)] = 0
    return probabilities


def _attached(shapes: Array, hints: Array) -> Array:
    """Which shapes punctuation ties to the one before."""
    before = np.roll(shapes, 1)
    apostrophe = np.isin(before, list("’'")) & np.isin(shapes, list("яюєї"))
    # `“` opens an English quotation but closes a Ukrainian one.
    closed = (before == "“") & (np.roll(hints, 1) <= 0.5)
    return np.asarray((np.isin(before, OPENING) | np.isin(shapes, CLOSING) | apostrophe) & ~closed)


def tokens_of(
    characters: Characters, members: list[int], starts: Array, probabilities: Array
) -> list[Token]:
    """A token for each start. One of faint characters alone has no text."""
    present, places = characters.objectness > 0.5, np.arange(len(members))
    shapes = np.where(present, characters.shapes[:, 0], "").tolist()
    text, offsets = "".join(shapes), [0, *accumulate(map(len, shapes))]
    first = np.minimum.reduceat(np.where(present, places, places[-1]), starts)
    last = np.maximum.reduceat(places * present, starts)
    confidence = np.maximum(probabilities, 1 - probabilities)
    spacing = np.minimum(np.minimum.reduceat(confidence, starts), np.roll(confidence[starts], -1))
    return [
        Token(members[start:end], text[offsets[start] : offsets[end]], x0, x1, sure)
        for (start, end), x0, x1, sure in zip(
            pairwise([*starts.tolist(), len(members)]),
            characters.cells[first, 0].tolist(),
            characters.cells[last, 2].tolist(),
            spacing.tolist(),
            strict=True,
        )
    ]
