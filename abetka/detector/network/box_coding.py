"""Boxes as offsets from a reference box, as in the R-CNN papers."""

import tensorflow as tf

# Spreads typical offsets over about ±1, so that their loss weighs like the others.
OFFSET_GAIN = 5.0
MAX_LOG_GROWTH = 3.0


def centre_and_size(boxes: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    low, high = boxes[..., :2], boxes[..., 2:]
    return (low + high) / 2, high - low


def encode(boxes: tf.Tensor, references: tf.Tensor) -> tf.Tensor:
    centre, size = centre_and_size(boxes)
    origin, unit = centre_and_size(references)
    return OFFSET_GAIN * tf.concat([(centre - origin) / unit, tf.math.log(size / unit)], -1)


def decode(offsets: tf.Tensor, references: tf.Tensor) -> tf.Tensor:
    origin, unit = centre_and_size(references)
    offsets = offsets / OFFSET_GAIN
    centre = origin + offsets[..., :2] * unit
    size = unit * tf.exp(tf.clip_by_value(offsets[..., 2:], -MAX_LOG_GROWTH, MAX_LOG_GROWTH))
    return tf.concat([centre - size / 2, centre + size / 2], -1)


def pairwise_iou(first: tf.Tensor, second: tf.Tensor) -> tf.Tensor:
    """Every box of `[..., M, 4]` against every box of `[..., N, 4]`, as `[..., M, N]`."""
    ax0, ay0, ax1, ay1 = tf.unstack(first[..., :, None, :], axis=-1)
    bx0, by0, bx1, by1 = tf.unstack(second[..., None, :, :], axis=-1)
    width = tf.nn.relu(tf.minimum(ax1, bx1) - tf.maximum(ax0, bx0))
    shared = width * tf.nn.relu(tf.minimum(ay1, by1) - tf.maximum(ay0, by0))
    return shared / ((ax1 - ax0) * (ay1 - ay0) + (bx1 - bx0) * (by1 - by0) - shared + 1e-6)
