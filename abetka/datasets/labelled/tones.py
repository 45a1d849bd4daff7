"""Users' labelled pictures as dark writing on light paper, which is what the networks learn."""

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.preprocess import light
from abetka.preprocess.resample import brightness, size_of, thumbnail


def dark_on_light(image: Array) -> Array:
    """The picture in grey, inverted if most of its text is light."""
    grey = brightness(image)
    return cv2.bitwise_not(grey) if _lean_to_light(thumbnail(grey, 1000)) > 0.3 else grey


def _lean_to_light(grey: Array) -> float:
    """From -1, when marks are darker than what is around them, to 1, when they are lighter."""
    coarse = cv2.resize(grey, size_of(thumbnail(grey, 120)), interpolation=cv2.INTER_NEAREST)
    # Mirrored, or else the ground of a tight crop would be whatever touches its edge.
    mirrored = cv2.copyMakeBorder(coarse, *[10] * 4, cv2.BORDER_REFLECT)
    ground = cv2.medianBlur(mirrored, 21)[10:-10, 10:-10]
    ground = cv2.resize(ground, size_of(grey), interpolation=cv2.INTER_NEAREST)
    # Only fine detail counts: the corner of a sheet on a desk is no mark.
    detail = cv2.morphologyEx(grey, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    edges = cv2.compare(detail, max(light.percentile(detail, 0.995) // 2, 8), cv2.CMP_GT)
    lighter, darker = (
        cv2.norm(cv2.subtract(*pair), cv2.NORM_L2SQR, edges)
        for pair in ((grey, ground), (ground, grey))
    )
    return float((lighter - darker) / (lighter + darker + 1))
