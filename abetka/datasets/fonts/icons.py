"""Icons and emoji, which stand among text and must not be read as letters.

Dingbats stand in for those whose font is not installed.
"""

import io
import logging
import re
from functools import cache
from pathlib import Path
from random import Random

import cv2
import numpy as np
import pymupdf
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont, ImageOps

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
    r"|^arrow|^keyboard-|^menu-|left$|right$|blank|^crop|panorama|record|asterisk|division|infinity"
    r"|multiplication|temperature|numbers|translate|spell|^sort|window|drag|^signal|^power$"
    r"|etsy|google$|parking|pandora|wiki|mail-ru|margin|instapaper|ios$|amazon|timer-\d|wii$|xda"
    r"|^bio$|^box$|behance|^ray-|opera|tumblr|^stop$|xml|decimal|appnet|facebook$|maxcdn|^vk$"
)
"""By their names, the icons that are a letter or a sign, or as good as one."""
EVERYDAY = re.compile(
    r"^(magnify|home|account|settings|email|heart|star|delete|folder|file|bell|lock|phone|camera"
    r"|calendar|clock|cart|menu|download|pencil|link|share-variant|information|map-marker|eye|key"
    r"|refresh|comment|earth|chart-bar|paperclip|wifi|battery|thumb-up)(-outline|-circle)?$"
    r"|^chevron-down$"
)
EVERYDAY_COPIES = 15
EMOJI_FONT, EMOJI_SIZE = "NotoColorEmoji.ttf", 109
"""It has bitmaps of this one size."""
EMOJIS = (*range(0x1F300, 0x1F500), *range(0x1F680, 0x1F6C6), *[*range(0x1F600, 0x1F650)] * 4)
"""Things, transport, and faces and hands, which are the commonest."""


@cache
def dingbats() -> list[Array]:
    font = ImageFont.truetype(io.BytesIO(pymupdf.Font("zadb").buffer), SIZE)
    return [rasterise(font, dingbat)[0] for dingbat in DINGBATS]


def icon(side: float, rng: Random) -> Array:
    """The ink of one whose longer side is `side`, at times as a mere outline."""
    ink = rng.choice(_icons() or dingbats())
    if rng.random() < 0.25:
        ink = np.pad(ink, 1)
        ink = ink - cv2.erode(ink, None, iterations=rng.randint(5, 8))
    return _fitted(ink, side)


def emoji(side: float, rng: Random) -> Array:
    """Its colours as tones of ink."""
    ink = rng.choice(_emojis() or dingbats())
    return cv2.convertScaleAbs(_fitted(ink, side), alpha=rng.uniform(1, 1.6))


def _fitted(ink: Array, side: float) -> Array:
    size = [max(round(own * side / max(ink.shape)), 1) for own in ink.shape[::-1]]
    return cv2.resize(ink, size, interpolation=cv2.INTER_AREA)


def _installed(name: str) -> Path | None:
    return next((path for path in font_files(SYSTEM_FOLDERS) if path.name == name), None)


@cache
def _icons() -> list[Array]:
    if not (path := _installed(ICON_FONT)):
        return []
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    with TTFont(path) as tables:
        names = tables.getBestCmap()
    font, inks = ImageFont.truetype(path, SIZE), []
    for code, name in names.items():
        if not LIKE_TEXT.search(name) and (ink := rasterise(font, chr(code))[0]).any():
            inks += [ink] * (EVERYDAY_COPIES if EVERYDAY.match(name) else 1)
    return inks


@cache
def _emojis() -> list[Array]:
    if not (path := _installed(EMOJI_FONT)):
        return []
    font, inks = ImageFont.truetype(path, EMOJI_SIZE), []
    for code in EMOJIS:
        picture = Image.new("RGB", (2 * EMOJI_SIZE,) * 2, "white")
        ImageDraw.Draw(picture).text((0, 0), chr(code), font=font, embedded_color=True)
        ink = ImageOps.invert(picture.convert("L"))
        inks += [np.asarray(ink.crop(box))] if (box := ink.getbbox()) else []
    return inks
