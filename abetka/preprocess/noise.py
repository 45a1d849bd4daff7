"""Finding and filtering noise, and the filters that a user can ask for."""

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.preprocess.resample import brightness

SAMPLE_SIDE = 512
IMPULSE_CONTRAST = 90
NOISY_IMPULSE_SHARE = 0.004
NOISY_SIGMA = 9.0
SMALL_PICTURE_SIDE = 1500
_NEIGHBOURS = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]], np.uint8)


def _middle(image: Array) -> Array:
    top, left = (max(side - SAMPLE_SIDE, 0) // 2 for side in image.shape[:2])
    return brightness(image[top : top + SAMPLE_SIDE, left : left + SAMPLE_SIDE])


def _impulses(grey: Array) -> Array:
    """Pixels far darker or lighter than all of their neighbours."""
    darker = cv2.subtract(cv2.erode(grey, _NEIGHBOURS), grey)
    return cv2.max(darker, cv2.subtract(grey, cv2.dilate(grey, _NEIGHBOURS))) > IMPULSE_CONTRAST


def sensor_noise(image: Array) -> float:
    """The standard deviation of the grain, from a median so that print does not count."""
    part = _middle(image).astype(np.float32)
    grain = np.abs(part - cv2.blur(part, (3, 3)))[::3, ::3].ravel()
    return float(np.sort(grain)[len(grain) // 2]) * 1.57


def denoised(image: Array, forced: bool = False) -> Array:
    if np.mean(_impulses(_middle(image))) > NOISY_IMPULSE_SHARE or forced:
        median = cv2.medianBlur(image, 3)
        if max(image.shape) > SMALL_PICTURE_SIDE:
            return median
        # Small print would not survive a median, so only pixels at the extremes take it.
        extreme = ((image == 0) | (image == 255)) & (cv2.absdiff(image, median) > IMPULSE_CONTRAST)
        image = np.where(extreme, median, image)
    if sensor_noise(image) > NOISY_SIGMA or forced:
        return cv2.GaussianBlur(
            image, (0, 0), 0.9 if max(image.shape) > SMALL_PICTURE_SIDE else 0.5
        )
    return image


def sharpened(ink: Array) -> Array:
    return cv2.addWeighted(ink, 2, cv2.GaussianBlur(ink, (0, 0), 1.2), -1, 0)


def binarized(ink: Array) -> Array:
    """Thresholded at double size, so that the edges of small print keep their place."""
    large = cv2.resize(ink, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)
    black_and_white = cv2.threshold(large, 0, 255, cv2.THRESH_OTSU)[1]
    return cv2.resize(black_and_white, ink.shape[::-1], interpolation=cv2.INTER_AREA)
