"""The line reader as a training task: its network, its batches and the CTC loss."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import cycle, islice
from random import Random
from typing import cast

import cv2
import numpy as np
import tensorflow as tf

from abetka.datasets.fonts import catalogue
from abetka.evaluation.text_metrics import Errors
from abetka.geometry.boxes import Array
from abetka.language.alphabet import CHARACTERS, shape_of, shapes_of
from abetka.reader.decoding import greedy
from abetka.reader.network import CRNN
from abetka.reader.strips import FRAME_WIDTH, HEIGHT
from abetka.reader.twins import twin_classes
from abetka.training import weights
from abetka.training.loop import Batch, Task
from abetka.training.material import gather_material
from abetka.training.reader import line_sources
from abetka.training.reader.lettering import lettering
from abetka.training.reader.line_sources import Line, Lines
from abetka.training.reader.real_hands import real_hands
from abetka.training.settings import Settings

# Lines are made for several batches at once and sorted by width, which saves on padding.
BATCHES_A_ROUND = 16
# Few distinct widths, since the CPU kernels are compiled anew for each.
WIDTH_STEP = 64
MOST_SQUEEZE = 1.5
IMPOSSIBLE = -50.0
MOST_OWN_TEXT = 500_000
REAL_HANDS_WEIGHT, SIGNS_WEIGHT = 0.65, 0.3
"""Against 1 for the synthetic hands."""


def reader_task(settings: Settings, report: Callable[[str], None]) -> Task:
    if settings.fine_tunes:
        model = cast(CRNN, weights.starting_point(settings))
    else:
        shapes = shapes_of(CHARACTERS + " " + settings.characters)
        model = CRNN(shapes, dropout=settings.dropout, deep=True)
    own = line_sources.labelled(settings.data)
    wants_fonts = not own or bool(settings.fonts or settings.texts)
    material = gather_material(
        settings, model.shapes, "".join(line.text for line in own), report, wants_fonts
    )
    sources: list[tuple[Lines, float]] = []
    validation: list[Line] = []
    if wants_fonts:
        training, held_out = (
            line_sources.synthetic(faces, material, model.shapes)
            for faces in catalogue.split(material.faces)
        )
        sources.append((training, 1))
        sources.append((lettering(catalogue.split(material.faces)[0], model.shapes), SIGNS_WEIGHT))
        validation = [] if own else held_out(Random("validation"), settings.validation_size)
    if settings.hands:
        hands, held = real_hands(settings.hands, model.shapes)
        report(f"{len(held)} lines are by writers who are kept aside")
        sources.append((hands, REAL_HANDS_WEIGHT))
        held = Random(0).sample(held, min(len(held), settings.validation_size))
        validation += line_sources.as_written(held)
    if own:
        own, held = line_sources.split(own, settings.validation_size)
        report(f"{len(own)} lines to train on, {len(held)} to validate on")
        sources.append((line_sources.varied(own), 1))
        validation = line_sources.as_written(held)
    _remember([*(line.text for line in own), " ".join(material.own_words)], model, report)

    @lru_cache(maxsize=1)
    def round_of(number: int) -> list[list[Line]]:
        rng = Random(f"{settings.seed}/{number}")
        lines = line_sources.mixed(sources)(rng, settings.batch * BATCHES_A_ROUND)
        return rng.sample(_by_width(lines, settings.batch), BATCHES_A_ROUND)

    def batch(step: int) -> Batch:
        number, place = divmod(step, BATCHES_A_ROUND)
        return _batch(_squeezed(round_of(number)[place]), model.shapes)

    return Task(
        model,
        batch,
        lambda tensors, training: _losses(model, tensors, training),
        [_batch(lines, model.shapes) for lines in _by_width(validation, settings.batch)],
        criterion="cer",
    )


def _remember(lines: list[str], model: CRNN, report: Callable[[str], None]) -> None:
    """Add the user's text to that which the model keeps for its beam."""
    known = model.own_text.splitlines()
    old, shaped = set(known), ("".join(map(shape_of, line)) for line in lines if line)
    text = "\n".join(known + [line for line in shaped if line not in old])
    if len(text) > MOST_OWN_TEXT:
        report(f"the beam will know only the last {MOST_OWN_TEXT:,} characters of your text")
    model.own_text = text[-MOST_OWN_TEXT:]


