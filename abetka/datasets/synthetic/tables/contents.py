"""What a made-up table says, and which of its cells are merged."""

from dataclasses import dataclass, replace
from random import Random

from abetka.datasets.synthetic.tables import wording
from abetka.datasets.synthetic.tables.sheet import CENTRE, LEFT, RIGHT


@dataclass(frozen=True)
class Column:
    write: wording.Writer
    align: float
    wraps: bool = False
    empty_share: float = 0


@dataclass
class Entry:
    row: int
    column: int
    text: str
    align: float
    rows: int = 1
    columns: int = 1
    bold: bool = False
    indent: float = 0


@dataclass(frozen=True)
class Contents:
    columns: list[Column]
    entries: list[Entry]
    header_rows: int
    rows: int
    section_rows: set[int]
    """The rows where a group of rows, or the totals, begin."""


def random_contents(rng: Random, most_columns: int, boxed: bool) -> Contents:
    """Where every cell is `boxed` in rules, very little text makes a table."""
    if rng.random() < 0.1:
        return _particulars(rng, most_columns, boxed)
    columns = _columns(
        rng, min(rng.choice((2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10, 13)), most_columns)
    )
    levels = rng.choices(
        (0, 1, 2, 3), (1.2, 6, 4.5 if len(columns) > 2 else 0.3, len(columns) > 4)
    )[0]
    wordy = sum(column.wraps for column in columns) > 1
    count = rng.choice((1, 2, 3, 4, 5, 6, 8) if wordy else (1, 2, 3, 3, 4, 4, 5, 6, 8, 10, 13, 22))
    rows = max(levels + count, 2 if boxed or (levels and len(columns) > 2) else 3)
    if boxed and levels and len(columns) > 2 and rng.random() < 0.06:
        blank = [replace(column, empty_share=1) for column in columns]
        columns = [rng.choice((columns[0], blank[0])), *blank[1:]]
    elif boxed and rng.random() < 0.08:
        columns[1:] = [replace(column, write=_stacked(rng, column.write)) for column in columns[1:]]
    body, sections = _body(rng, columns, levels, rows)
    return Contents(columns, _header(rng, columns, levels) + body, levels, rows, sections)


def _particulars(rng: Random, most_columns: int, boxed: bool) -> Contents:
    """Names and their values, with no header. Dates and figures may stand two pairs abreast."""
    most, case, end = rng.choice((2, 3, 4, 6)), wording.letter_case(rng), rng.choice(("", "", ":"))
    names = Column(lambda: wording.label(rng, most, case) + end, LEFT, True)
    columns, bold = [names, Column(wording.value_writer(rng), LEFT, True)], rng.random() < 0.25
    if most_columns >= 4 and rng.random() < 0.25:
        figures = rng.choice((wording.number_writer, wording.word_writer))(rng)
        columns = [names, Column(figures, rng.choice((LEFT, RIGHT)))] * 2
    rows = rng.randint(2 if boxed else 3, 10)
    entries = [
        Entry(row, index, column.write(), column.align, bold=bold and not index % 2)
        for row in range(rows)
        for index, column in enumerate(columns)
    ]
    return Contents(columns, entries, 0, rows, set())


def _stacked(rng: Random, write: wording.Writer) -> wording.Writer:
    between = rng.choice(("\n", "\n", "\n\n"))
    return lambda: between.join(write() for _ in range(rng.choice((1, 1, 2, 3))))


def _columns(rng: Random, count: int) -> list[Column]:
    align = rng.choice((RIGHT, RIGHT, CENTRE, CENTRE, LEFT))
    text_align = LEFT if rng.random() < 0.85 else CENTRE
    sparse = rng.choice((0, 0, 0, 0, 0.05, 0.15, 0.4, 0.7))
    shares: tuple[float, ...] = rng.choice(
        ((1, 0, 0, 0), (1, 0, 0, 0), (6, 2, 1, 0.3), (1, 2, 3, 2), (0, 1, 0, 0))
    )
    if count < 5 and rng.random() < 0.2:
        shares = (0, 0.3, 1, 2)

    def column() -> Column:
        kind, empty = rng.choices(range(4), shares)[0], sparse * rng.choice((0, 1, 1))
        if kind < 2:
            return Column(
                (wording.number_writer, wording.word_writer)[kind](rng), align, False, empty
            )
        write = (wording.label_writer, wording.text_writer)[kind - 2](rng)
        return Column(write, text_align, True, empty / 2)

    stubs = [Column(wording.stub_writer(rng), text_align, True)]
    if count > 2 and rng.random() < 0.15:
        serial = rng.choice(("9", "99", "9.", "9.9"))
        stubs.insert(0, Column(lambda: serial, rng.choice((LEFT, CENTRE))))
    elif count > 2 and rng.random() < 0.2:
        stubs.append(Column(wording.stub_writer(rng), text_align, True))
    elif count > 2 and rng.random() < 0.06:
        stubs = []
    cycle = [column() for _ in range(rng.choice((1, 2, 3, count, count)))]
    return (stubs + cycle * count)[:count]


