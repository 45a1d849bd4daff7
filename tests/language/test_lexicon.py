import pytest

from abetka.language.lexicon import shipped_lexicon


@pytest.mark.parametrize("prefix", ["по", "Про", "th", "украї", "zyg"])
def test_a_prefix_has_the_share_of_the_words_that_start_with_it(prefix):
    lexicon = shipped_lexicon()
    words = lexicon._trie.keys(prefix.lower())
    assert words
    assert lexicon.share_starting(prefix) == pytest.approx(sum(map(lexicon.share, words)))


@pytest.mark.parametrize(("misread", "word"), [("lndia", "India"), ("iike", "like")])
def test_the_slips_of_scanned_subtitles_are_no_words(misread, word):
    assert shipped_lexicon().zipf(word)
    assert not shipped_lexicon().zipf(misread)
