"""Dashes in a table that the finder passed over."""

import pytest
from support import new_page, put, saved, scan

import abetka
from abetka import recognition

ROWS = [
    ["Rent", "120", "340"],
    ["Fuel", None, "715"],
    ["Tools", "560", None],
    ["Total", "680", "1055"],
]


@pytest.fixture(autouse=True)
def finder_of_no_lone_signs(monkeypatch):
    find = recognition.find_lines
    monkeypatch.setattr(
        recognition,
        "find_lines",
        lambda *arguments: [line for line in find(*arguments) if line.length > 1.9 * line.size],
    )


def table_with(blank):
    pdf, page = new_page(360, 260)
    for row, cells in enumerate(ROWS):
        for column, cell in enumerate(cells):
            put(page, 30 + 80 * column, 40 + 18 * row, cell or blank, size=10, font="helv")
    return pdf, page


def words_of(pdf):
    return abetka.read(saved(scan(pdf.tobytes()))).text.replace("–", "-").replace("—", "-").split()


@pytest.mark.parametrize("dash", "-–—")
def test_a_dash_is_read_where_a_row_and_a_column_meet(dash):
    assert words_of(table_with(dash)[0]) == [cell or "-" for row in ROWS for cell in row]


def test_a_stroke_outside_the_columns_and_a_dashed_rule_are_no_values():
    pdf, page = table_with(" ")
    page.draw_line((300, 55), (306, 55))
    page.draw_line((100, 55), (170, 55), dashes="[4 3] 0", width=0.6)
    assert words_of(pdf) == [cell for row in ROWS for cell in row if cell]
