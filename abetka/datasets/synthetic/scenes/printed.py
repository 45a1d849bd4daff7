"""Blocks of print: parts of pages, forms and receipts, and the few words of a title or a sign."""

import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from random import Random

import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.fonts.segments import READINGS, Display
from abetka.datasets.synthetic import clutter, special_words, text
from abetka.datasets.synthetic.pages import MAX_SKIPPED_WORDS, settable
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.datasets.synthetic.scenes.ledgers import fill_ledger, small_sums
from abetka.datasets.synthetic.scenes.written import Writer
from abetka.datasets.synthetic.typeset import Style, width_of
from abetka.geometry.boxes import Array

PAGE_SIDE = 640
TITLE_X_HEIGHT = 24
OTHER_SIZES = (0.67, 0.75, 1, 1.25, 1.5, 2, 3)
TITLE_CASES: list[Callable[[str], str]] = [str.upper, str.upper, str.capitalize, str]
LONE_CELLS = ("01", "0123456789", "0123456789", "1112–-+", "--–—+5")
LONE_MARKS = "0123456789123–-—•••*№§xIAВІ%+{}"


def words_in(style: Style, form_share: float, rng: Random) -> Iterator[str]:
    language = "uk" if style.face.ukrainian and rng.random() < 0.7 else "en"
    words = text.mixture(language, style.face.characters, 0.02, form_share, (), "", rng)
    words = special_words.with_special_words(words, language, 0.02 + 0.2 * form_share, 0, rng)
    return settable(map(rng.choice([str.upper] + [str] * 4), words), style)


def _passport(style: Style, rng: Random) -> Iterator[str]:
    """Its runs of `<` are text, though they look like a typed rule."""
    line = special_words.passport_line(rng)[: rng.randint(4, 12)] + "<" * rng.randint(6, 20)
    return filter(style.can_set, [line + text.filled("dd", "en", rng)])


def fill(
    sheet: BlockSheet, words: Iterator[str], style: Style, span: tuple[float, float], y: float
) -> float:
    """Write words from the span's start while they fit, and return where they end."""
    x, right = span
    for word in words:
        if x + 2 * len(word) * style.x_height > right and x + width_of(word, style) > right:
            break
        x = sheet.write(word, style, x, y) + style.space
    return x


