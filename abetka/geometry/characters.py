"""Characters with boxes: what native text and the detector both hand to the layout."""

from dataclasses import dataclass, field, replace

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import Frame
from abetka.geometry.rows import Rows

READINGS = 5


@dataclass(frozen=True)
class Characters(Rows):
    cells: Array
    """Advance width by line band, in the upright frame of their layer."""
    boxes: Array
    """On the page as the user sees it."""
    ink_sizes: Array
    """Width and height, in the frame."""
    shapes: Array
    """`[N, READINGS]`: what each may be, likeliest first."""
    probabilities: Array
    objectness: Array
    word_starts: Array
    native: Array
    bold: Array
    italic: Array = field(default_factory=lambda: np.zeros(0, bool))
    struck: Array = field(default_factory=lambda: np.zeros(0, bool))
    """Only a file can state these two, so recognition leaves them out."""
    estimated: Array = field(default_factory=lambda: np.zeros(0, bool))
    """Its box was shared out along its line, and not found on its own."""

    def __post_init__(self) -> None:
        for flag in ("italic", "struck", "estimated"):
            if not len(getattr(self, flag)):
                object.__setattr__(self, flag, np.zeros(len(self), bool))

    @classmethod
    def certain(
        cls,
        texts: list[str] | Array,
        cells: Array,
        boxes: Array,
        word_starts: Array,
        *styles: Array,
    ) -> "Characters":
        """Native text, about which there is no doubt. `styles` are bold, italic and struck."""
        count = len(texts)
        shapes = np.repeat(np.array(texts, str)[:, None], READINGS, axis=1)
        probabilities = np.zeros((count, READINGS), np.float32)
        probabilities[:, 0] = 1
        everywhere = np.ones(count, bool)
        return cls(
            cells,
            boxes,
            cells[:, 2:] - cells[:, :2],
            shapes,
            probabilities,
            probabilities[:, 0],
            word_starts,
            everywhere,
            *styles,
        )


def no_boxes() -> Array:
    return np.zeros((0, 4), np.float32)


@dataclass(frozen=True)
class Layer:
    """Text that runs one way on a page, with the rules and pictures among it."""

    characters: Characters
    frame: Frame
    rules: Array = field(default_factory=no_boxes)
    figures: Array = field(default_factory=no_boxes)
    overprint: bool = False
    """Whether it is the lettering of a stamp or a watermark."""

    def placed(self, matrix: Array) -> "Layer":
        """The layer of a picture, on the page that `matrix` puts the picture on."""
        characters = replace(self.characters, boxes=boxes.transform(self.characters.boxes, matrix))
        return replace(self, characters=characters, frame=self.frame.placed(matrix))


@dataclass(frozen=True)
class Recognised:
    """What the networks made of a picture."""

    layers: list[Layer] = field(default_factory=list)
    unread: Array = field(default_factory=no_boxes)
    """Lines that the finder is sure of, and that nothing could read."""
    proposals: Array = field(default_factory=no_boxes)
    """The RPN's boxes, for inspection."""
    unsure_share: float = 0.0

    def placed(self, matrix: Array) -> "Recognised":
        unread, proposals = (boxes.transform(own, matrix) for own in (self.unread, self.proposals))
        layers = [layer.placed(matrix) for layer in self.layers]
        return Recognised(layers, unread, proposals, self.unsure_share)
