import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from abetka.finder.lines import TextLine

SIZE, ALONG = 10.0, np.linspace(0, 1, 25)


def line_with(drops, angle):
    return TextLine((50 * SIZE * ALONG + 1j * SIZE * drops) * np.exp(1j * angle), np.full(25, SIZE))


@given(st.floats(-np.pi, np.pi), st.floats(-0.45, 0.45))
def test_an_end_that_swings_is_brought_back_into_line(angle, swing):
    points = line_with(swing * ALONG**16, angle).straightened().points
    assert np.abs((points / np.exp(1j * angle)).imag).max() <= abs(swing) * SIZE / 3 + 1e-9


@given(st.floats(-np.pi, np.pi))
@pytest.mark.parametrize("drops", [0.6 * np.sin(np.pi * ALONG), ALONG**16], ids=["arch", "curl"])
def test_a_line_that_truly_bends_keeps_its_curve(drops, angle):
    line = line_with(drops, angle)
    assert line.straightened() is line
