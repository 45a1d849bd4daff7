"""The rules and pictures of a page: what is left of its ink once the text is taken away."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from abetka.finder.lines import TextLine
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.cells import X_HEIGHT
from abetka.geometry.characters import Characters, Layer
from abetka.preprocess import light
from abetka.preprocess.resample import Pyramid, resized, size_of
from abetka.recognition.rules import find_rules

FIGURE_STEP = 4
MIN_FIGURE_SIDE = 5 * X_HEIGHT
MIN_FIGURE_FILL = 0.3
MAX_FIGURE_TEXT = 0.2
MAX_CROSSED = 0.1
WIDEST_STROKE = 0.5 * X_HEIGHT
SURE_BRACKET = 0.9
DARKER, UPRIGHT = 1.5, 1.3


def with_artwork(layers: Sequence[Layer], lines: Sequence[TextLine], picture: Pyramid) -> Layer:
    """The first layer, with the picture's rules and figures."""
    layer, lightness = layers[0], [line.light > 0.5 for line in lines]
    negative = np.average(lightness, weights=[line.length for line in lines]) > 0.5
    level = picture.grey_through(layer.frame)
    level = 255 - level if negative else level
    ink = light.ink_of(level, light.PAPER_WINDOW)
    text = Characters.join([own.characters for own in layers if not own.overprint])
    inks, sure = layer.frame.from_page(text.boxes), text.probabilities[:, 0] > 0.7
    # A bracket's stem may be as long as a cell's wall.
    brackets = np.isin(text.shapes[:, 0], ["[", "]"]) & (text.probabilities[:, 0] > SURE_BRACKET)
    rules = find_rules(ink, inks[brackets | sure & np.char.isalnum(text.shapes[:, 0])], level)
    rules = rules[:0] if _are_squared_paper(rules, inks[text.estimated], len(text)) else rules
    characters = layer.characters[~_parts_of_rules(inks[: len(layer.characters)], rules, ink)]
    figures = _figures(level, ink, inks[sure], rules)
    return replace(layer, characters=characters, rules=rules, figures=figures)


def _parts_of_rules(characters: Array, rules: Array, ink: Array) -> Array:
    """Which characters are only stretches of a rule, taken for `|`, `l` or `_`."""
    character, rule = boxes.overlaps_between(characters, rules)
    on_rule = boxes.intersection(characters[character], rules[rule] + (-0.7, -0.7, 0.7, 0.7))
    # A comma that hangs into an underline crosses it.
    widths, heights = boxes.sizes(characters[character]).T
    on_rule *= (heights < UPRIGHT * widths) | (np.diff(boxes.sizes(rules[rule]))[:, 0] > 0)
    # The box of a sloping rule may cover whole words, so only strokes go.
    ruled = boxes.sizes(characters).min(axis=1) < WIDEST_STROKE
    ruled &= np.bincount(character, on_rule, len(characters)) >= 0.6 * boxes.areas(characters)
    # The edge of a highlight or a watermark passes for a rule, and print shows through it.
    for own, under in zip(character[ruled[character]], rule[ruled[character]], strict=True):
        ruled[own] &= _darkness(characters[own], ink) < DARKER * _darkness(rules[under], ink)
    return ruled


def _darkness(stroke: Array, ink: Array) -> float:
    """The usual ink of its darkest pixels, along its length."""
    x0, y0, x1, y1 = np.add(stroke, (0, 0, 1, 1)).clip(0).astype(int)
    part = ink[y0:y1, x0:x1]
    return float(np.median(part.max(axis=int(y1 - y0 > x1 - x0)))) if part.size else 0


def _are_squared_paper(rules: Array, written: Array, characters: int) -> bool:
    """People write across a notebook's upright lines, and not across a table's."""
    widths, heights = boxes.sizes(rules).T
    crossed, _ = boxes.overlaps_between(written, rules[heights > widths])
    return len(set(crossed)) > MAX_CROSSED * characters


def _painted(shape: tuple[int, ...], painted: Array) -> Array:
    mask = np.zeros(shape, bool)
    for x0, y0, x1, y1 in (
        (painted / FIGURE_STEP + (-0.5, -0.5, 1.5, 1.5)).clip(0).astype(int).tolist()
    ):
        mask[y0:y1, x0:x1] = True
    return mask


def _figures(tones: Array, ink: Array, letters: Array, rules: Array) -> Array:
    grey, ink = (resized(image, 1 / FIGURE_STEP, rough=True) for image in (tones, ink))
    text = _painted(grey.shape, letters + np.array([-2, -3, 2, 3]))
    paper = light.paper_under(grey, max(grey.shape) / 2)
    marked = ((ink > 30) | (grey < 0.6 * paper)) & ~text & ~_painted(grey.shape, rules)
    joined = cv2.morphologyEx(marked.view(np.uint8), cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))
    figures = []
    for x, y, width, height, area in cv2.connectedComponentsWithStats(joined)[2][1:].tolist():
        large = min(width, height) * FIGURE_STEP >= MIN_FIGURE_SIDE
        # What runs along the edge of a scan is its border or the desk.
        on_edge = min(x, y) <= 1 or min(np.subtract(size_of(grey), (x + width, y + height))) <= 1
        solid = large and not on_edge and area > MIN_FIGURE_FILL * width * height
        if solid and text[y : y + height, x : x + width].mean() < MAX_FIGURE_TEXT:
            figures.append((x, y, x + width, y + height))
    return boxes.merged(np.array(figures, np.float32).reshape(-1, 4) * FIGURE_STEP)
