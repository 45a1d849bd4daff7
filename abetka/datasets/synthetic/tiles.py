"""Training tiles. Blocks of lines are composed at 2×, degraded, halved and cut into strips."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from abetka.datasets import ribbon
from abetka.datasets.augment import degrade, noise, recipes
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.sample import Sample
from abetka.datasets.synthetic import clutter, text
from abetka.datasets.synthetic.lines import Compositor
from abetka.datasets.synthetic.listings import listing
from abetka.datasets.synthetic.notation import with_kerned_marks, with_notation
from abetka.datasets.synthetic.scenes.buildings import facade
from abetka.datasets.synthetic.special_words import with_pictograms, with_special_words
from abetka.datasets.synthetic.tile_plans import LARGER_SCREENS, Plan, random_plan
from abetka.datasets.synthetic.typeset import Sheet
from abetka.geometry.cells import X_HEIGHT
from abetka.preprocess import light, strips

TILE_WIDTH, TILE_HEIGHT = 320, 4 * strips.HEIGHT
RIBBON_LENGTH = 4 * TILE_WIDTH
PAGE_SHARE = 0.04
"""These tiles are not cut into strips, so that the detector can still be run on a plain page."""
UPSIDE_DOWN_SHARE = 0.025
"""Such strips teach that they hold no characters, so that the wrong way up reads as nothing."""
FACADE_SHARE = 0.08
"""Of tiles. The finder may take a row of windows or piers for a line."""
CAPITALS_STAND = 1.22
CHART_MARGIN = 2.7
"""In x-heights. A tick is a dash unless its axis shows."""
FORM_SHARES = {"receipt": 0.7, "form": 0.45, "sign": 0.1, "buttons": 0.4}
NUMBER_SHARES = {"receipt": 0.3, "form": 0.12, "screen": 0.2, "thumbnail": 0.25, "fine": 0.2}
RARE_SHARES = {"print": 0.1, "screen": 0.05, "random": 0.3, "fine": 0.5}
NOTATION_SHARES = {"print": 0.07, "fine": 0.33, "screen": 0.16, "thumbnail": 0.09, "form": 0.02}
PICTOGRAM_SHARES = {"screen": 0.08, "thumbnail": 0.04, "print": 0.01, "fine": 0.03, "sign": 0.01}
TIGHT_KERNING, KERNED_SHARE = 0.18, 0.35
_TYPED_DASHES = str.maketrans("–—", "--")


@dataclass(frozen=True)
class TileMaker:
    faces: FacePicker
    extra_characters: str = ""
    own_words: Sequence[str] = ()
    """A user's text, which then fills half of the lines."""
    rare_weight: float = 1.0
    """Of the words with rare letters and signs, of which print has far fewer than training."""

    def __call__(self, rng: Random, pieces: Sequence[Sample] = ()) -> Sample:
        """A tile that starts with the strips in `pieces`."""
        if not pieces and rng.random() < PAGE_SHARE:
            page = self._block(random_plan(self.faces, rng), (TILE_WIDTH, TILE_HEIGHT), rng)
            return page.showing(255 - light.ink_of(page.image, light.PAPER_WINDOW))
        pieces = [*pieces, _facade_strip(rng)] if rng.random() < FACADE_SHARE else list(pieces)
        while (room := RIBBON_LENGTH - ribbon.length_of(pieces)) > 60 or not pieces:
            plan = random_plan(self.faces, rng)
            lines = 1 if room < 400 else 2 if plan.genre == "sign" else rng.choice([2, 2, 3])
            width = min(max(room // lines + 20, 150), rng.randint(260, 440))
            own = self._strips(plan, lines, width, rng)
            pieces += (_perhaps_upside_down(strip, rng) for strip in own)
        return ribbon.folded(pieces, (TILE_WIDTH, TILE_HEIGHT), rng)

    def long_strips(self, rng: Random) -> Iterator[Sample]:
        """The lines of one block, whole."""
        plan = random_plan(self.faces, rng)
        return self._strips(plan, 2 if plan.genre == "sign" else 3, rng.randint(300, 600), rng)

    def sign_strips(self, rng: Random) -> Iterator[Sample]:
        """The lines of one sign, of a word or a few."""
        plan = random_plan(self.faces, rng, "sign")
        return self._strips(plan, rng.choice([1, 2, 2]), rng.randint(110, 280), rng)

    def _strips(self, plan: Plan, lines: int, width: int, rng: Random) -> Iterator[Sample]:
        height = (2.9 + (lines - 1) * plan.leading) * plan.style.x_height * plan.scale
        margin = CHART_MARGIN if plan.genre == "chart" else strips.MARGIN
        return ribbon.strips_of(self._block(plan, (width, round(height)), rng), rng, margin)

    def _block(self, plan: Plan, size: tuple[int, int], rng: Random) -> Sample:
        sheet = Sheet(round(size[0] / plan.scale / plan.stretch), round(size[1] / plan.scale), rng)
        self._fill(sheet, plan, rng)
        sample = _askew(sheet.sample(plan.style.x_height), plan, size, rng)
        # Wear follows the x-height, but narrow letters stand less of it and capitals more.
        sturdiness = min(plan.letter_width, 1) * (CAPITALS_STAND if plan.capitals else 1)
        sample = replace(sample, x_height=sample.x_height * sturdiness)
        return recipes.augmented(sample, plan.genre, size, rng)

    def _words(self, plan: Plan, rng: Random) -> Iterator[str]:
        if plan.genre == "listing" and not (self.own_words or self.extra_characters):
            return listing(rng)
        genre, language = plan.genre, plan.language
        words = text.mixture(
            language,
            plan.style.face.characters,
            {"random": 1, "sign": 0.04}.get(genre, 0),
            FORM_SHARES.get(genre, 0.03),
            self.own_words,
            self.extra_characters,
            rng,
        )
        if genre == "sign":
            words = (word.strip(",;") or word for word in words)
        rare = self.rare_weight * RARE_SHARES.get(genre, 0.008)
        words = with_special_words(words, language, NUMBER_SHARES.get(genre, 0.025), rare, rng)
        words = with_notation(words, language, NOTATION_SHARES.get(genre, 0), rng)
        if plan.style.kerning > TIGHT_KERNING and genre in ("print", "fine", "screen"):
            words = with_kerned_marks(words, language, KERNED_SHARE, rng)
        if pictograms := self.rare_weight * PICTOGRAM_SHARES.get(genre, 0):
            words = with_pictograms(words, pictograms, rng)
        typed = genre in ("receipt", "typescript") or plan.style.face.monospaced
        return (word.translate(_TYPED_DASHES) for word in words) if typed else words

    def _fill(self, sheet: Sheet, plan: Plan, rng: Random) -> None:
        unit, (height, width) = plan.style.x_height, sheet.ink.shape
        compositor = Compositor(sheet, plan, self.faces, *_text_span(sheet, plan, rng), rng)
        for baseline in np.arange(1.9 * unit, height - 0.6 * unit, plan.leading * unit).tolist():
            compositor.set_line(self._words(plan, rng), baseline)
            if rng.random() < (0.3 if plan.genre == "form" else 0.04):
                y = baseline + unit * rng.choice([rng.uniform(0.1, 0.8), -rng.uniform(1.55, 1.9)])
                clutter.rule(sheet.ink, (0, y), (width, y), unit * rng.uniform(0.04, 0.18))
            sheet.line += 1
        if plan.genre == "form" and rng.random() < 0.25:
            x = rng.uniform(0, width)  # People type across a form's upright rules.
            clutter.rule(sheet.ink, (x, 0), (x, height), unit * rng.uniform(0.08, 0.25))
        for mark, share in ((clutter.specks, 0.3), (clutter.scribble, 0.04), (clutter.stamp, 0.01)):
            if plan.genre not in ("fine", "readout", *LARGER_SCREENS) and rng.random() < share:
                mark(sheet.ink, unit, rng)


def _perhaps_upside_down(strip: Sample, rng: Random) -> Sample:
    """A few characters may well read as others when turned over, so they never are."""
    if len(strip.characters) < 8 or rng.random() > UPSIDE_DOWN_SHARE:
        return strip
    return Sample.unlabelled(np.roll(strip.image[::-1, ::-1], 1, axis=0), strip.x_height)


def _facade_strip(rng: Random) -> Sample:
    wall = facade(rng).inks[0]
    height = min(rng.randint(24, 56), len(wall))
    top = rng.randint(0, len(wall) - height)
    size = min(wall.shape[1] * strips.HEIGHT // height, TILE_WIDTH), strips.HEIGHT
    grey = cv2.resize(wall[top : top + height], size, interpolation=cv2.INTER_AREA)
    grey = cv2.convertScaleAbs(grey + rng.uniform(0, 7) * noise.smooth(grey.shape, 2, rng))
    return Sample.unlabelled(255 - strips.ink_of(grey, rng.random() < 0.4), X_HEIGHT)


def _text_span(sheet: Sheet, plan: Plan, rng: Random) -> tuple[float, float]:
    """Where lines start and end. A margin may get a picture, a border or dirt."""
    unit, width = plan.style.x_height, sheet.ink.shape[1]
    left, right = (rng.uniform(1, 2) * unit / plan.stretch for _ in range(2))
    if rng.random() < (0.4 if plan.genre == "sign" else 0.12):
        left, right = left + unit, right + unit
        reach = max(int(min(left, right) - unit * rng.uniform(0.4, 1.2)), 2)
        margin = rng.choice([sheet.ink[:, :reach], sheet.ink[:, -reach:]])
        filler = margin.copy()
        rng.choice(clutter.FILLERS)(filler, unit, rng)
        margin[:] = filler
    return left, width - right


def _askew(sample: Sample, plan: Plan, size: tuple[int, int], rng: Random) -> Sample:
    """The sheet at twice `size`, as far from level and upright as the finder leaves a line."""
    sign = plan.genre == "sign"
    angle = math.radians(rng.gauss(0, 0.6 if sign or rng.random() < 0.1 else 0.2))
    lean = rng.gauss(0, 0.14 if rng.random() < (0.6 if sign else 0.08) else 0.02)
    turn = np.array([[math.cos(angle), lean - math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    matrix = np.eye(3)
    matrix[:2, :2] = turn * [2 * plan.scale * plan.stretch, 2 * plan.scale]
    matrix[:2, 2] = size - matrix[:2, :2] @ sample.image.shape[::-1] / 2
    if plan.scale < 0.4:
        sample = degrade.gaussian_blur(sample, 0.12, rng)
    how = cv2.INTER_CUBIC if plan.genre in recipes.SCREENSHOTS else cv2.INTER_LINEAR
    return sample.warped(matrix, (2 * size[0], 2 * size[1]), how).cropped_to_image()
