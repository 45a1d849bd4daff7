"""Joining lines, where a hyphen at the end may be the word's own or only the line's."""

import re
from collections.abc import Iterable

from abetka.language.lexicon import shipped_lexicon

# The lexicon holds no compounds, so it cannot vouch for these.
ALWAYS_BEFORE = frozenset(["будь", "казна", "хтозна", "бозна", "self", "well", "half"])
ALWAYS_AFTER = frozenset(["небудь", "будь", "таки"])
PARTICLES = frozenset(["то", "но", "бо", "от"])
# It has these as the web writes them, without their hyphen.
MISSPELT = frozenset(["по-перше", "по-друге", "по-моєму", "все-таки"])
# These are words as well as prefixes, but as prefixes they take no hyphen.
PREFIXES = re.compile(
    "без|від|для|над|під|пере|перед|поза|понад|при|про|роз|між|спів|само|анти|авто"
    "|con|dis|inter|mis|over|out|pre|pro|sub|super|trans|under"
)
COMMON, FREQUENT = 2.4, 4.0
_LAST = re.compile(r"([^\W\d_]|['’])+(?=[-‐]$)")
_FIRST = re.compile(r"([^\W\d_]|['’])+")


def keeps_hyphen(before: str, after: str) -> bool:
    """`before` ends in a hyphen, and `after` is the next line."""
    last, first = _LAST.search(before[-60:]), _FIRST.match(after)
    if not last or not first or (first[0][0].isupper() != last[0].isupper() and len(last[0]) > 1):
        return True
    left, right = last[0].lower(), first[0].lower()
    if f"{left}-{right}" in MISSPELT:
        return True
    zipf = shipped_lexicon().zipf
    whole, halves = zipf(left + right), min(zipf(left), zipf(right))
    if whole >= COMMON or PREFIXES.fullmatch(left):
        return False
    if left in ALWAYS_BEFORE or right in ALWAYS_AFTER:
        return halves > 0
    if right in PARTICLES:
        return not whole and halves >= FREQUENT
    if left == "по":
        return not whole and right.endswith(("ому", "ему", "єму", "ськи", "цьки", "ше", "ге", "тє"))
    shortest = min(len(left), len(right))
    return shortest >= 3 and halves > (whole + 2.5 if whole else COMMON if shortest < 6 else 0)


def join_lines(lines: Iterable[str]) -> str:
    text = ""
    for line in lines:
        if re.search(r"\S[-‐]$", text[-2:]):
            text = (text if keeps_hyphen(text, line) else text[:-1]) + line
        else:
            text += line if not text or re.search(r"\S[—–]$", text[-2:]) else " " + line
    return text
