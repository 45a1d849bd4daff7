"""Charts, whose ticks and markers look like dashes and letters."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from random import Random

import numpy as np

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic import clutter
from abetka.datasets.synthetic.plots import MIDDLE, Marker, Ticks, scale
from abetka.datasets.synthetic.scenes.blocks import BlockSheet
from abetka.datasets.synthetic.scenes.printed import fill, words_in
from abetka.datasets.synthetic.scenes.screens import COATS, SIDE, UNIT, Coat
from abetka.datasets.synthetic.typeset import Style, width_of
from abetka.geometry.boxes import Array

TOP, BOTTOM = 8 * UNIT, SIDE - 5 * UNIT
SHADED_SHARE = 0.35
"""These have a tinted ground in place of axes."""


def chart(faces: FacePicker, rng: Random) -> list[Coat]:
    sheets = [(BlockSheet(SIDE, SIDE, rng), BlockSheet(SIDE, SIDE, rng)) for _ in range(COATS)]
    (ground, labels), *others = sheets
    left, right = UNIT * rng.uniform(8, 16), SIDE - UNIT * rng.choice([1, 8, 12])
    style = Style(faces.pick(rng, rng.random() < 0.5), UNIT)
    plot = _Plot(labels, style, Ticks.random(UNIT, rng), left, right, rng)
    rows, columns = plot.upright_axis(left, -1), plot.level_axis()
    if right < SIDE - 6 * UNIT:
        plot.upright_axis(right, 1)
    if rng.random() < SHADED_SHARE:
        ground.ink[TOP:BOTTOM, round(left) : round(right)] = rng.randint(25, 70)
    else:
        clutter.frame(labels.ink, (left, TOP, right, BOTTOM), plot.ticks.pen * 0.7)
        for y in rows * (rng.random() < 0.4):
            clutter.rule(ground.ink, (left, y), (right, y), 1)
    draw = rng.choice([plot.scatter, plot.scatter, plot.curve, plot.curve, plot.bars])
    for number, (shapes, _) in enumerate(others):
        marker = Marker.random(UNIT, rng)
        draw(shapes.ink, marker, columns[number::2] if draw == plot.bars else columns)
        plot.legend(shapes.ink, marker, UNIT * (2.2 + 2.8 * number), draw != plot.scatter)
    return [Coat(shapes.block(UNIT), own.block(UNIT)) for shapes, own in sheets]


@dataclass(frozen=True)
class _Plot:
    labels: BlockSheet
    style: Style
    ticks: Ticks
    left: float
    right: float
    rng: Random

    def upright_axis(self, x: float, side: int) -> list[float]:
        """Gives the heights of its ticks."""
        rows = np.arange(BOTTOM - UNIT, TOP, -UNIT * self.rng.uniform(2.4, 7)).tolist()
        for y, label in zip(rows, self._names(), strict=False):
            self.ticks.draw(self.labels.ink, x, y, side)
            self._label(label, x + side * self.ticks.reach, y + MIDDLE * UNIT, (1 - side) / 2)
        return rows

    def level_axis(self) -> list[float]:
        columns = np.arange(self.left + 3 * UNIT, self.right, UNIT * self.rng.uniform(7, 10))
        for x, label in zip(columns.tolist(), scale(self.rng), strict=False):
            self.ticks.draw(self.labels.ink.T, BOTTOM, x, 1)
            self._label(label, x, BOTTOM + self.ticks.reach + 1.4 * UNIT, 0.5)
        return columns.tolist()

    def scatter(self, ink: Array, marker: Marker, _: list[float]) -> None:
        for _number in range(self.rng.choice([8, 20, 50])):
            marker.draw(ink, self.rng.uniform(self.left + UNIT, self.right - UNIT), self._height())

    def curve(self, ink: Array, marker: Marker, columns: list[float]) -> None:
        xs = np.linspace(columns[0], self.right - UNIT, self.rng.randint(4, 10)).tolist()
        level, swing = self._height(), self.rng.uniform(0.05, 0.7)
        points = [(x, level + swing * (self._height() - level)) for x in xs]
        for start, end in pairwise(points):
            clutter.rule(ink, start, end, marker.pen)
            marker.draw(ink, *end)

    def bars(self, ink: Array, marker: Marker, columns: list[float]) -> None:
        half = 3.5 * marker.radius
        for x in columns:
            top = self._height() + UNIT
            ink[round(top) : BOTTOM, round(x - half) : round(min(x + half, self.right))] = 255
            self._label(str(round(BOTTOM - top)), x, top - UNIT * 0.5, 0.5)

    def legend(self, ink: Array, marker: Marker, y: float, joined: bool) -> None:
        marker.key(ink, (self.left, self.left + 3.8 * UNIT * joined), y)
        span = self.left + UNIT * (3.8 * joined + self.rng.uniform(1.3, 2.2)), self.right
        fill(self.labels, words_in(self.style, 0.1, self.rng), self.style, span, y + MIDDLE * UNIT)

    def _height(self) -> float:
        return self.rng.uniform(TOP + 2 * UNIT, BOTTOM - 2 * UNIT)

    def _names(self) -> Iterator[str]:
        return words_in(self.style, 0, self.rng) if self.rng.random() < 0.25 else scale(self.rng)

    def _label(self, text: str, x: float, baseline: float, share_before: float) -> None:
        if self.style.can_set(text):
            width = width_of(text, self.style)
            if 0 < (start := x - share_before * width) < SIDE - width:
                self.labels.write(text, self.style, start, baseline)
