"""The lines of everyday documents in many faces, with each face's own kerning and ligatures.

    python benchmarks/faces.py [LOOK]... [-v] [--pages N] [--model PATH]

The training generator sets glyphs one by one, so what only a real text engine does shows here.
It needs `abetka fonts --google`, and a Pillow with Raqm.
"""

import argparse
import warnings
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFont, ImageOps
from print_kinds import report_errors, scanned
from print_texts import EVERYDAY

import abetka
from abetka.datasets.fonts.catalogue import load_catalogue

PLAIN_QUOTES = str.maketrans("‘’“”", "''\"\"")


def typeset(lines, font):
    size = font.size
    width = round(max(map(font.getlength, lines))) + 4 * size
    picture = Image.new("L", (width, round((1.4 * len(lines) + 4) * size)), 255)
    for row, line in enumerate(lines):
        ImageDraw.Draw(picture).text((2 * size, (2.5 + 1.4 * row) * size), line, 0, font, "ls")
    return picture.convert("RGB")


def paragraph(texts, rng):
    return rng.sample(texts, 8)


def one_line(texts, rng):
    return [rng.choice(texts)]


def two_words(texts, rng):
    words = rng.choice(texts).split()
    return [" ".join(words[rng.randrange(len(words) - 1) :][:2])]


def cropped(picture, rng):
    """With the little paper that a screenshot has round it."""
    ink = ImageOps.invert(picture).getbbox()
    return ImageOps.expand(picture.crop(ink), rng.randint(4, 20), "white")


def darkened(picture, rng):
    ground = tuple(rng.randint(0, 70) for _ in range(3))
    return ImageOps.colorize(picture.convert("L"), "#eee", ground)


LOOKS = {
    "page": (paragraph, lambda picture, rng: picture),
    "scan": (paragraph, scanned),
    "dark": (paragraph, darkened),
    "line": (one_line, cropped),
    "words": (two_words, cropped),
}


def pages(look, count):
    """Each with its text and the name of its face. The languages take turns."""
    faces = [
        face
        for face in load_catalogue(None)
        if face.ukrainian and not face.handwritten and not face.family.startswith("Px")
    ]
    choose, finish = LOOKS[look]
    for number in range(count):
        rng = Random(number)
        lines = choose(EVERYDAY[("uk", "en")[number % 2]], rng)
        truth = " ".join(lines)
        path = rng.choice([own.path for own in faces if set(truth) <= {" ", *own.characters}])
        picture = typeset(lines, ImageFont.truetype(path, rng.choice([22, 28, 36])))
        yield np.asarray(finish(picture, rng)), truth, Path(path).stem


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("looks", nargs="*", default=LOOKS, help=", ".join(LOOKS))
    parser.add_argument("-v", "--verbose", action="store_true", help="show each error")
    parser.add_argument("--pages", type=int, default=200, help="of each look")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for look in arguments.looks:
        read = (
            (truth, abetka.read(picture, model=arguments.model).text, face)
            for picture, truth, face in pages(look, arguments.pages)
        )
        plain = ([own.translate(PLAIN_QUOTES) for own in page] for page in read)
        report_errors(look, plain, arguments.verbose)


if __name__ == "__main__":
    main()
