"""A narrow column of short lines beside a page's main text, as on a CV or a leaflet. No table."""

from dataclasses import replace

from abetka.datasets.synthetic.tables import surroundings, wording
from abetka.datasets.synthetic.tables.sheet import RIGHT, Face, Sheet

DETAILS = ("+999 99 999 99 99", "xxxxx.x@xxxxxxx.xxx", "xxxxxxx.xxx/xxxxx", "Xxxx, Xxxxxxx", "9999")
PERIODS = ("9999 – 9999", "99/9999 – xxxxxxx", "Xxx 9999")


def with_sidebar(sheet: Sheet, face: Face, width: float) -> None:
    rng = sheet.rng
    narrow, gutter = width * rng.uniform(0.22, 0.36), rng.uniform(1.5, 5)
    side, main = (0, narrow + gutter) if sheet.chance(0.7) else (width - narrow, 0)
    height, edge = rng.uniform(15, 65), max(side, main) - gutter / 2
    own = replace(face.but(rng.uniform(0.85, 1.1)), leading=rng.uniform(1.15, 1.8))
    _sections(sheet, own, side, side + narrow, height * rng.uniform(0.5, 1), brief=True)
    _sections(sheet, face, main, main + width - narrow - gutter, height, brief=False)
    if sheet.chance(0.3):
        sheet.frame(side - gutter / 2, -2, side + narrow + gutter / 2, height + 8)
    elif sheet.chance(0.2):
        sheet.upright(edge, 0, height)


def _sections(sheet: Sheet, face: Face, x0: float, x1: float, height: float, brief: bool) -> None:
    rng = sheet.rng
    title, case = (
        face.but(rng.uniform(1, 1.4), sheet.chance(0.85)),
        rng.choice(("upper", "sentence")),
    )
    y, ruled, gap = rng.choice((0, rng.uniform(0, 4))), sheet.chance(0.4), rng.uniform(0.5, 2)
    while y < height:
        y = sheet.paragraph(wording.label(rng, 2, case), title, x0, x1, y)
        if ruled:
            sheet.level(x0, x1, y)
        y += gap * rng.uniform(0, 0.6)
        for _ in range(1 if brief else rng.randint(1, 3)):
            y = (_details if brief else _entry)(sheet, face, x0, x1, y) + gap


def _details(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng = sheet.rng
    marker, contacts = rng.choice(("", "", "• ")), sheet.chance(0.2)
    for _ in range(rng.randint(2, 6)):
        text = rng.choice(DETAILS) if contacts else marker + wording.label(rng, 3)
        y = sheet.paragraph(text, face, x0, x1, y)
    return y


def _entry(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng = sheet.rng
    sheet.put(rng.choice(PERIODS) * sheet.chance(0.5), face, x1, y, RIGHT)
    y = sheet.paragraph(wording.label(rng, 3), face.but(bold=True), x0, x1 - 9, y)
    if sheet.chance(0.25):
        return sheet.paragraph(wording.prose(rng, rng.randint(5, 35)), face, x0, x1, y)
    if sheet.chance(0.3):
        return surroundings.items(sheet, face, x0, x1, y + 0.3)
    marker = rng.choice("•–-")
    for _ in range(rng.randint(1, 5)):
        y = sheet.paragraph(f"{marker} {wording.label(rng, 9)}", face, x0 + 1, x1, y)
    return y
