"""From one layer of characters to finished blocks."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from abetka.assembly.sideways import Sideways
from abetka.document import Block, Box, Cell, Line, Table, enclosing
from abetka.geometry.characters import Layer
from abetka.language.initials import is_own_word
from abetka.language.lexicon import shipped_lexicon
from abetka.language.spelling import Speller
from abetka.layout.drop_capitals import with_capitals_in_line
from abetka.layout.page import lay_out
from abetka.layout.runs import chain, find_spans
from abetka.layout.spans import CellRegion, Region, Span, boxes_of, rows_of
from abetka.options import Options


def blocks_of_each(layers: Sequence[Layer], options: Options) -> list[list[Block]]:
    """The layers of one page. A table in the one with the most runs takes its sideways headers."""
    if len(layers) < 2:
        return [blocks_of(layer, options) for layer in layers]
    host = int(np.argmax([len(chain(layer.characters.cells)) for layer in layers]))
    sideways = Sideways(layers[host], layers)
    hosted = blocks_of(layers[host], options, sideways)
    return [
        hosted if number == host else blocks_of(layer, options)
        for number, layer in enumerate(sideways.layers)
    ]


def _spelt(
    layer: Layer, spans: list[Span], options: Options, code: Container[Span] = ()
) -> dict[Span, Line]:
    lexicon = shipped_lexicon() if options.lexicon and not layer.characters.native.all() else None
    speller = Speller(layer, options, lexicon)
    angle = round(layer.frame.angle, 2) + 0.0
    return {
        span: Line(enclosing([word.box for word in words]), words, angle)
        for span, words in speller.spell(spans, code).items()
        if words
    }


def _as_overprint(layer: Layer) -> list[Region]:
    rows = rows_of(find_spans(layer.characters, layer.rules))
    return [Region.of_lines("paragraph", rows, "overprint")] if rows else []


def blocks_of(layer: Layer, options: Options, sideways: Sideways | None = None) -> list[Block]:
    layer = replace(layer, characters=with_capitals_in_line(layer.characters, is_own_word))
    sideways = sideways or Sideways(layer, [])
    regions = _as_overprint(layer) if layer.overprint else lay_out(layer, list(sideways.places))
    spans = [line for region in regions for line in region.lines]
    code = {line for region in regions if region.role == "code" for line in region.lines}
    lines = _spelt(layer, [span for span in spans if span not in sideways.places], options, code)
    for other, taken in sideways.take([span for span in spans if span in sideways.places]):
        turned = _spelt(other, list(taken.values()), options)
        lines |= {place: turned[span] for place, span in taken.items() if span in turned}

    def on_page(framed: Sequence[Region | CellRegion]) -> list[Box]:
        return list(map(Box._make, np.round(layer.frame.to_page(boxes_of(framed)), 2).tolist()))

    def spelt(spans: list[Span]) -> tuple[Line, ...]:
        return tuple(lines[span] for span in spans if span in lines)

    def finished(region: Region) -> Block:
        own, table = spelt(region.lines), None
        if region.cells:
            cells = tuple(
                Cell(c.row, c.column, box, spelt(c.lines), c.row_span, c.column_span)
                for c, box in zip(region.cells, on_page(region.cells), strict=True)
            )
            rows = max(cell.row + cell.row_span for cell in cells)
            columns = max(cell.column + cell.column_span for cell in cells)
            table = Table(rows, columns, cells, region.header_rows)
        extents = [line.box for line in own] + (on_page([region]) if table or not own else [])
        indent = round(float(region.indent) * layer.frame.scale, 2)
        box = enclosing(extents)
        return Block(
            region.kind, box, own, region.level, region.alignment, indent, table, region.role
        )

    return [block for block in map(finished, regions) if block.lines or block.kind == "figure"]
