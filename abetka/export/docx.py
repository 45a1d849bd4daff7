"""A Word document with real headings, lists, tables and figures."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import groupby

import docx
import docx.document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.shared import Mm, Pt, Twips
from docx.text.paragraph import Paragraph
from PIL import Image

from abetka.document import Page, Table, Word
from abetka.errors import InputError
from abetka.export.docx_language import mark_languages
from abetka.export.docx_lists import STEP, Lists
from abetka.export.flow import passages
from abetka.export.job import Job
from abetka.export.line_breaks import kept_lines
from abetka.export.listing import listing_text
from abetka.export.lists import is_item, split_marker
from abetka.export.markup import legal
from abetka.export.passage import Passage, running_words
from abetka.sources.input import Input
from abetka.sources.opening import open_source

PAGE_MM, MARGIN_MM = (210, 297), 20
FIGURE_PAGE_SIDE = 2400
CODE, FOOTNOTE = "Code", "Footnote Text"


def write(pages: Iterable[Page], job: Job) -> Iterator[bytes]:
    document = docx.Document()
    section = document.sections[0]
    section.page_width, section.page_height = map(Mm, PAGE_MM)
    section.left_margin = section.right_margin = Mm(MARGIN_MM)
    document.core_properties.author = document.core_properties.comments = ""
    _add_styles(document)
    lists = Lists(document)
    for passage in passages(pages):
        block = passage.block
        if passage.table:
            _add_table(document, passage.table)
        elif block.kind == "figure":
            _add_figure(document, passage, job)
        elif block.role == "code":
            document.add_paragraph(legal(listing_text(passage)), CODE)
        elif is_item(passage):
            marker, words = split_marker(passage)
            _type(lists.add(marker, passage.depth), words)
        else:
            _add_text(document, passage)
    mark_languages(document)
    output = io.BytesIO()
    document.save(output)
    yield output.getvalue()


def _add_styles(document: docx.document.Document) -> None:
    for name in (CODE, FOOTNOTE):
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style, style.font.size = document.styles["Normal"], Pt(9)
    code = document.styles[CODE].font
    code.name, code.no_proof = "Courier New", True


def _add_text(document: docx.document.Document, passage: Passage) -> None:
    paragraph = _new_paragraph(document, passage)
    for number, words in enumerate(kept_lines(passage)):
        if number:
            paragraph.add_run().add_break()
        _type(paragraph, words)


def _new_paragraph(document: docx.document.Document, passage: Passage) -> Paragraph:
    block = passage.block
    style = f"Heading {min(max(block.level, 1), 9)}" if block.kind == "heading" else None
    paragraph = document.add_paragraph(style=FOOTNOTE if block.role == "footnote" else style)
    paragraph.alignment = getattr(WD_ALIGN_PARAGRAPH, passage.block.alignment.upper(), None)
    indent = passage.block.indent / passage.page.width * PAGE_MM[0]
    if passage.depth:
        paragraph.paragraph_format.left_indent = Twips(STEP * passage.depth)
    elif 1 < abs(indent) < 30:
        paragraph.paragraph_format.first_line_indent = Mm(indent)
        paragraph.paragraph_format.left_indent = Mm(max(-indent, 0))
    return paragraph


def _type(paragraph: Paragraph, words: Sequence[Word], size: Pt | None = None) -> None:
    def add(text: str, *styles: bool) -> None:
        font = paragraph.add_run(legal(text)).font
        for name, value in zip(("size", "bold", "italic", "strike"), (size, *styles), strict=False):
            if value:
                setattr(font, name, value)

    for index, (styles, run) in enumerate(groupby(words, lambda w: (w.bold, w.italic, w.struck))):
        if index:
            add(" ")
        add(" ".join(word.text for word in run), *styles)


def _add_table(document: docx.document.Document, table: Table) -> None:
    grid = document.add_table(table.rows, table.columns, "Table Grid")
    # Looked up once: python-docx walks the whole table for every cell that it is asked for.
    slots = [row.cells for row in grid.rows]
    size, widths = 10 if table.columns < 8 else 8, [1.0] * table.columns
    across = sum(cell.box.width for cell in table.cells if cell.row == 0) or 1
    for cell in (cell for cell in table.cells if cell.column_span == 1):
        # In millimetres: as wide as it was printed, and wide enough not to break a word.
        longest = max(map(len, cell.text.split()), default=0)
        printed = cell.box.width / across * (PAGE_MM[0] - 2 * MARGIN_MM)
        widths[cell.column] = max(widths[cell.column], printed, 4.5 + 0.24 * size * longest)
    for index, column in enumerate(grid.columns):
        column.width = Mm((PAGE_MM[0] - 2 * MARGIN_MM) * widths[index] / sum(widths))
        for row in slots:
            row[index].width = column.width
    for cell in table.cells:
        slot = slots[cell.row][cell.column]
        if cell.row_span > 1 or cell.column_span > 1:
            slot = slot.merge(
                slots[cell.row + cell.row_span - 1][cell.column + cell.column_span - 1]
            )
        _type(slot.paragraphs[0], running_words(cell.lines), Pt(size))
    for header in grid.rows[: table.header_rows]:
        header._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    document.add_paragraph()


def _add_figure(document: docx.document.Document, passage: Passage, job: Job) -> None:
    page, box = passage.page, passage.block.box
    try:
        with closing(open_source(Input(job.name, job.data), job.password)) as source:
            picture = Image.fromarray(source.render(page.number, FIGURE_PAGE_SIDE))
    except InputError as error:
        warnings.warn(f"a figure on page {page.number} is left out: {error}", stacklevel=1)
        return
    x0, y0, x1, y1 = (round(edge * picture.width / page.width) for edge in box)
    figure = picture.crop((x0, y0, max(x1, x0 + 1), max(y1, y0 + 1)))
    turn = round(next((line.angle for line in page.lines()), 0) / 90) * 90
    figure, file = figure.rotate(turn, expand=True), io.BytesIO()
    figure.save(file, "JPEG", quality=90)
    width = min(figure.width / min(picture.size) * PAGE_MM[0], PAGE_MM[0] - 2 * MARGIN_MM)
    document.add_picture(file, Mm(width))
