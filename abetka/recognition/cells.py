"""Values in a table's cells that the finder doubted or passed over, as it may a lone sign."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import cv2
import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.cells import X_HEIGHT
from abetka.geometry.characters import Layer
from abetka.preprocess import light
from abetka.preprocess.resample import Pyramid
from abetka.recognition.readings import Reading

FEWEST_WALLS = 6
WALL_REACH = 4 * X_HEIGHT
DIGIT_HEIGHTS = (X_HEIGHT, 2 * X_HEIGHT)
PRIOR = 0.65
SURE_LINE, VOUCHED_FOR = 0.75, 0.85
SIZE_RATIO = 1.6
LEVEL, COLUMN_REACH, LONGEST_VALUE = 0.6, 15.0, 14.0
"""In x-heights."""


def vouched_for(readings: Sequence[Reading]) -> list[Reading]:
    """A lone sign is as good as a sure line, if sure lines make a row and a column through it."""
    sure = [r.line for r in readings if r.believable and r.line.confidence > SURE_LINE]
    middles = np.array([line.points.mean() for line in sure], complex)
    lengths, sizes = np.reshape([(line.length, line.size) for line in sure], (-1, 2)).T

    def is_in_a_table(line: TextLine) -> bool:
        offsets = (middles - line.points.mean()) / line.heading
        across, down = np.abs(offsets.real) - lengths / 2, np.abs(offsets.imag) / sizes
        column = (across < sizes / 2) & (lengths < LONGEST_VALUE * sizes)
        column &= np.abs(np.log(sizes / line.size)) < np.log(SIZE_RATIO)
        column &= (down > 2 * LEVEL) & (down < COLUMN_REACH)
        return bool(((down < LEVEL) & (across > 2 * sizes)).any() and column.any())

    vouched = [
        replace(own, line=replace(own.line, confidence=VOUCHED_FOR))
        if own.line.lone and own.line.confidence < SURE_LINE and is_in_a_table(own.line)
        else own
        for own in readings
    ]
    # A column of nothing but signs runs on further than its heading reaches.
    return vouched if vouched == list(readings) else vouched_for(vouched)


def missed_values(layer: Layer, picture: Pyramid) -> Iterator[TextLine]:
    """Lines through the ink that stands between two walls and belongs to no character."""
    walls = layer.rules[np.diff(boxes.sizes(layer.rules))[:, 0] > 0]
    if len(walls) < FEWEST_WALLS:
        return
    ink = light.ink_of(picture.grey_through(layer.frame), light.PAPER_WINDOW)
    read = layer.characters[layer.characters.objectness > 0.5]
    known = np.concatenate([layer.rules, layer.frame.from_page(read.boxes)])
    for x0, y0, x1, y1 in np.add(known, (-1, -1, 2, 2)).clip(0).astype(int).tolist():
        ink[y0:y1, x0:x1] = 0
    marks = (ink > light.INK_LEVEL / 3).view(np.uint8)
    words = cv2.morphologyEx(marks, cv2.MORPH_CLOSE, np.ones((3, 7), np.uint8))
    outlines, _ = cv2.findContours(words, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # The outline of a hole runs the other way round.
    outer = (own for own in outlines[::-1] if cv2.contourArea(own, oriented=True) <= 0)
    for x, y, width, height in map(cv2.boundingRect, outer):
        if width <= 3 or not DIGIT_HEIGHTS[0] < height < DIGIT_HEIGHTS[1]:
            continue
        beside = walls[(walls[:, 1] < y) & (y + height < walls[:, 3]), 0] - (x + width / 2)
        near = beside[np.abs(beside) < WALL_REACH]
        if (near < 0).any() and (near > 0).any():
            middle = np.linspace(x + 2, x + width - 1, 3) + 1j * (y + height - X_HEIGHT / 2)
            points = layer.frame.points_to_page(boxes.pairs(middle)) @ (1, 1j)
            yield TextLine(points, np.full(3, X_HEIGHT * layer.frame.scale), PRIOR)
