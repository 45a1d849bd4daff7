"""The machine-readable lines of passports and identity cards, whose format tells 0 from O."""

import math
from collections.abc import Iterator, Sequence
from string import ascii_uppercase, digits

from abetka.language.readings import Choices
from abetka.layout.spans import Span

FILLER = "<"
KINDS = {"A": ascii_uppercase + FILLER, "9": digits, "X": ascii_uppercase + digits + FILLER}
FORMATS = (
    "A" * 44,
    "XXXXXXXXX9AAA9999999A9999999XXXXXXXXXXXXXXX9",
    "AAAAAXXXXXXXXX9XXXXXXXXXXXXXXX",
    "9999999A9999999AAAXXXXXXXXXXX9",
    "A" * 30,
)
"""ICAO 9303: a passport's two lines and a card's three."""


def by_zone_format(
    lines: Sequence[Span], choices: Sequence[Choices]
) -> Iterator[tuple[int, Choices]]:
    """Each character of such a line, with those of its choices that the likeliest format allows."""
    for line in lines:
        members = line.tokens[0].members
        if FILLER in line.tokens[0].text:
            places = [choices[index] for index in members]
            fits = [list(map(_allowed, places, own)) for own in FORMATS if len(own) == len(places)]
            if fits := list(filter(all, fits)):
                best = max(fits, key=lambda fit: math.prod(own[0][1] for own in fit))
                yield from zip(members, best, strict=True)


def _allowed(choices: Choices, kind: str) -> Choices:
    return tuple(choice for choice in choices if choice[0] and choice[0] in KINDS[kind])
