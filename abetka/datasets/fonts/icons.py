"""Icons and dingbats, which stand among text and must not be read as letters."""

import io
import logging
import re
from collections.abc import Iterator
from functools import cache
from random import Random

import cv2
import pymupdf
from fontTools.ttLib import TTFont
from PIL import ImageFont

from abetka.datasets.fonts.catalogue import SYSTEM_FOLDERS, font_files
from abetka.datasets.fonts.glyphs import rasterise
from abetka.geometry.boxes import Array

SIZE = 96
# Flowers, stars, snowflakes and arrows. The dingbats before these are ticks, which are text.
DINGBATS = [chr(code) for code in (*range(0x2722, 0x2728), *range(0x2729, 0x274C), 0x2764, 0x27A4)]
ICON_FONT = "materialdesignicons-webfont.ttf"
LIKE_TEXT = re.compile(
    r"alpha|beta|^pi|sigma|omega|lambda|delta|numeric|format|language|currency|code|math|function"
    r"|check|close|plus$|minus|equal|percent|pound|^at$|copyright|trademark|exclamation|help$|dots"
    r"|^arrow|^keyboard-|^menu-|chevron|blank|^crop|panorama|record|asterisk|division|infinity"
    r"|multiplication|temperature|numbers|translate|spell|^sort|window|drag|^signal|^power$"
    r"|etsy|google$|parking|pandora|wiki|mail-ru|margin|instapaper|ios$|amazon|timer-\d|wii$|xda"
    r"|^bio$|^box$|behance|^ray-|opera|tumblr|^stop$|xml|decimal|appnet|facebook$|maxcdn|^vk$"
)
"""By their names, the icons that are a letter or a sign, or as good as one."""
EVERYDAY = re.compile(
    r"^(magnify|home|account|settings|email|heart|star|delete|folder|file|bell|lock|phone|camera"
    r"|calendar|clock|cart|menu|download|pencil|link|share-variant|information|map-marker|eye|key"
    r"|refresh|comment|earth|chart-bar|paperclip|wifi|battery|thumb-up)(-outline|-circle)?$"
)
EVERYDAY_COPIES = 15


@cache
def dingbats() -> list[Array]:
    font = ImageFont.truetype(io.BytesIO(pymupdf.Font("zadb").buffer), SIZE)
    return [rasterise(font, dingbat)[0] for dingbat in DINGBATS]


def icon(side: float, rng: Random) -> Array:
    """The ink of one whose longer side is `side`, at times as a mere outline."""
    ink = rng.choice(_icons())
    if rng.random() < 0.25:
        ink = cv2.copyMakeBorder(ink, 1, 1, 1, 1, cv2.BORDER_CONSTANT, value=0)
        ink = ink - cv2.erode(ink, None, iterations=rng.randint(5, 8))
    size = [max(round(own * side / max(ink.shape)), 1) for own in ink.shape[::-1]]
    return cv2.resize(ink, size, interpolation=cv2.INTER_AREA)


@cache
def _icons() -> list[Array]:
    """Dingbats stand in where the icons' font is not installed."""
    return list(_installed()) or dingbats()


def _installed() -> Iterator[Array]:
    if path := next((own for own in font_files(SYSTEM_FOLDERS) if own.name == ICON_FONT), None):
        font = ImageFont.truetype(path, SIZE)
        logging.getLogger("fontTools").setLevel(logging.ERROR)
        with TTFont(path) as tables:
            names = tables.getBestCmap()
        for code, name in names.items():
            if not LIKE_TEXT.search(name) and (ink := rasterise(font, chr(code))[0]).any():
                yield from [ink] * (EVERYDAY_COPIES if EVERYDAY.match(name) else 1)
