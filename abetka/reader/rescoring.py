"""Settling a line's text with the language model and, in doubt, with looks at other sizes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import compress, pairwise

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

from abetka.geometry.boxes import Array
from abetka.reader import paths
from abetka.reader.beam import Beam, LanguageModel
from abetka.reader.decoding import Decoded, decode, with_votes
from abetka.reader.runtime import Reader
from abetka.reader.strips import HEIGHT, WIDTH_MULTIPLE, Strip
from abetka.reader.twins import script_counts, script_leaning

SURE_CHARACTER, SURE_LINE = 0.85, 0.85
WIDENING = 1.3
"""CTC loses letters that have too few frames."""
ZOOM_STEP, MOST_STEPS = 1.3, 4
"""The spread of the ink misjudges the size of a line that is cropped too tightly or too loosely."""
SURE_SPACE = 0.9
SEARCHED_LOOKS = 2
LOOK_TEMPERATURE = 0.15
LEAST_SAY = 0.04
VOTE_TEMPERATURE = 2.0
PAGE_SAY = 30
"""In letters: the most that a page counts for in the script of one of its lines."""
SECOND_LETTER = -6.0
"""Its log-probability, where the network sees only one."""

Cut = Callable[[float], Strip]
"""Gives a line's strip at a zoom."""


@dataclass(frozen=True)
class Look:
    strip: Strip
    probabilities: Array
    found: Decoded

    @classmethod
    def at(cls, strip: Strip, reader: Reader) -> "Look":
        probabilities = reader(strip.ink)
        return cls(strip, probabilities, decode(probabilities, reader.space))

    @property
    def confidence(self) -> float:
        return _confidence(self.found)

    @property
    def extent(self) -> Array:
        """Where the strip starts and ends along the line's picture."""
        return self.strip.middle[[0, -1], 0]

    def places(self, frames: Array) -> Array:
        return np.interp(frames, (0, len(self.probabilities)), self.extent)

    def frames(self, places: Array) -> Array:
        return np.interp(places, self.extent, (0, len(self.probabilities)))


@dataclass(frozen=True)
class _Stretch:
    """A look's frames from one space to another."""

    look: Look
    start: int
    probabilities: Array
    """With a frame at each end that may stand for the space, or for nothing if the look has it."""
    confidence: float

    @classmethod
    def of(cls, look: Look, places: Array, space: int, leaning: Array) -> "_Stretch":
        start, end = np.round(look.frames(places)).astype(int)
        edge = np.zeros_like(look.probabilities[:1])
        edge[0, [0, space]] = 0.5
        within = (look.found.frames >= start) & (look.found.frames < end)
        probabilities = np.vstack([edge, look.probabilities[start:end] @ leaning, edge])
        return cls(look, start - 1, probabilities, _confidence(look.found[within]))


def settled(
    cut: Cut, first: Look, reader: Reader, language_model: LanguageModel, page: Array | None
) -> Decoded:
    """`first` is a look at the line, and gives the result its frames.

    `page` is in `script_counts`, or None for print, whose letters have no cursive twins.
    """
    looks, parts, before = _looks(cut, first, reader), [], " "
    clearest = max(looks, key=lambda look: look.confidence)
    leaning = np.eye(len(reader.class_names), dtype=np.float32)
    if page is not None:
        counts = script_counts(clearest.probabilities, reader.shapes)
        leaning = script_leaning(counts + page * PAGE_SAY / (page.sum() + PAGE_SAY), reader.shapes)
    if len(clearest.found) == 1:
        language_model = _of_a_lone_letter
    # Word by word, a narrow beam holds as many rivals for each as a wide one would for the line.
    for places in pairwise([-np.inf, *_sure_spaces(clearest, reader.space), np.inf]):
        stretches = [_Stretch.of(look, np.array(places), reader.space, leaning) for look in looks]
        lines, shares, best = _ranked(stretches, Beam(reader.shapes, language_model, before))
        path = paths.aligned(best.probabilities, lines[0])
        found = with_votes(
            decode(best.probabilities, reader.space, path), lines, shares, reader.shapes
        )
        parts.append(
            replace(found, frames=first.frames(best.look.places(found.frames + best.start)))
        )
        before += "".join(reader.class_names[lines[0][1:]])
    return Decoded.join(parts)


def _of_a_lone_letter(before: str, shape: str) -> float:
    """A box may hold any letter, but a lexicon would make a word of it."""
    return 0 if before == " " or shape == " " else SECOND_LETTER


def _confidence(found: Decoded) -> float:
    """A line's likelihood would favour whichever look shows the least."""
    return float(found.probabilities[:, 0].sum() / (len(found) + 1))


def _looks(cut: Cut, first: Look, reader: Reader) -> list[Look]:
    """In doubt, a wider look too, and larger and smaller ones for as long as they are clearer."""
    own = first.found.probabilities[:, 0]
    sure = own.min(initial=1) >= SURE_CHARACTER or first.confidence >= SURE_LINE
    # Figures come out small in their strip, and lose a stop or a 1 with no sign of doubt.
    figures = 2 * np.char.isdigit(reader.class_names[first.found.classes[:, 0]]).sum() > len(own)
    if sure and not figures:
        return [first]
    width = round(first.strip.ink.shape[1] * WIDENING / WIDTH_MULTIPLE) * WIDTH_MULTIPLE
    wider = replace(first.strip, ink=cv2.resize(first.strip.ink, (width, HEIGHT)))
    looks = [first, Look.at(wider, reader)]
    for factor in (ZOOM_STEP, 1 / ZOOM_STEP):
        last = first
        for step in range(1, MOST_STEPS + 1):
            looks.append(Look.at(cut(factor**step), reader))
            if looks[-1].confidence <= last.confidence:
                break
            last = looks[-1]
    return looks


def _sure_spaces(look: Look, space: int) -> Array:
    """Their places between the look's characters."""
    spaces, frames = look.probabilities[:, space], look.found.frames.astype(int)
    peaks = [a + spaces[a : b + 1].argmax() for a, b in pairwise(frames)]
    return look.places(np.array([peak + 0.5 for peak in peaks if spaces[peak] > SURE_SPACE]))


def _ranked(stretches: list[_Stretch], beam: Beam) -> tuple[list[list[int]], Array, _Stretch]:
    """The best lines as classes, their shares, and the stretch that shows the first best."""
    stretches = sorted(stretches, key=lambda stretch: -stretch.confidence)
    says = _softmax(np.array([stretch.confidence for stretch in stretches]) / LOOK_TEMPERATURE)
    heard = says > LEAST_SAY * says.max()
    stretches, says = list(compress(stretches, heard)), says[heard] / says[heard].sum()

    priors: dict[str, float] = {}
    for stretch in stretches[:SEARCHED_LOOKS]:
        priors |= beam.search(stretch.probabilities)
    lines = [[beam.shapes.index(shape) + 1 for shape in f" {line} "] for line in priors]
    verdicts = np.array([paths.likelihoods(own.probabilities, lines) for own in stretches])
    shares = _softmax((says @ verdicts + list(priors.values())) / VOTE_TEMPERATURE)
    # First comes the line that would need the fewest corrections, whichever of them is true.
    order = np.argsort(cdist(lines, lines, scorer=Levenshtein.distance) @ shares)
    return [lines[n] for n in order], shares[order], stretches[int(verdicts[:, order[0]].argmax())]


def _softmax(scores: Array) -> Array:
    shares = np.exp(scores - scores.max())
    return shares / shares.sum()
