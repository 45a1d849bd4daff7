"""Cutting one line of writing into the strip that the network reads."""

from dataclasses import dataclass

import cv2
import numpy as np

from abetka.geometry.boxes import Array
from abetka.preprocess.resample import resized

HEIGHT = 40
FRAME_WIDTH = 4
WIDTH_MULTIPLE = 2 * FRAME_WIDTH
SPREAD = 4.1
"""A strip is scaled until its ink lies this many pixels from the middle, on average."""
MARGIN = 12
MAX_ENLARGEMENT = 4.0
MAX_WIDTH = 8192
FAINT = 0.33
PALEST = 180
LONE_WIDTH = 3.0
BOX_RIM = 0.08
RULE_WIDTH, WALL_SHARE = 7, 0.75


@dataclass(frozen=True)
class Strip:
    ink: Array
    """`[HEIGHT, W]`, from 0 for paper to 255."""
    middle: Array
    """`[W, 2]`: where the middle of each column lies in the picture that it was cut from."""
    scale: float
    """The picture's pixels in one of the strip's."""


def _middle_line(weights: Array, reach: float) -> Array:
    """For each column, the height of a straight line fitted to the ink within about `reach`."""
    y, x = (np.arange(n, dtype=np.float64) + 0.5 for n in weights.shape)
    mass, moment = weights.sum(axis=0, dtype=np.float64), y.astype(np.float32) @ weights
    knots = np.linspace(0, len(x), int(len(x) / reach * 2) + 2)
    near = np.exp(-0.5 * ((x - knots[:, None]) / reach) ** 2) + 1e-4
    total = near @ mass + 1e-9
    mean_x, mean_y = near @ (mass * x) / total, near @ moment / total
    variance = near @ (mass * x * x) / total - mean_x**2
    # Held back, since the ascenders of a short word would otherwise tilt it.
    slope = (near @ (moment * x) / total - mean_x * mean_y) / (variance + 0.15 * reach**2)
    return np.interp(x, knots, mean_y + slope * (knots - mean_x))


def _opened(weights: Array, length: float) -> Array:
    return cv2.morphologyEx(weights, cv2.MORPH_OPEN, np.ones((1, int(length) | 1), np.uint8))


def _sloping_rules(weights: Array, length: float) -> Array:
    """The ink of thin lines that run across for so long, though they slope or bend a little."""
    across = np.ones((RULE_WIDTH, 1), np.uint8)
    thin = cv2.morphologyEx(weights, cv2.MORPH_TOPHAT, across)
    # Closed over the strokes that cross them.
    widened = cv2.morphologyEx(cv2.dilate(thin, across), cv2.MORPH_CLOSE, across.T)
    return thin * (_opened(widened, length) > 0)


