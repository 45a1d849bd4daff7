"""What offices and browsers put among words: ordinals, note marks, separators and the like."""

from collections.abc import Callable, Iterator, Mapping
from random import Random

from abetka.datasets.fonts.constructed import set_high, set_low
from abetka.datasets.synthetic.text import filled, frequent_word
from abetka.language.alphabet import GREEK, RAISED_MINUS, SUPERSCRIPTS

WORD = "¤"
# In the notation of `text.filled`, with `WORD` for a word of the running text.
OPERATORS = (
    *["a = D", "a < D", "a > a", "D * D", "a + a", "a - D", "(a = Dd;", "D / a", "a < 0.00D"],
    *["A = a", "Dd > D", "a - a", "¤ < Dd", "(a + D) * a", "a / D", "D + D = Dd"],
    *["< D", "> D", "< Dd", "> Dd", "≤ D,d", "≥ Dd", "A = D", "L = Dd", "A = A · A", "D × Dd"],
)
ENCLOSED = (
    *["{¤", "{¤", "¤}", "¤}", "{¤}", "Dd.20dd}", "{D}", "[D]", "[Dd],", "(a)", "D(a),", "`¤`"],
    *["~Dd", "~Dd", "~D", "~D,d", "A:\\¤\\aaa", "\\¤\\aaaa", "aaa\\¤", "/aaa/¤", "a.¤@aaa"],
)
STARRED = ("D.dd*", "D.dd**", "Dd.d***", "0.ddd***.", "Dd%*", "¤*", "¤*.", "*¤", "**Dd")
ACRONYMS = (
    *["AI", "AI", "AI,", "(AI)", "AAI", "IAA", "IAA", "AIA", "IAAs", "IA", "AII"],
    *["aAa", "aA", "AaAA", "AAaA", "AAA/IAA", "A/I", "IA/AI", ".AAA", "AAI aD.d", "A++", "A#"],
)
THREES = {
    "uk": (
        "AЗ",
        "AЗ",
        "AЗ,",
        "AЗ.",
        "AЗ-Dd",
        "AAЗ",
        "ЗA",
        "AЗA",
        "¤-3",
        "«¤-3»",
        "А3",
        "Dd3б",
        "3/D",
    ),
    "en": ("¤-3", "A3", "AA-3", "AaA1a"),
}
"""After a Cyrillic capital З is far commoner than 3, though not in random strings."""
ADDRESSES = (
    "aaaa.gov.ua",
    "aaa.gov/aa",
    "aa.aaaa.ua/aaa",
    "dddd/j.jaa.20dd",
    "aaa.jpg",
    "aa.png",
    "aa.py",
)
"""A stop before a descender leaves as much paper as a space does."""
NUMBER_LISTS = (
    *["Dd, Dd", "D, D, D", "Dd1, 1d", "Ddd, Dd,d", "Ad, 1d", "D,d, D,d"],
    *["20d1. Dd1", "19dd. Dd", "20dd. 1dd a.", "19dd. Ddd a.", "20dd. 4d", "D. 7d", "Dd–Ddd. 1d"],
)
SHORT_FORMS = {
    "uk": ("б)", "б) Dd", "б) ¤", "Б", "Б)", "Б. ¤", "з)", "Б Dd", "6)", "5 Б"),
    "en": ("I’ll", "I'll", "“I’ll", "I’m", "Ill", "It’ll", "ill", "III", "l)", "II."),
}
"""Letters that pass for digits or for each other, with little around them."""
MARKED = (
    *["¤?..", "¤!..", "¤?!", "¤!!!", "¤ :)", "¤))", "¤ ;)", "¤ :(", "@¤", "#¤"],
    *["¤®", "¤®,", "¤™", "¤™.", "₴Dd", "₴D,d", "₴ Ddd"],
)
REFERENCES = {"uk": ("¤ : ¤", "¤ : ¤", "A. : ¤", "¤ ; ¤", "¤ // ¤"), "en": ("¤ / ¤", "Dd(D): Dd")}
"""Ukrainian bibliographies put a space before a colon. In English that is only a wide gap."""
# `{}` is a Greek letter.
SYMBOLS = (
    *["{}", "{}", "{},", "{}.", "({})", "{} = D", "({} = 0.d,", "{}-¤", "{}-¤", "AAA-{}", "D{}"],
    *["{}a", "{}A", "a{}", "{}²", "{}₁", "{}/D", "AA-D{}", "{} < D"],
)
BLANKS = ("«___»", "«____»", "___/___/20___", "20___", "№_____", "¤:______", "___.___.", "(____)")
PRODUCTS = {
    "en": ("kW·h", "N·m", "D·Dd", "D.d·10³", "kg·m", "V·s"),
    "uk": ("кВт·год", "кВт·год", "кВт·год,", "Н·м", "D,d·10³", "МВт·год", "А·год"),
}
LONE_LETTERS = (
    *["D a;", "Dd a,", "D,d a,", "Dd a.", "a. D", "a.,", "a. a.,", "a.a.,", "a.a.", "[a]", "[a],"],
    *["(a)", "a),", "a;", "Dd-a;", "Dd/Dd-a", "D-A;", "a/a", "A/A"],
    *["a ¤", "a ¤", "¤ a ¤", "¤ a", "A ¤", "¤ A ¤", "a a.", "a. a.", "D a ¤", "AA AA", "a, a ¤"],
)
"""Only its shape tells such a letter, since no word is around it."""
_TYPED_QUOTES = ('"¤",', '¤".', '¤".', '¤!",', '¤..."', "¤()", "[D, Dd]")
QUOTED = {
    "en": ("¤.”", "¤,”", "¤,”", "¤;”", "¤?”", "¤!”", "“¤", "“¤”", "‘¤’", "¤’ ¤", *_TYPED_QUOTES),
    "uk": ("«¤»,", "«AAA»", "«¤", "¤».", "„¤“", "“¤”,", *_TYPED_QUOTES),
}
KERNED = {
    "en": ("P.O.", "F.", "T. V.", "P. W.", "Y.,", "Dr.", "Mr.", "7.d7", "D7,", "7,d", "20d1"),
    "uk": ("Г.", "Г. Т.,", "Р.", "У. Р.", "Т.,", "т.", "т. D", "D т,", "7,d", "D7.7d", "1d11"),
}
KERNED_ENDS = {"en": "([ryvw]|ll)$", "uk": "[гту]$"}
OVERHANGS = {"en": ("[yfr]$", "^[pjfyvw]"), "uk": ("[угт]$", "^[рудфт]")}
"""How two words end and begin that leave little of the space between them."""
AMOUNTS = ("D", "Dd", "Dd", "D0", "D00", "Dd,d", "D.d")
AFTER_AMOUNTS = (*[" %"] * 5, "%", " €", " €", "€", " $", " ₴", "°", "°", " °C", " °F", " ‰")
TIGHT_UNITS = {"en": ("mg", "mL", "g", "s", "k", "px"), "uk": ("г", "мл", "м", "б", "б", "а")}
INDICES = ("max", "min", "eff", "in", *"iijknntxabpsem")
ORDINAL_ENDS = {1: "st", 2: "nd", 3: "rd"}
UKRAINIAN_ORDINALS = ("D-й", "Dd-го", "3-тє", "D-му", "D-є", "Dd-ї", "3-a", "3a,", "Dб", "3б,")
UNITS = ("л", "л.", "м", "м.", "т", "г", "с.", "ст.", "шт.", "млн", "тис.", "км", "хв")
"""Small letters shaped like their capitals, with no word around them to show their size."""

