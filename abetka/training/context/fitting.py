"""The context network's shape, batches and loss. A batch is some lines, taken as one graph."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

import numpy as np
import tensorflow as tf

from abetka.detector.context import OWN_OUTPUTS, Chain, chained
from abetka.geometry.boxes import Array
from abetka.models.graph import Weights
from abetka.training import graph
from abetka.training.context.examples import Example

BATCH_LINES = 200
WIDTHS = (64, 128)


def fit(
    examples: Sequence[Example],
    shapes: str,
    steps: int,
    rng: Random,
    start: Weights | None = None,
    report: Callable[[str], None] = print,
) -> Weights:
    alphabet = np.array(sorted(map(ord, shapes)))
    batches = batches_of(examples, alphabet, rng)
    model = graph.build(next(batches)[0].shape[1], 2, WIDTHS, OWN_OUTPUTS + len(alphabet))
    if start:
        graph.assign(model, start)
    return graph.fit(model, batches, _loss, steps, report) | {"alphabet": alphabet}


def batches_of(examples: Sequence[Example], alphabet: Array, rng: Random) -> Iterator[list[Array]]:
    while True:
        lines = rng.choices(examples, k=BATCH_LINES)
        found, opens, _ = chained([line.found for line in lines])
        chain = Chain.of(found, opens, alphabet)
        shapes = np.concatenate([line.shapes for line in lines])
        starts = np.concatenate([line.word_starts for line in lines])
        targets = np.column_stack([shapes != "", starts, found.shapes == shapes[:, None]])
        numbers = (part.astype(np.float32) for part in (chain.odds, targets))
        yield [chain.features, graph.fields_of(chain.neighbours), chain.classes, *numbers]


def _loss(outputs: tf.Tensor, classes: tf.Tensor, odds: tf.Tensor, targets: tf.Tensor) -> tf.Tensor:
    """A shape that the detector did not offer teaches nothing."""
    by_shape = tf.gather(outputs, OWN_OUTPUTS + classes, batch_dims=1)
    odds += tf.concat([outputs[:, :OWN_OUTPUTS], by_shape], axis=1)
    own = tf.nn.sigmoid_cross_entropy_with_logits(targets[:, :OWN_OUTPUTS], odds[:, :OWN_OUTPUTS])
    shape = -tf.reduce_sum(targets[:, OWN_OUTPUTS:] * tf.nn.log_softmax(odds[:, OWN_OUTPUTS:]), 1)
    return tf.reduce_mean(own[:, 0] + targets[:, 0] * own[:, 1] + shape)
