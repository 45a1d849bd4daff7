"""From a word's raw score to the probability that it is right."""

import numpy as np

from abetka.geometry.boxes import Array

CALIBRATION = (0.58, 0.3)
"""A slope and an offset on the log-odds, for the shipped networks. See benchmarks/confidence.py."""


def calibrated(scores: Array) -> Array:
    slope, offset = CALIBRATION
    right = scores**slope * np.exp(offset)
    return np.asarray(right / (right + (1 - scores).clip(0) ** slope))