def _width(line: Line) -> int:
    return line.ink.shape[1]


def _by_width(lines: list[Line], size: int) -> list[list[Line]]:
    """Batches of one size. The last is filled up from the first lines."""
    ordered = cycle(sorted(lines, key=_width))
    return [list(islice(ordered, size)) for _ in range(0, len(lines), size)]


def _squeezed(lines: list[Line]) -> list[Line]:
    """The widest few are narrowed, or all the others would pay for their padding."""
    widths = list(map(_width, lines))
    most = max(np.median(widths), max(widths) / MOST_SQUEEZE)
    most = math.ceil(most / WIDTH_STEP) * WIDTH_STEP
    return [
        line._replace(ink=cv2.resize(line.ink, (most, HEIGHT), interpolation=cv2.INTER_AREA))
        if _width(line) > most
        else line
        for line in lines
    ]


def _batch(lines: Sequence[Line], shapes: str) -> Batch:
    classes = {shape: number for number, shape in enumerate(shapes, 1)}
    labels = [
        [classes[shape] for shape in map(shape_of, line.text) if shape in classes] for line in lines
    ]
    # CTC needs a frame for each label, and one more between two that are alike.
    needed = max(FRAME_WIDTH * (len(own) + int(np.sum(np.diff(own) == 0))) for own in labels)
    width = -(-max(needed, *map(_width, lines)) // WIDTH_STEP) * WIDTH_STEP
    inks = np.zeros((len(lines), HEIGHT, width, 1), np.float32)
    padded = np.zeros((len(lines), max(map(len, labels)) + 1), np.int32)
    for index, ((ink, *_), own) in enumerate(zip(lines, labels, strict=True)):
        inks[index, :, : ink.shape[1], 0] = ink / np.float32(255)
        padded[index, : len(own)] = own
    either_script = np.array([line.either_script for line in lines])
    for latin, cyrillic in twin_classes(shapes):
        padded[either_script[:, None] & (padded == cyrillic)] = latin
    return {"ink": inks, "labels": padded, "either_script": either_script}


def _with_twins_as_one(logits: tf.Tensor, shapes: str) -> tf.Tensor:
    """Each Latin letter takes the probability of its Cyrillic twin too.

    Real hands are all Latin. Were they taught so, real ink would come to mean Latin.
    """
    twins, lends = np.arange(len(shapes) + 1), np.zeros(len(shapes) + 1, bool)
    for latin, cyrillic in twin_classes(shapes):
        twins[latin], lends[cyrillic] = cyrillic, True
    theirs = tf.gather(logits, twins, axis=2)
    both = logits + tf.nn.softplus(theirs - logits) * (twins != np.arange(len(twins)))
    return tf.where(lends, IMPOSSIBLE, both)


def _losses(model: CRNN, batch: Mapping[str, tf.Tensor], training: bool) -> dict[str, tf.Tensor]:
    logits, labels = model.logits(batch["ink"], training), batch["labels"]
    logits = tf.where(
        batch["either_script"][:, None, None], _with_twins_as_one(logits, model.shapes), logits
    )
    frames = tf.fill([tf.shape(logits)[0]], tf.shape(logits)[1])
    losses = tf.nn.ctc_loss(
        tf.sparse.from_dense(labels), logits, None, frames, logits_time_major=False, blank_index=0
    )
    names = np.array(["", *model.shapes])

    def rates(scores: Array, truths: Array) -> Array:
        pairs = zip(truths, map(greedy, scores), strict=True)
        total = sum(
            (Errors.between(*("".join(names[classes]) for classes in pair)) for pair in pairs),
            Errors(),
        )
        return np.array([total.cer, total.wer], np.float32)

    cer, wer = tf.unstack(
        tf.numpy_function(rates, [tf.stop_gradient(logits), labels], tf.float32, stateful=False), 2
    )
    lengths = tf.cast(tf.math.count_nonzero(labels, axis=1), tf.float32) + 1
    # Under a logarithm, a line whose label is wrong cannot outweigh the others.
    softened = lengths * tf.math.log1p(losses / lengths)
    return {"loss": tf.reduce_sum(softened) / tf.reduce_sum(lengths), "cer": cer, "wer": wer}
