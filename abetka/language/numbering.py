"""Where a digit is due, which tells 1 from І and 3 from З."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from abetka.layout.spans import Span

LABEL = re.compile(r"\w[.)]")


def expected_digits(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Each letter in a number's place, with the digit that would fit."""
    yield from _counting_on(lines)
    for line in lines:
        for before, token in pairwise(line.tokens):
            # No word takes a capital within a sentence: `Додаток 3 до наказу`.
            if token.text in ("З", "З,") and before.text[-1].islower():
                yield token.members[0], "3"


def _counting_on(lines: Sequence[Span]) -> Iterator[tuple[int, str]]:
    """Letters that open an item next to a numbered one."""
    labels = [line.tokens[0] for line in lines if LABEL.fullmatch(line.tokens[0].text)]
    for first, second in pairwise(labels):
        for letter, number, step in ((first, second, -1), (second, first, 1)):
            if letter.text[0].isalpha() and number.text[0].isdecimal():
                yield letter.members[0], str(int(number.text[0]) + step)
