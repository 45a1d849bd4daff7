"""Setting one line of an imagined document: running text, a form's field or a set piece."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from abetka.datasets.synthetic import clutter, set_pieces, special_words, text
from abetka.datasets.synthetic.galley import SYMBOLS, Galley, in_case
from abetka.datasets.synthetic.typeset import Style, width_of

MARKERS = (*"•••-–—*☐☒☑✓", "D.Dd.", "D.D.", "D.", "D)", "3.")
TABS = {"receipt": 0.15, "form": 0.12, "thumbnail": 0.15, "sign": 0.1}
UNDERLINED = {"print": 8, "fine": 22, "screen": 18}
"""Lines with links, for every 89 with no rule."""
SET_PIECES = {
    "opening": set_pieces.drop_capitals,
    "buttons": set_pieces.buttons,
    "readout": set_pieces.readouts,
    "menu": set_pieces.menu_items,
    "chart": set_pieces.chart_labels,
}
RUNNING_UP_TO = {"screen": 0.7, "thumbnail": 0.7}


class Compositor(Galley):
    def set_line(self, words: Iterator[str], baseline: float) -> None:
        chance, genre = self.rng.random(), self.plan.genre
        if genre in SET_PIECES:
            SET_PIECES[genre](self, words, baseline)
        elif genre == "listing" and chance < 0.12:
            set_pieces.lone_signs(self, baseline)
        elif genre in ("sign", "listing") or 0.15 < chance < RUNNING_UP_TO.get(genre, 1):
            self._running_text(words, baseline)
        elif not 0.07 < chance <= 0.15:
            set_pieces.cells(self, words, baseline)
        elif chance < 0.095 and genre != "receipt":
            set_pieces.comb(self, baseline)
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
            words = (in_case(word, str.upper) for word in words)
        elif genre == "sign" and rng.random() < 0.6:
            words = (in_case(word, str.capitalize) for word in words)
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
        pen, gap = self.pen(), self.pen()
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
        elif not word.rstrip(".,").isalpha() or len(word) < 3 or SYMBOLS & set(word):
            new = style
        elif chance < 0.064:
            word = rng.choice([word.capitalize()] * 2 + [word])
            new = replace(style, small_capitals=True, ligatures=False)
        else:
            new = replace(style, tracking=rng.uniform(0.3, 0.75), ligatures=False)
        return (word, new) if new.can_set(word) else (plain, style)

    def _tab(self, x: float, baseline: float) -> float:
        """A wide gap, at times with a table's upright rule, a form's blank or a leader in it."""
        unit, ink = self.unit, self.sheet.ink
        gap, chance = self.rng.uniform(1, 5) * unit, self.rng.random()
        if chance < 0.15:
            at = x + gap * self.rng.uniform(0, 0.7)
            clutter.rule(ink, (at, baseline - 2.2 * unit), (at, baseline + 1.1 * unit), self.pen())
        elif chance < 0.25 and gap > 3 * unit:
            below = baseline + 0.2 * unit
            clutter.rule(ink, (x, below), (x + gap - unit / 2, below), self.pen())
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
