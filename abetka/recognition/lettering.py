"""The reader's opinion of words that the detector doubts on a sign or a cover."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from abetka.detector.runtime import Detections
from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.options import Options
from abetka.preprocess import strips
from abetka.preprocess.resample import Pyramid
from abetka.reader.rescoring import Cut, Look, settled
from abetka.reader.runtime import Reader
from abetka.reader.strips import print_strip
from abetka.recognition.estimated_boxes import as_detections
from abetka.recognition.printed import ink_of_line
from abetka.recognition.readings import PRESENT, SURE_CHOICE, Reading
from abetka.recognition.warp import Warp

LEGIBLE, WORTH_A_VOTE = 0.65, 0.4
"""The reader's confidence in a line, before its language model makes words of anything."""
CLEAREST = 2
EXACT_NUMBER = re.compile(r"\d[.,:]\d|(\d\D*){5}")
"""The reader would drop its point or lose count of its digits, where the detector boxes each."""
SURE_WORD = 0.82
LEAD = 0.1
"""Of the reader's confidence in a word over the detector's in that word's weakest character."""


@dataclass(frozen=True)
class SignReader:
    picture: Pyramid
    reader: Reader
    options: Options

    def mended(self, printed: Reading, eager: bool) -> list[Reading]:
        """The detector's words, with their true boxes, and the reader's where those are surer."""
        line = printed.line
        cut, look = self._look(line, printed.warp)
        if look.confidence < LEGIBLE:
            negative = self._look(replace(line, light=1 - line.light), printed.warp)
            cut, look = max((cut, look), negative, key=lambda own: own[1].confidence)
        if look.confidence < (WORTH_A_VOTE if eager else LEGIBLE):
            return [printed]
        read = self._read(cut, look)
        dropped, taken = overruled(printed.found, read, eager)
        if not taken.any():
            return [printed]
        kept = printed.found[~dropped]
        sure = kept.probabilities[kept.objectness > PRESENT, 0]
        return [
            replace(printed, found=kept, masses=printed.masses[~dropped], probabilities=sure),
            _estimated(line, printed.warp, read[taken]),
        ]

    def clearest(self, cuts: Iterable[TextLine]) -> list[Reading]:
        """Of several ways to cut one line, the reader's reading of the few that it sees best."""
        warps = {line: Warp.of(line) for line in cuts}
        looks = {line: self._look(line, warp) for line, warp in warps.items()}
        best = sorted(looks, key=lambda line: -looks[line][1].confidence)[:CLEAREST]
        return [
            _estimated(line, warps[line], self._read(*looks[line]))
            for line in best
            if looks[line][1].confidence > LEGIBLE
        ]

    def _read(self, cut: Cut, look: Look) -> Detections:
        decoded = look.found
        if self.options.lexicon:
            language_model = self.reader.language_model(self.options.language_codes)
            decoded = settled(cut, look, self.reader, language_model, None)
        return as_detections(decoded, look.strip, -strips.MIDDLE, 1, self.reader)

    def _look(self, line: TextLine, warp: Warp) -> tuple[Cut, Look]:
        cut = partial(print_strip, ink_of_line(line, warp, self.picture, self.options))
        return cut, Look.at(cut(1), self.reader)


def _estimated(line: TextLine, warp: Warp, read: Detections) -> Reading:
    return Reading(line, warp, read, np.zeros(len(read)), read.probabilities[:, 0], estimated=True)


def overruled(printed: Detections, read: Detections, eager: bool = False) -> tuple[Array, Array]:
    """Which of the detector's characters give way, and which of the reader's take their place."""
    x, read_x = (boxes.centres(found.inks)[:, 0] for found in (printed, read))
    present = printed.objectness > PRESENT
    starts, read_starts = x[present & (printed.word_starts > 0.5)], read_x[read.word_starts > 0.5]
    # The two are compared from one space that both see to the next.
    apart = np.abs(starts[:, None] - read_starts)
    pairs = [(starts[n], read_starts[m]) for n, m in np.argwhere(apart < X_HEIGHT / 2)]
    spaces = np.sort(np.reshape(pairs, (-1, 2)), axis=0)
    words = np.searchsorted(spaces[:, 0], x, "right")
    read_words = np.searchsorted(spaces[:, 1], read_x, "right")
    losing = []
    for word in set(read_words.tolist()):
        own, rival = printed[words == word], read[read_words == word]
        doubted = own.weakest < SURE_CHOICE and not EXACT_NUMBER.search(own.text)
        surer = rival.probabilities[:, 0].mean() > max(SURE_WORD, own.weakest + LEAD)
        if doubted and (surer or eager) and own.text != rival.text:
            losing.append(word)
    return np.isin(words, losing), np.isin(read_words, losing)