Phrase = Callable[[str, Random], str]
Kinds = tuple[tuple[Phrase, float], ...]


def with_notation(words: Iterator[str], language: str, share: float, rng: Random) -> Iterator[str]:
    return _mixed(words, _KINDS, language, share, rng)


def with_kerned_marks(
    words: Iterator[str], language: str, share: float, rng: Random
) -> Iterator[str]:
    """Apostrophes and stops that a tightly kerned face tucks in between its letters."""
    return _mixed(words, _KERNED_KINDS, language, share, rng)


def _mixed(
    words: Iterator[str], weighted: Kinds, language: str, share: float, rng: Random
) -> Iterator[str]:
    kinds, weights = zip(*weighted, strict=True)
    for word in words:
        if rng.random() < share:
            phrase = rng.choices(kinds, weights)[0](language, rng)
            yield from phrase.replace(WORD, frequent_word(language, rng)).split()
        else:
            yield word


def _one_of(patterns: tuple[str, ...]) -> Phrase:
    return lambda language, rng: filled(rng.choice(patterns), language, rng)


def _by_language(patterns: Mapping[str, tuple[str, ...]]) -> Phrase:
    return lambda language, rng: filled(rng.choice(patterns[language]), language, rng)


def _ordinal(language: str, rng: Random) -> str:
    if language != "en":
        return filled(rng.choice(UKRAINIAN_ORDINALS), language, rng)
    number = rng.choice([rng.randint(1, 4), rng.randint(1, 31), rng.randint(1, 120)])
    end = "th" if number % 100 // 10 == 1 else ORDINAL_ENDS.get(number % 10, "th")
    return (
        f"{number}{set_high(end) if rng.random() < 0.8 else end}{rng.choice(['', '', '', *',.'])}"
    )


