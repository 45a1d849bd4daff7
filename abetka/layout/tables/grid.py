"""A table's finest grid. Rules and white channels are evidence for the same borders.

Lengths are in cell heights. Axis 0 is x, which the borders of columns divide.
"""

from dataclasses import dataclass

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.layout.tables.evidence import Evidence
from abetka.layout.tables.graph import Ruling

STEP = 0.05
MAX_STEPS = 20_000
# A border may pass through this much of a phrase's box, since lines that are set close overlap.
MARGINS = (0.05, 0.25)
SAME_RULE = 0.4
# A rule along this share of the table is a border, even with nothing on one side of it.
FULL_RULE = 0.6
NARROWEST_BLANK = 0.9
FRAME_REACH = (4.0, 1.5)
MIN_VOTES = 0.1
SPANNER_COST, RULE_PULL = 0.02, 0.03


@dataclass(frozen=True)
class Grid:
    borders: tuple[Array, Array]
    """Along each axis, the outer two included."""
    drawn: tuple[Array, Array]
    """For each axis, `[its borders, slots along them]`: whether a rule is there."""
    level_rules: Array

    @property
    def shape(self) -> tuple[int, int]:
        """Columns and rows."""
        return len(self.borders[0]) - 1, len(self.borders[1]) - 1

    def slots_of(self, points: Array) -> Array:
        return np.stack(
            [np.searchsorted(self.borders[axis][1:-1], points[:, axis]) for axis in (0, 1)], axis=1
        )

    def boxes_of(self, places: Array) -> Array:
        return np.stack([self.borders[side % 2][places[:, side]] for side in range(4)], axis=1)

    def underlined(self, place: Array, text: Array) -> tuple[int, int] | None:
        """The columns that a rule under a heading gathers, unless it runs under them all."""
        rules, xs, middle = self.level_rules, self.borders[0], boxes.centres(text)
        below = (rules[:, 1] > middle[1]) & (rules[:, 1] < self.borders[1][place[3]] + SAME_RULE)
        middles = (xs[1:] + xs[:-1]) / 2
        for x0, _, x1, _ in rules[below & (rules[:, 0] < middle[0]) & (middle[0] < rules[:, 2])]:
            first, end = np.searchsorted(middles, (x0, x1)).tolist()
            if 1 < end - first < len(middles) - 1:
                return first, end
        return None


def cores(extents: Array) -> Array:
    """The part of each phrase's box that a border must not cross."""
    sizes = boxes.sizes(extents)
    return boxes.from_centres(
        boxes.centres(extents), np.maximum(sizes - 2 * np.array(MARGINS), 0.1)
    )


def grid_of(evidence: Evidence, others: Array, ruling: Ruling) -> Grid:
    """`others` are the boxes of all phrases on the page, which the table must not grow over."""
    text = boxes.union(evidence.extents)
    frame = _frame(text, others, ruling)
    rules = [_within(ruling.dividing(axis), frame, axis) for axis in (0, 1)]
    xs, ys = (_borders(evidence, frame, rules, axis) for axis in (0, 1))
    return Grid((xs, ys), (_drawn(rules[0], xs, ys, 0), _drawn(rules[1], ys, xs, 1)), rules[1])


def _frame(text: Array, others: Array, ruling: Ruling) -> Array:
    """The table's box: out to the rules round its text, and over blank ruled rows and columns."""
    frame, centres = text.copy(), boxes.centres(others)
    for side in (1, 3, 0, 2):
        axis, outwards = side % 2, 1 if side > 1 else -1
        rules, ribs = ruling.dividing(axis), ruling.dividing(1 - axis)
        start, end = text[1 - axis :: 2]
        shared = np.minimum(rules[:, 3 - axis], end) - np.maximum(rules[:, 1 - axis], start)
        places = outwards * rules[shared > FULL_RULE * (end - start), axis]
        edge = outwards * text[side]
        # Rules that run out from within the table show how far it goes on.
        inner = (ribs[:, 1 - axis] > start) & (ribs[:, 1 - axis] < end)
        ends = outwards * ribs[inner & (outwards * ribs[:, (side + 2) % 4] < edge), side]
        reach = max(edge + FRAME_REACH[axis], ends.max(initial=edge) + SAME_RULE)
        across = (centres[:, 1 - axis] > start) & (centres[:, 1 - axis] < end)
        beyond = outwards * centres[across, axis]
        reach = min(reach, beyond[beyond > edge].min(initial=np.inf))
        places = np.concatenate([places, ends[ends > edge]])
        places = places[(places > edge - MARGINS[axis]) & (places < reach)]
        if len(places):
            frame[side] = outwards * places.max()
    return frame


def _within(rules: Array, frame: Array, axis: int) -> Array:
    reach = np.roll([SAME_RULE, 0], axis)
    clipped = rules.clip(np.tile(frame[:2] - reach, 2), np.tile(frame[2:] + reach, 2))
    return clipped[(clipped[:, axis] == rules[:, axis]) & (boxes.sizes(clipped)[:, 1 - axis] > 0.5)]


