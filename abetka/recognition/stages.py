"""Pictures of each step of recognition, for `abetka inspect --stages`."""

from collections.abc import Sequence

import cv2
import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.geometry.characters import Layer
from abetka.options import Options
from abetka.preprocess.resample import Pyramid, brightness, seen_through
from abetka.recognition.packing import packed
from abetka.recognition.printed import ink_of_line
from abetka.recognition.readings import Reading

Stages = list[tuple[str, Array]]
PRINT, HAND, DROPPED = (0, 150, 0), (0, 80, 255), (230, 0, 0)
SHEET_WIDTH = 1024


def show_stages(
    image: Array, readings: Sequence[Reading], layers: Sequence[Layer], options: Options
) -> Stages:
    grey = brightness(image)
    stages = [("denoised", image), ("lines", _with_lines(grey, readings))]
    if readings:
        picture = Pyramid(image)
        inks = [ink_of_line(r.line, r.warp, picture, options) for r in readings]
        rows = sum(ink.shape[1] for ink in inks) // SHEET_WIDTH + 1
        stages.append(("strips", 255 - packed(inks, rows)[0]))
    return stages + [("upright", seen_through(grey, layer.frame)) for layer in layers[:1]]


def _with_lines(grey: Array, readings: Sequence[Reading]) -> Array:
    """Each line's outline, with a dot where it starts."""
    canvas = cv2.cvtColor(grey // 2 + 127, cv2.COLOR_GRAY2RGB)
    weight = max(canvas.shape) // 1200 + 1
    for reading in readings:
        colour = DROPPED if not reading.believable else HAND if reading.estimated else PRINT
        points, reach = reading.line.points, reading.warp.downs[1:-1] * X_HEIGHT / 2
        outline = boxes.pairs(np.concatenate([points + reach, (points - reach)[::-1]]))
        outline = outline.round().astype(np.int32)
        cv2.polylines(canvas, [outline], True, colour, weight)
        cv2.circle(canvas, outline[0].tolist(), 2 * weight + 1, colour, cv2.FILLED)
    return canvas
