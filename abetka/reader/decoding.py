"""From a class for every frame to characters with places along the strip."""

from dataclasses import dataclass

import numpy as np

from abetka.arrays import Rows
from abetka.boxes import Array
from abetka.models.session import MIN_PRESENCE, likeliest


@dataclass(frozen=True)
class Decoded(Rows):
    frames: Array
    """The middle of each character's frames."""
    classes: Array
    chances: Array
    presence: Array
    word_starts: Array


def greedy(probabilities: Array) -> Array:
    """CTC's best path: the likeliest class of each frame, without repeats and blanks."""
    best = probabilities.argmax(axis=1)
    return best[(best != 0) & (np.diff(best, prepend=0) != 0)]


def decode(probabilities: Array, space: int) -> Decoded:
    """The best path, with each character's runners-up and the faint characters between them.

    With those, the beam in `language` can choose among the same readings as it does for print.
    """
    spaces = probabilities[:, space]
    marks = probabilities.copy()
    marks[:, [0, space]] = 0
    mass, best = marks.sum(axis=1), marks.argmax(axis=1)
    strong = mass > 0.5
    path = np.where(strong, best, 0)
    starts = np.flatnonzero(strong & (np.diff(path, prepend=0) != 0))
    ends = np.flatnonzero(strong & (np.diff(path, append=0) != 0)) + 1
    found = [
        ((start + end) / 2, start + mass[start:end].argmax())
        for start, end in zip(starts, ends, strict=True)
    ]
    around, beside = np.pad(mass, 1), np.pad(path, 1)
    peaks = (
        (mass > MIN_PRESENCE)
        & ~strong
        & (mass > around[:-2] * (beside[:-2] == 0))
        & (mass >= around[2:] * (beside[2:] == 0))
    )
    peaks &= (best != beside[:-2]) & (best != beside[2:])
    found = sorted(found + [(frame + 0.5, frame) for frame in np.flatnonzero(peaks)])
    frames, peak = np.array([f for f, _ in found]), np.array([p for _, p in found], int)
    unspaced = np.cumsum(np.log(1.0001 - spaces))[peak]
    word_starts = np.clip(1 - np.exp(np.diff(unspaced, prepend=0)), 0, 1)
    return Decoded(frames, *likeliest(marks[peak]), mass[peak], word_starts)
