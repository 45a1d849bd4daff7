"""Setting one line of an imagined document: running text, a form's field or a table's cell."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, islice
from random import Random

import numpy as np

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic import clutter, special_words, text
from abetka.datasets.synthetic.listings import LONE_SIGNS
from abetka.datasets.synthetic.tile_plans import Plan
from abetka.datasets.synthetic.typeset import Sheet, Style, width_of
from abetka.language.alphabet import GREEK

MARKERS = (*"•••-–—*☐☒☑✓", "D.Dd.", "D.D.", "D.", "D)", "3.")
TABS = {"receipt": 0.15, "form": 0.12, "thumbnail": 0.15, "sign": 0.1}
UNDERLINED = {"print": 8, "fine": 22, "screen": 18}
"""Lines with links, for every 89 with no rule."""
RUNNING_UP_TO = {"screen": 0.7, "thumbnail": 0.7}
_SYMBOLS = frozenset("µ" + GREEK)


def _in_case(word: str, case: Callable[[str], str]) -> str:
    """A symbol keeps its own."""
    return case(word) if _SYMBOLS.isdisjoint(word) else word


@dataclass(frozen=True)
class Compositor:
    """Sets lines between `left` and `right`. Lengths are in the sheet's pixels."""

    sheet: Sheet
    plan: Plan
    faces: FacePicker
    left: float
    right: float
    rng: Random

    @property
    def unit(self) -> float:
        return self.plan.style.x_height

    def set_line(self, words: Iterator[str], baseline: float) -> None:
        chance, genre = self.rng.random(), self.plan.genre
        if genre == "opening":
            self._drop_capitals(words, baseline)
        elif genre == "buttons":
            self._buttons(words, baseline)
        elif genre == "listing" and chance < 0.12:
            self._lone_signs(baseline)
        elif genre in ("sign", "listing") or 0.15 < chance < RUNNING_UP_TO.get(genre, 1):
            self._running_text(words, baseline)
        elif not 0.07 < chance <= 0.15:
            self._cell(words, baseline)
        elif chance < 0.095 and genre != "receipt":
            self._comb(baseline)
        elif chance < 0.13 and genre == "receipt":
            self._typed_rule("---==*_.", self.left, self.right, baseline)
        elif chance > 0.133 and genre != "receipt":
            self._passport_line(baseline)
        else:
            self._running_text(words, baseline)

    def _running_text(self, words: Iterator[str], baseline: float) -> None:
        sheet, rng, unit, genre = self.sheet, self.rng, self.unit, self.plan.genre
        style, x, right, own_baseline = self._line_style(), self.left, self.right, baseline
        if rng.random() < (0.4 if genre == "sign" else 0.12):
            right = rng.uniform(x + 4 * unit, right)
        ends_paragraph = genre not in ("sign", "receipt") and rng.random() < 0.2
        marker = text.filled(rng.choice(MARKERS), self.plan.language, rng)
        if rng.random() < 0.12 and genre != "sign" and style.can_set(marker):
            x = sheet.put(marker, style, x, baseline) + rng.uniform(0.5, 2.5) * unit
            # An item may open with З, which is no 3 for following a number.
            opener = "з" if self.plan.language == "uk" and rng.random() < 0.2 else next(words)
            words = chain([opener[0].upper() + opener[1:] if rng.random() < 0.7 else opener], words)
        elif genre == "print" and rng.random() < 0.06:
            quote = rng.choice(text.BRACKETS[self.plan.language])[0]
            words = chain([quote + next(words).capitalize()], words)
        if self.plan.capitals or (style is not self.plan.style and rng.random() < 0.4):
            words = (_in_case(word, str.upper) for word in words)
        elif genre == "sign" and rng.random() < 0.6:
            words = (_in_case(word, str.capitalize) for word in words)
        space = style.space * self.plan.spacing
        space *= 1 if style.face.monospaced else rng.uniform(0.85, 1.25)
        # The height of an underline, or of a line that strikes words out.
        depths = None, rng.uniform(0.1, 0.35), -rng.uniform(0.4, 0.7)
        ruled = rng.choices(depths, [89, UNDERLINED.get(genre, 7), 4])[0]
        stretches = []
        for word in islice(words, 120):
            if not style.can_set(word):
                continue
            word, word_style = self._emphasised(word, style)
            last = ends_paragraph and right - x < (len(word) + 6) * unit and style.can_set(".")
            word = word.rstrip(".,;:!?") + "." if last else word
            fitted = self._fitted(word, word_style, right - x)
            if not fitted:
                break
            start, x = x, sheet.put(fitted, word_style, x, baseline)
            if ruled and genre != "sign" and rng.random() < 0.8:
                stretches.append((start, x + space, baseline, ruled))
            if last or fitted != word:
                break
            x += max(space, word_style.space if word_style.tracking > 0.3 else 0)
            x += space * (word[-1] in ".!?" and rng.random() < 0.3)
            if rng.random() < TABS.get(genre, 0.03):
                x += self._tab(x, baseline)
            elif genre == "form" and word[-1] == ":" and baseline == own_baseline:
                style, baseline, ruled = self._answer(baseline)
        self._rule_words(stretches)

    def _rule_words(self, stretches: list[tuple[float, float, float, float]]) -> None:
        """After the whole line is set, since a link's underline skips the next word's tail too."""
        pen, gap = self._pen(), self._pen()
        link = self.plan.genre in UNDERLINED and self.rng.random() < 0.7
        for start, end, baseline, depth in stretches:
            y = baseline + depth * self.unit
            if link and depth > 0.12:
                clutter.underline(self.sheet.ink, start, end, y, pen, gap)
            else:
                clutter.rule(self.sheet.ink, (start, y), (end, y), pen)

    def _answer(self, baseline: float) -> tuple[Style, float, float | None]:
        """The style, baseline and underline of what is typed into a blank, never quite in line."""
        rng = self.rng
        face = self.faces.pick(rng, self.plan.language == "uk", rng.random() < 0.7)
        style = Style(face, round(self.unit * rng.uniform(0.8, 1.2)))
        ruled = rng.choice([None, rng.uniform(0, 0.6), rng.uniform(0, 0.6)])
        return style, baseline - self.unit * rng.uniform(-0.1, 0.3), ruled

    def _fitted(self, word: str, style: Style, room: float) -> str:
        """As much of the word as there is room for, at times with a hyphen."""
        if room > 2.5 * len(word) * self.unit or (width := width_of(word, style)) <= room:
            return word
        part = word[: max(int(len(word) * room / width) - 1, 0)]
        if self.plan.genre == "sign":
            return part if room > 0.8 * (self.right - self.left) else ""
        hyphenated = part[-1:].isalpha() and style.can_set("-") and self.rng.random() < 0.4
        return part + "-" * hyphenated

    def _passport_line(self, baseline: float) -> None:
        style = Style(self.faces.machine_readable(self.rng), self.unit)
        line = self._fitted(special_words.passport_line(self.rng), style, self.right - self.left)
        if line and style.can_set(line):
            self.sheet.put(line.rstrip("-"), style, self.left, baseline)

    def _line_style(self) -> Style:
        style, rng = self.plan.style, self.rng
        if self.plan.genre in ("typescript", "sign") or rng.random() > 0.1:
            return style
        tracking = rng.uniform(0.1, 1.1) if rng.random() < 0.3 else style.tracking
        face = self.faces.relative(style.face, rng)
        return replace(style, face=face, tracking=tracking, ligatures=False)

    def _emphasised(self, word: str, style: Style) -> tuple[str, Style]:
        plain, chance, rng = word, self.rng.random(), self.rng
        if self.plan.genre not in ("print", "form", "sign") or chance > 0.07:
            return word, style
        if chance < 0.035:
            new = replace(style, face=self.faces.relative(style.face, rng))
        elif chance < 0.045:
            new = replace(style, x_height=max(round(self.unit * rng.choice([0.75, 0.83, 1.2])), 4))
        elif not word.rstrip(".,").isalpha() or len(word) < 3 or _SYMBOLS & set(word):
            new = style
        elif chance < 0.064:
            word = rng.choice([word.capitalize()] * 2 + [word])
            new = replace(style, small_capitals=True, ligatures=False)
        else:
            new = replace(style, tracking=rng.uniform(0.3, 0.75), ligatures=False)
        return (word, new) if new.can_set(word) else (plain, style)

    def _pen(self) -> float:
        return self.unit * self.rng.uniform(0.05, 0.14)

    def _tab(self, x: float, baseline: float) -> float:
        """A wide gap, at times with a table's upright rule, a form's blank or a leader in it."""
        unit, ink = self.unit, self.sheet.ink
        gap, chance = self.rng.uniform(1, 5) * unit, self.rng.random()
        if chance < 0.15:
            at = x + gap * self.rng.uniform(0, 0.7)
            clutter.rule(ink, (at, baseline - 2.2 * unit), (at, baseline + 1.1 * unit), self._pen())
        elif chance < 0.25 and gap > 3 * unit:
            below = baseline + 0.2 * unit
            clutter.rule(ink, (x, below), (x + gap - unit / 2, below), self._pen())
        elif chance < 0.6 and self.plan.genre in ("print", "screen", "typescript"):
            gap += 7 * unit
            self._typed_rule(".", x, x + gap - unit / 3, baseline)
            # The finder mostly ends a line at its leader, whose first dots then show in the margin.
            self.sheet.line += self.rng.random() < 0.7
        return gap

    def _typed_rule(self, signs: str, start: float, end: float, baseline: float) -> None:
        """A row of signs, which is not text."""
        sign, style = self.rng.choice(signs), self.plan.style
        if style.can_set(sign):
            # The finder takes a row of stars for small letters, and so enlarges it.
            if sign == "*" and self.rng.random() < 0.5:
                style, baseline = (
                    replace(style, x_height=round(1.5 * self.unit)),
                    baseline + self.unit,
                )
            style = replace(style, tracking=self.rng.choice([0, 0, 0.4]), ligatures=False)
            if count := int((end - start) / width_of(sign, style)):
                self.sheet.put(sign * count, style, start, baseline, labelled=False)

    def _cell(self, words: Iterator[str], baseline: float) -> None:
        """Values that stand alone, each a line of its own, at times between a table's rules."""
        sheet, style, rng, unit = self.sheet, self.plan.style, self.rng, self.unit
        x, ruled = self.left, rng.random() < 0.4
        for word in islice(words, 4):
            value = text.filled(rng.choice(special_words.CELL_VALUES), self.plan.language, rng)
            # Alone, a separator is a rule or a speck.
            value = word if rng.random() < 0.35 and word not in "|·" else value
            if style.can_set(value.replace(" ", "")) and x + width_of(value, style) < self.right:
                end = x - style.space
                for part in value.split():
                    end = sheet.put(part, style, end + style.space, baseline)
                if ruled:
                    before, after = (unit * rng.uniform(0.3, 2.2) for _ in range(2))
                    above, below = unit * rng.uniform(1.6, 2.2), unit * rng.uniform(0.45, 1)
                    box = x - before, baseline - above, end + after, baseline + below
                    clutter.frame(sheet.ink, box, self._pen())
                x, sheet.line = end + 4.5 * unit, sheet.line + 1

    def _lone_signs(self, baseline: float) -> None:
        """The finder takes a lone bracket for a capital, and lone quotes for small letters."""
        rng, x = self.rng, self.left
        for sign in rng.choices(LONE_SIGNS, k=5):
            quotes = '"' in sign
            scale = rng.uniform(1, 1.5) if quotes else rng.uniform(0.72, 1.05)
            style = replace(self.plan.style, x_height=max(round(self.unit * scale), 5))
            style = replace(style, drop=quotes * rng.uniform(0.3, 0.7))
            if style.can_set(sign) and x + width_of(sign, style) < self.right:
                x = self.sheet.put(sign, style, x, baseline) + 3.5 * self.unit
                self.sheet.line += 1

    def _buttons(self, words: Iterator[str], baseline: float) -> None:
        """Outlined, or filled: then a strip shows the page around them as ink."""
        sheet, style, rng, unit = self.sheet, self.plan.style, self.rng, self.unit
        half, y, x = unit * rng.uniform(1.15, 2.3), baseline - 0.65 * unit, self.left - unit / 2
        radius, pen = half * rng.choice([0, 0.3, 1, 1, 1]), rng.choice([0, 0, 1.3 * self._pen()])
        shapes, badges, padding = np.zeros_like(sheet.ink), rng.random() < 0.4, rng.uniform(0.6, 2)
        for word in islice(words, 8):
            word = text.filled(rng.choice(["D", "D", "Dd"]), "en", rng) if badges else word
            word = _in_case(word, str.upper if self.plan.capitals else str.capitalize)
            if not any(map(str.isalnum, word)) or not style.can_set(word):
                continue
            width = width_of(word, style)
            length = max(2 * half, width + unit) if badges else width + 2 * padding * unit
            if x + length < self.right:
                clutter.button(shapes, (x, y - half, x + length, y + half), radius, pen)
                sheet.put(word, style, x + (length - width) / 2, baseline)
                x, sheet.line = x + length + unit * rng.uniform(0.5, 2.5), sheet.line + 1
        band = slice(max(round(y - 2.6 * unit), 0), round(y + 2.6 * unit))
        marks = (shapes if pen else 255 - shapes)[band] * rng.choice([1, rng.uniform(0.2, 1)])
        sheet.ink[band] = np.maximum(sheet.ink[band], marks)

    def _drop_capitals(self, words: Iterator[str], baseline: float) -> None:
        """The lines that a large letter opens have strips of their own, and are no `=` in its."""
        sheet, style, rng, unit = self.sheet, self.plan.style, self.rng, self.unit
        x, known = self.left, [word for word in islice(words, 40) if style.can_set(word)]
        for letter in (word[0].upper()[0] for word in known if word[0].isalpha()):
            if not style.can_set(letter) or x + 3 * unit > self.right:
                return
            margin, indent = x, sheet.put(letter, style, x, baseline) + unit * rng.uniform(0, 0.2)
            x, rows = min(indent + unit * rng.uniform(2.5, 4), self.right), rng.choice([2, 3, 3, 4])
            small = Style(style.face, max(round(1.45 * unit / (2.6 * rows - 1.15)), 3))
            leading = (1.45 * unit - 1.45 * small.x_height) / (rows - 1)
            for row in range(1 - rows, rows // 2 + 1):
                start = indent if row <= 0 else margin
                while width_of(word := rng.choice(known), small) < x - start:
                    start = small.space + sheet.put(
                        word, small, start, baseline + row * leading, labelled=False
                    )
            x, sheet.line = x + unit, sheet.line + (rng.random() < 0.6)

    def _comb(self, baseline: float) -> None:
        """A form's row of boxes, with a character in each of the first."""
        rng, unit = self.rng, self.unit
        style = replace(self.plan.style, pitch=rng.uniform(2.2, 3.6), ligatures=False, kerning=0)
        # The finder takes a part of the boxes' height for the letters'.
        style = replace(style, x_height=max(round(unit * rng.choice([0.8, 0.9, 1])), 4))
        step = style.pitch * style.x_height
        count = min(int((self.right - self.left) / step), 10)
        value = text.filled(rng.choice("dA") * rng.randint(4, 10), self.plan.language, rng)[:count]
        top = baseline - unit * rng.choice([rng.uniform(1.6, 2.3)] * 3 + [0.2])
        bottom, pen = baseline + unit * rng.uniform(0.35, 1), self._pen()
        if value and style.can_set(value):
            # Empty boxes within the line show that a box need not hold a character.
            cut, skipped = rng.choice([len(value), rng.randint(1, len(value))]), rng.randint(1, 3)
            end = self.sheet.put(value[:cut], style, self.left, baseline)
            if rest := value[cut + skipped :]:
                self.sheet.put(rest, style, end + skipped * step, baseline)
            for x in (self.left + index * step for index in range(count)):
                if top < baseline - unit:
                    clutter.frame(self.sheet.ink, (x, top, x + step, bottom), pen)
                else:
                    clutter.rule(self.sheet.ink, (x, top), (x, bottom), pen)
                    clutter.rule(self.sheet.ink, (x, bottom), (x + step, bottom), pen)
