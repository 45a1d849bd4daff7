"""Where a digit or a letter is due, which tells 1 from І and 3 from З."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from abetka.language.alphabet import CYRILLIC_TABLE
from abetka.layout.spans import Span

LABEL = re.compile(r"\w[.)]")
_OF_A_PLACE = re.compile("З[а-г]?[.,;)]?")
# No word takes a capital within a sentence. These abbreviations end none, but `XIX ст.` may.
_ABBREVIATIONS = "пп?|ч|(?<![ІVХ] )ст|абз|гл|розд|буд|кв|корп|каб|оф|табл|рис"
_BEFORE_A_NUMBER = re.compile("[a-zа-яєії][,;]? $|= $")
_PARTS = "том|розділ|глава|частина|стаття|пункт"
_BEFORE_A_PLACE = re.compile(rf"([№§]|\b({_ABBREVIATIONS})\.|\b({_PARTS})) $")
_UNITS = "кг|м[гл]|[смк]м|шт|уп|грн|хв|год"
_NUMERAL = re.compile(
    r"((?<=[-–+±№§<>=])(?<!\.-)|(?<=[а-я]\.)|(?<=\bм))З\b"
    rf"|\bЗ(?=[\d,;:)\]%°]|({_UNITS}|-([А-Яа-я]|го|му|ма|тя|тє|ті|тю))\b)"
)
"""After a sign, an abbreviation or м, or before a digit, mark, unit, ending or house's letter.

The preposition has a space on either side, but in its longer compounds, such as З-під.
"""
_SURNAME, _INITIALS = "[А-ЯҐЄІЇ][а-яґєії’']{2,}", r"(?![3ЗТЧС]\. ?3)[А-ЯҐЄІЇ3]\. ?[А-ЯҐЄІЇ3]\."
"""Т. 3., Ч. 3. and С. 3. cite a volume, a part and a page."""
_NAME = re.compile(rf"{_SURNAME} {_INITIALS}(?! ?\d)|(?<=[а-яєії,;:] ){_INITIALS} ?{_SURNAME}")
"""One of two initials beside a surname. A lone one may well be a sentence's last number."""
_SINCE = re.compile(r"(^|(?<=[.!?] ))3(?= (\d\d? \w{3,7}(ня|го|да)\b|\d{4} р|\S*\d (по|до) \d))")
"""A sentence that opens with a date or a range: З 1 січня, З 2020 року, З 9:00 до 18:00."""


def expected_shapes(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Each letter in a number's place, or digit in a letter's, with the shape that would fit."""
    yield from _counting_on(lines)
    for line in lines:
        if "З" in line.text:
            yield from _threes(line)
        if "3." in line.text:
            yield from _letters(line, _NAME)
        if "3 " in line.text:
            yield from _letters(line, _SINCE)


def _threes(line: Span) -> Iterator[tuple[int, str]]:
    before = ""
    for token in line.tokens:
        text = token.text.translate(CYRILLIC_TABLE)
        yield from ((token.members[own.start()], "3") for own in _NUMERAL.finditer(text))
        if (text == "З" and _BEFORE_A_NUMBER.search(before)) or (
            _OF_A_PLACE.fullmatch(text) and _BEFORE_A_PLACE.search(before)
        ):
            yield token.members[0], "3"
        before += text + " "


def _letters(line: Span, phrase: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    members = [n for token in line.tokens for n in (*token.members[: len(token.text)], -1)]
    for own in phrase.finditer(line.text.translate(CYRILLIC_TABLE)):
        yield from (
            (members[at], "З") for at, sign in enumerate(own[0], own.start()) if sign == "3"
        )


def _counting_on(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Letters that open an item next to a numbered one."""
    labels = [line.tokens[0] for line in lines if LABEL.fullmatch(line.tokens[0].text)]
    for first, second in pairwise(labels):
        for letter, number, step in ((first, second, -1), (second, first, 1)):
            if letter.text[0].isalpha() and number.text[0].isdecimal():
                yield letter.members[0], str(int(number.text[0]) + step)
