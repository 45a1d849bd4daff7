"""What a hand, a pen and a camera do to a whole line of writing."""

import math
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import degrade, noise, recipes
from abetka.datasets.sample import Sample
from abetka.datasets.synthetic.handwriting import paper
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.geometry.boxes import Array
from abetka.reader.strips import HEIGHT, MARGIN, cut_strip

ROOMY_ZOOM, ROOMY_HEIGHT = 1.4, 68


def distorted(ink: Array, strength: float, rng: Random, lean: float = 0.1) -> Array:
    """Slant, stretch and elastic warping. The picture widens as the slant needs."""
    (height, width), unit = ink.shape, X_HEIGHT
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


def hurried(ink: Array, rng: Random) -> Array:
    """Fast writing runs wide, and its small letters flatten while the tall ones stay tall."""
    height, width = ink.shape
    shape = height, round(width * rng.uniform(1, 1.5))
    pace = np.exp(noise.smooth((1, shape[1]), 0.8 * X_HEIGHT, rng) * 0.22).cumsum()
    across = np.broadcast_to(pace * np.float32(width / pace[-1]), shape)
    y = np.arange(height, dtype=np.float32)[:, None]
    body = np.tanh((y - BASELINE + X_HEIGHT / 2) / np.float32(0.45 * X_HEIGHT)) * (X_HEIGHT / 2)
    flattening = rng.uniform(0, 0.4) + 0.1 * noise.smooth((1, shape[1]), 2 * X_HEIGHT, rng)
    return cv2.remap(ink, across, y + body * flattening.clip(0), cv2.INTER_LINEAR)


def with_uneven_pressure(ink: Array, rng: Random) -> Array:
    """Strokes swell where a nib presses or is full, and fade where it skims."""
    pressure = noise.smooth(ink.shape, X_HEIGHT * rng.choice([0.4, 0.8, 3]), rng)
    spread = cv2.GaussianBlur(ink, (3, 3), 0.8, sigmaY=0.5)
    gain = np.exp(pressure * rng.uniform(0.15, 0.4) + rng.uniform(0, 0.4))
    return cv2.multiply(spread, gain, dtype=cv2.CV_8U)


def with_back_showing(ink: Array, rng: Random) -> Array:
    """Thin letter paper shows the mirrored writing of its other side."""
    shift = round(rng.gauss(0, X_HEIGHT)), rng.randrange(ink.shape[1])
    back = cv2.GaussianBlur(np.roll(ink[:, ::-1], shift, (0, 1)), (0, 0), rng.uniform(0.7, 1.8))
    return cv2.max(ink, cv2.convertScaleAbs(back, alpha=rng.uniform(0.15, 0.55)))


def _band(ink: Array, top: float, bottom: float, rng: Random) -> Array:
    level = noise.smooth((1, ink.shape[1]), 6 * X_HEIGHT, rng) * (0.2 * X_HEIGHT)
    y = np.arange(len(ink))[:, None]
    return ink * ((y > top + level) & (y < bottom + level))


def with_fine_pen(ink: Array, rng: Random) -> Array:
    """A ballpoint draws one width, whatever the face's contrast: keep only the strokes' spines."""
    depth = cv2.distanceTransform((ink > 90).view(np.uint8), cv2.DIST_L2, 3)
    deepest = cv2.dilate(depth, np.ones((3, 3), np.uint8))
    spine = cv2.compare(depth, np.maximum(deepest - 0.6, 0.5), cv2.CMP_GE)
    return cv2.convertScaleAbs(
        cv2.GaussianBlur(cv2.min(spine, cv2.add(ink, ink)), (3, 3), 0.7), alpha=rng.uniform(1.1, 2)
    )


def with_another_pen(ink: Array, rng: Random) -> Array:
    chance = rng.random()
    if chance < 0.45:
        return with_fine_pen(ink, rng)
    return cv2.dilate(ink, np.ones((2, 2), np.uint8)) if chance < 0.6 else ink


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


def from_afar(ink: Array, rng: Random) -> Array:
    """A whole page in one small photograph, where loops fill in and light strokes fade."""
    sample = Sample.unlabelled(255 - ink, X_HEIGHT)
    small = recipes.photographed(sample, 5.5, rng).resized(*ink.shape[::-1]).image
    ink = cv2.subtract(np.full_like(small, np.median(small)), small)
    return cv2.convertScaleAbs(ink, alpha=255 / max(int(ink.max()), 20))


def roomy_strip(ink: Array) -> Array:
    """A real line, enlarged and with margins, so that varying it loses nothing."""
    spare = round(MARGIN * (ROOMY_ZOOM - 1))
    return np.pad(cut_strip(ink, ROOMY_ZOOM, ROOMY_HEIGHT).ink, ((0, 0), (spare, spare)))


def as_strip(roomy: Array, zoom: float = 1, shift: float = 0) -> Array:
    scale = zoom / ROOMY_ZOOM
    placing = np.array([[scale, 0, 0], [0, scale, (HEIGHT - len(roomy) * scale) / 2 + shift]])
    placing[:, 2] += (scale - 1) / 2
    return cv2.warpAffine(roomy, placing, (math.ceil(roomy.shape[1] * scale), HEIGHT))


def varied(roomy: Array, zoom: float, rng: Random) -> Array:
    """A real line's strip, as the same hand might have written it on another day."""
    ink = distorted(roomy, rng.uniform(0.3, 0.9), rng, lean=0)
    if rng.random() < 0.15:
        ink = with_fine_pen(ink, rng)
    elif rng.random() < 0.35:
        ink = rng.choice([cv2.erode, cv2.dilate])(ink, np.ones((2, 2), np.uint8))
    ink = paper.ruled(ink, rng) if rng.random() < 0.2 else ink
    if rng.random() < 0.15:
        middle = len(ink) / 2
        ink = _band(ink, middle - rng.uniform(5, 16), middle + rng.uniform(7, 16), rng)
    zoom *= math.exp(rng.gauss(0, 0.14))
    strip = as_strip(ink, zoom, rng.gauss(0, 1.2))
    strip = with_uneven_pressure(strip, rng) if rng.random() < 0.2 else strip
    strip = with_back_showing(strip, rng) if rng.random() < 0.15 else strip
    # Gaps to be read across, which keeps the network from learning lines by heart.
    for _ in range(round(rng.random() * strip.shape[1] / 110)):
        start = rng.randrange(strip.shape[1])
        strip[:, start : start + rng.randint(2, 9)] = 0
    return from_afar(strip, rng) if rng.random() < 0.06 else photographed(strip, 0.3, rng)
