"""The region proposal network: an objectness score and a cell for every anchor."""

import keras
import tensorflow as tf
from keras import layers

from abetka.detector.anchors import ANCHOR_SIZE, ANCHOR_STRIDE, ANCHORS_ACROSS
from abetka.detector.network import box_coding

OUTPUTS_PER_ANCHOR = 5
BACKGROUND_LOGIT = -3.0


def build_rpn(channels: int) -> keras.Model:
    features = keras.Input((None, None, channels))
    hidden = layers.Conv2D(channels // 2, 1, activation="relu", name="rpn_hidden")(features)
    outputs = layers.Conv2D(
        ANCHORS_ACROSS * OUTPUTS_PER_ANCHOR,
        1,
        kernel_initializer=keras.initializers.RandomNormal(stddev=0.01),
        dtype="float32",
        name="rpn_out",
    )(hidden)
    return keras.Model(features, outputs, name="rpn")


def split_outputs(outputs: tf.Tensor) -> tuple[tf.Tensor, tf.Tensor]:
    """Logits `[B, H/4, W/2]` and offsets `[B, H/4, W/2, 4]`, one to an anchor."""
    shape = tf.shape(outputs)
    grid = tf.reshape(outputs, [shape[0], shape[1], -1, OUTPUTS_PER_ANCHOR])
    return grid[..., 0] + BACKGROUND_LOGIT, grid[..., 1:]


def peak_scores(logits: tf.Tensor) -> tf.Tensor:
    """Objectness at the anchors that beat their eight neighbours, and 0 elsewhere."""
    highest = tf.nn.max_pool2d(logits[..., None], 3, 1, "SAME")[..., 0]
    return tf.sigmoid(logits) * tf.cast(logits >= highest, tf.float32)


def anchor_boxes(places: tf.Tensor) -> tf.Tensor:
    """The anchors at `[R, 3]` places, each an image, a row and a column."""
    centre = (tf.cast(tf.gather(places, [2, 1], axis=1), tf.float32) + 0.5) * ANCHOR_STRIDE
    return tf.concat([centre - ANCHOR_SIZE / 2, centre + ANCHOR_SIZE / 2], -1)


def proposals_at(places: tf.Tensor, offsets: tf.Tensor) -> tf.Tensor:
    return box_coding.decode(tf.gather_nd(offsets, places), anchor_boxes(places))
