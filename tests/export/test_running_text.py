"""What Markdown, DOCX and reflowed text join, leave out and nest."""

import html
import io
import re

import docx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_pages import document_of, items, markdown, table_at, text_at
from markdown_it import MarkdownIt

import abetka
from abetka import Block, Box

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
CUT = "The ferry leaves the northern pier at\nhalf past six and then it sails on to"
WHOLE = CUT.replace("\n", " ")


def shown(text):
    """The rendered lines, with the numbers that a browser would give the items."""
    lines, counters, marker = [], [], ""
    for token in PARSER.parse(text):
        if token.type.endswith("list_open"):
            counters.append(token.attrs.get("start", 1) if token.tag == "ol" else None)
        elif token.type.endswith("list_close"):
            counters.pop()
        elif token.type == "list_item_open":
            marker = "• " if counters[-1] is None else f"{counters[-1]}{token.markup} "
            counters[-1] = None if counters[-1] is None else counters[-1] + 1
        elif token.type == "inline":
            lines.append(marker + "".join(child.content for child in token.children))
            marker = ""
    return lines


@given(
    st.lists(
        st.tuples(
            st.integers(0, 2),
            st.sampled_from(["•", "1.", "2.", "3.", "2)", "9.", "10.", "б)", "07."]),
        )
    )
)
def test_any_list_shows_its_printed_markers(entries):
    texts = [f"{'   ' * depth}{marker} item" for depth, marker in entries]
    assert shown(markdown(items(*texts))) == [text.strip() for text in texts]


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", "b", "i", "s", "bi", "bis"]),
            st.lists(st.sampled_from([*"a1.*_`<>&;\\[]()!-#~$:", "http://a.b/"]), min_size=1),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_any_styled_text_shows_as_it_is(words):
    text = markdown([text_at(" ".join(f"{style}¦{''.join(word)}" for style, word in words))])
    rendered = re.sub(r"</?(p|em|strong|s|a)( href[^>]*)?>", "", PARSER.render(text))
    assert html.unescape(rendered).strip() == " ".join("".join(word) for _, word in words)


@pytest.mark.parametrize(
    "text",
    ["https://example.com/a_b?x=1&y=2#top", "a_b@example.com [1] R&D C# 5 < 7 $40", "-5 +380"],
)
def test_what_is_no_markup_gets_no_backslash(text):
    assert markdown([text_at(text)]) == text + "\n"


def test_an_address_is_kept_whole():
    text = markdown([text_at("(https://example.com/~me/_new-\nfile).")])
    assert text == "(<https://example.com/~me/_new-file>).\n"


def test_styles_reach_markdown_and_docx():
    page = [text_at("a b¦firm b¦pro-\nb¦mise i¦now s¦4800 5200")]
    assert markdown(page) == "a **firm promise** *now* ~~4800~~ 5200\n"
    runs = docx.Document(io.BytesIO(document_of(page).export("docx"))).paragraphs[0].runs
    assert [
        [run.text for run in runs if getattr(run.font, style)]
        for style in ("bold", "italic", "strike")
    ] == [["firm promise"], ["now"], ["4800"]]


def test_lists_nest_by_indent_and_go_on_over_a_page():
    pages = items("1. one", "   • a", "      ◦ deep"), items("   • b", "2. two", x=40)
    assert markdown(*pages) == "1. one\n   - a\n     - deep\n   - b\n2. two\n"


def test_lists_with_one_indent_nest_by_their_markers():
    page = items("1. bring:", "1) tea;", "2) jam.", "2. leave")
    assert markdown(page) == "1. bring:\n   1) tea;\n   2) jam.\n2. leave\n"


def test_docx_lists_have_levels_and_their_numbers():
    texts = "3. one", "   а) inner", "      • deep", "   б) next", "4. two"
    blocks = abetka.read(document_of(items(*texts)).export("docx")).pages[0].blocks
    assert [block.text for block in blocks] == [text.strip() for text in texts]
    paragraphs = docx.Document(io.BytesIO(document_of(items(*texts)).export("docx"))).paragraphs
    assert [own._p.pPr.numPr.ilvl.val for own in paragraphs] == [0, 1, 2, 1, 0]


def test_dialogue_keeps_its_dashes():
    assert markdown(items("— Хто там?", "— Свої.")) == "— Хто там?\n\n— Свої.\n"


