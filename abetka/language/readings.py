"""The ways to read one word in one script, ranked by the detector, spelling and the lexicon."""

import heapq
import math
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from abetka.language import alphabet
from abetka.language.alphabet import AS_CYRILLIC, CYRILLIC_TABLE, STRESS, is_cyrillic, is_latin
from abetka.language.lexicon import Lexicon, without_accents

Script = Literal["latin", "cyrillic"]
SCRIPTS: tuple[Script, Script] = ("latin", "cyrillic")
Choices = tuple[tuple[str, float], ...]
"""What one place may hold, likeliest first. The empty string is no character at all."""

PLAUSIBLE, PLAUSIBLE_RARE = 0.001, 0.03
"""The lexicon is never offered a character that the detector rates lower than this."""
EVIDENCE = 0.7
"""Of its log-probabilities: the network is surer on real print than it has reason to be."""
SETTLED_BONUS = 1.5
"""Extra weight for the line reader's evidence, which comes from the whole word."""
BEAM_WIDTH = 24
KNOWN_WORD = 2.0
PER_ZIPF = 0.6
NUMBER = 2.0
INITIALS = 6.0
"""Nearly that of the commonest one-letter words, which are left when an initial is dropped."""
ODD_CASE = -0.5
WITH_INNER_CAPITAL = 2.3
"""The most that it gains by being known, or `oF` would do as well as `mL`."""
ODD_JOINT = -0.25
# For a name the lexicon only settles near ties, since most names are in no lexicon.
NAME_TRUST = 0.35
SURE_DIGIT = 0.9
SURE_LETTER, LIKELY_LETTER, SURE_STOP = 0.9, 0.5, 0.7
SURE_GREEK, LONGEST_SYMBOL = 0.95, 3
FOREIGN = 1e-4
HOPELESS = -12.0
"""A reading this unlikely is in the wrong script, and no search would save it."""
RARE = 0.8
"""Training shows stress marks and rare signs far oftener than print does."""
RARE_TWIN = 4.0
DOUBLED_STOP = -3.0
"""The wide cell of a letter-spaced stop may be detected as two."""
FORMULA = 6.5
WITHOUT_ACCENTS = 1.0
"""Taken off the Zipf value of a name that the lexicon knows only without its accents."""
ACCENTED_NAME = 2.5
"""The detector expects an accent on few letters, but a name that has one is printed with it."""
BEST_PRIOR = 6.5
LOAN_LEAD = 6.5
"""Over its Cyrillic twin: enough to stand alone on a Ukrainian page."""
# Italic and worn letters that the other script's reader would take for one of its own.
_NEAR_LATIN = dict(zip("иптгкьвнмдбУЗзЬїЇёшл", "unmrkbBHMg6Y33biIewn", strict=True))
_NEAR_CYRILLIC = dict(zip("unmrkbgYlhwNéèëäö", "иптгкьдУІншИееёао", strict=True))

_EDGE_MARKS = ".,;:!?()[]\"'«»„“”‘’*-–—"
_MARKS_AND_SIGNS = _EDGE_MARKS + "$№" + alphabet.UNKNOWN
_AROUND_WORDS = _EDGE_MARKS + alphabet.SUPERSCRIPTS
_BEFORE_WORDS = _AROUND_WORDS.replace(";:!?", "") + "<#"
"""Or, to leave a commoner word, an initial `I` would become `!`, and `<li` would become `«li`."""
_RARE = frozenset(c for c in alphabet.RARE_CHARACTERS + "×" if not is_latin(c))
_RARE_TWINS = frozenset(alphabet.RARE_LATIN_TWINS.values())
_FORMULA = re.compile(r"(?=.*[₀-₉])([A-Z][a-z]?[₀-₉]*)+|µ[A-Za-z]")
_USUAL_CASE = re.compile(r"U*|U?l+|(Ul+){2,}|UU+l{1,2}")
_INNER_CAPITALS = re.compile(r"l{1,2}Ul*|U+l{1,2}U+")
"""Units and abbreviations, such as кВт and ТзОВ."""
_INITIALS = re.compile(r"(?!З\.З)(([A-ZА-ЯҐЄІЇ]\.){2}|([a-zа-я]\.){2})[,;:]?")
"""Or a.m. and т.д. Far more clauses are numbered 3.3. than people are called З.З."""
_NUMBER = re.compile(r"[$€£№§#+]?\d+([.,:/]\d+)*[%°×π]?")


