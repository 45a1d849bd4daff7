"""Spelling: from the detector's shapes to words in one script. Native text passes untouched."""

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from abetka.document import Box, Char, Word
from abetka.geometry.characters import Characters, Layer
from abetka.language.alphabet import AS_CYRILLIC, UNKNOWN, is_cyrillic, shape_of
from abetka.language.barcodes import checked_digits
from abetka.language.case import (
    in_one_case,
    opening_a_sentence,
    with_case_by_height,
    x_height_of,
)
from abetka.language.lexicon import Lexicon
from abetka.language.numbering import LABEL, expected_shapes
from abetka.language.passports import by_zone_format
from abetka.language.readings import FOREIGN, PLAUSIBLE, Choices, best_readings
from abetka.language.scripts import (
    TWO_LETTERS,
    choose_scripts,
    is_roman_numeral,
    is_symbol,
    script_changes,
    switch_cost_between,
    switch_cost_within,
)
from abetka.language.words import words_of
from abetka.layout.spans import Span, Token
from abetka.options import Options

RUNNER_UP = 0.01
LETTER_IN_A_COMPOUND = 0.35
IN_CODE = 0.15
"""Few names in a program are words: the lexicon would make `hi` of `h1`."""
RIVAL_IN_NO_WORD = 0.06
MAYBE_UNKNOWN, KNOWN = 0.1, 0.55
MAYBE_LATIN = 0.5
SURE = 0.997
SURELY_PRESENT = 0.97
FAR_APART = 2.0
# These part the halves of a compound, each of which has a script of its own: `PDF-файл`.
_JOINERS = frozenset("-–—/")
# The stop after a short word that ends in a consonant is as often an abbreviation's.
_SENTENCE_END = re.compile(r'(^\.|(\w{5}|\w\w[aeioyиїюя]|[\d»”")])\.|[!?])[»”’")]*$')
_ACRONYM = re.compile(r"\W*[A-ZА-ЯҐЄІЇ]{2,4}(s|/[A-Z]+)?\W*")
_GRADE = re.compile("[A-Z]{1,3}")
_LONE_CAPITAL = re.compile(r"[DFGJLNQRSUVWZ]\W*|[БГҐДЖЛПФЦЧШЩЮ][.,;]+")
"""No word looks like these, so the lexicon could only make another letter of them."""
_NUMBER_WITH_ENDING = re.compile(r"\d+-\w{1,3}\W*")
_CLAUSE_NUMBER = re.compile(r"\d{1,2}([.,]\d{1,2}){2,}[.,]?|(\d{1,2}[.,]){2}")


@dataclass
class _Part:
    """Characters that are read as one word of the lexicon."""

    members: list[int]
    line: int
    token: str
    alone: bool
    """The token has a line or a cell to itself."""
    starts_sentence: bool
    switch_cost: float
    trust: float
    """How far the lexicon may sway it at most."""


