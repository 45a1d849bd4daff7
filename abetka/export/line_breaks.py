"""The line breaks that a writer meant, as in an address or a verse."""

from itertools import pairwise

from abetka.document import Block, Word
from abetka.export.geometry import upright
from abetka.export.passage import Passage

LONGEST_LINE = 45
"""In characters."""
SAME_EDGE = 0.15
"""Of a block's width."""


def kept_lines(passage: Passage) -> list[list[Word]]:
    """Its words as one running line, unless it was broken by sense and not for want of room."""
    block = passage.block
    plain = block.kind == "paragraph" and not block.role and len(passage.parts) == 1
    if not (plain and len(block.lines) > 1 and _is_broken_by_sense(block)):
        return [passage.words]
    # In a narrow column, a short paragraph may break so by chance.
    column = (other for other in passage.page.blocks if _share_edges(block, other))
    if not all(map(_is_broken_by_sense, column)):
        return [passage.words]
    return [list(line.words) for line in block.lines]


def _is_broken_by_sense(block: Block) -> bool:
    texts = [line.text for line in block.lines]
    short = all(len(text) <= LONGEST_LINE and any(map(str.isalnum, text)) for text in texts)
    return (
        short
        and not block.text.isupper()
        and all(
            above[-1] != "-" and (above[-1] in ".,;:!?…" or not below[0].islower())
            for above, below in pairwise(texts)
        )
    )


def _share_edges(block: Block, other: Block) -> bool:
    own, theirs = (upright(each.box, block.lines[0]) for each in (block, other))
    apart = max(abs(own.x0 - theirs.x0), abs(own.x1 - theirs.x1))
    return len(other.lines) > 1 and apart < SAME_EDGE * own.width
