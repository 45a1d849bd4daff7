"""The graph network in Keras, and its training loop. `models/graph` runs the same in NumPy.

N nodes of any number of graphs, F features, L layers.
"""

from collections.abc import Callable, Iterator, Sequence

import keras
import numpy as np
import tensorflow as tf
from keras import layers, ops

from abetka.geometry.boxes import Array
from abetka.models.graph import EPSILON, REACHES, Weights, receptive_fields
from abetka.training.optimizers import ConvolutionalMuon

LEARNING_RATE, WEIGHT_DECAY = 6e-3, 0.03
WARM_UP_STEPS, REPORT_STEPS = 40, 250


def build(feature_count: int, sides: int, widths: tuple[int, int], outputs: int) -> keras.Model:
    """Takes features `[N, F]` and receptive fields `[N, L, 1 + sides]`."""
    features = keras.Input((feature_count,))
    fields = keras.Input((len(REACHES), 1 + sides), dtype="int32")
    width, hidden_width = widths

    def normalised(state: keras.KerasTensor) -> keras.KerasTensor:
        return state * ops.rsqrt(ops.mean(ops.square(state), axis=1, keepdims=True) + EPSILON)

    read = layers.Dense(2 * width, activation="relu", name="read")(features)
    state = layers.Dense(width, name="embed")(read)
    for layer in range(len(REACHES)):
        heard = layers.Flatten()(_Gather()(normalised(state), fields[:, layer]))
        hidden = layers.Dense(hidden_width, activation="relu", name=f"listen{layer}")(heard)
        state += layers.Dense(width, kernel_initializer="zeros", name=f"update{layer}")(hidden)
    odds = layers.Dense(outputs, kernel_initializer="zeros", name="odds_out")(normalised(state))
    return keras.Model([features, fields], odds)


class _Gather(layers.Layer):
    """`ops.take` also checks for negative indices, which costs more than the taking."""

    def call(self, rows: tf.Tensor, indices: tf.Tensor) -> tf.Tensor:
        return tf.gather(rows, indices)


def fields_of(neighbours: Array) -> Array:
    return np.stack(list(receptive_fields(neighbours)), axis=1).astype(np.int32)


def assign(model: keras.Model, weights: Weights) -> None:
    for variable in model.weights:
        variable.assign(weights[variable.path])


def fit(
    model: keras.Model,
    batches: Iterator[Sequence[Array]],
    loss_of: Callable[..., tf.Tensor],
    steps: int,
    report: Callable[[str], None],
) -> dict[str, Array]:
    """A batch is features, fields, and whatever `loss_of` takes after the model's outputs."""
    optimizer = ConvolutionalMuon(
        weight_decay=WEIGHT_DECAY, adam_weight_decay=0.0, global_clipnorm=1.0
    )
    optimizer.build(model.trainable_variables)
    signature = [tf.TensorSpec((None, *part.shape[1:]), part.dtype) for part in next(batches)]

    @tf.function(input_signature=[signature], autograph=False)
    def learn(batch: list[tf.Tensor]) -> tf.Tensor:
        with tf.GradientTape() as tape:
            loss = loss_of(model(batch[:2]), *batch[2:])
        optimizer.apply(tape.gradient(loss, model.trainable_variables))
        return loss

    losses = []
    for step in range(1, steps + 1):
        share = min(step / WARM_UP_STEPS, 1, 1.4 * (steps + 1 - step) / steps)
        optimizer.learning_rate = LEARNING_RATE * share
        losses.append(float(learn(list(next(batches)))))
        if step % REPORT_STEPS == 0 or step == steps:
            report(f"step {step}: loss {np.mean(losses[-REPORT_STEPS:]):.4f}")
    return {variable.path: variable.numpy() for variable in model.weights}
