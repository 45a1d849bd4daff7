from dataclasses import replace

import numpy as np
import pytest
from support import detections_of

from abetka.detector.decimals import with_gaps_explained


def faded(text, objectness):
    """Its stop is this faint, or was not detected at all."""
    found = detections_of(text)
    stop = found.shapes[:, 0] == "."
    found = replace(found, objectness=np.where(stop, objectness, found.objectness))
    return found[found.objectness > 0]


@pytest.mark.parametrize(
    "text, objectness, read",
    [("21.20", 0.2, "21.20"), ("21.20", 0, "21 20"), ("ab.cd", 0.2, "abcd"), ("2120", 0, "2120")],
)
def test_an_amount_that_lost_its_point_is_not_a_hundred_times_more(text, objectness, read):
    assert with_gaps_explained(faded(text, objectness)).text == read
