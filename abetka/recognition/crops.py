"""A crop of one word or line, which leaves the finder too little to go by."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby

import numpy as np

from abetka.detector.runtime import Detections
from abetka.finder.lines import TextLine
from abetka.preprocess.resample import Pyramid
from abetka.recognition.engines import on_paper
from abetka.recognition.printed import FAINT_LINE
from abetka.recognition.readings import SURE_CHOICE, Reading

MAX_HEIGHT = 400
"""In pixels, of a crop in which the finder saw nothing."""
USUAL_HEIGHT, LOOSEST_HEIGHT, LOOP_HEIGHT = 2.3, 7.0, 3.0
"""In x-heights. The loops and tails of handwriting need more room."""
MOST_LINES = 4
"""With scraps of its neighbours. A picture with more is a page, though one may be huge."""
SAY_POWER, LIKENESS_POWER = 2, 2
READERS_SAY = 1.5
"""Against 1 for the detector, which is the oftener wrong where the two differ."""
PRIOR = 0.75
"""That a crop holds text, when the finder saw none or the picture is large."""
PHOTO_PRIOR = 0.7
"""Too low to prove text, so a word must: the reader makes a letter of any twig."""
LEGIBLE_HAND = 0.65
CONDENSED = 0.55
_ALONG = np.linspace(-1, 1, 9)
_ARCH, _SLOPE = 0.36 * (_ALONG**2 - 0.45), 0.17 * _ALONG
COURSES = ((0 * _ALONG, 3.3), (_ARCH, 3.6), (-_ARCH, 3.6), (_SLOPE, 3.2), (-_SLOPE, 3.2))
"""How a word may run: its drop from the crop's middle in heights, and the height in x-heights."""


def as_one_line(picture: Pyramid, lines: Sequence[TextLine]) -> list[TextLine]:
    """The whole picture as a line, if it is low enough to be one."""
    width, height = picture.size
    loosest = ((LOOSEST_HEIGHT + LOOP_HEIGHT * line.handwritten) * line.size for line in lines)
    if height > max(loosest, default=MAX_HEIGHT):
        return []
    points, sizes = np.linspace(0, width, 3) + 0.5j * height, np.full(3, height / USUAL_HEIGHT)
    if not lines:
        prior = PRIOR if on_paper([TextLine(points, sizes)], picture) else PHOTO_PRIOR
        return [TextLine(points, sizes, prior, light, handwritten=1) for light in (0, 1)]
    main = max(lines, key=lambda line: line.length * line.size * line.confidence)
    prior = 1 if height <= MAX_HEIGHT else PRIOR
    if main.lone and main.confidence < FAINT_LINE and not on_paper([main], picture):
        prior = PHOTO_PRIOR
    return [TextLine(points, sizes, prior, main.light, main.handwritten)]


def other_cuts(wholes: Sequence[TextLine], height: int) -> Iterator[TextLine]:
    """The finder seldom follows a word that fills its crop and is condensed, arched or askew."""
    for whole in wholes:
        yield replace(whole, width=CONDENSED)
        x = np.linspace(0, whole.length, len(_ALONG))
        for drop, x_heights in COURSES:
            points, sizes = x + 1j * height * (0.5 + drop), np.full(len(x), height / x_heights)
            yield replace(whole, points=points, sizes=sizes, plumb=bool(drop[0] != drop[-1]))


def is_settled(readings: Sequence[Reading]) -> bool:
    """Whether other cuts can add nothing: they suit print, and would keep one of several lines."""
    kept = [reading for reading in readings if reading.believable]
    if len({reading.line for reading in kept if not reading.doubtful}) > 1:
        return True
    return bool(kept) and all(
        r.confidence > LEGIBLE_HAND if r.estimated else r.found.weakest > SURE_CHOICE for r in kept
    )


def worth(readings: Sequence[Reading]) -> float:
    """Of one way to read a picture: it should be sure, and not by leaving out what is hard."""
    kept = [reading for reading in readings if reading.believable]
    sure = np.concatenate([[], *(reading.probabilities for reading in kept)]) ** 2
    return any(r.proves_text for r in kept) * float(sure.sum() / (len(sure) + 0.3) ** 0.7)


def most_agreed(rivals: Sequence[list[Reading]]) -> list[Reading]:
    """Each rival votes by its worth for those that say much the same. The first wins a tie."""
    says = np.array([worth(rival) for rival in rivals]) ** SAY_POWER
    says *= [READERS_SAY if any(reading.estimated for reading in own) else 1 for own in rivals]
    texts = ["".join(filter(str.isalnum, _text(rival).lower())) for rival in rivals]
    likeness = np.array([[SequenceMatcher(None, a, b).ratio() for b in texts] for a in texts])
    votes = likeness**LIKENESS_POWER @ says
    return rivals[int(np.argmax(np.where(says > 0, votes, -1).round(6)))]


def _text(readings: Sequence[Reading]) -> str:
    """The two networks' words of one line are put back in their order."""
    kept = [reading for reading in readings if reading.believable]
    lines = groupby(kept, lambda reading: reading.line)
    return " ".join(Detections.join([reading.found for reading in own]).text for _, own in lines)
