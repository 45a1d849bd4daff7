"""The reader on Ukrainian words that the lexicon has, on those that it lacks, and on figures.

    python benchmarks/handwritten_words.py [--words N] [--model RUN]

Each word is an image of its own, from UA-GEC's test texts. Neither they nor the faces were learnt.
"""

import argparse
import tempfile
from importlib.resources import files
from itertools import islice
from pathlib import Path
from random import Random

from PIL import Image

from abetka.datasets.fonts import catalogue
from abetka.datasets.synthetic.handwriting import line_maker
from abetka.datasets.synthetic.handwriting.hands import Hand
from abetka.evaluation import evaluate
from abetka.language.alphabet import UKRAINIAN
from abetka.language.lexicon import shipped_lexicon

SHORTEST, LENGTH = 5, 40


def with_a_pen(word, faces, rng):
    return line_maker.with_a_pen(iter([word]), LENGTH, rng)


def in_a_hurried_face(word, faces, rng):
    hand = Hand.random(rng.choice(faces), [], rng)
    return line_maker.in_a_hurry(iter([word]), hand, LENGTH, rng)


def unseen_words():
    folder = Path(str(files("ua_gec")), "data", "gec-only", "test", "target")
    words = (word for path in sorted(folder.iterdir()) for word in path.read_text("utf-8").split())
    return [word for word in words if len(word) >= SHORTEST and set(word.lower()) <= set(UKRAINIAN)]


def errors(lines, model):
    with tempfile.TemporaryDirectory() as folder:
        for index, (ink, written) in enumerate(lines):
            Image.fromarray(255 - ink).save(Path(folder, f"{index}.png"))
            Path(folder, f"{index}.gt.txt").write_text(written, "utf-8")
        return evaluate(folder, engine="reader", model=model).engines["abetka"].total


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--words", type=int, default=300)
    parser.add_argument("--model")
    options = parser.parse_args()
    held_out = catalogue.split(catalogue.load_catalogue())[1]
    faces = [face for face in held_out if face.handwritten and face.ukrainian]
    words, zipf = unseen_words(), shipped_lexicon().zipf
    kinds = {
        "known": [word for word in words if zipf(word)],
        "unknown": sorted({word for word in words if not zipf(word)}),
        "figures": list(islice(line_maker.figures(Random("figures")), options.words)),
    }
    for kind, own in kinds.items():
        chosen = Random(0).sample(own, options.words)
        for write in (with_a_pen, in_a_hurried_face):
            lines = (write(word, faces, Random(index)) for index, word in enumerate(chosen))
            total = errors(lines, options.model)
            print(f"{kind}, {write.__name__}: CER {total.cer:.1%}, WER {total.wer:.1%}")


if __name__ == "__main__":
    main()
