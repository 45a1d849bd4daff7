"""Blocks that hold no text, though some look much like it."""

from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.fonts.icons import dingbats
from abetka.datasets.synthetic import clutter
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.geometry import boxes
from abetka.geometry.boxes import Array

UNIT = 12


def _dingbat_rows(ink: Array, unit: float, rng: Random) -> None:
    side, kinds = round(unit * rng.uniform(1.2, 7)), rng.sample(dingbats(), rng.choice([1, 2, 9]))
    step = round(side * rng.uniform(1, 1.6))
    for y in range(0, ink.shape[0] - side, round(step * rng.uniform(1, 3))):
        for x in range(0, ink.shape[1] - side, step):
            shape = cv2.resize(rng.choice(kinds), (side, side), interpolation=cv2.INTER_AREA)
            ink[y : y + side, x : x + side] = shape


def _lattice(ink: Array, unit: float, rng: Random) -> None:
    """Windows, railings, lamps, tiles and shelves: rows of like things."""
    width, height = (unit * rng.uniform(0.15, 3) for _ in range(2))
    across, down = width + unit * rng.uniform(0.15, 2), height + unit * rng.uniform(0.15, 4)
    rounded, thickness = rng.random() < 0.25, rng.choice([-1, -1, 1, 2, 3])
    # Nothing tells rows of upright rings from the zeros in a column of sums.
    thickness = -1 if rounded and height > 0.8 * width else thickness
    unevenness = rng.choice([0, 0, 0.25])
    for y in np.arange(2, ink.shape[0] - height, down):
        for x in np.arange(2, ink.shape[1] - width, across):
            size = np.array([width, height]) * (1 - unevenness * rng.uniform(0, 3))
            corner, shade = (
                np.array([x, y + height - size[1]]),
                255 - 600 * unevenness * rng.random(),
            )
            if rounded:
                cv2.ellipse(ink, ((corner + size / 2).tolist(), size.tolist(), 0), shade, thickness)
            else:
                cv2.rectangle(ink, [*map(int, corner), *map(int, size + 1)], shade, thickness)


def _contours(ink: Array, unit: float, rng: Random) -> None:
    """The curls of an engraving, a map or a crest."""
    field = cv2.GaussianBlur(noise.smooth(ink.shape, unit * rng.uniform(0.5, 3), rng), (0, 0), 2)
    ink[:] = (np.sin(field * rng.uniform(1, 9)) > rng.uniform(0, 0.8)) * 255


def _frame(ink: Array, unit: float, rng: Random) -> None:
    for inset in rng.sample(range(2, 14), rng.randint(1, 3)):
        corner = ink.shape[1] - inset, ink.shape[0] - inset
        cv2.rectangle(ink, (inset, inset), corner, 255, rng.randint(1, 3))


def _dotted_rows(ink: Array, unit: float, rng: Random) -> None:
    """Dot leaders from close by, where each dot is as large as a small letter."""
    radius = round(unit * rng.uniform(0.15, 0.6))
    across = round(radius * rng.uniform(2.6, 6))
    for y in range(radius, ink.shape[0] - radius, round(radius * rng.uniform(10, 25))):
        for x in range(radius, ink.shape[1] - radius, across):
            cv2.circle(ink, (x, y), radius, 255, -1, cv2.LINE_AA)


def _arrows(ink: Array, unit: float, rng: Random) -> None:
    """Those of a flow chart, whose heads look like `V` and `>`."""
    head, pen, filled = unit * rng.uniform(0.8, 1.8), rng.randint(1, 2), rng.random() < 0.7
    for _ in range(rng.randint(1, 5)):
        tip = complex(rng.randrange(ink.shape[1]), rng.randrange(len(ink)))
        back = 1j ** rng.choice([0, 1, 2, 3, rng.uniform(0, 4)])
        ends = tip + back * np.array([head + 0.4j * head, 0, head - 0.4j * head, 20 * unit])
        points = boxes.pairs(ends).astype(np.int32)
        cv2.polylines(ink, [points[:3], points[[1, 3]]], False, 255, pen, cv2.LINE_AA)
        if filled:
            cv2.fillConvexPoly(ink, points[:3], 255, cv2.LINE_AA)


def _qr_code(ink: Array, unit: float, rng: Random) -> None:
    modules = cv2.QRCodeEncoder.create().encode(rng.randbytes(rng.randint(4, 50)).hex())
    side = min(ink.shape)
    ink[:side, :side] = 255 - cv2.resize(modules, (side, side), interpolation=cv2.INTER_AREA)


KINDS = (
    *(_dingbat_rows, _lattice, _lattice, _lattice, _contours, _frame),
    *(_dotted_rows, _dotted_rows, _arrows, _qr_code),
    *(clutter.barcode, clutter.barcode, clutter.drawing, clutter.drawing, clutter.photograph),
    *(clutter.page_edge, clutter.scribble, clutter.specks, clutter.specks),
)


def ornament(rng: Random) -> Block:
    sheet = BlockSheet(UNIT * rng.uniform(6, 32), UNIT * rng.uniform(3, 26), rng)
    rng.choice(KINDS)(sheet.ink, UNIT, rng)
    return sheet.block(UNIT)
