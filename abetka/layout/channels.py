"""Upright channels that may part columns. Lengths are in cell heights."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from statistics import median

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.layout.roles import HEADING_SIZE
from abetka.layout.spans import Span

EDGE_TOLERANCE = 0.3
EDGE_SKIP = 3.5
"""An edge goes on past this much indented or short text."""
MIN_EDGE_LINES = 3
CHANNEL = (0.35, 0.65)
ABOVE_A_HEADLINE, BELOW_A_HEADLINE = 0.5, 3.0
"""The least blank over it, and the most under it."""
JUDGED_HEIGHT = 120
"""A channel is judged within this reach, about a page, so that very long pages cost no more."""
_Y = attrgetter("y")


@dataclass(frozen=True)
class Channel:
    box: Array
    side: int
    """1 if the aligned text is on its right, -1 if on its left, and 0 for a rule."""
    unit: float
    first_line: float
    """The y of the first text that is aligned along it."""

    def beside(self, parts: list[Span], side: int) -> list[Span]:
        """The nearest part on one side of the channel in each of its rows. `parts` go downwards."""
        x0, y0, _, y1 = self.box.tolist()
        reach = JUDGED_HEIGHT * self.unit
        y0, y1 = max(y0, self.first_line - reach), min(y1, self.first_line + reach)
        level = parts[bisect_right(parts, y0, key=_Y) : bisect_left(parts, y1, key=_Y)]
        nearest: list[Span] = []
        for part in [p for p in level if (p.x0 > x0 if side > 0 else p.x0 < x0)]:
            if not nearest or part.y - nearest[-1].y > 0.6 * self.unit:
                nearest.append(part)
            elif side * part.x0 < side * nearest[-1].x0:
                nearest[-1] = part
        if side != self.side:
            return nearest
        return [p for p in nearest if abs((p.x0 if side > 0 else p.x1) - x0) < 4 * self.unit]


def places_of(channels: Iterable[Channel]) -> Array:
    return np.array([channel.box for channel in channels]).reshape(-1, 4)


def upright_rules(rules: Array, unit: float) -> Array:
    """Those as tall as a few lines. A PDF's stroke gets some width, to stand in a line's way."""
    return rules[boxes.sizes(rules)[:, 1] > MIN_EDGE_LINES * unit] + (-0.01, 0, 0.01, 0)


def along_rules(uprights: Array, obstacles: Array, unit: float) -> list[Channel]:
    free = np.delete(uprights, boxes.overlaps_between(uprights, obstacles)[0], axis=0)
    return [Channel(rule, 0, unit, rule[1]) for rule in free]


def along_edges(extents: Array, artwork: Array, unit: float) -> list[Channel]:
    """The blank ones beside boxes that start or end together."""
    walls = _with_headlines_widened(extents, artwork, unit)
    return [channel for side in (1, -1) for channel in _channels(extents, walls, side)]


def _with_headlines_widened(extents: Array, artwork: Array, unit: float) -> Array:
    """Large type alone in its row heads all the columns that start under it, even if short."""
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


def _channels(extents: Array, walls: Array, side: int) -> Iterator[Channel]:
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
            yield Channel(box, side, unit, float(y[aligned][stretches == end].min()))
