"""Choosing Latin or Cyrillic for each word, from its letters, its neighbours and its page."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean

from abetka.language.alphabet import AS_CYRILLIC, GREEK, TO_LATIN, is_cyrillic, shape_of
from abetka.language.readings import SCRIPTS, Reading

SWITCH_COST = 1.6
SWITCH_IN_A_COMPOUND, SWITCH_TO_A_CAPITAL = 3.0, 7.0
LATIN_AMONG_CYRILLIC = 1.0
# The cost of a word in a script that the page has no other sign of, or that `-l` leaves out.
STRANGER_COST = {"latin": 2.0, "cyrillic": 5.0}
EXCLUDED_COST = {"latin": 6.5, "cyrillic": 1000.0}
LANGUAGE_OF = {"latin": "en", "cyrillic": "uk"}
TIE_BREAK = 0.05
CLEAR_LEAD = 6.0
FEWEST_ENGLISH = 3
TWO_LETTERS = re.compile(r"[^\W\d_]{2,}")
_ROMAN = re.compile(r"(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_VARIABLE = re.compile(r"(\d*\()?[\d.,]*[A-Za-z]\)?[²³]?[,;]?")
_SYMBOL = re.compile(rf"°C|\b([{GREEK}][A-Za-z]|[A-Za-z][{GREEK}])\b")
_MAKE, _MODEL = re.compile("[A-Z][A-Za-z]+"), re.compile(r"[A-Z](?!\.)[!-~]*")
_CAPITAL = re.compile(r"[A-Z]\W*")
_OPERATORS = frozenset("+<>≤≥≠")
_NUMBERED = re.compile(
    r"(розділ|частин|глав|книг|додато?к|додатц|етап|клас|груп|столітт|квартал|ступ[еі]н|півріч+"
    r"|курс|категорі|скликанн)([аеиіїоуюья]|[ое]м|ою|ів)?|том[аі]?|ст\.?"
)


def switch_cost_between(previous: str, shapes: str) -> float:
    """A model keeps the script of its make, as in `Audi A6`."""
    latin_make = _MAKE.fullmatch(previous) and any(c not in AS_CYRILLIC for c in previous)
    return SWITCH_IN_A_COMPOUND if latin_make and _MODEL.fullmatch(shapes) else SWITCH_COST


def switch_cost_within(shapes: str) -> float:
    """To this later part of a compound. A small letter may be an ending, as in Zoom-у."""
    return SWITCH_TO_A_CAPITAL if _CAPITAL.fullmatch(shapes) else SWITCH_IN_A_COMPOUND


def script_changes(shapes: str) -> Iterator[int]:
    """Where a word follows one that is plainly in the other script, as in `звіт.pdf`."""
    last = None
    words = list(TWO_LETTERS.finditer(shapes))
    for word in words if len(words) > 1 else ():
        scripts = {is_cyrillic(shape) for shape in word[0] if shape not in AS_CYRILLIC}
        if len(scripts) == 1:
            if last not in (None, scripts):
                yield word.start()
            last = scripts


def choose_scripts(
    readings: Sequence[tuple[Reading, Reading]],
    switch_costs: Sequence[float],
    line_numbers: Sequence[int],
    languages: frozenset[str],
) -> list[int]:
    """The index of a script for each word, given its best reading in each of `SCRIPTS`.

    Each word has its cost for differing in script from the one before.
    """
    clear = _clear_words(readings)
    costs = [
        EXCLUDED_COST[script]
        if LANGUAGE_OF[script] not in languages
        else STRANGER_COST[script] * max(1 - 10 * count / sum(clear), 0)
        if sum(clear)
        else 0
        for script, count in zip(SCRIPTS, clear, strict=True)
    ]
    # Few English words are made wholly of look-alikes, and many short Ukrainian ones are.
    costs[0] += LATIN_AMONG_CYRILLIC * clear[1] / sum(clear) if clear[1] else -TIE_BREAK
    mixed = all(clear) and "en" in languages
    english = _english_lines(readings, line_numbers) if mixed else set()
    by_word = (
        [0, STRANGER_COST["cyrillic"]] if line in english else costs for line in line_numbers
    )
    latin = cyrillic = 0.0
    steps = []
    for (as_latin, as_cyrillic), switch, own in zip(readings, switch_costs, by_word, strict=True):
        steps.append((int(latin < cyrillic - switch), int(cyrillic >= latin - switch)))
        latin, cyrillic = (
            max(latin, cyrillic - switch) + _score(as_latin, own[0]),
            max(cyrillic, latin - switch) + _score(as_cyrillic, own[1]),
        )
    chosen = [int(cyrillic > latin)]
    for before in reversed(steps[1:]):
        chosen.append(before[chosen[-1]])
    return chosen[::-1] if readings else []


def _clear_words(readings: Sequence[tuple[Reading, Reading]]) -> list[int]:
    """How many different words are clearly in each script.

    A word counts once, by all its copies: what misleads in one italic `no` does so in fifty.
    A lone look-alike shows nothing, though у is a word and `y` is none.
    """
    leads = defaultdict(list)
    for latin, cyrillic in readings:
        if "".join(cyrillic.characters) not in TO_LATIN:
            leads[latin.characters, cyrillic.characters].append(latin.score - cyrillic.score)
    return [sum(sign * fmean(own) > CLEAR_LEAD for own in leads.values()) for sign in (1, -1)]


def _english_lines(
    readings: Sequence[tuple[Reading, Reading]], line_numbers: Sequence[int]
) -> set[int]:
    """Such a line, as in a list of references, is read as an English page is."""
    lines = defaultdict(list)
    for number, pair in zip(line_numbers, readings, strict=True):
        lines[number].append(pair)
    counts = {number: _clear_words(own) for number, own in lines.items()}
    return {
        number
        for number, (latin, cyrillic) in counts.items()
        if latin >= FEWEST_ENGLISH and not cyrillic
    }


def _score(reading: Reading, script_cost: float) -> float:
    return reading.score - script_cost * any(map(str.isalpha, reading.characters))


def is_symbol(latin: str, before: Sequence[str], after: Sequence[str]) -> bool:
    """°C and ΔT are Latin, and so is a lone letter in a formula or an English sentence."""
    if not _VARIABLE.fullmatch(latin):
        return bool(_SYMBOL.search(latin))
    unit = before[-1][-1:].isdecimal()
    if not unit and ("=" in (*before[-2:], *after) or _OPERATORS & {before[-1], after[0]}):
        return True
    # Ukrainian joins English terms with і and а, and puts у between names.
    words = (next(filter(TWO_LETTERS.search, side), "") for side in (reversed(before), after))
    return latin not in ("i", "a") and all(word.isascii() and word.islower() for word in words)


def is_roman_numeral(latin: str, before: str, after: str) -> bool:
    """`І` and `Х` alone are also a Ukrainian word and initials, so they need their context."""
    core = latin.strip(".,;:()")
    if not core or not _ROMAN.fullmatch(core):
        return False
    # Beside a longer one it is in a range or a list, as in I–III.
    neighbours = ("".join(map(shape_of, own)) for own in (before, after.rstrip(".,;:)")))
    if any(len(own) > 1 and _ROMAN.fullmatch(own) for own in (core, *neighbours)):
        return True
    beside = before.lower().lstrip("(«"), after.lower().rstrip(".,;:)»")
    return any(map(_NUMBERED.fullmatch, beside)) or (
        after.isupper() and len(after) > 3 and not before.isupper()
    )
