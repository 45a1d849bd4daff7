"""The lettering of signs, in the strips that the detector gets, for the reader to learn too."""

import math
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.fonts.catalogue import Face
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.sample import Sample
from abetka.datasets.synthetic.tiles import TileMaker
from abetka.geometry.boxes import Array
from abetka.language.alphabet import shape_of
from abetka.reader.strips import print_strip
from abetka.training.reader.line_sources import Line, Lines

ARCHED_SHARE = 0.13
NEGATIVE_SHARE = 0.04
"""The finder may take outlined or shadowed letters for the wrong polarity."""


def lettering(faces: list[Face], shapes: str) -> Lines:
    maker = TileMaker(FacePicker(faces), rare_weight=0)

    def some(rng: Random, count: int) -> list[Line]:
        lines: list[Line] = []
        while len(lines) < count:
            lines += (
                Line(print_strip(_misjudged(255 - strip.image, rng)).ink, _text(strip))
                for strip in maker.sign_strips(rng)
                if all(shape_of(character) in shapes for character in strip.characters)
            )
        return lines[:count]

    return some


def _text(strip: Sample) -> str:
    pairs = zip(strip.word_starts, strip.characters, strict=True)
    return "".join(" " * int(starts) + character for starts, character in pairs).strip()


def _misjudged(ink: Array, rng: Random) -> Array:
    """The reader gets the signs that the detector doubts: curved, askew, blurred or cut short."""
    ink = _bent(ink, rng)
    if rng.random() < 0.3:
        ink = cv2.GaussianBlur(ink, (0, 0), rng.uniform(0.5, 1.5), sigmaY=rng.uniform(0.5, 1.3))
    if rng.random() < 0.3:
        stains = noise.smooth(ink.shape, rng.choice([2, 4, 9, 20]), rng) * rng.uniform(8, 30)
        ink = cv2.convertScaleAbs(np.maximum(ink * math.exp(rng.gauss(-0.1, 0.1)) + stains, 0))
    if rng.random() < 0.3:
        ink[: rng.randint(1, 6)] = ink[-rng.randint(3, 9) :] = 0
    return ink.max() - ink if rng.random() < NEGATIVE_SHARE else ink


def _bent(ink: Array, rng: Random) -> Array:
    (height, width), strength = ink.shape, rng.random()
    size, taper, tilt, arc, lean = (rng.gauss(0, strength) for _ in range(5))
    # A crop round an arched word is taller than its letters, which are then cut smaller.
    shrink = rng.uniform(1.2, 1.7) if rng.random() < ARCHED_SHARE else 1
    if shrink > 1:
        size, tilt, arc = 0, rng.uniform(-3, 3) * (shrink - 1), rng.choice([-7, 7]) * (shrink - 1)
    shape = height, max(round(width / shrink), 8)
    x, y = np.meshgrid(*(np.arange(side, dtype=np.float32) for side in shape[::-1]))
    along, down = 2 * x / shape[1] - 1, y - height / 2
    down = down * np.exp(0.16 * size - 0.05 + 0.13 * taper * along)
    down += 2.5 * tilt * along + 3 * arc * (along**2 - 0.35)
    slope = (2.5 * tilt + 6 * arc * along) * 2 / shape[1] * rng.choice([0, 1, 1])
    x += (0.2 * lean - slope.clip(-0.7, 0.7)) * down
    x += noise.smooth(shape, 9, rng) * (0.8 * strength * rng.random())
    places = np.dstack([x * shrink, down * shrink + height / 2]).astype(np.float32)
    return cv2.remap(ink, places, None, cv2.INTER_LINEAR)
