"""The detector as a training task: its network, its tiles and its losses."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np

from abetka import models
from abetka.alphabet import CHARACTERS, shape_of, shapes_of
from abetka.datasets import fonts, labelled
from abetka.datasets.face_picker import FacePicker
from abetka.datasets.font_check import mapped_characters
from abetka.datasets.sample import Sample
from abetka.datasets.tiles import TILE_HEIGHT, TILE_WIDTH, TileMaker
from abetka.detector.network.faster_rcnn import FasterRCNN
from abetka.detector.network.vgg16 import load_imagenet_weights
from abetka.errors import InputError, UsageError
from abetka.text_files import read_text
from abetka.training import losses, targets, weights
from abetka.training.loop import Batch, Task
from abetka.training.settings import IMAGENET, SHIPPED, Settings

LABELLED_SHARE = 0.4
"""The rest stays synthetic, so that fine-tuning does not wear away what the model knew."""

Tiles = Callable[[Random], Sample]


def build_network(settings: Settings) -> FasterRCNN:
    if not settings.fine_tunes:
        shapes = shapes_of(CHARACTERS + settings.characters)
        model = FasterRCNN(shapes, settings.preset, settings.pooler, settings.dropout)
        if settings.start_from == IMAGENET:
            load_imagenet_weights(model.backbone)
        return model
    shipped = settings.start_from == SHIPPED
    path = models.shipped(models.KERAS_WEIGHTS) if shipped else Path(str(settings.start_from))
    return _with_more_shapes(
        weights.load(path / "best.weights.h5" if path.is_dir() else path), settings
    )


def _with_more_shapes(old: FasterRCNN, settings: Settings) -> FasterRCNN:
    """A copy whose new classes start out unlikely and whose old ones are as they were."""
    model = FasterRCNN(
        shapes_of(old.shapes + settings.characters), old.preset, old.pooler, settings.dropout
    )
    for variable, values in zip(model.weights, old.get_weights(), strict=True):
        extra = variable.shape[-1] - values.shape[-1]
        filler = (
            np.repeat(values[..., 1:].mean(axis=-1, keepdims=True), extra, axis=-1)
            if extra
            else values[..., :0]
        )
        variable.assign(np.concatenate([values, filler], axis=-1))
    return model


def _faces(settings: Settings, extra: str) -> tuple[list[fonts.Face], list[fonts.Face]]:
    """The catalogue's faces and the user's own, each knowing which extra characters it has."""
    own = []
    for place in settings.fonts:
        found, dropped = fonts.gather([place], extra)
        if not found:
            cause = next(iter(dropped.values()), "no TTF or OTF font is there")
            raise InputError(f"{place}: {cause}")
        own += found
    faces = fonts.load_catalogue(Path(settings.font_cache or fonts.default_cache()))
    if extra:
        faces = [
            replace(
                face,
                characters=face.characters
                + "".join(sorted(mapped_characters(Path(face.path)) & set(extra))),
            )
            for face in faces
        ]
    return faces, own


def tile_sources(
    settings: Settings, shapes: str, report: Callable[[str], None]
) -> tuple[Tiles, Tiles]:
    """Makers of training tiles, and of validation tiles from fonts and pages kept apart."""
    extra = "".join(shape for shape in shapes if shape not in CHARACTERS)
    faces, own = _faces(settings, extra)
    words = [word for path in settings.texts for word in read_text(Path(path)).split()]
    if settings.texts and not words:
        raise InputError(f"{settings.texts[0]}: there is no text in it")
    pages = _labelled(settings.data)
    labels = "".join(page.characters for page in pages)
    for character in extra:
        if character not in labels and not any(
            character in face.characters for face in faces + own
        ):
            raise UsageError(f"no font has {character!r}; add one with --fonts")
    if unknown := sorted(c for c in {*labels, *"".join(words)} if shape_of(c) not in shapes):
        report(
            f"not in the alphabet, so not learnt (add them with --characters): {' '.join(unknown)}"
        )

    def source(faces: list[fonts.Face], pages: list[Sample]) -> Tiles:
        synthetic = TileMaker(FacePicker(faces, own), extra, words)

        def tile(rng: Random) -> Sample:
            if pages and rng.random() < LABELLED_SHARE:
                return labelled.tile_from(pages, (TILE_WIDTH, TILE_HEIGHT), rng)
            return synthetic(rng)

        return tile

    training, validation = fonts.split(faces)
    held = len(pages) // 5
    return source(training, pages[held:]), source(validation, pages[:held])


def _labelled(places: Sequence[str]) -> list[Sample]:
    samples = []
    for place in places:
        pages = [page for page in labelled.labelled_pages(Path(place)) if page.characters]
        if not pages:
            raise InputError(f"{place}: no characters labelled in COCO or abetka JSON are there")
        samples += map(labelled.as_sample, pages)
    return samples


def detector_task(
    model: FasterRCNN, training: Tiles, validation: Tiles, settings: Settings
) -> Task:
    def batch(tiles: Tiles, key: str) -> Batch:
        made = [tiles(Random(f"{key}/{index}")) for index in range(settings.batch)]
        return targets.make_batch(made, model.shapes)

    count = max(settings.validation_tiles // settings.batch, 1)
    return Task(
        model,
        lambda step: batch(training, f"{settings.seed}/{step}"),
        lambda tensors, learning: losses.detector_losses(model, tensors, learning),
        [batch(validation, f"validation/{index}") for index in range(count)],
    )
