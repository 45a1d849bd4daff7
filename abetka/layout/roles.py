"""Which text is a heading, a page's header or footer, or set in between columns."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np

from abetka.document import BlockKind
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Layer
from abetka.layout.spans import Region, Span, body_height, rows_of

HEADING_SIZE = 1.17
MAX_HEADING_LINES = 3
MAX_HEADING_LEVEL = 6
MARGIN_SHARE = 0.14
OUTER_MARGIN_SHARE = 0.06
RULED_MARGIN_SHARE = 0.09
MAX_MARGIN_LINES = 3
MIN_CHARACTERS_FOR_MARGINS = 150
_FOLIO = re.compile(r"[-–—(\[]?\s*(\d{1,4}|[ivxlc]{1,6})\s*[-–—)\]]?")
_PAGE_OF = re.compile(
    r"(page|p\.|[cс]\.|cтop\.|стор\.|cтopiнкa|сторінка|apкyш|аркуш)\s*\d+.{0,12}"
    r"|\d{1,3} ?(/|of|з|[iі]з) ?\d{1,3}",
    re.IGNORECASE,
)


def is_page_number(text: str) -> bool:
    return bool(_FOLIO.fullmatch(text) or _PAGE_OF.fullmatch(text))


def mark_headings(regions: Sequence[Region], unit: float) -> None:
    """Short blocks that are larger or bolder than the body, or centred capitals."""
    lines = [line for region in regions if not region.role for line in region.lines]
    # Footnotes or code may outweigh the body. What is left may also be a title alone.
    if lines and any(region.role for region in regions) and any(map(_is_prose, regions)):
        unit = max(unit, body_height(lines))
    bold_body = sum(line.bold for line in lines) > len(lines) / 2
    headings = []
    for region in regions:
        text = " ".join(line.text for line in region.lines)
        short = len(region.lines) <= MAX_HEADING_LINES and text[-1:] not in ",;"
        plain = region.kind in ("paragraph", "list_item") and not region.role
        if plain and short and sum(map(str.isalpha, text)) >= 3:
            size = min(line.height for line in region.lines) / unit
            bold = all(line.bold for line in region.lines) and not bold_body and size > 0.9
            if size > HEADING_SIZE or bold or (text.isupper() and region.alignment == "center"):
                headings.append((size, region))
    level, level_size = 0, np.inf
    for size, region in sorted(headings, key=lambda heading: -heading[0]):
        if size < level_size / 1.1:
            level, level_size = min(level + 1, MAX_HEADING_LEVEL), size
        region.kind, region.level = "heading", level


def _is_prose(region: Region) -> bool:
    return not region.role and any(line.text.endswith((".", ":")) for line in region.lines)


def margin_row(spans: Sequence[Span], layer: Layer, unit: float, top: bool) -> list[Span]:
    """The spans of the page's header or footer, if it has one.

    Reflowed text leaves these out, so a row that could be the body's is not taken.
    """
    if not spans or len(layer.characters) < MIN_CHARACTERS_FOR_MARGINS:
        return []
    page_height = layer.frame.size[1]
    depths = np.array([span.y if top else page_height - span.y for span in spans])
    outermost = depths < depths.min() + 0.6 * unit
    row = list(compress(spans, outermost))
    line, share = Span.joining(row), depths.min() / page_height
    clearance = (depths[~outermost].min(initial=page_height) - depths.min()) / unit
    if is_page_number(line.text):
        return row if share < 2 * MARGIN_SHARE and clearance > 1 else []
    if outermost.all() or share > MARGIN_SHARE or line.height > 1.7 * unit:
        return []
    if clearance < 1.2:
        return _small_print(spans, depths, unit, MARGIN_SHARE * page_height)
    numbered = _is_numbered(row)
    slight = line.height < 0.93 * unit and share < OUTER_MARGIN_SHARE and clearance > 2
    long_rules = layer.rules[boxes.sizes(layer.rules)[:, 0] > 0.6 * layer.frame.size[0]]
    inward = (boxes.centres(long_rules)[:, 1] - line.y) * (1 if top else -1) / unit
    ruled_off = ((inward > 0) & (inward < min(clearance, 1.5))).any() and line.height < 1.12 * unit
    unnumbered = slight or (ruled_off and share < RULED_MARGIN_SHARE)
    return row if numbered or (unnumbered and not line.text.endswith(".")) else []


def _is_numbered(spans: list[Span]) -> bool:
    ends = min(spans, key=lambda span: span.x0), max(spans, key=lambda span: span.x1)
    return len(spans) > 1 and any(is_page_number(end.text) for end in ends)


def _small_print(spans: Sequence[Span], depths: Array, unit: float, margin: float) -> list[Span]:
    """A header or footer of a few close lines in small type, with the page's number at one side."""
    within = depths < min(depths.min() + MAX_MARGIN_LINES * unit, margin)
    clearance = depths[~within].min(initial=np.inf) - depths[within].max(initial=0)
    own = list(compress(spans, within))
    small = all(span.height < 0.93 * unit or is_page_number(span.text) for span in own)
    # A footnote's mark is a number at one side too, but a sentence follows it.
    brief = all(len(span.text) < 50 and not span.text.endswith(".") for span in own)
    return own if own and small and brief and clearance > 2 * unit and _is_numbered(own) else []


def running(kind: BlockKind, row: list[Span]) -> list[Region]:
    """The header or footer that a margin's row makes, if there is a row."""
    if not row:
        return []
    ys = [span.y for span in row]
    lines = [Span.joining(row)] if max(ys) - min(ys) < 0.8 * row[0].height else rows_of(row)
    alone = len(lines) == 1 and is_page_number(lines[0].text)
    return [Region.of_lines(kind, lines, "page_number" if alone else None)]


def insets(items: Array, gutters: Array, unit: float) -> Array:
    """Which boxes interrupt a gutter, with text running down both of their sides."""
    x, y = boxes.centres(items).T
    reach = 0.3 * boxes.sizes(items)[:, :1]
    in_line = np.abs(boxes.centres(gutters)[:, 0] - x[:, None]) < reach
    # A middle column is in line with the gutter of another story, but never meets it.
    reaches = gutters[:, [1]] < gutters[:, 3] + unit / 2
    meet = reaches & reaches.T
    inset = in_line.any(axis=1)
    for index in np.flatnonzero(inset):
        x0, y0, x1, y1 = items[index]
        beside = (items[:, 1] < y1) & (items[:, 3] > y0)
        between = (gutters[:, 1] < y[index]) & (y[index] < gutters[:, 3])
        between &= meet[in_line[index] & ~between].any(axis=0)
        inset[index] = all(
            (beside & text).any() and (between & gutter).any()
            for text, gutter in (
                (items[:, 2] < x0, gutters[:, 0] < x[index]),
                (items[:, 0] > x1, gutters[:, 0] > x[index]),
            )
        )
    return inset
