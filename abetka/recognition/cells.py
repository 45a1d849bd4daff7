"""Values in a table's cells that the finder doubted or passed over, as it may a lone sign."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import cv2
import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.geometry.characters import Layer
from abetka.preprocess import light
from abetka.preprocess.resample import Pyramid
from abetka.recognition.readings import Reading

FEWEST_WALLS, FEWEST_VALUES = 6, 8
WALL_REACH = 4 * X_HEIGHT
DIGIT_HEIGHTS = (X_HEIGHT, 2 * X_HEIGHT)
DASH_WIDTHS, DASH_CLEARANCE = (0.35 * X_HEIGHT, 2.5 * X_HEIGHT), (int(X_HEIGHT), 4)
PRIOR = 0.65
SURE_LINE, VOUCHED_FOR = 0.75, 0.85
SIZE_RATIO = 1.6
LEVEL, COLUMN_REACH, LONGEST_VALUE = 0.6, 15.0, 14.0
"""In x-heights."""


class _Neighbours:
    """The sure lines of a page, which show where it has rows and columns."""

    def __init__(self, readings: Sequence[Reading]) -> None:
        sure = [r.line for r in readings if r.believable and r.line.confidence > SURE_LINE]
        self._middles = np.array([line.points.mean() for line in sure], complex)
        self._lengths, self._sizes = np.reshape([(s.length, s.size) for s in sure], (-1, 2)).T
        self.values = self._lengths < LONGEST_VALUE * self._sizes

    def meet_at(self, line: TextLine) -> bool:
        """Whether they make a row and a column through it."""
        offsets, sizes = (self._middles - line.points.mean()) / line.heading, self._sizes
        across, down = np.abs(offsets.real) - self._lengths / 2, np.abs(offsets.imag) / sizes
        column = (across < sizes / 2) & self.values
        column &= np.abs(np.log(sizes / line.size)) < np.log(SIZE_RATIO)
        column &= (down > 2 * LEVEL) & (down < COLUMN_REACH)
        return bool(((down < LEVEL) & (across > 2 * sizes)).any() and column.any())


def vouched_for(readings: Sequence[Reading]) -> list[Reading]:
    """A lone sign is as good as a sure line, if sure lines make a row and a column through it."""
    neighbours = _Neighbours(readings)
    vouched = [
        replace(own, line=replace(own.line, confidence=VOUCHED_FOR))
        if own.line.lone and own.line.confidence < SURE_LINE and neighbours.meet_at(own.line)
        else own
        for own in readings
    ]
    # A column of nothing but signs runs on further than its heading reaches.
    return vouched if vouched == list(readings) else vouched_for(vouched)


def missed_values(
    layer: Layer, readings: Sequence[Reading], picture: Pyramid
) -> Iterator[TextLine]:
    """Lines through ink that belongs to no character: digits between two walls, and dashes."""
    walls = layer.rules[np.diff(boxes.sizes(layer.rules))[:, 0] > 0]
    neighbours = _Neighbours(readings)
    ruled = len(walls) >= FEWEST_WALLS
    if not ruled and neighbours.values.sum() < FEWEST_VALUES:
        return
    ink = light.ink_of(picture.grey_through(layer.frame), light.PAPER_WINDOW)
    for x, y, width, height in _leftovers(ink, layer):
        if _is_lone_dash(ink, x, y, width, height):
            line = _line(layer, x, width, y + height / 2, VOUCHED_FOR)
            if neighbours.meet_at(line):
                yield line
        elif ruled and width > 3 and DIGIT_HEIGHTS[0] < height < DIGIT_HEIGHTS[1]:
            beside = walls[(walls[:, 1] < y) & (y + height < walls[:, 3]), 0] - (x + width / 2)
            near = beside[np.abs(beside) < WALL_REACH]
            if (near < 0).any() and (near > 0).any():
                yield _line(layer, x + 2, width - 3, y + height - X_HEIGHT / 2, PRIOR)


def _leftovers(ink: Array, layer: Layer) -> Iterator[Sequence[int]]:
    """The place and size of each mark that is neither a character nor a rule."""
    marks = (ink > light.INK_LEVEL / 3).view(np.uint8)
    read = layer.characters[layer.characters.objectness > 0.5]
    # The reader's boxes may miss a part of a letter, but not its cells.
    known = np.vstack([layer.rules, layer.frame.from_page(read.boxes), read.cells[read.estimated]])
    for x0, y0, x1, y1 in np.add(known, (-1, -1, 2, 2)).clip(0).astype(int).tolist():
        marks[y0:y1, x0:x1] = 0
    words = cv2.morphologyEx(marks, cv2.MORPH_CLOSE, np.ones((3, 7), np.uint8))
    outlines, _ = cv2.findContours(words, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # The outline of a hole runs the other way round.
    outer = (own for own in outlines[::-1] if cv2.contourArea(own, oriented=True) <= 0)
    return map(cv2.boundingRect, outer)


def _is_lone_dash(ink: Array, x: int, y: int, width: int, height: int) -> bool:
    """With clean paper round it, which a piece of a broken rule has not."""
    if not (DASH_WIDTHS[0] < width < DASH_WIDTHS[1] and 1.5 * height <= min(width, X_HEIGHT / 2)):
        return False
    across, down = DASH_CLEARANCE
    around = ink[max(y - down, 0) : y + height + down, max(x - across, 0) : x + width + across]
    return int(np.count_nonzero(around > light.INK_LEVEL / 3)) <= width * height


def _line(layer: Layer, x: float, width: float, y: float, confidence: float) -> TextLine:
    middle = np.linspace(x, x + width, 3) + 1j * y
    points = layer.frame.points_to_page(boxes.pairs(middle)) @ (1, 1j)
    return TextLine(points, np.full(3, X_HEIGHT * layer.frame.scale), confidence)
