"""Numbers in the margin that count the lines, as in court papers, manuscripts and verse."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Layer
from abetka.layout.listings import looks_like_code
from abetka.layout.spans import Region, Span, boxes_of, neighbours

STEPS = (1, 5, 10)
MIN_NUMBERS = 3
PROSE_CHARACTERS = 25
PLEADING_LINES = range(20, 36)
"""Pleading paper has this many numbers down the page, whatever is typed beside them."""


def find_line_numbers(spans: list[Span], layer: Layer) -> tuple[list[Region], list[Span]]:
    """A region for each column of line numbers, and the other spans."""
    numbers = [span for span in spans if len(span.text) <= 4 and span.text.isdecimal()]
    if len(numbers) < MIN_NUMBERS:
        return [], spans
    columns = (
        sorted((numbers[index] for index in stack), key=lambda span: span.y)
        for stack in _stacks(boxes_of(numbers))
    )
    regions = [
        Region.of_lines("footer", column, "line_numbers")
        for column in columns
        if _counts_lines(column, spans, layer)
    ]
    taken = {line for region in regions for line in region.lines}
    return regions, [span for span in spans if span not in taken]


def _stacks(extents: Array) -> list[Array]:
    """The indices of boxes that stand over one another, however far apart."""
    order = np.argsort(extents[:, 0])
    apart = extents[order[1:], 0] > np.maximum.accumulate(extents[order[:-1], 2])
    return np.split(order, np.flatnonzero(apart) + 1)


def _counts_lines(column: list[Span], spans: Sequence[Span], layer: Layer) -> bool:
    if len(column) < MIN_NUMBERS:
        return False
    values = np.array([int(number.text) for number in column])
    step = np.median(np.diff(values))
    if step not in STEPS or np.mean(np.diff(values) == step) < 0.7:
        return False
    unit, own = column[0].height, set(column)
    stripe = boxes.union(boxes_of(column))
    others = [span for span in spans if span not in own]
    # A table's row numbers have a header over them, or rules between them.
    crossing = boxes.intersection(boxes_of(others), stripe + np.array([0, -unit, 0, unit])) > 0
    ruling = (boxes.intersection(layer.rules, stripe) > 0) & (layer.rules[:, 0] <= stripe[0])
    beside = [span for span in others if stripe[1] < span.y < stripe[3]]
    if (
        not beside
        or ruling.sum() > 1
        or any(len(others[i].text) > 2 for i in np.flatnonzero(crossing))
    ):
        return False
    full_height = stripe[3] - stripe[1] > 0.7 * layer.frame.size[1]
    if full_height and step == 1 and values[-1] in PLEADING_LINES and not _in_cells(beside):
        return True
    nearest = _nearest_lines(beside, stripe)
    if not 0.6 < len(nearest) / (step * (len(column) - 1) + 1) < 1.25:
        return False
    return step > 1 or looks_like_code([line.text for line in nearest]) or _is_prose(nearest)


def _in_cells(spans: list[Span]) -> bool:
    """Whether most rows are in pieces, as a table's are."""
    return len(neighbours(spans)[0]) > 0.4 * len(spans)


def _nearest_lines(spans: list[Span], stripe: Array) -> list[Span]:
    """Of each row, the span that is closest to the numbers."""
    lines: list[Span] = []

    def distance(span: Span) -> float:
        return float(max(span.x0 - stripe[2], stripe[0] - span.x1))

    for span in sorted(spans, key=lambda span: span.y):
        if not lines or span.y - lines[-1].y > 0.6 * span.height:
            lines.append(span)
        elif distance(span) < distance(lines[-1]):
            lines[-1] = span
    return lines


def _is_prose(lines: list[Span]) -> bool:
    """Whether sentences run on from line to line, as they do not between the items of a list."""
    run_on = sum(
        below.text[0].islower() and not above.text.endswith((";", "."))
        for above, below in pairwise(lines)
    )
    return (
        run_on >= 0.3 * len(lines) and median(len(line.text) for line in lines) >= PROSE_CHARACTERS
    )
