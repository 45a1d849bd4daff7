"""Pages of the kinds of print that are easy to get wrong, in many faces and sizes.

    python benchmarks/print_kinds.py [KIND]... [-v] [--scanned] [--pages N] [--model PATH]

Pillow sets them, apart from the training generator, so a kind that training forgot shows here.
It needs the Liberation, DejaVu, Carlito and Noto faces of `abetka fonts --google`.
"""

import argparse
import difflib
import io
import re
import warnings
from collections import Counter
from itertools import cycle
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont
from print_texts import GOODS, GRADES, LISTING, LONE_WORDS, PROSE, SENTENCES, UNITS

import abetka
from abetka.datasets.fonts.catalogue import load_catalogue
from abetka.datasets.fonts.checking import mapped_characters

FACES = (
    *["LiberationSerif-Regular", "LiberationSans-Regular", "DejaVuSerif", "DejaVuSans"],
    *["Carlito-Regular", "NotoSerif_400Regular", "NotoSans_400Regular", "LiberationSerif-Bold"],
)
MONOSPACED = ("DejaVuSansMono", "LiberationMono-Regular", "RobotoMono_400Regular")


class Sheet:
    def __init__(self, face, rng):
        self.face, self.size = face, rng.choice([22, 30, 40, 50])
        self.font, self.leading = self.font_at(1), self.size * rng.uniform(1.2, 1.6)
        self.left, self.y, self.rng = 3 * self.size, 3 * self.size, rng
        self.picture = Image.new("RGB", (56 * self.size, 20 * self.size), "white")
        self.draw = ImageDraw.Draw(self.picture)

    def font_at(self, scale):
        return ImageFont.truetype(self.face, scale * self.size)

    def write(self, text, indent=0, anchor="ls"):
        self.draw.text((self.left + indent, self.y), text, "black", self.font, anchor=anchor)

    def lines(self, lines):
        for line in lines:
            self.write(line)
            self.y += self.leading
        return " ".join(lines)

    def prose(self):
        return self.rng.sample(PROSE, 5)

    def overprint(self, marks):
        self.picture = ImageChops.multiply(self.picture, marks)


def drop_capitals(sheet):
    lines, rows = sheet.prose(), sheet.rng.choice([2, 3, 3, 4])
    capital = sheet.font_at(((rows - 1) * sheet.leading / sheet.size + 0.66) / 0.68)
    foot = sheet.left, sheet.y + (rows - 1) * sheet.leading
    sheet.draw.text(foot, lines[0][0], "black", capital, anchor="ls")
    indent = capital.getlength(lines[0][0]) + sheet.size * sheet.rng.uniform(0.05, 0.4)
    for row, line in enumerate([lines[0][1:], *lines[1:]]):
        sheet.write(line, indent * (row < rows))
        sheet.y += sheet.leading
    return " ".join(lines)


def leaders(sheet):
    width, read = 30 * sheet.size, []
    for number, line in enumerate(sheet.prose()):
        title = " ".join(line.replace(",", "").split()[:3])
        page = str(sheet.rng.randint(1, 3 * 2**number))
        room = width - sheet.font.getlength(f"{title}  {page}")
        sheet.write(page, width, "rs")
        sheet.lines([f"{title} {'.' * int(room / sheet.font.getlength('.'))}"])
        read += [title, page]
    return " ".join(read)


def cells(sheet):
    rows, values = (
        [["Назва", "План", "Факт", "Різниця"]],
        [*"0123456789+-----", "-4", "-12,5", "70,00"],
    )
    for label in ("Оренда", "Пальне", "Ремонт", "Разом"):
        rows.append([label, *sheet.rng.choices(values, k=3)])
    return _table(sheet, rows, narrowest=5)


def short_cells(sheet):
    """Units and Latin grades, each alone in a cell of a Ukrainian table."""
    rng, rows = sheet.rng, [["Назва", "Одиниця", "Норма", "Клас"]]
    for name in rng.sample(GOODS, 4):
        norm = rng.choice(["", "< ", "> "]) + str(rng.randint(2, 99))
        rows.append([name, rng.choice(UNITS), norm, rng.choice(GRADES)])
    return _table(sheet, rows, narrowest=9)


