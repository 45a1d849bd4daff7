"""The characters that the shipped networks read, and how they fold into classes."""

import string
from collections.abc import Iterable

UKRAINIAN = "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"
QUOTED_CYRILLIC = "ыэъё"
ACCENTED_LATIN = "éèàäöüçñß"
SIGNS = "«»„“”‘’–—•№§°±×₴€£©"

CYRILLIC = UKRAINIAN + UKRAINIAN.upper() + QUOTED_CYRILLIC + QUOTED_CYRILLIC.upper()
LATIN = string.ascii_letters + ACCENTED_LATIN
CHARACTERS = LATIN + CYRILLIC + string.digits + string.punctuation + SIGNS
"""What both networks read."""

EUROPEAN_LATIN = (
    "áâãåāăąæćčďđðêëēėęěğģíìîïīįıķĺļľłńňņóòôõőøœŕřśšşșťțþúùûūůűųýÿźżž"
    "ÁÀÂÃÄÅĂĄÆÇĆČĎĐÉÈÊËĘĚÍÎÏİĽŁŃŇÑÓÔÖŐØŒŘŚŠŞȘŤȚÚÜÝŹŻŽ"
)
OLD_CYRILLIC = "ѣѢѳѵўЎ"
SUPERSCRIPTS, SUBSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
RARE_SIGNS = "½¼¾≤≥≠≈÷√∞‰µ®™¥¢†←→"
RAISED_MINUS, MIDDLE_DOT, TICK = "⁻", "·", "✓"
GREEK = "αβγδεθλπστφχωΔΣΩ"
"""The letters that science uses as signs, but for those that look Latin."""
CHECKBOXES = "☐☑☒"
STRESS = "\u0301"
# A class is named by one character. Unicode has none for a stressed Cyrillic vowel, so its Latin
# twin stands in, or else a code point for private use.
STRESSED = dict(zip("áéíóý\ue000\ue001\ue002\ue003\ue004", "аеіоуиєїюя", strict=True))
UNKNOWN = "\ufffd"
UNKNOWN_EXAMPLES = "ζξψςΘΛΨΞאבגשמלצ¶¤∫∂♦♣♠♥★ђљњ"
"""From these the detector learns to answer `UNKNOWN` for a sign that is not in its alphabet."""
_RARE = EUROPEAN_LATIN, OLD_CYRILLIC, *STRESSED, SUPERSCRIPTS, SUBSCRIPTS, RARE_SIGNS, CHECKBOXES
RARE_CHARACTERS = "".join(
    dict.fromkeys("".join([*_RARE, UNKNOWN, RAISED_MINUS, MIDDLE_DOT, TICK, GREEK]))
)
"""What only the detector reads."""

# No picture tells these pairs apart, so each pair is one class, named by its Latin letter.
_CYRILLIC_TWINS = "АВЕІКМНОРСТХаеіорсух"
_LATIN_TWINS = "ABEIKMHOPCTXaeiopcyx"
TO_LATIN = dict(zip(_CYRILLIC_TWINS, _LATIN_TWINS, strict=True))
TO_CYRILLIC = dict(zip(_LATIN_TWINS, _CYRILLIC_TWINS, strict=True))
CYRILLIC_TABLE = str.maketrans(TO_CYRILLIC)
# These pairs are named by their Cyrillic letter, which is by far the commoner.
RARE_LATIN_TWINS = dict(zip("ёЁїЇ", "ëËïÏ", strict=True))
_SHAPES = (
    TO_LATIN
    | {latin: cyrillic for cyrillic, latin in RARE_LATIN_TWINS.items()}
    | {vowel + STRESS: shape for shape, vowel in STRESSED.items()}
)

AS_CYRILLIC = TO_CYRILLIC | {shape: vowel + STRESS for shape, vowel in STRESSED.items()}
"""What a class stands for in a Cyrillic word, where that is not its name."""

ALIKE_IN_BOTH_CASES = frozenset("cosvwxzвгґджзиїйклмнопстхцчшщьюяєыэъ")

BACKGROUND = 0


def shape_of(character: str) -> str:
    return _SHAPES.get(character, character)


def shapes_of(characters: Iterable[str]) -> str:
    """The distinct shapes, in order. Class `n` of a detector is shape `n - 1`."""
    return "".join(dict.fromkeys(map(shape_of, characters)))


def is_cyrillic(character: str) -> bool:
    return "\ue000" <= character <= "\ue004" or "\u0400" <= character <= "\u052f"


def is_latin(character: str) -> bool:
    return character.isalpha() and character < "\u0250" and character != "µ"