@dataclass(frozen=True)
class Typesetter:
    faces: FacePicker
    writer: Writer

    def prose(self, x_height: float, rng: Random) -> Block:
        sheet, style = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), self.style(x_height, 0.12, rng)
        edges, gutter = [0, PAGE_SIDE], rng.uniform(2.2, 6) * x_height
        if rng.random() < 0.3:
            edges.insert(1, round(rng.uniform(0.3, 0.7) * PAGE_SIDE))
        contents = rng.random() < 0.12
        for left, right in pairwise(edges):
            leading = rng.choice([rng.uniform(1.85, 2.7), rng.uniform(2.2, 3), rng.uniform(2, 5)])
            y, indent, indented_to = rng.uniform(0.3, 2) * x_height, 0.0, 0.0
            while y < PAGE_SIDE - 5 * x_height:
                own = self._other_style(style, rng) if rng.random() < 0.14 else style
                unit, x, end = own.x_height, left + gutter / 2, right - gutter / 2
                x += (rng.random() < 0.25) * rng.uniform(1, 10) * unit
                end = rng.uniform(x, end) if contents or rng.random() < 0.25 else end
                y += 1.5 * unit
                if y > indented_to and rng.random() < 0.04:
                    y = self._signed(sheet, own, (x, end), y, rng)
                if y > indented_to and rng.random() < 0.1:
                    indented_to = y + rng.choice([1, 2]) * leading * unit
                    indent = _drop_capital(sheet, own, left + gutter / 2, (y, indented_to), rng)
                if y < indented_to + unit:
                    x = indent
                elif rng.random() < 0.16:
                    x = _lone_mark(sheet, own, x, y, rng) + rng.uniform(0.5, 4) * unit
                words = _passport(own, rng) if rng.random() < 0.02 else words_in(own, 0.04, rng)
                if rng.random() < 0.1 and own.can_set(quote := rng.choice('“"‘«„(')):
                    x = sheet.write(quote, own, x, y) + rng.uniform(0, 0.5) * unit
                end = fill(sheet, words, own, (x, end), y)
                if contents:
                    _page_reference(sheet, own, (end, right - gutter / 2), y, rng)
                elif rng.random() < 0.04:
                    clutter.rule(sheet.ink, (x, y + unit / 4), (end, y + unit / 4), unit / 10)
                y += (leading - 1.5 + (rng.random() < 0.15) * rng.uniform(0, 6)) * unit
        return sheet.block(x_height)

    def form(self, x_height: float, rng: Random) -> Block:
        """Rows of short fields, as in a table, a form or a receipt."""
        sheet, style = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), self.style(x_height, 0.45, rng)
        edges = [x_height]
        while edges[-1] < PAGE_SIDE - 4 * x_height:
            edges.append(min(edges[-1] + rng.uniform(4, 26) * x_height, PAGE_SIDE - 2))
        ruled_rows, ruled_columns, filled_in = (rng.random() < p for p in (0.4, 0.3, 0.25))
        leading = rng.choice([rng.uniform(1.75, 2.6), rng.uniform(2.3, 4.5)]) + 0.4 * ruled_rows
        leading, y = max(leading, 3.4 * filled_in), x_height / 2
        weight, blank_share = x_height * rng.uniform(0.03, 0.2), rng.uniform(0.1, 0.6)
        amounts = {
            left: rng.choice([string.digits, small_sums(rng), small_sums(rng)])
            for left in edges
            if rng.random() < 0.3
        }
        while y < PAGE_SIDE - 5 * x_height:
            own = self._other_style(style, rng) if rng.random() < 0.1 else style
            baseline = y + (leading / 2 + 0.6) * own.x_height
            y += leading * own.x_height
            if rng.random() < 0.07:
                _leader(sheet, own, (0, PAGE_SIDE), baseline, rng)
                continue
            if leading > 3.2 and rng.random() < 0.2:
                self._blank(sheet, own, baseline, rng)
                continue
            if rng.random() < 0.07:
                _halftone(
                    sheet.ink[max(round(baseline - 2 * own.x_height), 0) :][
                        : round(3 * own.x_height)
                    ],
                    rng,
                )
            for left, right in pairwise(edges):
                if left in amounts:
                    amount = rng.choice(amounts[left])
                    _flush_right(sheet, own, amount, (left + x_height, right), baseline)
                    continue
                span = left + rng.uniform(0.3, 1.2) * x_height, right - 0.3 * x_height
                self._field(sheet, own, span, baseline, (blank_share, 0.4 * filled_in), rng)
            if ruled_rows:
                clutter.rule(sheet.ink, (edges[0], y), (edges[-1], y), weight)
        for x in edges * ruled_columns:
            clutter.rule(sheet.ink, (x, 0), (x, y), weight)
        return sheet.block(x_height)

    def table(self, x_height: float, rng: Random) -> Block:
        """Columns of lone digits and short words, which must not pass for upright lines."""
        sheet, style = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), self.style(x_height, 0.4, rng)
        pitch, x = x_height * rng.choice([rng.uniform(1.8, 2.6), rng.uniform(2.3, 4)]), x_height
        ruled, align = rng.random() < 0.25, rng.choice([0, 0.5, 1, 1])
        while x < PAGE_SIDE - 8 * x_height:
            words = list(islice(words_in(style, 0, rng), 30))
            short = [word for word in words if len(word) < 4][:2] or ["x"]
            sums = small_sums(rng)
            kinds: list[Sequence[object]] = [words, short, short, range(120), *LONE_CELLS]
            cells = sums if rng.random() < 0.3 else rng.choice(kinds)
            width = x_height * (12 if cells is words else 9 if cells is sums else 2.5)
            for y in np.arange(2, PAGE_SIDE / pitch).tolist():
                cell = str(rng.choice(cells))
                if (
                    style.can_set(cell)
                    and (room := width - width_of(cell, style)) > 0
                    and rng.random() < 0.9
                ):
                    sheet.write(cell, style, x + align * room, (y - 0.5) * pitch)
            x += width + (gap := x_height * rng.uniform(2.2, 7))
            if ruled:
                clutter.rule(sheet.ink, (x - gap / 2, 0), (x - gap / 2, PAGE_SIDE), x_height / 10)
        return sheet.block(x_height)

    def grid(self, x_height: float, rng: Random) -> Block:
        """Numbers in tight cells, ruled all round, which must not pass for a lattice."""
        sheet, style = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), self.style(x_height, 0.1, rng)
        xs = np.arange(x_height, PAGE_SIDE, x_height * rng.uniform(3, 6)).tolist()
        ys = np.arange(x_height, PAGE_SIDE, x_height * rng.uniform(2.3, 3.6)).tolist()
        align, thin = rng.choice([0.2, 0.5, 0.5, 0.8]), x_height * rng.uniform(0.04, 0.16)
        for top, bottom in pairwise(ys):
            heavy, filled = rng.random() < 0.15, rng.choice([1, 1, 1, 0.6, 0.15])
            most, decimal = rng.choice([10, 30, 100, 1000]), rng.choice(["", "", "", ",", "."])
            weight = x_height * rng.uniform(0.25, 0.6) if heavy else thin
            for left, right in pairwise(xs):
                clutter.frame(sheet.ink, (left, top, right, bottom), weight)
                cell = str(rng.randrange(most))
                cell = f"{cell[:-1] or 0}{decimal}{cell[-1]}" if decimal else cell
                room = right - left - width_of(cell, style) if style.can_set(cell) else 0
                if room > weight and rng.random() < filled:
                    sheet.write(
                        cell, style, left + align * room, (top + bottom) / 2 + 0.7 * x_height
                    )
        return sheet.block(x_height)

    def ledger(self, x_height: float, rng: Random) -> Block:
        sheet, style = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), self.style(x_height, 0.25, rng)
        fill_ledger(sheet, style, words_in(style, 0.5, rng), rng)
        return sheet.block(x_height)

    def line(self, x_height: float, rng: Random) -> Block:
        sheet, style = BlockSheet(PAGE_SIDE, 4 * x_height, rng), self.style(x_height, 0.12, rng)
        # A running head in spaced capitals looks much like a row of icons.
        if rng.random() < 0.5:
            style = replace(
                style, tracking=rng.uniform(0.3, 1.1), small_capitals=rng.random() < 0.6
            )
        end = PAGE_SIDE * rng.choice([1, rng.uniform(0.3, 1)])
        fill(sheet, words_in(style, 0.2, rng), style, (x_height, end - x_height), 2.5 * x_height)
        return sheet.block(x_height)

    def title(self, rng: Random) -> Block:
        style = Style(self.faces.lettering(rng), TITLE_X_HEIGHT)
        tracking = rng.choice([0, 0, rng.uniform(-0.1, 0.2), rng.uniform(0, 0.9)])
        style = replace(style, tracking=0 if style.face.handwritten else tracking)
        case = rng.choice(TITLE_CASES)
        rows: list[tuple[list[str], Style, float]] = []
        for _ in range(rng.choice([1, 1, 1, 2, 2, 3, 5])):
            size = rng.choice([12, 16, 24, 36]) if rows and rng.random() < 0.3 else TITLE_X_HEIGHT
            own = replace(style, x_height=size)
            words = settable(map(case, words_in(own, 0.35, rng)), own)
            row = [next(words, "x") for _ in range(rng.choice([1, 1, 2, 3]))]
            rows.append((row, own, sum(width_of(word, own) + own.space for word in row)))
        leading, align = rng.uniform(1.7 if case is str.upper else 1.9, 3), rng.choice([0, 0.5])
        margin = TITLE_X_HEIGHT * rng.uniform(0.1, 1)
        width = max(length for _, _, length in rows) - style.space
        height = leading * sum(own.x_height for _, own, _ in rows) - (leading - 1.7) * size
        sheet, y = BlockSheet(width + 2 * margin, height + 1.5 * margin, rng), 0.8 * margin
        for row, own, length in rows:
            x = margin + align * (width + own.space - length)
            fill(sheet, iter(row), own, (x, float("inf")), y + 1.5 * own.x_height)
            y += leading * own.x_height
        return sheet.block(TITLE_X_HEIGHT)

    def readout(self, rng: Random) -> Block:
        unit, values = TITLE_X_HEIGHT, rng.choices(READINGS, k=rng.choice([1, 1, 2, 3]))
        style = Style(self.faces.pick(rng, False), unit, display=Display.random(rng))
        values, pitch = [text.filled(value, "en", rng) for value in values], rng.uniform(1.9, 3.5)
        right = unit + max(width_of(value, style) for value in values)
        sheet = BlockSheet(right + unit, unit * (2.8 + pitch * (len(values) - 1)), rng)
        for row, value in enumerate(values):
            sheet.write(value, style, right - width_of(value, style), unit * (2.1 + pitch * row))
        return sheet.block(unit)

    def style(self, x_height: float, monospaced_share: float, rng: Random) -> Style:
        face = self.faces.pick(rng, rng.random() < 0.5, rng.random() < monospaced_share)
        return Style(
            self.faces.pixel(rng, True) if face.monospaced and rng.random() < 0.3 else face,
            x_height,
            tracking=rng.gauss(0, 0.05),
            wobble=rng.choice([0, 0, 0.03]) * face.monospaced,
            smooth=x_height > 12 or rng.random() > 0.3 * face.monospaced,
        )

    def _other_style(self, style: Style, rng: Random) -> Style:
        return replace(
            style,
            face=self.faces.relative(style.face, rng),
            x_height=round(style.x_height * rng.choice(OTHER_SIZES)),
            tracking=rng.choice([0, 0, rng.uniform(0.1, 1.1)]),
            small_capitals=rng.random() < 0.15,
        )

    def _signed(
        self, sheet: BlockSheet, style: Style, span: tuple[float, float], y: float, rng: Random
    ) -> float:
        """A note in pen, right above a line that is print all the same. Gives that baseline."""
        size = style.x_height * rng.uniform(0.9, 2)
        self.writer.write(sheet, span, y + size, size, rng)
        return y + size * rng.uniform(1.4, 2.4) + 1.5 * style.x_height

    def _field(
        self,
        sheet: BlockSheet,
        style: Style,
        span: tuple[float, float],
        baseline: float,
        shares: tuple[float, float],
        rng: Random,
    ) -> None:
        """`shares` are those of blank fields, and of the fields written by hand among the rest."""
        (left, right), unit = span, style.x_height
        if rng.random() < 0.1:
            below = baseline + unit * rng.uniform(0, 0.4)
            clutter.rule(sheet.ink, (left, below), (right, below), unit * rng.uniform(0.04, 0.15))
        if rng.random() < shares[0]:
            return
        if rng.random() < shares[1]:
            self.writer.write(sheet, span, baseline, unit * rng.uniform(0.8, 1.4), rng)
        elif rng.random() < 0.2:
            _lone_mark(sheet, style, rng.uniform(left, right - unit), baseline, rng)
        else:
            end = fill(sheet, words_in(style, 0.8, rng), style, span, baseline)
            if rng.random() < 0.08 and right - end > 6 * unit:
                _leader(sheet, style, (end, right), baseline, rng)

    def _blank(self, sheet: BlockSheet, label: Style, baseline: float, rng: Random) -> None:
        """Labels, each with an answer typed close after it, in another size and out of line."""
        unit = x = label.x_height
        typed = replace(self.style(unit, 0.8, rng), x_height=round(unit * rng.uniform(0.8, 1.5)))
        while x < PAGE_SIDE - 10 * unit:
            span = x, min(x + rng.uniform(6, 16) * unit, PAGE_SIDE)
            start = fill(sheet, words_in(label, 1, rng), label, span, baseline)
            end = min(start + rng.uniform(8, 24) * unit, PAGE_SIDE)
            raised = baseline - unit * rng.uniform(0.3, 1.3)
            fill(
                sheet, words_in(typed, 0.5, rng), typed, (start + rng.random() * unit, end), raised
            )
            clutter.rule(sheet.ink, (start, baseline), (end, baseline), unit / 8)
            x = end + unit


