"""Setting words on a sheet, glyph by glyph, and recording where each one lands."""

import re
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from abetka.datasets.fonts import segments
from abetka.datasets.fonts.catalogue import Face
from abetka.datasets.fonts.constructed import BASES, READ_AS, TILL_FORMS, constructed, till_glyph
from abetka.datasets.fonts.glyphs import LIGATURES, Glyph, doubled, glyph
from abetka.datasets.sample import Sample
from abetka.geometry.boxes import Array
from abetka.geometry.cells import CELL_ABOVE, CELL_BELOW
from abetka.language.alphabet import ALIKE_IN_BOTH_CASES

_LIGATURE_OR_CHARACTER = re.compile("|".join([*LIGATURES, "."]))
_KERNED_PAIR = re.compile(
    r"[TТГYVWPFУР][aeocуyаоеслд.,AА]|[AАL][VWYTУТЧv’]|[гrуyvwт7’”][.,]|11|[.,][147]"
    r"|[aceghm-su-zа-я]’|’[acdem-sа-яє]"
)
_IN_A_NAME = re.compile(r"\w")
TIGHTEST_APOSTROPHE = 0.45
"""The share of its width that it may lose on either side, and still be seen."""
SMALL_CAPITAL = 0.76
ELLIPSIS_GAP = 0.2
"""In x-heights. The stops of … stand further apart than three that are typed."""
BLANK = "___"
"""Left to be filled in, and no more text than a rule is."""


@dataclass(frozen=True)
class Style:
    """How a run of words is set. Lengths are in x-heights."""

    face: Face
    x_height: float
    tracking: float = 0.0
    kerning: float = 0.0
    ligatures: bool = False
    small_capitals: bool = False
    punctuation_gap: float = 0.0
    """Old books leave a thin space inside quotation marks and before ; : ! ?"""
    quote_gap: float = 0.0
    quote_drop: float = 0.0
    """Their opening marks are commas turned over, which stand lower than the closing ones."""
    quote_size: float = 1.0
    wobble: float = 0.0
    """A typewriter's uneven alignment and force."""
    lacks_a_one: bool = False
    """Many typewriters had no key for it, and `l` stood in."""
    smooth: bool = True
    old_style_figures: bool = False
    pitch: float = 0.0
    """Set any face to a fixed width, with stops at the left of their cells, as tills do."""
    own_marks: bool = True
    """Make raised digits and boxes as a word processor does, even if the face has them."""
    till_digits: bool = False
    display: segments.Display | None = None
    drop: float = 0.0
    """How far below their usual place the glyphs stand."""
    faintest: float = 1.0
    """An editor gives each name and each run of signs a colour, of which some show less."""

    def glyph(self, character: str, scale: float = 1.0) -> Glyph:
        size = self.x_height if scale == 1 else max(round(self.x_height * scale), 4)
        if character in BASES and (character not in self.face.characters or self.own_marks):
            return constructed(self.face.path, size, character)
        if self.display and character in segments.SIGNS:
            return self.display.glyph(character, size)
        if self.till_digits and character in TILL_FORMS:
            return till_glyph(self.face.path, size, character)
        character = "l" if self.lacks_a_one and character == "1" else character
        old_style = self.old_style_figures and character.isdigit()
        return glyph(self.face.path, size, character, self.smooth, old_style)

    @property
    def space(self) -> float:
        natural = self.pitch * self.x_height or self.glyph(" ").advance
        return max(natural, 0.45 * self.x_height) + 2 * max(self.tracking, 0) * self.x_height

    def can_set(self, word: str) -> bool:
        letters = word + word.upper() if self.small_capitals else word
        return all(BASES.get(c, c) in self.face.characters for c in letters)


@dataclass(frozen=True, slots=True)
class _Sort:
    """One piece of type in a word: a character, or the several that a ligature joins."""

    text: str
    glyph: Glyph
    x: float
    width: float
    inset: float


