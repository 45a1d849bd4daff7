"""A saved JSON result as an input, to export or inspect without recognising again."""

from contextlib import closing

from abetka.boxes import Array
from abetka.document import Page
from abetka.errors import InputError
from abetka.export.json import parse_document
from abetka.options import Options
from abetka.sources import Input, open_source


class ResultSource:
    def __init__(self, file: Input, password: str | None) -> None:
        self.name, self._password = file.name, password
        self.document = parse_document(file.in_memory().data or b"", file.name)
        self.original_path = self.document.path
        self.page_count = len(self.document.pages)

    def content(self, number: int, options: Options) -> Page:
        return self.document.pages[number - 1]

    def render(self, number: int, longer_side: int | None = None) -> Array:
        if self.document.path in (None, self.name):
            raise InputError(f"{self.name}: does not say which file it was read from")
        with closing(open_source(Input(str(self.document.path)), self._password)) as original:
            if isinstance(original, ResultSource):
                raise InputError(f"{self.name}: its original is no image or PDF")
            return original.render(self.document.pages[number - 1].number, longer_side)

    def close(self) -> None:
        pass