def _drop_capital(
    sheet: BlockSheet, style: Style, x: float, baselines: tuple[float, float], rng: Random
) -> float:
    first, last = baselines
    large = replace(style, x_height=round((last - first) / 1.45 + style.x_height), tracking=0)
    # The words never end, and some faces can set none that begins with a capital.
    words = islice(words_in(style, 0, rng), MAX_SKIPPED_WORDS)
    letter = next((word[0] for word in words if word[0].isupper()), None)
    if letter is None:
        return x
    return sheet.write(letter, large, x, last) + rng.uniform(0.2, 0.8) * style.x_height


def _lone_mark(sheet: BlockSheet, style: Style, x: float, baseline: float, rng: Random) -> float:
    mark = rng.choice([rng.choice(LONE_MARKS), str(rng.randint(1, 40)) + rng.choice(["", "."])])
    mark = f"- {mark} -" if mark.isdigit() and rng.random() < 0.1 else mark
    for part in mark.split():
        x = sheet.write(part, style, x, baseline) + style.space if style.can_set(part) else x
    return x


def _flush_right(
    sheet: BlockSheet, style: Style, amount: str, span: tuple[float, float], y: float
) -> None:
    """Digits that stand under each other, as in a column of sums, look like upright lines."""
    if style.can_set(amount) and (x := span[1] - style.space - width_of(amount, style)) > span[0]:
        sheet.write(amount, style, x, y)


