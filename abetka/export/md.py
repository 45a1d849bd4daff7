"""Markdown, as GitHub reads it."""

import re
from collections.abc import Iterable, Iterator

from abetka.document import Page, Table
from abetka.export.flow import Passage, cell_text, passages, split_marker
from abetka.export.job import Job

_INLINE = re.compile(r"[\\`*_\[\]<>|&~$#]")


def escaped(text: str) -> str:
    text = _INLINE.sub(r"\\\g<0>", text)
    return re.sub(r"^(\d+(?=[.)](?: |$))|(?=[-+=]))", r"\1\\", text)


def write(pages: Iterable[Page], job: Job) -> Iterator[str]:
    started = False
    for passage in passages(pages):
        if text := _markdown(passage):
            yield "\n" * started + text + "\n"
            started = True


def _markdown(passage: Passage) -> str:
    block = passage.block
    if block.table:
        return _table(block.table)
    if block.kind == "heading":
        return "#" * min(max(block.level, 1), 6) + " " + escaped(passage.text)
    if block.kind == "list_item":
        number, text = split_marker(passage.text)
        # Markdown cannot count in clause numbers or letters, so those stay as they are printed.
        if not number or re.fullmatch(r"\d+[.)]", number):
            return f"{number or '-'} {escaped(text)}"
    return escaped(passage.text)


def _table(table: Table) -> str:
    head, *body = table.filled(lambda cell: escaped(cell_text(cell)))
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * table.columns, *body))
