"""Text among a chart's ticks, a menu's controls and a meter's segments."""

from collections import Counter
from random import Random

import numpy as np
import pytest
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageFont

import abetka
from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.segments import Display
from abetka.datasets.synthetic.typeset import Sheet, Style


@pytest.mark.parametrize("dpi", [100, 150])
@pytest.mark.parametrize("side", ["left", "right"])
def test_a_charts_ticks_are_no_minus_signs(side, dpi):
    figure, years, levels = Figure((6, 4), dpi), range(2020, 2025), [-40, -20, 20, 40, 60]
    axes = figure.add_subplot(xticks=years, yticks=levels)
    axes.plot(years, [-45, 30, 5, 62, 41], marker="x")
    axes.yaxis.set_ticks_position(side)
    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()
    read = abetka.read(np.frombuffer(pixels, np.uint8).reshape(height, width, 4)).text
    assert Counter(read.replace("–", "-").split()) == Counter(map(str, [*years, *levels]))


@pytest.mark.parametrize("chosen", range(3))
def test_radio_buttons_read_as_boxes(chosen):
    answers, picture = ["Готівка", "Картка", "Переказ"], Image.new("L", (1200, 720), 255)
    draw, font = ImageDraw.Draw(picture), ImageFont.truetype(font_manager.findfont("sans"), 80)
    for row, answer in enumerate(answers):
        draw.circle((160, 200 + 140 * row), 36, outline=70, width=6)
        draw.text((240, 200 + 140 * row), answer, 0, font, "lm")
    draw.circle((160, 200 + 140 * chosen), 21, 70)
    read = abetka.read(np.asarray(picture.reduce(3))).text.split()
    assert read == [part for n, own in enumerate(answers) for part in ("☐☑"[n == chosen], own)]


@pytest.mark.parametrize("value", ["004517.8", "12:41", "36.6", "109273"])
def test_a_meter_reads_with_its_point_and_no_space_before_a_one(font_folder, value):
    display = Display(width=0.55, pen=0.11, joint=0.02, spacing=0.25, slant=0.1, unlit=0, make=1)
    style = Style(catalogue.examine(font_folder / "DejaVuSerif.ttf"), 30, display=display)
    sheet = Sheet(480, 320, Random(0))
    sheet.put(value, style, 80, 170)
    assert abetka.read(200 - sheet.ink // 3 * 2).text == value
