"""Whole pages: tables with their captions among other blocks, in columns, and as if scanned."""

from dataclasses import replace
from itertools import pairwise
from random import Random

from abetka.datasets.synthetic.tables import charts, receipts, sidebars, surroundings, wording
from abetka.datasets.synthetic.tables.setting import random_table, set_table
from abetka.datasets.synthetic.tables.sheet import CENTRE, LEFT, NO_TABLE, RIGHT, Face, Sheet
from abetka.layout.spans import Span, Token


def random_page(rng: Random) -> Sheet:
    sheet, face, width = Sheet(rng), Face.random(rng), rng.uniform(34, 75)
    from_a_till = sheet.chance(0.1)
    if from_a_till:
        width = rng.uniform(20, 32)
        receipts.receipt(sheet, face, 0, width, 0)
    elif sheet.chance(0.14):
        set_table(sheet, random_table(rng, face, width), 0, 0)
    elif width > 44 and sheet.chance(0.07):
        sidebars.with_sidebar(sheet, face, width)
    else:
        _fill(sheet, face, width)
    if sheet.chance(0.9 if from_a_till else 0.35):
        _scan(sheet, width)
    return sheet


def _fill(sheet: Sheet, face: Face, width: float) -> None:
    rng, y = sheet.rng, 0.0
    if sheet.chance(0.4):
        y = surroundings.running_head(sheet, face, 0, width, y) + rng.uniform(1, 4)
    for _ in range(rng.randint(1, 3)):
        count = rng.choices((1, 2, 3, 4), (10, 4, 1.5, 0.5 * (width > 60)))[0] if width > 44 else 1
        gutter, bottom = rng.uniform(1, 3.5), y
        edges = [(width + gutter) * index / count for index in range(count + 1)]
        if count == 2 and sheet.chance(0.3):
            edges[1] = width * rng.uniform(0.3, 0.7)
        running, ruled = count > 3 or (count > 1 and sheet.chance(0.4)), sheet.chance(0.15)
        for left, right in pairwise(edges):
            top = y
            while top == y or top < bottom - 4:
                block = (
                    surroundings.prose
                    if running
                    else rng.choices(*zip(*BLOCKS.items(), strict=True))[0]
                )
                top = block(sheet, face, left, right - gutter, top) + rng.uniform(0.2, 2.2) * (
                    not running
                )
            bottom = max(bottom, top)
            if left and ruled:
                sheet.upright(left - gutter / 2, y, bottom)
        y = bottom
    if sheet.chance(0.3):
        y = surroundings.running_head(sheet, face, 0, width, y + rng.uniform(1, 8))
    if sheet.chance(0.05):
        sheet.frame(-2, -2, width + 2, y + 2)


