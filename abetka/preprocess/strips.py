"""A strip: one line of text, upright and dark on light, at the detector's size.

Reading and training both turn a strip's pixels into ink here, so that they cannot drift apart.
"""

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.preprocess.light import INK_LEVEL, PAPER_WINDOW

HEIGHT = 32
BASELINE = 22.0
MIDDLE = BASELINE - X_HEIGHT / 2
"""The row on which the finder's centre line lies."""
SMALL_LETTERS = slice(int(BASELINE - X_HEIGHT) + 1, int(BASELINE) - 1)
MARGIN = 1.5
"""In x-heights, beyond each end of the line."""
MIN_CONTRAST = 20
_BRIGHTNESS = np.array([0.299, 0.587, 0.114], np.float32)


def grey_of(strip: Array) -> Array:
    """RGB along the colour axis of its own edges, so that red on green stands out too."""
    if strip.ndim == 2:
        return strip
    rows = strip[len(strip) // 4 : -len(strip) // 4 : 3].astype(np.float32)
    steps = (rows[:, 2:] - rows[:, :-2]).reshape(-1, 3)
    axis = np.linalg.eigh(steps.T @ steps + np.outer(_BRIGHTNESS, _BRIGHTNESS))[1][:, -1]
    axis = axis / np.abs(axis).sum() * (1 if axis @ _BRIGHTNESS > 0 else -1)
    return cv2.transform(strip, np.append(axis, -255 * axis[axis < 0].sum())[None])


def ink_of(strip: Array, light_text: bool = False) -> Array:
    """0 for the ground in any light, and about `INK_LEVEL` for the strip's darkest print."""
    grey = 255 - grey_of(strip) if light_text else grey_of(strip)
    # The outer rows may show the next line, or whatever lies beyond the edge of a sign.
    own = slice(len(grey) // 6, -len(grey) // 6)
    lightest = cv2.blur(grey[own], (3, 3)).max(axis=0, keepdims=True)
    window = np.ones((1, int(PAPER_WINDOW) | 1), np.uint8)
    ground = cv2.blur(cv2.morphologyEx(lightest, cv2.MORPH_CLOSE, window), (9, 1)) + np.float32(8)
    darkness = cv2.convertScaleAbs(np.maximum(ground - 8 - grey, 0) * (ground.max() / ground))
    counts = cv2.calcHist([darkness[own]], [0], None, [256], [0, 256]).ravel().cumsum()
    paper, darkest = np.searchsorted(counts, counts[-1] * np.array([0.25, 0.985]))
    gain = INK_LEVEL / max(darkest - paper, MIN_CONTRAST)
    return cv2.LUT(darkness, np.clip((np.arange(256) - paper) * gain, 0, 255).astype(np.uint8))
