"""What printing, age, scanners and cameras do to a page.

Each degradation takes a strength from 0 (next to nothing) to 1 (hard to read). Sizes follow the
sample's x-height, so a strength means the same at any resolution.
"""

import math
from collections.abc import Callable, Mapping
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.sample import Sample
from abetka.geometry import boxes
from abetka.geometry.boxes import Array

Degradation = Callable[[Sample, float, Random], Sample]


def _blurred(image: Array, sigma: float) -> Array:
    return cv2.GaussianBlur(image, (0, 0), max(sigma, 0.1))


def gaussian_blur(sample: Sample, strength: float, rng: Random) -> Sample:
    return sample.showing(_blurred(sample.image, 0.17 * strength * sample.x_height))


def box_blur(sample: Sample, strength: float, rng: Random) -> Sample:
    reach = 1 + 2 * round(0.2 * strength * sample.x_height)
    size = rng.choice([(reach, reach), (reach, 1), (1, reach)])
    return sample.showing(cv2.blur(sample.image, size))


def median_blur(sample: Sample, strength: float, rng: Random) -> Sample:
    size = 1 + 2 * math.ceil(0.07 * strength * sample.x_height)
    return sample.showing(cv2.medianBlur(sample.image, size))


def _toward_extreme(sample: Sample, reach: float, extreme: Callable[..., Array]) -> Sample:
    """Min or max filtering by a fractional number of pixels."""
    steps = max(math.ceil(reach), 1)
    filtered = extreme(sample.image, np.ones((3, 3), np.uint8), iterations=steps)
    share = reach / steps
    return sample.showing(cv2.addWeighted(filtered, share, sample.image, 1 - share, 0))


def min_blur(sample: Sample, strength: float, rng: Random) -> Sample:
    return _toward_extreme(sample, 0.06 * strength * sample.x_height, cv2.erode)


def max_blur(sample: Sample, strength: float, rng: Random) -> Sample:
    return _toward_extreme(sample, 0.03 * strength * sample.x_height, cv2.dilate)


def _stroke_level(ink: Array, faintest: int, percentile: int) -> float:
    marks = ink[::3, ::3][ink[::3, ::3] > faintest]
    return float(np.percentile(marks, percentile)) if marks.size else 255.0


def threshold(sample: Sample, strength: float, rng: Random) -> Sample:
    """A bilevel scan: strokes swell and merge, or thin and break, with ragged edges."""
    unit, shape = sample.x_height, sample.image.shape
    ink = _blurred(255 - sample.image, unit * rng.uniform(0.02, 0.035 + 0.045 * strength))
    # Relative to this face's strokes, so that a light face thins without vanishing.
    level = _stroke_level(ink, 40, 80) * (0.5 + strength * rng.uniform(-0.32, 0.27))
    roughness = noise.smooth(shape, unit * rng.uniform(0.05, 0.16), rng) * rng.uniform(0.04, 0.24)
    roughness += noise.smooth(shape, unit * rng.uniform(0.7, 4), rng) * rng.uniform(0, 0.14)
    return sample.showing(cv2.compare(ink * (1 + strength * roughness), level, cv2.CMP_LT))


