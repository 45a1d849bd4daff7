"""Façades, colonnades and fences: rows of like things in light and shade, which are not text."""

from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic.scenes.blocks import Block, BlockSheet
from abetka.geometry.boxes import Array

UNIT = 16
"""About the height of a window, which passes for an x-height."""
WALL = 150
"""The brightness of a wall that is neither lit nor in shadow."""


def facade(rng: Random) -> Block:
    """Its ink is the building's brightness."""
    width, storeys = UNIT * rng.randint(8, 40), []
    for _ in range(rng.choice([1, 1, 2, 3, 4])):
        storeys += [_storey(width, rng)] * rng.choice([1, 1, 1, 2, 5])
        storeys.append(np.full((rng.randint(1, UNIT), width), _shade(rng), np.uint8))
    light = np.vstack(storeys)
    stains = noise.smooth(light.shape, rng.choice([2, 5, 15, 60]), rng) * rng.uniform(0, 0.25)
    sheet = BlockSheet(width, len(light), rng)
    sheet.ink[:] = cv2.resize((light * (1 + stains)).clip(0, 255), sheet.ink.shape[::-1])
    return sheet.block(UNIT)


def _shade(rng: Random) -> int:
    return rng.choice([WALL, rng.randint(5, 70), rng.randint(5, 255), rng.randint(190, 255)])


def _storey(width: int, rng: Random) -> Array:
    """One bay again and again, with here and there a lamp, a blind or another kind of bay."""
    size = round(UNIT * rng.uniform(1, 3)), round(UNIT * rng.uniform(0.3, 2))
    wall = rng.choice([WALL, _shade(rng)])
    usual, other, change = _bay(size, wall, rng), _bay(size, wall, rng), rng.choice([0, 0.15, 0.5])
    bays = [
        wall + ((other if rng.random() < change / 2 else usual) - wall) * rng.uniform(1 - change, 1)
        for _ in range(width // size[1] + 1)
    ]
    return np.hstack(bays)[:, :width].astype(np.uint8)


def _bay(size: tuple[int, int], wall: int, rng: Random) -> Array:
    """Piers, buttresses, arches, windows and rails, drawn large and shrunk."""
    side = 64
    bay = np.full((side, side), wall, np.uint8)
    for part in rng.choices(["pier", "buttress", "arch", "window", "rail"], k=rng.randint(1, 4)):
        shade, left = (_shade(rng),), rng.randint(0, side // 3)
        right, top = rng.randint(left + 6, side - 4), rng.randint(2, side // 3)
        if part == "pier":
            cv2.rectangle(bay, (left, 0), (right, side), shade, -1)
        elif part == "buttress":
            corners = [(left, top), (rng.randint(left, right), 0), (right, side), (0, side)]
            cv2.fillPoly(bay, [np.array(corners)], shade)
        elif part == "arch":
            radius = (right - left) // 2
            cv2.ellipse(bay, (left + radius, 2 * top), (radius, top), 0, 0, 360, shade, -1)
            cv2.rectangle(bay, (left, 2 * top), (left + 2 * radius, side), shade, -1)
        elif part == "window":
            cv2.rectangle(bay, (left, top), (right, side - rng.randint(4, 20)), shade, -1)
        else:
            row = rng.randrange(side)
            cv2.line(bay, (0, row), (side, row), shade, rng.randint(1, 6))
    smear = np.linspace(1, rng.choice([1, rng.uniform(0.4, 1.4)]), side)[:, None]
    return cv2.resize((bay * smear).clip(0, 255), size[::-1], interpolation=cv2.INTER_AREA)
