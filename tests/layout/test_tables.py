"""Tables on native pages, and the grid on characters whose places are known."""

import textwrap
from collections import Counter
from dataclasses import replace
from itertools import chain
from random import Random

import numpy as np
import pytest
from support import PROSE, new_page, put

import abetka
from abetka.datasets.synthetic.tables.pages import random_page
from abetka.datasets.synthetic.tables.receipts import receipt
from abetka.datasets.synthetic.tables.sheet import Face, Sheet
from abetka.errors import ModelError
from abetka.geometry.characters import Characters, Layer
from abetka.geometry.frame import Frame
from abetka.layout.page import lay_out
from abetka.layout.tables import find_tables
from abetka.models import graph

GOODS = [
    ["Назва", "Кількість", "Сума"],
    ["Крейда біла", "3", "418,00"],
    ["Зошит у клітинку", "25", "1 150,00"],
    ["Лінійка", "7", "96,60"],
    ["Папір для друку", "12", "2 304,00"],
]
LETTER, HEIGHT = 5.0, 10.0


def layer_of(texts, rules=()):
    """Each text is `(x, y, string)`, or `(x, y, string, align)` with 1 for flush right."""
    shapes, cells = [], []
    for x, y, text, *align in texts:
        widths = [LETTER * (0.55 if c in " .," else 1) for c in text]
        lefts = x - sum(align) * sum(widths) + np.cumsum([0, *widths])
        for c, left, right in zip(text, lefts, lefts[1:], strict=False):
            if c != " ":
                shapes.append(c)
                cells.append((left, y, right, y + HEIGHT))
    cells, no = np.array(cells), np.zeros(len(cells), bool)
    characters = Characters.certain(shapes, cells, cells, no * 0.0, no)
    return Layer(characters, Frame((600, 800)), np.reshape(rules, (-1, 4)).astype(float))


def tables_of(texts, rules=()):
    return [region for region in lay_out(layer_of(texts, rules)) if region.cells]


def text_of(cell):
    return " ".join(line.text for line in cell.lines)


def grid_of(table):
    rows = {}
    for cell in table.cells:
        rows.setdefault(cell.row, []).append(text_of(cell))
    return list(rows.values())


def set_rows(rows, xs=(55, 255, 345), aligns=(0, 1, 1), top=200, pitch=16):
    return [
        (x, top + pitch * number + 3, text, align)
        for number, row in enumerate(rows)
        for x, text, align in zip(xs, row, aligns, strict=True)
    ]


def level(*rows, x0=50, x1=350):
    return [(x0, 200 + 16 * row, x1, 200 + 16 * row) for row in rows]


def upright(*xs, rows=5):
    return [(x, 200, x, 200 + 16 * rows) for x in xs]


def prose(x, y, width=60):
    return [(x, y + 13 * n, line) for n, line in enumerate(textwrap.wrap(PROSE + ".", width))]


RULINGS = {
    "none": [],
    "all": level(*range(6)) + upright(50, 180, 260, 350),
    "columns only": level(0, 1, 5) + upright(50, 180, 260, 350),
    "rows only": level(*range(6)),
    "under the header": level(0, 1, 5),
    "one column rule lost": level(*range(6)) + upright(50, 180, 350),
    "a column rule broken": level(*range(6)) + upright(50, 180, 350) + upright(260, rows=2),
    "a row rule lost": level(0, 1, 2, 4, 5) + upright(50, 180, 260, 350),
}


@pytest.mark.parametrize("ruling", RULINGS)
@pytest.mark.parametrize("around", [[], prose(50, 130) + prose(50, 300)], ids=["alone", "in prose"])
def test_any_ruling_gives_the_same_table(ruling, around):
    (table,) = tables_of(set_rows(GOODS) + around, RULINGS[ruling])
    assert grid_of(table) == GOODS
    assert table.header_rows == 1


def test_dot_leaders_are_left_out():
    dotted = [GOODS[0]] + [[name + "." * (60 - 2 * len(name)), *rest] for name, *rest in GOODS[1:]]
    (table,) = tables_of(set_rows(dotted), level(0, 1, 5))
    assert grid_of(table) == GOODS


def test_empty_cells_keep_their_places():
    rows = [row.copy() for row in GOODS]
    rows[2][1] = rows[3][2] = ""
    (table,) = tables_of(set_rows(rows), level(0, 1, 5))
    assert grid_of(table) == rows


