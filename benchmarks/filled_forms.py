"""Printed forms that imagined writers have filled in: the rows that are read with no error.

python benchmarks/filled_forms.py [-v] [--model RUN]
"""

import argparse
from dataclasses import replace
from pathlib import Path
from random import Random

import cv2
import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import abetka
from abetka.datasets.synthetic.handwriting import trajectory
from abetka.datasets.synthetic.handwriting.hands import BASELINE
from abetka.datasets.synthetic.handwriting.pen import Pen, penned_line
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.evaluation.text_metrics import Errors

FORMS = 25
FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
FACES = ("DejaVuSerif.ttf", "DejaVuSans.ttf", "STIXGeneral.ttf")
# What stands between stars is handwritten.
LABELLED = (
    "Прізвище та ім’я: *Ковальчук Оксана*",
    "Місце проживання: *місто Полтава*",
    "Мета поїздки: *навчання в університеті*",
    "Ваша професія: *вчитель географії*",
)
SENTENCES = (
    "Я, *Петренко Іван*, прошу надати відпустку",
    "з *12 травня* по *26 травня* 20*24* р.",
    "Паспорт серія *КМ* № *483920* виданий *15.03.2011*",
    "Сума *1250* грн *40* коп.",
)
TABLE = (
    ("№", "Прізвище", "Кількість", "Дата"),
    ("1", "Бондар Олена", "25", "12.05.24"),
    ("2", "Мельник Тарас", "7", "03.11.23"),
    ("3", "Шевченко Ірина", "140", "28.02.25"),
)
BOXED = {"Прізвище": "КРАВЧЕНКО", "Індекс": "61057", "Код": "3028471956", "Місто": "ХАРКІВ"}


class Form:
    def __init__(self, seed):
        self.rng = rng = Random(f"form {seed}")
        self.page = np.full((420, 1300), 255, np.uint8)
        self.font = ImageFont.truetype(FONTS / rng.choice(FACES), rng.randint(22, 28))
        self.writer = replace(
            Writer.random(rng), haste=rng.uniform(0.1, 0.6), slurring=0, space=1.2
        )

    def print(self, text, x, baseline):
        picture = Image.fromarray(self.page)
        ImageDraw.Draw(picture).text((x, baseline), text, 0, self.font, anchor="ls")
        self.page = np.array(picture)
        return x + round(self.font.getlength(text))

    def write(self, text, x, baseline):
        ink, _ = penned_line(iter(text.split()), self.writer, Pen(0.13, 0.3, 0.05), 999, self.rng)
        first, *_, last = np.flatnonzero(ink.max(axis=0) > 40).tolist()
        placing = np.array([[1.0, 0, x - first], [0, 1, baseline - BASELINE]])
        self.page = np.minimum(self.page, 255 - cv2.warpAffine(ink, placing, self.page.shape[::-1]))
        return x + last - first

    def with_blanks(self, rows):
        for row, y in zip(rows, range(80, 400, 85), strict=True):
            x = 40
            for number, part in enumerate(row.split("*")):
                if number % 2 == 0:
                    x = self.print(part, x, y)
                    continue
                end = self.write(part, x + self.rng.randint(2, 25), y) + self.rng.randint(15, 60)
                self.page[y + 4, x:end], x = 60, end + 2
        return [row.replace("*", "") for row in rows]


def labels(form):
    return form.with_blanks(LABELLED)


def sentences(form):
    return form.with_blanks(SENTENCES)


def table(form):
    walls = (40, 120, 640, 860, 1200)
    for row, y in zip(TABLE, range(85, 300, 70), strict=True):
        for text, x in zip(row, walls, strict=False):
            if row is TABLE[0] or x == walls[0]:
                form.print(text, x + 14, y)
            else:
                form.write(text, x + form.rng.randint(8, 40), y + 3)
            cv2.rectangle(form.page, (x, y - 45), (walls[-1], y + 25), 40)
    return list(map("".join, TABLE))


def combs(form):
    upright = {"slant": 0.08, "capital_height": 1.7, "width": 1}
    form.writer = replace(form.writer, block_share=1, joining=0, **upright)
    for (label, answer), y in zip(BOXED.items(), range(80, 400, 85), strict=True):
        form.print(label, 40, y)
        for place, x in enumerate(range(220, 700, 42)):
            cv2.rectangle(form.page, (x, y - 38), (x + 42, y + 10), 70)
            if place < len(answer):
                form.write(answer[place], x + form.rng.randint(7, 12), y + form.rng.randint(-2, 2))
    return list(map("".join, BOXED.items()))


def unspaced(rows):
    return ["".join(row.split()) for row in rows if row]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-v", action="store_true", help="show the wrong rows")
    parser.add_argument("--model")
    options = parser.parse_args()
    trajectory.STRUCK_SHARE = 0
    for fill in (labels, sentences, table, combs):
        right, errors = [], Errors()
        for form in map(Form, range(FORMS)):
            truth = unspaced(fill(form))
            rows = unspaced(abetka.read(form.page, model=options.model).text.splitlines())
            right += [row in rows for row in truth]
            errors += Errors.between("".join(truth), "".join(rows))
            if options.v:
                print("   ", *(row for row in rows if row not in truth))
        print(f"{fill.__name__}: {sum(right)} of {len(right)} rows, CER {errors.cer:.1%}")


if __name__ == "__main__":
    main()
