"""Marks that are not text, drawn into a sheet's ink so that the detector learns to pass them by."""

import math
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.geometry.boxes import Array


def specks(ink: Array, unit: float, rng: Random) -> None:
    height, width = ink.shape
    for _ in range(rng.choice([2, 5, 12, 40])):
        centre = rng.randrange(width), rng.randrange(height)
        size = unit * (0.02 + 0.13 * rng.random() ** 3)
        axes = round(size * rng.uniform(0.6, 1.8)), round(size)
        cv2.ellipse(ink, centre, axes, rng.uniform(0, 180), 0, 360, rng.randint(120, 255), -1)


def rule(ink: Array, start: tuple[float, float], end: tuple[float, float], width: float) -> None:
    first, last = ((round(x), round(y)) for x, y in (start, end))
    cv2.line(ink, first, last, 255, max(1, round(width)))


def underline(ink: Array, start: float, end: float, y: float, width: float, gap: float) -> None:
    """As a browser draws it, with a gap on both sides of each descender."""
    rows = ink[round(y - width / 2) :][: max(round(width), 1), round(start) : round(end)]
    if rows.size:
        near = np.ones((1, 2 * round(gap) + 1), np.uint8)
        rows[:, cv2.dilate(rows.max(axis=0, keepdims=True), near)[0] < 128] = 255


def frame(ink: Array, box: tuple[float, float, float, float], width: float) -> None:
    x0, y0, x1, y1 = map(round, box)
    cv2.rectangle(ink, (x0, y0), (x1, y1), 255, max(1, round(width)))


def button(ink: Array, box: tuple[float, float, float, float], radius: float, pen: float) -> None:
    """A box with round corners: filled, or outlined with a `pen`."""
    x0, y0, x1, y1 = box
    left, top = max(int(x0) - 1, 0), max(int(y0) - 1, 0)
    place = ink[top : int(y1) + 2, left : int(x1) + 2]
    y, x = np.indices(place.shape) + 0.5
    across = np.abs(x + left - (x0 + x1) / 2) - (x1 - x0) / 2 + radius
    down = np.abs(y + top - (y0 + y1) / 2) - (y1 - y0) / 2 + radius
    corner = np.hypot(across.clip(0), down.clip(0))
    depth = radius - corner - np.maximum(across, down).clip(max=0)
    cover = (depth + 0.5).clip(0, 1) - (depth + 0.5 - pen).clip(0, 1) * bool(pen)
    np.maximum(place, (255 * cover).astype(np.uint8), out=place)


def broken_rule(ink: Array, unit: float, rng: Random) -> None:
    """What a copier leaves of a form's rule: a row of dashes and dots, level or upright."""
    ink = ink if rng.random() < 0.6 else ink.T
    top, x = rng.randrange(len(ink)), rng.uniform(-0.5, 1) * ink.shape[1]
    rows, shade = slice(top, top + math.ceil(unit * rng.uniform(0.03, 0.2))), rng.randint(90, 255)
    for _ in range(rng.choice([2, 6, 30])):
        end = x + unit * rng.expovariate(1)
        dash = ink[rows, max(round(x), 0) : max(round(end), 0)]
        dash[:] = np.maximum(dash, shade)
        x = end + unit * rng.expovariate(1.5)


def scribble(ink: Array, unit: float, rng: Random) -> None:
    """A signature or a pen mark."""
    time = np.linspace(0, rng.uniform(3, 30), 160)
    x, y = (
        sum(
            rng.uniform(0.2, reach) * np.sin(rng.uniform(0.3, 2.5) * time + rng.uniform(0, 7))
            for _ in range(3)
        )
        for reach in (0.7, 1.2)
    )
    path = np.stack([x + time * rng.uniform(0.1, 0.5), y], axis=1) * unit
    path += (rng.uniform(-0.1, 0.9) * ink.shape[1], rng.random() * ink.shape[0])
    stroke = np.zeros_like(ink)
    thickness = max(1, round(unit * rng.uniform(0.04, 0.13)))
    cv2.polylines(stroke, [path.astype(np.int32)], False, rng.randint(110, 255), thickness)
    np.maximum(ink, stroke, out=ink)


