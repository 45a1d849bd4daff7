"""What the detector makes of synthetic lines, with the right answers."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from abetka.datasets.sample import Sample
from abetka.datasets.synthetic import clutter
from abetka.datasets.synthetic.tiles import TileMaker
from abetka.detector.context import leaves_doubt
from abetka.detector.runtime import Detections, Detector
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.language.alphabet import UNKNOWN, UNKNOWN_EXAMPLES, shape_of
from abetka.recognition.packing import detect_packed

BLOCKS_A_SHEET = 25
MIN_OVERLAP = 0.25
OWN_REACH = 0.7 * X_HEIGHT
DIRT = ((clutter.specks, 0.08), (clutter.broken_rule, 0.08), (clutter.scribble, 0.02))
STRAY_SHARE = 0.1


@dataclass(frozen=True)
class Example:
    found: Detections
    """From left to right."""
    shapes: Array
    """The true shape of each, or an empty string where there is no character."""
    word_starts: Array


def random_examples(maker: TileMaker, detector: Detector, rng: Random) -> list[Example]:
    strips = [strip for _ in range(BLOCKS_A_SHEET) for strip in maker.long_strips(rng)]
    found = detect_packed([_soiled(255 - strip.image, rng) for strip in strips], detector)
    return [example for example in map(labelled, found, strips) if leaves_doubt(example.found)]


def _soiled(ink: Array, rng: Random) -> Array:
    """On real pages a faint detection is more often dirt than a character."""
    dirt = np.zeros(np.multiply(ink.shape, 2), np.uint8)
    for mark, share in DIRT:
        if rng.random() < share:
            mark(dirt, 2 * X_HEIGHT, rng)
    dirt = cv2.resize(cv2.GaussianBlur(dirt, (0, 0), rng.uniform(0.5, 1.6)), ink.shape[::-1])
    if rng.random() < STRAY_SHARE:
        # Some of its own print, upside down, stands in for whatever lies at the line's ends.
        reach = rng.randint(5, round(1.3 * X_HEIGHT))
        stray = np.roll(ink[::-1], (rng.randint(-12, 12), rng.randrange(ink.shape[1])), (0, 1))
        end = rng.choice([slice(reach), slice(-reach, None)])
        dirt[:, end] = stray[:, end] * rng.uniform(0.3, 1)
    return np.maximum(ink, dirt)


def labelled(found: Detections, truth: Sample) -> Example:
    """Each character goes to one detection at most: that which fits and names it best."""
    x, y = boxes.centres(found.cells).T
    own = np.flatnonzero(np.abs(y) < OWN_REACH)
    found = found[own[np.argsort(x[own])]]
    shapes = np.array([UNKNOWN if c in UNKNOWN_EXAMPLES else shape_of(c) for c in truth.characters])
    left, right = found.cells[:, None, 0], found.cells[:, None, 2]
    shared = np.minimum(right, truth.cells[:, 2]) - np.maximum(left, truth.cells[:, 0])
    overlaps = shared / (right - left + boxes.sizes(truth.cells)[:, 0] - shared)
    named = (found.probabilities[..., None] * (found.shapes[..., None] == shapes)).sum(axis=1)
    merits = np.where(overlaps > MIN_OVERLAP, overlaps + np.sqrt(named), 0)
    matches = np.full(len(found), -1)
    while merits.any():
        detection, character = np.unravel_index(merits.argmax(), merits.shape)
        matches[detection] = character
        merits[detection], merits[:, character] = 0, 0
    # Where a word's first character is missed, the next one starts it.
    words, starts = truth.word_starts.cumsum()[matches[matches >= 0]], np.zeros(len(found), bool)
    starts[matches >= 0] = np.diff(words, prepend=-1) > 0
    return Example(found, np.where(matches >= 0, shapes[matches], ""), starts)
