"""What lines say about each other: the way up, and which of them are pieces of one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from abetka.finder.lines import SURELY_UPRIGHT, TextLine, centre_line
from abetka.geometry import boxes
from abetka.geometry.boxes import Array

SAME_AXIS = math.cos(math.radians(30))
OUTVOTED = 10
REVERSIBLE_LENGTH = 10
"""In x-heights. So few letters may look right either way up: `no` and `ou`, 66 and 99."""

LONE_REACH = 1.6
"""A lone sign is joined from further off, since only its line can tell its size: з or 3."""


class Tolerance(NamedTuple):
    """Between two pieces of one line. Lengths are in x-heights."""

    overlap: float
    gap: float
    step: float
    size_ratio: float
    manner: float
    """In the probability of being handwritten."""


PRINT, HANDWRITING = Tolerance(1.0, 2.0, 0.45, 1.3, 0.4), Tolerance(7.0, 10.0, 1.4, 2.0, 1.0)


def agreed(lines: list[TextLine]) -> list[TextLine]:
    """Short and unsure lines take the way up of those along their axis, lone signs the page's."""
    headings = np.array([line.heading for line in lines])
    says = np.array([line.upright * line.length for line in lines])
    settled = []
    for line in lines:
        alignment = (headings / line.heading).real
        along = says @ (alignment * (np.abs(alignment) > SAME_AXIS))
        if line.lone and says.sum() > OUTVOTED * line.length:
            line = line.turned(np.exp(1j * np.angle(says @ headings)))
        elif line.length < REVERSIBLE_LENGTH * line.size and abs(along) > OUTVOTED * line.length:
            line = replace(line.flipped() if along < 0 else line, upright=1)
        elif line.upright < SURELY_UPRIGHT and along < 0:
            line = line.flipped()
        settled.append(line)
    return settled


def directions(lines: Sequence[TextLine]) -> Iterator[Array]:
    """The indices of the lines that run each way."""
    headings = np.array([line.heading for line in lines])
    weights = np.array([line.length / line.size for line in lines])
    left = np.arange(len(lines))
    while len(left):
        main = weights[left] @ headings[left] ** 4
        # Text runs along a page's two axes, so the sum of fourth powers gives them both.
        ways = np.exp(1j * (np.angle(main) + 2 * np.pi * np.arange(4)) / 4)
        near = (headings[left] / ways[:, None]).real >= SAME_AXIS
        own = near[np.argmax(near @ weights[left])]
        own[0] |= not own.any()
        yield left[own]
        left = left[~own]


def joined(
    lines: list[TextLine], most: Tolerance = PRINT, others: Sequence[TextLine] = ()
) -> list[TextLine]:
    """The pieces of a broken line as one, unless one of the `others` lies between them."""
    if not lines:
        return []
    sizes = np.array([line.size for line in lines])[:, None]
    starts, ends = (boxes.pairs(np.array([line.points[at] for line in lines])) for at in (0, -1))
    reach = (np.hstack([at - most.gap * sizes, at + most.gap * sizes]) for at in (ends, starts))
    following: dict[int, int] = {}
    pairs = np.stack(boxes.overlaps_between(*reach), axis=1)
    gaps = np.hypot(*(starts[pairs[:, 1]] - ends[pairs[:, 0]]).T)
    for first, second in pairs[gaps.argsort()]:
        free = first not in following and second not in following.values()
        pair = lines[first], lines[second]
        if free and _runs_on(*pair, most) and not any(_lies_between(own, *pair) for own in others):
            following[first] = second
    links = np.array(list(following.items()), int).reshape(-1, 2).T
    return [
        _whole([lines[n] for n in own]) for own in boxes.groups(boxes.connected(len(lines), *links))
    ]


def _runs_on(first: TextLine, second: TextLine, most: Tolerance) -> bool:
    short, long = sorted((first, second), key=lambda line: line.length)
    gap = (second.points[0] - first.points[-1]) / long.heading / long.size
    ratio = most.size_ratio ** (2 if short.lone else 1)
    return (
        first is not second
        and -min(most.overlap, short.length / long.size / 2)
        < gap.real
        < most.gap * (LONE_REACH if short.lone and not long.lone else 1)
        and abs(gap.imag) < most.step
        and 1 / ratio < short.size / long.size < ratio
        and (first.heading / second.heading).real > SAME_AXIS
        and abs(first.light - second.light) < 0.5
        and abs(first.handwritten - second.handwritten) < most.manner
    )


def _lies_between(line: TextLine, first: TextLine, second: TextLine) -> bool:
    middle, end, start = line.points.mean(), first.points[-1], second.points[0]
    return bool(abs(middle - end) + abs(start - middle) < abs(start - end) + line.size)


def _whole(pieces: list[TextLine]) -> TextLine:
    longest = max(pieces, key=lambda line: line.length)
    if len(pieces) == 1:
        return longest
    points = np.concatenate([line.points for line in pieces])
    weights = np.concatenate([np.full(len(line.points), line.length) for line in pieces])
    sizes = np.concatenate([line.sizes for line in pieces])
    points, sizes = centre_line(points, sizes, weights / weights.sum(), longest.heading)
    return replace(longest, points=points, sizes=sizes)
