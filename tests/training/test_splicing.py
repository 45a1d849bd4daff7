"""New words from the letters of transcribed lines."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from PIL import Image
from support import cer

from abetka.datasets.synthetic.handwriting.pen import Pen, penned_line
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.language.alphabet import is_cyrillic
from abetka.options import Options
from abetka.reader.decoding import greedy
from abetka.reader.strips import WIDTH_MULTIPLE
from abetka.recognition.networks import Networks
from abetka.training.reader.line_sources import Line, roomy_strip_of
from abetka.training.reader.splicing import spliced, stock_of

PANGRAM = "the quick brown fox jumps over a lazy dog"


@pytest.fixture(scope="module")
def reader():
    return Networks(Options()).reader


@pytest.fixture(scope="module")
def line(tmp_path_factory):
    rng, path = Random(3), tmp_path_factory.mktemp("hand") / "line.png"
    writer = replace(Writer.random(rng), haste=0, block_share=0)
    ink, _ = penned_line(iter(PANGRAM.split()), writer, Pen(0.15, 0.5, 0.1), 200, rng)
    Image.fromarray(255 - ink).save(path)
    return Line(roomy_strip_of(path), PANGRAM)


def test_a_line_is_cut_into_its_letters_and_a_false_label_gives_none(line, reader):
    stock = stock_of([line], reader)
    assert cer(PANGRAM, stock.text.strip()) < 0.1
    widths = dict(zip(stock.text, (letter.shape[1] for letter in stock.letters), strict=True))
    assert min(widths["m"], widths["w"]) > widths["i"] > widths[" "] == 0
    assert not stock_of([line._replace(text="a line that nobody ever wrote")], reader).text


def test_spliced_lines_show_what_their_labels_say_in_both_scripts(line, reader):
    lines = spliced([[line] * 6])(Random(0), 40)
    english = [own for own in lines if not any(map(is_cyrillic, own.text))]
    assert 10 < len(english) < 30
    inks = (np.pad(own.ink, ((0, 0), (0, -own.ink.shape[1] % WIDTH_MULTIPLE))) for own in english)
    read = ["".join(reader.class_names[greedy(reader(ink))]) for ink in inks]
    assert cer(" ".join(own.text for own in english), " ".join(read)) < 0.35


def test_a_writer_of_a_few_letters_lends_none(line):
    assert spliced([[line]]) is None
