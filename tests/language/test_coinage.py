from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from abetka.language import lexicon
from abetka.language.alphabet import UKRAINIAN
from abetka.language.coinage import Coinage


@given(st.lists(st.text("абв", min_size=1, max_size=7), min_size=20, max_size=60))
def test_a_lexicon_counts_the_runs_of_its_words(tmp_path_factory, words):
    path = tmp_path_factory.getbasetemp() / "runs.marisa"
    lexicon.build(path, dict.fromkeys(words, 3))
    built, marked = lexicon.Lexicon(path), [f"^{word}$" for word in set(words)]
    for length in (1, 2, lexicon.LONGEST_RUN):
        runs = Counter(w[n : n + length] for w in marked for n in range(len(w) - length + 1))
        for run, count in runs.items():
            expected = count if count >= lexicon.FEWEST_RUNS else 0
            assert built.occurrences(run) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("start", ["ко", "перем", "зубченк", "ьщ"])
def test_what_may_follow_a_start_shares_out_its_chance(start):
    coinage = Coinage(lexicon.shipped_lexicon())
    longer = sum(coinage.chance(start + letter) for letter in UKRAINIAN)
    shared = longer + coinage.chance(start, whole=True)
    assert shared == pytest.approx(coinage.chance(start), rel=0.2)