def test_the_blank_rows_of_a_form_are_kept():
    rows = [*GOODS[:2], *[["", "", ""]] * 3]
    (table,) = tables_of(set_rows(rows), RULINGS["all"])
    assert grid_of(table) == rows


@pytest.mark.parametrize("underlined", [True, False])
def test_a_header_of_two_levels(underlined):
    xs, aligns = (55, 190, 240, 290, 340), (0, 0.5, 0.5, 0.5, 0.5)
    body = [[name, "14", "27", "31", "58"] for name in ("North", "South", "Islands")]
    texts = set_rows([["Region", "Boys", "Girls", "Boys", "Girls"], *body], xs, aligns, top=216)
    texts += [(215, 203, "Primary", 0.5), (315, 203, "Secondary", 0.5)]
    spanners = level(1, x0=172, x1=258) + level(1, x0=272, x1=358)
    (table,) = tables_of(texts, level(0, 2, 5, x1=360) + spanners * underlined)
    assert table.header_rows == 2
    wide = {text_of(c): (c.column, c.column_span) for c in table.cells if c.column_span > 1}
    assert wide == {"Primary": (1, 2), "Secondary": (3, 2)}
    assert grid_of(table)[2:] == body


def test_a_short_caption_parts_two_ruled_tables():
    lower = [(x, y + 112, *rest) for x, y, *rest in set_rows(GOODS)]
    rules = np.array(RULINGS["all"])
    texts = [*set_rows(GOODS), (50, 295, "Table 2. Spring"), *lower]
    tables = tables_of(texts, np.concatenate([rules, np.add(rules, (0, 112, 0, 112))]))
    assert [grid_of(table) for table in tables] == [GOODS, GOODS]


def test_a_broken_rule_moves_no_value_into_an_empty_cell():
    rows = [row.copy() for row in GOODS]
    rows[4][1] = ""
    rules = level(*range(6)) + upright(50, 180, 350) + upright(260, rows=4)
    (table,) = tables_of(set_rows(rows), rules)
    assert [cell.column for cell in table.cells if text_of(cell) == rows[4][2]] == [2]


def test_a_short_rule_divides_a_column_that_other_rows_fill():
    rows = [GOODS[0], *[["Папір для друку білий", "12", "2 304,00"]] * 8, ["Клей", "2", "64,00"]]
    rules = [*level(*range(11)), *upright(50, 180, 260, 350, rows=10), (110, 344, 110, 360)]
    (table,) = tables_of([*set_rows(rows), (115, 347, "рідкий")], rules)
    assert grid_of(table) == [*rows[:-1], ["Клей", "рідкий", "2", "64,00"]]


def comb(y, text, count=12):
    letters = [(157 + 14 * n, y + 3, c, 0.5) for n, c in enumerate(text) if c != " "]
    teeth = [(150 + 14 * n, y, 150 + 14 * n, y + 16) for n in range(count + 1)]
    return letters, teeth + [(150, edge, 150 + 14 * count, edge) for edge in (y, y + 16)]


def test_the_boxes_of_a_form_hold_words_and_not_cells():
    (name, upper), (code, lower) = comb(200, "ІВАН СІРКО"), comb(226, "40817")
    regions = lay_out(layer_of([(50, 203, "Назва"), *name, (50, 229, "Код"), *code], upper + lower))
    read = " ".join(line.text for region in regions for line in region.lines)
    assert read == "Назва ІВАН СІРКО Код 40817"


def test_narrow_columns_of_single_digits_stay_cells():
    rows = [comb(200 + 16 * row, "35142", 5) for row in range(4)]
    (table,) = tables_of(*(list(chain(*parts)) for parts in zip(*rows, strict=True)))
    assert grid_of(table) == [list("35142")] * 4


NO_TABLES = {
    "two columns": prose(50, 200, 40) + prose(280, 200, 40),
    "four columns": [line for x in (40, 170, 300, 430) for line in prose(x, 200, 22)],
    "a list": set_rows([[f"{n}.", row[0]] for n, row in enumerate(GOODS, 1)], (50, 75), (0, 0)),
    "bullets": set_rows([["•", row[0]] for row in GOODS], (50, 70), (0, 0)),
}


@pytest.mark.parametrize("name", NO_TABLES)
@pytest.mark.parametrize("rules", [[], level(-2, 12, x1=560) + upright(30, 570, rows=12)])
def test_text_that_lines_up_is_no_table(name, rules):
    assert not tables_of(NO_TABLES[name], rules)


