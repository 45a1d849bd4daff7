"""What reading gives: pages of blocks, lines, words and characters, each with its box."""

import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

BlockKind = Literal["paragraph", "heading", "list_item", "table", "figure", "header", "footer"]
Role = Literal["page_number", "line_numbers", "footnote", "code", "overprint"]
Alignment = Literal["left", "right", "center", "justify"]
Source = Literal["ocr", "native", "mixed"]


class Box(NamedTuple):
    """A rectangle on the input as a viewer shows it: in pixels for an image, points for a PDF."""

    x0: float
    y0: float
    x1: float
    y1: float

    @property
    def width(self) -> float:
        return self.x1 - self.x0

    @property
    def height(self) -> float:
        return self.y1 - self.y0


def enclosing(boxes: Iterable[Box]) -> Box:
    x0, y0, x1, y1 = zip(*boxes, strict=True)
    return Box(min(x0), min(y0), max(x1), max(y1))


@dataclass(frozen=True, slots=True)
class Char:
    text: str
    box: Box
    confidence: float
    alternatives: tuple[tuple[str, float], ...] = ()
    """The detector's runners-up, with their probabilities."""

    def __reduce__(self) -> tuple[Any, ...]:
        # Workers send thousands a page, and a frozen dataclass's own pickling is slow.
        return _unpickled_char, (self.text, *self.box, self.confidence, self.alternatives)


def _unpickled_char(text: str, x0: float, y0: float, x1: float, y1: float, *rest: Any) -> Char:
    return Char(text, Box(x0, y0, x1, y1), *rest)


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    box: Box
    confidence: float
    chars: tuple[Char, ...]
    native: bool = False
    """The file's own text, as against recognised text."""
    estimated: bool = False
    """Its characters' boxes are estimates, and were not found one by one."""
    bold: bool = False
    italic: bool = False
    struck: bool = False
    """These three are as the file states them, so only native text has them."""


WORD_FLAGS = ("native", "estimated", "bold", "italic", "struck")


@dataclass(frozen=True, slots=True)
class Line:
    box: Box
    words: tuple[Word, ...]
    angle: float = 0.0
    """The direction of writing, in degrees clockwise from left-to-right."""

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


@dataclass(frozen=True, slots=True)
class Cell:
    row: int
    column: int
    box: Box
    lines: tuple[Line, ...]
    row_span: int = 1
    column_span: int = 1

    @property
    def text(self) -> str:
        return " ".join(line.text for line in self.lines)


@dataclass(frozen=True, slots=True)
class Table:
    rows: int
    columns: int
    cells: tuple[Cell, ...]
    header_rows: int = 0
    """How many rows at the top name the columns."""

    @property
    def grid(self) -> list[list[str]]:
        """The text by row and column. A merged cell's stands in its top left place."""
        return self.filled(lambda cell: cell.text)

    @property
    def column_names(self) -> list[str]:
        """Each column's header cells from the top down, or else its number. No two are alike."""
        levels: list[list[str]] = [[] for _ in range(self.columns)]
        for cell in sorted(self.cells, key=lambda cell: cell.row):
            if cell.row < self.header_rows and cell.lines:
                for column in range(cell.column, cell.column + cell.column_span):
                    levels[column].append(cell.text)
        names: list[str] = []
        for number, texts in enumerate(levels, 1):
            name = " / ".join(texts) or str(number)
            while name in names:
                name += f" ({number})"
            names.append(name)
        return names

    @property
    def records(self) -> list[dict[str, str]]:
        """The rows under the header, by column name, as `pandas.DataFrame` takes them."""
        names = self.column_names
        return [dict(zip(names, row, strict=True)) for row in self.grid[self.header_rows :]]

    def filled(self, text_of: Callable[[Cell], str]) -> list[list[str]]:
        grid = [[""] * self.columns for _ in range(self.rows)]
        for cell in self.cells:
            grid[cell.row][cell.column] = text_of(cell)
        return grid


@dataclass(frozen=True, slots=True)
class Block:
    kind: BlockKind
    box: Box
    lines: tuple[Line, ...]
    level: int = 0
    """A heading's rank on its page, or a list item's depth if the file states it, from 1."""
    alignment: Alignment = "left"
    indent: float = 0.0
    """How far the first line starts from the others, in the unit of the boxes."""
    table: Table | None = None
    role: Role | None = None
    """Narrows `kind`: numbers of pages and lines are headers or footers, the rest body text."""

    @property
    def text(self) -> str:
        if self.table:
            return "\n".join("\t".join(row).rstrip("\t") for row in self.table.grid)
        return "\n".join(line.text for line in self.lines)


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    width: float
    height: float
    source: Source
    blocks: tuple[Block, ...]
    unit: Literal["px", "pt"] = "px"
    warnings: tuple[str, ...] = ()
    _picture: Callable[[], Any] | None = field(default=None, compare=False, repr=False)
    """Renders the page again from its file, so that no pixels are held."""
    unread: tuple[Box, ...] = ()
    """Where there is a line of text that could not be read."""

    @property
    def text(self) -> str:
        """Without the lettering of stamps and watermarks."""
        own = (block for block in self.blocks if block.lines and block.role != "overprint")
        return "\n\n".join(block.text for block in own)

    @property
    def margins(self) -> tuple[float, float, float, float] | None:
        """The blank space left of, above, right of and below the body; None without a body."""
        body = [block.box for block in self.blocks if block.kind not in ("header", "footer")]
        if not body:
            return None
        box = enclosing(body)
        return box.x0, box.y0, self.width - box.x1, self.height - box.y1

    def lines(self) -> Iterator[Line]:
        return (line for block in self.blocks for line in block.lines)

    def words(self) -> Iterator[Word]:
        return (word for line in self.lines() for word in line.words)

    def chars(self) -> Iterator[Char]:
        return (char for word in self.words() for char in word.chars)

    def _repr_png_(self) -> bytes:
        """In a notebook, a page shows its overlay."""
        return output.overlay(self._picture() if self._picture else None, self)


@dataclass(frozen=True, slots=True)
class Document:
    pages: tuple[Page, ...]
    path: str | None = None
    """The file that was read. Searchable PDFs and figures in DOCX are made from it."""

    @property
    def text(self) -> str:
        return "\n\f".join(page.text for page in self.pages)

    def export(
        self,
        format: str,
        *,
        reflow: bool = False,
        keep_layout: bool = False,
        password: str | None = None,
    ) -> bytes:
        """The document in one of `abetka ocr`'s formats."""
        return output.export(self, format, reflow, keep_layout, password)

    def save(
        self,
        path: str | os.PathLike[str],
        format: str | None = None,
        *,
        reflow: bool = False,
        keep_layout: bool = False,
        password: str | None = None,
    ) -> None:
        """Write an export, by default in the format that the file's extension names."""
        output.save(self, path, format, reflow, keep_layout, password)


class Output(NamedTuple):
    """What the methods above call. It is all built on this module, so `api` hands it down."""

    export: Callable[[Document, str, bool, bool, str | None], bytes]
    save: Callable[[Document, str | os.PathLike[str], str | None, bool, bool, str | None], None]
    overlay: Callable[[Any, Page], bytes]


output: Output = None  # type: ignore[assignment]
