"""What a scanner or a camera does to a whole scene."""

from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.geometry.boxes import Array


def worn_print(ink: Array, x_height: float, rng: Random) -> Array:
    """Ink that has spread, thinned, faded in patches or been thresholded."""
    ink = ink.astype(np.float32)
    if rng.random() < 0.3:
        ink *= (0.8 + 0.2 * noise.smooth(ink.shape, x_height * rng.choice([0.3, 1, 8]), rng)).clip(
            0.3, 1
        )
    if rng.random() < 0.08:  # The dead dots of a till's head.
        streaks = noise.smooth((1, ink.shape[1]), max(x_height * rng.uniform(0.1, 0.4), 1), rng)
        ink *= (1.6 + streaks).clip(0.15, 1)
    if rng.random() < 0.45:
        ink *= rng.uniform(1, 2.2)
    if x_height > 4 and rng.random() < 0.25:
        ragged = ink * (1 + noise.white(ink.shape, rng) * rng.uniform(0, 0.3))
        level = rng.uniform(0.25, 0.5) * float(ink.max()) + 1
        ink = (ragged - level) * rng.uniform(3, 20)
    return ink.clip(0, 255)


def captured(picture: Array, x_height: float, harshness: float, rng: Random) -> Array:
    """`x_height` is that of the smallest text, which must stay legible."""
    shape = picture.shape[:2]
    if rng.random() < 0.5 * harshness:
        light = 0.85 + rng.uniform(0, 0.2) * noise.smooth(shape, rng.uniform(60, 300), rng)
        if rng.random() < 0.3:
            light *= 1 - rng.uniform(0.2, 0.6) * (noise.smooth(shape, 300, rng) * 6).clip(0, 1)
        picture = cv2.multiply(picture, cv2.merge([light.clip(0.2, 1.3)] * 3), dtype=cv2.CV_8U)
    if rng.random() < 0.55 * harshness:
        across, down = (0.3 + min(x_height, 12) * rng.uniform(0, 0.16) for _ in range(2))
        picture = cv2.GaussianBlur(picture, (0, 0), across, sigmaY=down)
    if rng.random() < 0.4:
        grain = noise.white(shape, rng) * (rng.random() ** 3 * 16 + 1)
        picture = cv2.add(picture, cv2.merge([grain] * 3), dtype=cv2.CV_8U)
    if rng.random() < 0.08:
        specks = noise.white(shape, rng)
        picture[specks > rng.uniform(2, 3.5)] = rng.randint(0, 120)
    if rng.random() < 0.25:
        picture = cv2.cvtColor(cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    if rng.random() < 0.35:
        quality = [cv2.IMWRITE_JPEG_QUALITY, rng.randint(25, 90)]
        picture = cv2.imdecode(cv2.imencode(".jpg", picture, quality)[1], cv2.IMREAD_COLOR)
    return picture