def stamp(ink: Array, unit: float, rng: Random) -> None:
    """The rings and ornaments of a round seal."""
    centre = np.array([rng.randrange(ink.shape[1]), rng.randrange(ink.shape[0])])
    radius, shade = unit * rng.uniform(4, 10), rng.randint(70, 190)
    rings = np.zeros_like(ink)
    for share in (1, 0.94, 0.65):
        cv2.circle(rings, centre.tolist(), round(radius * share), shade, max(1, round(unit / 9)))
    for angle in np.arange(0, 2 * math.pi, unit / radius):
        place = centre + 0.8 * radius * np.array([math.cos(angle), math.sin(angle)])
        axes = round(unit * 0.5), round(unit * rng.uniform(0.1, 0.3))
        arc = rng.randint(0, 180), rng.randint(200, 400)
        cv2.ellipse(rings, place.astype(int).tolist(), axes, math.degrees(angle), *arc, shade, 2)
    np.maximum(ink, rings, out=ink)


def photograph(ink: Array, unit: float, rng: Random) -> None:
    tones = sum(
        noise.smooth(ink.shape, unit * grain, rng) * rng.uniform(5, 60) for grain in (0.2, 1, 4)
    )
    picture = np.clip(tones + rng.uniform(40, 220), 0, 255)
    if rng.random() < 0.5:
        dither = noise.smooth(ink.shape, unit * rng.uniform(0.05, 0.2), rng) * rng.uniform(0, 70)
        picture = (picture + dither > 128) * 255
    ink[:] = picture


def drawing(ink: Array, unit: float, rng: Random) -> None:
    """Strokes, hatching and blobs, as in an engraving, a map or a logo."""
    height, width = ink.shape
    for _ in range(rng.randint(2, 30)):
        x, y = rng.randrange(width), rng.randrange(height)
        dx, dy = rng.gauss(0, 2 * unit), rng.gauss(0, 2 * unit)
        if rng.random() < 0.5:
            for step in np.arange(rng.choice([1, 1, 8])) * unit / 4:
                rule(ink, (x + step, y), (x + dx + step, y + dy), unit * rng.uniform(0.03, 0.12))
        else:
            axes = round(abs(dx) + unit), round(abs(dy) / 2)
            thickness = rng.choice([-1, 1, 2, 3])
            cv2.ellipse(
                ink, (x, y), axes, rng.uniform(0, 180), 0, rng.randint(90, 360), 255, thickness
            )


def page_edge(ink: Array, unit: float, rng: Random) -> None:
    """The broken line and dirt that a binding or a sheet's edge leaves."""
    across = np.arange(ink.shape[1], dtype=np.float32) - rng.uniform(0, ink.shape[1])
    shadow = np.exp(-((across / (unit * rng.uniform(0.05, 0.9))) ** 2)) * rng.uniform(0.5, 1.6)
    grain = noise.smooth(ink.shape, unit * rng.uniform(0.1, 0.7), rng)
    ink[:] = np.clip((shadow * (1 + 0.6 * grain) - 0.5) * rng.uniform(200, 1500), 0, 255)


def barcode(ink: Array, unit: float, rng: Random) -> None:
    module = max(2, round(unit * rng.uniform(0.1, 0.5)))
    rows = rng.choice([1, ink.shape[0] // module + 1])
    bars = (noise.white((rows, ink.shape[1] // module + 1), rng) > 0).astype(np.uint8) * 255
    ink[:] = cv2.resize(bars, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)


FILLERS = (
    photograph,
    photograph,
    drawing,
    drawing,
    page_edge,
    page_edge,
    page_edge,
    barcode,
    specks,
)