def _loose_prose(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    return surroundings.prose(sheet, replace(face, leading=sheet.rng.uniform(1.4, 2.4)), x0, x1, y)


def _caption(sheet: Sheet, face: Face, x0: float, x1: float, y: float, name: str) -> float:
    rng = sheet.rng
    face, align = (
        face.but(rng.uniform(0.9, 1.2), sheet.chance(0.6)),
        rng.choice((LEFT, LEFT, CENTRE)),
    )
    title, roll = wording.label(rng, 18, wording.letter_case(rng)), rng.random()
    number = name + rng.choice((" 9", " 9.", " 9.9:", " 99.", " X-9."))
    if roll < 0.2:
        sheet.put(number, face, x0, y)
        x0, align = x0 + face.width(number) + rng.uniform(0.6, 3), LEFT
    elif roll < 0.85:
        title = number + rng.choice("  \n") + title
    y = sheet.paragraph(title, face, x0, x1, y, align)
    if sheet.chance(0.2):
        unit = rng.choice(
            ("(xx xxxxxxxxx)", "[Xx xxxxxxx]", "(%)", "xxx. xxx", wording.prose(rng, 20))
        )
        y = sheet.paragraph(unit, face.but(0.9), x0, x1, y, rng.choice((align, RIGHT)))
    return y


def _notes(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng = sheet.rng
    face = face.but(rng.uniform(0.75, 1))
    if sheet.chance(0.2):
        return surroundings.items(sheet, face, x0, x1, y)
    for _ in range(rng.randint(1, 3)):
        start = rng.choice(("Source:", "Note:", "NOTE:", "*", "9", "x", "† ", "", "XX ="))
        hang = (face.width(start) + rng.choice((0.3, 0.3, 1, 2.5))) * sheet.chance(0.4)
        sheet.put(start * bool(hang), face, x0, y)
        text = start * (not hang) + " " + wording.prose(rng, rng.choice((2, 4, 8, 16, 30)))
        y = sheet.paragraph(text, face, x0 + hang, x1, y)
    return y


def _captioned_table(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng = sheet.rng
    face = face.but(rng.choice((1, 1, rng.uniform(0.7, 1))))
    for _ in range(rng.choice((1, 1, 1, 2))):
        table, top = random_table(rng, face, x1 - x0), y
        if table.width > x1 - x0 + 0.5:
            return surroundings.prose(sheet, face, x0, x1, y)
        left = x0 + rng.choice((LEFT, CENTRE)) * (x1 - x0 - table.width)
        framed = sheet.chance(0.12)
        edges = (left + 0.3, left + table.width - 0.3) if framed or sheet.chance(0.5) else (x0, x1)
        if sheet.chance(0.65):
            y = _caption(sheet, face, *edges, y, "Table") + rng.uniform(0.1, 1.2)
        y = set_table(sheet, table, left, y)
        if sheet.chance(0.04):
            sheet.figures.append((left, top, left + table.width, y))
        if sheet.chance(0.45):
            y = _notes(sheet, face, *edges, y + rng.uniform(0.1, 1))
        if framed:
            sheet.frame(left, top - 0.2, left + table.width, y)
        y += rng.uniform(0.8, 2.5)
    return y - 0.8


def _captioned_chart(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    if sheet.chance(0.5):
        return _caption(sheet, face, x0, x1, charts.chart(sheet, face, x0, x1, y) + 0.5, "Figure")
    return charts.chart(sheet, face, x0, x1, _caption(sheet, face, x0, x1, y, "Figure") + 0.5)


BLOCKS = {
    _captioned_table: 34,
    surroundings.prose: 16,
    _loose_prose: 3,
    surroundings.heading: 8,
    surroundings.items: 11,
    _captioned_chart: 13,
    surroundings.side_by_side: 7,
    receipts.totals: 1,
    surroundings.index: 2,
    surroundings.signatures: 2,
    surroundings.fields: 3,
    surroundings.contents_page: 2,
    surroundings.code: 1.5,
    surroundings.formula: 1.5,
}


def _scan(sheet: Sheet, width: float) -> None:
    """What recognition does: boxes shift, marks and rules are lost, and specks are read."""
    rng = sheet.rng
    shake, slope = rng.uniform(0.01, 0.07), rng.gauss(0, rng.choice((0.001, 0.002, 0.005)))
    lost, misread, bold_seen = (
        rng.choice((0, 0.03, 0.2)),
        rng.choice((0, 0.03, 0.1)),
        rng.choice((0, 0.7, 1)),
    )
    lines, sheet.lines = sheet.lines, []
    for span, label in lines:
        if len(span.text) == 1 and sheet.chance(lost):
            continue
        dx, dy, grown = (
            rng.gauss(0, shake),
            rng.gauss(0, shake) + slope * span.x0,
            rng.gauss(0, shake / 2),
        )
        tokens = [Token([], token.text, token.x0 + dx, token.x1 + dx) for token in span.tokens]
        if span.text and sheet.chance(misread):
            tokens[0] = replace(tokens[0], text=rng.choice("xX9.") + tokens[0].text[1:])
        bold = sheet.chance(bold_seen if span.bold else misread / 2)
        sheet.lines.append((Span(tokens, span.y0 + dy - grown, span.y1 + dy + grown, bold), label))
    bottom = max((span.y1 for span, _ in lines), default=0)
    for _ in range(rng.choice((0, 0, 2, 6))):
        x, y = rng.uniform(0, width), rng.uniform(0, bottom)
        sheet.upright(x, y, y + rng.uniform(1, 2))
        x, y = (
            rng.choice((-1, 1)) * rng.uniform(0.55, 0.6) * width + width / 2,
            rng.uniform(0, bottom),
        )
        sheet.lines.append(
            (Span([Token([], rng.choice(".,-x9|"), x, x + 0.4)], y, y + 1), NO_TABLE)
        )
    broken, faded = rng.choice((0, 0, 0.05, 0.3)), rng.choice((0, 0, 0.1, 0.3))
    places = sorted({round(place, 2) for rule in sheet.rules for place in rule[:2]})
    gone = {place for place in places if sheet.chance(faded)}
    sheet.rules = [
        (x0, y0, x1, y1)
        for x0, y0, x1, y1 in sheet.rules
        if round(x0 if x0 == x1 else y0, 2) not in gone and not sheet.chance(broken)
    ]