def _table(sheet, rows, narrowest):
    rng, size = sheet.rng, sheet.size
    width, height = size * rng.uniform(narrowest, narrowest + 4), size * rng.uniform(1.4, 2.2)
    for row in rows:
        for column, text in enumerate(row):
            x, top = sheet.left + column * width, sheet.y - height / 2 - size / 3
            sheet.draw.rectangle((x, top, x + width, top + height), None, "black", size // 20)
            sheet.write(text, (column + 0.5) * width, "ms")
        sheet.y += height
    return " ".join(map(" ".join, rows))


def sums(sheet):
    """A till's rows at a fixed pitch, where the zeros of round sums stand under each other."""
    rng, read = sheet.rng, []
    pitch, leading = sheet.size * rng.uniform(0.62, 0.75), sheet.size * rng.uniform(0.95, 1.3)
    for label in ("Чай", "Кава", "Сік", "Булка", "Сир", "Пакет", "Разом", "Решта"):
        amounts = [f"{rng.choice([0, 0, 2, 29, 100])}.{rng.choice('00057')}0" for _ in range(2)]
        sheet.write(label)
        for place, sign in enumerate("".join(f"{amount:>10}" for amount in amounts), 9):
            sheet.write(sign, place * pitch, "ms")
        sheet.y += leading
        read += [label, *amounts]
    return " ".join(read)


def ledgers(sheet):
    """Accounts and round thousands, where most digits are zeros."""
    rng, read = sheet.rng, []
    for number in range(1, 8):
        row = [str(number), f"UA{rng.randrange(10, 99)}300001000002600000000{rng.randrange(10)}"]
        row += [f"{rng.choice([1, 5, 10, 20, 100])}000,00" for _ in range(2)]
        for cell, right in zip(row, (1, 21, 29, 37), strict=True):
            sheet.write(cell, right * sheet.size, "rs")
        sheet.y += sheet.leading
        read += row
    return " ".join(read)


def combs(sheet):
    rng, step, read = sheet.rng, sheet.size * sheet.rng.uniform(1.2, 1.7), []
    for label, value in (
        ("Прізвище", rng.choice(["ВИГАДАНА", "УМОВНИЙ", "ЗРАЗКОВИЧ"])),
        ("Код платника", str(rng.randrange(10**9, 10**10))),
        ("Індекс", str(rng.randrange(10**4, 10**5))),
    ):
        sheet.write(label)
        for place in range(12):
            x, top = 8 * sheet.size + place * step, sheet.y - 1.1 * sheet.size
            box = sheet.left + x, top, sheet.left + x + step, top + 1.5 * sheet.size
            sheet.draw.rectangle(box, None, "black", sheet.size // 20)
            sheet.write(value[place : place + 1], x + step / 2, "ms")
        sheet.y += 2.4 * sheet.size
        read += [label, value]
    return " ".join(read)


def checkboxes(sheet):
    rng, read = sheet.rng, []
    side, pen = sheet.size * rng.uniform(0.6, 0.85), max(sheet.size // 20, 1)
    for labels in (("Так", "Ні"), ("Паспорт", "Посвідчення водія", "Інше"), ("Згоден з умовами",)):
        x = 0
        for label in labels:
            left, top, ticked = sheet.left + x, sheet.y - side, rng.random() < 0.4
            sheet.draw.rectangle((left, top, left + side, sheet.y), None, "black", pen)
            for ends in ((top, sheet.y), (sheet.y, top)) * ticked:
                sheet.draw.line((left, ends[0], left + side, ends[1]), "black", pen)
            sheet.write(label, x + side + sheet.size / 3)
            x += side + sheet.font.getlength(label) + sheet.size * rng.uniform(1, 3)
            read += ["☐☒"[ticked], label]
        sheet.y += sheet.leading
    return " ".join(read)


def letter_spacing(sheet):
    word = sheet.rng.choice(["НАКАЗУЮ:", "ДОВІДКА", "ПРОТОКОЛ", "ухвалив:", "Рішення"])
    before, x = sheet.lines(sheet.prose()[:2]), 8 * sheet.size
    gap = sheet.size * sheet.rng.uniform(0.15, 0.45)
    for letter in word:
        sheet.write(letter, x)
        x += sheet.font.getlength(letter) + gap
    sheet.y += sheet.leading
    return f"{before} {word} {sheet.lines(sheet.prose()[:2])}"


def _marked(sheet, mark):
    lines = sheet.prose()
    for line in lines:
        words = re.finditer(r"\w+", line)
        first, last = sorted(sheet.rng.sample(list(words), 2), key=re.Match.start)
        ends = (sheet.left + sheet.font.getlength(line[:at]) for at in (first.start(), last.end()))
        mark(*ends, sheet.y)
        sheet.lines([line])
    return " ".join(lines)


def highlighter(sheet):
    def mark(start, end, y):
        size, colour = sheet.size, sheet.rng.choice(["#fe3", "#5e5", "#f6b", "#f93", "#5bf"])
        sheet.draw.rectangle(
            (start - size / 9, y - 0.8 * size, end + size / 9, y + size / 4), colour
        )

    return _marked(sheet, mark)


def strike_lines(sheet):
    def mark(start, end, y):
        y -= sheet.size * sheet.rng.uniform(0.22, 0.32)
        sheet.draw.line((start, y, end, y), "black", sheet.size // 18)

    return _marked(sheet, mark)


def watermarks(sheet):
    rng, text = sheet.rng, sheet.lines(sheet.prose() + sheet.prose()[:3])
    marks, middle = Image.new("RGB", sheet.picture.size, "white"), (17 * sheet.size, sheet.y / 1.7)
    word, grey = rng.choice(["КОПІЯ", "ЗРАЗОК", "DRAFT"]), (rng.randint(170, 215),) * 3
    ImageDraw.Draw(marks).text(middle, word, grey, sheet.font_at(rng.uniform(4, 6)), anchor="mm")
    sheet.overprint(marks.rotate(rng.uniform(15, 40), Image.BICUBIC, 0, middle, None, "white"))
    return text


def stamps(sheet):
    rng, size, text = sheet.rng, sheet.size, sheet.lines(sheet.prose())
    radius, legend = round(size * rng.uniform(4, 5.5)), "ТОВАРИСТВО «ЗРАЗОК» * УКРАЇНА * "
    seal, start = Image.new("RGB", (2 * radius,) * 2, "white"), rng.uniform(0, 360)
    for letter in legend:
        place = radius, 0.28 * radius
        ImageDraw.Draw(seal).text(place, letter, "#34b", sheet.font_at(0.9), anchor="ms")
        seal = seal.rotate(360 / len(legend), Image.BICUBIC, fillcolor="white")
    for share in (0.98, 0.66):
        ImageDraw.Draw(seal).circle((radius, radius), share * radius, None, "#34b", size // 12)
    ImageDraw.Draw(seal).text((radius, radius), "12345678", "#34b", sheet.font, anchor="mm")
    marks = Image.new("RGB", sheet.picture.size, "white")
    corner = round(size * rng.uniform(6, 16)), round(sheet.y - radius * rng.uniform(0.7, 1.5))
    marks.paste(seal.rotate(start, Image.BICUBIC, fillcolor="white"), corner)
    sheet.overprint(marks)
    return text


def raised_letters(sheet):
    """As a word processor or a browser sets them."""
    lines = (
        "On the 1^st^ of May the 2^nd^ team came 3^rd^ in the 14^th^ round.",
        "The means were 12.5^a^ and 7.31^b^ in the 21^st^ week.",
    )
    small, rise = sheet.font_at(sheet.rng.uniform(0.6, 0.8)), 0.35 * sheet.size
    for line in lines:
        x = sheet.left
        for piece, font, up in zip(line.split("^"), cycle([sheet.font, small]), cycle([0, rise])):
            sheet.draw.text((x, sheet.y - up), piece, "black", font, anchor="ls")
            x += font.getlength(piece)
        sheet.y += sheet.leading
    return " ".join(lines).replace("^", "")


def lone_words(sheet):
    """Headings, last lines and answers, most of whose letters have one form in both cases."""
    rng, body = sheet.rng, sheet.font
    title, end, first, second = rng.sample(LONE_WORDS, 4)
    sheet.font = sheet.font_at(rng.choice([1, 1, 1.2, 1.5]))
    read = [sheet.lines(rng.choice([[title.upper()], ["Перелік основних", title]]))]
    sheet.font = body
    read.append(sheet.lines([*sheet.prose()[:2], "Наприкінці тижня до ради надіслали", end]))
    for label, answer in (("Назва:", first.upper()), ("Примітка:", second)):
        sheet.write(answer, 12 * sheet.size)
        read += [sheet.lines([label]), answer]
    return " ".join(read)


def listings(sheet):
    return sheet.lines(sheet.rng.sample(LISTING, 3))


def _sentences(lines):
    def kind(sheet):
        known = mapped_characters(Path(sheet.face))
        return sheet.lines([line for line in lines if all(c in known for c in line)])

    return kind


_DRAWN = (
    drop_capitals,
    leaders,
    cells,
    short_cells,
    sums,
    ledgers,
    combs,
    checkboxes,
    letter_spacing,
    highlighter,
    strike_lines,
    watermarks,
    stamps,
    raised_letters,
    lone_words,
    listings,
)
KINDS = {kind.__name__: kind for kind in _DRAWN} | {
    name: _sentences(lines) for name, lines in SENTENCES.items()
}


def scanned(picture, rng):
    picture = picture.rotate(rng.gauss(0, 0.7), Image.BICUBIC, fillcolor="white")
    picture = picture.filter(ImageFilter.GaussianBlur(picture.width / 2000)).point(
        lambda level: 35 + 0.8 * level
    )
    picture.save(file := io.BytesIO(), "JPEG", quality=rng.randint(35, 70))
    return Image.open(file)


def differences(truth, read):
    truth, read = (re.sub("[–—−]", "-", text).split() for text in (truth, read))
    changes = difflib.SequenceMatcher(None, truth, read, autojunk=False).get_opcodes()
    return [
        f"{' '.join(truth[a:b])} → {' '.join(read[c:d])}"
        for change, a, b, c, d in changes
        if change != "equal"
    ]


def report_errors(name, pages, verbose):
    """`pages` are a true text, its reading, and what to call the page."""
    words, errors = 0, Counter()
    for truth, read, about in pages:
        own = differences(truth, read)
        words += len(truth.split())
        errors.update(own)
        if own and verbose:
            print(f"    {about}:", " | ".join(own))
    print(f"{name}: {errors.total()} errors in {words} words")
    print("   ", " | ".join(f"{error} ({count})" for error, count in errors.most_common(20)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("-v", "--verbose", action="store_true", help="show each error")
    parser.add_argument("--scanned", action="store_true", help="skewed, blurred and compressed")
    parser.add_argument("--pages", type=int, default=16, help="of each kind")
    parser.add_argument("--model")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    paths = {Path(face.path).stem: face.path for face in load_catalogue(None)}
    for name in arguments.kinds:
        faces, pages = [paths[face] for face in (MONOSPACED if name == "listings" else FACES)], []
        for number in range(arguments.pages):
            sheet = Sheet(faces[number % len(faces)], Random(f"{name}/{number}"))
            if truth := KINDS[name](sheet):
                picture = scanned(sheet.picture, sheet.rng) if arguments.scanned else sheet.picture
                read = abetka.read(np.asarray(picture), model=arguments.model).text
                pages.append((number, differences(truth, read)))
        print(f"{name}: {sum(not errors for _, errors in pages)} of {len(pages)} pages right")
        for number, errors in pages if arguments.verbose else ():
            print(f"    {number}:", " | ".join(errors)) if errors else None


if __name__ == "__main__":
    main()
