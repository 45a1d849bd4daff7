"""Running text: without headers and footers, and with paragraphs whole across columns and pages."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from statistics import median

from abetka.document import Block, Cell, Page
from abetka.language.hyphens import join_lines
from abetka.layout.paragraphs import ends_clause
from abetka.layout.spans import BULLETS

FOOTNOTE_SIZE = 0.9


@dataclass(frozen=True)
class Passage:
    page: Page
    block: Block
    """The block that it starts with."""
    text: str


def cell_text(cell: Cell) -> str:
    return join_lines(line.text for line in cell.lines)


def split_marker(text: str) -> tuple[str, str]:
    """A list item's number, or an empty string for a bullet, and the rest of it."""
    marker, _, rest = text.partition(" ")
    if not rest or not re.search(r"[\d)]|\.$", marker):
        return "", rest if rest and marker in BULLETS else text
    return marker, rest


def _text_size(block: Block) -> float:
    return median(word.box.width / len(word.text) for line in block.lines for word in line.words)


def passages(pages: Iterable[Page]) -> Iterator[Passage]:
    waiting: list[Passage] = []
    """The paragraph that may yet go on, then the figures and footnotes that follow it."""
    end: tuple[int, Block] | None = None
    for page in pages:
        for block in page.blocks:
            if block.kind in ("header", "footer"):
                continue
            passage = Passage(page, block, join_lines(line.text for line in block.lines))
            if end and _goes_on(waiting, end, passage):
                waiting[0] = replace(waiting[0], text=join_lines([waiting[0].text, passage.text]))
            elif end and page.number == end[0] and _is_aside(block, end[1]):
                waiting.append(passage)
                continue
            else:
                yield from waiting
                waiting = [passage]
            unfinished = block.kind in ("paragraph", "list_item") and not ends_clause(passage.text)
            end = (page.number, block) if unfinished else None
    yield from waiting


def _is_aside(block: Block, body: Block) -> bool:
    if block.kind in ("paragraph", "list_item"):
        return _text_size(block) < FOOTNOTE_SIZE * _text_size(body)
    return block.kind == "figure"


def _goes_on(waiting: list[Passage], end: tuple[int, Block], passage: Passage) -> bool:
    (number, last), block = end, passage.block
    moved = passage.page.number == number + 1 or (
        passage.page.number == number and (block.box.y0 < last.box.y1 - 1 or len(waiting) > 1)
    )
    if not moved or block.kind != "paragraph":
        return False
    # After a figure, a capital more likely starts its caption.
    full = (
        len(waiting) == 1
        and len(last.lines) > 1
        and last.lines[-1].box.x1 > last.box.x1 - last.lines[-1].box.height
    )
    return passage.text[0].islower() or (full and block.indent <= 0 and not _is_aside(block, last))
