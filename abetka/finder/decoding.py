"""From the finder's maps to lines: each connected core is one."""

from itertools import pairwise

import cv2
import numpy as np

from abetka.finder import maps
from abetka.finder.lines import TextLine, centre_line
from abetka.finder.runtime import BORDER, Maps
from abetka.geometry import boxes
from abetka.geometry.boxes import Array

CORE = 0.3
MIN_CONFIDENCE = 0.45
CLEAR_MANNER = 0.5
"""Between -1 for print and 1 for handwriting."""
SIZE_STEP = 0.6
"""In the logarithm of the size. Perspective changes it less from one half to the other."""
SHORTEST_FIELD, SHORTEST_LETTER = 1.5, 0.5
"""In x-heights."""


def decode(found: Maps, smallest: float = 0) -> list[TextLine]:
    """The lines whose size the finder can judge, in the pixels of the picture that it saw."""
    marked = found.cores > CORE
    cells = np.flatnonzero(marked)
    labels = cv2.connectedComponents(marked.view(np.uint8), connectivity=4)[1].take(cells)
    rows, columns = np.divmod(cells, marked.shape[1])
    places = (columns + 0.5 + 1j * (rows + 0.5)) * maps.CORE_STRIDE - BORDER * (1 + 1j)
    coarser, cores = maps.STRIDE // maps.CORE_STRIDE, found.cores.take(cells)
    coarse_cells = rows // coarser * found.attributes.shape[1] + columns // coarser
    # On rows, `take` is several times as fast as indexing.
    attributes = found.attributes.reshape(-1, maps.CHANNELS).take(coarse_cells, axis=0)
    strong = np.bincount(labels, cores > MIN_CONFIDENCE) > 0
    lines = (
        _line(places[own], cores[own], attributes.take(own, axis=0), smallest)
        for core in boxes.groups(labels)
        if strong[labels[core[0]]]
        for own in _parts(core, places, attributes)
    )
    return list(filter(None, lines))


def _parts(core: Array, places: Array, attributes: Array) -> list[Array]:
    """The cells of a core, cut between print and handwriting, and after a drop capital."""
    own = attributes.take(core, axis=0)
    pen, log_sizes = np.tanh(own[:, maps.HANDWRITTEN] / 2), own[:, maps.LOG_SIZE]
    mixed = min(pen.max(), -pen.min()) > CLEAR_MANNER
    if not mixed and np.ptp(log_sizes) <= SIZE_STEP:
        return [core]
    along = (places[core] / _axis(own.mean(axis=0))).real
    order = along.argsort()
    along, sizes = along[order], _size(own)[order]
    cuts = _manner_cuts(pen[order], along, sizes) if mixed else _size_cut(along, sizes)
    parts = np.split(core[order], cuts)
    return [own for part in parts for own in _parts(part, places, attributes)] if cuts else [core]


def _manner_cuts(pen: Array, along: Array, sizes: Array) -> list[int]:
    """Between the stretches that are clearly of one manner, where they differ."""
    steps = ((along - along[0]) / maps.STRIDE).astype(int)
    in_pen = (np.bincount(steps, pen) > 0)[steps]
    runs = np.split(np.arange(len(pen)), np.flatnonzero(np.diff(in_pen)) + 1)
    clear = [
        run
        for run in runs
        if abs(pen[run].mean()) > CLEAR_MANNER
        and np.ptp(along[run]) > SHORTEST_FIELD * sizes[run].mean()
    ]
    # The sum from the start turns where the manner does.
    sums = pen.cumsum()
    return [
        one[-1] + 1 + int((np.sign(pen[one].mean()) * sums[one[-1] : other[0]]).argmax())
        for one, other in pairwise(clear)
        if in_pen[one[0]] != in_pen[other[0]]
    ]


def _size_cut(along: Array, sizes: Array) -> list[int]:
    """At the clearest step in size, if it is a great one and leaves a letter on each side."""
    levels = np.log(sizes)
    cut = int(np.abs(np.cumsum(levels - levels.mean()))[:-1].argmax()) + 1
    shortest = min(np.ptp(along[:cut]), np.ptp(along[cut:])) / np.exp(levels.mean())
    step = abs(levels[:cut].mean() - levels[cut:].mean())
    return [cut] if shortest >= SHORTEST_LETTER and step > SIZE_STEP else []


def _axis(attributes: Array) -> complex:
    return complex(np.exp(0.5j * np.angle(complex(*attributes[maps.AXIS]))))


def _size(attributes: Array) -> Array:
    return np.asarray(maps.USUAL_SIZE * np.exp(attributes[..., maps.LOG_SIZE]))


def _line(places: Array, cores: Array, attributes: Array, smallest: float) -> TextLine | None:
    """`places` are the core's cells, as complex numbers."""
    confidence = float(np.sort(cores)[len(cores) * 4 // 5])
    weights = cores - 0.9 * CORE
    weights /= weights.sum()
    mean = weights @ attributes
    judged = smallest < _size(mean) < maps.LARGEST_SIZE
    if confidence < MIN_CONFIDENCE or mean[maps.TOO_SMALL] > 0 or not judged:
        return None
    axis = _axis(mean)
    points, sizes = centre_line(places, _size(attributes), weights, axis, maps.CORE_STRIDE / 2)
    light, handwritten = (1 / (1 + np.exp(-mean[[maps.LIGHT, maps.HANDWRITTEN]]))).tolist()
    upright = (complex(*mean[maps.DIRECTION]) / axis).real
    line = TextLine(points, sizes, confidence, light, handwritten, upright)
    return line if line.upright >= 0 else line.flipped()


def too_small(found: Maps) -> Array:
    """Boxes round the text that needs a closer look."""
    marked = (found.attributes[..., maps.TOO_SMALL] > 0).view(np.uint8)
    if not marked.any():
        return np.zeros((0, 4), int)
    stats = cv2.connectedComponentsWithStats(marked)[2][1:]
    corners, sizes = np.split(stats[stats[:, cv2.CC_STAT_AREA] >= 3, :4], 2, axis=1)
    return np.hstack([corners, corners + sizes]) * maps.STRIDE - BORDER
