"""Evening out light and contrast. Grey levels are kept: the detector reads them."""

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.preprocess.resample import size_of

PAPER_WINDOW = 3.5 * X_HEIGHT
DARKEST_PAPER = 24
FAINTEST_INK = 24
MAX_GAIN = 4.0
INK_LEVEL = 240


def percentile(image: Array, share: float) -> int:
    return _level_at(_histogram(image), share)


def _histogram(image: Array) -> Array:
    sample = image[:: 3 if len(image) > 600 else 1]
    return cv2.calcHist([sample], [0], None, [256], [0, 256]).ravel()


def _level_at(histogram: Array, share: float, least: int = 0) -> int:
    """The level below which `share` of the pixels of at least `least` lie."""
    counts = histogram[least:].cumsum()
    return least + int(np.searchsorted(counts, share * counts[-1]))


def paper_under(grey: Array, window: float) -> Array:
    """The page with every dark mark narrower than `window` pixels wiped off."""
    step = max(min(int(window // 9), 8), 1)
    width, height = size_of(grey)
    small = cv2.resize(grey, (max(width // step, 1), max(height // step, 1)))
    side = round(window / step) | 1
    closed = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((side, side), np.uint8))
    return cv2.resize(cv2.max(cv2.blur(closed, (3, 3)), DARKEST_PAPER), (width, height))


def ink_of(grey: Array, window: float) -> Array:
    """0 for paper in any light, and about `INK_LEVEL` for the darkest print."""
    ink = cv2.bitwise_not(cv2.divide(grey, paper_under(grey, window), scale=255))
    histogram = _histogram(ink)
    paper = min(_level_at(histogram, 0.4), 60)
    darkest = _level_at(histogram, 0.97, least=paper + FAINTEST_INK)
    gain = min(INK_LEVEL / (darkest - paper), MAX_GAIN)
    return cv2.LUT(ink, np.clip((np.arange(256) - paper) * gain, 0, 255).astype(np.uint8))
