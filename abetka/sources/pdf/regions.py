"""Deciding, region by region, what on a PDF page is text already and what must be recognised."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pymupdf

from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Characters, Layer
from abetka.sources.base import PageContent, Picture
from abetka.sources.pdf.contents import Contents
from abetka.sources.pdf.display import Display
from abetka.sources.pdf.drawings import MIN_FIGURE_SIDE, Drawings, drawings_of
from abetka.sources.pdf.glyphs import Glyphs
from abetka.sources.pdf.marks import with_bullets, with_tick_boxes
from abetka.sources.pdf.painting import Painting, painting_of
from abetka.sources.pdf.pixels import whole_page, without_native_text, zoom_for
from abetka.sources.pdf.shades import with_shade_edges
from abetka.sources.pdf.text import text_layers

SCAN_SHARE = 0.5
"""An image that covers this much of a page may be a scan of it."""
# On a page of native text, a picture smaller and narrower than these shares is a logo or an icon.
LOGO_SHARE, LOGO_WIDTH = 0.025, 0.4
MIN_LEGIBLE_SIDE = 6.0
"""In points. A thinner picture is a rule."""
# A picture with lines of native text over this share of its height is a background.
BACKGROUND_COVER = 0.21
# Native text this short is a stamp or a page number, and this long makes a page a text document.
STAMP_CHARACTERS, DOCUMENT_CHARACTERS = 20, 200


class _Reading(NamedTuple):
    """Regions to recognise as one picture."""

    regions: Array
    zoom: float
    incidental: bool = False


def content_of(page: pymupdf.Page, mode: str) -> PageContent:
    if mode == "always":
        display = Display(page)
        zoom = zoom_for(_images(painting_of(display))[1], True)
        return PageContent(*display.size, "pt", pictures=[whole_page(display, zoom)])

    contents = Contents(page)
    display, drawings = contents.display, drawings_of(contents.painting)
    if mode == "auto":
        true, false = contents.true, contents.false
    else:  # Without OCR, an old layer or a doubtful font is the best text that there is.
        true, false = contents.shown | contents.old_layer, np.zeros_like(contents.shown)
    glyphs, drawings = with_tick_boxes(contents.glyphs[true], drawings, display.tick_boxes)
    layers = text_layers(with_bullets(glyphs, drawings.dots), drawings.rules, display.size)

    images, resolutions = _images(contents.painting)
    # A scan may be stored as many strips, each of them as small as a logo.
    pictures = boxes.merged(images[[not _is_background(image, layers) for image in images]], 0.5)
    lies = _around(contents.glyphs[false & ~contents.glyphs.blank])
    readings = _readings(display, layers, pictures, lies, drawings, images, resolutions)
    if layers:
        figures = pictures[boxes.areas(pictures) < SCAN_SHARE * boxes.areas(display.box)]
        layers[0] = _with_figures(layers[0], np.concatenate([figures, drawings.figures]))
        layers[0] = with_shade_edges(layers[0], drawings)

    def picture(reading: _Reading) -> Picture:
        if mode == "never":  # It only tells that something is left unread.
            return Picture(np.zeros((0, 0, 3), np.uint8), np.eye(3), reading.incidental)
        rendered = without_native_text(contents, reading.regions, reading.zoom)
        return replace(rendered, incidental=reading.incidental)

    return PageContent(*display.size, "pt", layers, list(map(picture, readings)))


def _readings(
    display: Display,
    layers: list[Layer],
    pictures: Array,
    lies: Array,
    drawings: Drawings,
    images: Array,
    resolutions: Array,
) -> list[_Reading]:
    characters = sum(len(layer.characters) for layer in layers)
    shares = boxes.areas(pictures) / boxes.areas(display.box)
    large = (shares > LOGO_SHARE) | (boxes.sizes(pictures)[:, 0] > LOGO_WIDTH * display.size[0])
    legible = boxes.sizes(pictures).min(axis=1) > MIN_LEGIBLE_SIDE
    scans = pictures[legible & (large | (characters < STAMP_CHARACTERS))]
    drawn = np.concatenate([lies, drawings.outlines, display.stamps])
    zoom = zoom_for(resolutions, bool(len(drawn)))
    if not layers:
        anything = len(scans) or len(drawn) or len(drawings.figures)
        return [_Reading(display.box[None], zoom)] if anything else []
    if len(drawn) or (shares > SCAN_SHARE).any():
        incidental = not len(lies) and characters > DOCUMENT_CHARACTERS
        return [_Reading(np.concatenate([drawn, scans]), zoom, incidental)]
    return [
        _Reading(
            scan[None], zoom_for(resolutions[boxes.intersection(images, scan) > 0], False), True
        )
        for scan in scans
    ]


def _images(painting: Painting) -> tuple[Array, Array]:
    """The visible box of each image, and its pixels to a point."""
    rows = [(*image.box, image.resolution) for image in painting.images if image.pixels > 64]
    table = np.reshape(rows, (-1, 5))
    table = table[boxes.areas(table[:, :4]) > 4]
    return table[:, :4], table[:, 4]


def _around(glyphs: Glyphs) -> Array:
    """A box for each stretch of a line."""
    padded = glyphs.boxes + glyphs.size[:, None] * np.array([-0.2, -0.1, 0.2, 0.1])
    lines = boxes.groups(np.cumsum(glyphs.gaps > 1))
    return np.reshape([boxes.union(padded[line]) for line in lines], (-1, 4))


def _is_background(image: Array, layers: list[Layer]) -> bool:
    """A stamp on a scan may be long, but it keeps to a few rows, whichever way they run."""
    for layer in layers:
        cells = layer.characters.cells[boxes.contains(image, boxes.centres(layer.characters.boxes))]
        if len(cells) > STAMP_CHARACTERS:
            rows = boxes.merged(np.unique(cells * (0, 1, 0, 1) + (0, 0, 1, 0), axis=0))
            height = boxes.sizes(layer.frame.from_page(image[None]))[0, 1]
            if boxes.sizes(rows)[:, 1].sum() > BACKGROUND_COVER * height:
                return True
    return False


def _with_figures(layer: Layer, figures: Array) -> Layer:
    figures = boxes.merged(
        figures[boxes.sizes(figures).min(axis=1, initial=np.inf) >= MIN_FIGURE_SIDE]
    )
    figures = figures[[not _full_of_text(figure, layer.characters) for figure in figures]]
    return replace(layer, figures=layer.frame.from_page(figures))


def _full_of_text(box: Array, characters: Characters) -> bool:
    return bool(boxes.intersection(characters.boxes, box).sum() > 0.15 * boxes.areas(box))