def _compose(word: str, style: Style) -> list[_Sort]:
    unit = style.x_height
    texts = _LIGATURE_OR_CHARACTER.findall(word) if style.ligatures else list(word)
    if any(len(text) > 1 and LIGATURES[text] not in style.face.characters for text in texts):
        texts = list(word)
    sorts, x, done = [], 0.0, 0
    for text in texts:
        if style.small_capitals and text.islower() and len(text.upper()) == 1:
            shape = style.glyph(text.upper(), SMALL_CAPITAL)
            # Labelled by shape, as the detector sees it. Spelling restores the case from height.
            text = text if text in ALIKE_IN_BOTH_CASES else text.upper()
        elif text in "“”" and style.quote_gap and style.can_set("‘’"):
            single = "‘" if text == "“" else "’"
            shape = replace(style.glyph(single, style.quote_size), top=style.glyph(single).top)
            shape = doubled(shape, round(style.quote_gap * unit))
        else:
            shape = style.glyph(LIGATURES.get(text, text))
        if text in "“‘":
            shape = replace(shape, top=shape.top + round(style.quote_drop * unit))
        if done:
            before = word[done - 1]
            if text in ";:!?”" or before in "“‘":
                x += style.punctuation_gap * unit
            if style.kerning and _KERNED_PAIR.match(before + text):
                most = TIGHTEST_APOSTROPHE * style.glyph("’").advance
                x -= min(style.kerning * unit, most if "’" in before + text else unit)
            if style.display and "." in before + text:  # Its points take no room.
                x -= max(style.glyph(".").advance, 0.3 * unit) / 2
            if style.ligatures and before == text == ".":
                x += ELLIPSIS_GAP * unit
        width = max(shape.advance + style.tracking * unit, 0.3 * unit, style.pitch * unit)
        inset = 0 if 0 < style.pitch < 2 and text in ".," else (width - shape.advance) / 2
        sorts.append(_Sort(READ_AS.get(text, text), shape, x, width, inset))
        if done and x < sorts[-2].x + sorts[-2].width:
            sorts[-2:] = _abutting(*sorts[-2:])
        x += width
        done += len(text)
    return sorts


def _abutting(first: _Sort, second: _Sort) -> tuple[_Sort, _Sort]:
    """The wider of a kerned pair gives way, or its cell would hide a stop's or an apostrophe's."""
    overlap = first.x + first.width - second.x
    shift = overlap * second.width**2 / (first.width**2 + second.width**2)
    return replace(first, width=first.width - overlap + shift), replace(
        second, x=second.x + shift, width=second.width - shift, inset=second.inset - shift
    )


def width_of(word: str, style: Style) -> float:
    last = _compose(word, style)[-1]
    return last.x + last.width


class Sheet:
    def __init__(self, width: int, height: int, rng: Random) -> None:
        self.ink = np.zeros((height, width), np.uint8)
        self.line = 0
        self._rng = rng
        self._characters: list[str] = []
        self._records: list[tuple[float, ...]] = []

    def put(
        self, word: str, style: Style, x: float, baseline: float, labelled: bool = True
    ) -> float:
        """Set a word with its left end at `x`, and return where it ends."""
        unit = style.x_height
        top, bottom = baseline - CELL_ABOVE * unit, baseline + CELL_BELOW * unit
        starts_word = True
        end, in_name, force = x, None, 1.0
        for sort in _compose(word, style):
            shape, start = sort.glyph, x + sort.x
            left = start + sort.inset + shape.left
            up = baseline + shape.top + style.drop * unit
            bitmap = shape.bitmap
            if style.faintest < 1:
                was_in_name, in_name = in_name, bool(_IN_A_NAME.match(sort.text))
                if in_name != was_in_name:
                    force = self._rng.choice([1, self._rng.uniform(style.faintest, 1)])
                bitmap = (bitmap * force).astype(np.uint8)
            if style.wobble:
                left += self._rng.gauss(0, 1.6 * style.wobble * unit)
                up += self._rng.gauss(0, style.wobble * unit)
                bitmap = self._struck_unevenly(bitmap)
            left, up = round(left), round(up)
            self.stamp(bitmap, left, up)
            end = start + sort.width
            if sort.text == "_" and BLANK in word:
                starts_word = True
                continue
            x0, y0, x1, y1 = shape.ink
            step, ink_step = sort.width / len(sort.text), (x1 - x0) / len(sort.text)
            for index, character in enumerate(sort.text if labelled else ""):
                cell = (start + index * step, top, start + (index + 1) * step, bottom)
                ink_left = left + x0 + index * ink_step
                ink = (ink_left, up + y0, ink_left + ink_step, up + y1)
                self._characters.append(character)
                self._records.append((*cell, *ink, starts_word, self.line))
                starts_word = False
        return end

    def sample(self, x_height: float) -> Sample:
        records = np.array(self._records, np.float32).reshape(-1, 10)
        return Sample(
            image=255 - self.ink,
            characters="".join(self._characters),
            cells=records[:, :4],
            inks=records[:, 4:8],
            word_starts=records[:, 8].astype(bool),
            lines=records[:, 9].astype(int),
            cut=np.zeros(len(records), bool),
            x_height=x_height,
        ).cropped_to_image()

    def _struck_unevenly(self, bitmap: Array) -> Array:
        top, bottom = (1 - 0.55 * self._rng.random() ** 2.5 for _ in range(2))
        force = top + (bottom - top) / len(bitmap) * np.arange(len(bitmap), dtype=np.float32)
        return (bitmap * force[:, None]).astype(np.uint8)

    def stamp(self, bitmap: Array, left: int, top: int) -> None:
        bitmap = bitmap[max(-top, 0) :, max(-left, 0) :]
        left, top = max(left, 0), max(top, 0)
        place = self.ink[top : top + bitmap.shape[0], left : left + bitmap.shape[1]]
        np.maximum(place, bitmap[: place.shape[0], : place.shape[1]], out=place)
