"""Weighing a doubtful character by its likeness to the sure ones of the same picture.

The detector must allow for every face, and one face's `1` is another's `I`. A page has few faces,
and mostly shows somewhere else how it prints each of the two.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import cv2
import numpy as np

from abetka.detector.runtime import CROWDED_OBJECTNESS, Detections
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.language.alphabet import ALIKE_IN_BOTH_CASES, shape_of
from abetka.preprocess.strips import MIDDLE
from abetka.recognition.readings import Reading

SURE = 0.97
DOUBT = 0.01
"""A character whose runner-up is less likely is left as it is."""
PATCH_SIZE, MARGIN = (10, 14), 2.5
SIZE_WEIGHTS = np.array([0.3, 1.0])
"""Ink boxes are cut to one size, so a difference in width or height is counted apart."""
NEAREST = 2
ALIKE, UNLIKE = 0.02, 0.2
"""How much the grain of the print parts two impressions, and how much another face does."""
SAY = 4.0
LONGEST_STRIP = 2**15 - 1
"""What `cv2.remap` takes."""
_SMALL = {shape_of(small.upper()): shape_of(small) for small in ALIKE_IN_BOTH_CASES}


def by_likeness(readings: Sequence[Reading]) -> list[Reading]:
    """The same boxes in the same order, with new probabilities."""
    printed = [own for own in readings if 0 < own.ink.shape[1] < LONGEST_STRIP]
    if not printed:
        return list(readings)
    found = Detections.join([own.found for own in printed])
    found = _weighed(found, _unlikeness(found, printed))
    ends = pairwise(np.cumsum([0, *(len(own.found) for own in printed)]))
    weighed = {own: found[start:end] for own, (start, end) in zip(printed, ends, strict=True)}
    return [replace(own, found=weighed.get(own, own.found)) for own in readings]


def _unlikeness(found: Detections, readings: Sequence[Reading]) -> Array:
    """Of each doubtful character to the nearest examples of its shapes. NaN where they are few."""
    whole = found.objectness > CROWDED_OBJECTNESS
    doubted = np.flatnonzero(whole & (found.probabilities[:, 1] > DOUBT))
    sure = np.flatnonzero(found.probabilities[:, 0] > SURE)
    offered, shown = _caseless(found.shapes[doubted]), _caseless(found.shapes[sure, 0])
    patches, log_sizes = map(np.concatenate, zip(*map(_patches, readings), strict=True))
    unlikeness = np.full(found.shapes.shape, np.nan)
    for shape in set(offered.flat) & set(shown):
        rows, ranks = np.nonzero(offered == shape)
        asked, examples = doubted[rows], sure[shown == shape]
        apart = 1 - patches[asked] @ patches[examples].T
        apart += (log_sizes[asked, None] - log_sizes[examples]) ** 2 @ SIZE_WEIGHTS
        apart[asked[:, None] == examples] = np.nan
        unlikeness[asked, ranks] = np.sort(apart, axis=1)[:, :NEAREST].mean(axis=1)
    return unlikeness


def _caseless(shapes: Array) -> Array:
    """A heading's `o` is as large as the text's `O`, so likeness cannot choose between the two."""
    return np.reshape([_SMALL.get(shape, shape) for shape in shapes.ravel().tolist()], shapes.shape)


def _patches(reading: Reading) -> tuple[Array, Array]:
    """Each character's ink as a row, ready for correlation, and its log size on the picture."""
    inks, line = reading.found.inks, reading.line
    sizes = boxes.sizes(inks).clip(0) + 2 * MARGIN
    steps = np.stack(np.meshgrid(*((np.arange(n) + 0.5) / n - 0.5 for n in PATCH_SIZE)), axis=-1)
    centres = boxes.centres(inks) + np.array([-0.5, MIDDLE - 0.5])
    places = (centres[:, None] + sizes[:, None] * steps.reshape(-1, 2)).astype(np.float32)
    patches = cv2.remap(reading.ink, places, None, cv2.INTER_LINEAR).astype(np.float32)
    patches -= patches.mean(axis=1, keepdims=True)
    patches /= np.linalg.norm(patches, axis=1, keepdims=True).clip(1)
    return patches, np.log(sizes * line.size * np.array([line.width, 1]))


def _weighed(found: Detections, unlikeness: Array) -> Detections:
    """Shapes with no example keep their probability, and the others share theirs anew."""
    shown = ~np.isnan(unlikeness)
    odds = np.where(shown, found.probabilities * (unlikeness.clip(0, UNLIKE) + ALIKE) ** -SAY, 0)
    shared = (found.probabilities * shown).sum(axis=1) / odds.sum(axis=1).clip(1e-12)
    probabilities = np.where(shown, odds * shared[:, None], found.probabilities)
    ranked = np.arange(len(found))[:, None], np.argsort(-probabilities, axis=1, kind="stable")
    return replace(found, shapes=found.shapes[ranked], probabilities=probabilities[ranked])
