"""Image files, decoded to what a viewer shows. Each decoder lists a file's pages."""

import cv2

from abetka.geometry.boxes import Array
from abetka.geometry.frame import scaling
from abetka.options import Options
from abetka.preprocess.resample import thumbnail
from abetka.sources.base import MAX_PIXELS, PageContent, Picture
from abetka.sources.images import pillow
from abetka.sources.images.embedding import embeddable, printed_dpi
from abetka.sources.input import Input, reporting
from abetka.sources.raster import PageDecoder, Raster


class ImageSource:
    pixels_only = True

    def __init__(self, file: Input) -> None:
        self.name, self._pages = file.name, _pages_of(file)
        self.page_count = len(self._pages)

    def _raster(self, number: int) -> Raster:
        with reporting(self.name, "the image is damaged or cut off: "):
            return self._pages[number - 1]()

    def content(self, number: int, options: Options) -> PageContent:
        raster = self._raster(number)
        pixels, aspect = raster.pixels, raster.aspect or 1
        height, width = pixels.shape[:2]
        if abs(aspect - 1) > 0.1:  # A fax, whose rows are twice as far apart as its columns.
            size = (
                (width, round(height * aspect)) if aspect > 1 else (round(width / aspect), height)
            )
            pixels = cv2.resize(pixels, size)
        picture = Picture(pixels, scaling(width / pixels.shape[1], height / pixels.shape[0]))
        return PageContent(width, height, "px", pictures=[picture], warnings=raster.warnings)

    def render(self, number: int, longer_side: int | None = None) -> Array:
        pixels = thumbnail(self._raster(number).pixels, longer_side or MAX_PIXELS)
        return pixels if pixels.ndim == 3 else cv2.cvtColor(pixels, cv2.COLOR_GRAY2RGB)

    def for_embedding(self, number: int) -> tuple[bytes, int, tuple[float, float]]:
        """The page as a file that a PDF can hold, the turn it needs, and its dpi."""
        raster = self._raster(number)
        return *embeddable(raster), printed_dpi(raster)

    def close(self) -> None:
        pass


def _pages_of(file: Input) -> list[PageDecoder]:
    head = file.head(4)
    if head.startswith((b"II", b"MM")):
        from abetka.sources.images import tiff  # Its libraries are slow to import.

        return tiff.pages_of(file)
    if head == b"AT&T":
        from abetka.sources.images import djvu

        return djvu.pages_of(file)
    return pillow.pages_of(file)