class Reading(NamedTuple):
    characters: tuple[str, ...]
    score: float
    confidence: float


@lru_cache(maxsize=2048)
def _written(shape: str, script: Script) -> str | None:
    if script == "cyrillic":
        return AS_CYRILLIC.get(shape, None if is_latin(shape) else shape)
    return alphabet.RARE_LATIN_TWINS.get(shape, None if is_cyrillic(shape) else shape)


def _rarity(character: str, likeliest: str) -> float:
    """A rare twin speaks against its script, but not for another of that script's letters."""
    if character in _RARE_TWINS or likeliest in _RARE_TWINS:
        return RARE_TWIN
    return RARE if character in _RARE or character.endswith(STRESS) else 0


@lru_cache(maxsize=2048)
def _in_script(choices: Choices, script: Script) -> list[tuple[str, float]]:
    """The plausible choices that the script has, best first, or failing those its least bad one."""
    own = [(written, p) for shape, p in choices if (written := _written(shape, script)) is not None]
    # A mark in a sure letter's place would win just by leaving a commoner word or script.
    top, chance = choices[0]
    if top.isalpha() and chance > (SURE_LETTER if _written(top, script) else LIKELY_LETTER):
        own = [(c, p) for c, p in own if not c or c not in _MARKS_AND_SIGNS]
    # So would a letter in a sure stop's place, by making a word of an abbreviation.
    if any(c in (".", ",") and p > SURE_STOP for c, p in own):
        own = [(c, p) for c, p in own if not c.isalpha()]
    offered = [(c, p) for c, p in own if p >= (PLAUSIBLE_RARE if c in _RARE else PLAUSIBLE)]
    if plausible := [(c, EVIDENCE * math.log(p) - _rarity(c, own[0][0])) for c, p in offered]:
        return sorted(plausible, key=lambda option: -option[1])
    near = (_NEAR_CYRILLIC if script == "cyrillic" else _NEAR_LATIN).get(top)
    if near:
        return [(near, math.log(FOREIGN * 10))]
    if own and own[0][0] and own[0][1] > FOREIGN:
        return [(own[0][0], math.log(own[0][1]))]
    return [(top if is_latin(top) else AS_CYRILLIC.get(top, top), 1.5 * math.log(FOREIGN))]


@lru_cache(maxsize=1024)
def _kind(character: str) -> str:
    return (
        "l"
        if character.islower()
        else "U"
        if character.isupper()
        else "d"
        if character.isdigit()
        else "."
    )


def _prior(text: str, lexicon: Lexicon | None, trust: float) -> float:
    """In nats, how much likelier this string is to be printed than an unknown word."""
    if text.endswith((",,", "..")) and not text.endswith("..."):
        return DOUBLED_STOP + _prior(text[:-1], lexicon, trust)
    core = text.replace(STRESS, "").rstrip(_AROUND_WORDS).lstrip(_BEFORE_WORDS)
    # The lexicon has no case, and would take this for the pronoun.
    if text == "i":
        return trust * KNOWN_WORD
    if _FORMULA.fullmatch(core):
        return FORMULA
    if core.isalpha() and (core.islower() or core.istitle() or core.isupper()):
        return _as_word(core, lexicon, trust)
    if _NUMBER.fullmatch(core):
        return NUMBER
    if _INITIALS.fullmatch(text):
        return INITIALS
    kinds = "".join(_kind(c) for c in core if c not in "'’")
    if "d" in kinds or "." in kinds:
        return ODD_JOINT * min(len(re.findall(r"[Ul]+|d+|\.", kinds)) - 1, 2)
    if _INNER_CAPITALS.fullmatch(kinds):
        return min(ODD_CASE + _as_word(core, lexicon, trust), WITH_INNER_CAPITAL)
    if not _USUAL_CASE.fullmatch(kinds):
        return ODD_CASE
    return _as_word(core, lexicon, trust)