class Speller:
    def __init__(self, layer: Layer, options: Options, lexicon: Lexicon | None) -> None:
        self._characters = characters = layer.characters
        self._estimated: list[bool] = characters.estimated.tolist()
        self._options, self._lexicon = options, lexicon
        self._heights: list[float] = characters.ink_sizes[:, 1].tolist()
        self._native: list[bool] = characters.native.tolist()
        self._detected: list[bool] = (~(characters.native | characters.estimated)).tolist()
        self._texts: list[str] = characters.shapes[:, 0].tolist()
        self._confidences = [1.0] * len(characters)
        self._x_heights = [0.0] * len(characters)
        self._cyrillic = [False] * len(characters)
        self._choices = [] if all(self._native) else _choices(characters)

    def spell(self, lines: Sequence[Span], code: Container[Span]) -> dict[Span, tuple[Word, ...]]:
        """The words of each line. `lines` are in reading order, and some may be program `code`."""
        if self._choices:
            for index, shape in expected_shapes(lines):
                if dict(self._choices[index]).get(shape, 0) > PLAUSIBLE:
                    self._choices[index] = ((shape, sum(p for _, p in self._choices[index])),)
            for index, choice in list(checked_digits(lines, self._choices)):
                self._choices[index] = (choice,)
            for index, allowed in list(by_zone_format(lines, self._choices)):
                self._choices[index] = allowed
            for line in lines:
                self._mark_unknown_signs(line)
            self._measure_case(lines)
            self._read(list(self._parts(lines, code)))
            for line in lines:
                self._mend_clause_number(line.tokens[0])
        char_at = self._char if self._options.chars else None
        return words_of(lines, self._characters, self._texts, self._confidences, char_at)

    def _mark_unknown_signs(self, line: Span) -> None:
        """The lexicon would make a one-letter word of any emoji or pictogram."""
        for index, *rest in (token.members for token in line.tokens):
            known = dict(self._choices[index])
            unknown = known.pop(UNKNOWN, 0)
            if not rest and unknown > MAYBE_UNKNOWN and max(known.values(), default=0) < KNOWN:
                self._choices[index] = ((UNKNOWN, unknown),)

    def _parts(self, lines: Sequence[Span], code: Container[Span]) -> Iterator[_Part]:
        parts: list[_Part] = []
        previous = "."
        for number, line in enumerate(lines):
            broken = bool(re.search(r"[^\W\d]-$", previous)) and line.text[0].isalpha()
            for token, alone in ((t, len(own) == 1) for own in _stretches(line) for t in own):
                recognised = [index for index in token.members if not self._native[index]]
                joined = False
                # Alone in a cell or before a list's item, `З` is likelier 3 than a word.
                label = bool(LABEL.fullmatch(token.text))
                sign = (token is line.tokens[0] and label) or _stands_alone(token, line)
                sign |= bool(_LONE_CAPITAL.fullmatch(token.text))
                for members in self._pieces(recognised):
                    # A word hyphenated at the end of a line is looked up, and scripted, whole.
                    if broken and parts:
                        parts[-1].members += members
                    else:
                        switch_cost = (
                            switch_cost_within(self._shapes(members))
                            if joined
                            else switch_cost_between(previous, token.text)
                        )
                        opening = bool(_SENTENCE_END.search(previous))
                        letter = label or (len(recognised) > 1 and self._is_lone(members))
                        trust = 0 if sign else LETTER_IN_A_COMPOUND if letter else 1
                        trust = min(trust, IN_CODE) if line in code else trust
                        parts.append(
                            _Part(members, number, token.text, alone, opening, switch_cost, trust)
                        )
                    broken, joined = False, True
                previous = token.text
        return iter(parts)

    def _pieces(self, token: list[int]) -> Iterator[list[int]]:
        for joiner, group in groupby(token, self._is_joiner):
            if not joiner:
                members = list(group)
                for start, end in pairwise([0, *script_changes(self._shapes(members)), None]):
                    yield members[start:end]

    def _shapes(self, members: list[int]) -> str:
        return "".join([self._texts[index] for index in members])

    def _measure_case(self, lines: Sequence[Span]) -> None:
        stretches = [
            [index for token in stretch for index in token.members]
            for line in lines
            for stretch in _stretches(line)
        ]
        detected = [[n for n in stretch if self._detected[n]] for stretch in stretches]
        x_heights = [x_height_of(own, self._choices, self._heights) for own in detected]
        for stretch, x_height in zip(stretches, x_heights, strict=True):
            for index in stretch:
                self._x_heights[index] = x_height
        for index, recased in list(in_one_case(detected, x_heights, self._choices, self._heights)):
            self._choices[index] = recased

    def _is_lone(self, members: list[int]) -> bool:
        """One letter among marks is seldom a word: it is a unit, an initial or a label."""
        return sum(self._choices[index][0][0].isalnum() for index in members) <= 1

    def _is_joiner(self, index: int) -> bool:
        return self._choices[index][0][0] in _JOINERS

    def _read(self, parts: list[_Part]) -> None:
        readings = []
        for part in parts:
            places = [self._choices[index] for index in part.members]
            x_height = self._x_heights[part.members[0]]
            if _is_no_word(part.token, x_height, part.alone):
                places = list(map(_without_faint_rivals, places))
            heights = [self._heights[index] for index in part.members]
            places = with_case_by_height(places, heights, x_height)
            # The line reader has had its own beam, and leaves only the script to be chosen.
            settled = self._estimated[part.members[0]]
            if part.starts_sentence and not settled:
                places[0] = opening_a_sentence(places[0])
            readings.append(
                best_readings(
                    tuple(places), self._lexicon, part.starts_sentence, settled, part.trust
                )
            )
        switch_costs = [part.switch_cost for part in parts]
        line_numbers = [part.line for part in parts]
        scripts = choose_scripts(readings, switch_costs, line_numbers, self._options.language_codes)
        texts = [
            "",
            *("".join(pair[s].characters) for pair, s in zip(readings, scripts, strict=True)),
            "",
        ]
        for number, (part, pair, script) in enumerate(zip(parts, readings, scripts, strict=True)):
            as_latin = "".join(pair[0].characters)
            numeral = script and is_roman_numeral(as_latin, texts[number], texts[number + 2])
            numeral = numeral and as_latin in (
                "".join(map(shape_of, texts[number + 1])),
                "".join(self._choices[index][0][0] for index in part.members),
            )
            before, after = texts[max(number - 2, 0) : number + 1], texts[number + 2 : number + 5]
            if part.alone:
                before = after = [""]
            may_be_latin = script and pair[0].confidence > MAYBE_LATIN
            if numeral or (may_be_latin and is_symbol(as_latin, before, after)):
                script = 0
            for index, text in zip(part.members, pair[script].characters, strict=True):
                self._texts[index], self._cyrillic[index] = text, bool(script)
                self._confidences[index] = pair[script].confidence

    def _mend_clause_number(self, token: Token) -> None:
        """In a number such as 2.2.23. that opens a line, a comma that may be a stop is one."""
        text = "".join(self._texts[index] for index in token.members)
        if "." in text and _CLAUSE_NUMBER.fullmatch(text):
            for index in token.members:
                if self._texts[index] == "," and dict(self._choices[index]).get(".", 0) > RUNNER_UP:
                    self._texts[index] = "."

    def _char(self, index: int, box: Box) -> Char:
        text = self._texts[index]
        if self._native[index]:
            return Char(text, box, 1.0)
        shape, confidence, others = shape_of(text), 0.0, []
        for choice, probability in self._choices[index]:
            if choice == shape or (
                not confidence and choice in (shape_of(text.upper()), shape_of(text.lower()))
            ):
                confidence = probability
            elif choice and probability >= RUNNER_UP:
                shown = _shown(choice, self._cyrillic[index])
                others.append((shown, round(probability, 3)))
        return Char(text, box, round(confidence, 3), tuple(others))


