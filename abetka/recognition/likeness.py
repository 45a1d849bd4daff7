"""Weighing a doubtful character by its likeness to the sure ones of the same picture.

The detector must allow for every face, and one face's `1` is another's `I`. A page has few faces,
and mostly shows somewhere else how it prints each of the two.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from abetka.detector.runtime import CROWDED_OBJECTNESS, Detections
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.language.alphabet import ALIKE_IN_BOTH_CASES, shape_of
from abetka.preprocess.strips import MIDDLE
from abetka.recognition.readings import Reading

SURE = 0.93
DOUBT = 0.01
"""A character whose runner-up is less likely is left as it is."""
PATCH_SIZE, MARGIN = (10, 14), 2.5
SIZE_WEIGHTS = np.array([0.3, 1.0])
"""Every patch is cut to one size, so a difference in width or height is counted apart."""
MOST_EXAMPLES, NEAREST = 40, 2
ALIKE, UNLIKE = 0.02, 0.2
"""How much the grain of the print parts two impressions, and how much another face does."""
SAY = 4.0
_SMALL = {shape_of(small.upper()): shape_of(small) for small in ALIKE_IN_BOTH_CASES}


def by_likeness(readings: Sequence[Reading]) -> list[Reading]:
    """The same boxes in the same order, with new probabilities."""
    printed = [own for own in readings if own.ink.size]
    if not printed:
        return list(readings)
    found = Detections.join([own.found for own in printed])
    whole = found.objectness > CROWDED_OBJECTNESS
    doubted = np.flatnonzero(whole & (found.probabilities[:, 1] > DOUBT))
    unlikeness = _unlikeness(doubted, found, printed)
    found.shapes[doubted], found.probabilities[doubted] = _weighed(found[doubted], unlikeness)
    ends = pairwise(np.cumsum([0, *(len(own.found) for own in printed)]))
    weighed = {own: found[start:end] for own, (start, end) in zip(printed, ends, strict=True)}
    return [replace(own, found=weighed.get(own, own.found)) for own in readings]


def _unlikeness(doubted: Array, found: Detections, readings: Sequence[Reading]) -> Array:
    """Of each doubted character to the nearest examples of its shapes. NaN where it has none."""
    offered = found.shapes[doubted]
    examples, shown = _examples(found, offered)
    patches, log_sizes = _patches(np.append(doubted, examples), found, readings)
    unlikeness = np.full(offered.shape, np.nan)
    for shape in set(shown.tolist()):
        asked, ranks = np.nonzero(offered == shape)
        known = len(doubted) + np.flatnonzero(shown == shape)
        apart = 1 - patches[asked] @ patches[known].T
        apart += (log_sizes[asked, None] - log_sizes[known]) ** 2 @ SIZE_WEIGHTS
        unlikeness[asked, ranks] = np.sort(apart, axis=1)[:, :NEAREST].mean(axis=1)
    return _caseless(unlikeness, offered)


def _examples(found: Detections, offered: Array) -> tuple[Array, Array]:
    """Sure characters of the offered shapes, from all over the page, and their shapes."""
    sure = np.flatnonzero((found.probabilities[:, 0] > SURE) & (found.probabilities[:, 1] <= DOUBT))
    shown, kept = found.shapes[sure, 0], np.zeros(len(sure), bool)
    for shape in set(offered.ravel().tolist()):
        own = np.flatnonzero(shown == shape)
        kept[own[:: len(own) // MOST_EXAMPLES + 1]] = True
    return sure[kept], shown[kept]


def _caseless(unlikeness: Array, shapes: Array) -> Array:
    """A heading's `o` is as large as the text's `O`, so likeness cannot choose between the two."""
    smalls = np.reshape([_SMALL.get(own, own) for own in shapes.ravel().tolist()], shapes.shape)
    of_twins = np.where(smalls[:, None] == smalls[..., None], unlikeness[:, None], np.inf)
    return np.minimum(unlikeness, np.fmin.reduce(of_twins, axis=2))


def _patches(which: Array, found: Detections, readings: Sequence[Reading]) -> tuple[Array, Array]:
    """Each character's ink as a row, ready for correlation, and its log size on the picture."""
    owners = np.repeat(range(len(readings)), [len(own.found) for own in readings])[which]
    lefts = np.cumsum([0, *(own.ink.shape[1] for own in readings)])[owners]
    scales = np.array([(own.line.size * own.line.width, own.line.size) for own in readings])
    sizes = boxes.sizes(found.inks[which]).clip(0) + 2 * MARGIN
    (x, y), (across, down) = boxes.centres(found.inks[which]).T, map(_steps, PATCH_SIZE)
    columns = (x + lefts)[:, None] + sizes[:, :1] * across
    rows = (y + MIDDLE)[:, None] + sizes[:, 1:] * down
    patches = _bilinear(np.hstack([own.ink for own in readings]), columns, rows)
    patches -= patches.mean(axis=1, keepdims=True)
    patches /= np.linalg.norm(patches, axis=1, keepdims=True).clip(1)
    return patches, np.log(sizes * scales[owners])


def _steps(count: int) -> Array:
    return (np.arange(count) + 0.5) / count - 0.5


def _bilinear(sheet: Array, columns: Array, rows: Array) -> Array:
    """A grid for each row of `columns` and `rows`. The sheet may be too long for `cv2.remap`."""
    height, width = sheet.shape
    right, x = np.modf((columns[:, None] - 0.5).clip(0, width - 2))
    below, y = np.modf((rows[..., None] - 0.5).clip(0, height - 2))
    corners = (y * width + x).astype(int)
    a, b, c, d = (sheet.take(corners + n).astype(np.float32) for n in (0, 1, width, width + 1))
    right, below = right.astype(np.float32), below.astype(np.float32)
    upper, lower = a + (b - a) * right, c + (d - c) * right
    return (upper + (lower - upper) * below).reshape(-1, columns.shape[1] * rows.shape[1])


def _weighed(found: Detections, unlikeness: Array) -> tuple[Array, Array]:
    """Shapes with no example keep their probability, and the others share theirs anew."""
    shown = ~np.isnan(unlikeness)
    odds = np.where(shown, found.probabilities * (unlikeness.clip(0, UNLIKE) + ALIKE) ** -SAY, 0)
    shared = (found.probabilities * shown).sum(axis=1) / odds.sum(axis=1).clip(1e-12)
    probabilities = np.where(shown, odds * shared[:, None], found.probabilities)
    ranked = np.arange(len(found))[:, None], np.argsort(-probabilities, axis=1, kind="stable")
    return found.shapes[ranked], probabilities[ranked]
