"""Known words with their frequencies, memory-mapped from a compact trie.

scripts/ship.py rebuilds the file from wordfreq and UA-GEC.
"""

import math
import struct
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

import marisa_trie

from abetka import models
from abetka.language.alphabet import is_latin

FILE = "lexicon.marisa"
SHORTEST_NAME = 4
COMMON = 4.25
"""A word of this Zipf value is English in its own right: `sure` is no bare `süre`."""
_UNCROSSED = str.maketrans("łŁøØđĐı", "lLoOdDi")
_SHARES = [10 ** (doubled_zipf / 2 - 9) for doubled_zipf in range(20)]
MANY_WORDS = 100
"""A prefix of so many has their summed share in the trie, under a key that no word can have."""
_SUM_MARK, _SUM = "\n", struct.Struct("<f")
START, END = "^", "$"
LONGEST_RUN, FEWEST_RUNS = 5, 5
"""Under another mark, the trie counts the runs of letters that its words have often enough."""
_RUN_MARK, _RUN_STEPS = "\t", 8
_NAME_MARK, _LOAN_MARK = "\r", "\v"


class Lexicon:
    def __init__(self, path: Path) -> None:
        self._trie = marisa_trie.BytesTrie()
        self._trie.mmap(str(path))

    def zipf(self, word: str) -> float:
        """The base-10 logarithm of a word's uses in a billion words, or 0 if it is unknown."""
        found = self._trie.get(_plain(word))
        return found[0][0] / 2 if found else 0.0

    def share(self, word: str) -> float:
        """Of all the words in running text."""
        found = self._trie.get(_plain(word))
        return _SHARES[found[0][0]] if found else 0.0

    def is_name(self, word: str) -> bool:
        """Whether it is known to take a capital. Only the commoner Ukrainian names are."""
        return _NAME_MARK + _plain(word) in self._trie

    def is_loan(self, word: str) -> bool:
        """Whether it looks Cyrillic in just this case, but is Latin in Ukrainian, as IBM is."""
        return _LOAN_MARK + word in self._trie

    def is_accented_name(self, word: str) -> bool:
        """Whether it is known with just these accents, and is no common word without them."""
        if word.isascii() or not (word.istitle() and is_latin(word[0]) and self.zipf(word)):
            return False
        return len(word) >= SHORTEST_NAME and self.zipf(without_accents(word)) < COMMON

    def has_start(self, prefix: str) -> bool:
        return next(self._trie.iterkeys(_plain(prefix)), None) is not None

    def share_starting(self, prefix: str) -> float:
        if stored := self._trie.get(_SUM_MARK + _plain(prefix)):
            return float(_SUM.unpack(stored[0])[0])
        return sum(_SHARES[zipf[0]] for _, zipf in self._trie.items(_plain(prefix)))

    def occurrences(self, run: str) -> float:
        """In the list of words, each between `START` and `END`. Within 5%, and 0 for a rare run."""
        found = self._trie.get(_RUN_MARK + _plain(run))
        return float(2 ** (found[0][0] / _RUN_STEPS)) if found else 0.0


def _plain(word: str) -> str:
    return word.lower().replace("’", "'").replace("‘", "'").replace("ʼ", "'")


@cache
def shipped_lexicon() -> Lexicon:
    return Lexicon(models.shipped(FILE))


def without_accents(word: str) -> str:
    return (
        unicodedata.normalize("NFD", word.translate(_UNCROSSED)).encode("ascii", "ignore").decode()
    )


def build(
    path: Path, zipfs: dict[str, float], names: Iterable[str] = (), loans: Iterable[str] = ()
) -> None:
    entries = [(word, bytes([round(2 * zipf)])) for word, zipf in zipfs.items()]
    marked = [(_NAME_MARK + name, b"") for name in sorted(names) if name in zipfs]
    marked += [(_LOAN_MARK + loan, b"") for loan in sorted(loans)]
    marisa_trie.BytesTrie([*entries, *_sums(entries), *_runs(zipfs), *marked]).save(str(path))


def _sums(entries: list[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    shares = defaultdict(list)
    for word, zipf in entries:
        for end in range(1, len(word) + 1):
            shares[word[:end]].append(_SHARES[zipf[0]])
    for prefix, own in shares.items():
        if len(own) >= MANY_WORDS:
            yield _SUM_MARK + prefix, _SUM.pack(sum(own))


def _runs(words: Iterable[str]) -> Iterator[tuple[str, bytes]]:
    counts = Counter(
        word[start : start + length]
        for word in (START + word + END for word in words)
        for length in range(1, LONGEST_RUN + 1)
        for start in range(len(word) - length + 1)
    )
    for run, count in counts.items():
        if count >= FEWEST_RUNS:
            yield _RUN_MARK + run, bytes([round(_RUN_STEPS * math.log2(count))])
