"""Geometry on arrays of `[x0, y0, x1, y1]` boxes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def sizes(boxes: Array) -> Array:
    return boxes[..., 2:] - boxes[..., :2]


def centres(boxes: Array) -> Array:
    return (boxes[..., 2:] + boxes[..., :2]) / 2


def areas(boxes: Array) -> Array:
    return (boxes[..., 2] - boxes[..., 0]) * (boxes[..., 3] - boxes[..., 1])


def from_centres(centre: Array, size: Array) -> Array:
    return np.concatenate([centre - size / 2, centre + size / 2], axis=-1)


def intersection(first: Array, second: Array) -> Array:
    """Shared area, box by box. Broadcast the arguments to get every pair."""
    width = np.minimum(first[..., 2], second[..., 2]) - np.maximum(first[..., 0], second[..., 0])
    height = np.minimum(first[..., 3], second[..., 3]) - np.maximum(first[..., 1], second[..., 1])
    return np.maximum(width, 0) * np.maximum(height, 0)


def iou(first: Array, second: Array) -> Array:
    shared = intersection(first, second)
    return shared / np.maximum(areas(first) + areas(second) - shared, 1e-9)


def corners(boxes: Array) -> Array:
    """`[N, 4]` boxes as `[N, 4, 2]` points, clockwise from the top left."""
    return boxes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 4, 2)


def pairs(points: Array) -> Array:
    """Points given as complex numbers, as `[..., 2]`."""
    return np.stack([points.real, points.imag], axis=-1)


def project(points: Array, matrix: Array) -> Array:
    """Points `[..., 2]` through a 3×3 homography."""
    moved = points @ matrix[:, :2].T + matrix[:, 2]
    return moved[..., :2] / moved[..., 2:]


def around(points: Array) -> Array:
    """The upright box around each row of `[N, K, 2]` points."""
    # NumPy is slow to reduce a short axis, unless it comes first.
    points = np.ascontiguousarray(points.swapaxes(0, 1))
    return np.concatenate([points.min(axis=0), points.max(axis=0)], axis=1)


def transform(boxes: Array, matrix: Array) -> Array:
    return around(project(corners(boxes), matrix))


def union(boxes: Array) -> Array:
    return np.concatenate([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)])


def contains(box: Array, points: Array) -> Array:
    return np.asarray(((points >= box[..., :2]) & (points < box[..., 2:])).all(axis=-1))


def _expand(counts: Array) -> tuple[Array, Array]:
    """Each index repeated `counts` times, and the number of each repeat."""
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(len(index)) - (np.cumsum(counts) - counts)[index]


def overlapping_pairs(boxes: Array) -> tuple[Array, Array]:
    """The indices of every two boxes that overlap, each pair once.

    Boxes are filed under the horizontal bands that they reach and swept from left to right, so
    the cost follows the number of neighbours and not the square of the number of boxes.
    """
    if len(boxes) < 2:
        return np.zeros(0, int), np.zeros(0, int)
    boxes = boxes.astype(np.float64) - np.tile(boxes[:, :2].min(axis=0), 2)
    band_height = max(float(np.mean(boxes[:, 3] - boxes[:, 1])), 1e-3)
    top, bottom = (np.floor(boxes[:, edge] / band_height).astype(int) for edge in (1, 3))
    index, step = _expand(bottom - top + 1)
    band = top[index] + step
    origin = band * (boxes[:, 2].max() + 1)
    order = np.argsort(origin + boxes[index, 0])
    index, band, origin = index[order], band[order], origin[order]
    reach = np.searchsorted(origin + boxes[index, 0], origin + boxes[index, 2])
    entry, ahead = _expand(np.maximum(reach - np.arange(len(index)) - 1, 0))
    first, second = index[entry], index[entry + ahead + 1]
    first_shared_band = band[entry] == np.maximum(top[first], top[second])
    overlap = first_shared_band & (intersection(boxes[first], boxes[second]) > 0)
    return first[overlap], second[overlap]


def overlaps_between(first: Array, second: Array) -> tuple[Array, Array]:
    """The indices into `first` and into `second` of the boxes that overlap."""
    if not (len(first) and len(second)):
        return np.zeros(0, int), np.zeros(0, int)
    one, other = overlapping_pairs(np.concatenate([first, second]))
    one, other = np.minimum(one, other), np.maximum(one, other)
    across = (one < len(first)) & (other >= len(first))
    return one[across], other[across] - len(first)


def connected(count: int, first: Array, second: Array) -> Array:
    """For each of `count` things, the lowest index that a chain of pairs links it with."""
    labels = np.arange(count)
    while (differ := labels[first] != labels[second]).any():
        one, other = labels[first[differ]], labels[second[differ]]
        np.minimum.at(labels, np.maximum(one, other), np.minimum(one, other))
        while (labels[labels] != labels).any():
            labels = labels[labels]
    return labels


def groups(labels: Array) -> list[Array]:
    """The indices that share each label, in their own order."""
    order = np.argsort(labels, kind="stable")
    changes = np.flatnonzero(labels[order[1:]] != labels[order[:-1]]) + 1
    return np.split(order, changes) if len(labels) else []


def merged(boxes: Array, reach: float = 0) -> Array:
    """One box for each cluster of boxes that overlap, or would if grown by `reach`."""
    links = overlapping_pairs(boxes + np.array([-reach, -reach, reach, reach]))
    clusters = groups(connected(len(boxes), *links))
    return np.array([union(boxes[cluster]) for cluster in clusters]).reshape(-1, 4)
