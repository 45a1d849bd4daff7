"""Icons, seven-segment figures and the parts of charts."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from abetka.datasets.fonts import catalogue, icons
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.fonts.segments import LIT, Display
from abetka.datasets.synthetic import plots
from abetka.datasets.synthetic.scenes.menus import menus
from abetka.datasets.synthetic.typeset import Style, width_of


@pytest.fixture
def face(font_folder):
    return catalogue.examine(font_folder / "DejaVuSerif.ttf")


@pytest.mark.parametrize("seed", range(10))
def test_a_displays_signs_differ_and_have_one_width(seed):
    display = Display.random(Random(seed))
    glyphs = [display.glyph(sign, 24) for sign in LIT]
    assert len({(glyph.bitmap > 128).tobytes() for glyph in glyphs}) == len(LIT)
    assert len({glyph.advance for glyph in glyphs}) == 1


@pytest.mark.parametrize("seed", range(10))
def test_a_displays_point_takes_no_room(face, seed):
    style = Style(face, 24, display=Display.random(Random(seed)))
    assert width_of("31.4", style) == pytest.approx(width_of("314", style))


def test_an_unlit_segment_is_no_part_of_a_figures_box():
    display = replace(Display.random(Random(0)), slant=0, unlit=50)
    (left, _, right, _), (one_left, _, one_right, _) = (display.glyph(c, 24).ink for c in "81")
    assert one_right == right and one_left > (left + right) / 2


@pytest.mark.parametrize("draw", [icons.icon, icons.emoji])
@pytest.mark.parametrize("installed", [True, False])
def test_a_pictogram_has_the_size_asked_for_with_or_without_its_font(monkeypatch, draw, installed):
    for stock in () if installed else ("_icons", "_emojis"):
        monkeypatch.setattr(icons, stock, list)
    for seed in range(30):
        ink = draw(20 + seed, Random(seed))
        assert max(ink.shape) == 20 + seed and ink.any()


@pytest.mark.parametrize("seed", range(20))
def test_a_scale_rises_in_even_steps(seed):
    labels, plain = plots.scale(Random(seed)), str.maketrans(",–", ".-", "%")
    steps = np.diff([float(next(labels).translate(plain)) for _ in range(8)])
    assert steps[0] > 0 and steps == pytest.approx(steps[0])


@pytest.mark.parametrize("side", [-1, 1])
def test_a_tick_touches_its_axis(side):
    ink = np.zeros((20, 60), np.uint8)
    plots.Ticks(length=8, gap=5, pen=2).draw(ink, 30, 10, side)
    assert np.flatnonzero(ink.any(axis=0)).tolist() == list(range(26 + 4 * side, 34 + 4 * side))


def test_a_menus_labels_are_lines_and_its_tinted_icons_are_not(face):
    scenes = [menus(FacePicker([face]), Random(seed)) for seed in range(6)]
    assert all(len(plain.labels.lines) > 4 for plain, _ in scenes)
    assert any(tinted.shapes.inks[0].any() for _, tinted in scenes)
    assert not any(tinted.shapes.owners.any() for _, tinted in scenes)
