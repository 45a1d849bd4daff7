"""Lines of imitation handwriting: script faces, with the unevenness of a hand put back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from abetka.alphabet import TO_LATIN
from abetka.boxes import Array
from abetka.datasets import degrade, noise, pages, text
from abetka.datasets.face_picker import FacePicker
from abetka.datasets.fonts import Face
from abetka.datasets.glyphs import glyph
from abetka.datasets.sample import Sample
from abetka.datasets.typeset import Sheet, Style

X_HEIGHT = 16
PRINT_SHARE = 0.22
# Joined Ukrainian writes these as their Latin twins, so Latin script faces can lend them.
CURSIVE_TWINS = TO_LATIN | dict(zip("тидпкь", "mugnkb", strict=True))


@dataclass(frozen=True)
class Hand:
    """One imagined writer. Lengths are in x-heights."""

    face: Face
    letters: dict[str, tuple[Face, str]]
    """The letters that this writer forms as another face does."""
    tracking: float
    jitter: float
    space: float

    @classmethod
    def random(cls, face: Face, lenders: Sequence[Face], rng: Random) -> "Hand":
        letters = {}
        share = rng.choice([0, 0, 0.3, 0.8]) if lenders else 0
        for lender in rng.choices(lenders, k=3) if share else ():
            for letter in filter(str.isalnum, face.characters):
                form = letter if letter in lender.characters else CURSIVE_TWINS.get(letter, "\0")
                if form in lender.characters and rng.random() < share / 2:
                    letters[letter] = lender, form
        return cls(face, letters, rng.gauss(0, 0.06), rng.uniform(0, 0.06), rng.uniform(0.7, 2.0))

    def write(self, sheet: Sheet, word: str, x: float, baseline: float, rng: Random) -> float:
        for letter in word:
            face, form = self.letters.get(letter, (self.face, letter))
            size = X_HEIGHT + (rng.choice([-2, 0, 0, 2]) if self.jitter > 0.02 else 0)
            shape = glyph(face.path, size, form)
            drift = rng.gauss(0, self.jitter * X_HEIGHT)
            sheet.stamp(shape.bitmap, round(x + shape.left), round(baseline + shape.top + drift))
            x += max(shape.advance + X_HEIGHT * (self.tracking + rng.gauss(0, self.jitter)), 3)
        return x


def _one_of(word: str, rng: Random) -> str:
    return rng.choice([c for c in word if c.isalnum()] or [word[0]])


def written_line(words: Iterator[str], hand: Hand, length: float, rng: Random) -> tuple[Array, str]:
    """Ink and text of a line that ends after about `length` x-heights."""
    sheet = Sheet(round((length + 30) * X_HEIGHT), 6 * X_HEIGHT, rng)
    x, written = 2.0 * X_HEIGHT, []
    for word in words:
        word = word[: max(int(length + 9 - x / X_HEIGHT), 3)] if length else _one_of(word, rng)
        x = hand.write(sheet, word, x, 3.7 * X_HEIGHT, rng) + hand.space * X_HEIGHT * rng.uniform(
            0.75, 1.35
        )
        written.append(word)
        if x > length * X_HEIGHT:
            break
    return sheet.ink[:, : round(x + X_HEIGHT)], " ".join(written)


def distorted(
    ink: Array, strength: float, rng: Random, unit: float = X_HEIGHT, lean: float = 0.1
) -> Array:
    """Slant, stretch and elastic warping. The picture widens as the slant needs."""
    height, width = ink.shape
    stretch = math.exp(rng.gauss(0.03, 0.17 * strength))
    slant = rng.gauss(lean, 0.28) * strength
    shape = height, max(round(width * stretch + abs(slant) * height / 2), 8)
    y, x = np.arange(shape[0], dtype=np.float32)[:, None], np.arange(shape[1], dtype=np.float32)
    across = (x - abs(slant) * height / 4 + slant * (y - height / 2)) / stretch
    wobble = unit * rng.uniform(0.02, 0.13) * strength
    across = across + noise.smooth(shape, unit * rng.uniform(0.7, 1.5), rng) * wobble
    down = y + noise.smooth(shape, unit * rng.uniform(0.7, 2), rng) * wobble
    down += noise.smooth((1, shape[1]), 7 * unit, rng) * (unit * 0.15 * strength)
    return cv2.remap(ink, across.astype(np.float32), down.astype(np.float32), cv2.INTER_LINEAR)


def with_another_pen(ink: Array, rng: Random) -> Array:
    chance = rng.random()
    if chance < 0.45:
        # A ballpoint draws one width, whatever the face's contrast: keep only the strokes' spines.
        depth = cv2.distanceTransform((ink > 90).view(np.uint8), cv2.DIST_L2, 3)
        deepest = cv2.dilate(depth, np.ones((3, 3), np.uint8))
        spine = cv2.compare(depth, np.maximum(deepest - 0.6, 0.5), cv2.CMP_GE)
        return cv2.convertScaleAbs(
            cv2.GaussianBlur(cv2.min(spine, cv2.add(ink, ink)), (3, 3), 0.7),
            alpha=rng.uniform(1.1, 2),
        )
    return cv2.dilate(ink, np.ones((2, 2), np.uint8)) if chance < 0.6 else ink


def on_paper(ink: Array, rng: Random) -> Array:
    """Ruled or squared paper, and the strokes that reach in from the lines above and below."""
    unit = X_HEIGHT
    if rng.random() < 0.25:
        step, shift = round(unit * rng.uniform(2.7, 3.8)), rng.randrange(ink.shape[1])
        others = np.roll(ink, shift, axis=1)
        tails = np.zeros_like(ink)
        tails[unit : 2 * unit] = others[step + unit : step + 2 * unit]
        tails[round(4.6 * unit) : 5 * unit] = others[round(4.6 * unit) - step : 5 * unit - step]
        ink = cv2.max(ink, tails)
    if rng.random() < 0.3:
        ruling, shade = np.zeros_like(ink), rng.randint(20, 85)
        step = round(unit * rng.choice([rng.uniform(1.2, 2.2), rng.uniform(2.5, 4)]))
        ruling[round(unit * rng.uniform(3.6, 4)) % step :: step] = shade
        if step < 2.3 * unit:
            ruling[:, rng.randrange(step) :: step] = shade
        ink = cv2.max(ink, ruling)
    return ink


def photographed(ink: Array, harshness: float, rng: Random) -> Array:
    """The ink after one or two of the shared degradations."""
    sample = Sample.unlabelled(255 - ink, X_HEIGHT)
    names = ["fading", "show-through", "gaussian-blur", "low-resolution", "gaussian-noise", "jpeg"]
    names += ["threshold", "box-blur", "salt-and-pepper", "min-blur"] * (harshness > 0.7)
    strengths = {
        name: harshness * rng.random() for name in rng.sample(names, rng.choice([0, 1, 1, 2]))
    }
    ink = 255 - degrade.apply(sample, strengths, rng).image
    return cv2.convertScaleAbs(ink, alpha=rng.uniform(0.85, 1.1) * 255 / max(int(ink.max()), 60))


def varied(strip: Array, rng: Random) -> Array:
    """A real line's strip, as the same hand might have written it on another day."""
    height, width = strip.shape
    zoom = math.exp(rng.gauss(0, 0.08))
    shift = np.array([[1, 0, 0], [0, zoom, height * (1 - zoom) / 2 + rng.gauss(0, 1)]])
    strip = distorted(
        cv2.warpAffine(strip, shift, (width, height)), 0.5, rng, unit=height / 3.5, lean=0
    )
    if rng.random() < 0.3:
        strip = cv2.addWeighted(
            strip, 0.5, rng.choice([cv2.erode, cv2.dilate])(strip, np.ones((2, 2))), 0.5, 0
        )
    # Gaps to be read across, which keeps the network from learning lines by heart.
    for _ in range(round(rng.random() * width / 160)):
        start = rng.randrange(strip.shape[1])
        strip[:, start : start + rng.randint(2, 7)] = 0
    return photographed(strip, 0.3, rng)