def _note_letter(language: str, rng: Random) -> str:
    mark = set_high(rng.choice([*"aaaabbbccdef", "a,b"]))
    pattern = rng.choice(["¤{}", "¤{}", "¤{},", "D.dd{}", "Dd.d{}", "Dd{}", "(Dd){}", "{}¤"])
    return filled(pattern, language, rng).format(mark)


def _citation(_: str, rng: Random) -> str:
    first, last = ("".join(rng.choices(SUPERSCRIPTS, k=rng.choice([1, 1, 2]))) for _ in range(2))
    joint = rng.choice([set_high(","), RAISED_MINUS])
    return WORD + rng.choice(["", "", ".", ","]) + first + joint + last


def _power(language: str, rng: Random) -> str:
    power = rng.choice(SUPERSCRIPTS[1:] + "¹¹²³⁶⁹⁹")
    if rng.random() < 0.55:
        return filled(rng.choice(["10{}/a", "×10{}/a", "10{}"]), language, rng).format(power)
    return filled(rng.choice(["10", "10", "D×10", "a", "aa"]), language, rng) + RAISED_MINUS + power


def _indexed(_: str, rng: Random) -> str:
    return filled(rng.choice("AAa"), "en", rng) + set_low(rng.choice(INDICES))


def _address(_: str, rng: Random) -> str:
    return filled(rng.choice(ADDRESSES), "en", rng)


def _separated(language: str, rng: Random) -> str:
    items = (frequent_word(language, rng)[:7] for _ in range(rng.choice([2, 3])))
    case = rng.choice([str.capitalize, str.lower])
    return f" {rng.choice('|||···•')} ".join(map(case, items))


def _symbol(_: str, rng: Random) -> str:
    return filled(rng.choice(SYMBOLS), "en", rng).format(rng.choice(GREEK + "ααββγΔΔπσΩ"))


def _initials_or_units(language: str, rng: Random) -> str:
    """З is as likely an initial as any, though 3 is the commoner before a stop."""
    if language == "uk" and rng.random() < 0.4:
        return f"{filled(rng.choice(['D', 'Dd', '0,d']), language, rng)} {rng.choice(UNITS)}"
    letters = "AAЗ" if language == "uk" else "AAI"
    initials = rng.choice([" ", " ", ""]).join(rng.choice(letters) + "." for _ in range(2))
    parts = [filled(initials, language, rng), frequent_word(language, rng).capitalize()]
    return " ".join(rng.sample(parts, 2))


def _kerned_stop(language: str, rng: Random) -> str:
    return frequent_word(language, rng, KERNED_ENDS[language]) + rng.choice("..,")


def _with_apostrophe(language: str, rng: Random) -> str:
    pattern = rng.choice(["'", "'", "'ї" if language == "uk" else "[tfl]'|'[lt]"])
    return frequent_word(language, rng, pattern).replace("'", rng.choice("’’’'"))


def _overhanging_pair(language: str, rng: Random) -> str:
    return " ".join(frequent_word(language, rng, edge) for edge in OVERHANGS[language])


def _amount(language: str, rng: Random) -> str:
    """Or the comma after a spaced % would make it ‰."""
    unit = rng.choice(AFTER_AMOUNTS if rng.random() < 0.75 else TIGHT_UNITS[language])
    return filled(rng.choice(AMOUNTS), language, rng) + unit + rng.choice(["", "", *",,,..;)"])


_KERNED_KINDS: Kinds = ((_with_apostrophe, 60), (_by_language(KERNED), 30), (_kerned_stop, 10))
_KINDS: Kinds = (
    *_KERNED_KINDS,
    (_ordinal, 13),
    (_note_letter, 9),
    (_citation, 5),
    (_power, 16),
    (_by_language(THREES), 18),
    (_indexed, 6),
    (_by_language(PRODUCTS), 20),
    (_by_language(REFERENCES), 6),
    (_separated, 11),
    (_by_language(QUOTED), 55),
    (_one_of(LONE_LETTERS), 70),
    (_overhanging_pair, 22),
    (_amount, 26),
    (_by_language(SHORT_FORMS), 10),
    (_address, 8),
    (_one_of(NUMBER_LISTS), 32),
    (_one_of(OPERATORS), 30),
    (_one_of(ENCLOSED), 14),
    (_one_of(STARRED), 6),
    (_one_of(ACRONYMS), 13),
    (_one_of(BLANKS), 5),
    (_one_of(MARKED), 11),
    (_initials_or_units, 9),
    (_symbol, 45),
)
