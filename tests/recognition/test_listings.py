"""Program code in pictures, as the shipped detector reads it."""

import pytest
from support import new_page, put, saved, scan

import abetka

BRACES = """\
if (name != other.name) {
    size = ok(first) ? rows[i][j] : last;
    color = main_color !important;
    return Profile.make(size, !ready);
}"""
LONE_SIGNS = '''\
def total(items, first_row):
    """
    Add up the prices of items(first_row).
    """
    #
    prices = list(items.values())
    return sum(prices)'''
DEEP_INDENTS = """\
the_result = make_a_long_call(first(1),
                              list(i, 1),
                              sum(j, 1),
                              max(i, j))"""


@pytest.mark.parametrize("code", [BRACES, LONE_SIGNS, DEEP_INDENTS])
def test_code_reads_as_it_was_typed(code):
    pdf, page = new_page(400, 180)
    put(page, 30, 40, code, font="cour")
    assert abetka.read(saved(scan(pdf.tobytes()))).export("md").decode() == f"```\n{code}\n```\n"


def test_a_faint_prompt_stays_beside_its_command():
    pdf, page = new_page(400, 180)
    put(page, 30, 40, "waiting", font="cour", color=(0.85,) * 3)
    put(page, 30, 40, "          first = list(items)\nrest = sorted(first)", font="cour")
    put(page, 30, 71.2, "last = max(rest, first)\nprint(last, rest)", font="cour")
    assert abetka.read(saved(scan(pdf.tobytes()))).text.startswith("waiting")
