"""Text that is not on a page: Matplotlib's charts, menus with icons, and seven-segment readouts.

    python benchmarks/graphics.py [KIND...] [-v] [--pages N] [--model PATH]

It needs `abetka fonts --google`, the `train` extra, and Debian's fonts-font-awesome and
fonts-dseg, which training never sees. U+FFFD is counted apart, since it passes for no word.
"""

import argparse
import warnings
from collections import Counter
from random import Random
from unittest.mock import patch

import matplotlib.style
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageFilter, ImageFont

import abetka
from abetka.datasets.fonts.catalogue import load_catalogue
from abetka.datasets.synthetic.text import filled
from abetka.language.alphabet import UNKNOWN

NAMES = (
    "Київ Львів Одеса Харків Дніпро Полтава Вінниця Суми Херсон Рівне Луцьк Ужгород Житомир",
    "Revenue Costs Profit Exports Imports Energy Water Transport Housing Health Education Food",
)
ITEMS = (
    "Головна Пошук Профіль Налаштування Повідомлення Обране Кошик Календар Безпека Контакти Вийти",
    "Home Search Profile Settings Inbox Favourites Trash Calendar Security Contacts Download Help",
)
THEMES = ("default", "default", "ggplot", "seaborn-v0_8-whitegrid", "dark_background", "bmh")
CHART_FAMILIES = ("DejaVu Sans", "Liberation Sans", "Liberation Serif", "Carlito")
MENU_FAMILIES = ("Roboto", "Open Sans", "Inter", "Liberation Sans", "Cantarell")
ICONS = bytes.fromhex(
    "01 02 04 05 07 0a 0b 13 14 15 17 19 21 23 24 2b 2e 2f 30 3e 40 41 59 5a 6b 6e 73 75 7a 7b 80"
    "84 86 8b 93 95 9d ac ad b0 b1 c0 c1 c2 c5 c6 c7 c9 d1 e0 f3"
)
"""Everyday ones, counted from U+F000."""
LAMPS = (("#b5c4a8", "#222"), ("#111", "#f33"), ("#111", "#4f6"), ("#ddd", "#111"))
DASHES = str.maketrans("−–—", "---")


def columns(axes, names, rng):
    axes.bar_label(axes.bar(names, [rng.randint(5, 900) for _ in names]))
    axes.set_xticks(range(len(names)), names, rotation=rng.choice([30, 45, 60, 90]), ha="right")


def bars(axes, names, rng):
    axes.bar_label(axes.barh(names, [rng.randint(5, 900) / 10 for _ in names]), padding=3)


def curves(axes, names, rng):
    for name in names[:3]:
        values = np.cumsum([rng.gauss(0, 3) for _ in range(9)])
        axes.plot(range(2015, 2024), values, marker=rng.choice("os^x+D"), label=name)
    axes.legend()


def pie(axes, names, rng):
    axes.pie([rng.randint(2, 9) for _ in names[:5]], labels=names[:5], autopct="%.1f%%")


def points(axes, names, rng):
    for name in names[:2]:
        x, y = ([rng.gauss(0, 1) for _ in range(40)] for _ in range(2))
        axes.scatter(x, y, marker=rng.choice("os^x+"), label=name)
    axes.legend()


def heat_map(axes, names, rng):
    values = np.array([[rng.random() for _ in names] for _ in range(6)])
    shown = axes.imshow(values, rng.choice(["viridis", "Blues", "coolwarm"]), aspect="auto")
    axes.figure.colorbar(shown)
    axes.set_xticks(range(len(names)), names)
    axes.grid(False)
    for (y, x), value in np.ndenumerate(values):
        dark = np.dot(shown.to_rgba(value)[:3], (0.3, 0.6, 0.1)) < 0.5
        axes.text(x, y, f"{value:.2f}", ha="center", va="center", color="w" if dark else "k")


