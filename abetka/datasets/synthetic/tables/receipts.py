"""Till receipts, and the totals that close a bill: set so tight that rows look like wrapped text.

Each function sets one block between `x0` and `x1`, and returns the `y` below it.
"""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from abetka.datasets.synthetic.tables import wording
from abetka.datasets.synthetic.tables.sheet import (
    CENTRE,
    LEFT,
    MONOSPACED_WIDTH,
    NO_TABLE,
    RIGHT,
    Face,
    Label,
    Sheet,
)

ADDRESS = (
    "XXXXXXX XXXXXXXX XXX", "(999999-X)", "Xx. 99, Xxxxx Xxxxxxx 9/9,", "99999 XXXXX XXXXXX",
    "Xxx: 99-9999 9999", "XXX XX: 999999999999", "XXX XXXXXXX", "x. Xxxx, xxx. Xxxxxx, 99",
)  # fmt: skip
DETAILS = ("99/99/9999 99:99", "XX9999999", "Xxxxx", "9", "99.99.9999", "XXXX **** 9999")


def receipt(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng = sheet.rng
    face = replace(face, leading=rng.uniform(0.95, 1.45))
    if sheet.chance(0.5):
        face = replace(face, letter=MONOSPACED_WIDTH, space=MONOSPACED_WIDTH)
    closing = rng.sample([_details, _taxes, totals], rng.choice((0, 1, 1, 2)))
    for block in (_address, _details, _purchases, totals, *closing, _farewell):
        y = block(sheet, face, x0, x1, y)
        ruled = sheet.chance(0.5)
        room = face.pitch * rng.choice((0.3, 1, 1) if ruled else (0.4, 0.7, 1, 1))
        if ruled:
            sheet.level(x0, x1, y + (room + 1 - face.pitch) / 2)
        y += room
    return y


def totals(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    """A table of sums with no header, in which every line is a row."""
    rng, cell, amount = sheet.rng, _cells(sheet), _amounts(sheet.rng)
    amount = _with_currency(amount, rng)
    case, colon = rng.choice(("upper", "title", "sentence")), rng.choice(("", "", ":", " :"))
    x1 -= rng.choice((0, 0, 1.5))
    end = x1 - face.width(amount()) - rng.uniform(1.5, 4.5)
    x0 = max(x0 + rng.choice((0, 0, 2)), end - rng.uniform(12, 40))
    currency = "XX" * sheet.chance(0.12)
    reach = end - 2.5 * bool(currency)
    align, ruled = rng.choice((LEFT, LEFT, RIGHT)), rng.choice((0, 0, 0.25))
    for _ in range(rng.randint(3, 9)):
        own = face.but(rng.choice((1, 1.1, 1.4)), True) if sheet.chance(0.15) else face
        name = _cut_short(wording.label(rng, 4, case), own, reach - x0 - 1) + colon
        sheet.put(name, own, x0 + align * (reach - x0), y, align, cell())
        sheet.put(currency, face, end, y, RIGHT, cell())
        value = wording.digits(rng, 2) if sheet.chance(0.1) else amount()
        sheet.put(value * sheet.chance(0.95), own, x1, y, RIGHT, cell())
        y += own.pitch
        if sheet.chance(ruled):
            sheet.level(rng.choice((x0, end)), x1, y + 0.1)
            y += rng.uniform(0.3, 1)
    return y


def _purchases(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    """Each name shares a line with its figures, or takes one above or below them."""
    rng, amount = sheet.rng, _amounts(sheet.rng)
    name_place, tax = rng.choice(("beside", "above", "below")), rng.choice(("", "", " X", " XX"))
    writers = [lambda: amount() + tax, amount, lambda: rng.choice(("9", "9", "99", "9 x"))]
    writers = writers[: rng.choice((1, 3, 3))] if sheet.chance(0.8) else writers[::2]
    step = face.width("999.99") + rng.uniform(0.8, 2.2)
    rights = [x1 - step * n - face.width(tax) * bool(n and tax) for n in range(len(writers))]
    name_end, case = rights[-1] - step, rng.choice(("upper", "upper", "title"))
    beside = name_place == "beside"
    headed = len(writers) > 1 and (beside or sheet.chance(0.7))
    # With no header, figures on lines of their own are plain text.
    cell = _cells(sheet) if headed or beside else lambda **_: NO_TABLE
    if headed:
        sheet.put(rng.choice(("Xxxx", "XXXX", "Xxxxxxxx")), face, x0, y, LEFT, cell(header=True))
        for right, title in zip(rights, ("Xxxxxx", "Xxxxx", "Xxx"), strict=False):
            sheet.put(title, face, right, y, RIGHT, cell(header=True))
        y += face.pitch
        if sheet.chance(0.6):
            sheet.level(x0, x1, y)
            y += rng.uniform(0.2, 1)
    code = "9" * rng.choice((0, 4, 6)) * (name_end - x0 > 4)
    for _ in range(rng.randint(1 if headed else 3, 6)):
        name = _cut_short(wording.label(rng, 5, case), face, (name_end if beside else x1) - x0)
        row = y + face.pitch * (name_place == "above")
        if not beside:
            spans = x0 + face.width(name) > name_end + 1
            top = y + face.pitch * (name_place == "below")
            sheet.put(name, face, x0, top, LEFT, cell(spans_columns=spans))
        sheet.put(name if beside else code, face, x0, row, LEFT, cell())
        for right, write in zip(rights, writers, strict=False):
            sheet.put(write(), face, right, row, RIGHT, cell())
        y += face.pitch * (1 if beside else 2)
    return y


def _taxes(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    rng, cell, amount = sheet.rng, _cells(sheet), _amounts(sheet.rng)
    rights = x0 + (x1 - x0) * rng.uniform(0.58, 0.7), x1 - rng.uniform(0, 1)
    rows = [(rng.choice(("XXX Xxxxxxx", "Xxx Xxxx", "XXX")), "Xxx (XX)", "Xxx")]
    rows += [
        (rng.choice(("XX 9%", "X = 9%", "XXX X 99%", "Xxxxx:")), amount(), amount())
        for _ in range(rng.randint(1, 3))
    ]
    for number, (name, *figures) in enumerate(rows):
        sheet.put(name, face, x0, y, LEFT, cell(header=not number))
        for text, right in zip(figures, rights, strict=True):
            sheet.put(text, face, right, y, RIGHT, cell(header=not number))
        y += face.pitch
    return y


def _address(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    lines = sheet.rng.sample(ADDRESS, sheet.rng.randint(2, 7))
    return sheet.paragraph("\n".join(lines), face, x0, x1, y, CENTRE)


def _details(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    """The date, the till and the cashier."""
    rng = sheet.rng
    case, colon = rng.choice(("upper", "title")), rng.choice((":", " :", ""))
    for _ in range(rng.randint(1, 4)):
        room = x1 - x0
        for align in (LEFT, RIGHT)[: rng.choice((1, 1, 2))]:
            text = f"{wording.label(rng, 1, case)}{colon} {rng.choice(DETAILS)}"
            room -= face.width(text) + 1
            sheet.put(text * (room > 0), face, x0 + align * (x1 - x0), y, align)
        y += face.pitch
    return y


def _farewell(sheet: Sheet, face: Face, x0: float, x1: float, y: float) -> float:
    for _ in range(sheet.rng.randint(0, 3)):
        text = wording.label(sheet.rng, 9, sheet.rng.choice(("upper", "sentence")))
        y = sheet.paragraph(text, face, x0, x1, y, CENTRE)
    return y


def _cut_short(text: str, face: Face, width: float) -> str:
    while len(text) > 3 and face.width(text) > width:
        text = text[:-1]
    return text


def _cells(sheet: Sheet) -> Callable[..., Label]:
    """Gives the label of one new cell after another, in a new table."""
    table = next(sheet.numbers)
    return lambda **kind: Label(table, next(sheet.numbers), **kind)


def _amounts(rng: Random) -> wording.Writer:
    fraction, most = rng.choice((".99", ",99")), rng.choice((2, 2, 3))
    return lambda: "-" * (rng.random() < 0.05) + wording.digits(rng, most) + fraction


def _with_currency(amount: wording.Writer, rng: Random) -> wording.Writer:
    pattern = rng.choice(("{}", "{}", "{}", "{}", "XX {}", "${}", "{} xxx", "{} XXX"))
    return lambda: pattern.format(amount())
