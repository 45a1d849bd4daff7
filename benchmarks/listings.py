"""Screenshots of real program code, in an editor's faces and colours.

    python benchmarks/listings.py [-v] [--pages N] [--model PATH]

The code is Python's standard library, NumPy's C headers and Matplotlib's web pages, as installed.
It needs `abetka fonts --google`, and the `train` and `dev` extras.
"""

import argparse
import sysconfig
import warnings
from pathlib import Path
from random import Random

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from print_kinds import report_errors
from pygments.lexers import get_lexer_for_filename
from pygments.styles import get_style_by_name

import abetka
from abetka.datasets.fonts.catalogue import load_catalogue

FAMILIES = (
    *["Cousine", "DejaVu Sans Mono", "Fira Code", "Hack", "IBM Plex Mono", "Inconsolata"],
    *["JetBrains Mono", "Liberation Mono", "Roboto Mono", "Source Code Pro", "Ubuntu Mono"],
)
THEMES = ("default", "vs", "xcode", "friendly", "monokai", "dracula", "github-dark", "one-dark")
ROWS, COLUMNS = 12, 90


def sources():
    web = Path(matplotlib.__file__).parent / "backends" / "web_backend"
    return (
        sorted(Path(sysconfig.get_path("stdlib")).glob("*.py")),
        sorted(Path(np.get_include()).rglob("*.h")),
        sorted(path for path in web.rglob("*") if path.suffix in (".js", ".css", ".html")),
    )


def excerpt(paths, rng):
    """Some lines of one file, and its name."""
    while True:
        path = rng.choice(paths)
        lines = path.read_text("utf-8").expandtabs(4).splitlines()
        lines = [line for line in lines if line.strip() and len(line) < COLUMNS and line.isascii()]
        if len(lines) > 3 * ROWS:
            return "\n".join(lines[rng.randrange(ROWS, len(lines) - ROWS) :][:ROWS]), path.name


def screenshot(code, name, font, theme):
    pitch, leading, x, y = font.getlength("n"), 1.4 * font.size, 3, 2
    size = round((COLUMNS + 6) * pitch), round((ROWS + 3) * leading)
    picture = Image.new("RGB", size, theme.background_color)
    draw = ImageDraw.Draw(picture)
    for kind, text in get_lexer_for_filename(name).get_tokens(code):
        colour = "#" + (theme.style_for_token(kind)["color"] or "000")
        for character in text:
            draw.text((x * pitch, y * leading), character.strip(), colour, font, "ls")
            x, y = (3, y + 1) if character == "\n" else (x + 1, y)
    return picture


def pages(count):
    faces = [face for face in load_catalogue(None) if face.family in FAMILIES and not face.italic]
    files = sources()
    for number in range(count):
        rng = Random(number)
        code, name = excerpt(files[number % len(files)], rng)
        face, theme = rng.choice(faces), rng.choice(THEMES)
        font = ImageFont.truetype(face.path, rng.choice([14, 16, 20, 28]))
        picture = screenshot(code, name, font, get_style_by_name(theme))
        yield np.asarray(picture), code, f"{number}, {Path(face.path).stem}, {theme}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-v", "--verbose", action="store_true", help="show each error")
    parser.add_argument("--pages", type=int, default=200)
    parser.add_argument("--model")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    read = (
        (truth, abetka.read(picture, model=arguments.model).text, about)
        for picture, truth, about in pages(arguments.pages)
    )
    report_errors("listings", read, arguments.verbose)


if __name__ == "__main__":
    main()
