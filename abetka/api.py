"""The library's functions. Their imports are inside them, so that `import abetka` is instant."""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, BinaryIO, Literal, TypedDict, Unpack

from abetka.document import Document, Page
from abetka.options import Options, select_pages

if TYPE_CHECKING:
    from abetka.boxes import Array
    from abetka.sources import Input

Readable = str | os.PathLike[str] | bytes | BinaryIO


class ReadOptions(TypedDict, total=False):
    languages: str
    ocr: Literal["auto", "always", "never"]
    engine: Literal["detector", "reader"]
    lexicon: bool
    model: str | os.PathLike[str] | None
    password: str | None
    denoise: bool | None
    sharpen: bool
    binarize: bool
    gpu: bool


def iter_pages(
    path: Readable, *, pages: str | Iterable[int] | None = None, **options: Unpack[ReadOptions]
) -> Iterator[Page]:
    """Read a file one page at a time. Takes the same arguments as `read`."""
    from abetka.pipeline import read_page
    from abetka.sources import Input, open_source

    chosen = Options(**options)
    file = Input.of(path)
    original = file if file.data else Input(os.path.abspath(file.name))
    with closing(open_source(file, chosen.password)) as source:
        for number in select_pages(pages, source.page_count, source.name):
            page = read_page(source, number, chosen)
            yield replace(page, _picture=partial(_picture, original, chosen.password, number))


def _picture(file: "Input", password: str | None, number: int) -> "Array":
    from abetka.sources import open_source

    with closing(open_source(file, password)) as source:
        return source.render(number)


def read(
    path: Readable, *, pages: str | Iterable[int] | None = None, **options: Unpack[ReadOptions]
) -> Document:
    """Read a PDF, DOCX or image, given as a path, as bytes or as a binary file.

    `pages` is like `"1-3,7"` or `[1, 2]`. The other options are those of `abetka ocr`.
    Raises a subclass of `AbetkaError` whose message names the file and the cause.
    """
    origin = os.path.abspath(path) if isinstance(path, str | os.PathLike) else None
    return Document(tuple(iter_pages(path, pages=pages, **options)), origin)


def load(path: Readable) -> Document:
    """Open a result that was saved as JSON, by this release or any earlier one."""
    from abetka.export.json import parse_document
    from abetka.sources import Input

    file = Input.of(path).in_memory()
    return parse_document(file.data or b"", file.name)
