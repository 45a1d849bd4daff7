"""What a PDF page's vector graphics are: rules, shades, figures, or text drawn as outlines."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.sources.pdf.painting import Painting

# In points.
MAX_RULE_THICKNESS = 3.0
MIN_RULE_LENGTH = 4.0
MIN_FIGURE_SIDE = 36.0
GLYPH_HEIGHTS = (2.0, 120.0)
MIN_OUTLINE_SEGMENTS = 40
MAX_DOT_SIDE = 10.0
WHITE, DARK = 0.95, 0.45


@dataclass(frozen=True)
class Drawings:
    rules: Array
    shades: Array
    """Filled rectangles, white ones too, in the order in which they are painted."""
    shade_colours: Array
    shapes: Array
    """Whatever is neither a rule nor a rectangle."""
    frames: Array
    """Stroked rectangles, whose sides are also among the rules."""
    outlines: Array
    """Boxes around what may be lines of text drawn as filled paths."""
    dots: Array
    """Small dark marks that are as wide as they are tall, as bullets are."""

    @cached_property
    def figures(self) -> Array:
        shapes = np.delete(self.shapes, boxes.overlaps_between(self.shapes, self.outlines)[0], 0)
        figures = boxes.merged(shapes, 4) if len(shapes) < 5000 else boxes.union(shapes)[None]
        return figures[boxes.sizes(figures).min(axis=1, initial=np.inf) >= MIN_FIGURE_SIDE]


def drawings_of(painting: Painting) -> Drawings:
    fills = [(*fill.box, *fill.colour, fill.segments) for fill in painting.fills]
    table = np.reshape(fills, (-1, 8))
    table = table[np.isfinite(table[:, 4])]
    areas, colours, segments = table[:, :4], table[:, 4:7], table[:, 7]
    sizes, white = boxes.sizes(areas), (colours > WHITE).all(axis=1)
    thin = (sizes <= MAX_RULE_THICKNESS).any(axis=1) & (segments <= 6)
    shades = (segments == 0) & (white | ~thin)
    shapes = (segments > 0) & ~thin & ~(white & (segments < 5))
    letters = shapes & (segments >= 6) & ((sizes[:, 1] < GLYPH_HEIGHTS[1]) | (segments > 200))

    strokes = painting.strokes
    lines = _boxes([line for stroke in strokes for line in stroke.lines])
    rules = np.concatenate([areas[thin & ~white], lines])
    curves = _boxes([stroke.box for stroke in strokes if not stroke.lines])
    marks = np.concatenate([areas[(colours < DARK).all(axis=1)], curves])
    width, height = boxes.sizes(marks).T
    return Drawings(
        rules[(boxes.sizes(rules) >= MIN_RULE_LENGTH).any(axis=1)],
        areas[shades],
        colours[shades],
        np.concatenate([areas[shapes], curves]),
        _boxes([stroke.box for stroke in strokes if len(stroke.lines) in (4, 5)]),
        _outline_text(areas[letters], segments[letters]),
        marks[(width < MAX_DOT_SIDE) & (np.abs(width - height) < 0.1 * width)],
    )


def _boxes(found: list) -> Array:
    return np.array(found, float).reshape(-1, 4)


def _outline_text(glyphs: Array, segments: Array) -> Array:
    tall = boxes.sizes(glyphs)[:, 1] >= GLYPH_HEIGHTS[0]
    glyphs, segments = glyphs[tall], segments[tall]
    reach = np.minimum(boxes.sizes(glyphs)[:, 1:], 30) * np.array([-0.8, -0.3, 0.8, 0.3])
    rows = boxes.groups(boxes.connected(len(glyphs), *boxes.overlapping_pairs(glyphs + reach)))
    return _boxes(
        [
            boxes.union((glyphs + reach)[row])
            for row in rows
            if segments[row].sum() >= MIN_OUTLINE_SEGMENTS
        ]
    )
