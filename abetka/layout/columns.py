"""Finding gutters, and joining spans into lines everywhere else. Lengths are in cell heights.

A gutter is a blank channel along the straight edge of running text, with more text across it,
or a rule between two texts. The columns of forms, receipts and tables are not running text, so
their rows stay whole.
"""

from collections.abc import Sequence

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.layout.channels import (
    CHANNEL,
    EDGE_TOLERANCE,
    MIN_EDGE_LINES,
    Channel,
    along_edges,
    along_rules,
    places_of,
    upright_rules,
)
from abetka.layout.side_by_side import find_partitions
from abetka.layout.spans import SURE_BULLETS, Span, boxes_of, joined, neighbours

WIDEST_SPACE = 3.0
MIN_COLUMN_CHARACTERS = 13
WIDE_COLUMN_CHARACTERS = 28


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

    def pieces(channels: list[Channel]) -> list[Span]:
        join = narrow & unblocked(places_of(channels))
        return joined(spans, left[join], right[join])

    uprights = upright_rules(rules, unit)
    channels = (
        along_edges(extents, np.concatenate([obstacles, uprights]), unit) if len(gaps) else []
    )
    # The channel behind a list's markers is dropped first, so that its items count as text.
    parts = pieces(channels)
    wide = [channel for channel in channels if not _behind_markers(channel, parts)]
    parts = pieces(wide) if len(wide) < len(channels) else parts
    gutters = places_of([channel for channel in wide if _is_gutter(channel, parts)])
    if ruled := along_rules(uprights, obstacles, unit):
        columns = pieces([*wide, *ruled])
        ruled = [rule for rule in ruled if _parts_texts(rule, columns)]
        gutters = np.concatenate([gutters, places_of(ruled)])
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


def _typical_length(parts: list[Span]) -> int:
    return sorted(len(part.text) for part in parts)[len(parts) // 2] if parts else 0


def _behind_markers(channel: Channel, parts: list[Span]) -> bool:
    return _typical_length(channel.beside(parts, -1)) < 9


def _reads_on(parts: list[Span]) -> bool:
    """Whether the parts look like the successive lines of a text."""
    text, length = "".join(part.text for part in parts), _typical_length(parts)
    if length < MIN_COLUMN_CHARACTERS or sum(map(str.isalpha, text)) < 0.6 * len(text):
        return False
    mid_sentence = sum(part.text[0].islower() for part in parts) / len(parts)
    return mid_sentence >= 0.3 or length >= WIDE_COLUMN_CHARACTERS


def _parts_texts(rule: Channel, parts: list[Span]) -> bool:
    """Whether text runs down both sides of a rule, however few or uneven its lines."""
    sides = rule.beside(parts, -1), rule.beside(parts, 1)
    return all(len(lines) >= 2 and _reads_on(lines) for lines in sides)


def _is_gutter(channel: Channel, parts: list[Span]) -> bool:
    other = channel.beside(parts, -channel.side)
    own = channel.beside(parts, channel.side) if other else []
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
