"""Words that no lexicon can mend: numbers, codes, foreign names and rare signs."""

import string
from collections.abc import Iterator
from random import Random

from abetka.datasets.synthetic.text import filled, frequent_word
from abetka.language import alphabet

# In the notation of `text.filled`.
NUMBERS = (
    *["D,dd", "Dd,dd", "Ddd,d0", "Dd,00", "-Dd,dd", "-D,d0", "0,ddd", "Dd.dd", "Ddd.dd"],
    *["D,ddd.dd", "D ddd", "(D ddd)", "Dd ddd", "D ddd,dd", "-Dd ddd,d", "D ddd ddd", "Ddd d00"],
    *["Dd,dd-A", "Dd,ddA", "Dd,d0×", "D=", "D.dddx", "Dd,00%", "D,d%", "(Ddd)", "+D,d", "=Dd.dd"],
    *["d" * 13, "d" * 10, "d" * 8, "d" * 6, "ddd", "000ddd", "D11d", "11d1", "1d.11.20dd", "№ddd"],
    *["1d:d0–1d:d0", "11:dd", "dd:dd:dd", "dd.dd.20dd", "dd/dd/dd", "20dd-dd-dd", "19dd–19dd"],
    *["(ddd)", "ddd-dddd", "ddd-dd-dd", "+380", "3.", "3)", "3.D.", "D.3.", "3", "D", "D", "0"],
    *["D.Dd.", "D.D.", "0.0dd", "(Dd.d%)", "–D.dd", "Dd.d", "±", "n=Dd"],
    *["Dd°", "Ddd.°", "Dd°C", "*A", "D*Dd", "Dd.d0A", "0,00", "D00"],
    *["dddd****dddd", "******dddd", "dddd **** **** dddd", "**** dddd", "D x D.dd", "Dd A"],
    *[".d%", ".dd", ".ddd", "-.dd", "(.dd)", "$0", "$D", "€0"],
    *["Dd €", "D €,", "Ddd €.", "3", "3", "III", "III,", "VIII"],
)
CODES = (
    *["AAdd" + "d" * 14, "AAAddAdAAdAdddd", "AAddddAA", "AA-dddd/dd", "#AAdddd", "Ad-ddddddd"],
    *["aaaa_ad@aaaaa.org", "https://aaaa.aa/aaa", "www.aaaaa.com", "aaa_20dd.aaa?aa=dd&a=aa"],
    *["Aaaaaa.com/AaaAaaa", "ddddd/ddd/Adddd", "Adddddddd-Aaa", "AA=AAA", "D&D,", "AAd"],
    *[
        "AAAAdddA",
        "A1",
        "AA1",
        "1A1d",
        "aaaaa_dd@aaaa.aaa",
        "aaa_aaa",
        "aa_d_aaa.aaa",
        "aaa.aa/a1?aa=1d",
        "aaaa1d@aaaa.aaa",
    ],
)
CELL_VALUES = (
    *["d", "d", "d", "d", "Dd", "-", "-", "–", "—", "+", "-D", "-D,d", "Dd,dd", "A", "×"],
    *["A", "a", "a", "aa"],
    *["0.ddd", "Dd.d", "(Dd.d)", "D.dd*", "<0.00d", "D.d±d.d", "Dd%", "(D.dd–D.dd)"],
    *["< D", "> D", "< Dd", "≥ D,d", "D ddd", "Dd %"],
    *[".d%", ".dd", ".ddd", "$0", alphabet.TICK, alphabet.TICK],
)
SPACED_ELLIPSES = 0.008
"""Without these, `. . .` would pass for a leader, which is not text."""
_RARE_LETTERS = alphabet.EUROPEAN_LATIN + alphabet.ACCENTED_LATIN + "áíóúłŁńñšžčřøãéüëïö" * 3
_RARE_LETTERS += "łłłłłŁøøșșțşąęåÅőűżėđ" * 4  # Their marks are small, or cross the letter.
_NOTE_MARKS = (
    *["{word}{mark}", "{word}{mark}", "{word}{mark},", "{word}{mark}.", "{word}{mark}."],
    *["{word}{mark};", "{word}.{mark}", "{word}).{mark}", "{mark}", "{mark}{word}", "({mark})"],
)
_STRESSED_SHAPES = {vowel: shape for shape, vowel in alphabet.STRESSED.items()}