def test_plain_prose_never_reaches_the_network(monkeypatch):
    monkeypatch.delattr(graph, "predict")
    assert not tables_of(NO_TABLES["two columns"] + prose(50, 400))
    assert not tables_of([(30, y, "1.2.") for y in (100, 160)] + prose(70, 100) + prose(70, 160))


@pytest.mark.parametrize("rotate", [90, 270])
@pytest.mark.parametrize("extra", ["", " and more of the same"], ids=["short", "outnumbering"])
def test_sideways_headers_join_their_cells(rotate, extra):
    document, page = new_page()
    names = [name + extra for name in ("Lectures", "Seminars", "Total")]
    rows = [["Subject", *names], ["Law", "24", "12", "36"], ["Art", "30", "8", "38"]]
    xs, ys = (50, 150, 190, 230, 270), (100, 260, 280, 300)
    for row, column in np.ndindex(3, 4):
        page.draw_rect((xs[column], ys[row], xs[column + 1], ys[row + 1]), width=0.5)
        if row or not column:
            put(page, xs[column] + 8, ys[row + 1] - 6, rows[row][column], 11)
        else:
            start = (xs[column] + 24, 254) if rotate == 90 else (xs[column] + 16, 106)
            page.insert_text(start, rows[0][column], rotate=rotate)
    (block,) = abetka.read(document.tobytes()).pages[0].blocks
    assert block.table.grid == rows
    assert block.table.cells[1].lines[0].angle % 360 == 360 - rotate


def test_shaded_bands_part_rows_but_the_lines_painted_within_them_do_not():
    document, page = new_page()
    rows = [["Term", "Meaning"], ["Quay", "Where ships load\nNo swimming"], ["Ford", "A crossing"]]
    rows += [["Weir", "A low dam\nKeep away"], ["Lock", "A lift for boats"]]
    top = 100
    for number, row in enumerate(rows):
        lines = row[1].count("\n") + 1
        shade = {"color": None, "fill": (0.85,) * 3 if number % 2 else (1,) * 3}
        page.draw_rect((50, top, 300, top + 14 * lines), **shade)
        for line in range(lines):
            page.draw_rect((148, top + 14 * line, 296, top + 14 * line + 14), **shade)
        for x, text in zip((54, 150), row, strict=True):
            put(page, x, top + 10.5, text, 10.8)
        top += 14 * lines
    (block,) = abetka.read(document.tobytes()).pages[0].blocks
    assert block.table.grid == [[text.replace("\n", " ") for text in row] for row in rows]


@pytest.mark.parametrize("seed", range(30))
def test_whatever_the_odds_no_word_is_lost_and_cells_tile_their_table(seed, monkeypatch):
    sheet, noise, predict = random_page(Random(seed)), np.random.default_rng(seed), graph.predict

    def disturbed(*arguments):
        odds = predict(*arguments)
        return odds + noise.normal(0, 2 * (seed % 5), odds.shape)

    monkeypatch.setattr(graph, "predict", disturbed)
    spans = [span for span, _ in sheet.lines if span.text and "...." not in span.text]
    tables, rest = find_tables(spans, layer_of([(0, 0, "x")], sheet.rules), 1.0)

    def words(lines):
        return Counter(id(token) for line in lines for token in line.tokens)

    assert words(rest + [line for table in tables for line in table.lines]) == words(spans)
    for table in tables:
        slots = Counter(
            (cell.row + row, cell.column + column)
            for cell in table.cells
            for row, column in np.ndindex(cell.row_span, cell.column_span)
        )
        rows, columns = np.add(max(slots), 1)
        assert slots == Counter(np.ndindex(rows, columns))
        assert table.header_rows < rows


def test_weights_of_another_format_are_refused(tmp_path):
    np.savez(tmp_path / "later.npz", format=graph.FORMAT_VERSION + 1)
    with pytest.raises(ModelError, match="not a graph network"):
        graph.load_weights(tmp_path / "later.npz")


def test_the_tight_rows_of_receipts_stay_apart():
    """Or the sums of a cell could no longer be told to their names."""
    stacked = []
    for seed in range(30):
        sheet = Sheet(rng := Random(f"till/{seed}"))
        receipt(sheet, Face.random(rng), 0, 26, 0)
        layer = replace(layer_of([(0, 0, "x")]), rules=np.reshape(sheet.rules, (-1, 4)))
        tables, _ = find_tables([span for span, _ in sheet.lines], layer, 1)
        stacked += [len(cell.lines) > 1 for table in tables for cell in table.cells]
    assert len(stacked) > 600
    assert sum(stacked) <= 2
