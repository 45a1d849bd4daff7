from pathlib import Path
from random import Random

import click
import keras

from abetka.datasets.synthetic.tables.examples import random_example
from abetka.models.graph import load_weights, save_weights
from abetka.training.tables.fitting import fit


@click.command()
@click.argument("output", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--pages", default=16_000, type=click.IntRange(1), show_default=True)
@click.option("--steps", default=3200, type=click.IntRange(1), show_default=True)
@click.option("--seed", default=0, show_default=True)
@click.option(
    "--start",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Weights to go on from.",
)
def train(output: Path, pages: int, steps: int, seed: int, start: Path | None) -> None:
    """Train the table network on synthetic pages, and save it as OUTPUT."""
    keras.utils.set_random_seed(seed)
    rng, weights = Random(seed), load_weights(start) if start else None
    examples = [random_example(rng) for _ in range(pages)]
    save_weights(output, fit(examples, steps, rng, weights, click.echo))


if __name__ == "__main__":
    train()
