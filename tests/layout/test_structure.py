"""Blocks side by side, margins, footnotes, code and drop capitals, on native pages."""

import io
import textwrap

import docx
import pytest
from support import PROSE, new_page, put

import abetka

SENTENCE = f"Then {PROSE}."
CODE = 'def mean(values):\n    total  = 0\n\n    for v in values:\n        total += v  # "`"'


def read(*pieces, size=(595, 842)):
    document, page = new_page(*size)
    for piece in pieces:
        put(page, *piece)
    return abetka.read(document.tobytes())


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("texts", "drop"),
    [
        (["ЗАМОВНИК\nШкола «Зразок»\nвул. Липова, 4", "ВИКОНАВЕЦЬ\nФОП Приклад\nм. Взірцеве"], 0),
        (["Директор школи\nОлена Зразок", "Директор фірми\nПетро Приклад"], 0),
        (["Голова комісії\nОлена Зразок", "Секретар комісії\nПетро Приклад"], 0),
        (["Рис. 1. Вітряк", "Рис. 2. Новий млин\nна березі"], 0),
        (["Figure 1. The pier\nat low water", "Figure 2. The moor\nin the spring"], 0),
        (["Oak Orchards\nMill Lane 4\nTel. 000-00-00", "Harbour Board\nQuay Street"], 0),
        (["Міська рада\nВідділ освіти\nКанцелярія", "Директорам шкіл\nГоловам громад"], 7),
        ([f"{role}\nSigned in person\nDate" for role in ("Buyer", "Seller", "Witness")], 0),
    ],
)
def test_blocks_side_by_side_are_each_read_whole(texts, drop):
    prose = textwrap.fill(SENTENCE, 100)
    blocks = [(50 + 400 * n // len(texts), 260 + drop * n, text) for n, text in enumerate(texts)]
    document = read((50, 200, prose), *blocks, (50, 335, "The end."))
    assert flat(document.text) == flat(" ".join([prose, *texts, "The end."]))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("Директор\nГоловний бухгалтер", "Олена Зразок\nПетро Приклад"),
        ("Sender:\nSubject:", "Oak Orchards\nApples for the fair"),
        ("Green tea\nPlum jam", "40.00\n55.00"),
    ],
)
def test_rows_of_labels_and_values_stay_whole(left, right):
    rows = zip(left.split("\n"), right.split("\n"), strict=True)
    assert flat(read((50, 200, left), (300, 200, right)).text) == " ".join(map(" ".join, rows))


@pytest.mark.parametrize("on_the_left", [True, False])
def test_a_sidebar_is_read_apart_from_the_text_beside_it(on_the_left):
    sidebar = [
        "CONTACTS\nMill Lane\nOakham",
        "SKILLS\nPruning\nGrafting",
        "LANGUAGES\nWelsh\nFrench",
    ]
    tasks = "- Kept the orchard and its bees\n- Sold cider at the autumn fair\n- Taught two pupils"
    main = [f"{post}\n{tasks}" for post in ("Head Gardener", "Gardener", "Apprentice", "Volunteer")]
    side_x, main_x = (40, 220) if on_the_left else (430, 40)
    document = read(
        *((side_x, 106 + 67 * n, text, 10) for n, text in enumerate(sidebar)),
        *((main_x, 100 + 85 * n, text) for n, text in enumerate(main)),
    )
    assert flat(document.text) == flat(" ".join(sidebar + main if on_the_left else main + sidebar))


@pytest.mark.parametrize(("x", "step"), [(30, 1), (30, 5), (330, 5)])
def test_line_numbers_stay_out_of_the_running_text(x, step):
    lines = textwrap.wrap(f"Then {PROSE} and {PROSE} and {PROSE} and {PROSE}.", 48)
    numbers = range(step, len(lines) + 1, step)
    document = read((70, 200, "\n".join(lines)), *((x, 184.4 + 15.6 * n, str(n)) for n in numbers))
    assert document.export("txt", reflow=True).decode() == " ".join(lines) + "\n"
    margin = abetka.load(document.export("json")).pages[0].blocks[-1]
    assert (margin.role, margin.text.split()) == ("line_numbers", list(map(str, numbers)))


def test_the_numbers_of_a_list_are_no_line_numbers():
    names = "Apples from the old orchard\nPears from the walled garden\nPlums from the south slope"
    assert b"2" in read((30, 200, "1\n2\n3"), (70, 200, names)).export("md")


@pytest.mark.parametrize("folio", ["7", "– 7 –", "Page 7 of 9", "7 / 9", "Стор. 7"])
def test_footnotes_and_page_numbers_have_their_roles(folio):
    document = read(
        (50, 600, textwrap.fill(SENTENCE, 60)),
        (50, 740, "1 The road is closed in winter.", 9),
        (280, 800, folio),
    )
    assert [block.role for block in document.pages[0].blocks] == [None, "footnote", "page_number"]


def test_code_keeps_its_spaces_and_blank_lines():
    document = read((50, 200, "It goes like this:"), (50, 230, CODE, 10, "cour"))
    assert document.export("md").decode() == f"It goes like this:\n\n```\n{CODE}\n```\n"
    last = docx.Document(io.BytesIO(document.export("docx"))).paragraphs[-1]
    assert (last.text, last.style.name) == (CODE, "Code")


def test_typescript_is_no_code():
    assert b"```" not in read((50, 200, textwrap.fill(SENTENCE, 50), 10, "cour")).export("md")


@pytest.mark.parametrize(
    ("capital", "rest", "whole"),
    [("T", "he road", "The road"), ("A", "narrow road", "A narrow road"), ("У", "селі", "У селі")],
)
def test_a_drop_capital_joins_its_line(capital, rest, whole):
    beside = f"{rest} follows the river for some miles\nand then climbs through a wood of pines"
    under = "where the light is green and the air smells sweet."
    document = read((50, 215.6, capital, 36), (79, 200, beside), (50, 231.2, under))
    (block,) = document.pages[0].blocks
    assert block.text == f"{beside.replace(rest, whole, 1)}\n{under}"


def test_letters_that_count_on_open_items():
    blocks = (
        read((50, 200, "i. first of all\nii. and then this\niii. at long last")).pages[0].blocks
    )
    assert [block.kind for block in blocks] == ["list_item"] * 3


def test_a_page_of_mostly_footnotes_keeps_its_body():
    notes = [(50, 400 + 70 * n, textwrap.fill(f"{n + 1} {SENTENCE}", 60), 8) for n in range(3)]
    blocks = read((50, 300, textwrap.fill(SENTENCE, 90)), *notes).pages[0].blocks
    assert [block.role or block.kind for block in blocks] == ["paragraph", *["footnote"] * 3]


def test_a_running_foot_may_have_several_lines():
    foot = (50, 790, "Harbour Board\nWorking papers", 8), (500, 800.4, "13", 8)
    document = read((50, 300, textwrap.fill(SENTENCE, 90)), *foot)
    assert document.export("md").decode() == SENTENCE + "\n"
    assert document.pages[0].blocks[-1].text == "Harbour Board\nWorking papers 13"


@pytest.mark.parametrize(("x", "rotate"), [(30, 90), (565, 270)])
def test_text_up_either_margin_is_a_running_head(x, rotate):
    document, page = new_page()
    put(page, 80, 100, textwrap.fill(SENTENCE * 4, 80))
    page.insert_text((x, 500), "Journal of Soils 12", rotate=rotate)
    first = abetka.read(document.tobytes()).pages[0].blocks[0]
    assert (first.kind, first.text) == ("header", "Journal of Soils 12")
