"""A user's fixes applied to a page, and corrected pages as labelled data."""

import io
import unicodedata
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, groupby
from pathlib import PurePath

import numpy as np
from PIL import Image
from rapidfuzz.distance import Levenshtein

from abetka.document import Block, Box, Char, Document, Line, Page, Word, enclosing
from abetka.sources.base import Source


def corrected(page: Page, fixes: Mapping[int, str]) -> Page:
    """`fixes` gives new text by a word's index on the page. It may be several words, or none."""
    indices = count()

    def lines(old: Sequence[Line]) -> tuple[Line, ...]:
        new = (
            replace(
                line,
                words=tuple(
                    w
                    for word in line.words
                    for w in _respelt(word, fixes.get(next(indices)), line.angle)
                ),
            )
            for line in old
        )
        return tuple(line for line in new if line.words)

    def block(old: Block) -> Block:
        if not old.table:
            return replace(old, lines=lines(old.lines))
        cells = tuple(replace(cell, lines=lines(cell.lines)) for cell in old.table.cells)
        every_line = tuple(line for cell in cells for line in cell.lines)
        return replace(old, lines=every_line, table=replace(old.table, cells=cells))

    blocks = tuple(
        new for new in map(block, page.blocks) if new.lines or new.kind in ("figure", "table")
    )
    recognised = not all(word.native for new in blocks for line in new.lines for word in line.words)
    return replace(
        page,
        blocks=blocks,
        source="mixed" if recognised and page.source == "native" else page.source,
    )


def _respelt(word: Word, text: str | None, angle: float) -> Iterator[Word]:
    if text is None:
        yield word
        return
    text = unicodedata.normalize("NFC", text)
    letters = "".join(text.split())
    chars = iter(
        _realigned(word.chars or (Char(word.text, word.box, 1),), letters, angle) if letters else ()
    )
    for part in text.split():
        own = tuple(next(chars) for _ in part)
        yield Word(part, enclosing(char.box for char in own), 1.0, own, estimated=word.estimated)


def _realigned(old: Sequence[Char], text: str, angle: float) -> list[Char]:
    """Each new character takes the box of the one it replaces, or a share of the nearest boxes."""
    owners = [0] * len(text)
    for edit in Levenshtein.opcodes([char.text for char in old], list(text)):
        for step, place in enumerate(range(edit.dest_start, edit.dest_end)):
            owners[place] = max(edit.src_start + (-1 if edit.tag == "insert" else step), 0)
    boxes: list[Box] = []
    for owner, sharers in groupby(owners):
        boxes += _divided(old[owner].box, len(list(sharers)), angle)
    return [Char(character, box, 1.0) for character, box in zip(text, boxes, strict=True)]


def _divided(box: Box, parts: int, angle: float) -> list[Box]:
    quarter = round(angle / 90) % 4
    low, high = ("y0", "y1") if quarter % 2 else ("x0", "x1")
    edges = np.linspace(getattr(box, low), getattr(box, high), parts + 1).round(2).tolist()
    pieces = [box._replace(**{low: edges[n], high: edges[n + 1]}) for n in range(parts)]
    return pieces[::-1] if quarter >= 2 else pieces


def labelled_archive(pages: Sequence[Page], source: Source) -> bytes:
    """A ZIP of each page's image, text and JSON, for `abetka train` and `abetka eval`."""
    stem = (
        "".join(c if c.isalnum() else "-" for c in PurePath(source.name).stem).strip("-") or "page"
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for page in pages:
            name, picture = f"{stem}-{page.number}", io.BytesIO()
            Image.fromarray(source.render(page.number)).save(picture, "PNG", compress_level=2)
            archive.writestr(f"{name}.png", picture.getvalue())
            archive.writestr(f"{name}.gt.txt", page.text + "\n")
            archive.writestr(
                f"{name}.json", Document((replace(page, number=1),), f"{name}.png").export("json")
            )
    return file.getvalue()
