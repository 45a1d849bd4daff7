"""Plain text: as printed, reflowed, or laid out in fixed-width columns."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median

from abetka.document import Page
from abetka.export.flow import passages
from abetka.export.geometry import levelled
from abetka.export.job import Job
from abetka.export.listing import listing_text
from abetka.export.passage import cell_text

MAX_COLUMNS = 1000
MAX_BLANK_LINES = 20


def write(pages: Iterable[Page], job: Job) -> Iterator[str]:
    if job.reflow:
        yield from _reflowed(pages)
        return
    for index, page in enumerate(pages):
        text = _laid_out(page) if job.keep_layout else page.text
        yield "\f" * bool(index) + text + "\n" * bool(text)


def _reflowed(pages: Iterable[Page]) -> Iterator[str]:
    last: int | None = None
    for passage in passages(pages):
        if table := passage.table:
            text = "\n".join("\t".join(row).rstrip("\t") for row in table.filled(cell_text))
        else:
            text = listing_text(passage) if passage.block.role == "code" else passage.text
        if text:
            number = passage.page.number
            yield ("" if last is None else "\f" if number > last else "\n") + text + "\n"
            last = max(number, last or 0)


def _laid_out(page: Page) -> str:
    lines = [line for block in page.blocks if block.role != "overprint" for line in block.lines]
    if not lines:
        return ""
    angle = median(line.angle for line in lines)
    words = [levelled((word.box for word in line.words), angle) for line in lines]
    pitch = median(
        (box[2] - box[0]) / len(word.text)
        for line, extents in zip(lines, words, strict=True)
        for word, box in zip(line.words, extents, strict=True)
    )
    height = median(float((extents[:, 3] - extents[:, 1]).max()) for extents in words)
    left = min(extents[:, 0].min() for extents in words)
    pitch = max(
        0.9 * pitch, (max(extents[:, 2].max() for extents in words) - left) / MAX_COLUMNS, 1e-3
    )

    rows: list[tuple[float, list[tuple[float, float, str]]]] = []
    placed = (
        (median(e[:, 1] + e[:, 3]) / 2, e, line) for e, line in zip(words, lines, strict=True)
    )
    for y, extents, line in sorted(placed, key=lambda item: item[0]):
        if not rows or y - rows[-1][0] > 0.6 * height:
            rows.append((y, []))
        rows[-1][1].extend(
            (e[0], e[2], word.text) for e, word in zip(extents, line.words, strict=True)
        )

    steps = [below[0] - above[0] for above, below in pairwise(rows)]
    leading = max(sorted(steps)[len(steps) // 3], height, 1e-3) if steps else 1
    text = ""
    for step, (_, row) in zip([0, *steps], rows, strict=True):
        printed, end = "", None
        for x0, x1, word in sorted(row):
            # Words a space apart stay a space apart, whatever their width in print.
            near = end is not None and x0 - end < 2 * pitch
            column = 0 if near else round((x0 - left) / pitch)
            printed = (printed + " " * (bool(printed) * (1 if near else 2))).ljust(column) + word
            end = x1
        text += (
            "\n" * (bool(text) * min(max(int(step / leading + 0.6), 1), MAX_BLANK_LINES)) + printed
        )
    return text
