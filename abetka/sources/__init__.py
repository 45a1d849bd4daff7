"""Opening input files, which are told apart by their content and never by their names."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO, cast

from abetka.api import Readable
from abetka.errors import AbetkaError, InputError, LimitError, UsageError, cause_of

if TYPE_CHECKING:
    from abetka.sources.base import Source

MAX_FILE_BYTES = 2 * 1024**3

SUPPORTED = "PDF, DOCX, PNG, JPEG, TIFF, BMP, GIF, WebP or HEIC"
_SIGNATURES = {
    kind: re.compile(signature, re.DOTALL)
    for kind, signature in {
        "image": rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|GIF8|RIFF....WEBP|BM....\0\0|P[1-6]\s"
        rb"|....ftyp(hei|hev|mif|msf|avi)|....jP  ",
        "docx": rb"PK\x03\x04",
        "result": rb"[\0\s\xbb\xbf\xef\xfe\xff]*\{[\0\s]*\"",
        "pdf": rb".*%PDF-",
    }.items()
}


@dataclass(frozen=True)
class Input:
    """A file to read: the one that `name` is the path of, unless its bytes are given."""

    name: str
    data: bytes | None = None

    @classmethod
    def of(cls, source: Readable) -> "Input":
        if isinstance(source, str | os.PathLike):
            return cls(os.fspath(source))
        # Reading a file in text mode would fail on its first undecodable byte.
        binary = hasattr(source, "read") and not isinstance(source, io.TextIOBase)
        data = cast(BinaryIO, source).read() if binary else source
        if not isinstance(data, bytes | bytearray | memoryview):
            kind = type(source).__name__
            raise UsageError(f"expected a path, a file's bytes or a binary file, and got {kind}")
        return cls("<bytes>", bytes(data))

    def open(self) -> BinaryIO:
        return open(self.name, "rb") if self.data is None else io.BytesIO(self.data)

    def in_memory(self) -> "Input":
        with reporting(self.name), self.open() as file:
            return Input(self.name, file.read(MAX_FILE_BYTES + 1))


@contextmanager
def reporting(name: str, what: str = "") -> Iterator[None]:
    """Turn whatever a decoder raises on a damaged file into one line that names the file."""
    try:
        yield
    except AbetkaError:
        raise
    except MemoryError as error:
        raise LimitError(f"{name}: too large for the memory available") from error
    except Exception as error:
        system = isinstance(error, OSError) and error.errno is not None and error.filename
        raise InputError(f"{name}: {'' if system else what}{cause_of(error)}") from error


def open_source(file: Input, password: str | None = None) -> "Source":
    if file.data is None and os.path.exists(file.name) and not os.path.isfile(file.name):
        file = file.in_memory()  # A pipe can be read only once.
    with reporting(file.name), file.open() as stream:
        head, size = stream.read(1024), stream.seek(0, os.SEEK_END)
    if not head:
        raise InputError(f"{file.name}: the file is empty")
    if size > MAX_FILE_BYTES:
        raise LimitError(f"{file.name}: larger than the limit of {MAX_FILE_BYTES >> 30} GiB")
    kind = kind_of(head)
    # Each reader is imported when needed: their libraries take most of the start-up time.
    with reporting(file.name, "damaged or cut off: "):
        if kind == "image":
            from abetka.sources.images import ImageSource

            return ImageSource(file)
        if kind == "pdf":
            from abetka.sources.pdf import PdfSource

            return PdfSource(file, password)
        if kind == "docx":
            from abetka.sources.docx import DocxSource

            return DocxSource(file)
        if kind == "result":
            from abetka.sources.result import ResultSource

            return ResultSource(file, password)
    raise InputError(f"{file.name}: not a {SUPPORTED} file")


def kind_of(head: bytes) -> str | None:
    """What a file is, by its first kilobyte."""
    return next((kind for kind, signature in _SIGNATURES.items() if signature.match(head)), None)