@dataclass(frozen=True)
class LineMaker:
    scripts: Sequence[Face]
    printed: FacePicker
    extra_characters: str = ""
    own_words: Sequence[str] = ()

    def __call__(self, rng: Random, length: float) -> tuple[Array, str]:
        """The ink and text of a line about `length` x-heights long. 0 gives one character."""
        ukrainian = rng.random() < 0.55
        scripts = [face for face in self.scripts if face.ukrainian or not ukrainian]
        if not scripts or rng.random() < PRINT_SHARE:
            style = Style(self.printed.pick(rng, ukrainian), X_HEIGHT)
            hand = Hand(
                style.face,
                {},
                rng.gauss(0, 0.03),
                0,
                style.space / X_HEIGHT * rng.uniform(0.9, 1.5),
            )
            ink, line = written_line(self._words(style.face, ukrainian, rng), hand, length, rng)
            return photographed(distorted(ink, rng.choice([0.15, 0.15, 1]), rng), 0.85, rng), line
        family = rng.choice(sorted({face.family for face in scripts}))
        face = rng.choice([face for face in scripts if face.family == family])
        # Italics have the cursive forms too, in many more designs than there are script faces.
        lenders = [
            *rng.choices(self.scripts, k=2),
            *rng.choices(scripts, k=2),
            self.printed.italic(rng),
        ]
        ink, line = written_line(
            self._words(face, ukrainian, rng), Hand.random(face, lenders, rng), length, rng
        )
        ink = on_paper(with_another_pen(distorted(ink, 1, rng), rng), rng)
        return photographed(ink, 0.6, rng), line

    def _words(self, face: Face, ukrainian: bool, rng: Random) -> Iterator[str]:
        language = "uk" if ukrainian and face.ukrainian else "en"
        words = text.mixture(
            language, face.characters, 0.05, 0.04, self.own_words, self.extra_characters, rng
        )
        return pages.settable(words, Style(face, X_HEIGHT))
