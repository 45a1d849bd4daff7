"""Lines into paragraphs, by leading, indent and short last lines. Lengths are in cell heights."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from abetka.document import Alignment
from abetka.layout.markers import counted_items
from abetka.layout.spans import SURE_BULLETS, Region, Span

EXTRA_LEADING = 1.22
WIDEST_LEADING = 3.2
SIZE_CHANGE = 1.17
INDENT, WIDEST_INDENT = 0.6, 4.0
FLUSH = 0.45
NEARBY_LINES = 4
CLOSING_MARKS = ".!?:;…"


def ends_clause(text: str) -> bool:
    return text.rstrip("\"'”’»)]0123456789⁰¹²³⁴⁵⁶⁷⁸⁹*†‡").endswith(tuple(CLOSING_MARKS))


def usual_leading(lines: Sequence[Span]) -> float:
    """The line pitch within paragraphs, which is the commonest of the smaller ones."""
    pitches = sorted(
        pitch
        for above, below in pairwise(lines)
        if 0.7 < (pitch := (below.y - above.y) / below.height) < WIDEST_LEADING
    )
    return pitches[len(pitches) // 3] if len(pitches) >= 2 else min([*pitches, 1.7])


def find_paragraphs(
    lines: Sequence[Span], leading: float, column: tuple[float, float]
) -> list[Region]:
    """`lines` follow each other down one column, whose left and right are given."""
    groups, items = [[lines[0]]], counted_items(lines)
    for index, line in enumerate(lines[1:], 1):
        nearby = lines[max(index - NEARBY_LINES, 0) : index + NEARBY_LINES]
        # Text may run around a picture, so the right edge is that of the lines just around.
        around = lines[max(index - 2, 0) : index + 1]
        wrapped = (
            len(around) == 3 and max(a.x1 for a in around) - min(a.x1 for a in around) < line.height
        )
        right = line.x1 if wrapped else max(other.x1 for other in nearby)
        local = (
            max(leading, min(usual_leading(nearby), 1.5 * leading)) if len(nearby) > 4 else leading
        )
        edges = min(other.x0 for other in nearby), right
        if line in items or _starts_paragraph(groups[-1], line, local, edges):
            groups.append([])
        groups[-1].append(line)
    return [_laid_out(group, column, group[0] in items) for group in groups]


def _starts_paragraph(
    paragraph: list[Span], line: Span, leading: float, edges: tuple[float, float]
) -> bool:
    last, (left, right) = paragraph[-1], edges
    unit = max(last.height, line.height)
    if line.y - last.y > EXTRA_LEADING * leading * unit:
        return True
    closed, opens = ends_clause(last.text), not line.text[0].islower()
    if last.text.endswith("-") and not opens:
        return False
    restyled = unit > SIZE_CHANGE * min(last.height, line.height) or last.bold != line.bold
    # A scan shows no bold, so a title's capitals may be all that sets it off.
    restyled |= len(paragraph) <= 2 and _is_title(paragraph) and not line.text.isupper()
    if restyled and (opens or closed) and min(len(last.text), len(line.text)) > 3:
        return True
    room = right - last.x1 - (line.tokens[0].x1 - line.x0)
    # A bullet under an item starts another even after a full line with no stop. A dash that is
    # indented may be the sentence's own.
    first, bulleted = paragraph[0], not line.text[0].isdigit()
    placed = line.x0 < first.x0 + FLUSH * unit or line.text[0] in SURE_BULLETS
    sibling = bulleted and first.starts_item and placed
    if line.starts_item and (closed or room > unit or sibling):
        return True
    shift = (line.x0 - last.x0) / unit
    if abs(shift) > INDENT and abs(line.x0 + line.x1 - last.x0 - last.x1) < FLUSH * unit:
        return closed and opens  # Centred lines have neither indents nor full last lines.
    if room > (unit if closed else 4 * unit) and opens and abs(line.x1 - last.x1) > FLUSH * unit:
        return True
    if len(paragraph) == 1:
        # A first line may be indented or may hang, so a shift after it says little.
        also_indented = abs(shift) < FLUSH and INDENT < (line.x0 - left) / unit < WIDEST_INDENT
        return closed and opens and (also_indented or (shift > INDENT and not last.starts_item))
    return abs(shift) > INDENT and opens and (closed or room > 0 or 0 < shift < WIDEST_INDENT)


def _is_title(lines: list[Span]) -> bool:
    text = "".join(line.text for line in lines)
    return text.isupper() and sum(map(str.isalpha, text)) > 0.7 * len(text)


def _alignment(lines: list[Span], column: tuple[float, float]) -> Alignment:
    tolerance = FLUSH * lines[0].height

    def even(values: list[float]) -> bool:
        return max(values) - min(values) < tolerance

    left, right = column
    lefts, rights = [line.x0 for line in lines], [line.x1 for line in lines]

    def mostly_even(values: list[float]) -> bool:
        """An edge may step in and out beside a picture."""
        return sum(even([a, b]) for a, b in pairwise(values)) >= 0.75 * (len(values) - 1)

    if len(lines) > 2 and mostly_even(lefts[1:]) and mostly_even(rights[:-1]):
        return "justify"
    if len(lines) == 2 and even([lefts[1], left]) and even([rights[0], right]):
        return "left"
    set_in = max(lefts) - left > 3 * tolerance
    if set_in and all(abs(line.x0 + line.x1 - left - right) < 4 * tolerance for line in lines):
        return "center"
    far_in = max(lefts) - left > 0.25 * (right - left)
    return "right" if far_in and even([*rights, right]) else "left"


def _laid_out(lines: list[Span], column: tuple[float, float], counted: bool) -> Region:
    region = Region.of_lines("list_item" if counted or lines[0].starts_item else "paragraph", lines)
    region.alignment = _alignment(lines, column)
    if region.alignment in ("left", "justify"):
        indent = lines[0].x0 - (median(line.x0 for line in lines[1:]) if lines[1:] else column[0])
        region.indent = indent if abs(indent) > FLUSH * lines[0].height else 0.0
    return region