def chart(rng):
    names = rng.sample(rng.choice(NAMES).split(), 10)
    with matplotlib.style.context(
        [rng.choice(THEMES), {"font.family": rng.choice(CHART_FAMILIES)}]
    ):
        figure = Figure((7, 4.5), rng.choice([100, 130, 170]), layout="constrained")
        axes, canvas = figure.add_subplot(title=" ".join(names[7:9])), FigureCanvasAgg(figure)
        axes.set_ylabel(f"{names[9]}, %")
        rng.choice([columns, bars, curves, pie, points, heat_map])(axes, names[:7], rng)
        draw = RendererAgg.draw_text
        with patch.object(RendererAgg, "draw_text", autospec=True, side_effect=draw) as drawn:
            canvas.draw()
    words = " ".join(call.args[4] for call in drawn.call_args_list)
    return np.asarray(canvas.buffer_rgba())[..., :3], words


def menu(rng):
    """A list with icons, a toolbar, and icons over their names."""
    faces = [f for f in load_catalogue() if f.family in MENU_FAMILIES and f.style == "Regular"]
    size, items = rng.choice([14, 16, 22, 32]), rng.sample(rng.choice(ITEMS).split(), 11)
    font = ImageFont.truetype(rng.choice([f for f in faces if f.ukrainian]).path, size)
    icons = ImageFont.truetype("fontawesome-webfont.ttf", size * rng.uniform(1, 1.4))
    ground, ink = rng.choice([("white", "#222"), ("#f3f4f6", "#333"), ("#1e2430", "#ddd")])
    picture, tint = Image.new("RGB", (44 * size, 24 * size), ground), rng.choice([ink, "#2a7ae2"])
    draw, gap = ImageDraw.Draw(picture), rng.uniform(1.05, 1.8)
    listed, tiled = [(2, 5.5 + 2.4 * n) for n in range(7)], [(24, 10), (35, 10), (24, 17), (35, 17)]
    for x, y in (*listed, *tiled, *((26 + 2.6 * n, 2) for n in range(6))):
        draw.text((x * size, y * size), chr(0xF000 + rng.choice(ICONS)), tint, icons, "mm")
    places = [(x + gap, y, "lm") for x, y in listed] + [(x, y + 1.5, "mm") for x, y in tiled]
    for item, (x, y, anchor) in zip(items, places, strict=True):
        draw.text((x * size, y * size), item, ink, font, anchor)
    return np.asarray(picture), " ".join(items)


def readout(rng):
    cut = rng.choice(["Classic", "ClassicMini", "Modern", "ModernMini"])
    weight = rng.choice(["Regular", "Italic", "Bold", "BoldItalic", "Light", "LightItalic"])
    size, (ground, ink) = rng.choice([24, 40, 70]), rng.choice(LAMPS)
    font = ImageFont.truetype(f"DSEG7{cut}-{weight}.ttf", size)
    values = [filled(rng.choice(["1d:3d", "Ddd.d", "Dd.dd", "dddddd"]), "en", rng) for _ in "12"]
    picture = Image.new("RGB", (9 * size, 6 * size), ground)
    for row, value in enumerate(values):
        ImageDraw.Draw(picture).text((size, size * (1 + 2.5 * row)), value, ink, font)
    return np.asarray(picture.filter(ImageFilter.GaussianBlur(size / 60))), " ".join(values)


KINDS = {"charts": chart, "menus": menu, "readouts": readout}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("-v", "--verbose", action="store_true", help="show each error")
    parser.add_argument("--pages", type=int, default=60, help="of each kind")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.kinds:
        totals = Counter()
        for number in range(arguments.pages):
            picture, truth = KINDS[name](Random(f"{name}/{number}"))
            text = abetka.read(picture, model=arguments.model).text
            wanted, read = (Counter(own.translate(DASHES).split()) for own in (truth, text))
            unknown, missed, invented = read.pop(UNKNOWN, 0), wanted - read, read - wanted
            totals.update(words=wanted.total(), missed=missed.total(), invented=invented.total())
            totals["U+FFFD"] += unknown
            if arguments.verbose and (missed or invented):
                print(f"    {number}:", *missed.elements(), "→", *invented.elements())
        print(f"{name}:", ", ".join(f"{count} {what}" for what, count in totals.items()))


if __name__ == "__main__":
    main()
