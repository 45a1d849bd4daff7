"""Turning labelled tiles into the arrays that the losses compare with."""

from collections.abc import Sequence

import numpy as np

from abetka.datasets.sample import Sample
from abetka.detector.anchors import ANCHOR_STRIDE, anchor_centres, grid_shape
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.language.alphabet import UNKNOWN, UNKNOWN_EXAMPLES, shape_of

IGNORED = -1
VERTICAL_SPREAD = 2.2
_NEIGHBOURS = np.mgrid[-1:2, -2:3].reshape(2, -1)
# Fills the unused places in a batch: a valid box that overlaps nothing.
_NOWHERE = (-1000, -1000, -990, -980)


def anchor_targets(cells: Array, shape: tuple[int, int]) -> tuple[Array, Array]:
    """Each anchor's objectness, and the index of the cell that it answers for.

    The anchor that holds a cell's centre gets 1. Its neighbours get less with distance.
    """
    objectness, owners = np.zeros(shape, np.float32), np.zeros(shape, np.int32)
    centres = boxes.centres(cells)
    home = np.floor(centres / ANCHOR_STRIDE).astype(int)
    rows, columns = home[:, 1:] + _NEIGHBOURS[0], home[:, :1] + _NEIGHBOURS[1]
    dx, dy = np.moveaxis(anchor_centres(rows, columns) - centres[:, None], -1, 0)
    spread = np.clip(0.17 * boxes.sizes(cells)[:, :1], 0.9, 2.2)
    values = np.exp(-((dx / spread) ** 2 + (dy / VERTICAL_SPREAD) ** 2) / 2)
    values[:, ~_NEIGHBOURS.any(axis=0)] = 1
    on_grid = (rows >= 0) & (rows < shape[0]) & (columns >= 0) & (columns < shape[1])
    # Written in rising order, so that the nearer cell wins an anchor that two reach.
    order = np.argsort(values[on_grid])
    places = rows[on_grid][order], columns[on_grid][order]
    objectness[places] = values[on_grid][order]
    owners[places] = np.nonzero(on_grid)[0][order]
    return objectness, owners


def as_ink(image: Array) -> Array:
    return (255 - image[..., None]) * np.float32(1 / 255)


def make_batch(tiles: Sequence[Sample], shapes: str) -> dict[str, Array]:
    classes = {shape: index for index, shape in enumerate(shapes, 1)}
    classes = dict.fromkeys(UNKNOWN_EXAMPLES, classes.get(UNKNOWN, IGNORED)) | classes
    most = max(len(tile.characters) for tile in tiles) + 1
    grid = grid_shape(*tiles[0].image.shape)
    batch: dict[str, Array] = {
        "ink": np.stack([as_ink(tile.image) for tile in tiles]),
        "objectness": np.zeros((len(tiles), *grid), np.float32),
        "owners": np.zeros((len(tiles), *grid), np.int32),
        "cells": np.full((len(tiles), most, 4), _NOWHERE, np.float32),
        "inks": np.full((len(tiles), most, 4), _NOWHERE, np.float32),
        "labels": np.full((len(tiles), most), IGNORED, np.int32),
        "word_starts": np.zeros((len(tiles), most), np.float32),
    }
    for index, tile in enumerate(tiles):
        used = index, slice(len(tile.characters))
        labels = [classes.get(shape_of(character), IGNORED) for character in tile.characters]
        batch["labels"][used] = np.where(tile.cut, IGNORED, labels)
        batch["cells"][used], batch["inks"][used] = tile.cells, tile.inks
        batch["word_starts"][used] = tile.word_starts
        batch["objectness"][index], batch["owners"][index] = anchor_targets(tile.cells, grid)
    return batch
