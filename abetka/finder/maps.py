"""What the finder says of a picture, shared by the network, its targets and the runtime.

The *core* of a line is a band along the middle of its small letters, too thin to touch the next
line's. It is mapped at a fine stride, and the line's attributes at a coarser one.
"""

import numpy as np

from abetka.geometry.boxes import Array

CORE_STRIDE = 2
STRIDE = 4
SIZE_MULTIPLE = 32

# The channels of the attribute map.
LOG_SIZE = 0
"""The logarithm of the x-height, in units of `USUAL_SIZE`."""
AXIS = slice(1, 3)
"""Cosine and sine of twice the line's angle, which hold even where its way up is in doubt."""
DIRECTION = slice(3, 5)
LIGHT = 5
HANDWRITTEN = 6
TOO_SMALL = 7
"""There is text here that needs a closer look."""
CHANNELS = 8

USUAL_SIZE = 8.0
SMALLEST_SIZE, LARGEST_SIZE = 2.8, 30.0
"""The x-heights, in pixels, whose cores it learns."""
CLEAR_SIZE = 3.8
"""Smaller text is `TOO_SMALL`."""
INPUT_BLACK, INPUT_GAIN = -1, 2 / 255


def as_input(picture: Array) -> Array:
    return picture * np.float32(INPUT_GAIN) + INPUT_BLACK
