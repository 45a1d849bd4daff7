"""Choosing Latin or Cyrillic for each word, from its letters, its neighbours and its page."""

import re
from collections.abc import Sequence

from abetka.language.readings import Reading, Script

SCRIPTS: tuple[Script, Script] = ("latin", "cyrillic")
SWITCH_COST = 1.6
# The cost of a word in a script that the page has no other sign of, or that `-l` leaves out.
STRANGER_COST = {"latin": 2.0, "cyrillic": 5.0}
EXCLUDED_COST = {"latin": 6.5, "cyrillic": 1000.0}
LANGUAGE_OF = {"latin": "en", "cyrillic": "uk"}
TIE_BREAK = 0.05
CLEAR_LEAD = 6.0
_ROMAN = re.compile(r"(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_NUMBERED = re.compile(
    r"(розділ|частин|глав|том|книг|додат|етап|клас|груп|ст\b|столітт|квартал|ступен|півріч)"
)


def choose_scripts(
    readings: Sequence[tuple[Reading, Reading]], languages: frozenset[str]
) -> list[int]:
    """The index of a script for each word, given its best reading in each of `SCRIPTS`."""
    leads = [latin.score - cyrillic.score for latin, cyrillic in readings]
    clear = [sum(sign * lead > CLEAR_LEAD for lead in leads) for sign in (1, -1)]
    costs = [
        EXCLUDED_COST[script]
        if LANGUAGE_OF[script] not in languages
        else STRANGER_COST[script] * max(1 - 10 * count / sum(clear), 0)
        if sum(clear)
        else 0
        for script, count in zip(SCRIPTS, clear, strict=True)
    ]
    # Few English words are made wholly of look-alikes, and many short Ukrainian ones are.
    costs[0] += TIE_BREAK if clear[1] else -TIE_BREAK
    totals, steps = [0.0, 0.0], []
    for pair in readings:
        before = [s if totals[s] >= totals[1 - s] - SWITCH_COST else 1 - s for s in (0, 1)]
        lettered = [any(map(str.isalpha, reading.characters)) for reading in pair]
        totals = [
            totals[before[s]]
            - SWITCH_COST * (before[s] != s)
            + pair[s].score
            - costs[s] * lettered[s]
            for s in (0, 1)
        ]
        steps.append(before)
    chosen = [int(totals[1] > totals[0])]
    for before in reversed(steps[1:]):
        chosen.append(before[chosen[-1]])
    return chosen[::-1] if readings else []


def is_roman_numeral(latin: str, before: str, after: str) -> bool:
    """`І` and `Х` alone are also a Ukrainian word and initials, so they need their context."""
    core = latin.strip(".,;:()")
    if not core or not _ROMAN.fullmatch(core):
        return False
    if len(core) > 1:
        return True
    numbered = _NUMBERED.match(before.lower()) or _NUMBERED.match(after.lower())
    return bool(numbered) or (after.isupper() and len(after) > 3 and not before.isupper())
