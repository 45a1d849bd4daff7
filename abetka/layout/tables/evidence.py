"""The network's answers, as probabilities of phrases and of the links between neighbours."""

from dataclasses import dataclass, replace

import numpy as np

from abetka.geometry.boxes import Array
from abetka.geometry.rows import Rows
from abetka.layout.tables.features import PageGraph


@dataclass(frozen=True)
class Odds:
    """Log-odds for each phrase: `[N]` of itself, and `[N, 4]` of it and each neighbour."""

    in_table: Array
    in_header: Array
    spanning: Array
    """`[N, 2]`: its cell takes several columns, and several rows."""
    same_table: Array
    same_cell: Array

    @classmethod
    def of(cls, outputs: Array) -> "Odds":
        return cls(outputs[:, 0], outputs[:, 1], outputs[:, 2:4], outputs[:, 4:8], outputs[:, 8:])


@dataclass(frozen=True)
class Links(Rows):
    before: Array
    after: Array
    axis: Array
    """0 where `after` is to the right, and 1 where it is below."""
    same_table: Array
    same_cell: Array


@dataclass(frozen=True)
class Evidence:
    extents: Array
    in_table: Array
    in_header: Array
    spanning: Array
    """`[N, 2]`, by axis."""
    links: Links

    @classmethod
    def of(cls, page: PageGraph, odds: Odds) -> "Evidence":
        count = len(page.extents)
        own, side = np.nonzero(page.neighbours != np.arange(count)[:, None])
        other = page.neighbours[own, side]
        before, after = np.where(side < 2, (other, own), (own, other))
        keys = (before * count + after) * 2 + side % 2
        _, first, link = np.unique(keys, return_index=True, return_inverse=True)
        # Two phrases that are each other's nearest both have a say.
        shared = (
            _probability(np.bincount(link, answers[own, side]) / np.bincount(link))
            for answers in (odds.same_table, odds.same_cell)
        )
        links = Links(before[first], after[first], side[first] % 2, *shared)
        in_table, in_header, spanning = map(
            _probability, (odds.in_table, odds.in_header, odds.spanning)
        )
        return cls(page.extents, in_table, in_header, spanning, links)

    def among(self, members: Array) -> "Evidence":
        """The same for some phrases only, numbered afresh."""
        number = np.full(len(self.extents), -1)
        number[members] = np.arange(len(members))
        links = replace(
            self.links, before=number[self.links.before], after=number[self.links.after]
        )
        return Evidence(
            self.extents[members],
            self.in_table[members],
            self.in_header[members],
            self.spanning[members],
            links[(links.before >= 0) & (links.after >= 0)],
        )


def _probability(odds: Array) -> Array:
    return (1 + np.tanh(odds / 2)) / 2
