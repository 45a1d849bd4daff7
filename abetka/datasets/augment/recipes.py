"""The mix of degradations that a block of text goes through, from the press to the file."""

from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import degrade, noise, overlays, signs
from abetka.datasets.sample import Sample

GLARE_SHARE = 0.09
SCREENSHOTS = ("screen", "listing", "buttons", "chart", "menu")


def augmented(sample: Sample, genre: str, size: tuple[int, int], rng: Random) -> Sample:
    """A clean sample at twice `size` (width, height), as a scanner or a camera gives it."""

    def maybe(share: float, degradation: degrade.Degradation, most: float = 1.0) -> bool:
        nonlocal sample
        happens = rng.random() < share
        if happens:
            sample = degradation(sample, most * rng.random(), rng)
        return happens

    if genre == "sign":
        # Small lettering is legible only if it is plain.
        ornate = rng.random() < 0.45
        sample = signs.lettered(sample, ornate, rng)
        return photographed(sample, 7.5 if ornate else 4.6, rng).resized(*size)

    if genre == "readout":
        maybe(0.3, degrade.min_blur, 0.5)
        return photographed(sample, 7.5, rng).resized(*size)

    if genre in ("opening", "fine"):
        maybe(0.3, degrade.min_blur, 0.4)
        maybe(0.7, degrade.gaussian_blur, 0.6)
        return sample.resized(*size)

    if genre in (*SCREENSHOTS, "thumbnail"):
        if genre == "thumbnail":
            sample = degrade.at_x_height(sample, rng.uniform(3.6, 5.6))
        tones = (np.arange(256) / 255) ** rng.uniform(0.8, 1.6) * 255
        sample = sample.showing(cv2.LUT(sample.image, tones.astype(np.uint8)))
        maybe(0.15, degrade.jpeg, 0.3)
        return sample.resized(*size)

    if genre in ("print", "random") and rng.random() < GLARE_SHARE:
        sample = degrade.glare(sample, rng.triangular(0.4, 1.2, 1), rng).resized(*size)
        maybe(0.4, degrade.jpeg, 0.15)
        return sample

    typed, thermal = genre == "typescript", genre == "receipt"
    _ = maybe(0.5 if typed else 0.2, degrade.min_blur) or maybe(0.15, degrade.max_blur)
    maybe(0.4 if thermal else 0.03, degrade.streaks)
    if thermal and rng.random() < 0.3:
        return _scanned_thermal(sample, rng).resized(*size)
    if thermal and rng.random() < 0.5:
        _ = maybe(0.3, degrade.fading, 0.7) or maybe(0.4, degrade.cold_head)
        return photographed(sample, 5.2, rng).resized(*size)
    if genre == "form" and rng.random() < 0.75:
        maybe(0.13, overlays.halftone)
        return _faxed_and_reduced(sample, rng).resized(*size)

    bilevel = rng.random() < (0.75 if typed else 0.38)
    # A scanner that is set for office paper loses the paler parts of thermal print.
    maybe(0.4 if bilevel and thermal else 0, degrade.fading, 0.55)
    if bilevel:
        sample = degrade.threshold(sample, rng.uniform(0.25, 1), rng)
        maybe(0.4, degrade.lost_hairlines)
    faded = maybe(0.5 if thermal else 0.18, degrade.fading)
    maybe(0.02 if faded else 0.08, degrade.show_through)
    if not bilevel and not faded:
        _ = (
            maybe(0.09, overlays.highlighter)
            or maybe(0.13, overlays.watermark)
            or maybe(0.12, overlays.stamp)
        )
    blurred = (
        maybe(0.15 if bilevel else 0.3, degrade.gaussian_blur, 0.6 if bilevel else 0.9)
        or maybe(0.05, degrade.box_blur, 0.8)
        or maybe(0.04, degrade.median_blur, 0.8)
    )
    maybe(0.04, degrade.salt_and_pepper, 0.7)

    coarse = rng.random() < (0.1 if bilevel or blurred else 0.45)
    scanned_at = rng.uniform(6.5 if bilevel or blurred else 4.4, 10) if coarse else 11
    sample = degrade.at_x_height(sample, scanned_at) if coarse else sample.resized(*size)
    if not coarse and not bilevel and not faded and not blurred:
        maybe(0.2 if thermal else 0.06, _faxed)
    if rng.random() < 0.4:
        sample = sample.showing(cv2.convertScaleAbs(sample.image, alpha=0.85, beta=10))
    severity = 0.35 if faded or coarse else 1.0
    _ = (
        maybe(0.25, degrade.gaussian_noise, 0.75 * severity)
        or maybe(0.04, degrade.speckle_noise, 0.7 * severity)
        or maybe(0.06, degrade.salt_and_pepper, 0.8 * severity)
    )
    maybe(0.5 if coarse else 0.2, degrade.jpeg, 0.65 if coarse else 0.9)
    return sample.resized(*size)


def _scanned_thermal(sample: Sample, rng: Random) -> Sample:
    sample = degrade.cold_head(sample, rng.uniform(0.3, 1.1), rng)
    sample = degrade.fading(sample, rng.uniform(0, 0.6), rng)
    sample = degrade.blown_out(sample, rng.uniform(0.2, 1), rng)
    return degrade.jpeg(degrade.at_x_height(sample, rng.uniform(6, 13)), rng.uniform(0, 0.5), rng)


def _faxed(sample: Sample, strength: float, rng: Random) -> Sample:
    """Thresholded at the final resolution."""
    return sample.showing(cv2.compare(sample.image, 200 - 85 * strength, cv2.CMP_GT))


def _faxed_and_reduced(sample: Sample, rng: Random) -> Sample:
    """Bilevel at a fax's coarse rows, and then kept at about 100 dpi."""
    size = sample.image.shape[::-1]
    sample = degrade.threshold(sample, rng.uniform(0.2, 0.9), rng)
    if rng.random() < 0.5:
        across, down = rng.uniform(0.5, 0.8), rng.uniform(0.36, 0.6)
        coarse = sample.resized(round(size[0] * across), round(size[1] * down))
        sample = _faxed(coarse, rng.uniform(0, 0.8), rng).resized(*size)
    return degrade.at_x_height(sample, rng.uniform(4.2, 8))


def photographed(sample: Sample, least_x_height: float, rng: Random) -> Sample:
    """Through a phone's lens, sensor, sharpening and compression."""
    x_height = min(least_x_height * rng.uniform(1, 1.9) ** rng.choice([1, 2]), 13)
    softness = rng.uniform(0.1, 0.45 if x_height < 6 else 0.7)
    blur = degrade.box_blur if rng.random() < 0.2 else degrade.gaussian_blur
    sample = degrade.at_x_height(blur(sample, softness, rng), x_height)
    contrast = rng.uniform(0.3, 0.8)
    grey = sample.image * np.float32(contrast) + rng.uniform(0.1, 0.8) * 255 * (1 - contrast)
    grey += noise.white(grey.shape, rng) * rng.uniform(0, 5 * contrast)
    grey *= 1 + noise.smooth(grey.shape, x_height * rng.uniform(1, 6), rng) * rng.uniform(0, 0.05)
    if rng.random() < 0.5:
        grey += (grey - cv2.GaussianBlur(grey, (0, 0), rng.uniform(0.7, 1.6))) * rng.uniform(0, 1.5)
    return degrade.jpeg(sample.showing(grey), rng.uniform(0, 0.3 if x_height < 6 else 0.6), rng)
