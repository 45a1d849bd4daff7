"""What handling and copying leave on a page. Most of it is about the size of a letter."""

import math
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic import clutter
from abetka.geometry.boxes import Array


def soiled(ink: Array, unit: float, rng: Random) -> Array:
    """`unit` is the x-height of the page's text."""
    dirt = np.zeros(np.multiply(ink.shape, 2), np.uint8)
    for mark in rng.choices(MARKS, k=rng.choice([1, 2, 4, 9])):
        mark(dirt, 2 * unit, rng)
    return np.maximum(ink, cv2.resize(dirt, ink.shape[::-1], interpolation=cv2.INTER_AREA))


def _anywhere(ink: Array, rng: Random) -> complex:
    return complex(rng.random() * ink.shape[1], rng.random() * len(ink))


def _pixels(path: Array) -> list[Array]:
    return [np.stack([path.real, path.imag], axis=1).round().astype(np.int32)]


def _blot(ink: Array, unit: float, rng: Random) -> None:
    """Ragged, which tells it from a bullet."""
    radii = np.array([rng.uniform(0.3, 1.3) for _ in range(rng.randint(5, 12))])
    outline = radii * np.exp(2j * math.pi * np.arange(len(radii)) / len(radii))
    outline = (outline.real * rng.uniform(1, 2.2) + 1j * outline.imag) * 1j ** rng.uniform(0, 4)
    outline *= unit * (0.1 + 0.45 * rng.random() ** 2)
    cv2.fillPoly(ink, _pixels(_anywhere(ink, rng) + outline), rng.randint(130, 255))


def _hair(ink: Array, unit: float, rng: Random) -> None:
    turns = np.cumsum([rng.gauss(0, 0.45) for _ in range(rng.randint(3, 14))]) + rng.uniform(0, 7)
    path = _anywhere(ink, rng) + np.cumsum(np.exp(1j * turns)) * unit * rng.uniform(0.1, 0.4)
    cv2.polylines(ink, _pixels(path), False, rng.randint(90, 255), math.ceil(unit / 16))


def _staple(ink: Array, unit: float, rng: Random) -> None:
    """Its two holes, and perhaps its wire."""
    ends = _anywhere(ink, rng) + np.array([0, unit * rng.uniform(3, 6) * 1j ** rng.uniform(0, 4)])
    for hole in _pixels(ends)[0].tolist():
        cv2.circle(ink, hole, math.ceil(unit * rng.uniform(0.08, 0.25)), 255, -1)
    if rng.random() < 0.5:
        cv2.polylines(ink, _pixels(ends), False, rng.randint(60, 255), math.ceil(unit / 6))


def _punched_hole(ink: Array, unit: float, rng: Random) -> None:
    centre, radius = _pixels(np.array([_anywhere(ink, rng)]))[0][0], unit * rng.uniform(1.2, 2.2)
    cv2.circle(ink, centre.tolist(), round(radius), 255, -1)
    if rng.random() < 0.5:  # Only its shadow shows.
        lit = centre + [round(rng.gauss(0, 0.2 * radius)) for _ in range(2)]
        cv2.circle(ink, lit.tolist(), round(radius * 0.95), 0, -1)


def _crease(ink: Array, unit: float, rng: Random) -> None:
    """A fold, a scratch on the film or the sheet's edge: a line that comes and goes."""
    heading = 1j ** (rng.randrange(2) + rng.gauss(0, 0.03))
    path = _anywhere(ink, rng) + heading * np.array([-1, 1]) * len(ink)
    line = np.zeros_like(ink)
    cv2.polylines(line, _pixels(path), False, 255, math.ceil(unit * rng.uniform(0.04, 0.3)))
    shown = noise.smooth(ink.shape, unit * rng.uniform(0.3, 2), rng) > rng.uniform(-0.5, 1.2)
    np.maximum(ink, line * shown, out=ink)


MARKS = (*[_blot] * 5, _hair, _hair, _staple, _punched_hole, _crease, _crease, clutter.specks)
