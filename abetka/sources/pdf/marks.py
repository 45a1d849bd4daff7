"""Drawings that belong to the text: lines that strike it out, tick boxes and bullets."""

from dataclasses import replace

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.sources.pdf.drawings import WHITE, Drawings
from abetka.sources.pdf.glyphs import Glyphs, turned_boxes

STRIKE_HEIGHTS = (0.14, 0.5)
"""Ems above the baseline."""
MIN_STRUCK_SHARE = 0.7
"""Of a line's length. A chart's grid runs through its labels and far beyond them."""
TICK_BOX_SIDES = (5.0, 18.0)
LABEL_REACH = 3.0
"""In sides of a tick box."""
TICKS = list("xXхХvV×+✓✔✕✖✗✘")

BULLET_SIDES, BULLET_GAPS = (0.2, 0.5), (0.25, 1.5)
"""In ems."""

TickBox = tuple[Array, bool]


def with_strikes(glyphs: Glyphs, rules: Array) -> tuple[Glyphs, Array]:
    """`glyphs` all run one way. Also gives which of the rules strike them out."""
    level = turned_boxes(rules, -glyphs.angle[0])
    lengths, heights = boxes.sizes(level)[:, 0], boxes.centres(level)[:, 1]
    strikes, struck = np.zeros(len(rules), bool), glyphs.struck.copy()
    low, high = glyphs.baseline - np.outer(STRIKE_HEIGHTS, glyphs.size)
    crossing = np.searchsorted(np.sort(high), heights) > np.searchsorted(np.sort(low), heights)
    middles = glyphs.x + glyphs.width / 2
    for rule in np.flatnonzero(crossing & (lengths > boxes.sizes(level)[:, 1])):
        own = (high < heights[rule]) & (heights[rule] < low)
        own &= (level[rule, 0] < middles) & (middles < level[rule, 2])
        if glyphs.width[own].sum() > MIN_STRUCK_SHARE * lengths[rule]:
            strikes[rule] = struck[own] = True
    return replace(glyphs, struck=struck), strikes


def with_tick_boxes(
    glyphs: Glyphs, drawings: Drawings, fields: list[TickBox]
) -> tuple[Glyphs, Drawings]:
    """Form fields and small drawn squares beside text become ☐ and ☑, and stop being rules."""
    found = list(fields)
    for square in _lone_squares(drawings):
        is_field = any(boxes.iou(square, place) > 0.3 for place, _ in fields)
        inside = glyphs.text[boxes.contains(square, glyphs.middles) & ~glyphs.blank]
        if not is_field and np.isin(inside, TICKS).all() and _label(glyphs, square) is not None:
            found.append((square, bool(len(inside)) or _holds_a_mark(square, drawings)))
    if not found:
        return glyphs, drawings
    places = np.array([place for place, _ in found])[:, None] + np.array([-1, -1, 1, 1])
    signs = [
        _sign(glyphs, place, "☑" if ticked else "☐", _label(glyphs, place))
        for place, ticked in found
    ]
    replaced = boxes.contains(places, glyphs.middles).any(axis=0)
    replaced &= np.isin(glyphs.text, [*TICKS, *"☐☑☒□❏❑○"])
    sides = boxes.contains(places, drawings.rules[:, :2]) & boxes.contains(
        places, drawings.rules[:, 2:]
    )
    rules = drawings.rules[~sides.any(axis=0)]
    return Glyphs.join([glyphs[~replaced], *signs]), replace(drawings, rules=rules)


def with_bullets(glyphs: Glyphs, dots: Array) -> Glyphs:
    """A browser draws a list's bullets, each just before the start of a level line."""
    if not len(dots):
        return glyphs
    dots = boxes.merged(dots)  # One may be both filled and stroked.
    level = np.flatnonzero((glyphs.angle == 0) & ~glyphs.blank)
    own = glyphs[level]
    reach = np.stack([own.x, own.baseline, own.x + own.width, own.baseline], axis=1)
    reach += np.outer(own.size, (-BULLET_GAPS[1], -0.4, BULLET_GAPS[1], -0.25))
    near_dots, near_glyphs = boxes.overlaps_between(dots, reach)
    bullets = []
    for pairs in boxes.groups(near_dots):
        dot, near = dots[near_dots[pairs[0]]], near_glyphs[pairs]
        first = near[own.x[near].argmin()]
        side, gap = np.array([dot[2] - dot[0], own.x[first] - dot[2]]) / own.size[first]
        if BULLET_SIDES[0] < side < BULLET_SIDES[1] and gap > BULLET_GAPS[0]:
            bullets.append(_sign(glyphs, dot, "•", level[first]))
    return Glyphs.join([glyphs, *bullets]) if bullets else glyphs


def _lone_squares(drawings: Drawings) -> list[Array]:
    """Not the cells of a grid, which touch other rules, nor the coloured keys of a chart."""
    width, height = boxes.sizes(drawings.frames).T
    small = (TICK_BOX_SIDES[0] < width) & (width < TICK_BOX_SIDES[1])
    coloured = drawings.shades[(drawings.shade_colours < WHITE - 0.1).any(axis=1)]
    squares: list[Array] = []
    for square in drawings.frames[small & (np.abs(width - height) < 0.15 * width)]:
        around = square + np.array([-1.5, -1.5, 1.5, 1.5])
        touching = drawings.rules[
            boxes.intersection(drawings.rules + np.array([0, 0, 0.1, 0.1]), around) > 0
        ]
        alone = boxes.contains(around, touching.reshape(-1, 2)).all()
        if (
            alone
            and not (boxes.iou(np.array([*coloured, *squares]).reshape(-1, 4), square) > 0.7).any()
        ):
            squares.append(square)
    return squares


def _holds_a_mark(square: Array, drawings: Drawings) -> bool:
    dark = drawings.shades[(drawings.shade_colours < 0.5).all(axis=1)]
    marks = np.concatenate([drawings.shapes, dark])
    small = (boxes.sizes(marks) < 2 * boxes.sizes(square)).all(axis=1)
    return bool((small & boxes.contains(square, boxes.centres(marks))).any())


def _label(glyphs: Glyphs, place: Array) -> int | None:
    """The nearest glyph in the same row."""
    x0, y0, x1, y1 = turned_boxes(np.tile(place, (len(glyphs), 1)), -glyphs.angle).T
    middle = glyphs.baseline - glyphs.size / 3
    distance = np.maximum(glyphs.x - x1, x0 - glyphs.x - glyphs.width)
    beside = (y0 < middle) & (middle < y1) & ~glyphs.blank & (distance > -1)
    near = np.flatnonzero(beside & (distance < LABEL_REACH * (x1 - x0)))
    return int(near[distance[near].argmin()]) if len(near) else None


def _sign(glyphs: Glyphs, place: Array, text: str, label: int | None) -> Glyphs:
    """In the line of its label, or level where the label is not native text."""
    angle = np.zeros(1, int) if label is None else glyphs.angle[[label]]
    x0, y0, x1, y1 = turned_boxes(place[None], -angle).T
    size = y1 - y0 if label is None else glyphs.size[[label]]
    none, plain = np.full(1, -1), np.zeros(1, bool)
    return Glyphs(
        text=np.array([text]),
        boxes=place[None],
        origins=place[None, :2],
        # Narrower than the box, so that a gap parts it from the closest label.
        x=x0 + (x1 - x0) / 5,
        width=(x1 - x0) * 3 / 5,
        baseline=y1 - size / 5 if label is None else glyphs.baseline[[label]],
        size=size,
        angle=angle,
        font=none,
        painted=none,
        bold=plain,
        italic=plain,
        struck=plain,
    )
