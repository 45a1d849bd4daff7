"""Putting the layers of a page, and then their blocks, into one order."""

from dataclasses import replace

import numpy as np

from abetka.document import Block
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Characters, Layer

SAME_DIRECTION = 0.3
"""Degrees."""
SIDE_MARGIN = 0.1
TEXT_COVER = 0.08
"""A picture with this share of it under recognised characters is a scan, not a figure."""


def merged_layers(native: list[Layer], recognised: list[Layer]) -> list[Layer]:
    """The layers to lay out, the fullest first.

    Recognised text that is level with the native text joins its layer: the two may share a line.
    """
    layers = list(native)
    for layer in recognised:
        host = layers[0] if native else None
        if host:
            found = boxes.areas(layer.characters.boxes)
            inside = boxes.contains(
                host.frame.to_page(host.figures)[:, None], boxes.centres(layer.characters.boxes)
            )
            figures = host.figures[inside @ found < TEXT_COVER * boxes.areas(host.figures)]
            host = layers[0] = replace(host, figures=figures)
            layer = replace(layer, figures=layer.figures[:0]) if len(figures) else layer
        if host and abs((layer.frame.angle - host.frame.angle + 180) % 360 - 180) < SAME_DIRECTION:
            layers[0] = _absorbed(host, layer)
        else:
            layers.append(layer)
    return sorted(layers, key=lambda layer: -len(layer.characters))


def _absorbed(host: Layer, guest: Layer) -> Layer:
    def moved(framed: Array) -> Array:
        return host.frame.from_page(guest.frame.to_page(framed))

    characters = replace(guest.characters, cells=moved(guest.characters.cells))
    return replace(
        host,
        characters=Characters.join([host.characters, characters]),
        rules=np.concatenate([host.rules, moved(guest.rules)]),
        figures=np.concatenate([host.figures, moved(guest.figures)]),
    )


def interleaved(blocks: list[Block], others: list[Block], page_width: float) -> list[Block]:
    """Each of `others` before the first of `blocks` that starts below it, or last if sideways."""
    if not blocks:
        return others
    merged, earliest = list(blocks), 0
    for other in others:
        middle = (other.box.y0 + other.box.y1) / 2
        sideways = bool(other.lines) and 45 < other.lines[0].angle % 180 < 135
        if sideways and min(other.box.x1, page_width - other.box.x0) < SIDE_MARGIN * page_width:
            # A running head, which changes sides from page to page.
            merged.insert(0, replace(other, kind="header"))
            earliest += 1
            continue
        below = (
            index
            for index, block in enumerate(merged[earliest:], earliest)
            if block.kind == "footer"
            or (not sideways and block.box.y0 > middle and block.kind != "header")
        )
        earliest = next(below, len(merged))
        # A scan pasted into a page has no head or foot of its own.
        kind = "paragraph" if other.kind in ("header", "footer") else other.kind
        merged.insert(earliest, replace(other, kind=kind))
        earliest += 1
    return merged
