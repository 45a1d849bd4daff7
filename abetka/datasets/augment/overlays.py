"""What people put over print: it darkens the paper and leaves the text to be read."""

import re
import string
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.sample import Sample
from abetka.geometry.boxes import Array

_STOP = re.compile("[.,]")


def _under(sample: Sample, marks: Array, darkness: float) -> Sample:
    return sample.showing(sample.image * (1 - marks * np.float32(darkness / 255)))


def _lettering(marks: Array, place: Array, height: float, pen: float, rng: Random) -> None:
    """A few capitals through `place`, at any angle."""
    upright, text = np.zeros_like(marks), "".join(rng.choices(string.ascii_uppercase + "0", k=8))
    corner = round(place[0] - 3 * height), round(place[1] + height / 2)
    cv2.putText(upright, text, corner, cv2.FONT_HERSHEY_SIMPLEX, height / 22, 255, 1)
    upright = cv2.dilate(upright, np.ones((max(round(pen), 1),) * 2, np.uint8))
    turn = cv2.getRotationMatrix2D(place.tolist(), rng.uniform(20, 340), 1)
    np.maximum(marks, cv2.warpAffine(upright, turn, marks.shape[::-1]), out=marks)


def _anywhere(marks: Array, rng: Random) -> Array:
    return np.array([rng.random(), rng.random()]) * marks.shape[::-1]


def highlighter(sample: Sample, strength: float, rng: Random) -> Sample:
    marks = np.zeros_like(sample.image)
    for _ in range(3 if sample.characters else 0):
        first = rng.randrange(len(sample.characters))
        last = first + rng.randint(3, 20)
        # Often the mark ends just short of a stop, which must not be lost in its edge.
        stop = _STOP.search(sample.characters, first + 1, last) if rng.random() < 0.5 else None
        run = slice(first, stop.start() if stop else last)
        cells = sample.cells[run][sample.lines[run] == sample.lines[first]]
        reach = np.array([rng.uniform(-0.1, 0.4), rng.uniform(-0.2, 0.35)]) * sample.x_height
        corners = np.round([cells[0, :2] - reach, cells[-1, 2:] + reach]).astype(int).tolist()
        cv2.rectangle(marks, corners[0], corners[1], 255, -1)
    return _under(sample, marks, 0.12 + 0.45 * strength)


def halftone(sample: Sample, strength: float, rng: Random) -> Sample:
    """A shaded band, which a fax or a copier turns into patches of specks."""
    unit, shape = sample.x_height, sample.image.shape
    patches = noise.smooth(shape, unit * rng.uniform(1, 6), rng) * rng.uniform(0.1, 0.5)
    specks = noise.smooth(shape, unit * rng.uniform(0.06, 0.16), rng) + patches
    return _under(sample, cv2.compare(specks, 1.9 - 1.2 * strength, cv2.CMP_GT), 1)


def watermark(sample: Sample, strength: float, rng: Random) -> Sample:
    marks, height = np.zeros_like(sample.image), sample.x_height * rng.uniform(4, 16)
    for _ in range(2):
        _lettering(marks, _anywhere(marks, rng), height, height * rng.uniform(0.06, 0.22), rng)
    return _under(sample, marks, 0.15 + 0.42 * strength)


def stamp(sample: Sample, strength: float, rng: Random) -> Sample:
    """The rings and the legend of a round seal."""
    marks, unit = np.zeros_like(sample.image), sample.x_height
    centre, radius = _anywhere(marks, rng), unit * rng.uniform(6, 13)
    for share in (1, 0.94, 0.65):
        pen = max(round(unit * rng.uniform(0.08, 0.2)), 1)
        cv2.circle(marks, centre.astype(int).tolist(), round(radius * share), 255, pen)
    for side in (-0.8, 0, 0.8):
        place = centre + np.array([side * radius, 0])
        _lettering(marks, place, unit * rng.uniform(1.2, 2.2), unit * rng.uniform(0.05, 0.15), rng)
    return _under(sample, marks, 0.3 + 0.45 * strength)
