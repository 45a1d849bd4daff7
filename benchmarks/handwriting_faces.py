"""The reader on Ukrainian words in the handwriting faces that training never saw.

    python benchmarks/handwriting_faces.py [WORDS]

Each word is an image of its own, with a hand's jitter, slant, warping, pen and paper.
"""

import sys
import tempfile
from pathlib import Path
from random import Random

from PIL import Image

from abetka.datasets import fonts, handwriting, text
from abetka.evaluation import evaluate


def main(count):
    faces = [f for f in fonts.split(fonts.load_catalogue())[1] if f.handwritten and f.ukrainian]
    words = [
        word
        for word in text.ukrainian_prose()
        if word.isalpha() and not word.isascii() and len(word) > 2
    ]
    for face in faces:
        with tempfile.TemporaryDirectory() as folder:
            for index in range(count // len(faces)):
                rng = Random(index)
                word = rng.choice(
                    [word for word in rng.sample(words, 9) if set(word) <= set(face.characters)]
                )
                ink, _ = handwriting.written_line(
                    iter([word]), handwriting.Hand.random(face, [], rng), 40, rng
                )
                ink = handwriting.on_paper(
                    handwriting.with_another_pen(handwriting.distorted(ink, 1, rng), rng), rng
                )
                Image.fromarray(255 - handwriting.photographed(ink, 0.6, rng)).save(
                    Path(folder, f"{index}.png")
                )
                Path(folder, f"{index}.gt.txt").write_text(word, "utf-8")
            for lexicon in (True, False):
                total = (
                    evaluate(folder, engine="reader", languages="uk", lexicon=lexicon)
                    .engines["abetka"]
                    .total
                )
                print(
                    f"{face.family:12} lexicon {lexicon!s:6}",
                    f"CER {total.cer:.2%}  WER {total.wer:.2%}",
                )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
