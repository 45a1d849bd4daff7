"""The line reader as a training task: its network, its lines and the CTC loss."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import cast

import cv2
import numpy as np
import tensorflow as tf

from abetka.alphabet import CHARACTERS, shape_of, shapes_of
from abetka.boxes import Array
from abetka.datasets import fonts, handwriting
from abetka.datasets.face_picker import FacePicker
from abetka.datasets.transcripts import transcripts
from abetka.errors import InputError
from abetka.evaluation.text_metrics import Errors
from abetka.prepare import polarity
from abetka.reader.decoding import greedy
from abetka.reader.network import CRNN
from abetka.reader.strips import FRAME_WIDTH, HEIGHT, cut_strip
from abetka.recognise.handwriting import line_ink
from abetka.sources import Input, open_source
from abetka.training import weights
from abetka.training.loop import Batch, Task
from abetka.training.material import Material, gather_material
from abetka.training.settings import Settings

Line = tuple[Array, str]
Lines = Callable[[Random, int], list[Line]]

LINE_LENGTHS = (0, 2, 2, 9, 16, 16, 24, 24, 36)
# Few distinct widths, since the CPU kernels are compiled anew for each.
WIDTH_STEP = 64
VALIDATION_SHARE = 0.1


def reader_task(settings: Settings, report: Callable[[str], None]) -> Task:
    if settings.fine_tunes:
        model = cast(CRNN, weights.starting_point(settings))
    else:
        model = CRNN(shapes_of(CHARACTERS + " " + settings.characters), settings.dropout)
    own = _labelled(settings.data)
    wants_fonts = not own or bool(settings.fonts or settings.texts)
    material = gather_material(
        settings, model.shapes, "".join(text for _, text in own), report, wants_fonts
    )
    sources: list[Lines] = []
    count = max(settings.validation_size // settings.batch, 1)
    if wants_fonts:
        training, held_out = (_synthetic(faces, material) for faces in fonts.split(material.faces))
        sources.append(training)
        validation = [held_out(Random(f"validation/{n}"), settings.batch) for n in range(count)]
    if own:
        Random(0).shuffle(own)
        held = min(max(round(VALIDATION_SHARE * len(own)), 1), settings.validation_size)
        report(f"{len(own) - held} lines to train on, {held} to validate on")
        sources.append(_varied(own[held:] or own))
        # Batches are all one size, so the last is filled up from the first lines.
        kept = cycle(sorted(own[:held], key=_width))
        validation = [list(islice(kept, settings.batch)) for _ in range(0, held, settings.batch)]

    def batch(step: int) -> Batch:
        rng = Random(f"{settings.seed}/{step}")
        return _batch(rng.choice(sources)(rng, settings.batch), model.shapes)

    return Task(
        model,
        batch,
        lambda tensors, training: _losses(model, tensors, training),
        [_batch(lines, model.shapes) for lines in validation],
        criterion="cer",
    )


def _labelled(places: Sequence[str]) -> list[Line]:
    lines = []
    for item in (item for place in places for item in transcripts(Path(place))):
        if "\n" in item.text:
            raise InputError(
                f"{item.image}: has several lines; cut it with `abetka inspect --crops`"
            )
        with closing(open_source(Input(str(item.image)))) as source:
            grey = polarity.dark_on_light(polarity.to_grey(source.render(1)))
        lines.append((cut_strip(line_ink(grey)).ink, " ".join(item.text.split())))
    return lines


def _width(line: Line) -> int:
    return line[0].shape[1]


def _synthetic(faces: list[fonts.Face], material: Material) -> Lines:
    scripts, own = [face for face in faces if face.handwritten], material.own_faces
    families = len({face.family for face in scripts})
    # A family is picked and then a face, so a user's faces are named as enough families for half.
    scripts += [replace(face, family=f"own {n}") for face in own for n in range(max(families, 1))]
    printed = FacePicker([face for face in faces if not face.handwritten] or faces)
    maker = handwriting.LineMaker(scripts, printed, material.extra_characters, material.own_words)

    def lines(rng: Random, count: int) -> list[Line]:
        length = rng.choice(LINE_LENGTHS)
        written = (maker(rng, length) for _ in range(count))
        made = [(cut_strip(ink).ink, text) for ink, text in written]
        # The longest few are squeezed, or all the others would pay for their padding.
        most = max(int(np.percentile(list(map(_width, made)), 85)) // WIDTH_STEP, 1) * WIDTH_STEP
        return [
            (cv2.resize(ink, (most, HEIGHT)) if most < ink.shape[1] < 1.3 * most else ink, text)
            for ink, text in made
        ]

    return lines


def _varied(lines: list[Line]) -> Lines:
    """Batches of a user's lines of about one width, each line distorted afresh."""
    lines = sorted(lines, key=_width)

    def some(rng: Random, count: int) -> list[Line]:
        reach, middle = max(len(lines) // 16, count), rng.randrange(len(lines))
        places = (abs(middle + rng.randint(-reach, reach)) % (2 * len(lines)) for _ in range(count))
        chosen = [lines[min(place, 2 * len(lines) - 1 - place)] for place in places]
        return [(handwriting.varied(ink, rng), text) for ink, text in chosen]

    return some


def _batch(lines: Sequence[Line], shapes: str) -> Batch:
    classes = {shape: number for number, shape in enumerate(shapes, 1)}
    labels = [
        [classes[shape] for shape in map(shape_of, text) if shape in classes] for _, text in lines
    ]
    # CTC needs a frame for each label, and one more between two that are alike.
    needed = max(FRAME_WIDTH * (len(own) + int(np.sum(np.diff(own) == 0))) for own in labels)
    width = -(-max(needed, *(ink.shape[1] for ink, _ in lines)) // WIDTH_STEP) * WIDTH_STEP
    inks = np.zeros((len(lines), HEIGHT, width, 1), np.float32)
    padded = np.zeros((len(lines), max(map(len, labels)) + 1), np.int32)
    for index, ((ink, _), own) in enumerate(zip(lines, labels, strict=True)):
        inks[index, :, : ink.shape[1], 0] = ink / np.float32(255)
        padded[index, : len(own)] = own
    return {"ink": inks, "labels": padded}


def _losses(model: CRNN, batch: Mapping[str, tf.Tensor], training: bool) -> dict[str, tf.Tensor]:
    logits, labels = model.logits(batch["ink"], training), batch["labels"]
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
    characters = tf.cast(tf.math.count_nonzero(labels), tf.float32) + 1
    return {"loss": tf.reduce_sum(losses) / characters, "cer": cer, "wer": wer}