def _halftone(band: Array, rng: Random) -> None:
    """A shade, as a fax or a copier gives it."""
    band[noise.white(band.shape, rng) > rng.uniform(-0.2, 1.6)] = rng.randint(90, 255)


def _leader(
    sheet: BlockSheet, style: Style, span: tuple[float, float], baseline: float, rng: Random
) -> None:
    """A rule typed as a row of signs, which is not text."""
    if style.can_set(sign := rng.choice("--==*_...")):
        _repeat(sheet, sign, style, span, baseline)


def _repeat(
    sheet: BlockSheet, sign: str, style: Style, span: tuple[float, float], baseline: float
) -> None:
    count = int((span[1] - span[0]) / width_of(sign, style))
    sheet.put(sign * max(count, 1), style, span[0], baseline, labelled=False)


def _page_reference(
    sheet: BlockSheet, style: Style, span: tuple[float, float], baseline: float, rng: Random
) -> None:
    """The dots and the number that end a line in a table of contents."""
    number = str(rng.randrange(1, 10 ** rng.randint(1, 3)))
    if style.can_set(number + ".") and (stop := span[1] - width_of(number, style)) > span[0]:
        _repeat(sheet, ".", style, (span[0] - style.space, stop - style.space), baseline)
        sheet.write(number, style, stop, baseline)
