"""The lines of everyday documents in many faces, with each face's own kerning and ligatures.

    python benchmarks/faces.py [-v] [--scanned] [--pages N] [--model PATH]

The training generator sets glyphs one by one, so what only a real text engine does shows here.
It needs `abetka fonts --google`, and a Pillow with Raqm.
"""

import argparse
import warnings
from collections import Counter
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from print_kinds import differences, scanned
from print_texts import EVERYDAY

import abetka
from abetka.datasets.fonts.catalogue import load_catalogue

LINES_A_PAGE = 8
PLAIN_QUOTES = str.maketrans("‘’“”", "''\"\"")


def page(lines, font):
    size = font.size
    width = round(max(map(font.getlength, lines))) + 4 * size
    picture = Image.new("L", (width, round((1.4 * len(lines) + 4) * size)), 255)
    for row, line in enumerate(lines):
        ImageDraw.Draw(picture).text((2 * size, (2.5 + 1.4 * row) * size), line, 0, font, "ls")
    return picture.convert("RGB")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-v", "--verbose", action="store_true", help="show each error")
    parser.add_argument("--scanned", action="store_true", help="skewed, blurred and compressed")
    parser.add_argument("--pages", type=int, default=120, help="in each language")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    faces = [face for face in load_catalogue(None) if face.ukrainian and not face.handwritten]
    for language, texts in EVERYDAY.items():
        words, errors = 0, Counter()
        for number in range(arguments.pages):
            rng = Random(f"{language}/{number}")
            lines = rng.sample(texts, LINES_A_PAGE)
            truth = " ".join(lines)
            face = rng.choice([own for own in faces if set(truth) <= {" ", *own.characters}])
            picture = page(lines, ImageFont.truetype(face.path, rng.choice([22, 28, 36])))
            picture = scanned(picture, rng) if arguments.scanned else picture
            read = abetka.read(np.asarray(picture), model=arguments.model).text
            own = differences(truth.translate(PLAIN_QUOTES), read.translate(PLAIN_QUOTES))
            words += len(truth.split())
            errors.update(own)
            if own and arguments.verbose:
                print(f"    {number} {Path(face.path).stem}:", " | ".join(own))
        print(f"{language}: {errors.total()} errors in {words} words; the commonest:")
        print("   ", " | ".join(f"{error} ({count})" for error, count in errors.most_common(25)))


if __name__ == "__main__":
    main()
