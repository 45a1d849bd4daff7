"""Finding lines of every size: the whole picture at a few scales, and small print closer."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import compress

import numpy as np

from abetka.finder import decoding, grouping, maps
from abetka.finder.lines import TextLine
from abetka.finder.runtime import Maps
from abetka.geometry import boxes
from abetka.geometry.boxes import Array
from abetka.geometry.frame import scaling, shifting
from abetka.preprocess.resample import Pyramid, size_of

FIRST_PIXELS = 900_000
FIRST_SCALES = (0.2, 2.0)
COARSER, CLOSER = 3.0, 2.2
MAX_ENLARGEMENT = 2.5
CONTEXT = 20
"""Pixels round the small print, at the scale that it was seen at."""
NEWLY_VISIBLE = 5.5
"""A smaller line was seen clearly at the scale before."""
BEST_SIZE = 9.0
OTHER_MANNER = 0.6
SIZE_RATIOS = (2, 3.5)
"""Between two sightings of a line of print, and of a hand or a lone sign."""
SURE, SUREST_BLUR = 0.8, 0.9
BLUR_RATIO, BLUR_SHARE, PARALLEL = 3.0, 0.7, 0.2
BLUR_REACH = 0.75
"""In its own sizes. The cells of a table lie further from its middle than a paragraph's lines."""

Network = Callable[[Array], Maps]
Sighting = tuple[TextLine, float]
"""A line, and the scale that it was found at."""


def find_lines(picture: Pyramid, finder: Network) -> list[TextLine]:
    whole = np.array([0, 0, *picture.size])
    scale = float(np.clip(math.sqrt(FIRST_PIXELS / boxes.areas(whole)), *FIRST_SCALES))
    sightings = list(_search(picture, whole, scale, finder))
    while min(picture.size) * scale > 1.5 * maps.LARGEST_SIZE:
        scale /= COARSER
        sightings += _search(picture, whole, scale, finder, coarse=True)
    return grouping.joined(grouping.agreed(_distinct(_without_blurs(sightings))))


def _search(
    picture: Pyramid, region: Array, scale: float, finder: Network, coarse: bool = False
) -> Iterator[Sighting]:
    view, region = picture.part(region, scale)
    found = finder(view)
    to_picture = shifting(*region[:2]) @ scaling(*boxes.sizes(region) / size_of(view))
    for line in decoding.decode(found, NEWLY_VISIBLE * coarse):
        yield line.through(to_picture), scale
    if not coarse and scale * CLOSER <= MAX_ENLARGEMENT:
        small = decoding.too_small(found) + CONTEXT * np.array([-2, -1, 2, 1])
        for part in boxes.transform(boxes.merged(boxes.merged(small)), to_picture):
            yield from _search(picture, part, scale * CLOSER, finder)


def _without_blurs(sightings: list[Sighting]) -> list[Sighting]:
    """From afar a paragraph or a table looks like a line of huge letters."""
    sure = [line for line, _ in sightings if line.confidence > SURE]
    points = np.concatenate([[], *(line.points for line in sure)])
    counts = [len(line.points) for line in sure]
    sizes = np.repeat([line.size for line in sure], counts)
    headings = np.repeat([line.heading for line in sure], counts)

    def is_blur(line: TextLine) -> bool:
        smaller = sizes < line.size / BLUR_RATIO
        if line.confidence >= SUREST_BLUR or not smaller.any():
            return False
        along = points[smaller & (np.abs((headings / line.heading).imag) < PARALLEL)]
        covered = (np.abs(line.points[:, None] - along) < BLUR_REACH * line.size).any(axis=1)
        return bool(covered.mean() > BLUR_SHARE)

    return [sighting for sighting in sightings if not is_blur(sighting[0])]


def _distinct(sightings: list[Sighting]) -> list[TextLine]:
    """Of a line that was found at several scales, the longest and clearest sighting."""

    def merit(sighting: Sighting) -> float:
        line, scale = sighting
        misfit = math.log(line.size * scale / BEST_SIZE)
        return line.length * line.confidence**2 / (1 + 0.3 * misfit**2)

    ranked = sorted(sightings, key=merit, reverse=True)
    if not ranked:
        return []
    lines, scales = [line for line, _ in ranked], [scale for _, scale in ranked]
    outlines = np.array([line.box for line in lines])
    beaten = np.zeros(len(lines), bool)
    pairs = sorted(map(sorted, zip(*boxes.overlapping_pairs(outlines), strict=True)))
    # From afar a printed label and its answer run together into one handwritten line.
    for far, near in (sorted(pair, key=scales.__getitem__) for pair in pairs):
        blurs = lines[far].handwritten - lines[near].handwritten > OTHER_MANNER
        if blurs and scales[far] < scales[near] and lines[far].length > 1.3 * lines[near].length:
            beaten[far] |= _repeats(lines[near], lines[far])
    for better, worse in pairs:
        if scales[better] != scales[worse] and not beaten[better] and not beaten[worse]:
            beaten[worse] = _repeats(lines[worse], lines[better])
            if beaten[worse]:
                lines[better] = _sized_by_both(lines[better], lines[worse])
    return list(compress(lines, ~beaten))


def _sized_by_both(line: TextLine, other: TextLine) -> TextLine:
    """Two sightings of the same words judge their size better than one."""
    share = min(other.length / line.length, 1) ** 2 / 2
    return replace(line, sizes=line.sizes * (other.size / line.size) ** share)


def _repeats(line: TextLine, other: TextLine) -> bool:
    """Whether it has much the same size as the other, and runs mostly along it."""
    level, others = line.points / other.heading, other.points / other.heading
    beyond = np.maximum(others[0].real - level.real, level.real - others[-1].real)
    heights = np.interp(level.real, others.real, others.imag)
    along = np.maximum(beyond, np.abs(level.imag - heights)) < 0.8 * other.size
    vague = max(min(line.handwritten, other.handwritten), line.lone and other.lone)
    ratio = np.interp(vague, (0, 1), SIZE_RATIOS)
    return bool(along.mean() > 0.5 and 1 / ratio < line.size / other.size < ratio)
