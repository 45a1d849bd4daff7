import numpy as np
import pytest
from support import detections_of

from abetka.preprocess.strips import HEIGHT
from abetka.recognition.leaders import leader_dots


@pytest.mark.parametrize(
    "columns, kept",
    [
        (np.r_[112:115], ".Plan"),
        (np.r_[2:5], "Plan.."),
        (np.r_[100:120], ".Plan.."),
        ([], ".Plan.."),
    ],
)
def test_stops_go_only_where_dots_run_on_out_of_the_strip(columns, kept):
    found, ink = detections_of(".Plan.."), np.zeros((HEIGHT, 120), np.uint8)
    ink[19:22, columns] = 240
    assert found[~leader_dots(found, ink)].text == kept
