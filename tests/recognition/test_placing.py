import numpy as np
from support import detections_of

from abetka.finder.lines import TextLine
from abetka.geometry.frame import Frame
from abetka.recognition.placing import placed
from abetka.recognition.readings import Reading
from abetka.recognition.warp import MARGIN, Warp


def reading_of(found, start, size):
    line = TextLine(start + np.linspace(0, len(found) * size, 3), np.full(3, size))
    found = found.moved(np.array([MARGIN, 0]))
    return Reading(line, Warp.of(line), found, np.ones(len(found)), found.objectness)


def shapes_of(*readings):
    return "".join(placed(readings, Frame((600, 600)), None).shapes[:, 0])


def test_a_drop_capital_leaves_the_line_under_it_whole():
    under = reading_of(detections_of({"M": 0.9}, "ANY"), 100 + 266j, 14.0)
    assert shapes_of(reading_of(detections_of("B"), 100 + 200j, 80.0), under) == "BMANY"


def test_strips_that_meet_give_their_shared_letters_once():
    left, right = detections_of("ABCD"), detections_of("CDEF")
    shapes = shapes_of(reading_of(left, 100 + 200j, 11.0), reading_of(right, 122 + 200j, 11.0))
    assert sorted(shapes) == list("ABCDEF")