def _cell_round(weights: Array) -> Array:
    """The ink of its rules and walls, if there is a rule both above the writing and below it."""
    height, rules = len(weights), _sloping_rules(weights, 3 * len(weights))
    rules[height // 4 : -height // 4] = 0  # There, the joins of a word would pass for one.
    if not all(half.any() for half in np.array_split(rules, 2)):
        return np.zeros_like(weights)
    return cv2.max(rules, _sloping_rules(weights.T, WALL_SHARE * height).T)


def _own_ink(weights: Array) -> Array:
    """Without rules, and without the strokes that reach in from the lines above and below."""
    height, width = weights.shape
    strokes = cv2.subtract(weights, cv2.max(_opened(weights, height), _cell_round(weights)))
    _, labels, stats, centres = cv2.connectedComponentsWithStats(strokes)
    middle = _middle_line(strokes, width)[np.nan_to_num(centres[:, 0]).astype(int)]
    top, bottom = stats[:, 1], stats[:, 1] + stats[:, 3]
    strays = ((top == 0) & (bottom < middle)) | ((bottom == height) & (top > middle))
    own = strokes * ~strays[labels]
    return own if own.any() else weights


def _without_box(ink: Array) -> Array:
    """Without the box round a lone letter, which would set its size and pass for a part of it."""
    if ink.shape[1] > LONE_WIDTH * len(ink):
        return ink
    marked = (ink > FAINT / 2 * int(ink.max())).view(np.uint8)
    x, y, width, height = cv2.boundingRect(marked)
    rim = max(round(BOX_RIM * min(width, height)), 3)
    if min(width, height) < 4 * rim or width > 1.6 * height:
        return ink
    box, inside = marked[y : y + height, x : x + width], np.zeros_like(ink)
    sides = box[:rim], box[-rim:], box.T[:rim], box.T[-rim:]
    within = slice(y + rim, y + height - rim), slice(x + rim, x + width - rim)
    inside[within] = ink[within]
    # Ш and П have three straight sides too, but no letter that stands apart within them.
    straight = sum(side.any(axis=0).mean() > 0.95 for side in sides)
    _, labels = cv2.connectedComponents(marked)
    apart = set(labels[within].flat) - set(labels[inside == 0].flat) - {0}
    return inside if marked[within].any() and straight + bool(apart) >= 4 else ink


def print_strip(ink: Array, zoom: float = 1) -> Strip:
    """One of the detector's strips, which is level and of a known size already."""
    scale = len(ink) / HEIGHT / zoom
    width = max(round(ink.shape[1] / scale / WIDTH_MULTIPLE), 1) * WIDTH_MULTIPLE
    x = (np.arange(width, dtype=np.float32) + 0.5) * ink.shape[1] / width
    y = (np.arange(HEIGHT, dtype=np.float32) + 0.5 - HEIGHT / 2) * scale + len(ink) / 2
    strip = cv2.remap(ink, *np.meshgrid(x - 0.5, y - 0.5), cv2.INTER_LINEAR)
    return Strip(strip, np.stack([x, np.full(width, len(ink) / 2)], axis=1), scale)


def cut_strip(ink: Array, zoom: float = 1, height: int = HEIGHT) -> Strip:
    """`ink` holds one line, which may slope or wander. Its aspect ratio is kept."""
    ink = _without_box(ink)
    # Blurred, grain and ruling sink below the level of the writing.
    soft = cv2.blur(ink, (3, 3))
    weights = cv2.subtract(soft, FAINT * int(soft.max()))
    inked = np.flatnonzero(weights.any(axis=0))
    if not len(inked):
        return Strip(np.zeros((height, 2 * MARGIN), np.uint8), np.zeros((2 * MARGIN, 2)), 1)
    rows = np.arange(len(ink), dtype=np.float32)[:, None] + 0.5
    weights, reach = _own_ink(weights).astype(np.float32), float(ink.shape[1])
    for _ in range(2):
        middle = _middle_line(weights, reach).astype(np.float32)
        distances = np.abs(rows - middle)
        spread = float((weights * distances).sum() / weights.sum())
        # Tails of the lines above and below must not shrink this one.
        weights *= distances < 3.2 * spread + 1
        reach = 14 * max(spread, 1)
    span = inked[-1] + 1 - inked[0]
    scale = max(spread / SPREAD / zoom, 1 / MAX_ENLARGEMENT, span / MAX_WIDTH)
    width = -(-round(span / scale + 2 * MARGIN) // WIDTH_MULTIPLE) * WIDTH_MULTIPLE
    x = inked[0] + (np.arange(width, dtype=np.float32) + 0.5 - MARGIN) * scale
    y = np.interp(x, np.arange(len(middle)) + 0.5, middle)
    source = resized(ink, 1 / scale) if scale > 1.3 else ink
    down, across = np.divide(source.shape, ink.shape)
    ys = (y + (np.arange(height)[:, None] + 0.5 - height / 2) * scale) * down - 0.5
    xs = np.broadcast_to(x * across - 0.5, ys.shape)
    strip = cv2.remap(source, xs.astype(np.float32), ys.astype(np.float32), cv2.INTER_LINEAR)
    # A fine pen's stroke pales when large writing is shrunk.
    strip = cv2.convertScaleAbs(
        strip, alpha=max(min(PALEST, int(ink.max())) / max(int(strip.max()), 1), 1)
    )
    return Strip(strip, np.stack([x, y], axis=1), scale)
