"""A picture of what the detector is asked to learn from a tile."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from abetka.datasets.sample import Sample
from abetka.detector.anchors import ANCHOR_SIZE, anchor_centres, grid_shape
from abetka.files.writing import replacing
from abetka.geometry import boxes
from abetka.training.detector.targets import anchor_targets


def draw_targets(tiles: Sequence[Sample], path: Path) -> None:
    figure = Figure(figsize=(16, 3.4 * len(tiles)), layout="constrained")
    for tile, row in zip(tiles, figure.subplots(len(tiles), 3, squeeze=False), strict=True):
        objectness, _ = anchor_targets(tile.cells, grid_shape(*tile.image.shape))
        positives = anchor_centres(*np.nonzero(objectness == 1))
        anchors = boxes.from_centres(positives, ANCHOR_SIZE)
        extent = (0, tile.image.shape[1], tile.image.shape[0], 0)
        for axes, title in zip(
            row, ("cells and ink", "positive anchors", "objectness"), strict=True
        ):
            axes.imshow(tile.image, cmap="gray", vmin=0, vmax=255, extent=extent)
            axes.set(title=title, xticks=[], yticks=[], autoscale_on=False)
        for axes, drawn, colour in (
            (row[0], tile.cells, "C0"),
            (row[0], tile.inks, "C1"),
            (row[1], anchors, "C2"),
        ):
            for x0, y0, x1, y1 in drawn:
                axes.add_patch(
                    Rectangle((x0, y0), x1 - x0, y1 - y0, fill=False, color=colour, lw=0.6)
                )
        row[2].imshow(objectness, cmap="magma", alpha=0.75, extent=extent)
    with replacing(path) as scratch:
        figure.savefig(scratch, format="png")
