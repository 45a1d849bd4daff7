"""Character and word error rates."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, fields

from rapidfuzz.distance import Levenshtein

_FAMILIES = {"'": "‘’ʼ`", '"': "«»„“”", "-": "‐‑–—−", "...": "…"}
_PLAIN = str.maketrans({fancy: plain for plain, family in _FAMILIES.items() for fancy in family})


def comparable(text: str) -> str:
    """Without the differences that transcribers do not keep to: see docs/evaluation.md."""
    joined = re.sub(r"(\w)-[ \t]*\n\s*(\w)", r"\1\2", unicodedata.normalize("NFC", text))
    return " ".join(re.sub("[\u200b\ufeff\xad]", "", joined).translate(_PLAIN).split())


@dataclass
class Errors:
    characters: int = 0
    substitutions: int = 0
    insertions: int = 0
    deletions: int = 0
    words: int = 0
    word_errors: int = 0
    lines: int = 0
    exact_lines: int = 0
    confusions: Counter[tuple[str, str]] = field(default_factory=Counter)

    @classmethod
    def between(cls, truth: str, read: str) -> "Errors":
        true_lines, read_lines = (
            Counter(filter(None, map(comparable, t.splitlines()))) for t in (truth, read)
        )
        if true_lines.total() == 1:
            read_lines = Counter([comparable(read)])
        truth, read = comparable(truth), comparable(read)
        edits = Levenshtein.editops(truth, read)
        kinds = Counter(edit.tag for edit in edits)
        confusions = Counter(
            (
                "" if e.tag == "insert" else truth[e.src_pos],
                "" if e.tag == "delete" else read[e.dest_pos],
            )
            for e in edits
        )
        return cls(
            len(truth),
            kinds["replace"],
            kinds["insert"],
            kinds["delete"],
            len(truth.split()),
            Levenshtein.distance(truth.split(), read.split()),
            true_lines.total(),
            (true_lines & read_lines).total(),
            confusions,
        )

    def __add__(self, other: "Errors") -> "Errors":
        return Errors(*(getattr(self, f.name) + getattr(other, f.name) for f in fields(self)))

    @property
    def cer(self) -> float:
        return (self.substitutions + self.insertions + self.deletions) / max(self.characters, 1)

    @property
    def wer(self) -> float:
        return self.word_errors / max(self.words, 1)

    @property
    def line_accuracy(self) -> float:
        return self.exact_lines / max(self.lines, 1)
