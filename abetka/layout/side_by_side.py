"""Short blocks that stand side by side: parties' details, signatures, letterheads and sidebars.

They look like a form's labels and values, whose rows must stay whole, so a blank channel parts
them only on some sign that each side is a text of its own. Lengths are in cell heights.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.layout.spans import Span, boxes_of, neighbours

MIN_CHANNEL = 1.5
MAX_BLANK = 2.6
"""The most blank height within a block, as above a signature."""
MAX_LINES, SIDEBAR_LINES = 25, 6
MOST_LABELS, MOSTLY_PAIRED = 0.25, 0.6
SAME_ROW = 0.3
# Also as the detector's shapes, in which Cyrillic letters stand as their Latin look-alikes.
CAPTION = re.compile(
    r"(fig|table|chart|photo|[рp]и[сc]|[мm][аa]л|[тt][аa]бл|ф[оo]т[оo])\w*\.? ?\d", re.IGNORECASE
)
_WORD = re.compile(r"[^\W\d_]{3}")
_OPENING = re.compile(r"[^\W\d_]{3,}|[^\W\d_]\. ?[^\W\d_]\.$|___")
_CONTACT = re.compile(r"\b\d{5}\b|\w@\w|\d{3}[- ]\d\d[- ]\d\d|www\.")


@dataclass
class _Channel:
    x0: float
    x1: float
    unit: float

    def passes(self, part: Span) -> bool:
        """Narrows the channel to pass the part, unless too little would be left."""
        before, after = min(part.x0, self.x1) - self.x0, self.x1 - max(part.x1, self.x0)
        if max(before, after) < MIN_CHANNEL * self.unit:
            return False
        if before > after:
            self.x1 = self.x0 + before
        else:
            self.x0 = self.x1 - after
        return True


def find_partitions(parts: Sequence[Span], gutters: Array) -> Array:
    """The boxes of the channels between blocks. `parts` go from top to bottom."""
    extents, found = boxes_of(parts), []
    starts, ends = neighbours(parts, min_overlap=0)
    gaps = np.stack([extents[starts, 2], boxes.centres(extents)[starts, 1], extents[ends, 0]], 1)
    untried = gaps[:, 2] - gaps[:, 0] > MIN_CHANNEL * boxes.sizes(extents)[starts, 1]
    for index in np.argsort(starts).tolist():
        if not untried[index]:
            continue
        start, (x0, y, x1) = int(starts[index]), gaps[index].tolist()
        channel = _Channel(x0, x1, parts[start].height)
        left, right = _column_around(parts[start].x0, y, gutters)
        if x1 > right:
            continue
        above, below = (
            _passed(channel, (parts[n] for n in way if left < parts[n].x0 < right), y)
            for way in (range(start - 1, -1, -1), range(start, len(parts)))
        )
        beside = [*reversed(above), *below]
        if not beside:
            continue
        across = (gaps[:, 0] < channel.x1) & (gaps[:, 2] > channel.x0)
        untried &= ~(across & (gaps[:, 1] < beside[-1].y1))
        one, other = _sides(beside, channel)
        x, half = (channel.x0 + channel.x1) / 2, channel.unit / 4
        if _have_own_rows(one, other, channel.unit):
            found.append((x - half, beside[0].y0, x + half, beside[-1].y1))
        elif _are_blocks(one, other, channel.unit):
            top, bottom = min(one[0].y0, other[0].y0), max(one[-1].y1, other[-1].y1)
            found.append((x - half, top, x + half, bottom))
    return np.array(found).reshape(-1, 4)


def _column_around(x: float, y: float, gutters: Array) -> tuple[float, float]:
    xs = gutters[(gutters[:, 1] < y) & (y < gutters[:, 3]), 0]
    return xs[xs < x].max(initial=-np.inf), xs[xs > x].min(initial=np.inf)


def _passed(channel: _Channel, parts: Iterable[Span], y: float) -> list[Span]:
    """The parts, going up or down from `y`, until one blocks the channel or the text breaks off."""
    passed: list[Span] = []
    for part in parts:
        if abs(part.y - y) > (1 + MAX_BLANK) * channel.unit:
            break
        if not channel.passes(part):
            return [own for own in passed if abs(own.y - part.y) > channel.unit / 2]
        passed.append(part)
        y = part.y
    return passed


def _sides(parts: list[Span], channel: _Channel) -> tuple[list[Span], list[Span]]:
    """The nearest part of each row on the left and on the right, where the two are abreast."""
    left = _nearest((part for part in parts if part.x0 < channel.x0), -1)
    right = _nearest((part for part in parts if part.x0 >= channel.x0), 1)
    if not left or not right:
        return [], []
    return list(_abreast(left, right)), list(_abreast(right, left))


def _nearest(parts: Iterable[Span], side: int) -> list[Span]:
    rows: list[Span] = []
    for part in parts:
        if not rows or part.y - rows[-1].y > 0.6 * part.height:
            rows.append(part)
        elif side * part.x0 < side * rows[-1].x0:
            rows[-1] = part
    return rows


def _abreast(lines: list[Span], others: list[Span]) -> Iterator[Span]:
    """Without the paragraphs that lie wholly above or below the other side."""
    breaks = [n + 1 for n, (a, b) in enumerate(pairwise(lines)) if b.y0 - a.y1 > 0.8 * a.height]
    for start, end in pairwise([0, *breaks, len(lines)]):
        if lines[start].y0 < others[-1].y1 and lines[end - 1].y1 > others[0].y0:
            yield from lines[start:end]


def _have_own_rows(left: list[Span], right: list[Span], unit: float) -> bool:
    """A sidebar and the text beside it are level only by chance."""
    fewer, more = sorted((left, right), key=len)
    if len(fewer) < SIDEBAR_LINES or _labels(left) > MOST_LABELS:
        return False
    return _is_worded(left) and _is_worded(right) and _paired(fewer, more, unit) < MOSTLY_PAIRED


def _are_blocks(left: list[Span], right: list[Span], unit: float) -> bool:
    if left and right and CAPTION.match(left[0].text) and CAPTION.match(right[0].text):
        return True
    if not all(2 <= len(side) <= MAX_LINES and _is_worded(side) for side in (left, right)):
        return False
    labels, echoes = _labels(left), _echoes(left, right)
    if labels >= 0.5 and not echoes:
        return False
    if abs(left[0].y - right[0].y) < unit and (
        echoes >= 0.2 or _end_alike(left[0], right[0]) or (_is_titled(left) and _is_titled(right))
    ):
        return True
    # Each further sign can be met by chance in a form, which has many labels or blank rows.
    if labels > MOST_LABELS or not (_is_solid(left) and _is_solid(right)):
        return False
    unpaired = _paired(right, left, unit) < MOSTLY_PAIRED
    addressed = any(_CONTACT.search(line.text) for line in left)
    wrapped = [_runs_on(side) or _is_centred(side, unit) for side in (left, right)]
    return unpaired or addressed or all(wrapped) or (wrapped[0] and len(left) != len(right))


def _paired(lines: list[Span], others: list[Span], unit: float) -> float:
    """The share of the lines that are level with one of the others."""
    ys, other_ys = (np.array([line.y for line in side]) for side in (lines, others))
    return float(np.mean(np.abs(ys[:, None] - other_ys).min(axis=1) < SAME_ROW * unit))


def _labels(lines: list[Span]) -> float:
    return _share(line.text.endswith(":") for line in lines)


def _share(facts: Iterable[bool]) -> float:
    known = list(facts)
    return sum(known) / max(len(known), 1)


def _is_worded(lines: list[Span]) -> bool:
    """Not a column of prices, dates or list markers."""
    return _share(bool(_WORD.search(line.text)) or "___" in line.text for line in lines) > 0.6


def _echoes(left: list[Span], right: list[Span]) -> float:
    """The share of lines that open as one on the other side does: `Код`, `Director`, `М. П.`."""
    one, other = (
        Counter(match[0] for line in side if (match := _OPENING.match(line.text)))
        for side in (left, right)
    )
    # An opening that recurs down a side is a form's.
    return sum(one[word] == other[word] == 1 for word in one) / min(len(left), len(right))


def _end_alike(one: Span, other: Span) -> bool:
    """As do `Голова комісії` and `Секретар комісії`."""
    last = one.tokens[-1].text
    return last == other.tokens[-1].text and last.isalpha() and len(last) > 3


def _is_titled(lines: list[Span]) -> bool:
    title, *rest = lines
    signs = (lambda s: s.bold, lambda s: s.text.isupper(), lambda s: s.text.endswith(":"))
    return any(sign(title) and _share(map(sign, rest)) <= 0.5 for sign in signs)


def _is_solid(lines: list[Span]) -> bool:
    return _share(b.y0 - a.y1 < 0.8 * a.height for a, b in pairwise(lines)) > 0.7


def _runs_on(lines: list[Span]) -> bool:
    continued = _share(line.text[0].islower() for line in lines[1:])
    return continued >= 0.5 and not lines[0].text[0].islower()


def _is_centred(lines: list[Span], unit: float) -> bool:
    middles, lefts = [(line.x0 + line.x1) / 2 for line in lines], [line.x0 for line in lines]
    return max(middles) - min(middles) < unit / 2 < max(lefts) - min(lefts)