def _borders(evidence: Evidence, frame: Array, rules: list[Array], axis: int) -> Array:
    start, end = frame[axis::2]
    places, shares = _collinear(rules[axis], axis)
    shares = shares / boxes.sizes(frame)[1 - axis]
    inner = (places > start) & (places < end)
    walls = rules[axis][_boxed_in(rules[axis], rules[1 - axis]), axis]
    walled = np.abs(places[:, None] - walls).min(axis=1, initial=np.inf) < SAME_RULE
    full = places[inner & (walled | (shares > FULL_RULE))]
    chosen = np.sort([start, *full, *_voted(evidence, frame, places[inner], full, axis), end])

    # A blank band is a row or a column only if it is ruled all round.
    filled = np.histogram(boxes.centres(evidence.extents)[:, axis], chosen)[0] > 0
    ruled = np.abs(chosen[:, None] - places).min(axis=1, initial=np.inf) < SAME_RULE
    ruled[[0, -1]] = True
    middles, ribs = (chosen[1:, None] + chosen[:-1, None]) / 2, rules[1 - axis]
    crossed = ((ribs[:, axis] < middles) & (middles < ribs[:, axis + 2])).sum(axis=1)
    blank = ruled[1:] & ruled[:-1] & (np.diff(chosen) > NARROWEST_BLANK)
    blank &= crossed > crossed[filled].max() / 2
    # A scrap of a rule that was read as a sign would get a sliver of its own.
    kept = np.flatnonzero((filled | blank) & (np.diff(chosen) > SAME_RULE / 4))
    after, before = kept[:-1] + 1, kept[1:]
    return np.array([start, *np.where(ruled[after], chosen[after], chosen[before]), end])


def _boxed_in(rules: Array, crossing: Array) -> Array:
    """Whether each rule ends on other rules, as a cell's wall does and an underline does not."""
    ends, near = rules.reshape(-1, 2), SAME_RULE * np.array([-1, -1, 1, 1])
    end, _ = boxes.overlaps_between(np.hstack([ends, ends + 0.01]), crossing + near)
    met = np.isin(np.arange(len(ends)), end)
    return met[::2] & met[1::2]


def _collinear(rules: Array, axis: int) -> tuple[Array, Array]:
    """The places where there are rules, and how much rule there is at each."""
    rules = rules[np.argsort(rules[:, axis])]
    place = np.cumsum(np.diff(rules[:, axis], prepend=-np.inf) > SAME_RULE) - 1
    lengths = boxes.sizes(rules)[:, 1 - axis]
    total = np.bincount(place, lengths)
    return np.bincount(place, lengths * rules[:, axis]) / total, total


def _voted(evidence: Evidence, frame: Array, ruled: Array, given: Array, axis: int) -> list[float]:
    """Borders that part what belongs in different cells, and cut through little else.

    Each gap between neighbours votes for or against all places in it, and each phrase against.
    The best place is taken, the gaps that it has parted vote no more, and so on.
    """
    start, end = frame[axis::2]
    step = max(STEP, (end - start) / MAX_STEPS)
    count = int((end - start) / step) + 2

    def steps(places: Array) -> Array:
        return ((places - start) / step).astype(int).clip(0, count - 1)

    def tally(firsts: Array, lasts: Array, votes: Array) -> Array:
        changes = np.bincount(firsts, votes, count + 1) - np.bincount(lasts + 1, votes, count + 1)
        return np.cumsum(changes, dtype=float)[:-1]

    lows, highs = cores(evidence.extents)[:, axis::2].T
    links, firm = evidence.links[evidence.links.axis == axis], 1 - evidence.spanning[:, axis]
    firsts, lasts = np.sort([steps(highs[links.before]) + 1, steps(lows[links.after]) - 1], axis=0)
    firsts, lasts = firsts.clip(0, count - 1), lasts.clip(0, count - 1)
    votes = 1 - 2 * links.same_cell
    pending = votes > 0
    objections = -votes * ~pending * np.minimum(firm[links.before], firm[links.after])
    scores = tally(firsts, lasts, votes * pending - objections)
    scores -= tally(steps(lows), steps(highs), firm + SPANNER_COST)
    scores[np.unique(steps(ruled))] += RULE_PULL

    chosen, waiting = [], steps(given).tolist()
    while waiting or scores.max() > MIN_VOTES:
        if waiting:
            place = waiting.pop()
        else:
            best = int(scores.argmax())
            level = np.append(scores[best:], -np.inf) > scores[best] - 1e-6
            place = best + (int(level.argmin()) - 1) // 2
            chosen.append(start + (place + 0.5) * step)
        parted = pending & (firsts <= place) & (place <= lasts)
        scores -= tally(firsts[parted], lasts[parted], votes[parted])
        pending &= ~parted
    return chosen


def _drawn(rules: Array, borders: Array, stops: Array, axis: int) -> Array:
    nearest = np.searchsorted((borders[1:] + borders[:-1]) / 2, rules[:, axis])
    on_border = np.abs(borders[nearest] - rules[:, axis]) < SAME_RULE
    rules, covered = rules[on_border], np.zeros((len(borders), len(stops) - 1))
    shared = np.minimum(rules[:, [3 - axis]], stops[1:]) - np.maximum(
        rules[:, [1 - axis]], stops[:-1]
    )
    np.add.at(covered, nearest[on_border], shared.clip(0))
    return covered > 0.4 * np.diff(stops)
