"""Round seals in coloured ink."""

import cv2
import numpy as np
import pytest
from support import TEXT, new_page, put

import abetka
from abetka.preprocess.resample import Pyramid
from abetka.recognition.seals import parted

BODY = f"{TEXT}\n{TEXT}"
BLUE, VIOLET = (0.2, 0.25, 0.75), (0.5, 0.35, 0.8)


def sheet(centre, colour, fill=None, body=BODY):
    """A page of black print, and over it a seal that lets the print through."""
    (_, text), (_, seal) = new_page(360, 330), new_page(360, 330)
    put(text, 30, 60, body)
    for radius in (52, 36):
        seal.draw_circle(centre, radius, colour, fill, width=1.3)
    put(seal, centre[0] - 28, centre[1] + 4, "40718256", 14, color=colour)
    pixmaps = (page.get_pixmap(dpi=170) for page in (text, seal))
    return cv2.multiply(
        *(np.frombuffer(p.samples, np.uint8).reshape(p.height, p.width, 3) for p in pixmaps),
        scale=1 / 255,
    )


@pytest.mark.parametrize("centre, colour", [((120, 130), BLUE), ((190, 95), VIOLET)])
def test_a_seal_and_the_print_under_it_are_read_apart(centre, colour):
    (page,) = abetka.read(sheet(centre, colour)).pages
    assert page.text.split() == BODY.split()
    assert "40718256" in " ".join(block.text for block in page.blocks if block.role == "overprint")


@pytest.mark.parametrize("centre, fill", [((180, 260), None), ((120, 130), BLUE)])
def test_a_ring_beside_the_print_or_a_filled_badge_is_left_alone(centre, fill):
    picture = Pyramid(sheet(centre, BLUE, fill))
    assert parted(picture) == (picture, None)


def test_a_seal_is_read_though_nothing_under_it_is_text():
    picture = sheet((120, 130), BLUE, body="\n".join(["_" * 40] * 9))
    assert parted(Pyramid(picture))[1] is not None
    assert "40718256" in abetka.read(picture).text
