"""The body of each page: without its headers and footers, or what recurs in their places."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, takewhile
from statistics import median

from abetka.document import Block, Page
from abetka.export.passage import Part, Passage
from abetka.layout.roles import HEADING_SIZE, MARGIN_SHARE

NEARBY_PAGES = 2
"""Left and right pages may have heads of their own."""
MAX_LINES = 3
MAX_TITLE_CHARACTERS = 50
_NUMBER = re.compile(r"\d{1,9}")
_SERIAL = re.compile(r"(№|#|No\.) ?\S+( (від|of) .*)?$")


def bodies(pages: Iterable[Page]) -> Iterator[Passage]:
    """A passage for each block of the body."""
    window: deque[tuple[Page, list[Block]] | None] = deque(
        [None] * 2 * NEARBY_PAGES, 2 * NEARBY_PAGES + 1
    )
    for entry in chain(((page, _in_margins(page)) for page in pages), [None] * NEARBY_PAGES):
        window.append(entry)
        if not (middle := window[NEARBY_PAGES]):
            continue
        page, marginal = middle
        others = [Part(near, b) for near, own in filter(None, window) for b in own]
        running = {
            id(block)
            for block in marginal
            if any(other.page is not page and _recurs(Part(page, block), other) for other in others)
        }
        for block in _body(page):
            if id(block) not in running:
                yield Passage((Part(page, block),), block.table)


def _body(page: Page) -> list[Block]:
    own = (block for block in page.blocks if block.role != "overprint")
    return [block for block in own if block.kind not in ("header", "footer")]


def _in_margins(page: Page) -> list[Block]:
    """The short blocks in ordinary type that lie in a margin, clear of the rest of the text."""
    body = [block for block in _body(page) if block.lines]
    if len(body) < 2:
        return []
    unit = median(line.box.height for block in body for line in block.lines)

    def is_slight(block: Block) -> bool:
        large = block.kind == "heading" and block.lines[0].box.height > HEADING_SIZE * unit
        return len(block.lines) <= MAX_LINES and not (large or block.table or block.role == "code")

    found = [block for block in page.blocks if block.kind in ("header", "footer") and block.lines]
    for sign, edge in ((1, 0.0), (-1, page.height)):
        # How far each block starts and ends from this edge.
        depths = sorted(
            ((sorted(sign * (y - edge) for y in block.box[1::2]), block) for block in body),
            key=lambda entry: entry[0],
        )
        outer = list(
            takewhile(lambda e: e[0][1] < MARGIN_SHARE * page.height and is_slight(e[1]), depths)
        )[: len(depths) - 1]
        while outer and depths[len(outer)][0][0] - outer[-1][0][1] < unit / 2:
            outer.pop()
        found += [block for _, block in outer]
    return found


def _recurs(one: Part, other: Part) -> bool:
    """The same text at the same height, but for a number that counts the pages."""
    if abs(one.block.box.y0 - other.block.box.y0) > one.block.lines[0].box.height:
        return False
    text, other_text = one.block.text, other.block.text
    if _NUMBER.sub("", text).split() != _NUMBER.sub("", other_text).split():
        return False
    own, others = (Counter(map(int, _NUMBER.findall(t))) for t in (text, other_text))
    # Invoices in one file have titles that count up too.
    title = one.block.kind == "heading" and len(text) < MAX_TITLE_CHARACTERS
    step = 0 if title or _SERIAL.search(text) else other.page.number - one.page.number
    return [number + step for number in own - others] == list(others - own)
