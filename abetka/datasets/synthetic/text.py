"""Endless words to print: real Ukrainian sentences, frequent words, forms and random strings."""

import re
import string
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from itertools import accumulate
from pathlib import Path
from random import Random

import wordfreq

from abetka.language.alphabet import CHARACTERS, CYRILLIC, UKRAINIAN, is_cyrillic, is_latin

VOCABULARY_SIZE = 120_000
# Below 1, this flattens word frequencies, so that long and rare words turn up often enough.
FREQUENCY_POWER = 0.8
RARE = {
    "uk": ("ґ", "є", "є", "ї", "її", "ф", "щ", "'", "'", "[ыэъё]"),
    "en": ("[jqxz]", "[jqxz]", "'", "[éèàäöüçñ]", "rn|cl|vv|li", "ill|lli|ili|iti"),
}
INITIALS = ("A.", "A.A.", "A.A.", "A.A.,", "a.", "aa.")
ABBREVIATION_ENDS = (*[".", ".", ".,"] * 3, ".;", ".:")
CONFUSABLE = "0Oo1lIОоІі3Зз6бЄєеҐґЇї"
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XIV", "XIX", "XX")
BRACKETS = {
    "uk": ("«»", "«»", "«»", "()", "()", "„“", "“”", '""', "[]"),
    "en": ("“”", "“”", "“”", "‘’", "()", "()", '""', '""', "''", "[]"),
}
# d is a digit, D a digit other than 0, A a capital and a a small letter of the language.
NUMBER_PATTERNS = (
    *["D", "Dd", "Dd", "Ddd", "1ddd", "19dd", "20dd", "D.D.", "D.Dd.", "D.D.Dd.", "D.D.D", "Dd.D"],
    *["D,ddd", "Dd,d", "D)", "(D)", "Dd%", "dd.dd.20dd", "Dd–Dd", "Dd-aa", "§D", "Dd°", "±D"],
    *["D×Dd", "$Dd", "€Dd", "£Ddd", "Ddd₴", "©", "№", "№Dd", "D/D", "(a)", "a)", "D.Dd.", "1ddd"],
    *["-D-", "D,da", "Dda", "D.,"],
)
FORM_PATTERNS = (
    *["D.dd", "D.dd", "Dd.dd", "Dd.d0", "Dd.00", "0.00", "Ddd.dd", "Dd,dd", "-D.dd", "$D.dd", "D"],
    *[
        "dd/dd/20dd",
        "dd-dd-dd",
        "dd:dd",
        "dd:dd:dd",
        "dddddddddd",
        "00dddd",
        "dd-dddd",
        "(dddddd-A)",
    ],
    *["AAdddddd", "AA", "AAA", "AAA", "Ad", "DdAA", "#dddd", "@D%", "x", "=", "*", "+380dd", ":"],
    *[":", "&", "A/A", "D", "1", "AA-ddd", "aaa@aaaa.aa", "(AA)", "Dd,", "AA.Dd"],
    *["AAAA:dddddddd", "Dd,ddAA", "A/A", "A", "A.A.", "AAA(s)", "D ddd,dd", "D d00"],
    *["0D:ddPM", "D:dd AM", "Adddddddd", "Adddd", "Ad", "D.00", "Dd.00"],
)
# Running text seldom has these, so word frequencies would hardly ever show them.
LABELS = {
    "en": "qty quantity amt amount item price total subtotal cash change tax vat incl excl"
    " invoice receipt discount disc cashier card visa tel fax no ref date time desc description"
    " acct dept attn page pcs kg unit net due paid balance cheque equipment required request",
    "uk": "сума пдв чек каса касир готівка решта картка знижка ціна к-сть шт кг грн тов фоп іпн"
    " єдрпоу код тел вул м дата разом всього сплати фіскальний рахунок підпис",
}
LABEL_ENDS = (*[""] * 24, *":::::...,,")


@cache
def vocabulary(language: str, containing: str = "") -> tuple[list[str], list[float]]:
    """Frequent words that match the pattern `containing`, and their cumulative weights."""
    letters = set((CYRILLIC if language == "uk" else string.ascii_lowercase + "éèàäöüçñ") + "'")
    frequencies = wordfreq.get_frequency_dict(language)
    words = [
        word
        for word in wordfreq.top_n_list(language, VOCABULARY_SIZE)
        if set(word) <= letters and re.search(containing, word)
    ]
    return words, list(accumulate(frequencies[word] ** FREQUENCY_POWER for word in words))


@cache
def ukrainian_prose() -> list[str]:
    """The corrected texts of UA-GEC, word by word, less the words that mix scripts."""
    folder = Path(str(files("ua_gec"))) / "data" / "gec-only" / "train" / "target"
    words = " ".join(path.read_text("utf-8") for path in sorted(folder.glob("*.txt"))).split()
    known = set(CHARACTERS)
    return [
        word
        for word in words
        if set(word) <= known and not (any(map(is_latin, word)) and any(map(is_cyrillic, word)))
    ]


def running(words: Sequence[str], rng: Random) -> Iterator[str]:
    """Passages of `words`, each from a random place."""
    while True:
        start = rng.randrange(len(words))
        yield from words[start : start + 40]


