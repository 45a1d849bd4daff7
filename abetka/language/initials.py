"""Whether a paragraph's large first letter is a word, or only the start of one."""

from abetka.language.alphabet import CYRILLIC_TABLE
from abetka.language.lexicon import shipped_lexicon

ONE_LETTER_WORDS = frozenset("aioавзійоуяє")


def is_own_word(letter: str, after: str) -> bool:
    """Both may be the detector's shapes, so they are tried in both scripts."""
    if after.istitle() and len(after) > 1:
        return True
    zipf, after = shipped_lexicon().zipf, after.rstrip(",.;:!?")
    joined = apart = 0.0
    for script in ({}, CYRILLIC_TABLE):
        first, rest = letter.translate(script).lower(), after.translate(script)
        joined = max(joined, zipf(first + rest))
        if first in ONE_LETTER_WORDS:
            # On this scale 9 is certainty, so this is the two words' joint frequency. One is
            # added, since such a word opens sentences more often than it comes elsewhere.
            apart = max(apart, zipf(rest) and max(zipf(first) + zipf(rest) - 9 + 1, 0.1))
    return apart > joined
