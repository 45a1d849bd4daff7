"""Choosing a block's kind of document, its type and its scale."""

import math
from dataclasses import dataclass, replace
from random import Random

from abetka.datasets.fonts.picker import FacePicker, is_book_face
from abetka.datasets.fonts.segments import Display
from abetka.datasets.synthetic.typeset import Style
from abetka.geometry.cells import X_HEIGHT

GLYPH_X_HEIGHT = 24
GENRES = {
    "print": 28,
    "fine": 16,
    "typescript": 5,
    "receipt": 25,
    "form": 15,
    "screen": 8,
    "listing": 10,
    "buttons": 3.5,
    "chart": 4,
    "menu": 4,
    "thumbnail": 4,
    "random": 4,
    "sign": 21,
    "opening": 1.2,
    "readout": 4,
}
"""A screen's glyphs stand on whole pixels. A thumbnail is a whole page scaled down. An opening is
a drop capital among the small lines of its paragraph. Fine print is clean enough to show a small
mark beyond doubt, so it is the richest in rare signs."""
SCREEN_X_HEIGHTS = (3.5, 3.7, 3.7, 4, 4, 4.3, 4.6, 5.5, 6.5, 8)
LARGER_SCREENS = ("listing", "buttons", "chart", "menu")
LARGER_SCREEN_X_HEIGHTS = (5.5, 6, 6.5, 7, 7, 8, 9, 11, 14, 18)
CAPITALS = {"sign": 0.58, "receipt": 0.4, "form": 0.35}
# The finder misjudges the size of capitals and of lettering more than that of running text.
SIZE_SPREAD = {"receipt": 0.12, "form": 0.11, "sign": 0.14, "opening": 0.18, "readout": 0.15}
NARROWEST = 0.6
"""No face is squeezed until its `n` is narrower than this, in x-heights."""


@dataclass(frozen=True)
class Plan:
    """What holds for a whole block of lines. Lengths are in x-heights."""

    genre: str
    language: str
    style: Style
    scale: float
    """Tile pixels for each pixel of the sheet."""
    stretch: float
    leading: float
    spacing: float
    capitals: bool

    @property
    def letter_width(self) -> float:
        return self.stretch * _letter_width(self.style)


