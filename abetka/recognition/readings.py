"""What a network made of one line, and whether to believe it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from abetka.detector.context import in_context, leaves_doubt
from abetka.detector.decimals import with_gaps_explained
from abetka.detector.runtime import Detections
from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.language.alphabet import UNKNOWN
from abetka.models.graph import shipped_weights
from abetka.preprocess.light import INK_LEVEL
from abetka.preprocess.strips import HEIGHT, SMALL_LETTERS
from abetka.recognition.warp import Warp

PRESENT = 0.5
SURE = 0.9
STEM_ROOM = 0.2 * X_HEIGHT
SURE_CHOICE = 0.9
"""A word of which the detector is surer in every character and space needs no second opinion."""
UNSURE = (0.8, 0.6)
"""For the detector and for the reader."""
MIN_BELIEF = 0.4
"""The product of the finder's confidence and the reading's."""
MIN_RING_BELIEF, RINGS = 0.52, (["O"], ["o"], ["☐"])
"""A ring or a square with no word around it is as often a bullet, a bolt or a punched hole.

A zero is spared, since it may be the last digit of a comb.
"""
MIN_STEM_BELIEF, SURE_STEM, STEMS = 0.2, 0.7, ("I", "l", "1")
"""A bare stem may be any of these, but that is no doubt whether it is there."""
MIN_HAND_BELIEF, HAND_LETTERS = 0.25, 5
"""In a hard hand the reader doubts every letter, yet this many are no speck."""
PROOF = (0.75, 0.85)
"""The finder's confidence, or else the reading's, that one line of a picture must reach."""
HAND_SENTENCE = 12
"""This many handwritten characters in a row are proof enough."""
SURE_LINE, SURE_LENGTH = 0.8, 4.0
"""A line that the finder is this sure of, and this many x-heights long, is text."""


@dataclass(frozen=True, eq=False)
class Reading:
    line: TextLine
    warp: Warp
    found: Detections
    """In the strip's coordinates."""
    masses: Array
    """The ink in each character's box."""
    probabilities: Array
    """The network's own, of each character that is present, before any language model."""
    estimated: bool = False
    among_print: bool = False
    """There a hard hand is mostly a signature or a scrawl, whose words would be guesses."""
    ink: Array = field(default_factory=lambda: np.zeros((HEIGHT, 0), np.uint8))
    """The strip that the detector saw. The reader's lines have none."""

    @cached_property
    def confidence(self) -> float:
        """From 0 to 1. A few characters prove less than many."""
        return float(self.probabilities.sum() / (len(self.probabilities) + 0.3))

    @cached_property
    def doubtful(self) -> bool:
        return not len(self.probabilities) or self.probabilities.mean() < SURE

    @property
    def covered(self) -> float:
        """The summed width of its characters, on the picture."""
        cells = self.found.cells[self.found.objectness > PRESENT]
        return float(boxes.sizes(cells)[:, 0].sum()) * self.line.size * self.line.width / X_HEIGHT

    @cached_property
    def skipped(self) -> int:
        """The stems that lie between two cells of a word, as in a run of `l` and `i`."""
        found = self.found[self.found.objectness > PRESENT]
        order = np.argsort(found.cells[:, 0])
        ends, starts = found.cells[order[:-1], 2], found.cells[order[1:], 0]
        roomy = (starts - ends > STEM_ROOM) & (found.word_starts[order[1:]] < PRESENT)
        gaps = np.column_stack([ends, starts])[roomy].round().astype(int).clip(0)
        rows = (self.ink[SMALL_LETTERS, x0:x1].max(axis=1, initial=0) for x0, x1 in gaps)
        return sum(bool(own.min() > INK_LEVEL / 2) for own in rows)

    @property
    def proves_text(self) -> bool:
        """Whether it is more than the scraps that can be made of a picture with no text."""
        lettered = np.char.isalnum(self.found.shapes[self.found.objectness > PRESENT, 0]).any()
        filled = self.estimated or self.covered > 0.4 * self.line.length
        sentence = self.estimated and len(self.probabilities) >= HAND_SENTENCE
        sure = self.line.confidence >= PROOF[0] or self.confidence > PROOF[1]
        return bool(lettered and filled) and (sure or sentence)

    @property
    def fitted_line(self) -> TextLine:
        """Sloped as its characters are. The finder's map is too coarse for a short line's slope."""
        x, y = boxes.centres(self.found.cells[self.found.objectness > PRESENT]).T
        if len(x) < 4 or self.estimated:
            return self.line
        slope = (x - x.mean()) @ y / (x.var() * len(x) + 1)
        drops = slope * (self.warp.along - x.mean()) * self.warp.downs
        return replace(self.line, points=self.line.points + drops[1:-1])

    @property
    def proposals(self) -> Array:
        """The RPN's boxes on the picture."""
        return self.warp.to_picture(self.found.proposals[: 0 if self.estimated else None])

    @cached_property
    def believable(self) -> bool:
        # Any blot in a picture looks like an emoji, so those count only among other characters.
        if (self.found.shapes[self.found.objectness > PRESENT, 0] == UNKNOWN).all():
            return False
        if self._is_writing and not self.among_print:
            return True
        return self.line.confidence * self.confidence > self._least_belief

    @property
    def _least_belief(self) -> float:
        if len(self.probabilities) != 1 or self.estimated:
            return MIN_BELIEF
        sign = self.found[self.found.objectness > PRESENT]
        if sign.shapes[:, 0].tolist() in RINGS:
            return MIN_RING_BELIEF
        stem = sign.probabilities[np.isin(sign.shapes, STEMS)].sum() > SURE_STEM
        return MIN_STEM_BELIEF if stem and self.line.confidence > PROOF[0] else MIN_BELIEF

    @property
    def unread(self) -> bool:
        line = self.line
        sure = line.confidence > SURE_LINE and line.length > SURE_LENGTH * line.size
        return (sure or self._is_writing) and not self.believable

    @property
    def _is_writing(self) -> bool:
        lettered = self.estimated and len(self.probabilities) >= HAND_LETTERS
        return lettered and self.line.confidence * self.confidence > MIN_HAND_BELIEF


def with_context(readings: Sequence[Reading]) -> list[Reading]:
    """The detector's characters, weighed again. Whether to believe a line stays its own say."""
    asked = [r for r in readings if not r.estimated and leaves_doubt(r.found)]
    answers = in_context([r.found for r in asked], shipped_weights("context")) if asked else []
    weighed = dict(zip(asked, answers, strict=True))
    return [
        replace(r, found=with_gaps_explained(weighed[r])) if r in weighed else r for r in readings
    ]


def unsure_share(readings: Sequence[Reading]) -> float:
    """Of the characters in what is surely text, the share that the networks were unsure of."""
    unsure = [r.probabilities < UNSURE[r.estimated] for r in readings if r.believable or r.unread]
    return float(np.concatenate(unsure).mean()) if sum(map(len, unsure)) >= 20 else 0.0
