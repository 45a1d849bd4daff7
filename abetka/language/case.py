"""Case that a letter's shape does not show: that of small capitals, and of a sentence's first."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from abetka.language.alphabet import ALIKE_IN_BOTH_CASES, TO_CYRILLIC, shape_of
from abetka.language.readings import Choices

SMALLER, AS_TALL = 0.86, 0.92
UNEVEN_CAPITAL, BODY = 1.2, 0.78
"""The least that it is taller than an even one, and the most of its height that counts."""
# Their ink hangs below the line or rises above the capitals.
UNEVEN = frozenset("QДЦЩЇЙҐЁgjpqyруфдцщbdfhikltбїй")
PLAINLY_SMALL = frozenset("aemnru")
"""One x-height tall, and like no capital."""
AS_LOW, AS_HIGH = 1.15, 1.2
"""In x-heights. A capital that stands high in a low word is meant, as in кВт."""
FEWEST_SMALL = 2
CAPITAL_ODDS = 20
TALLEST_HEADING = 2.4
"""In x-heights of the text beside it. Larger lettering is as often small."""


def x_height_of(line: Sequence[int], choices: Sequence[Choices], heights: Sequence[float]) -> float:
    """0 for a line of capitals, large or small. Its words then all stay in capitals."""
    small = [heights[index] for index in line if choices[index][0][0] in PLAINLY_SMALL]
    return median(small) if len(small) >= FEWEST_SMALL else 0


def in_one_case(
    stretches: Sequence[list[int]],
    x_heights: Sequence[float],
    choices: Sequence[Choices],
    heights: Sequence[float],
) -> Iterator[tuple[int, Choices]]:
    """New choices where a stretch's letters are all equally tall, as in `кг` or `СПИСОК`.

    Seen alone, it has no size. The text before and after it shows which case is meant.
    One letter will do, unless it follows a bracket: such labels are often in smaller type.
    """
    befores, afters = _last_known(x_heights), _last_known(x_heights[::-1])[::-1]
    for stretch, x_height, *beside in zip(stretches, x_heights, befores, afters, strict=True):
        if x_height:
            continue
        letters = {n: choices[n][0][0] for n in stretch if choices[n][0][0].isalnum()}
        unlike = [c for c in letters.values() if not _alike_in_both_cases(c)]
        even = [heights[n] for n, c in letters.items() if n == stretch[0] or c not in UNEVEN]
        if len(even) < 2 and not (even and list(letters) == stretch[:1]):
            continue
        if min(even) < SMALLER * max(even) or not all(map(str.isupper, unlike)):
            continue
        if recased := _raised if unlike else _case_beside(median(even), beside):
            for index, letter in letters.items():
                if letter.isupper() == (recased is _lowered):
                    yield index, recased(choices[index])


def _last_known(x_heights: Sequence[float]) -> list[float]:
    known = 0.0
    return [known := own or known for own in x_heights]


def _alike_in_both_cases(shape: str) -> bool:
    return TO_CYRILLIC.get(shape, shape).lower() in ALIKE_IN_BOTH_CASES


def _case_beside(height: float, x_heights: Sequence[float]) -> Callable[[Choices], Choices] | None:
    small = any(SMALLER * own < height < AS_LOW * own for own in x_heights)
    capital = any(AS_HIGH * own < height < TALLEST_HEADING * own for own in x_heights)
    return None if small == capital else _lowered if small else _raised


def with_case_by_height(
    places: list[Choices], heights: Sequence[float], x_height: float
) -> list[Choices]:
    """A word's choices, with small capitals lowered and a `v` as tall as its capitals raised."""
    capitals = [index for index, choices in enumerate(places) if choices[0][0].isupper()]
    if not capitals:
        return places
    letters = [index for index, choices in enumerate(places) if choices[0][0].isalpha()]
    if capitals == letters[:1]:
        return places
    if max(heights[letters[0]], median(heights[index] for index in letters)) < AS_LOW * x_height:
        tall = [n for n in capitals if heights[n] > _least_height(places[n], x_height * AS_HIGH)]
        return [own if index in tall else _lowered(own) for index, own in enumerate(places)]
    if len(capitals) < 2:
        return places
    first, *others = (
        heights[n] * (BODY if places[n][0][0] in UNEVEN else 1)
        for n in letters
        if n in capitals or places[n][0][0] not in UNEVEN
    )
    rest = max(others)
    if x_height and capitals[0] == letters[0] and rest < min(SMALLER * first, AS_HIGH * x_height):
        return [_lowered(own) if index in letters[1:] else own for index, own in enumerate(places)]
    least = AS_TALL * min(heights[index] for index in capitals)
    raised = [
        index
        for index in letters
        if places[index][0][0] in ALIKE_IN_BOTH_CASES
        and heights[index] > _least_height(places[index], least)
    ]
    if len(raised) + len(capitals) < len(letters):
        return places
    return [_raised(own) if index in raised else own for index, own in enumerate(places)]


def _least_height(choices: Choices, of_an_even_capital: float) -> float:
    return of_an_even_capital * (UNEVEN_CAPITAL if choices[0][0] in UNEVEN else 1)


def opening_a_sentence(choices: Choices) -> Choices:
    shape, probability = choices[0]
    capital = dict(choices).get(shape_of(shape.upper()), 0)
    return _raised(choices) if shape.islower() and CAPITAL_ODDS * capital > probability else choices


def _raised(choices: Choices) -> Choices:
    capital = shape_of(choices[0][0].upper())
    return ((capital, sum(p for c, p in choices if c in (capital, choices[0][0]))),)


def _lowered(choices: Choices) -> Choices:
    """`B` stands for two letters, whose small forms are different shapes."""
    smalls: dict[str, float] = {}
    for shape, probability in choices:
        for small in {shape.lower(), shape_of(TO_CYRILLIC.get(shape, shape).lower())}:
            smalls[small] = smalls.get(small, 0) + probability
    return tuple(sorted(smalls.items(), key=lambda choice: (-choice[1], choice[0])))
