"""Program code: lines in a fixed-width font, whose breaks and indents mean something."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, compress, groupby

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.characters import Characters
from abetka.layout.runs import tokens_of
from abetka.layout.spans import Region, Span

NATIVE_SPREAD, RECOGNISED_SPREAD = 0.02, 0.12
"""How much the widths of fixed-width characters may vary, as a share of their mean."""
CODE_SHARE = 0.4
SET_APART = 1.6
"""The least pitch, in cell heights, between a lone line of code and the text around it."""
SPACE_STEP = 1.55
"""The least distance across a space, between the middles of two characters, in widths."""
_SYNTAX = re.compile(
    r"""[{}]|[a-z]\(.*\)|[a-z\])] ?[-+*/:<>=!]?= ?[\w"'(\[]|</?[a-z]+[ >]| --[a-z]"""
    r"""|^(#|//|\$|>>>) |^"?[a-z][\w-]*"?:( |$)|^(import|return|SELECT|FROM|WHERE)\b"""
    r"""|[A-Za-z]_[A-Za-z]|^#[a-z]+\b|(^| )/\*|\*/$"""
)
_NARROW = re.compile(r"[fijlrtіїI.,:;()]")


def looks_like_code(lines: Sequence[str]) -> bool:
    return sum(bool(_SYNTAX.search(line)) for line in lines) >= CODE_SHARE * len(lines)


class Listings:
    """Tells a page's code from its prose, and from typescript, which is all in one width."""

    def __init__(self, lines: Sequence[Span], characters: Characters) -> None:
        members = [list(chain.from_iterable(t.members for t in line.tokens)) for line in lines]
        counts = np.array(list(map(len, members)), int)
        owner = np.repeat(np.arange(len(lines)), counts)
        every = np.fromiter(chain.from_iterable(members), int)
        widths = characters.cells[every, 2] - characters.cells[every, 0]
        mean = np.bincount(owner, widths) / counts
        spread = np.sqrt(np.bincount(owner, (widths - mean[owner]) ** 2) / counts)
        native = np.bincount(owner, characters.native[every]) == counts
        fixed = spread < mean * np.where(native, NATIVE_SPREAD, RECOGNISED_SPREAD)
        self._characters, self._fixed = characters, set(compress(lines, fixed))
        # Among native proportional text the font says enough.
        self._font_tells = native.all() and counts[fixed].sum() < counts.sum() / 2

    def split(self, lines: Sequence[Span]) -> Iterator[Region | Span]:
        """The lines of one column, with those that form a listing replaced by it."""
        start, own = 0, [line in self._fixed for line in lines]
        for index in range(1, len(lines) - 1):
            # One misjudged width, or a sign from another font, must not cut a listing in two.
            if own[index - 1] and own[index + 1] and not own[index]:
                code = looks_like_code([lines[index].text])
                own[index] = code and not _is_set_apart(lines, index)
        for fixed, group in groupby(own):
            run = list(lines[start : start + len(list(group))])
            if fixed and self._is_code(run) and (run[1:] or _is_set_apart(lines, start)):
                yield Region.of_lines("paragraph", list(map(self._respaced, run)), "code")
            else:
                yield from run
            start += len(run)

    def _respaced(self, line: Span) -> Span:
        """Code is not spaced as prose is, but each of its spaces is as wide as a letter."""
        members = list(chain.from_iterable(token.members for token in line.tokens))
        own = self._characters[np.array(members)]
        if (own.native | own.estimated).any():
            return line
        present = np.flatnonzero(own.objectness > 0.5)
        cells = own.cells[present]
        steps = np.diff(boxes.centres(cells)[:, 0]) / np.median(boxes.sizes(cells)[:, 0])
        starts = np.append(0, present[1:][steps > SPACE_STEP])
        tokens = tokens_of(own, members, starts, np.ones(len(members)))
        return Span(tokens, line.y0, line.y1, line.bold)

    def _is_code(self, run: list[Span]) -> bool:
        # Digits, and many a short word, are of one width in any font.
        texts = [line.text for line in run]
        text = "".join(texts)
        telling = _NARROW.search(text) and sum(map(str.isalpha, text)) >= 6
        return bool(telling) and (self._font_tells or (len(run) > 2 and looks_like_code(texts)))


def _is_set_apart(lines: Sequence[Span], index: int) -> bool:
    line = lines[index]
    around = [*lines[max(index - 1, 0) : index], *lines[index + 1 : index + 2]]
    return all(abs(other.y - line.y) > SET_APART * line.height for other in around)
