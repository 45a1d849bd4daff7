"""Letter forms as points on a pen's path, read from `letter-forms.txt`, which explains them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from random import Random
from typing import NamedTuple

from abetka.language.alphabet import shape_of

JOINED, BLOCK = "joined", "block"
LIFT, LATER = "|", ";"
_NUMBER = r"(-?\d*\.?\d+)"
_POINT = re.compile(rf"{_NUMBER},{_NUMBER}(!?)")
_PART = re.compile(rf"([^\W\d]+)(?:@{_NUMBER}(?:,{_NUMBER})?)?(?:\*{_NUMBER},{_NUMBER})?")


class Point(NamedTuple):
    x: float
    y: float
    cusp: bool


class Part(NamedTuple):
    name: str
    x: float
    y: float
    wide: float
    tall: float


Form = list[Point | Part | str]
Forms = dict[tuple[str, str], list[Form]]
"""By style and name."""


def _parsed(word: str) -> Point | Part | str:
    if point := _POINT.fullmatch(word):
        return Point(float(point[1]), float(point[2]), bool(point[3]))
    if part := _PART.fullmatch(word):
        name, x, y, wide, tall = part.groups()
        return Part(name, float(x or 0), float(y or 0), float(wide or 1), float(tall or 1))
    if word in (LIFT, LATER):
        return word
    raise ValueError(f"letter-forms.txt: {word!r} is neither a point nor a name")


@cache
def letter_forms() -> Forms:
    forms: Forms = defaultdict(list)
    style = JOINED
    for line in (files(__package__) / "letter-forms.txt").read_text("utf-8").splitlines():
        name, _, rest = line.partition(" ")
        if name == "style":
            style = rest.strip()
        elif name not in ("", "//", "version"):
            forms[style, shape_of(name)] += [
                list(map(_parsed, form.split())) for form in rest.split(" / ")
            ]
    return dict(forms)


def can_write(character: str) -> bool:
    return any((style, shape_of(character)) in letter_forms() for style in (JOINED, BLOCK))


def style_having(name: str, wanted: str) -> str:
    other = BLOCK if wanted == JOINED else JOINED
    return wanted if (wanted, shape_of(name)) in letter_forms() else other


def some_form(name: str, style: str, rng: Random, haste: float = 0) -> Iterator[Point | str]:
    """One way to write `name`, with its parts chosen and spelt out. Haste favours later forms."""
    style = style_having(name, style)
    forms = letter_forms()[style, shape_of(name)]
    weights = [(2 + rank) ** (0.7 * haste - 1.1) for rank in range(len(forms))]
    for step in rng.choices(forms, weights)[0]:
        if not isinstance(step, Part):
            yield step
            continue
        for own in some_form(step.name, style, rng, haste):
            if isinstance(own, Point):
                own = Point(step.x + own.x * step.wide, step.y + own.y * step.tall, own.cusp)
            yield own
