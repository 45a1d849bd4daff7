from dataclasses import dataclass

import numpy as np
import pytest
from support import detections_of

from abetka.finder.lines import TextLine
from abetka.recognition.printed import PrintReader
from abetka.recognition.readings import Reading
from abetka.recognition.warp import Warp


@dataclass(frozen=True)
class SurerUpsideDown(PrintReader):
    letters: int

    def read(self, lines):
        return list(map(self._reading, lines))

    def _reading(self, line):
        found = detections_of(
            *[{"W": 0.95} if line.heading.real < 0 else {"M": 0.7}] * self.letters
        )
        return Reading(line, Warp.of(line), found, np.zeros(len(found)), found.objectness)


@pytest.mark.parametrize("letters, turned", [(1, False), (2, False), (8, True), (40, True)])
def test_it_takes_several_letters_to_show_that_a_picture_is_upside_down(letters, turned):
    printer = SurerUpsideDown(None, None, None, letters)
    line = TextLine(np.linspace(0, 11 * letters, 3) + 0j, np.full(3, 11.0))
    (reading,) = printer.righted(printer.read([line]))
    assert (reading.line.heading.real < 0) == turned
