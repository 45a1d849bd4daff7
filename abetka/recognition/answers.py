"""Where a form's printed label ends and the handwritten answer beside it begins.

The finder parts the two only to within a letter or so, and each strip shows the end of the other.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.recognition.printed import PrintReader
from abetka.recognition.readings import PRESENT, Reading
from abetka.recognition.run_on import completed

SLACK = 2.0
"""In x-heights."""
SURELY_PRINT = 0.95


def shared_out(
    printed: Sequence[Reading], answers: Sequence[TextLine], printer: PrintReader
) -> tuple[list[Reading], list[TextLine]]:
    """Both, with the stretches between them shared out. Only print away from answers runs on."""
    near = [read for read in printed if answers and _adjoins(read, answers)]
    labels = [_without_pen(read, answers) for read in near]
    strokes = np.concatenate([np.zeros((0, 4)), *(own for _, own in labels)])
    apart = completed([read for read in printed if read not in near], printer)
    return apart + [label for label, _ in labels], [_taking_in(own, strokes) for own in answers]


def _adjoins(label: Reading, answers: Sequence[TextLine]) -> bool:
    return bool(_in_reach(boxes.centres(label.warp.to_picture(label.found.inks)), answers).any())


def _without_pen(label: Reading, answers: Sequence[TextLine]) -> tuple[Reading, Array]:
    """The label less the words that the detector made of an answer, and the boxes of those."""
    found, present = label.found, label.found.objectness > PRESENT
    inks, order = label.warp.to_picture(found.inks), np.argsort(found.cells[:, 0])
    penned = np.zeros(len(found), bool)
    for word in boxes.groups(np.cumsum(found.word_starts[order] > PRESENT)):
        own = order[word]
        middle = boxes.centres(boxes.union(inks[own])[None])
        sure = np.average(found.probabilities[own, 0], weights=found.objectness[own]) > SURELY_PRINT
        printed = sure and boxes.contains(label.line.box, middle)[0]
        penned[own] = not printed and _in_reach(middle, answers)[0]
    if not (present & ~penned).any():
        return label, inks[:0]
    label = replace(label, found=found[~penned], masses=label.masses[~penned])
    return replace(label, probabilities=label.probabilities[~penned[present]]), inks[penned]


def _taking_in(answer: TextLine, strokes: Array) -> TextLine:
    """As far as those of the boxes that are within its reach."""
    own = strokes[_in_reach(boxes.centres(strokes), [answer], 2 * SLACK)].reshape(-1, 2) @ (1, 1j)
    if not len(own):
        return answer
    before, after = ((own - end) / answer.heading / answer.size for end in answer.points[[0, -1]])
    return answer.extended(-before.real.min(initial=0), after.real.max(initial=0))


def _in_reach(places: Array, answers: Sequence[TextLine], slack: float = SLACK) -> Array:
    reached = np.zeros(len(places), bool)
    for answer in answers:
        reached |= boxes.contains(answer.extended(slack, slack).box, places)
    return reached
