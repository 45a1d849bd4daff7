"""What the layout works with: words before they are spelt, and stretches of them on one line."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from operator import attrgetter

import numpy as np

from abetka.document import Alignment, BlockKind, Role
from abetka.geometry import boxes
from abetka.geometry.boxes import Array

MIN_ROW_OVERLAP = 0.45
SURE_BULLETS = "•▪■●○◦‣►✓➢❖⁃\uf0b7\uf0a7"
BULLETS = SURE_BULLETS + "·*–—−-\uf02d"
LIST_MARKER = re.compile(
    rf"[{re.escape(BULLETS)}]|\d{{1,3}}[.)][*°]{{0,2}}"  # Textbooks grade their exercises so.
    rf"|(\d{{1,3}}\.)+\d{{1,3}}\.?|\(?[^\W\d_]\)|\(\d{{1,2}}\)"
)


# A page has thousands of these two, and frozen classes are slow to build. Neither is ever changed.
@dataclass(slots=True)
class Token:
    members: list[int]
    """Indices into the layer's characters, faint ones included."""
    text: str
    """The likeliest shapes."""
    x0: float
    x1: float
    spacing: float = 1.0
    """How sure it is that the word starts and ends just here."""


@dataclass(slots=True, eq=False)
class Span:
    tokens: list[Token]
    y0: float
    y1: float
    bold: bool = False
    x0: float = field(init=False)
    x1: float = field(init=False)
    y: float = field(init=False)
    height: float = field(init=False)
    box: tuple[float, float, float, float] = field(init=False)
    text: str = field(init=False)

    def __post_init__(self) -> None:
        self.x0, self.x1 = self.tokens[0].x0, self.tokens[-1].x1
        self.y, self.height = (self.y0 + self.y1) / 2, self.y1 - self.y0
        self.box = self.x0, self.y0, self.x1, self.y1
        self.text = " ".join([token.text for token in self.tokens])

    @classmethod
    def joining(cls, spans: Sequence["Span"]) -> "Span":
        if len(spans) == 1:
            return spans[0]
        longest = max(spans, key=lambda span: len(span.text))
        tokens = sorted((token for span in spans for token in span.tokens), key=attrgetter("x0"))
        heavy = sum(len(span.text) for span in spans if span.bold)
        return cls(tokens, longest.y0, longest.y1, heavy > 0.65 * sum(len(s.text) for s in spans))

    @property
    def starts_item(self) -> bool:
        return len(self.tokens) > 1 and bool(LIST_MARKER.fullmatch(self.tokens[0].text))


@dataclass(frozen=True)
class CellRegion:
    row: int
    column: int
    box: Array
    lines: list[Span]
    row_span: int = 1
    column_span: int = 1


@dataclass
class Region:
    """A block whose words are not yet spelt."""

    kind: BlockKind
    box: Array
    lines: list[Span] = field(default_factory=list)
    cells: list[CellRegion] = field(default_factory=list)
    level: int = 0
    alignment: Alignment = "left"
    indent: float = 0.0
    header_rows: int = 0
    role: Role | None = None

    @classmethod
    def of_lines(cls, kind: BlockKind, lines: list[Span], role: Role | None = None) -> "Region":
        x0, y0, x1, y1 = zip(*[line.box for line in lines], strict=True)
        return cls(kind, np.array([min(x0), min(y0), max(x1), max(y1)]), lines, role=role)

    @classmethod
    def of_cells(cls, cells: list[CellRegion], header_rows: int = 0) -> "Region":
        lines = [line for cell in cells for line in cell.lines]
        return cls("table", boxes.union(boxes_of(cells)), lines, cells, header_rows=header_rows)


def boxes_of(things: Iterable[Span | Region | CellRegion]) -> Array:
    return np.array([thing.box for thing in things], float).reshape(-1, 4)


def body_height(spans: Sequence[Span]) -> float:
    """The cell height that most of the text has."""
    heights = np.repeat([span.height for span in spans], [len(span.text) for span in spans])
    return float(np.median(heights))


def neighbours(spans: Sequence[Span], min_overlap: float = MIN_ROW_OVERLAP) -> tuple[Array, Array]:
    """The indices of each two spans that face each other along a row: left, and right."""
    extents = boxes_of(spans)
    first, second = boxes.overlapping_pairs(extents * (0, 1, 0, 1) + (0, 0, 1, 0))
    swap = extents[first, 0] > extents[second, 0]
    left, right = np.where(swap, second, first), np.where(swap, first, second)
    a, b = extents[left], extents[right]
    smaller = np.minimum(a[:, 3] - a[:, 1], b[:, 3] - b[:, 1])
    overlap = (np.minimum(a[:, 3], b[:, 3]) - np.maximum(a[:, 1], b[:, 1])) / smaller
    gap = b[:, 0] - a[:, 2]
    facing = np.flatnonzero((overlap > min_overlap) & (gap > -smaller))
    facing = facing[np.argsort((gap + 4 * smaller * (1 - overlap))[facing], kind="stable")]
    nearest = [facing[np.unique(side[facing], return_index=True)[1]] for side in (left, right)]
    mutual = np.intersect1d(nearest[0], nearest[1], assume_unique=True)
    return left[mutual], right[mutual]


def joined(spans: Sequence[Span], left: Array, right: Array) -> list[Span]:
    """The spans with the given neighbours made one, from top to bottom."""
    rows = defaultdict(list)
    for span, label in zip(spans, boxes.connected(len(spans), left, right).tolist(), strict=True):
        rows[label].append(span)
    return sorted(map(Span.joining, rows.values()), key=attrgetter("y"))


def rows_of(spans: Sequence[Span]) -> list[Span]:
    stacked = sorted(spans, key=attrgetter("y"))
    if all(above.y1 <= below.y0 for above, below in pairwise(stacked)):
        return stacked
    return joined(spans, *neighbours(spans))
