"""How likely a shape is to come next in a line, by the lexicon and by a writer's own lines."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from abetka.language.alphabet import CYRILLIC_TABLE, is_cyrillic, is_latin
from abetka.language.coinage import ANY_END, ANY_LETTER, Coinage
from abetka.language.lexicon import Lexicon

ORDER = 7
"""A model of a writer's lines sees one character fewer than this."""
DISCOUNT = 0.85
UNSEEN_SHAPE = 0.003
OWN_SHARE = 0.6
HALF_TRUSTED_AT = 5_000
"""With this many characters, a writer's lines get half of `OWN_SHARE`."""
INVENTION_COST = 5.0
"""In nats. An n-gram readily makes up words that neither the writer nor the lexicon has."""
COINED_SHARE, RANDOM_SHARE = 0.02, 0.0004
"""Of words: those that the lexicon lacks but that sound like its own, and any others."""
FIRST_LETTER = 0.04
CAPITALISED, CAPITALS, SMALL_NAME, ODD_CASE = 0.15, 0.02, 0.02, 0.001
AFTER_A_WORD = {" ": 0.72, ",": 0.07, ".": 0.07, "-": 0.03}
AFTER_A_SIGN = {" ": 0.5, ",": 0.05, ".": 0.05, "-": 0.03}
OTHER_SIGN, DIGIT_AFTER_SIGN = 0.006, 0.06
HANGING_HYPHEN = 0.01
"""Within a line, a hyphen that touches a word nearly always joins it to the next."""
OPENERS = frozenset(" -–—/([«„“‘\"'")
LETTER_AFTER_OPENER, LETTER_AFTER_SIGN = 0.9, 0.1
REMEMBERED = 50_000
_WORD = re.compile(r"[^\W\d_]+(?:['’][^\W\d_]*)?")
_LAST_WORD = re.compile(_WORD.pattern + "$")


class OwnLines:
    """A character n-gram with interpolated Kneser-Ney smoothing."""

    def __init__(self, lines: Sequence[str]) -> None:
        text = " " * ORDER + " ".join(lines)
        self.trust = len(text) / (len(text) + HALF_TRUSTED_AT)
        self.words = set(_WORD.findall(text.lower()))
        self.beginnings = {word[:end] for word in self.words for end in range(1, len(word) + 1)}
        self._counts = Counter(
            text[start : start + ORDER] for start in range(len(text) - ORDER + 1)
        )
        longer = self._counts.copy()
        # A shorter run counts once for each different character that it follows.
        for _ in range(ORDER - 1):
            longer = Counter(run[1:] for run in longer)
            self._counts.update(longer)
        self._totals: dict[str, list[int]] = defaultdict(lambda: [0, 0])
        for run, count in self._counts.items():
            totals = self._totals[run[:-1]]
            totals[0] += count
            totals[1] += 1

    def probability(self, before: str, shape: str) -> float:
        probability = UNSEEN_SHAPE
        for length in range(min(len(before) + 1, ORDER)):
            context = before[len(before) - length :]
            if context not in self._totals:
                break
            total, kinds = self._totals[context]
            seen = max(self._counts.get(context + shape, 0) - DISCOUNT, 0)
            probability = (seen + DISCOUNT * kinds * probability) / total
        return probability


class LanguageModel:
    def __init__(self, lexicon: Lexicon, languages: frozenset[str], own: OwnLines | None) -> None:
        self._lexicon, self._languages, self._own = lexicon, languages, own
        self._coinage = Coinage(lexicon)
        self._starting = lru_cache(REMEMBERED)(self._share_starting)
        self._in_lexicon = lru_cache(REMEMBERED)(self._lexicon_share_starting)
        self._by_lexicon = lru_cache(REMEMBERED)(self._probability_by_lexicon)
        self._after = lru_cache(REMEMBERED)(self._logarithm_after)

    def __call__(self, before: str, shape: str) -> float:
        """The log-probability that `shape` follows `before`, which starts with a space."""
        return self._after(before[max(min(before.rfind(" "), len(before) - ORDER + 1), 0) :], shape)

    def _logarithm_after(self, before: str, shape: str) -> float:
        word = match[0] if (match := _LAST_WORD.search(before, before.rfind(" "))) else ""
        probability = self._by_lexicon(word, before[-1], shape)
        if shape == " " and before[-1] == "-" and before[-2].isalpha():
            probability *= HANGING_HYPHEN
        if not (own := self._own):
            return math.log(probability)
        probability += own.trust * OWN_SHARE * (own.probability(before, shape) - probability)
        return math.log(probability) - own.trust * INVENTION_COST * self._invents(word, shape, own)

    def _invents(self, word: str, shape: str, own: OwnLines) -> bool:
        """Whether this is the shape after which `word` can no longer be a known one."""

        def begins_one(start: str) -> bool:
            return start.lower() in own.beginnings or self._known_starting(start) > 0

        if not word or not begins_one(word):
            return False
        if _WORD.fullmatch(word + shape):
            return not begins_one(word + shape)
        return word.lower() not in own.words and not any(
            map(self._lexicon.share, self._spellings(word))
        )

    def _probability_by_lexicon(self, word: str, last: str, shape: str) -> float:
        if not word:
            if shape.isalpha():
                letter = LETTER_AFTER_OPENER if last in OPENERS else LETTER_AFTER_SIGN
                return self._starting(shape) * letter
            if last == " ":
                return OTHER_SIGN
            return DIGIT_AFTER_SIGN if shape.isdigit() else AFTER_A_SIGN.get(shape, OTHER_SIGN)
        if _WORD.fullmatch(word + shape):
            return self._starting(word + shape) / self._starting(word)
        known = sum(map(self._share_as_cased, self._spellings(word)))
        whole = known + self._as_unknown(word, whole=True)
        return whole / self._starting(word) * AFTER_A_WORD.get(shape, OTHER_SIGN)

    def _share_as_cased(self, word: str) -> float:
        case = _case_probability(word)
        if not word.isupper() and self._lexicon.is_name(word):
            case = 1 if word.istitle() else SMALL_NAME * case
        return self._lexicon.share(word) * case

    def _share_starting(self, word: str) -> float:
        return self._known_starting(word) + self._as_unknown(word)

    def _known_starting(self, word: str) -> float:
        spellings = map(str.lower, self._spellings(word))
        return sum(map(self._in_lexicon, spellings)) * _case_probability(word)

    def _as_unknown(self, word: str, whole: bool = False) -> float:
        coined = sum(self._coinage.chance(own.lower(), whole) for own in self._spellings(word))
        random = ANY_LETTER ** len(word) * (ANY_END if whole else 1)
        share = (COINED_SHARE * coined + RANDOM_SHARE * random) * _case_probability(word) ** 0.5
        # Floored, so that the probabilities along a very long word stay ratios of numbers above 0.
        return max(float(share), 1e-200)

    def _lexicon_share_starting(self, start: str) -> float:
        # Any letter may start a word, and the next one corrects the guess.
        return self._lexicon.share_starting(start) if len(start) > 1 else FIRST_LETTER

    def _spellings(self, word: str) -> Iterator[str]:
        """What a row of shapes may say, in each language that has all of them."""
        if "en" in self._languages and not any(map(is_cyrillic, word)):
            yield word
        if "uk" in self._languages and not any(
            map(is_latin, word := word.translate(CYRILLIC_TABLE))
        ):
            yield word


def _case_probability(word: str) -> float:
    if word.islower():
        return 1
    if word[0].isupper() and word[1:] == word[1:].lower():
        return CAPITALISED
    return CAPITALS if word.isupper() else ODD_CASE
