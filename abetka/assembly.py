"""From layers of characters to a page's finished blocks."""

from dataclasses import replace

import numpy as np

from abetka import boxes
from abetka.boxes import Array
from abetka.characters import Characters, Layer
from abetka.document import Block, Box, Cell, Line, Table, enclosing
from abetka.language import Speller
from abetka.language.lexicon import shipped_lexicon
from abetka.layout import lay_out
from abetka.layout.spans import Draft, Span
from abetka.options import Options

SAME_DIRECTION = 0.3
"""Degrees."""
SIDE_MARGIN = 0.1
TEXT_COVER = 0.08
"""A picture with this share of it under recognised characters is a scan, not a figure."""


def merged_layers(native: list[Layer], recognised: list[Layer]) -> list[Layer]:
    """The layers to lay out, the fullest first.

    Recognised text that is level with the native text joins its layer: the two may share a line.
    """
    layers = list(native)
    for layer in recognised:
        host = layers[0] if native else None
        if host:
            found = boxes.areas(layer.characters.boxes)
            inside = boxes.contains(
                host.frame.to_page(host.figures)[:, None], boxes.centres(layer.characters.boxes)
            )
            figures = host.figures[inside @ found < TEXT_COVER * boxes.areas(host.figures)]
            host = layers[0] = replace(host, figures=figures)
            layer = replace(layer, figures=layer.figures[:0]) if len(figures) else layer
        if host and abs((layer.frame.angle - host.frame.angle + 180) % 360 - 180) < SAME_DIRECTION:
            layers[0] = _absorbed(host, layer)
        else:
            layers.append(layer)
    return sorted(layers, key=lambda layer: -len(layer.characters))


def _absorbed(host: Layer, guest: Layer) -> Layer:
    def moved(framed: Array) -> Array:
        return host.frame.from_page(guest.frame.to_page(framed))

    characters = replace(guest.characters, cells=moved(guest.characters.cells))
    return replace(
        host,
        estimated=guest.estimated,
        characters=Characters.join([host.characters, characters]),
        rules=np.concatenate([host.rules, moved(guest.rules)]),
        figures=np.concatenate([host.figures, moved(guest.figures)]),
    )


def interleaved(blocks: list[Block], others: list[Block], page_width: float) -> list[Block]:
    """Each of `others` before the first of `blocks` that starts below it, or last if sideways."""
    if not blocks:
        return others
    merged, earliest = list(blocks), 0
    for other in others:
        middle = (other.box.y0 + other.box.y1) / 2
        sideways = bool(other.lines) and 45 < other.lines[0].angle % 180 < 135
        below = (
            index
            for index, block in enumerate(merged[earliest:], earliest)
            if block.kind == "footer"
            or (not sideways and block.box.y0 > middle and block.kind != "header")
        )
        earliest = next(below, len(merged))
        in_margin = min(other.box.x1, page_width - other.box.x0) < SIDE_MARGIN * page_width
        # Text up the margin is a running foot. A scan pasted into a page has none of its own.
        kind = (
            "footer"
            if sideways and in_margin
            else "paragraph"
            if other.kind in ("header", "footer")
            else other.kind
        )
        merged.insert(earliest, replace(other, kind=kind))
        earliest += 1
    return merged


def blocks_of(layer: Layer, options: Options) -> list[Block]:
    drafts = lay_out(layer)
    lexicon = shipped_lexicon() if options.lexicon and not layer.characters.native.all() else None
    speller = Speller(layer, options, lexicon)
    angle = round(layer.frame.angle, 2) + 0.0
    lines = {
        span: Line(enclosing(word.box for word in words), words, angle)
        for span, words in speller.spell([line for draft in drafts for line in draft.lines]).items()
        if words
    }

    def on_page(box: Array) -> Box:
        return Box(*np.round(layer.frame.to_page(box[None])[0], 2).tolist())

    def spelt(spans: list[Span]) -> tuple[Line, ...]:
        return tuple(lines[span] for span in spans if span in lines)

    def finished(draft: Draft) -> Block:
        own, table = spelt(draft.lines), None
        if draft.cells:
            cells = tuple(
                Cell(c.row, c.column, on_page(c.box), spelt(c.lines), c.row_span, c.column_span)
                for c in draft.cells
            )
            rows = max(cell.row + cell.row_span for cell in cells)
            table = Table(rows, max(cell.column + cell.column_span for cell in cells), cells)
        extents = [line.box for line in own] + ([on_page(draft.box)] if table or not own else [])
        indent = round(float(draft.indent) * layer.frame.scale, 2)
        return Block(
            draft.kind, enclosing(extents), own, draft.level, draft.alignment, indent, table
        )

    return [block for block in map(finished, drafts) if block.lines or block.kind == "figure"]