@pytest.mark.parametrize("rest", ["the islands.", "Orkney."])
def test_a_footnote_waits_for_the_end_of_the_sentence(rest):
    note = text_at("1) Not on Sundays.", 300, kind="list_item", role="footnote")
    text = markdown([text_at(CUT), note], [text_at(rest)])
    assert shown(text) == [f"{WHOLE} {rest}", "1) Not on Sundays."]


def test_a_paragraph_goes_on_past_a_figure_atop_the_next_page():
    figure = Block("figure", Box(0, 0, 200, 90), ())
    second = [figure, text_at("Figure 2. The pier."), text_at("the islands.", 200)]
    assert shown(markdown([text_at(CUT)], second)) == [f"{WHOLE} the islands.", second[1].text]


def test_what_recurs_in_a_margin_is_left_out():
    def page(number, text):
        foot = f"Spring 2024 {number}" if number % 2 else f"{number} Spring 2024"
        return [text_at("Harbour Board", 20), text, text_at(foot, 380)]

    pages = page(7, text_at(CUT)), page(8, text_at("the islands."))
    assert markdown(*pages) == f"{WHOLE} the islands.\n"
    assert document_of(*pages).text.count("Harbour Board") == 2


def test_titles_that_count_up_stay():
    pages = ([text_at(f"Рахунок № {n}", 20), text_at("Сплачено.")] for n in (7, 8))
    assert markdown(*pages).count("Рахунок") == 2


HEADER, TEA, JAM = ["Item", "Price"], ["Tea", "40"], ["Jam", "55"]


@pytest.mark.parametrize(
    "second",
    [
        [table_at([JAM], 60)],
        [table_at([HEADER, JAM], 60, width=70)],
        [table_at([["Item", "Prlce"], JAM], 60)],
        [text_at("Продовження таблиці 2", 60), table_at([JAM], 80, width=70)],
        [text_at("Table 2 (continued)", 60), table_at([HEADER, JAM], 80)],
    ],
)
def test_a_table_goes_on_over_a_page(second):
    first = [table_at([HEADER, TEA]), text_at("1", 380, kind="footer")]
    assert (
        markdown(first, second) == "| Item | Price |\n| --- | --- |\n| Tea | 40 |\n| Jam | 55 |\n"
    )


def test_a_row_of_column_numbers_is_given_once():
    pages = [table_at([HEADER, ["1", "2"], TEA])], [table_at([["1", "2"], JAM], 60)]
    (table,) = docx.Document(io.BytesIO(document_of(*pages).export("docx"))).tables
    assert [[cell.text for cell in row.cells] for row in table.rows] == [
        HEADER,
        ["1", "2"],
        TEA,
        JAM,
    ]
    assert table.rows[0]._tr.xpath("w:trPr/w:tblHeader")


@pytest.mark.parametrize(
    "second",
    [
        [table_at([["Town", "People"], ["Oban", "8500"]], 60)],
        [table_at([JAM], 60, width=200)],
        [table_at([[*JAM, "new"]], 60)],
        [text_at("Prices in May", 60), table_at([HEADER, JAM], 80)],
    ],
)
def test_another_table_stays_apart(second):
    assert PARSER.render(markdown([table_at([HEADER, TEA])], second)).count("<table>") == 2


@pytest.mark.parametrize(
    "text",
    [
        "Acme Orchards Ltd\n14 Mill Lane\nNorwich",
        "Місяць сходить із-за гаю,\nі мовчать старі сади",
        "Flat 3\n# 12, Mill Lane\n= 4 rooms",
    ],
)
def test_an_address_or_a_verse_keeps_its_lines(text):
    page = [text_at(text, 200)]
    assert PARSER.render(markdown(page)) == f"<p>{text}</p>\n".replace(
        "\n", "<br />\n", text.count("\n")
    )
    assert docx.Document(io.BytesIO(document_of(page).export("docx"))).paragraphs[0].text == text


def test_a_narrow_column_that_breaks_at_a_name_by_chance_runs_on():
    short = "We sailed out of the bay with my aunt\nMary and her dog."
    assert shown(markdown([text_at(CUT + ".", 200), text_at(short, 300)])) == [
        WHOLE + ".",
        short.replace("\n", " "),
    ]
