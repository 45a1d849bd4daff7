"""A table that runs over pages, as one table with one header."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile

from abetka.document import Cell, Page, Table
from abetka.errors import OutputError
from abetka.export.geometry import upright
from abetka.export.passage import Part, Passage
from abetka.export.running_heads import bodies

SAME_COLUMN = 0.04
"""How far a column may shift from page to page, as a share of the table's width."""
SAME_TEXT = 88
"""Per cent. A repeated header may be recognised a little differently."""
_CONTINUED = re.compile(
    r"(продовження|закінчення) (табл|додат).{0,16}"
    r"|(table.{0,80}\W)?\W?(continued|cont\.|cont[’']d)( (on|from) .{0,20})?\W*"
    r"|(таблиця.{0,80})?\((продовження|закінчення)\)",
    re.IGNORECASE,
)


def tables_of(pages: Iterable[Page], name: str) -> list[tuple[Table, list[int]]]:
    """Each table with its pages' numbers, for the formats that hold nothing else."""
    tables = [
        (passage.table, [page.number for page, _ in passage.parts])
        for passage in with_tables_joined(bodies(pages))
        if passage.table
    ]
    if not tables:
        raise OutputError(f"{name}: no table was found, and this format holds only tables")
    return tables


def with_tables_joined(pieces: Iterable[Passage]) -> Iterator[Passage]:
    waiting: list[Passage] = []
    """The table that may yet go on, then the footnotes and the words that say it does."""
    for piece in pieces:
        if waiting and not piece.table and (piece.block.role == "footnote" or _announces(piece)):
            waiting.append(piece)
        elif waiting and (whole := _joined(waiting[0], piece, any(map(_announces, waiting[1:])))):
            waiting = [whole, *(aside for aside in waiting[1:] if not _announces(aside))]
        else:
            yield from waiting
            waiting = [piece] if piece.table else []
            if not waiting:
                yield piece
    yield from waiting


def _announces(piece: Passage) -> bool:
    return bool(_CONTINUED.fullmatch(piece.block.text))


def _joined(passage: Passage, piece: Passage, announced: bool) -> Passage | None:
    (page, last), start, rest = passage.parts[-1], passage.block.table, piece.table
    if not (passage.table and start and rest) or piece.page.number != page.number + 1:
        return None
    if rest.columns != start.columns:
        return None
    repeated = _repeated_rows(start, rest)
    if not (repeated or announced):
        cut_off = last.box.y1 > page.height / 2
        aligned = _in_line(passage.parts[-1], piece.parts[0])
        if not (cut_off and aligned) or _has_own_header(rest, start):
            return None
    whole = passage.table
    cells = whole.cells + tuple(_moved(rest.cells, repeated, whole.rows))
    header_rows = whole.header_rows or min(repeated, start.rows)
    table = Table(whole.rows + rest.rows - repeated, whole.columns, cells, header_rows)
    return Passage(passage.parts + piece.parts, table)


def _moved(cells: Iterable[Cell], first_row: int, to_row: int) -> Iterator[Cell]:
    return (replace(c, row=c.row - first_row + to_row) for c in cells if c.row >= first_row)


def _repeated_rows(start: Table, rest: Table) -> int:
    """How many rows at the top of `rest` say again what heads `start`."""
    rows, numbers = start.grid, [str(column + 1) for column in range(start.columns)]
    depth = max([start.header_rows, *(cell.row_span for cell in start.cells if not cell.row)])
    # Ukrainian tables number their columns under the header, and may repeat only that row.
    header = rows[:depth] + [row for row in rows[depth : depth + 2] if row == numbers]
    count = len(list(takewhile(lambda row: any(_same(row, own) for own in header), rest.grid)))
    while any(cell.row < count < cell.row + cell.row_span for cell in rest.cells):
        count -= 1
    return count


def _same(row: list[str], other: list[str]) -> bool:
    from rapidfuzz.fuzz import ratio  # Slow to import, and few documents need it.

    one, another = "\t".join(row), "\t".join(other)
    return ratio(one, another) >= SAME_TEXT and re.findall(r"\d", one) == re.findall(r"\d", another)


def _columns(part: Part) -> dict[int, tuple[float, float]]:
    """Where each column starts and ends, from the table's left."""
    block = part.block
    cells = block.table.cells if block.table and block.lines else ()
    extents = {c.column: c.box for c in cells if c.column_span == 1}
    left = upright(block.box, block.lines[0]).x0 if extents else 0
    return {
        column: (box.x0 - left, box.x1 - left)
        for column, box in ((n, upright(box, block.lines[0])) for n, box in extents.items())
    }


def _in_line(one: Part, other: Part) -> bool:
    """Without rules, a column's edges move with its longest cell, so each is allowed some play."""
    own, others = _columns(one), _columns(other)
    width = max((x1 for _, x1 in own.values()), default=0)
    return all(
        abs(a - b) < max(SAME_COLUMN * width, (own[column][1] - own[column][0]) / 4)
        for column in own.keys() & others.keys()
        for a, b in zip(own[column], others[column], strict=True)
    )


def _has_own_header(table: Table, before: Table) -> bool:
    """Whether the first row is bold alone, or has words over columns of numbers."""
    top, below = (
        [word.bold for c in table.cells if c.row == row for line in c.lines for word in line.words]
        for row in (0, 1)
    )
    if top and all(top) and not all(below):
        return True
    columns = zip(table.grid[0], *table.grid[1:], *before.grid[1:], strict=True)
    worded = [
        first[0].isalpha()
        for first, *others in columns
        if first and sum(text[:1].isdigit() for text in others) > 0.7 * len(others)
    ]
    return sum(worded) > len(worded) / 2
