"""From a page's spans to its tables. Lengths are in cell heights."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Layer
from abetka.layout.spans import CellRegion, Region, Span, boxes_of, rows_of
from abetka.layout.tables.bounds import MIN_PHRASES, table_members
from abetka.layout.tables.cells import cells_of, header_rows
from abetka.layout.tables.evidence import Evidence, Odds
from abetka.layout.tables.features import page_graph
from abetka.layout.tables.graph import Ruling
from abetka.layout.tables.grid import Grid, grid_of
from abetka.layout.tables.phrases import Phrase, is_typed_rule, phrases_of, with_leaders_apart
from abetka.layout.tables.screening import may_hold_table
from abetka.models import graph


def find_tables(
    spans: Sequence[Span], layer: Layer, unit: float, turned: Sequence[Span] = ()
) -> tuple[list[Region], list[Span]]:
    """The tables, and the spans outside them.

    `turned` are the places of lines that run another way, which cells may also take.
    """
    if not may_hold_table(spans, layer.rules, unit):
        return [], list(spans)
    typed = [span for span in spans if is_typed_rule(span)]
    parts = {
        span: phrases_of(with_leaders_apart(span, layer.characters))
        for span in [*spans, *turned]
        if not is_typed_rule(span)
    }
    phrases = [phrase for own in parts.values() for phrase in own]
    if len(phrases) < MIN_PHRASES:
        return [], list(spans)
    ruling = Ruling.of(np.concatenate([layer.rules, boxes_of(typed)]) / unit)
    page = page_graph(phrases, ruling, layer.figures, unit)
    outputs = graph.predict(page.features, page.neighbours, graph.shipped_weights("tables"))
    evidence = Evidence.of(page, Odds.of(outputs))

    tables = []
    for members in table_members(evidence, ruling):
        own, inner = [phrases[index] for index in members], evidence.among(members)
        grid = grid_of(inner, page.extents, ruling)
        if min(grid.shape) >= 2:
            tables.append(_table(own, inner, grid, unit))
            for phrase in own:
                phrase.taken = True
    return tables, list(_outside(spans, parts, boxes_of(tables)))


def _table(phrases: list[Phrase], evidence: Evidence, grid: Grid, unit: float) -> Region:
    places, owners = cells_of(grid, evidence)
    held: list[list[Phrase]] = [[] for _ in places]
    for phrase, owner in zip(phrases, owners.tolist(), strict=True):
        held[owner].append(phrase)
    cells = [
        CellRegion(row, column, box, _lines(own), bottom - row, right - column)
        for (column, row, right, bottom), box, own in zip(
            places.tolist(), grid.boxes_of(places) * unit, held, strict=True
        )
    ]
    return Region.of_cells(cells, header_rows(places, owners, evidence))


def _lines(phrases: list[Phrase]) -> list[Span]:
    level = _rejoined([phrase for phrase in phrases if not phrase.is_turned])
    return [*rows_of(level), *(phrase.span for phrase in phrases if phrase.is_turned)]


def _rejoined(phrases: list[Phrase]) -> list[Span]:
    return [
        replace(span, tokens=[token for phrase in own for token in phrase.tokens])
        for span, own in groupby(phrases, lambda phrase: phrase.span)
    ]


def _outside(
    spans: Sequence[Span], parts: dict[Span, list[Phrase]], tables: Array
) -> Iterator[Span]:
    """What no table took. A table's dot leaders and typed rules go with it."""
    for span in spans:
        if not (phrases := parts.get(span)):
            if not boxes.intersection(tables, np.array(span.box)).any():
                yield span
        elif any(phrase.taken for phrase in phrases):
            for taken, run in groupby(phrases, lambda phrase: phrase.taken):
                yield from () if taken else _rejoined(list(run))
        else:
            yield span