def _stretches(line: Span) -> Iterator[Sequence[Token]]:
    """Words that stand far apart in a line may be in different cells, and of different sizes."""
    gaps = enumerate((right.x0 - left.x1 for left, right in pairwise(line.tokens)), 1)
    starts = [index for index, gap in gaps if gap > FAR_APART * line.height]
    for start, end in pairwise([0, *starts, len(line.tokens)]):
        yield line.tokens[start:end]


def _is_no_word(text: str, x_height: float, alone: bool) -> bool:
    """The lexicon lacks most acronyms and grades, and the endings of numbers such as 3-тє."""
    if _LONE_CAPITAL.fullmatch(text) or (alone and _GRADE.fullmatch(text)):
        return True
    return bool(_NUMBER_WITH_ENDING.fullmatch(text) or (x_height and _ACRONYM.fullmatch(text)))


def _without_faint_rivals(choices: Choices) -> Choices:
    return (choices[0], *(own for own in choices[1:] if own[1] > RIVAL_IN_NO_WORD))


def _stands_alone(token: Token, line: Span) -> bool:
    """A sign in a line with no word, or that ends one far from the rest as a page number does."""
    if len(token.text) > 1:
        return False
    if not TWO_LETTERS.search(line.text):
        return True
    return token is line.tokens[-1] and token.x0 - line.tokens[-2].x1 > FAR_APART * line.height


def _shown(shape: str, cyrillic: bool) -> str:
    return AS_CYRILLIC.get(shape, shape) if cyrillic or is_cyrillic(shape) else shape


def _choices(characters: Characters) -> list[Choices]:
    # Most characters leave no doubt, and then equal words have equal choices and are read once.
    every: list[Choices] = [((shape, 1.0),) for shape in characters.shapes[:, 0].tolist()]
    doubtful = np.flatnonzero(characters.probabilities[:, 0] < SURE)
    columns = characters.shapes, characters.probabilities, characters.objectness
    for index, shapes, probabilities, objectness in zip(
        doubtful.tolist(), *(column[doubtful].tolist() for column in columns), strict=True
    ):
        choices = list(zip(shapes, probabilities, strict=True))
        # Likelier there than not, a character must not vanish because its shape is in doubt.
        if objectness < SURELY_PRESENT:
            choices.append(("", (1 - objectness) * probabilities[0] / objectness))
            choices.sort(key=lambda choice: -choice[1])
        every[index] = (choices[0], *[choice for choice in choices[1:] if choice[1] > FOREIGN])
    return every
