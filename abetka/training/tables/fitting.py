"""The table network's shape, batches and loss. A batch is some whole pages, taken as one graph."""

from collections.abc import Callable, Iterator, Sequence
from random import Random

import keras
import numpy as np
import tensorflow as tf

from abetka.datasets.synthetic.tables.examples import Example
from abetka.geometry.boxes import Array
from abetka.models.graph import Weights
from abetka.training import graph

BATCH_PHRASES = 2000
WIDTHS = (48, 64)


def build(page: Example) -> keras.Model:
    return graph.build(
        page.features.shape[1], page.neighbours.shape[1], WIDTHS, page.targets.shape[1]
    )


def fit(
    examples: Sequence[Example],
    steps: int,
    rng: Random,
    start: Weights | None = None,
    report: Callable[[str], None] = print,
) -> Weights:
    model = build(examples[0])
    if start:
        graph.assign(model, start)
    return graph.fit(model, batches_of(examples, rng), _loss, steps, report)


def _loss(odds: tf.Tensor, targets: tf.Tensor, weights: tf.Tensor) -> tf.Tensor:
    losses = weights * tf.nn.sigmoid_cross_entropy_with_logits(targets, odds)
    return tf.reduce_sum(losses) / BATCH_PHRASES


def batches_of(examples: Sequence[Example], rng: Random) -> Iterator[list[Array]]:
    pages, count = [], 0
    while True:
        for page in rng.sample(examples, len(examples)):
            pages.append((page.features, page.neighbours + count, page.targets, page.weights))
            count += len(page.features)
            if count >= BATCH_PHRASES:
                features, neighbours, *answers = map(np.concatenate, zip(*pages, strict=True))
                fields = graph.fields_of(neighbours)
                yield [features.astype("float32"), fields, *(a.astype("float32") for a in answers)]
                pages, count = [], 0
