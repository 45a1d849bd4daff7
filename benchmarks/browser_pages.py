"""Random pages that Chromium lays out, and that so owe nothing to the training generators.

python benchmarks/browser_pages.py [KIND...] [--pages N] [--seed N] [-v]
"""

import argparse
import re
import subprocess
import tempfile
import unicodedata
import warnings
from collections import Counter
from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import pymupdf
from rapidfuzz.distance import Indel

import abetka
from abetka.datasets.synthetic import text

FAMILIES = ("Liberation Serif", "Liberation Sans", "Carlito", "DejaVu Sans")
STYLE = """<meta charset=utf-8><style>@page {size: 210mm 500mm} * {print-color-adjust: exact}
section {break-after: page} table {border-collapse: collapse} p, ul {margin: 0}</style>"""
RULE_WIDTHS = ("1px", "1px", "1px 0", "0")
NUMBERS = ("D", "Dd", "Ddd", "Dd%", "Ddd.dd", "+D,d%", "1d:3d")


@cache
def sentences():
    every = re.split(r"(?<=\.) ", " ".join(text.ukrainian_prose()[:200_000]))
    return [one for one in every if re.fullmatch(r"[А-ЯІЇЄ][а-яіїє ,]{30,200}\.", one)]


def prose(rng, most):
    return " ".join(rng.sample(sentences(), rng.randint(1, most)))


def label(rng, most):
    words = re.findall(r"\w{3,}", " ".join(rng.sample(sentences(), 5)))
    return " ".join(words[: rng.randint(1, most)]).capitalize()


def number(rng):
    return text.filled(rng.choice(NUMBERS), "en", rng)


def stories(rng):
    """One or two, each in columns under its headline."""
    spacing = rng.choice(["text-indent: 1em", "text-indent: 2em", "margin-bottom: .6em"])
    extras = (
        f"<h4>{label(rng, 3)}</h4>",
        f"<ul>{''.join(f'<li>{label(rng, 6)}' for _ in range(3))}</ul>",
        f"<div style='height: 80px; border: 1px solid'></div><small>{label(rng, 5)}</small>",
        *[""] * 8,
    )
    page = ""
    for _ in range(rng.randint(1, 2)):
        style = f"""columns: {rng.randint(2, 4)}; column-rule: {rng.randint(0, 1)}px solid;
            column-gap: {rng.uniform(1, 2.5)}em; text-align: {rng.choice(["left", "justify"])}"""
        body = (
            f"<p style='{spacing}'>{prose(rng, 3)}</p>{rng.choice(extras)}"
            for _ in range(rng.randint(4, 9))
        )
        page += f"<h2>{label(rng, 7)}</h2><div style='{style}'>{''.join(body)}</div>"
    return page, None


def tables(rng):
    writers = [lambda: label(rng, 3), lambda: label(rng, 10), lambda: number(rng)]
    columns = [writers[0], *rng.choices(writers, [1, 1, 3], k=rng.randint(1, 4))]
    rows = [[label(rng, 2) for _ in columns]]
    rows += [[write() for write in columns] for _ in range(rng.randint(3, 7))]
    rules = f"{rng.choice(['#000', '#ccc'])}; border-width: {rng.choice(RULE_WIDTHS)}"
    cell = f"padding: {rng.randint(3, 8)}px 9px; border: solid {rules}"
    head = rng.choice(["", "background: #ddd", "background: #246; color: white"])
    body = "".join(
        f"<tr style='{'' if place else head}'>"
        + "".join(f"<{'td' if place else 'th'} style='{cell}'>{value}" for value in row)
        for place, row in enumerate(rows)
    )
    return f"<p>{prose(rng, 2)}</p><br><table width=90%>{body}</table>", (len(rows), len(columns))


def screens(rng):
    """Buttons, and numbers in badges."""

    def shape(words, size):
        colour = f"hsl({rng.randrange(360)}, 70%, 36%)"
        paint = rng.choice([f"background: {colour}; color: white", f"border: 1px solid {colour}"])
        return f"""<span style="display: inline-block; margin: 5px; text-align: center; {size};
            {paint}; border-radius: {rng.choice([0, 4, 20])}px">{words}</span>"""

    buttons = (
        shape(rng.choice([label(rng, 2), number(rng)]), f"padding: {rng.randint(2, 8)}px 14px")
        for _ in range(12)
    )
    badges = (shape(count, "width: 30px; line-height: 30px") for count in range(1, 8))
    return (
        f"<h2>{label(rng, 4)}</h2>{''.join(buttons)}<p>{prose(rng, 2)}</p>{''.join(badges)}",
        None,
    )


