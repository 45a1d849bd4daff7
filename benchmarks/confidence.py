"""The share of wrong words that are among the least confident 5%.

python benchmarks/confidence.py ../shared/eval/books ../shared/eval/uk-scans
"""

import sys
from pathlib import Path

from rapidfuzz.distance import Levenshtein

import abetka
from abetka.evaluation.text_metrics import comparable


def words_of(page):
    """Text and confidence, with a word that a line break splits made whole."""
    words, broken = [], False
    for line in page.lines():
        for word in line.words:
            text, confidence = word.text, word.confidence
            if broken and text[0].isalnum():
                start, doubt = words.pop()
                text, confidence = start[:-1] + text, min(doubt, confidence)
            words.append((comparable(text), confidence))
            broken = False
        broken = text.endswith("-") and text[-2:-1].isalnum()
    return words


def main(folders):
    for folder in map(Path, folders):
        judged = []
        for reference in sorted(folder.glob("*.*.txt")):
            stem = reference.name.rsplit(".", 2)[0]
            image = next(path for path in folder.glob(f"{stem}.*") if path.suffix != ".txt")
            words = words_of(abetka.read(image).pages[0])
            edits = Levenshtein.editops(
                comparable(reference.read_text("utf-8")).split(), [w for w, _ in words]
            )
            wrong = {edit.dest_pos for edit in edits if edit.tag != "delete"}
            judged += [(confidence, index in wrong) for index, (_, confidence) in enumerate(words)]
        judged.sort(key=lambda word: word[0])
        caught, total = (
            sum(wrong for _, wrong in part) for part in (judged[: len(judged) // 20], judged)
        )
        print(f"{folder.name}: {caught} of {total} wrong words, {caught / max(total, 1):.0%}")


if __name__ == "__main__":
    main(sys.argv[1:])
