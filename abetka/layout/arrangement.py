"""The text around a page's tables and figures into blocks, and all of them into reading order."""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Layer
from abetka.layout import roles
from abetka.layout.columns import find_lines
from abetka.layout.footnotes import mark_footnotes
from abetka.layout.listings import Listings
from abetka.layout.order import reading_order
from abetka.layout.paragraphs import find_paragraphs, usual_leading
from abetka.layout.spans import Region, Span, boxes_of


def arranged(
    spans: list[Span], tables: list[Region], figures: list[Region], layer: Layer, unit: float
) -> list[Region]:
    """`spans` are those outside the tables, and `unit` is the body's cell height."""
    header, footer = (_margin_row(spans, tables, layer, unit, top) for top in (True, False))
    spans = [span for span in spans if span not in header and span not in footer]
    lines, gutters = find_lines(spans, boxes_of(tables + figures), layer.rules, unit)
    listings = Listings(lines, layer.characters)

    # A figure or a quotation set between two columns belongs to neither, and follows both.
    items: list[Span | Region] = [*lines, *tables, *figures]
    inset = roles.insets(boxes_of(items), gutters, unit)
    body = list(_in_order(list(compress(items, ~inset)), gutters, unit, listings))
    insets = list(_in_order(list(compress(items, inset)), gutters[:0], unit, listings))
    mark_footnotes(body, layer.rules, unit)
    roles.mark_headings(body, unit)
    return [*roles.running("header", header), *body, *insets, *roles.running("footer", footer)]


def _margin_row(
    spans: list[Span], tables: list[Region], layer: Layer, unit: float, top: bool
) -> list[Span]:
    """The header's or footer's spans, unless a table lies between them and the page's edge."""
    row = roles.margin_row(spans, layer, unit, top)
    return row if all((table.box[1] > span.y) == top for table in tables for span in row) else []


def _in_order(
    items: Sequence[Span | Region], gutters: Array, unit: float, listings: Listings
) -> Iterator[Region]:
    flows: list[list[Span | Region]] = []
    last_box = np.zeros(4)
    places = boxes_of(items)
    for index in reading_order(places, gutters, unit):
        box = places[index]
        if not flows or box[3] < last_box[1] + unit / 2 or _crosses_gutter(last_box, box, gutters):
            flows.append([])
        flows[-1].append(items[index])
        last_box = box
    leading = usual_leading([item for flow in flows for item in flow if isinstance(item, Span)])
    for flow in flows:
        extents = boxes_of(flow)
        column = extents[:, 0].min(), extents[:, 2].max()
        flow = [
            part
            for item in _grouped(flow)
            for part in ([item] if isinstance(item, Region) else listings.split(item))
        ]
        for item in _grouped(flow):
            yield from (
                [item] if isinstance(item, Region) else find_paragraphs(item, leading, column)
            )


def _crosses_gutter(before: Array, after: Array, gutters: Array) -> bool:
    """Whether, past a gap, the text moves between a column and the full width or another column."""
    # Without a gap it is one column, narrowing or widening beside a picture.
    if not len(gutters) or after[1] - before[3] < (after[3] - after[1]) / 2:
        return False
    pair = np.stack([before, after])
    sides = (pair[:, [0]] > gutters[:, 0]) * 1 - (pair[:, [2]] < gutters[:, 2])
    y = boxes.centres(pair)[:, 1:]
    beside = ((gutters[:, 1] < y) & (y < gutters[:, 3])).any(axis=0)
    return bool((beside & (sides[0] != sides[1])).any())


def _grouped(items: Sequence[Span | Region]) -> Iterator[list[Span] | Region]:
    """Successive lines gathered into lists, with the finished blocks between them."""
    for are_lines, group in groupby(items, lambda item: isinstance(item, Span)):
        if are_lines:
            yield [item for item in group if isinstance(item, Span)]
        else:
            yield from (item for item in group if isinstance(item, Region))