def lost_hairlines(sample: Sample, strength: float, rng: Random) -> Sample:
    """Thin strokes drop out here and there, so that `h` falls apart into two stems."""
    side = 2 + round(0.04 * strength * sample.x_height)
    kernel = np.ones(rng.choice([(side, 1), (side, side)]), np.uint8)
    stems = cv2.erode(
        cv2.dilate(sample.image, kernel),
        kernel,
        anchor=((kernel.shape[1] - 1) // 2, (side - 1) // 2),
    )
    lost = (
        noise.smooth(sample.image.shape, sample.x_height * rng.uniform(0.3, 1.5), rng)
        < 2 * strength - 0.7
    )
    # A face that is all hairlines would vanish.
    survives = cv2.mean(255 - stems)[0] > 0.68 * cv2.mean(255 - sample.image)[0]
    return sample.showing(np.where(lost, stems, sample.image)) if survives else sample


def fading(sample: Sample, strength: float, rng: Random) -> Sample:
    unit, shape = sample.x_height, sample.image.shape
    patches = noise.smooth(shape, unit * rng.choice([0.1, 0.25, 0.6, 2, 6]), rng)
    kept = np.clip(1 - strength * (0.45 + rng.uniform(0.05, 0.25) * patches), 0.12, 1)
    return sample.showing(255 - (255 - sample.image) * kept)


def streaks(sample: Sample, strength: float, rng: Random) -> Sample:
    """The dead dots of a thermal head, or the bands of a worn ribbon."""
    ink = 255 - sample.image
    lanes = ink if rng.random() < 0.7 else ink.T
    for _ in range(round(strength * lanes.shape[1] / sample.x_height * 0.7)):
        start = rng.randrange(lanes.shape[1])
        lane = lanes[:, start : start + max(1, round(rng.uniform(0.04, 0.13) * sample.x_height))]
        lane[:] = lane * rng.uniform(0, 0.6)
    return sample.showing(255 - ink)


def cold_head(sample: Sample, strength: float, rng: Random) -> Sample:
    """A thermal head warms as the paper passes, so stems print darker than bars and stops."""
    unit, ink = sample.x_height, (255 - sample.image).astype(np.float32)
    run = round(unit * rng.uniform(0.3, 0.7)) | 1
    warmth = cv2.blur(ink, (1, run), anchor=(0, rng.randint(run // 2, run - 1))) / 255
    cold = strength * (0.7 + 0.2 * noise.smooth(ink.shape, unit * rng.uniform(0.3, 3), rng))
    return sample.showing(255 - ink * np.clip(1 - cold * (1 - warmth), 0.1, 1))


def blown_out(sample: Sample, strength: float, rng: Random) -> Sample:
    """A scanner's tone curve, which whitens what is pale and blackens what is dark."""
    ink = _blurred(255 - sample.image, sample.x_height * rng.uniform(0.02, 0.05))
    stroke = _stroke_level(ink, 20, 85)
    white, black = stroke * 0.42 * strength, stroke * rng.uniform(0.6, 1)
    return sample.showing(255 - np.clip((ink - white) / (black - white), 0, 1) * 255)


def show_through(sample: Sample, strength: float, rng: Random) -> Sample:
    back = np.roll(255 - sample.image[:, ::-1], rng.randrange(sample.image.shape[0]), axis=0)
    back = _blurred(back, sample.x_height * rng.uniform(0.04, 0.14))
    return sample.showing(sample.image * (1 - np.float32(0.3 * strength / 255) * back))


def glare(sample: Sample, strength: float, rng: Random) -> Sample:
    """Toner mirrors a lamp: print pales, and at the worst only the rims of strokes stay dark."""
    unit, shape = sample.x_height, sample.image.shape
    ink = (255 - sample.image).astype(np.float32)
    shine = np.clip(strength + 0.15 * noise.smooth(shape, unit * rng.uniform(4, 12), rng), 0, 1)
    shine = shine.reshape(shape[:2] + (1,) * (ink.ndim - 2))
    # Light spreads inside paper, so print casts a wider shade than the surface that shines.
    lens = unit * rng.uniform(0.05, 0.095)
    shade = _blurred(ink, math.hypot(lens, unit * rng.uniform(0.05, 0.11)))
    sparkle = noise.smooth(shape, unit * rng.uniform(0.12, 0.4), rng).reshape(shine.shape)
    mirrored = ink * shine * (rng.uniform(0.68, 0.92) + rng.uniform(0.04, 0.16) * sparkle)
    towards_lamp = [round(rng.gauss(0, 0.018 * unit)) for _ in range(2)]
    seen = shade - np.roll(_blurred(mirrored, lens), towards_lamp, (0, 1))
    grain = noise.smooth(shape, unit * 0.15, rng).reshape(shine.shape) * rng.uniform(1, 3)
    paper = 255 - 30 * min(strength, 1)
    return sample.showing(paper - seen * paper / 255 * (1 - shine * rng.uniform(0.2, 0.65)) + grain)


def gaussian_noise(sample: Sample, strength: float, rng: Random) -> Sample:
    return sample.showing(sample.image + noise.white(sample.image.shape, rng) * (40 * strength))


def speckle_noise(sample: Sample, strength: float, rng: Random) -> Sample:
    grain = noise.white(sample.image.shape, rng) * (0.22 * strength)
    return sample.showing(sample.image * (1 + grain))


def poisson_noise(sample: Sample, strength: float, rng: Random) -> Sample:
    photons = 30 / max(strength, 0.01) ** 2 / 255
    counts = np.random.default_rng(rng.getrandbits(32)).poisson(sample.image * photons)
    return sample.showing(counts / photons)


def salt_and_pepper(sample: Sample, strength: float, rng: Random) -> Sample:
    generator = np.random.default_rng(rng.getrandbits(32))
    image = sample.image.copy()
    count = round(0.1 * strength * image.size)
    image.flat[generator.integers(image.size, size=count)] = 255 * generator.integers(2, size=count)
    return sample.showing(image)


def jpeg(sample: Sample, strength: float, rng: Random) -> Sample:
    quality = [cv2.IMWRITE_JPEG_QUALITY, round(92 - 80 * strength)]
    encoded = cv2.imencode(".jpg", sample.image, quality)[1]
    return sample.showing(np.asarray(cv2.imdecode(encoded, cv2.IMREAD_UNCHANGED)))


def at_x_height(sample: Sample, x_height: float) -> Sample:
    height, width = (max(1, round(n * x_height / sample.x_height)) for n in sample.image.shape[:2])
    return sample.resized(width, height)


def low_resolution(sample: Sample, strength: float, rng: Random) -> Sample:
    """Down to an x-height between 11 and 4.5 pixels, and up again."""
    coarse = at_x_height(sample, min(sample.x_height, 11 - 6.5 * strength))
    return sample.showing(coarse.resized(*sample.image.shape[1::-1]).image)


def _slanted(sample: Sample, linear: list[list[float]]) -> Sample:
    matrix = np.eye(3)
    matrix[:2, :2] = linear
    frame = boxes.transform(np.array([[0, 0, *sample.image.shape[1::-1]]]), matrix)[0]
    matrix[:2, 2] = -frame[:2]
    width, height = np.ceil(boxes.sizes(frame)).astype(int).tolist()
    return sample.warped(matrix, (width, height))


def rotation(sample: Sample, strength: float, rng: Random) -> Sample:
    angle = math.radians(rng.choice([-5, 5]) * strength)
    return _slanted(
        sample, [[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]]
    )


def shear(sample: Sample, strength: float, rng: Random) -> Sample:
    return _slanted(sample, [[1, rng.choice([-0.3, 0.3]) * strength], [0, 1]])


def colour(sample: Sample, strength: float, rng: Random) -> Sample:
    """Coloured text on a textured background. The result is RGB."""
    ink = np.array([rng.uniform(0, 130 * strength) for _ in range(3)], np.float32)
    paper = np.array([255 - rng.uniform(0, 80 * strength) for _ in range(3)], np.float32)
    texture = noise.smooth(sample.image.shape, sample.x_height * rng.uniform(0.15, 3), rng)
    background = paper + texture[..., None] * (14 * strength)
    return sample.showing(ink + (background - ink) * (sample.image[..., None] / np.float32(255)))


# In the order that they happen to a page.
DEGRADATIONS: dict[str, Degradation] = {
    "rotation": rotation,
    "shear": shear,
    "min-blur": min_blur,
    "max-blur": max_blur,
    "streaks": streaks,
    "threshold": threshold,
    "lost-hairlines": lost_hairlines,
    "fading": fading,
    "show-through": show_through,
    "glare": glare,
    "colour": colour,
    "gaussian-blur": gaussian_blur,
    "box-blur": box_blur,
    "median-blur": median_blur,
    "low-resolution": low_resolution,
    "gaussian-noise": gaussian_noise,
    "speckle-noise": speckle_noise,
    "poisson-noise": poisson_noise,
    "salt-and-pepper": salt_and_pepper,
    "jpeg": jpeg,
}


def apply(sample: Sample, strengths: Mapping[str, float], rng: Random) -> Sample:
    for name, degradation in DEGRADATIONS.items():
        if strengths.get(name):
            sample = degradation(sample, strengths[name], rng)
    return sample
