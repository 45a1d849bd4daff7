"""The finder's targets and losses."""

from collections.abc import Mapping, Sequence

import numpy as np
import tensorflow as tf

from abetka.datasets.synthetic.scenes.scene import Scene
from abetka.finder import maps
from abetka.finder.network import CORES_ACROSS, Finder
from abetka.geometry.boxes import Array

NOT_TEXT_SIZE = 45.0
"""Strokes of text this large are no line. From `LARGEST_SIZE` up to here, anything goes."""
BLURRED_SIZE = 2.0
"""Nor is text this small, though a paragraph of it may look like a letter."""
WEIGHTS = {"core": 3.0, "too_small": 0.5, "size": 3.0, "angle": 0.6, "light": 0.5, "hand": 1.2}


def make_batch(scenes: Sequence[Scene]) -> dict[str, Array]:
    truth = np.stack([scene.truth for scene in scenes])
    size, core = truth["x_height"], truth["core"]
    learnt = (size >= maps.SMALLEST_SIZE) & (size <= maps.LARGEST_SIZE)
    # The fullest cell of each few speaks for them all, as a thin core may pass through only one.
    count, side = len(scenes), size.shape[1] // CORES_ACROSS
    cells = truth.reshape(count, side, CORES_ACROSS, side, CORES_ACROSS)
    coarse = np.where(
        cells["core"][:, :, 0, :, 0] > cells["core"][:, :, 1, :, 1],
        cells[:, :, 0, :, 0],
        cells[:, :, 1, :, 1],
    )
    angle, own_size = coarse["angle"], coarse["x_height"]
    wanted = np.empty((count, side, side, maps.CHANNELS), np.float32)
    wanted[..., maps.LOG_SIZE] = np.log(own_size.clip(1) / maps.USUAL_SIZE)
    wanted[..., maps.AXIS] = np.stack([np.cos(2 * angle), np.sin(2 * angle)], axis=-1)
    wanted[..., maps.DIRECTION] = np.stack([np.cos(angle), np.sin(angle)], axis=-1)
    wanted[..., maps.LIGHT], wanted[..., maps.HANDWRITTEN] = coarse["light"], coarse["handwritten"]
    wanted[..., maps.TOO_SMALL] = (own_size > 0) & (own_size < maps.CLEAR_SIZE)
    on_line = (own_size >= maps.SMALLEST_SIZE) & (own_size <= NOT_TEXT_SIZE)
    return {
        "picture": np.stack([scene.picture for scene in scenes]),
        "cores": core * learnt,
        "counted": (learnt | (size < BLURRED_SIZE) | (size > NOT_TEXT_SIZE)).astype(np.float32),
        "attributes": wanted,
        "on_line": coarse["core"] * on_line,
    }


def _focused(wanted: tf.Tensor, logits: tf.Tensor) -> tf.Tensor:
    """Cross-entropy above its least, with little weight on the cells that are right already."""
    entropy = tf.math.xlogy(wanted, wanted) + tf.math.xlogy(1 - wanted, 1 - wanted)
    focus = 0.25 + tf.abs(wanted - tf.stop_gradient(tf.sigmoid(logits)))
    return (tf.nn.sigmoid_cross_entropy_with_logits(wanted, logits) + entropy) * focus


def finder_losses(
    model: Finder, batch: Mapping[str, tf.Tensor], training: bool
) -> dict[str, tf.Tensor]:
    """Each loss, their weighted sum as `loss`, and as `error` one less the cores' Dice overlap."""
    cores, found = model.logits(maps.as_input(tf.cast(batch["picture"], tf.float32)), training)
    wanted, counted, true_cores = batch["attributes"], batch["counted"], batch["cores"]
    # A sign's few letters count for more than as many on a full page.
    on_line = batch["on_line"] / tf.sqrt(tf.reduce_sum(batch["on_line"], [1, 2], True) + 100)
    on_line /= tf.reduce_sum(on_line) + 1
    fullness = tf.sqrt(tf.reduce_mean(true_cores, [1, 2], True) + 0.03)

    def binary(channel: int) -> tf.Tensor:
        return tf.nn.sigmoid_cross_entropy_with_logits(wanted[..., channel], found[..., channel])

    miss = found - wanted
    turned = tf.abs(miss[..., maps.AXIS]) + miss[..., maps.DIRECTION] ** 2
    losses = {
        "core": 4 * tf.reduce_mean(_focused(true_cores, cores) * counted / fullness),
        "too_small": 2 * tf.reduce_mean(binary(maps.TOO_SMALL)),
        "size": tf.reduce_sum(tf.abs(miss[..., maps.LOG_SIZE]) * on_line),
        "angle": tf.reduce_sum(turned * on_line[..., None]),
        "light": tf.reduce_sum(binary(maps.LIGHT) * on_line),
        "hand": tf.reduce_sum(binary(maps.HANDWRITTEN) * on_line),
    }
    marked = tf.sigmoid(cores) * counted
    squares = tf.reduce_sum(marked**2 + true_cores**2) + 1
    error = 1 - 2 * tf.reduce_sum(marked * true_cores) / squares
    total = error + tf.add_n([WEIGHTS[name] * loss for name, loss in losses.items()])
    return {"loss": total, "error": error, **losses}