def _as_word(word: str, lexicon: Lexicon | None, trust: float) -> float:
    if not (lexicon and trust and word):
        return 0
    zipf = lexicon.zipf(word)
    if not zipf and not word.isascii() and word.istitle() and all(map(is_latin, word)):
        bare = lexicon.zipf(without_accents(word))
        zipf = max(bare - WITHOUT_ACCENTS, 0.1) if bare else 0
    known = trust * (KNOWN_WORD + PER_ZIPF * zipf) if zipf else 0
    return known + ACCENTED_NAME * lexicon.is_accented_name(word)


def _trust(places: Sequence[Choices], starts_sentence: bool) -> float:
    """How far the lexicon may sway this word: not at all for a number or a code."""
    likeliest = [(c, p) for (c, p), *_ in places if c.isalnum() and c not in alphabet.SUPERSCRIPTS]
    # Among letters, however sure a 3 is, it may be the З of МОЗ.
    among_letters = sum(c.isalpha() for c, _ in likeliest) > 1
    digits = [p for c, p in likeliest if c.isdecimal() and not (c == "3" and among_letters)]
    # A sentence oftener opens with З than with 3.
    mostly = 2 * len(digits) > len(likeliest) and not (starts_sentence and len(places) == 1)
    if digits and (mostly or max(digits) > SURE_DIGIT):
        return 0
    # Nor for a Greek sign, or γ would become the common word у.
    greek = (p > SURE_GREEK for c, p in likeliest if c in alphabet.GREEK)
    if len(likeliest) <= LONGEST_SYMBOL and any(greek):
        return 0
    if not likeliest:  # Or `€` would become the common word є.
        return NAME_TRUST
    # The lexicon has no case, and would take any lone capital for the word: `Додаток З`.
    named = "".join(c for c, _ in likeliest).istitle()
    named = named and (len(likeliest) == 1 or likeliest[0][1] > 0.8)
    return NAME_TRUST if named and not starts_sentence else 1


@lru_cache(maxsize=8192)
def best_readings(
    places: tuple[Choices, ...],
    lexicon: Lexicon | None,
    starts_sentence: bool,
    settled: bool,
    most_trust: float,
) -> tuple[Reading, Reading]:
    """In Latin and in Cyrillic. A `settled` word keeps each place's likeliest choice."""
    trust = min(_trust(places, starts_sentence), most_trust)
    latin, cyrillic = (
        _best_reading([_in_script(choices, script) for choices in places], lexicon, trust, settled)
        for script in SCRIPTS
    )
    text = "".join(latin.characters)
    alike = text.translate(CYRILLIC_TABLE) == "".join(cyrillic.characters)
    if alike and lexicon and lexicon.is_loan(text.strip(_AROUND_WORDS)):
        latin = latin._replace(score=max(latin.score, cyrillic.score + LOAN_LEAD))
    return latin, cyrillic


def _best_reading(
    places: list[list[tuple[str, float]]], lexicon: Lexicon | None, trust: float, settled: bool
) -> Reading:
    read, scores = zip(*[options[0] for options in places], strict=True)
    likelihood = sum(scores)
    if likelihood < HOPELESS and not settled and min(scores) < EVIDENCE * math.log(PLAUSIBLE):
        return Reading(read, likelihood, math.exp(0.3 * likelihood))
    score = likelihood + _prior("".join(read), lexicon, trust)
    if settled:
        return Reading(read, score + SETTLED_BONUS * likelihood, math.exp(likelihood))
    # No prior could lift a reading from below this floor, so a sure word has no rivals.
    floor, beam = score - BEST_PRIOR, [(likelihood, read)]
    for index, options in enumerate(places):
        if len(options) > 1:
            beam += [
                (changed, (*so_far[:index], character, *so_far[index + 1 :]))
                for total, so_far in beam
                for character, own in options[1:]
                if (changed := total - scores[index] + own) > floor
            ]
            if len(beam) > BEAM_WIDTH:
                beam = heapq.nlargest(BEAM_WIDTH, beam)
    share = 1.0
    if len(beam) > 1:
        scored = [(total + _prior("".join(one), lexicon, trust), total, one) for total, one in beam]
        score, likelihood, read = max(scored)
        share = 1 / sum(math.exp(other - score) for other, _, _ in scored)
    # The lexicon can raise a word's confidence, but the detector's own doubt still counts.
    return Reading(read, score, share**0.7 * math.exp(0.3 * likelihood))
