"""Markdown that shows what was printed, in CommonMark with GitHub's tables and struck text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from abetka.document import Cell, Page, Table, Word
from abetka.export.flow import passages
from abetka.export.job import Job
from abetka.export.line_breaks import kept_lines
from abetka.export.listing import listing_text
from abetka.export.lists import is_item, split_marker
from abetka.export.passage import Passage, running_words

_MARKUP = re.compile(
    r"""[`*~] | \\(?![^\W_]) | (?<![^\W_])_ | _(?![^\W_])
    | &(?=\#?\w+;) | <(?=[A-Za-z/!?]|.*@) | \](?=[(:]) | (?<=.)\$""",
    re.VERBOSE,
)
_BLOCK_START = re.compile(r"^(\d+(?=[.)](?: |$))|(?=[#>]|[-+](?: |$)|-[- ]*$|\[[ xX]\]))")
_ADDRESS = re.compile(r"([(«“\"]*)(https?://[^\s<>]*[^\s<>.,;:!?)»”\"])([.,;:!?)»”\"]*)")
_COUNTED = re.compile(r"(0|[1-9][0-9]{0,8})([.)])")
END_OF_LIST = "<!-- -->"


def write(pages: Iterable[Page], job: Job) -> Iterator[str]:
    lists, started = _Lists(), False
    for passage in passages(pages):
        if passage.table or passage.words:
            text = lists.item(passage) if is_item(passage) else lists.within(passage)
            yield (text if started else text.lstrip("\n")) + "\n"
            started = True


@dataclass(frozen=True)
class _OpenList:
    depth: int
    indent: str
    """Of what lies within its items."""
    next_marker: str
    """What a renderer would show on one more item."""


class _Lists:
    """Places each passage in or after the lists that are open, with the blank line it needs."""

    def __init__(self) -> None:
        self._open: list[_OpenList] = []
        self._after_item = False

    def _indent(self, depth: int) -> str:
        self._open = [own for own in self._open if own.depth < depth]
        return self._open[-1].indent if self._open else ""

    def within(self, passage: Passage) -> str:
        indent, self._after_item = self._indent(passage.depth), False
        return "".join(f"\n{indent}{line}".rstrip(" ") for line in _block(passage).split("\n"))

    def item(self, passage: Passage) -> str:
        (number, words), depth = split_marker(passage), passage.depth
        counted = _COUNTED.fullmatch(number)
        if number and not counted:
            # Markdown cannot count in clause numbers or letters, so those stay as they are printed.
            return self.within(passage)
        expected = next((own.next_marker for own in self._open if own.depth >= depth), "")
        marker, indent = number or "-", self._indent(depth)
        if marker == expected or (not expected and marker in ("-", "1.", "1)")):
            before = "" if self._after_item else "\n"
        else:
            # A renderer heeds only the first number of a list, so one out of turn starts another.
            before = f"\n{indent}{END_OF_LIST}\n\n" if expected[-1:] == marker[-1] else "\n"
        following = f"{int(counted[1]) + 1}{counted[2]}" if counted else marker
        self._open.append(_OpenList(depth, indent + " " * (len(marker) + 1), following))
        self._after_item = True
        return f"{before}{indent}{marker} {_paragraph(words)}"


def _block(passage: Passage) -> str:
    block = passage.block
    if passage.table:
        return _table(passage.table)
    if block.role == "code":
        code = listing_text(passage)
        fence = "`" + max(["``", *re.findall("`+", code)], key=len)
        return f"{fence}\n{code}\n{fence}"
    if block.kind == "heading":
        text = re.sub(r"(?<!\S)(?=#+$)", r"\\", _inline(passage.words, bold_already=True))
        return "#" * min(max(block.level, 1), 6) + " " + text
    return "\\\n".join(map(_paragraph, kept_lines(passage)))


def _paragraph(words: Sequence[Word]) -> str:
    return _BLOCK_START.sub(r"\1\\", _inline(words))


def _inline(words: Sequence[Word], bold_already: bool = False) -> str:
    def marks(word: Word) -> str:
        return "~~" * word.struck + "**" * (word.bold and not bold_already) + "*" * word.italic

    return " ".join(
        opening + " ".join(_escaped(word.text) for word in run) + opening[::-1]
        for opening, run in groupby(words, marks)
    )


def _escaped(word: str) -> str:
    """Only what could be markup is escaped. An address goes in angle brackets instead."""
    if not _MARKUP.search(word):
        return word
    if address := _ADDRESS.fullmatch(word):
        return "{}<{}>{}".format(*address.groups())
    return _MARKUP.sub(r"\\\g<0>", word)


def _table(table: Table) -> str:
    def text(cell: Cell) -> str:
        return _inline(running_words(cell.lines), not cell.row).replace("|", r"\|")

    head, *body = table.filled(text)
    return "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * table.columns, *body))
