"""What offices and browsers put among words: ordinals, note marks, separators and the like."""

from collections.abc import Callable, Iterator
from random import Random

from abetka.datasets.fonts.constructed import lowered, raised
from abetka.datasets.synthetic.text import filled, frequent_word
from abetka.language.alphabet import RAISED_MINUS, SUPERSCRIPTS

WORD = "¤"
# In the notation of `text.filled`, with `WORD` for a word of the running text.
OPERATORS = (
    *["a = D", "a < D", "a > a", "D * D", "a + a", "a - D", "(a = Dd;", "D / a", "a < 0.00D"],
    *["A = a", "Dd > D", "a - a", "¤ < Dd", "(a + D) * a", "a / D", "D + D = Dd"],
)
ENCLOSED = (
    *["{¤", "{¤", "¤}", "¤}", "{¤}", "Dd.20dd}", "{D}", "[D]", "[Dd],", "(a)", "D(a),", "`¤`"],
    *["~Dd", "~Dd", "~D", "~D,d", "A:\\¤\\aaa", "\\¤\\aaaa", "aaa\\¤", "/aaa/¤", "a.¤@aaa"],
)
STARRED = ("D.dd*", "D.dd**", "Dd.d***", "0.ddd***.", "Dd%*", "¤*", "¤*.", "*¤", "**Dd")
ACRONYMS = (
    *["AI", "AI", "AI,", "(AI)", "AAI", "IAA", "IAA", "AIA", "IAAs", "IA", "AII"],
    *["aAa", "aA", "AaAA", "AAaA"],
)
BLANKS = ("«___»", "«____»", "___/___/20___", "20___", "№_____", "¤:______", "___.___.", "(____)")
PRODUCTS = {
    "en": ("kW·h", "N·m", "D·Dd", "D.d·10³", "kg·m", "V·s"),
    "uk": ("кВт·год", "кВт·год", "кВт·год,", "Н·м", "D,d·10³", "МВт·год", "А·год"),
}
KERNED_ENDS = {"en": "[ryvw]$", "uk": "[гту]$"}
INDICES = ("max", "min", "eff", "in", *"iijknntxabpsem")
ORDINAL_ENDS = {1: "st", 2: "nd", 3: "rd"}
UKRAINIAN_ORDINALS = ("D-й", "Dd-го", "3-тє", "D-му", "D-є", "Dd-ї", "3-a", "3a,", "Dб")

Phrase = Callable[[str, Random], str]


def with_notation(words: Iterator[str], language: str, share: float, rng: Random) -> Iterator[str]:
    kinds, weights = zip(*_KINDS, strict=True)
    for word in words:
        if rng.random() < share:
            phrase = rng.choices(kinds, weights)[0](language, rng)
            yield from phrase.replace(WORD, frequent_word(language, rng)).split()
        else:
            yield word


def _one_of(patterns: tuple[str, ...]) -> Phrase:
    return lambda language, rng: filled(rng.choice(patterns), language, rng)


def _ordinal(language: str, rng: Random) -> str:
    if language != "en":
        return filled(rng.choice(UKRAINIAN_ORDINALS), language, rng)
    number = rng.choice([rng.randint(1, 4), rng.randint(1, 31), rng.randint(1, 120)])
    end = "th" if number % 100 // 10 == 1 else ORDINAL_ENDS.get(number % 10, "th")
    return f"{number}{raised(end) if rng.random() < 0.8 else end}{rng.choice(['', '', '', *',.'])}"


def _product(language: str, rng: Random) -> str:
    return filled(rng.choice(PRODUCTS[language]), language, rng)


def _note_letter(language: str, rng: Random) -> str:
    mark = raised(rng.choice([*"aaaabbbccdef", "a,b"]))
    pattern = rng.choice(["¤{}", "¤{}", "¤{},", "D.dd{}", "Dd.d{}", "Dd{}", "(Dd){}", "{}¤"])
    return filled(pattern, language, rng).format(mark)


def _citation(_: str, rng: Random) -> str:
    first, last = ("".join(rng.choices(SUPERSCRIPTS, k=rng.choice([1, 1, 2]))) for _ in range(2))
    joint = rng.choice([raised(","), RAISED_MINUS])
    return WORD + rng.choice(["", "", ".", ","]) + first + joint + last


def _negative_power(language: str, rng: Random) -> str:
    base = filled(rng.choice(["10", "10", "D×10", "a", "aa"]), language, rng)
    return base + RAISED_MINUS + rng.choice(SUPERSCRIPTS[1:] + "¹¹²³")


def _indexed(_: str, rng: Random) -> str:
    return filled(rng.choice("AAa"), "en", rng) + lowered(rng.choice(INDICES))


def _separated(language: str, rng: Random) -> str:
    items = (frequent_word(language, rng)[:7] for _ in range(rng.choice([2, 3])))
    case = rng.choice([str.capitalize, str.lower])
    return f" {rng.choice('|||···•')} ".join(map(case, items))


def _kerned_stop(language: str, rng: Random) -> str:
    return frequent_word(language, rng, KERNED_ENDS[language]) + rng.choice("..,")


_KINDS: tuple[tuple[Phrase, float], ...] = (
    (_ordinal, 13),
    (_note_letter, 9),
    (_citation, 5),
    (_negative_power, 3),
    (_indexed, 6),
    (_product, 3),
    (_separated, 11),
    (_kerned_stop, 10),
    (_one_of(OPERATORS), 8),
    (_one_of(ENCLOSED), 14),
    (_one_of(STARRED), 6),
    (_one_of(ACRONYMS), 10),
    (_one_of(BLANKS), 5),
)
