from pathlib import Path
from random import Random

import click
import keras

from abetka import models
from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic.tiles import TileMaker
from abetka.detector.runtime import Detector
from abetka.errors import AbetkaError
from abetka.models.graph import load_weights, save_weights
from abetka.training.context.examples import Example, random_examples
from abetka.training.context.fitting import fit

RARE_WEIGHT = 0.3


@click.command()
@click.argument("output", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--lines", default=400_000, type=click.IntRange(1), show_default=True)
@click.option("--steps", default=4000, type=click.IntRange(1), show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option("--font-cache", type=click.Path(file_okay=False), help="As for `abetka train`.")
@click.option(
    "--start",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Weights to go on from.",
)
def train(
    output: Path, lines: int, steps: int, seed: int, font_cache: str | None, start: Path | None
) -> None:
    """Train the context network on the shipped detector's readings, and save it as OUTPUT."""
    try:
        faces = catalogue.load_catalogue(font_cache)
        weights = load_weights(start) if start else None
    except AbetkaError as error:
        raise click.ClickException(str(error)) from error
    keras.utils.set_random_seed(seed)
    maker, rng = TileMaker(FacePicker(faces), rare_weight=RARE_WEIGHT), Random(seed)
    detector = Detector(models.shipped(models.ONNX_FILES["detector"]["int8"]))
    examples: list[Example] = []
    while len(examples) < lines:
        examples += random_examples(maker, detector, rng)
    save_weights(output, fit(examples, detector.shapes, steps, rng, weights, click.echo))


if __name__ == "__main__":
    train()
