"""The path of a page: content, recognition where it is needed, layout, spelling."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from abetka.assembly.blocks import blocks_of, blocks_of_each
from abetka.assembly.layers import interleaved, merged_layers
from abetka.document import Block, Box, Page
from abetka.document import Source as PageSource
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Recognised
from abetka.options import Options
from abetka.sources.base import PageContent, Picture, Source

MAX_UNSURE_SHARE = 0.3
LOW_CONFIDENCE = "confidence is low: the page may be too poor or in an unsupported script"
OVERPRINT = "a stamp or watermark is kept out of the running text"
SKIPPED_PICTURES = "pictures on this page were not read, since OCR is off"

Pictures = list[tuple[Picture, Recognised]]


@dataclass
class Trace:
    """What reading saw on the way, for `abetka inspect`."""

    stages: list[tuple[str, Array]] = field(default_factory=list)
    proposals: list[list[float]] = field(default_factory=list)


def read_page(
    source: Source, number: int, options: Options, threads: int = 0, trace: Trace | None = None
) -> Page:
    content = _content(source, number, options, threads)
    if isinstance(content, Page):
        return content
    recognised = list(_recognised(content, options, threads, trace))
    blocks = _blocks(content, recognised, options)
    unread = tuple(Box(*box) for _, found in recognised for box in found.unread.round(2).tolist())
    warnings = (*content.warnings, *_warnings(content, recognised, options))
    if lettering := [line.text for b in blocks if b.role == "overprint" for line in b.lines]:
        warnings += (f"{OVERPRINT}: {' '.join(lettering)}",)
    size = round(content.width, 2), round(content.height, 2)
    page = Page(number, *size, "native", blocks, content.unit, warnings, unread=unread)
    scanned = any(not picture.incidental for picture, _ in recognised)
    return replace(page, source=_source_of(page, scanned))


def _content(source: Source, number: int, options: Options, threads: int) -> PageContent | Page:
    if options.ocr == "never" or not getattr(source, "pixels_only", False):
        return source.content(number, options)
    from abetka.recognition import Networks

    with Networks(options, threads).loading():
        return source.content(number, options)


def _recognised(
    content: PageContent, options: Options, threads: int, trace: Trace | None
) -> Iterator[tuple[Picture, Recognised]]:
    for picture in content.pictures if options.ocr != "never" else ():
        # Imported here so that a native PDF loads neither OpenCV nor ONNX Runtime.
        from abetka.recognition import Networks, recognise

        networks, stages = Networks(options, threads), trace.stages if trace else None
        with networks.loading():
            found = recognise(picture.image, networks, options, stages).placed(picture.matrix)
        if trace:
            trace.proposals += found.proposals.round(1).tolist()
        yield picture, found


def _blocks(content: PageContent, recognised: Pictures, options: Options) -> tuple[Block, ...]:
    """A picture in running text is laid out on its own, and any other with the page's text."""
    blocks: list[Block] = list(content.blocks)
    for picture, found in reversed(recognised):
        if picture.after_block is not None:
            own = [block for layer in found.layers for block in blocks_of(layer, options)]
            blocks[picture.after_block : picture.after_block] = own
    free = [found for picture, found in recognised if picture.after_block is None]
    plain = [layer for found in free for layer in found.layers if not layer.overprint]
    layers = merged_layers(content.layers, plain)
    for own in blocks_of_each(layers, options):
        blocks = interleaved(blocks, own, content.width)
    stamps = [layer for found in free for layer in found.layers if layer.overprint]
    return (*blocks, *(block for layer in stamps for block in blocks_of(layer, options)))


def _warnings(content: PageContent, recognised: Pictures, options: Options) -> Iterator[str]:
    if options.ocr == "never" and any(not picture.incidental for picture in content.pictures):
        yield SKIPPED_PICTURES
    if any(f.unsure_share > MAX_UNSURE_SHARE and not p.incidental for p, f in recognised):
        yield LOW_CONFIDENCE
    if count := sum(len(found.unread) for _, found in recognised):
        yield f"{count} {'line' if count == 1 else 'lines'} of text could not be read"


def _source_of(page: Page, scanned: bool) -> PageSource:
    native = {word.native for word in page.words()} or {not scanned}
    return "mixed" if len(native) == 2 else "native" if True in native else "ocr"