def prose(language: str, rng: Random) -> Iterator[str]:
    """Sentences of frequent words, punctuated as documents are."""
    apostrophe = rng.choice("’’'")
    starts_sentence = False
    while True:
        word = _prose_word(language, rng).replace("'", apostrophe)
        if starts_sentence or rng.random() < 0.1:
            word = word[0].upper() + word[1:]
        elif rng.random() < 0.015:
            word = word.upper()
        word = _punctuated(word, language, rng)
        starts_sentence = word[-1] in ".!?"
        yield word
        if rng.random() < 0.02:
            yield rng.choice(["–", "—", "-"] * 3 + ["/", "//", "--", "&", "&"])


def form(language: str, rng: Random) -> Iterator[str]:
    """The labels, prices and codes of receipts and forms."""
    case = rng.choice([str.upper, str.upper, str.capitalize])
    while True:
        if rng.random() < 0.42:
            yield from filled(rng.choice(FORM_PATTERNS), language, rng).split()
            continue
        usual = rng.random() < 0.25
        word = rng.choice(LABELS[language].split()) if usual else frequent_word(language, rng)
        if rng.random() < 0.08:
            word += rng.choice("--/") + frequent_word(language, rng)
        yield case(word) + rng.choice(LABEL_ENDS)


def random_strings(characters: str, rng: Random) -> Iterator[str]:
    """Every character equally often, which oversamples the rare ones. One script a word."""
    latin = [c for c in characters if is_latin(c)]
    cyrillic = [c for c in characters if is_cyrillic(c)]
    others = [c for c in characters if not is_latin(c) and not is_cyrillic(c)]
    digits = [c for c in others if c.isdigit()]
    pools = [latin + others, cyrillic + others, latin + digits, cyrillic + digits, latin + digits]
    pools += [pool + [c for c in CONFUSABLE if c in pool] * 3 for pool in pools[2:]]
    pools = [pool for pool in pools if pool]
    pool = rng.choice(pools)
    while True:
        yield "".join(rng.choices(pool, k=rng.randint(1, 9)))


def sprinkled(words: Iterator[str], characters: str, share: float, rng: Random) -> Iterator[str]:
    """`words`, with one of `characters` put into or beside a share of them."""
    for word in words:
        if rng.random() < share:
            place = rng.choice([0, len(word), rng.randint(0, len(word))])
            character = rng.choice(characters)
            if rng.random() < 0.25:
                yield character
            else:
                word = word[:place] + character + word[place:]
        yield word


def mixture(
    language: str,
    drawable: str,
    random_share: float,
    form_share: float,
    own_words: Sequence[str],
    extra_characters: str,
    rng: Random,
) -> Iterator[str]:
    """The words for one training line. A user's own text, if any, gets half of the lines."""
    if own_words and rng.random() < 0.5:
        words = running(own_words, rng)
    elif rng.random() < random_share:
        words = random_strings("".join(c for c in CHARACTERS if c in drawable), rng)
    elif rng.random() < form_share:
        words = form(language, rng)
    elif language == "uk" and rng.random() < 0.45:
        words = running(ukrainian_prose(), rng)
    else:
        words = prose(language, rng)
    return sprinkled(words, extra_characters, 0.15, rng) if extra_characters else words


def frequent_word(language: str, rng: Random, containing: str = "") -> str:
    words, weights = vocabulary(language, containing)
    return rng.choices(words, cum_weights=weights)[0]


def _prose_word(language: str, rng: Random) -> str:
    chance = rng.random()
    if chance < 0.06:
        return filled(rng.choice(NUMBER_PATTERNS), language, rng)
    if chance < 0.068:
        return rng.choice(ROMAN)
    if chance < 0.09:
        joint = rng.choice("-----/—" if language == "uk" else "----———/")
        return frequent_word(language, rng) + joint + frequent_word(language, rng)
    if chance < 0.11 and language == "uk":
        return frequent_word("en", rng)
    if chance < 0.135 and language == "en":
        return frequent_word(language, rng, "f[fil]")
    if 0.13 < chance < 0.145:
        return filled(rng.choice(INITIALS), language, rng)
    if chance < 0.165:
        return frequent_word(language, rng, rng.choice(RARE[language]))
    if chance < 0.2:
        return frequent_word(language, rng)[: rng.randint(1, 5)] + rng.choice(ABBREVIATION_ENDS)
    word = frequent_word(language, rng)
    return "I" if word == "i" else word


def _punctuated(word: str, language: str, rng: Random) -> str:
    mark = ""
    if rng.random() < 0.2 and word[-1] not in ".,;:":
        mark = rng.choices(
            [",", ".", ";", ":", "?", "!", "...", ".—"], [42, 28, 11, 6, 4, 4, 2, 1]
        )[0]
    if rng.random() > 0.09:
        return word + mark
    opening, closing = tuple(rng.choice(BRACKETS[language]))
    forms = [opening + word, word + closing + mark, word + mark + closing]
    return rng.choice([*forms, opening + word, opening + word + closing + mark])


def filled(pattern: str, language: str, rng: Random) -> str:
    small = UKRAINIAN if language == "uk" else string.ascii_lowercase
    pools = {"d": "0" + string.digits, "D": "1" + string.digits[1:], "a": small, "A": small.upper()}
    return "".join(rng.choice(pools.get(symbol, symbol)) for symbol in pattern)
