"""How likely a row of letters is as a word that the lexicon lacks, such as a surname."""

from functools import lru_cache

from abetka.language.lexicon import END, LONGEST_RUN, START, Lexicon

ANY_LETTER, ANY_END = 1 / 22, 0.2
ODD_SHARE = 0.05
"""Of letters, those that follow no habit of the language."""
SHORTER_RUNS_SAY = 30
"""In occurrences."""
REMEMBERED = 50_000


class Coinage:
    """A letter n-gram over the lexicon's words, in which a rare word counts as much as any."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._occurrences = lru_cache(REMEMBERED)(lexicon.occurrences)
        self._starts = lru_cache(REMEMBERED)(self._chance_of_start)

    def chance(self, letters: str, whole: bool = False) -> float:
        """That a new word begins with these small letters, or that they are the `whole` of it."""
        return self._starts(letters) * (self._following(START + letters, END) if whole else 1)

    def _chance_of_start(self, letters: str) -> float:
        if not letters:
            return 1
        return self._starts(letters[:-1]) * self._following(START + letters[:-1], letters[-1])

    def _following(self, before: str, letter: str) -> float:
        chance = flat = ANY_END if letter == END else ANY_LETTER
        for length in range(1, min(len(before) + 1, LONGEST_RUN)):
            run = before[-length:]
            chance = self._occurrences(run + letter) + SHORTER_RUNS_SAY * chance
            chance /= self._occurrences(run) + SHORTER_RUNS_SAY
        return chance + ODD_SHARE * (flat - chance)
