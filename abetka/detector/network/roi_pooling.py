"""Two ways to turn regions of the feature map into `[R, ROWS × COLUMNS × C]` vectors.

Both gather rows of the flattened map, which has a fast gradient and exports to plain ONNX.
"""

from functools import reduce

import numpy as np
import tensorflow as tf

from abetka.detector.anchors import FEATURE_STRIDE
from abetka.detector.network.box_coding import centre_and_size

ROWS, COLUMNS = 5, 4
SIDE_CONTEXT = 3.0
"""Pixels added on both sides of a region, so that the head sees the gaps beside it."""


def _bin_edges(boxes: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """Edges of the bins in feature cells: `[R, ROWS + 1]` down and `[R, COLUMNS + 1]` across."""
    centre, size = centre_and_size(boxes)
    size += np.array([2 * SIDE_CONTEXT, 0], np.float32)
    down = centre[:, 1:] + size[:, 1:] * np.linspace(-0.5, 0.5, ROWS + 1, dtype=np.float32)
    across = centre[:, :1] + size[:, :1] * np.linspace(-0.5, 0.5, COLUMNS + 1, dtype=np.float32)
    return down / FEATURE_STRIDE, across / FEATURE_STRIDE


def _gather(features: tf.Tensor, images: tf.Tensor, rows: tf.Tensor, cols: tf.Tensor) -> tf.Tensor:
    """Features `[R × M × N, C]` at whole rows `[R, M]` and columns `[R, N]`, clamped to the map."""
    height, width = tf.shape(features)[1], tf.shape(features)[2]
    rows, cols = (
        tf.cast(tf.minimum(tf.nn.relu(places), tf.cast(limit - 1, tf.float32)), tf.int32)
        for places, limit in ((rows, height), (cols, width))
    )
    row_starts = (tf.cast(images, tf.int32)[:, None] * height + rows) * width
    flat = tf.reshape(features, [-1, features.shape[-1]], name="sampled_map")
    places = tf.reshape(row_starts[:, :, None] + cols[:, None, :], [-1])
    return tf.gather(flat, places, name="sampled")


def _flatten(bins: tf.Tensor, features: tf.Tensor) -> tf.Tensor:
    return tf.reshape(bins, [-1, ROWS * COLUMNS * features.shape[-1]])


def crop_and_resize(features: tf.Tensor, images: tf.Tensor, boxes: tf.Tensor) -> tf.Tensor:
    """One bilinear sample at the centre of each bin."""
    y, x = ((edges[:, 1:] + edges[:, :-1]) / 2 - 0.5 for edges in _bin_edges(boxes))
    top, left = tf.floor(y), tf.floor(x)
    samples = [
        _gather(features, images, rows, cols)
        * tf.cast(tf.reshape(row_share[:, :, None] * col_share[:, None], [-1, 1]), features.dtype)
        for rows, row_share in ((top, 1 - (y - top)), (top + 1, y - top))
        for cols, col_share in ((left, 1 - (x - left)), (left + 1, x - left))
    ]
    return _flatten(reduce(tf.add, samples), features)  # ONNX Runtime's Sum is slower than Add.


def max_pool(features: tf.Tensor, images: tf.Tensor, boxes: tf.Tensor) -> tf.Tensor:
    """Fast R-CNN's pooling: the exact maximum over every feature cell that a bin touches."""

    def cells_of_bins(edges: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
        first = tf.floor(edges[:, :-1])
        last = tf.maximum(tf.math.ceil(edges[:, 1:]) - 1, first)
        span = tf.maximum(tf.reduce_max(last - first), 0) + 1
        # Short bins repeat their last cell, which leaves their maximum as it is.
        cells = tf.minimum(first[..., None] + tf.range(span), last[..., None])
        span = tf.cast(span, tf.int32)
        return tf.reshape(cells, [-1, first.shape[1] * span]), span

    (rows, row_span), (cols, col_span) = map(cells_of_bins, _bin_edges(boxes))
    shape = [-1, ROWS, row_span, COLUMNS, col_span, features.shape[-1]]
    cells = tf.reshape(_gather(features, images, rows, cols), shape)
    return _flatten(tf.reduce_max(cells, axis=[2, 4]), features)


POOLERS = {"crop": crop_and_resize, "max": max_pool}
