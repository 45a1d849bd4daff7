"""CTC's paths, the beam and its language model, on made-up frames."""

from collections import defaultdict
from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from abetka.language.alphabet import CHARACTERS, shape_of, shapes_of
from abetka.language.lexicon import shipped_lexicon
from abetka.language.model import LanguageModel, OwnLines
from abetka.reader import beam, paths
from abetka.reader.decoding import decode, greedy, with_votes
from abetka.reader.twins import script_counts, script_leaning

SHAPES = shapes_of(CHARACTERS + " ")
seeds = st.integers(0, 2**31)


def random_frames(seed, count=5, classes=3):
    return np.random.default_rng(seed).dirichlet([2] * classes, count).astype(np.float32)


def collapsed(path):
    return tuple(int(c) for c, _ in groupby(path) if c)


def every_path(frames):
    """For each line, the probabilities of all the paths that spell it."""
    lines = defaultdict(list)
    for path in product(range(frames.shape[1]), repeat=len(frames)):
        lines[collapsed(path)].append(frames[range(len(frames)), path].prod(dtype=float))
    return lines


def frames_of(*places):
    """A place is a string of sure characters, or the probabilities of one. "" is CTC's blank."""
    rows = []
    for place in places:
        for probabilities in [place] if isinstance(place, dict) else [{c: 1} for c in place]:
            row = np.zeros((2, len(SHAPES) + 1), np.float32)
            for character, chance in probabilities.items():
                row[0, SHAPES.index(shape_of(character)) + 1 if character else 0] = chance
            row[1, 0] = 1
            rows.append(row)
    return np.concatenate(rows)


def leant_frames(text):
    frames = frames_of(text)
    return frames @ script_leaning(script_counts(frames, SHAPES), SHAPES)


def best_line(frames, languages="en", own=None):
    language_model = LanguageModel(shipped_lexicon(), frozenset(languages.split()), own)
    lines = beam.Beam(SHAPES, language_model).search(frames)
    classes = [[SHAPES.index(shape) + 1 for shape in line] for line in lines]
    return list(lines)[np.argmax(paths.likelihoods(frames, classes) + list(lines.values()))]


@given(st.lists(st.integers(0, 6), max_size=30))
def test_decoding_sure_frames_gives_the_best_path(path):
    frames = np.eye(7, dtype=np.float32)[np.array([0, *path], int)]
    found = decode(frames, space=6)
    spelt = "".join(
        " " * int(start > 0.5) + str(c)
        for start, c in zip(found.word_starts, found.classes[:, 0], strict=True)
    )
    assert spelt.split() == "".join(map(str, greedy(frames))).replace("6", " ").split()


@given(seeds)
def test_likelihood_and_alignment_agree_with_trying_every_path(seed):
    frames = random_frames(seed)
    lines = every_path(frames)
    sums = [sum(probabilities) for probabilities in lines.values()]
    assert np.exp(paths.likelihoods(frames, list(lines))) == pytest.approx(sums, rel=1e-3)
    for line, probabilities in lines.items():
        path = paths.aligned(frames, line)
        assert collapsed(path) == line
        assert frames[range(len(frames)), path].prod() == pytest.approx(
            max(probabilities), rel=1e-3
        )


@given(seeds)
def test_with_no_language_the_beam_finds_the_likeliest_line(seed):
    frames = random_frames(seed)
    sums = {line: sum(probabilities) for line, probabilities in every_path(frames).items()}
    neutral = beam.Beam("ab", lambda *_: -beam.PER_CHARACTER / beam.LANGUAGE_WEIGHT)
    first = tuple("_ab".index(shape) for shape in next(iter(neutral.search(frames))))
    assert sums[first] == pytest.approx(max(sums.values()), rel=0.02)


def test_a_very_long_line_does_not_underflow():
    text = "q" * 200 + " it is" * 150
    assert best_line(frames_of(text)) == text


@pytest.mark.parametrize(
    ("places", "languages", "expected"),
    [
        (["bea", {"": 0.9, "u": 0.1}, "tiful"], "en", "beautiful"),
        (["hou", {"r": 0.7, "s": 0.3}, "ehold"], "en uk", "household"),
        (["good", {"": 0.7, " ": 0.3}, "morning"], "en", "good morning"),
        (["дор", {"а": 0.6, "о": 0.4}, {"r": 0.6, "г": 0.4}, "ою"], "en uk", "дорогою"),
        (["місто ", {"л": 0.6, "Л": 0.4}, "ьвів"], "uk", "місто Львів"),
        (["місто ", {"п": 0.6, "П": 0.4}, "орожнє"], "uk", "місто порожнє"),
        (["Zbrodko 10", {"0": 0.9, "O": 0.1}, "7"], "en", "Zbrodko 1007"),
        ([{" ": 1}, "it  is "], "en", "it is"),
    ],
)
def test_the_lexicon_settles_only_what_the_frames_leave_open(places, languages, expected):
    assert best_line(frames_of(*places), languages) == "".join(map(shape_of, expected))


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        (["Чубриче", {"и": 0.7, "н": 0.3}, "ко"], "Чубриченко"),
        (["Жмурин", {"е": 0.8, "с": 0.2}, "ький"], "Жмуринський"),
        (["Thrupping", {"l": 0.7, "t": 0.3}, "on"], "Thruppington"),
    ],
)
def test_a_name_that_the_lexicon_lacks_is_spelt_as_its_words_are(places, expected):
    assert not shipped_lexicon().zipf(expected)
    assert best_line(frames_of(*places), "en uk") == "".join(map(shape_of, expected))


def test_a_writers_own_words_win_over_the_lexicons():
    frames = frames_of("to ", {"K": 0.4, "N": 0.6}, "ew")
    assert best_line(frames) == "to New"
    assert best_line(frames, own=OwnLines(["came to Kew", "sent it to Kew"] * 200)) == "to Kew"


@given(st.lists(st.text("ab ", min_size=1), min_size=1), st.text("ab ", max_size=9))
def test_own_lines_give_probabilities_that_sum_to_at_most_one(lines, before):
    probabilities = [OwnLines(lines).probability(before, shape) for shape in "ab c"]
    assert min(probabilities) > 0 and sum(probabilities) <= 1


def test_rival_lines_become_runners_up_and_never_outvote_the_chosen():
    frames, space = frames_of("a ", {"o": 0.9, "e": 0.1}), SHAPES.index(" ") + 1
    lines = [[SHAPES.index(shape) + 1 for shape in line] for line in ("a e", "a o", "ao")]
    found = decode(frames, space, paths.aligned(frames, lines[0]))
    found = with_votes(found, lines, np.array([0.4, 0.3, 0.3]), SHAPES)
    assert [SHAPES[n - 1] for n in found.classes[1, :2]] == ["e", "o"]
    assert found.word_starts.tolist() == [0, 1]
    assert found.probabilities[0, 0] == pytest.approx(1) and found.probabilities[1, 0] < 0.5


@pytest.mark.parametrize(
    ("seen", "meant"),
    [("щоденні nuтання", "щоденні питання"), ("the whole пuтber", "the whole number")],
)
def test_a_cursive_twin_is_read_in_its_words_script(seen, meant):
    assert best_line(leant_frames(seen), "uk en") == "".join(map(shape_of, meant))


def test_a_clear_english_word_survives_in_a_ukrainian_line():
    assert best_line(leant_frames("надішліть файл для windows"), "uk en").endswith(" windows")