def margins(rng):
    """A sideways line beside the text."""
    turn = f"writing-mode: vertical-rl; rotate: {rng.choice([0, 180])}deg"
    line = f"<div style='{turn}; padding: {rng.randint(12, 40)}px'>{label(rng, 9)}</div>"
    body = f"<div>{' '.join(prose(rng, 3) for _ in range(9))}</div>"
    return f"<div style='display: flex'>{''.join(rng.sample([line, body], 2))}</div>", None


def choices(rng):
    """Questions with radio buttons or checkboxes, in a row or one under another."""
    page, marked = "", []
    for _ in range(4):
        kind, between = rng.choice(["radio", "checkbox"]), rng.choice(["<br>", "&emsp;"])
        answers = [(label(rng, 2), rng.random() < 0.3) for _ in range(3)]
        inputs = (f"<input type={kind} {'checked' * chosen}> {name}" for name, chosen in answers)
        page += f"<h4>{label(rng, 6)}?</h4>{between.join(inputs)}"
        marked += [f"{'☐☑'[chosen]} {name}" for name, chosen in answers]
    return page, marked


def as_picture(page):
    pixels = page.get_pixmap(dpi=(96, 144, 192)[page.number % 3], clip=(0, 0, 595, 842))
    return abetka.read(np.frombuffer(pixels.samples, np.uint8).reshape(pixels.h, pixels.w, 3))


def in_order(page, _):
    """A browser paints its text in reading order."""
    texts = page.get_text(), abetka.read(page.parent.name, pages=str(page.number + 1)).text
    letters = (re.sub(r"\W", "", unicodedata.normalize("NFKC", own)) for own in texts)
    return int(Indel.normalized_similarity(*letters) > 0.985), 1


def right_grid(page, shape):
    found = [block.table for block in as_picture(page).pages[0].blocks if block.table]
    return int([(table.rows, table.columns) for table in found] == [shape]), 1


def right_words(page, _):
    truth, read = (Counter(own.split()) for own in (page.get_text(), as_picture(page).text))
    return (truth & read).total(), truth.total()


def right_sideways_words(page, _):
    lines = (line for block in page.get_text("dict")["blocks"] for line in block["lines"])
    turned = (span["text"] for line in lines if line["dir"][1] for span in line["spans"])
    truth, read = Counter("".join(turned).split()), Counter(as_picture(page).text.split())
    return (truth & read).total(), truth.total()


def right_choices(page, marked):
    read = " ".join(as_picture(page).text.split())
    return sum(answer in read for answer in marked), len(marked)


KINDS = {
    "stories": (stories, in_order, "native pages in reading order"),
    "tables": (tables, right_grid, "pictures with the right rows and columns"),
    "screens": (screens, right_words, "words of pictures right"),
    "choices": (choices, right_choices, "answers with the right box"),
    "margins": (margins, right_sideways_words, "sideways words right"),
}


def printed(bodies, rng, folder):
    page, pdf = Path(folder, "pages.html"), Path(folder, "pages.pdf")
    fonts = (
        f"{rng.randint(9, 11)}pt/{rng.uniform(1.15, 1.5)} {rng.choice(FAMILIES)}" for _ in bodies
    )
    sections = map("<section style='font: {}'>{}</section>".format, fonts, bodies)
    page.write_text(STYLE + "".join(sections), "utf-8")
    options = "--headless", "--no-sandbox", "--no-pdf-header-footer", f"--print-to-pdf={pdf}"
    subprocess.run(["chromium", *options, page], capture_output=True, check=True)
    return pymupdf.open(pdf)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=KINDS)
    parser.add_argument("--pages", type=int, default=60, help="of each kind")
    parser.add_argument("--seed", default="0")
    parser.add_argument("-v", "--verbose", action="store_true", help="list the pages with errors")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in arguments.kinds:
        (make, judge, measure), rng = KINDS[name], Random(name + arguments.seed)
        bodies, truths = zip(*(make(rng) for _ in range(arguments.pages)), strict=True)
        with tempfile.TemporaryDirectory() as folder, printed(bodies, rng, folder) as pdf:
            right, total = np.array([judge(*pair) for pair in zip(pdf, truths, strict=True)]).T
        print(f"{name}: {right.sum()} of {total.sum()} {measure}")
        if arguments.verbose:
            print("   ", *np.flatnonzero(right < total))


if __name__ == "__main__":
    main()
