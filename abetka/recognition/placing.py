"""From the characters of strips to characters on the picture, and in a frame for layout."""

from collections.abc import Sequence

import numpy as np

from abetka.detector.runtime import Detections
from abetka.detector.suppression import suppress
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_BELOW, CELL_HEIGHT
from abetka.geometry.characters import Characters
from abetka.geometry.frame import Frame
from abetka.recognition import ink_boxes
from abetka.recognition.readings import Reading
from abetka.recognition.warp import MARGIN


def placed(readings: Sequence[Reading], frame: Frame, grey: Array | None) -> Characters:
    """The boxes are made exact on `grey`, if it is given."""
    found = Detections.join([reading.found for reading in readings])
    counts = [len(reading.found) for reading in readings]
    estimated = np.repeat([reading.estimated for reading in readings], counts)
    masses = np.concatenate([reading.masses for reading in readings])
    cells = np.concatenate([_levelled(reading, frame) for reading in readings])
    heights = boxes.sizes(cells)[:, 1]
    on_picture = np.concatenate([r.warp.to_picture(r.found.inks) for r in readings])
    if grey is not None:
        light = np.repeat([reading.line.light > 0.5 for reading in readings], counts)
        exact = ink_boxes.snapped(on_picture, grey, heights * frame.scale, light)
        on_picture = np.where(estimated[:, None], on_picture.clip(0), exact)
    scales = heights / boxes.sizes(found.cells)[:, 1]
    characters = Characters(
        cells=cells,
        boxes=on_picture,
        ink_sizes=boxes.sizes(np.where(estimated[:, None], found.cells, found.inks))
        * scales[:, None],
        shapes=found.shapes,
        probabilities=found.probabilities,
        objectness=found.objectness,
        word_starts=found.word_starts,
        native=np.zeros(len(found), bool),
        bold=ink_boxes.heavier_than_most(found, masses),
        estimated=estimated,
    )
    # Two strips that meet both show the characters between them.
    scores = found.probabilities[:, 0] + np.concatenate(list(map(_insideness, readings)))
    # Below its baseline, a drop capital's cell covers the first letters of the next line.
    bodies = cells - np.outer(heights, (0, 0, 0, CELL_BELOW / CELL_HEIGHT))
    return characters[suppress(bodies, scores, np.repeat(range(len(counts)), counts))[0]]


def _levelled(reading: Reading, frame: Frame) -> Array:
    """The cells of a line in the frame, where it is level however it ran on the picture."""
    warp, cells = reading.warp, reading.found.cells
    knots = frame.points_from_page(boxes.pairs(warp.centres))
    lengths = np.append(0, np.hypot(*(knots[1:] - knots[:-1]).T).cumsum())
    left, scale = (knots[0, 0] + knots[-1, 0] - lengths[-1]) / 2, lengths[-1] / warp.width
    level = np.empty_like(cells)
    level[:, ::2] = left + np.interp(cells[:, ::2], warp.along, lengths)
    level[:, 1::2] = knots[:, 1].mean() + cells[:, 1::2] * scale / reading.line.width
    return level


def _insideness(reading: Reading) -> Array:
    """From 0 at the ends of a strip to 1 within its line."""
    x = boxes.centres(reading.found.cells)[:, 0]
    return (np.minimum(x, reading.warp.width - x) / MARGIN).clip(0, 1)
