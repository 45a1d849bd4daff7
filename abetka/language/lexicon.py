"""Known words with their frequencies, memory-mapped from a compact trie.

scripts/ship.py rebuilds the file from wordfreq.
"""

import math
import re
import struct
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import marisa_trie

from abetka import models
from abetka.language.alphabet import ACCENTED_LATIN, UKRAINIAN

FILE = "lexicon.marisa"
SIZES = {"en": 130_000, "uk": 450_000}
_LETTERS = {"en": "a-z" + ACCENTED_LATIN, "uk": UKRAINIAN}
_SHARES = [10 ** (doubled_zipf / 2 - 9) for doubled_zipf in range(20)]
MANY_WORDS = 100
"""A prefix of so many has their summed share in the trie, under a key that no word can have."""
_SUM_MARK, _SUM = "\n", struct.Struct("<f")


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

    def has_start(self, prefix: str) -> bool:
        return next(self._trie.iterkeys(_plain(prefix)), None) is not None

    def share_starting(self, prefix: str) -> float:
        if stored := self._trie.get(_SUM_MARK + _plain(prefix)):
            return float(_SUM.unpack(stored[0])[0])
        return sum(_SHARES[zipf[0]] for _, zipf in self._trie.items(_plain(prefix)))


def _plain(word: str) -> str:
    return word.lower().replace("’", "'").replace("‘", "'").replace("ʼ", "'")


@cache
def shipped_lexicon() -> Lexicon:
    return Lexicon(models.shipped(FILE))


def build(path: Path) -> None:
    import wordfreq

    entries = []
    for language, size in SIZES.items():
        spelling = re.compile(f"[{_LETTERS[language]}]+('[{_LETTERS[language]}]+)?")
        frequencies = wordfreq.get_frequency_dict(language)
        words = list(filter(spelling.fullmatch, wordfreq.top_n_list(language, size)))
        # The web drops apostrophes and writes е for є. Those forms would hide real marks.
        careless = {
            form
            for word in words
            for form in (word.replace("'", ""), word.replace("є", "е"), word.replace("ї", "і"))
            if frequencies[word] > 15 * frequencies.get(form, 1) and frequencies[form] < 1e-5
        }
        for word in (word for word in words if word not in careless):
            zipf = math.log10(frequencies[word]) + 9
            # Nearly every string of a few letters is somebody's abbreviation or typing error.
            if zipf >= {1: 5.5, 2: 3.7, 3: 2.7, 4: 1.8}.get(len(word), 0):
                entries.append((word, bytes([round(2 * zipf)])))
    marisa_trie.BytesTrie([*entries, *_sums(entries)]).save(str(path))


def _sums(entries: list[tuple[str, bytes]]) -> Iterator[tuple[str, bytes]]:
    shares = defaultdict(list)
    for word, zipf in entries:
        for end in range(1, len(word) + 1):
            shares[word[:end]].append(_SHARES[zipf[0]])
    for prefix, own in shares.items():
        if len(own) >= MANY_WORDS:
            yield _SUM_MARK + prefix, _SUM.pack(sum(own))
