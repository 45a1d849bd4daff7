"""CTC's prefix beam search: the likeliest lines, by the network and a language model together."""

import math
from collections.abc import Callable

import numpy as np

from abetka.geometry.boxes import Array

WIDTH = 20
LEAST_WEIGHT = 1e-4
"""Against the best line's, for a line to stay in the beam."""
PLAUSIBLE = 0.001
MOST_A_FRAME = 10
LANGUAGE_WEIGHT = 0.95
PER_CHARACTER = 2.4
"""Pays back what the language model charges for a usual character, or short lines would win."""
USUAL_GAIN = 8.0
"""The most that the language model is expected to raise a line by in one character."""
TINY = 1e-300

LanguageModel = Callable[[str, str], float]
Ends = dict[str, list[float]]
"""For each line, the weight of its paths that end in a blank, and in its last shape."""


class Beam:
    """For one stretch of writing, however many times it is looked at."""

    def __init__(self, shapes: str, language_model: LanguageModel, before: str = " ") -> None:
        """`before` ends with a space, so that real spaces at the start change nothing."""
        self.shapes, self._language_model, self._before = shapes, language_model, before
        self._gains: dict[str, float] = {}

    def search(self, probabilities: Array) -> dict[str, float]:
        """The best lines, each with what the language model adds to its score."""
        beam = {self._before: [1.0, 0.0]}
        likeliest = np.argsort(-probabilities[:, 1:], axis=1)[:, :MOST_A_FRAME]
        highest = np.take_along_axis(probabilities, likeliest + 1, axis=1)
        frames = zip(
            probabilities[:, 0].tolist(), likeliest.tolist(), highest.tolist(), strict=True
        )
        for blank, *frame in frames:
            offered = [(self.shapes[n], p) for n, p in zip(*frame, strict=True) if p > PLAUSIBLE]
            if offered:
                beam = _pruned(self._following(beam, blank, offered))
            else:
                beam = {line: [sum(ends), 0.0] for line, ends in beam.items()}
        return {line[len(self._before) :].strip(): self._prior(line) for line in beam}

    def _following(
        self, beam: Ends, blank_probability: float, offered: list[tuple[str, float]]
    ) -> Ends:
        following = {line: [sum(ends) * blank_probability, 0.0] for line, ends in beam.items()}
        # Asking the language model is dear, so only lines that may stay in the beam are made.
        floor = sum(beam[next(reversed(beam))]) / USUAL_GAIN if len(beam) == WIDTH else LEAST_WEIGHT
        floor *= max(blank_probability, offered[0][1])
        for line, (blank, inked) in beam.items():
            for shape, probability in offered:
                repeats = shape == line[-1]
                arriving = (blank if repeats else blank + inked) * probability
                if repeats:
                    following[line][1] += inked * probability + arriving * (shape == " ")
                if arriving > floor and not (repeats and shape == " "):
                    longer = following.setdefault(line + shape, [0.0, 0.0])
                    longer[1] += arriving * self._gain(line + shape)
        return following

    def _gain(self, line: str) -> float:
        """What the language model multiplies a line's weight by for its last shape."""
        if line not in self._gains:
            logarithm = self._language_model(line[:-1], line[-1])
            self._gains[line] = math.exp(LANGUAGE_WEIGHT * logarithm + PER_CHARACTER)
        return self._gains[line]

    def _prior(self, line: str) -> float:
        line = line.rstrip() + " "
        ends = range(len(self._before) + 1, len(line) + 1)
        return sum(math.log(self._gain(line[:end]) + TINY) for end in ends)


def _pruned(beam: Ends) -> Ends:
    """The heaviest lines in order, scaled so that the first weighs 1."""
    kept = sorted(beam.items(), key=lambda item: -item[1][0] - item[1][1])[:WIDTH]
    best = sum(kept[0][1]) + TINY
    return {
        line: [blank / best, inked / best]
        for line, (blank, inked) in kept
        if blank + inked >= LEAST_WEIGHT * (best - TINY)
    }
