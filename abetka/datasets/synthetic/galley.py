"""The place on a sheet where a block's lines are set."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.synthetic.tile_plans import Plan
from abetka.datasets.synthetic.typeset import Sheet
from abetka.language.alphabet import GREEK

SYMBOLS = frozenset("µ" + GREEK)


def in_case(word: str, case: Callable[[str], str]) -> str:
    """A symbol keeps its own."""
    return case(word) if SYMBOLS.isdisjoint(word) else word


@dataclass(frozen=True)
class Galley:
    """Lines go between `left` and `right`. Lengths are in the sheet's pixels."""

    sheet: Sheet
    plan: Plan
    faces: FacePicker
    left: float
    right: float
    rng: Random

    @property
    def unit(self) -> float:
        return self.plan.style.x_height

    def pen(self) -> float:
        return self.unit * self.rng.uniform(0.05, 0.14)