def random_plan(faces: FacePicker, rng: Random, genre: str = "") -> Plan:
    genre = genre or rng.choices(list(GENRES), list(GENRES.values()))[0]
    if genre in LARGER_SCREENS:
        return _screenshot_plan(genre, faces, rng)
    ukrainian = rng.random() < (0.28 if genre in ("typescript", "form", "screen", "sign") else 0.5)
    monospaced = genre == "typescript" or rng.random() < {"receipt": 0.6, "form": 0.3}.get(genre, 0)
    face = faces.lettering(rng) if genre == "sign" else faces.pick(rng, ukrainian, monospaced)
    if genre in ("screen", "thumbnail", "receipt") and is_book_face(face) and not monospaced:
        face = faces.pick(rng, ukrainian)  # These mostly show sans serifs.
    style = Style(face, GLYPH_X_HEIGHT, tracking=rng.gauss(0, 0.035), own_marks=rng.random() < 0.6)
    if genre == "sign":
        tracking = rng.choice([0, 0, rng.uniform(-0.12, 0.1), rng.uniform(0, 0.6)])
        style = replace(style, tracking=tracking, wobble=rng.choice([0, 0, 0, 0.03]), kerning=0.15)
    elif genre == "readout":
        style = Style(face, GLYPH_X_HEIGHT, display=Display.random(rng))
    elif genre == "typescript":
        style = replace(style, wobble=rng.uniform(0.005, 0.045), tracking=rng.uniform(-0.15, 0.2))
        style = replace(style, lacks_a_one=not ukrainian and rng.random() < 0.4)
    elif genre == "screen":
        style = replace(
            style,
            x_height=rng.choice(SCREEN_X_HEIGHTS),
            tracking=rng.gauss(-0.02, 0.03),
            kerning=0 if face.monospaced else 0.6 * _kerning(rng),
        )
    elif genre == "receipt" and face.monospaced and not face.italic and rng.random() < 0.45:
        style = replace(style, till_digits=True, tracking=rng.uniform(0, 0.25))
    elif genre == "receipt" and rng.random() < (0.45 if face.monospaced else 0.15):
        face = faces.pixel(rng, ukrainian)
        style = Style(face, GLYPH_X_HEIGHT, tracking=rng.choice([0, rng.uniform(0, 0.3)]))
    elif genre == "receipt" and rng.random() < 0.5:
        dots, tracking = rng.choice([7, 9, 11, 14]), rng.choice([0, 0, rng.uniform(0, 0.3)])
        style = replace(style, x_height=dots, smooth=False, tracking=tracking)
    elif genre == "receipt" and not face.monospaced and rng.random() < 0.3:
        style = replace(style, pitch=rng.uniform(1.1, 1.35))
    elif not face.monospaced:
        style = replace(
            style,
            kerning=_kerning(rng),
            ligatures=rng.random() < 0.7,
            quote_gap=rng.uniform(0.1, 0.5) if not ukrainian and rng.random() < 0.5 else 0,
            quote_size=rng.uniform(1, 1.45),
            quote_drop=rng.uniform(0.1, 0.6) if not ukrainian and rng.random() < 0.4 else 0,
            old_style_figures=rng.random() < 0.35,
            punctuation_gap=rng.uniform(0.15, 0.9) if not ukrainian and rng.random() < 0.4 else 0,
        )
    x_height = min(max(X_HEIGHT * math.exp(rng.gauss(0, SIZE_SPREAD.get(genre, 0.09))), 7.5), 14.5)
    return Plan(
        genre,
        language="uk" if ukrainian and face.ukrainian else "en",
        style=style,
        scale=x_height / style.x_height,
        stretch=max(_stretch(genre, style, rng), min(NARROWEST / _letter_width(style), 1.1)),
        leading=rng.choice(
            [rng.uniform(2.0, 2.6)] * 2 + [rng.uniform(2.3, 3.2), rng.uniform(1.85, 4.6)]
        ),
        spacing=1.0
        if face.monospaced
        else rng.choice([1, 1, rng.uniform(0.7, 1), rng.uniform(0.8, 2.2)]),
        capitals=rng.random() < CAPITALS.get(genre, 0.06),
    )


def _screenshot_plan(genre: str, faces: FacePicker, rng: Random) -> Plan:
    x_height, listing = rng.choice(LARGER_SCREEN_X_HEIGHTS), genre == "listing"
    face = faces.pick(rng, not listing and rng.random() < 0.5, monospaced=listing)
    if listing and rng.random() < 0.12:
        face = faces.pixel(rng, ukrainian=False)  # A console's.
    return Plan(
        genre,
        language="uk" if face.ukrainian and not listing and rng.random() < 0.6 else "en",
        style=Style(face, x_height, faintest=rng.choice([1, 0.6, 0.35]) if listing else 1),
        scale=X_HEIGHT * math.exp(rng.gauss(0, 0.08 if listing else 0.12)) / x_height,
        stretch=math.exp(rng.gauss(0, 0.05)),
        leading=rng.uniform(2.1, 3.2) if listing else 5.2,
        spacing=1,
        capitals=not listing and rng.random() < 0.2,
    )


def _kerning(rng: Random) -> float:
    return rng.triangular(0.04, 0.42, 0.16) if rng.random() < 0.6 else 0


def _letter_width(style: Style) -> float:
    return max(style.glyph("n").advance / style.x_height, 0.3)


def _stretch(genre: str, style: Style, rng: Random) -> float:
    if genre == "sign":
        return math.exp(rng.gauss(-0.02, 0.27))
    if genre != "receipt" or rng.random() < 0.2:
        return math.exp(rng.gauss(0.02, 0.08))
    if rng.random() < 0.1:
        return rng.uniform(1.4, 2.4)  # A till's double width.
    if style.face.monospaced or style.pitch:
        return rng.choice([rng.uniform(0.55, 1), rng.uniform(0.7, 1.35)])
    return rng.uniform(0.75, 1.15)
