"""Where a digit is due, which tells 1 from І and 3 from З."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from abetka.language.alphabet import CYRILLIC_TABLE
from abetka.layout.spans import Span

LABEL = re.compile(r"\w[.)]")
_LONE = re.compile("З[,;)]?")
# No word takes a capital within a sentence. These abbreviations end none, but `XIX ст.` may.
_ABBREVIATIONS = "пп?|ч|(?<![ІVХ] )ст|абз|гл|розд|буд|кв|корп|каб|оф|табл|рис"
_BEFORE_A_NUMBER = re.compile(rf"([a-zа-яєії][,;]?|[=№§]|\b({_ABBREVIATIONS})\.) $")
_NUMERAL = re.compile(r"([-–+±№§]З|З[%°]|З-([А-Яа-я]|го|му|ма|тя|тє|ті|тю))[.,;)]?")
"""With a sign or an ending, or a house's letter. The preposition's compounds are longer: З-під."""


def expected_digits(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Each letter in a number's place, with the digit that would fit."""
    yield from _counting_on(lines)
    for line in lines:
        if "З" in line.text:
            yield from _threes(line)


def _threes(line: Span) -> Iterator[tuple[int, str]]:
    before = ""
    for token in line.tokens:
        text = token.text.translate(CYRILLIC_TABLE)
        if _NUMERAL.fullmatch(text) or (_LONE.fullmatch(text) and _BEFORE_A_NUMBER.search(before)):
            yield token.members[text.index("З")], "3"
        before += text + " "


def _counting_on(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Letters that open an item next to a numbered one."""
    labels = [line.tokens[0] for line in lines if LABEL.fullmatch(line.tokens[0].text)]
    for first, second in pairwise(labels):
        for letter, number, step in ((first, second, -1), (second, first, 1)):
            if letter.text[0].isalpha() and number.text[0].isdecimal():
                yield letter.members[0], str(int(number.text[0]) + step)
