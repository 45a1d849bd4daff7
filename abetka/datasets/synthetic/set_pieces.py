"""Lines that are not running text: cells, signs, controls, charts, drop capitals and combs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from abetka.datasets.fonts.segments import READINGS
from abetka.datasets.synthetic import clutter, plots, special_words, text
from abetka.datasets.synthetic.galley import Galley, in_case
from abetka.datasets.synthetic.listings import LONE_SIGNS
from abetka.datasets.synthetic.typeset import Style, width_of
from abetka.language.alphabet import UNKNOWN


def cells(galley: Galley, words: Iterator[str], baseline: float) -> None:
    """Values that stand alone, each a line of its own, at times between a table's rules."""
    sheet, style, rng, unit = galley.sheet, galley.plan.style, galley.rng, galley.unit
    x, ruled = galley.left, rng.random() < 0.4
    for word in islice(words, 4):
        value = text.filled(rng.choice(special_words.CELL_VALUES), galley.plan.language, rng)
        # Alone, a separator is a rule or a speck.
        value = word if rng.random() < 0.35 and word not in "|·" else value
        if style.can_set(value.replace(" ", "")) and x + width_of(value, style) < galley.right:
            end = x - style.space
            for part in value.split():
                end = sheet.put(part, style, end + style.space, baseline)
            if ruled:
                before, after = (unit * rng.uniform(0.3, 2.2) for _ in range(2))
                above, below = unit * rng.uniform(1.6, 2.2), unit * rng.uniform(0.45, 1)
                box = x - before, baseline - above, end + after, baseline + below
                clutter.frame(sheet.ink, box, galley.pen())
            x, sheet.line = end + 4.5 * unit, sheet.line + 1


def lone_signs(galley: Galley, baseline: float) -> None:
    """The finder takes a lone bracket for a capital, and lone quotes for small letters."""
    rng, x = galley.rng, galley.left
    for sign in rng.choices(LONE_SIGNS, k=5):
        quotes = '"' in sign
        scale = rng.uniform(1, 1.5) if quotes else rng.uniform(0.72, 1.05)
        style = replace(galley.plan.style, x_height=max(round(galley.unit * scale), 5))
        style = replace(style, drop=quotes * rng.uniform(0.3, 0.7))
        if style.can_set(sign) and x + width_of(sign, style) < galley.right:
            x = galley.sheet.put(sign, style, x, baseline) + 3.5 * galley.unit
            galley.sheet.line += 1


def buttons(galley: Galley, words: Iterator[str], baseline: float) -> None:
    """Outlined, or filled: then a strip shows the page around them as ink."""
    sheet, style, rng, unit = galley.sheet, galley.plan.style, galley.rng, galley.unit
    half, y, x = (
        unit * rng.uniform(1.15, 2.3),
        baseline - plots.MIDDLE * unit,
        galley.left - unit / 2,
    )
    radius, pen = half * rng.choice([0, 0.3, 1, 1, 1]), rng.choice([0, 0, 1.3 * galley.pen()])
    shapes, badges, padding = np.zeros_like(sheet.ink), rng.random() < 0.4, rng.uniform(0.6, 2)
    for word in islice(words, 8):
        word = text.filled(rng.choice(["D", "D", "Dd"]), "en", rng) if badges else word
        word = in_case(word, str.upper if galley.plan.capitals else str.capitalize)
        if not any(map(str.isalnum, word)) or not style.can_set(word):
            continue
        width = width_of(word, style)
        length = max(2 * half, width + unit) if badges else width + 2 * padding * unit
        if x + length < galley.right:
            clutter.button(shapes, (x, y - half, x + length, y + half), radius, pen)
            sheet.put(word, style, x + (length - width) / 2, baseline)
            x, sheet.line = x + length + unit * rng.uniform(0.5, 2.5), sheet.line + 1
    band = slice(max(round(y - 2.6 * unit), 0), round(y + 2.6 * unit))
    marks = (shapes if pen else 255 - shapes)[band] * rng.choice([1, rng.uniform(0.2, 1)])
    sheet.ink[band] = np.maximum(sheet.ink[band], marks)


def readouts(galley: Galley, _: Iterator[str], baseline: float) -> None:
    sheet, style, rng, x = galley.sheet, galley.plan.style, galley.rng, galley.left
    for pattern in rng.choices(READINGS, k=6):
        value = text.filled(pattern, "en", rng)
        if x + width_of(value, style) < galley.right:
            x = sheet.put(value, style, x, baseline) + galley.unit * rng.uniform(1.6, 4)
            sheet.line += rng.random() < 0.8


def menu_items(galley: Galley, words: Iterator[str], baseline: float) -> None:
    """Each opens with an icon, a checkbox or a radio button. An icon may be cut out alone."""
    sheet, style, rng, unit = galley.sheet, galley.plan.style, galley.rng, galley.unit
    x, gap = galley.left, unit * rng.uniform(0.3, 1.8)
    for word in islice(words, 8):
        sign, label = rng.choice(4 * UNKNOWN + "☐☐☑"), in_case(word, str.capitalize)
        if style.can_set(label) and x + 3 * unit + gap + width_of(label, style) < galley.right:
            # A size has one icon in each face.
            own = replace(style, x_height=unit * rng.randint(17, 22) / 20)
            x = sheet.put(sign, own, x, baseline) + gap
            x = sheet.put(label, style, x, baseline) if sign != UNKNOWN or rng.random() < 0.7 else x
            x, sheet.line = x + unit * rng.uniform(2.5, 4), sheet.line + 1


