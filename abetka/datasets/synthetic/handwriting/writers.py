"""Imagined writers, who choose among the letter forms and bend them by habit and by haste."""

import math
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic.handwriting import forms
from abetka.datasets.synthetic.handwriting.forms import BLOCK, JOINED, LATER, LIFT
from abetka.geometry.boxes import Array

X, Y, CUSP, STARTS, IS_MARK = range(5)
"""The columns of a path's knots. A mark is added once its word is written."""
BLOCK_SHARE = 0.17
SECOND_FORM_SHARE = 0.12
MOST_HASTE = 1.4
WIDEST_GAPS = (0.28, 0.28, 0.28, 0.6)
UNDOTTED_SHARE = 0.2
"""Of the writers with a haste of 1."""


class Letter(NamedTuple):
    knots: Array
    joins_before: bool
    joins_after: bool


@dataclass(frozen=True)
class Writer:
    """Lengths are in x-heights."""

    haste: float
    """From 0 for a copybook hand to 1 and more for one that flattens its letters into waves."""
    block_share: float
    """Of small letters. Capitals are block letters more often."""
    joining: float
    width: float
    ascent: float
    descent: float
    capital_height: float
    slant: float
    gap: float
    space: float
    curl: float
    """Above 0 arches turn into garlands, so that п looks like и. Below 0, the reverse."""
    slurring: float = 0.0
    """The share of letters that are barely formed."""
    _letters: dict[str, Letter] = field(default_factory=dict, compare=False)

    @classmethod
    def random(cls, rng: Random, block_writers: float = BLOCK_SHARE) -> "Writer":
        haste, block = MOST_HASTE * rng.betavariate(1.7, 1.6), rng.random() < block_writers
        return cls(
            haste=haste * (0.7 if block else 1),
            block_share=1 if block else rng.choice([0, 0, 0, 0.05, 0.25]),
            joining=0 if block else rng.choice([0.2, 0.6, 0.8, 0.9, 0.95, 1, 1]),
            width=math.exp(rng.gauss(0.08 if block else 0.13 * haste - 0.02, 0.23)),
            ascent=rng.uniform(0.55, 1.2 + 0.5 * haste),
            descent=rng.uniform(0.6, 1.35 + 0.5 * haste),
            capital_height=rng.uniform(1.35, 1.9) if block else rng.uniform(1.6, 2.4 + 0.6 * haste),
            slant=rng.gauss(0.1, 0.15) if block else rng.gauss(0.38, 0.28),
            gap=rng.uniform(0.12, 0.5) if block else rng.uniform(-0.04, rng.choice(WIDEST_GAPS)),
            space=rng.uniform(0.55, rng.choice([1.5, 1.5, 2.5, 5])),
            curl=0 if block else rng.gauss(0.3, 0.35) * min(haste, 1),
            slurring=0 if block else rng.choice([0, 0, 0, 0.15, 0.35]) * haste,
        )

    @property
    def figure_height(self) -> float:
        return 0.88 * self.capital_height

    @property
    def figure_gap(self) -> float:
        """More room for figures, which are larger than letters and never joined."""
        return 0.25 * (min(self.space, 2) - 0.5)

    def letter(self, character: str, rng: Random) -> Letter:
        """Mostly the same from one time to the next."""
        if character not in self._letters or rng.random() < SECOND_FORM_SHARE:
            self._letters[character] = self._learnt(character, rng)
        return self._letters[character]

    def _learnt(self, character: str, rng: Random) -> Letter:
        block = rng.random() < self.block_share + 0.3 * character.isupper()
        style = forms.style_having(character, BLOCK if block else JOINED)
        rows, starts, is_mark, ends_lifted = [], False, False, False
        for step in forms.some_form(character, style, rng, self.haste):
            if isinstance(step, str):
                ends_lifted |= step == LIFT and not is_mark
                starts, is_mark = True, is_mark or step == LATER
            else:
                rows.append((*step, starts, is_mark))
                starts, ends_lifted = False, ends_lifted and is_mark
        knots = np.array(rows, np.float32)
        if character in "iі" and rng.random() < UNDOTTED_SHARE * self.haste:
            knots = knots[knots[:, IS_MARK] == 0]
        knots[:, :2] += noise.white((len(knots), 2), rng) * (0.012 + 0.028 * self.haste)
        # Waves about a letter long swell one of its parts and shrink another.
        pace, phase = noise.white((2, 2, 2), rng)
        swell = np.sin(knots[:, :2] @ (3 * pace) + 3 * phase[0])
        knots[:, :2] += swell * (0.02 + 0.05 * self.haste)
        knots[:, :2] *= self._size(character, rng)
        if character.islower():
            y = knots[:, Y]
            ascent = np.where(knots[:, IS_MARK], 1, self.ascent)
            y += np.maximum(y - 1, 0) * (ascent - 1) + np.minimum(y, 0) * (self.descent - 1)
        joins = style == JOINED
        return Letter(knots, joins and character.islower(), joins and not ends_lifted)

    def _size(self, character: str, rng: Random) -> tuple[float, float]:
        spread = 0.4 + self.haste
        wide, tall = math.exp(rng.gauss(0, 0.1 * spread)), math.exp(rng.gauss(0, 0.06 * spread))
        if character.isupper() or character.isdigit():
            height = self.figure_height if character.isdigit() else self.capital_height
            return wide * height * self.width**0.5 * 0.95, tall * height
        return wide * self.width, tall
