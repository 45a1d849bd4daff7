"""Boxes for the reader's characters. CTC gives each only a place, so neighbours share the room."""

import cv2
import numpy as np

from abetka.detector.runtime import Detections
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_ABOVE, CELL_BELOW, X_HEIGHT
from abetka.reader.decoding import Decoded
from abetka.reader.runtime import Reader
from abetka.reader.strips import FRAME_WIDTH, HEIGHT, Strip

WIDEST_CHARACTER = 0.45 * HEIGHT
USUAL_SPACE, WIDEST_SPACE = X_HEIGHT, 7 * X_HEIGHT
STROKE_INK = 110


def as_detections(
    found: Decoded, strip: Strip, top: float, zoom: float, reader: Reader
) -> Detections:
    """The strip was made from a cut of the line's warp, at `zoom`, whose first row is at `top`."""
    x = found.frames * FRAME_WIDTH
    gaps = np.diff(x)
    half = 0.6 * min(float(np.median(gaps)) if len(gaps) else np.inf, WIDEST_CHARACTER)
    reach = np.where(found.word_starts[1:] > 0.5, np.minimum(gaps * 0.4, half), gaps / 2)
    edges = np.stack([x - np.append(half, reach), x + np.append(reach, half)], axis=1)
    columns = np.clip(np.round(edges).astype(int), 0, strip.ink.shape[1] - 1)
    rows = np.array([_inked_rows(strip.ink[:, a : b + 1]) for a, b in columns]).reshape(-1, 2)
    x0, x1 = (strip.middle[0, 0] + (edges.T - 0.5) * strip.scale) / zoom
    middles = strip.middle[columns.sum(axis=1) // 2, 1]
    y0, y1 = (middles + (rows.T - HEIGHT / 2) * strip.scale) / zoom + top
    above, below = (np.full(len(x), (0.5 + edge) * X_HEIGHT) for edge in (-CELL_ABOVE, CELL_BELOW))
    inks = np.stack([x0, y0, x1, y1], axis=1)
    # Hands leave spaces that in print would part columns, so cells reach into them.
    spare = ((x0[1:] - x1[:-1] - USUAL_SPACE) / 2).clip(0, (WIDEST_SPACE - USUAL_SPACE) / 2)
    left, right = x0 - np.append(0, spare), x1 + np.append(spare, 0)
    return Detections(
        cells=np.stack([left, above, right, below], axis=1),
        inks=inks,
        proposals=inks,
        shapes=reader.class_names[found.classes],
        probabilities=found.probabilities,
        objectness=np.ones(len(x), np.float32),
        word_starts=found.word_starts,
    )


def _inked_rows(ink: Array) -> tuple[float, float]:
    _, top, _, extent = cv2.boundingRect((ink > STROKE_INK).view(np.uint8))
    return (top, top + extent) if extent else (0.35 * HEIGHT, 0.65 * HEIGHT)
