"""Settling a line's text with the language model and, in doubt, with looks at other sizes."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from abetka.boxes import Array
from abetka.reader import paths
from abetka.reader.beam import Beam, Forecast
from abetka.reader.decoding import Decoded, decode, with_votes
from abetka.reader.runtime import Reader
from abetka.reader.strips import FRAME_WIDTH, HEIGHT, WIDTH_MULTIPLE, Strip, cut_strip

SURE_CHARACTER = 0.85
WIDENING = 1.3
"""CTC loses letters that have too few frames."""
ZOOM_LADDERS = ((1.25, 1.6), (0.8, 0.6))
"""Each is climbed for as long as the reading improves."""
LOOK_TEMPERATURE = 5.0
WORST_VERDICT = 60.0
"""In nats: how far one look may rate a line below its own favourite."""
VOTE_TEMPERATURE = 1.5
VOTERS = 16


@dataclass(frozen=True)
class Look:
    strip: Strip
    probabilities: Array
    lines: dict[str, float]
    score: float
    """Of its best line."""


def settled(
    ink: Array, strip: Strip, probabilities: Array, reader: Reader, forecast: Forecast
) -> Decoded:
    """`strip` was cut from `ink`, and gave `probabilities`. The result's frames are its frames."""
    beam = Beam(reader.shapes, forecast)

    def look(cut: Strip, chances: Array | None = None) -> Look:
        chances = reader(cut.ink) if chances is None else chances
        return Look(cut, chances, *beam.search(chances))

    first = look(strip, probabilities)
    looks = [first]
    if decode(probabilities, reader.space).chances[:, 0].min(initial=1) < SURE_CHARACTER:
        width = round(strip.ink.shape[1] * WIDENING / WIDTH_MULTIPLE) * WIDTH_MULTIPLE
        looks.append(look(replace(strip, ink=cv2.resize(strip.ink, (width, HEIGHT)))))
        for ladder in ZOOM_LADDERS:
            for zoom in ladder:
                looks.append(look(cut_strip(ink, zoom)))
                if looks[-1].score < first.score:
                    break

    lines, shares, best = _ranked(looks, reader.shapes)
    found = decode(best.probabilities, reader.space, paths.aligned(best.probabilities, lines[0]))
    found = with_votes(found, lines, shares, reader.shapes)
    places = np.interp(found.frames, (0, len(best.probabilities)), best.strip.middle[[0, -1], 0])
    frames = np.interp(places, strip.middle[[0, -1], 0], (0, len(strip.middle) / FRAME_WIDTH))
    return replace(found, frames=frames)


def _ranked(looks: list[Look], shapes: str) -> tuple[list[list[int]], Array, Look]:
    """The best lines as classes, their shares, and the look that shows the first most clearly."""
    priors = {line: prior for look in looks for line, prior in look.lines.items()}
    classes = {shape: number for number, shape in enumerate(shapes, 1)}
    lines = [[classes[shape] for shape in line] for line in priors]
    verdicts = np.array([paths.likelihoods(look.probabilities, lines) for look in looks])
    weights = _softmax(np.array([look.score for look in looks]) / LOOK_TEMPERATURE)
    floors = verdicts.max(axis=1, keepdims=True) - WORST_VERDICT
    scores = weights @ np.maximum(verdicts, floors) + list(priors.values())
    order = np.argsort(-scores)[:VOTERS]
    clearest = looks[int(verdicts[:, order[0]].argmax())]
    return [lines[n] for n in order], _softmax(scores[order] / VOTE_TEMPERATURE), clearest


def _softmax(scores: Array) -> Array:
    shares = np.exp(scores - scores.max())
    return shares / shares.sum()
