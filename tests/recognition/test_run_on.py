"""Lines of which the finder saw only pieces."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest
from support import new_page, put, saved, scan

import abetka
from abetka import recognition

ACCOUNT = "UA743000010000026000000007"


def read_from_pieces(monkeypatch, pdf, *shares):
    """The finder's longest line is replaced by these stretches of it."""
    find = recognition.find_lines

    def pieces(*arguments):
        *others, line = sorted(find(*arguments), key=lambda line: line.length)
        start, end = line.points[[0, -1]]
        stretches = (start + (end - start) * np.linspace(*own, 3) for own in shares)
        return others + [replace(line, points=p, sizes=np.full(3, line.size)) for p in stretches]

    monkeypatch.setattr(recognition, "find_lines", pieces)
    return abetka.read(saved(scan(pdf.tobytes()))).text.split()


def page_with_an_account():
    pdf, page = new_page(360, 260)
    put(page, 30, 40, "Account")
    put(page, 30, 70, ACCOUNT)
    return pdf, page


@pytest.mark.parametrize("seed", range(6))
def test_a_code_is_read_whole_and_once_from_any_pieces_of_it(monkeypatch, seed):
    rng = Random(seed)
    first, last = rng.uniform(0, 0.3), rng.uniform(0.65, 0.75)
    shares = [(first, first + 0.25), (last, last + rng.uniform(0.1, 0.25))][: 1 + seed % 2]
    assert read_from_pieces(monkeypatch, page_with_an_account()[0], *shares) == ["Account", ACCOUNT]


def test_a_rule_that_runs_on_from_a_line_adds_nothing(monkeypatch):
    pdf, page = page_with_an_account()
    page.draw_line((page.search_for(ACCOUNT)[0].x1 + 1, 67), (340, 67))
    assert read_from_pieces(monkeypatch, pdf, (0, 1)) == ["Account", ACCOUNT]