def _header(rng: Random, columns: list[Column], levels: int) -> list[Entry]:
    case, bold = wording.letter_case(rng), rng.random() < 0.55
    most, most_above = rng.choice((1, 1, 2, 2, 3, 4, 6, 10)), rng.choice((1, 2, 3, 4, 8))
    years = rng.choice([None] * 6 + [(levels - 1, False), (levels - 1, False), (0, True)])
    centred, group_align = rng.random() < 0.5, CENTRE if rng.random() < 0.8 else LEFT
    units = levels > 1 and rng.random() < 0.12
    entries, usual_width = [], rng.choice((0, 0, 2, 2, 3))

    def head(row: int, start: int, end: int) -> None:
        """Heads columns `start` to `end`, from `row` down."""
        while start < end:
            width = min(usual_width or rng.choice((1, 1, 2, 2, 2, 3, 3, 4, 6, 12)), end - start)
            if row == levels - 1 - units or not start:
                width = 1
            dated = years == (row, width > 1) and start and rng.random() < 0.9
            text = "9999" if dated else wording.label(rng, most if width == 1 else most_above, case)
            if width > 1:
                entries.append(Entry(row, start, text, group_align, columns=width, bold=bold))
                head(row + 1, start, start + width)
            else:
                align = (
                    CENTRE if centred and (start or rng.random() < 0.5) else columns[start].align
                )
                text = "" if not start and rng.random() < 0.3 else text
                entries.append(Entry(row, start, text, align, levels - units - row, bold=bold))
                if units:
                    entries.append(Entry(levels - 1, start, unit * bool(start), align))
            start += width

    unit = rng.choice(("9", "(9)", "xx/xxxx", "%"))
    head(0, 0, len(columns) * bool(levels))
    return entries


def _body(rng: Random, columns: list[Column], first: int, end: int) -> tuple[list[Entry], set[int]]:
    grouping = rng.choice(("", "", "", "", "headings", "headings", "stub")) * (end - first > 3)
    if grouping == "stub" and len(columns) < 3:
        grouping = ""
    missing, missing_share = rng.choice(wording.MISSING), rng.choice((0, 0, 0.05, 0.3))
    bold, indent = rng.random() < 0.5, rng.choice((0, 0.6, 1, 1.5)) * (grouping == "headings")
    across, bold_stub = rng.random() < 0.5, rng.random() < 0.1
    heading_align = CENTRE if across and rng.random() < 0.4 else LEFT
    heading_end, case = rng.choice(("", "", "", ":")), wording.letter_case(rng)
    total = end - first > 2 and rng.random() < 0.3
    entries, sections, next_group = (
        [],
        set(),
        first + rng.choice((0, 0, 0, 1, 2)) * (grouping != "stub"),
    )
    for row in range(first, end):
        start, is_total = int(grouping == "stub"), total and row == end - 1
        if is_total:
            start = rng.randint(1, len(columns) - 1) if rng.random() < 0.3 else 1
            align = rng.choice((LEFT, RIGHT)) if start > 1 else columns[0].align
            entries.append(Entry(row, 0, wording.label(rng, 2), align, columns=start, bold=bold))
            sections.add(row)
        elif grouping and row == next_group and (grouping == "stub" or row < end - 1):
            size = min(rng.randint(2, 7), end - total - row)
            next_group += size + (grouping == "headings")
            sections.add(row)
            if grouping == "headings":
                text, width = (
                    wording.label(rng, 5, case) + heading_end,
                    len(columns) if across else 1,
                )
                entries.append(Entry(row, 0, text, heading_align, columns=width, bold=bold))
                entries += [Entry(row, index, "", LEFT) for index in range(width, len(columns))]
                continue
            entries.append(Entry(row, 0, columns[0].write(), columns[0].align, size, bold=bold))
        for index, column in enumerate(columns[start:], start):
            text = "" if rng.random() < column.empty_share else column.write()
            if index and not column.wraps and rng.random() < missing_share:
                text = missing
            heavy = bold if is_total else bold_stub and not index
            entries.append(
                Entry(row, index, text, column.align, bold=heavy, indent=indent * (not index))
            )
    return entries, sections
