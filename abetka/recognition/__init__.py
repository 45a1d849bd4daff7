"""From pixels to characters: find the lines, read each, and put the characters on the picture."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from abetka.finder.lines import TextLine
from abetka.finder.search import find_lines
from abetka.geometry.boxes import Array
from abetka.geometry.characters import Layer, Recognised
from abetka.options import Options
from abetka.preprocess import noise
from abetka.preprocess.resample import Pyramid, brightness
from abetka.preprocess.sheet import find_sheet
from abetka.recognition import crops
from abetka.recognition.artwork import with_artwork
from abetka.recognition.cells import missed_values, vouched_for
from abetka.recognition.engines import (
    is_running_print,
    on_paper,
    read_lines,
    sign_reader,
    with_second_opinion,
)
from abetka.recognition.frames import framed
from abetka.recognition.likeness import by_likeness
from abetka.recognition.listings import by_rows
from abetka.recognition.networks import Networks
from abetka.recognition.overprint import overprinted
from abetka.recognition.placing import placed
from abetka.recognition.printed import PrintReader
from abetka.recognition.readings import Reading, unsure_share, with_context
from abetka.recognition.seals import parted
from abetka.recognition.stages import Stages, show_stages
from abetka.recognition.voting import voted

SMALLEST_SIDE = 5


def recognise(
    image: Array, networks: Networks, options: Options, stages: Stages | None = None
) -> Recognised:
    """The text of a grey or RGB picture, in its pixels. Each step's picture joins `stages`."""
    if min(image.shape[:2]) < SMALLEST_SIDE:
        return Recognised()
    image = image if options.denoise is False else noise.denoised(image, bool(options.denoise))
    picture, seals = parted(Pyramid(image))
    readings = _read(find_lines(picture, networks.finder), picture, networks, options)
    legends = _read(find_lines(seals, networks.finder), seals, networks, options) if seals else []
    layers = as_layers(readings, legends, picture, options)
    if layers and (missed := list(missed_values(layers[0], readings, picture))):
        values = read_lines(missed, picture, networks, options)
        readings += values
        if any(value.believable for value in values):
            layers = as_layers(readings, legends, picture, options)
    if stages is not None:
        stages += show_stages(image, readings, layers, options)
    return Recognised(
        layers,
        unread=np.reshape([r.line.box for r in readings if r.unread], (-1, 4)),
        proposals=np.concatenate([np.zeros((0, 4)), *(r.proposals for r in readings if stages)]),
        unsure_share=unsure_share(readings),
    )


def _read(
    lines: list[TextLine], picture: Pyramid, networks: Networks, options: Options
) -> list[Reading]:
    wholes = crops.as_one_line(picture, lines)
    cuts = [lines, *([whole] for whole in wholes)]
    rivals = [read_lines(own, picture, networks, options) for own in cuts]
    readings = max(rivals, key=crops.worth)
    running = is_running_print(readings)
    if wholes and len(lines) <= crops.MOST_LINES and not running:
        settled = crops.is_settled(crops.most_agreed(rivals))
        rivals += [with_second_opinion(own, picture, networks, options, True) for own in rivals]
        if options.engine == "auto" and not settled:
            others = crops.other_cuts(wholes, picture.size[1])
            rivals += ([own] for own in sign_reader(picture, networks, options).clearest(others))
        return crops.most_agreed(rivals)
    if options.engine != "reader" and (running or on_paper(lines, picture)):
        printer = PrintReader(picture, networks.detector, options)
        return voted(vouched_for(by_rows(readings, printer)), printer)
    return with_second_opinion(readings, picture, networks, options, False)


def as_layers(
    plain: Sequence[Reading], legends: Sequence[Reading], picture: Pyramid, options: Options
) -> list[Layer]:
    """One layer for each direction of text. The fullest has the rules and figures.

    The `legends` of seals join whatever else is overprinted, unless there is no other text.
    """
    readings = [reading for reading in plain if reading.believable]
    if not any(reading.proves_text for reading in readings):
        return as_layers(legends, [], picture, options) if legends else []
    legends = [reading for reading in legends if reading.believable]
    stamped = np.append(overprinted(readings), np.ones(len(legends), bool))
    readings, layers = by_likeness(with_context([*readings, *legends])), []
    grey, sheet = brightness(picture.whole) if options.chars else None, find_sheet(picture)
    for overprint in (False, True):
        own = list(compress(readings, stamped == overprint))
        for frame, indices in framed([r.fitted_line for r in own], picture.size, sheet):
            characters = placed([own[index] for index in indices], frame, grey)
            layers.append(Layer(characters, frame, overprint=overprint))
    layers.sort(key=lambda layer: (layer.overprint, -len(layer.characters)))
    return [with_artwork(layers, [r.line for r in readings], picture), *layers[1:]]
