"""From the finder's maps to lines: each connected core is one."""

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
SHORTEST_FIELD, SHORTEST_LETTER = 4.0, 0.5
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
    """The cells of a core, cut where print turns into handwriting and after a drop capital."""
    own = attributes.take(core, axis=0)
    pen, log_sizes = np.tanh(own[:, maps.HANDWRITTEN] / 2), own[:, maps.LOG_SIZE]
    if min(pen.max(), -pen.min()) > CLEAR_MANNER:
        parts, (low, high) = _halves(pen, places[core], own, SHORTEST_FIELD)
        differ = min(high, -low) > CLEAR_MANNER
    elif differ := np.ptp(log_sizes) > SIZE_STEP:
        parts, (low, high) = _halves(log_sizes, places[core], own, SHORTEST_LETTER)
        differ = high - low > SIZE_STEP
    if not differ:
        return [core]
    return [piece for part in parts for piece in _parts(core[part], places, attributes)]


def _halves(
    signal: Array, places: Array, attributes: Array, shortest: float
) -> tuple[list[Array], list[float]]:
    """A core cut at the signal's clearest step, with its two levels: 0 if a half is too short."""
    mean = attributes.mean(axis=0)
    along = (places / _axis(mean)).real / _size(mean)
    order = along.argsort()
    halves = np.split(order, [np.abs(np.cumsum(signal[order] - signal.mean()))[:-1].argmax() + 1])
    long_enough = min(np.ptp(along[half]) for half in halves) >= shortest
    return halves, sorted(signal[half].mean() * long_enough for half in halves)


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
