"""The head: what a proposed region holds, and exactly where."""

from typing import NamedTuple

import keras
import tensorflow as tf
from keras import layers


class HeadOutputs(NamedTuple):
    class_logits: tf.Tensor  # [R, K]
    cell_offsets: tf.Tensor  # [R, 4]
    ink_offsets: tf.Tensor  # [R, 4]
    word_start_logits: tf.Tensor  # [R]


def build_head(pooled_width: int, width: int, classes: int, dropout: float) -> keras.Model:
    x = pooled = keras.Input((pooled_width,))
    for index in (1, 2):
        x = layers.Dense(width, activation="relu", name=f"dense{index}")(x)
        x = layers.Dropout(dropout)(x)
    small = keras.initializers.RandomNormal(stddev=0.01)
    outputs = [
        layers.Dense(units, kernel_initializer=small, dtype="float32", name=name)(x)
        for name, units in (("class_out", classes), ("geometry_out", 9))
    ]
    return keras.Model(pooled, outputs, name="head")


def split_outputs(classes: tf.Tensor, geometry: tf.Tensor) -> HeadOutputs:
    return HeadOutputs(classes, geometry[:, :4], geometry[:, 4:8], geometry[:, 8])
