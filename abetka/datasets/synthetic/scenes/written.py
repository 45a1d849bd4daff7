"""Blocks of handwriting, on plain, ruled and squared paper."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.geometry.boxes import Array
from abetka.preprocess.resample import resized

PAGE_SIDE = 640
STROKE = 90
LONGEST_GAP = 3.0
"""In x-heights. Hands space their words more widely than type does."""

Source = Callable[[Random], tuple[Array, float, float]]
"""Gives a line's ink, its baseline and its x-height."""


@dataclass(frozen=True)
class Writer:
    sources: Sequence[Source]

    def write(
        self,
        sheet: BlockSheet,
        span: tuple[float, float],
        baseline: float,
        x_height: float,
        rng: Random,
    ) -> float:
        """From the span's start, and cut off at its end. Gives where the writing ends."""
        ink, own_baseline, own_height = rng.choice(self.sources)(rng)
        scale, ink = x_height / own_height, ink[:, (ink.max(axis=0) > STROKE).argmax() :]
        ink = resized(ink, scale)[:, : max(round(span[1] - span[0]), 1)]
        sheet.stamp(ink, round(span[0]), round(baseline - own_baseline * scale))
        inked = round(span[0]) + np.flatnonzero(ink.max(axis=0) > STROKE)
        for run in np.split(inked, np.flatnonzero(np.diff(inked) > LONGEST_GAP * x_height) + 1):
            if len(run) > x_height / 2:
                sheet.note(run[0], run[-1], baseline, x_height, True)
        return float(inked.max(initial=round(span[0])))

    def page(self, x_height: float, rng: Random) -> Block:
        sheet, pitch = BlockSheet(PAGE_SIDE, PAGE_SIDE, rng), x_height * rng.uniform(2.4, 5)
        for baseline in np.arange(pitch, PAGE_SIDE - x_height, pitch).tolist():
            if rng.random() < 0.85:
                span = rng.uniform(0, 0.25) * PAGE_SIDE, PAGE_SIDE
                size = x_height * rng.uniform(0.85, 1.15)
                self.write(sheet, span, baseline + rng.gauss(0, 0.15 * x_height), size, rng)
        if rng.random() < 0.6:
            ruling, squared = np.zeros_like(sheet.ink), rng.random() < 0.55
            shade, weight = rng.randint(30, 170), max(round(x_height * rng.uniform(0, 0.14)), 1)
            for at in np.arange(0, PAGE_SIDE, pitch / rng.choice([1, 1 + squared])).astype(int):
                ruling[at : at + weight] = shade
            if not squared and rng.random() < 0.6:
                ruling = _dotted(ruling, x_height, rng)
            np.maximum(sheet.ink, cv2.max(ruling, ruling.T * squared), out=sheet.ink)
        return sheet.block(x_height)

    def line(self, rng: Random) -> Block:
        x_height = 16
        sheet = BlockSheet(rng.uniform(5, 25) * x_height, 5 * x_height, rng)
        self.write(sheet, (0, sheet.ink.shape[1]), 3 * x_height, x_height, rng)
        if rng.random() < 0.4:
            ruling = np.zeros_like(sheet.ink)
            ruling[rng.randint(3 * x_height, 4 * x_height) :][:1] = rng.randint(80, 200)
            np.maximum(sheet.ink, _dotted(ruling, x_height, rng), out=sheet.ink)
        return sheet.block(x_height)


def _dotted(ruling: Array, x_height: float, rng: Random) -> Array:
    """Fine dots, some of them lost, which look like a line of tiny print."""
    columns, pitch = np.arange(ruling.shape[1]), max(x_height * rng.uniform(0.15, 0.5), 2.5)
    shown = (columns % pitch < pitch / 2) & (noise.smooth(ruling.shape, 2 * pitch, rng) > -0.8)
    return cv2.dilate(ruling * shown, np.ones((rng.randint(1, 2), 1), np.uint8))
