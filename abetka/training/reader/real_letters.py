"""Cutting transcribed handwriting into letters, where a reader's own alignment puts them."""

from itertools import pairwise

import cv2
import numpy as np

from abetka.datasets.synthetic.handwriting import augment
from abetka.datasets.synthetic.handwriting.hands import X_HEIGHT
from abetka.geometry.boxes import Array
from abetka.language.alphabet import UNKNOWN, shape_of
from abetka.reader import paths
from abetka.reader.decoding import decode
from abetka.reader.runtime import Reader
from abetka.reader.strips import FRAME_WIDTH, WIDTH_MULTIPLE
from abetka.reader.twins import twin_classes

ABOVE, BELOW = round(2.7 * X_HEIGHT), round(1.7 * X_HEIGHT)
"""The rows of a letter's picture, from its baseline."""
SLANTS = np.arange(-0.3, 1.2, 0.1)
RULE = np.ones((1, 3 * X_HEIGHT + 1), np.uint8)
LOW_LETTERS, FEWEST_LOW = list("acemnorsuvx"), 4
BODY = (0.07, 0.93)
"""The shares of the low letters' ink that lie above their top and above the baseline."""
LEGIBLE_LINE, LEGIBLE_LETTER = 0.6, 0.1
STRAY_COST = 12.0
"""In pixels of ink, for a cut that is as far from the middle of two letters as they are apart."""


def letters_of(roomy: Array, text: str, reader: Reader) -> list[tuple[str, Array]]:
    """Each character, upright and `X_HEIGHT` high, with a space after each word.

    One that the reader cannot see where it should be is called `UNKNOWN`.
    """
    rules = cv2.morphologyEx(cv2.dilate(roomy, np.ones((2, 1))), cv2.MORPH_OPEN, RULE)
    ink, written = _upright(cv2.subtract(roomy, rules)), np.array(list(text.replace(" ", "")))
    places, probabilities = _aligned(ink, text, reader)
    low = np.isin(written, LOW_LETTERS)
    if len(places) != len(written) or low.sum() < FEWEST_LOW or probabilities.mean() < LEGIBLE_LINE:
        return []
    ink, scale = _to_size(ink, places[low], np.median(np.diff(places)))
    cuts = pairwise(_cuts(ink, places * scale))
    names = np.where(probabilities > LEGIBLE_LETTER, written, UNKNOWN).tolist()
    letters = ((name, ink[:, start:end]) for name, (start, end) in zip(names, cuts, strict=True))
    return [(" ", ink[:, :0]) if character == " " else next(letters) for character in text + " "]


def _upright(ink: Array) -> Array:
    """Sheared until its strokes stand in the fewest columns."""
    height, width = ink.shape
    matrices = (np.array([[1, slant, height * (0.5 - slant / 2)], [0, 1, 0]]) for slant in SLANTS)
    sheared = (cv2.warpAffine(ink, matrix, (width + height, height)) for matrix in matrices)
    return max(sheared, key=lambda own: float(np.square(own.sum(axis=0, dtype=float)).sum()))


def _aligned(ink: Array, text: str, reader: Reader) -> tuple[Array, Array]:
    """The column of each character but the spaces, and its probability there."""
    strip = augment.as_strip(ink)
    seen = reader(np.pad(strip, ((0, 0), (0, -strip.shape[1] % WIDTH_MULTIPLE))))
    for latin, cyrillic in twin_classes(reader.shapes):
        seen[:, latin] += seen[:, cyrillic]
    classes = np.array([reader.shapes.find(shape_of(character)) + 1 for character in text])
    if not (len(classes) and classes.all()):
        return np.zeros(0), np.zeros(0)
    frames = decode(seen, reader.space, paths.aligned(seen, classes.tolist())).frames
    own = classes[classes != reader.space][: len(frames)]
    return frames * FRAME_WIDTH * augment.ROOMY_ZOOM, seen[frames.astype(int), own]


def _to_size(ink: Array, low_letters: Array, pitch: float) -> tuple[Array, float]:
    near = np.abs(np.arange(ink.shape[1]) - low_letters[:, None]).min(axis=0) < pitch / 2.5
    above = np.append(0, np.square(ink[:, near], dtype=float).sum(axis=1).cumsum())
    top, baseline = np.interp(np.multiply(BODY, above[-1]), above, np.arange(len(above)))
    scale = float(np.clip(0.9 * X_HEIGHT / max(baseline - top, 1), 0.6, 1.6))
    placing = np.array([[scale, 0, 0], [0, scale, ABOVE - baseline * scale]])
    return cv2.warpAffine(ink, placing, (round(ink.shape[1] * scale), ABOVE + BELOW)), scale


def _cuts(ink: Array, places: Array) -> list[int]:
    """Between each two letters, the column that crosses least ink near their middle."""
    columns, crossed = np.arange(ink.shape[1]), ink.sum(axis=0) / 255
    ends = [places[0] - 2.5 * X_HEIGHT, *places, places[-1] + 2.5 * X_HEIGHT]
    strays = ((columns - (a + b) / 2) / (b - a) for a, b in pairwise(ends))
    costs = (
        np.where(np.abs(own) < 0.5, crossed + STRAY_COST * np.abs(own), np.inf) for own in strays
    )
    return [int(own.argmin()) for own in costs]