def with_special_words(
    words: Iterator[str], language: str, numbers: float, rare: float, rng: Random
) -> Iterator[str]:
    """`words`, with these shares of numbers and of rare characters among them."""
    for word in words:
        chance = rng.random()
        if chance < 0.85 * numbers:
            yield from _number(language, rng).split()
        elif chance < numbers:
            yield filled(rng.choice(CODES), "en", rng)
        elif chance < numbers + rare:
            yield _rare_word(language, rng)
        elif chance > 1 - SPACED_ELLIPSES:
            yield from (word, ".", ".", ".")
        else:
            yield word


def with_pictograms(words: Iterator[str], share: float, rng: Random) -> Iterator[str]:
    """An emoji stands alone, in pairs, or against the start of a word."""
    for word in words:
        marked = rng.choice(["{0} {1}", "{0} {1}", "{0}{1}", "{0}{0} {1}"])
        yield from marked.format(alphabet.UNKNOWN, word).split() if rng.random() < share else [word]


def passport_line(rng: Random) -> str:
    """A stretch of a machine-readable zone."""
    pools = rng.choices([string.ascii_uppercase + "OOO", string.digits + "000", "<"], k=16)
    lengths = (1, 1, 2, 3, 3, 5, 7)
    return "".join("".join(rng.choices(pool, k=rng.choice(lengths))) for pool in pools)


def _number(language: str, rng: Random) -> str:
    """Some are mostly zeros, which must not pass for a row of rings."""
    pattern = rng.choice(NUMBERS)
    if rng.random() < 0.12:
        pattern = "".join("0" if c == "d" and rng.random() < 0.8 else c for c in pattern)
    return filled(pattern, language, rng)


def _rare_word(language: str, rng: Random) -> str:
    chance = rng.random()
    if chance < 0.38:
        return _foreign_name(rng)
    if chance < 0.55 and language == "uk":
        return _marked_cyrillic(rng)
    if chance < 0.55:
        return frequent_word(language, rng)
    if chance < 0.6:
        return rng.choice(["м", "m", "m", "км", "cm"]) + rng.choice(["²", "²", "²,", "².", "³"])
    if chance < 0.73:
        base = rng.choice(
            [frequent_word(language, rng), str(rng.randint(1, 10 ** rng.randint(1, 3)))]
        )
        digits = rng.choices(alphabet.SUPERSCRIPTS + "¹¹¹²³²⁰", k=rng.choice([1, 2]))
        return rng.choice(_NOTE_MARKS).format(word=base, mark="".join(digits))
    if chance < 0.77:
        atoms = (rng.choice(["A", "A", "AA", "a"]) for _ in range(rng.randint(1, 3)))
        formula = "".join(atom + rng.choice(alphabet.SUBSCRIPTS + "₂₂₃") for atom in atoms)
        return filled(formula + rng.choice(["", "A"]), "en", rng)
    if chance < 0.92:
        sign = rng.choice(alphabet.RARE_SIGNS + "½¼¾≤≥µ€€" * 2)
        return filled(rng.choice(["{}", "{}", "{},", "D{}", "{}Dd", "{}a"]), "en", rng).format(sign)
    if chance < 0.96:
        return rng.choice(alphabet.CHECKBOXES)
    if chance < 0.975:
        word = frequent_word(language, rng)
        place = rng.randint(1, len(word))
        return word[:place] + alphabet.UNKNOWN + word[place:]
    return "".join(rng.choices(alphabet.UNKNOWN_EXAMPLES, k=rng.randint(1, 2)))


def _foreign_name(rng: Random) -> str:
    letters = list(frequent_word("en", rng)[:6] + rng.choice("aeiosnr"))
    capitals = rng.random() < 0.12
    for letter in rng.choices(_RARE_LETTERS, k=3):
        letters[0 if letter.isupper() and not capitals else rng.randrange(len(letters))] = letter
    name = "".join(letters)
    return name.upper() if capitals else name[0].upper() + name[1:] if rng.random() < 0.5 else name


def _marked_cyrillic(rng: Random) -> str:
    """A word with a stress mark, or with a letter of the old spelling."""
    letters = list(frequent_word("uk", rng, rng.choice(["", "", "[єїю]"])))
    vowels = [index for index, letter in enumerate(letters) if letter in _STRESSED_SHAPES]
    if vowels and rng.random() < 0.75:
        # The vowels with a Latin twin are seen in names too.
        index = rng.choices(vowels, [1 + 4 * "иєїїїюя".count(letters[i]) for i in vowels])[0]
        letters[index] = _STRESSED_SHAPES[letters[index]]
    else:
        letter = rng.choice(alphabet.OLD_CYRILLIC + "ѣѣѣ")
        letters[0 if letter.isupper() else rng.randrange(len(letters))] = letter
    return "".join(letters)