def chart_labels(galley: Galley, words: Iterator[str], baseline: float) -> None:
    """Each has a tick on one side, or a legend's key before it."""
    sheet, style, rng, unit = galley.sheet, galley.plan.style, galley.rng, galley.unit
    x, y = galley.left + 2 * unit, baseline - unit * rng.gauss(plots.MIDDLE, 0.1)
    for word in islice(words, 8):
        label = in_case(word, str.capitalize) if rng.random() < 0.3 else next(plots.scale(rng))
        if not (any(map(str.isalnum, label)) and style.can_set(label)):
            continue
        if x + width_of(label, style) + 2 * unit > galley.right:
            return
        end, side = sheet.put(label, style, x, baseline), rng.choice([-1, -1, -1, 1, 1, 0])
        if side:
            _axis(galley, end if side < 0 else x, y, side)
        else:
            key = x - unit * rng.uniform(0.6, 1.5)
            plots.Marker.random(unit, rng).key(sheet.ink, (key - 2.2 * unit, key), y)
        x, sheet.line = end + 7.5 * unit, sheet.line + 1


def _axis(galley: Galley, edge: float, y: float, side: int) -> None:
    """A rule, a shade or a bar, whose tick points to the label that has this `edge`."""
    ink, rng, unit = galley.sheet.ink, galley.rng, galley.unit
    ticks = plots.Ticks.random(unit, rng)
    x, top, bottom = edge - side * ticks.reach, y - 2.5 * unit, y + 2.5 * unit
    if rng.random() < 0.4:
        left, right = sorted(max(round(own), 0) for own in (x, x - side * 2 * unit))
        shade = rng.choice([rng.randint(30, 60), rng.randint(30, 220)])
        ink[max(round(top), 0) : round(bottom), left:right] = shade
    else:
        top, bottom = rng.choices([(top, bottom), (y, bottom), (top, y)], [6, 1, 1])[0]
        clutter.rule(ink, (x, top), (x, bottom), ticks.pen)
    ticks.draw(ink, x, y, side)


def drop_capitals(galley: Galley, words: Iterator[str], baseline: float) -> None:
    """The lines that a large letter opens have strips of their own, and are no `=` in its."""
    sheet, style, rng, unit = galley.sheet, galley.plan.style, galley.rng, galley.unit
    x, known = galley.left, [word for word in islice(words, 40) if style.can_set(word)]
    for letter in (word[0].upper()[0] for word in known if word[0].isalpha()):
        if not style.can_set(letter) or x + 3 * unit > galley.right:
            return
        margin, indent = x, sheet.put(letter, style, x, baseline) + unit * rng.uniform(0, 0.2)
        x, rows = min(indent + unit * rng.uniform(2.5, 4), galley.right), rng.choice([2, 3, 3, 4])
        small = Style(style.face, max(round(1.45 * unit / (2.6 * rows - 1.15)), 3))
        leading = (1.45 * unit - 1.45 * small.x_height) / (rows - 1)
        for row in range(1 - rows, rows // 2 + 1):
            start = indent if row <= 0 else margin
            while width_of(word := rng.choice(known), small) < x - start:
                start = small.space + sheet.put(
                    word, small, start, baseline + row * leading, labelled=False
                )
        x, sheet.line = x + unit, sheet.line + (rng.random() < 0.6)


def comb(galley: Galley, baseline: float) -> None:
    """A form's row of boxes, with a character in each of the first."""
    rng, unit = galley.rng, galley.unit
    style = replace(galley.plan.style, pitch=rng.uniform(2.2, 3.6), ligatures=False, kerning=0)
    # The finder takes a part of the boxes' height for the letters'.
    style = replace(style, x_height=max(round(unit * rng.choice([0.8, 0.9, 1])), 4))
    step = style.pitch * style.x_height
    count = min(int((galley.right - galley.left) / step), 10)
    value = text.filled(rng.choice("dA") * rng.randint(4, 10), galley.plan.language, rng)[:count]
    top = baseline - unit * rng.choice([rng.uniform(1.6, 2.3)] * 3 + [0.2])
    bottom, pen = baseline + unit * rng.uniform(0.35, 1), galley.pen()
    if value and style.can_set(value):
        # Empty boxes within the line show that a box need not hold a character.
        cut, skipped = rng.choice([len(value), rng.randint(1, len(value))]), rng.randint(1, 3)
        end = galley.sheet.put(value[:cut], style, galley.left, baseline)
        if rest := value[cut + skipped :]:
            galley.sheet.put(rest, style, end + skipped * step, baseline)
        for x in (galley.left + index * step for index in range(count)):
            if top < baseline - unit:
                clutter.frame(galley.sheet.ink, (x, top, x + step, bottom), pen)
            else:
                clutter.rule(galley.sheet.ink, (x, top), (x, bottom), pen)
                clutter.rule(galley.sheet.ink, (x, bottom), (x + step, bottom), pen)
