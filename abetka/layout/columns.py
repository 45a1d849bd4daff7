"""Finding gutters, and joining spans into lines everywhere else. Lengths are in cell heights.

A gutter is a blank channel along the straight edge of running text, with more text across it,
or a rule between two texts.
The columns of forms, receipts and tables are not running text, so their rows stay whole.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from statistics import median

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.layout.roles import HEADING_SIZE
from abetka.layout.side_by_side import find_partitions
from abetka.layout.spans import SURE_BULLETS, Span, boxes_of, joined, neighbours

EDGE_TOLERANCE = 0.3
EDGE_SKIP = 3.5
"""An edge goes on past this much indented or short text."""
MIN_EDGE_LINES = 3
CHANNEL = (0.35, 0.65)
WIDEST_SPACE = 3.0
MIN_COLUMN_CHARACTERS = 13
WIDE_COLUMN_CHARACTERS = 28
ABOVE_A_HEADLINE, BELOW_A_HEADLINE = 0.5, 3.0
"""The least blank over it, and the most under it."""
JUDGED_HEIGHT = 120
"""A channel is judged within this reach, about a page, so that very long pages cost no more."""
_Y = attrgetter("y")


@dataclass(frozen=True)
class _Channel:
    box: Array
    side: int
    """1 if the aligned text is on its right, -1 if on its left, and 0 for a rule."""
    unit: float
    first_line: float
    """The y of the first text that is aligned along it."""


def find_lines(
    spans: Sequence[Span], obstacles: Array, rules: Array, unit: float
) -> tuple[list[Span], Array]:
    """The lines, and the boxes of the gutters. No line crosses a table or a figure."""
    spans = _with_bullets_joined(spans)
    extents = boxes_of(spans)
    left, right = neighbours(spans)
    middles = (extents[left, 1] + extents[left, 3] + extents[right, 1] + extents[right, 3]) / 4
    gaps = np.stack([extents[left, 2], middles - 0.01, extents[right, 0], middles + 0.01], axis=1)
    narrow = boxes.sizes(gaps)[:, 0] < WIDEST_SPACE * boxes.sizes(extents[left])[:, 1]
    gaps[:, 2] = np.maximum(gaps[:, 2], gaps[:, 0])

    def unblocked(walls: Array) -> Array:
        clear = np.ones(len(gaps), bool)
        if len(walls):
            clear[boxes.overlaps_between(gaps, walls)[0]] = False
        return clear

    def pieces(channels: list[_Channel]) -> list[Span]:
        join = narrow & unblocked(_boxes(channels))
        return joined(spans, left[join], right[join])

    uprights = rules[boxes.sizes(rules)[:, 1] > MIN_EDGE_LINES * unit]
    walls = _with_headlines_widened(extents, np.concatenate([obstacles, uprights]), unit)
    sides = (1, -1) if len(gaps) else ()
    channels = [channel for side in sides for channel in _channels(extents, walls, side)]
    # The channel behind a list's markers is dropped first, so that its items count as text.
    parts = pieces(channels)
    wide = [channel for channel in channels if not _behind_markers(channel, parts)]
    parts = pieces(wide) if len(wide) < len(channels) else parts
    gutters = _boxes([channel for channel in wide if _is_gutter(channel, parts)])
    free = np.delete(uprights, boxes.overlaps_between(uprights, obstacles)[0], axis=0)
    if ruled := [_Channel(rule, 0, unit, rule[1]) for rule in free]:
        columns = pieces([*wide, *ruled])
        ruled = [rule for rule in ruled if _parts_texts(rule, columns)]
        gutters = np.concatenate([gutters, _boxes(ruled)])
    gutters = np.concatenate([gutters, find_partitions(parts, gutters)])
    join = unblocked(np.concatenate([gutters, obstacles]))
    return joined(spans, left[join], right[join]), gutters


def _with_bullets_joined(spans: Sequence[Span]) -> Sequence[Span]:
    """Beside another column, the channel behind them would pass for a gutter."""
    bullets = np.array([span.text in SURE_BULLETS for span in spans])
    if not bullets.any():
        return spans
    (left, right), extents = neighbours(spans), boxes_of(spans)
    near = extents[right, 0] - extents[left, 2] < WIDEST_SPACE * boxes.sizes(extents[right])[:, 1]
    return joined(spans, left[near & bullets[left]], right[near & bullets[left]])


def _boxes(channels: list[_Channel]) -> Array:
    return np.array([channel.box for channel in channels]).reshape(-1, 4)


def _with_headlines_widened(extents: Array, artwork: Array, unit: float) -> Array:
    """Large type alone in its row heads all the columns that start under it, however short it is."""
    widened, everything = extents.copy(), np.concatenate([extents, artwork])
    for index in np.flatnonzero(boxes.sizes(extents)[:, 1] > HEADING_SIZE * unit):
        x0, top, x1, bottom = extents[index]
        later = everything[:, 3] > top - ABOVE_A_HEADLINE * unit
        later[index] = False
        start = everything[later, 1].min(initial=np.inf)
        if bottom < start < bottom + BELOW_A_HEADLINE * unit:
            # The first row may be a byline.
            first = everything[later & (everything[:, 1] < start + 2 * unit)]
            widened[index, ::2] = min(x0, first[:, 0].min()), max(x1, first[:, 2].max())
    return widened


def _channels(extents: Array, walls: Array, side: int) -> Iterator[_Channel]:
    edge, heights = extents[:, 1 - side], boxes.sizes(extents)[:, 1]
    y = boxes.centres(extents)[:, 1]
    reach = (
        heights[:, None] * np.array([-EDGE_TOLERANCE, -EDGE_SKIP, EDGE_TOLERANCE, EDGE_SKIP]) / 2
    )
    near = boxes.overlapping_pairs(np.stack([edge, y, edge, y], axis=1) + reach)
    labels, top, bottom = boxes.connected(len(extents), *near), y.min(), y.max()
    for label in np.flatnonzero(np.bincount(labels) >= MIN_EDGE_LINES):
        aligned = labels == label
        unit, x = median(heights[aligned].tolist()), median(edge[aligned].tolist())
        x0, x1 = sorted(x - side * unit * distance for distance in CHANNEL)
        crossing = (walls[:, 0] < x1) & (walls[:, 2] > x0) & ~aligned
        stops = np.concatenate([[top - 2 * unit], np.sort(y[crossing]), [bottom + 2 * unit]])
        stretches = np.searchsorted(stops, y[aligned])
        counts = np.bincount(stretches)
        for end in np.flatnonzero(counts >= MIN_EDGE_LINES):
            box = np.array([x0, stops[end - 1] + unit / 2, x1, stops[end] - unit / 2])
            yield _Channel(box, side, unit, float(y[aligned][stretches == end].min()))


def _beside(channel: _Channel, parts: list[Span], side: int) -> list[Span]:
    """The nearest part on one side of the channel in each of its rows. `parts` go downwards."""
    x0, y0, _, y1 = channel.box.tolist()
    reach = JUDGED_HEIGHT * channel.unit
    y0, y1 = max(y0, channel.first_line - reach), min(y1, channel.first_line + reach)
    level = parts[bisect_right(parts, y0, key=_Y) : bisect_left(parts, y1, key=_Y)]
    nearest: list[Span] = []
    for part in [p for p in level if (p.x0 > x0 if side > 0 else p.x0 < x0)]:
        if not nearest or part.y - nearest[-1].y > 0.6 * channel.unit:
            nearest.append(part)
        elif side * part.x0 < side * nearest[-1].x0:
            nearest[-1] = part
    if side != channel.side:
        return nearest
    return [p for p in nearest if abs((p.x0 if side > 0 else p.x1) - x0) < 4 * channel.unit]


def _typical_length(parts: list[Span]) -> int:
    return sorted(len(part.text) for part in parts)[len(parts) // 2] if parts else 0


def _behind_markers(channel: _Channel, parts: list[Span]) -> bool:
    return _typical_length(_beside(channel, parts, -1)) < 9


def _reads_on(parts: list[Span]) -> bool:
    """Whether the parts look like the successive lines of a text."""
    text, length = "".join(part.text for part in parts), _typical_length(parts)
    if length < MIN_COLUMN_CHARACTERS or sum(map(str.isalpha, text)) < 0.6 * len(text):
        return False
    mid_sentence = sum(part.text[0].islower() for part in parts) / len(parts)
    return mid_sentence >= 0.3 or length >= WIDE_COLUMN_CHARACTERS


def _parts_texts(rule: _Channel, parts: list[Span]) -> bool:
    """Whether text runs down both sides of a rule, however few or uneven its lines."""
    sides = _beside(rule, parts, -1), _beside(rule, parts, 1)
    return all(len(lines) >= 2 and _reads_on(lines) for lines in sides)


def _is_gutter(channel: _Channel, parts: list[Span]) -> bool:
    other = _beside(channel, parts, -channel.side)
    own = _beside(channel, parts, channel.side) if other else []
    if len(own) < MIN_EDGE_LINES or not _reads_on(own):
        return False
    widths = boxes.sizes(boxes_of(own))[:, 0]
    if np.mean(widths > 0.7 * np.percentile(widths, 75)) < 0.5:
        return False
    ends = boxes_of(own)[:, 1 - channel.side]
    if np.mean(np.abs(ends - channel.box[0]) < (CHANNEL[1] + EDGE_TOLERANCE) * channel.unit) < 0.5:
        return False  # Ragged lines of which a few happen to end together.
    own_y, other_y = (np.array([part.y for part in side]) for side in (own, other))
    offsets = np.abs(own_y - other_y[:, None]).min(axis=1) / channel.unit
    if len(own) >= 5 and np.mean((offsets > 0.2) & (offsets < 1)) > 0.5 and len(other) >= 2:
        return True  # A caption or a side note, which keeps its own line spacing.
    gap = np.median([abs((p.x1 if channel.side > 0 else p.x0) - channel.box[0]) for p in other])
    if len(own) < 5 and gap < channel.unit:
        return False  # Stretched spaces that happen to line up.
    # Labels stand beside some lines of their values only; a column stands beside them all.
    alongside = np.sum((own_y > other_y[0] - channel.unit) & (own_y < other_y[-1] + channel.unit))
    enough = len(other) >= 3 or _typical_length(other) >= WIDE_COLUMN_CHARACTERS
    labels = channel.side > 0 and len(other) <= 0.6 * alongside
    return _reads_on(other) and enough and not labels
