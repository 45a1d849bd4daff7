"""The words of the lexicon, chosen from wordfreq's lists."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, pairwise

import wordfreq

from abetka.datasets.synthetic.text import ukrainian_prose
from abetka.language.alphabet import ACCENTED_LATIN, CYRILLIC_TABLE, EUROPEAN_LATIN, UKRAINIAN
from abetka.language.lexicon import COMMON, SHORTEST_NAME, without_accents

SIZES = {"en": 130_000, "uk": 450_000}
ACCENTED_LANGUAGES = "cs da de es fi fr hu is lt lv nb pl pt ro sh sk sl sv tr"
FOREIGN_WORDS = 40_000
NAME_SHARE = 0.8
RAREST_LOAN, LOAN_ODDS = 1e-7, 2
_LETTERS = {"en": "a-z" + ACCENTED_LATIN, "uk": UKRAINIAN}
_LOAN = re.compile(r"[a-z]{3,}|[a-z][a-z\d][a-z]|[a-z]{2}[1-9]")
"""Two letters are too often a number plate's, or a form's `Вх.`."""


def zipfs() -> dict[str, float]:
    return dict(chain(_foreign_names(), *map(_words_of, SIZES)))


def names() -> set[str]:
    """The words that UA-GEC mostly writes with a capital within a sentence."""
    cases = defaultdict(list)
    for before, word in pairwise(ukrainian_prose()):
        own = word.rstrip(",.:;!?")
        if (before[-1].isalpha() or before[-1] == ",") and own.isalpha() and not own.isascii():
            cases[own.lower()].append(own.istitle())
    return {word for word, own in cases.items() if sum(own) > max(NAME_SHARE * len(own), 1)}


def loans() -> set[str]:
    """Words of look-alikes that Ukrainian text keeps in Latin, in each case that looks Cyrillic."""
    ukrainian, english = map(wordfreq.get_frequency_dict, ("uk", "en"))
    # Whole English sentences among that text would make `AT` likelier than АТ.
    in_english = ukrainian["the"] / english["the"]
    found = set()
    for word in filter(_LOAN.fullmatch, ukrainian):
        frequency = ukrainian[word] - in_english * english.get(word, 0)
        for form in (word, word.title(), word.upper()):
            twin = form.translate(CYRILLIC_TABLE).lower()
            least = max(LOAN_ODDS * ukrainian.get(twin, 0), RAREST_LOAN)
            if frequency > least and not re.search("[a-z]", twin):
                found.add(form)
    return found


def _words_of(language: str) -> Iterator[tuple[str, float]]:
    spelling = re.compile(f"[{_LETTERS[language]}]+('[{_LETTERS[language]}]+)?")
    frequencies = wordfreq.get_frequency_dict(language)
    words = list(filter(spelling.fullmatch, wordfreq.top_n_list(language, SIZES[language])))
    careless = {
        form
        for word in words
        for form in _careless_forms(word)
        if frequencies[word] > 15 * frequencies.get(form, 1) and frequencies[form] < 1e-5
    }
    for word in (word for word in words if word not in careless):
        zipf = _zipf(frequencies[word])
        # Nearly every string of a few letters is somebody's abbreviation or typing error.
        if zipf >= {1: 5.5, 2: 3.7, 3: 2.7, 4: 1.8}.get(len(word), 0):
            yield word, zipf


def _careless_forms(word: str) -> Iterator[str]:
    """The web drops apostrophes and writes е for є, and scanned subtitles mix up I and l."""
    yield from (word.replace("'", ""), word.replace("є", "е"), word.replace("ї", "і"))
    yield from (re.sub("^i(?=[^aeiouy])", "l", word), re.sub("^l(?=[aeiou])", "i", word))
    yield word.replace("ll", "ii")


def _foreign_names() -> Iterator[tuple[str, float]]:
    """Words that turn up in English, accented as in their own language: `wroclaw` is Wrocław."""
    spelling = re.compile(f"[{_LETTERS['en']}{EUROPEAN_LATIN}]{{{SHORTEST_NAME},}}")
    english = wordfreq.get_frequency_dict("en")
    for language in ACCENTED_LANGUAGES.split():
        own = wordfreq.get_frequency_dict(language)
        for word in filter(spelling.fullmatch, wordfreq.top_n_list(language, FOREIGN_WORDS)):
            bare = without_accents(word)
            frequency = max(english.get(word, 0), english.get(bare, 0))
            if frequency and _zipf(frequency) < COMMON and own[word] > own.get(bare, 0):
                yield word, _zipf(frequency)


def _zipf(frequency: float) -> float:
    return math.log10(frequency) + 9
