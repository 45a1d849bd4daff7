"""PDF pages: native text where it can be believed, and pixels for every region where it cannot."""

import math
from dataclasses import replace

import numpy as np
import pymupdf

from abetka import boxes
from abetka.boxes import Array
from abetka.characters import Characters, Layer, no_boxes
from abetka.errors import InputError, LimitError, PasswordError
from abetka.frame import scaling, shifting
from abetka.options import Options
from abetka.sources import Input, reporting
from abetka.sources.base import MAX_PIXELS, PageContent, Picture
from abetka.sources.pdf_drawings import MIN_FIGURE_SIDE, drawings_of
from abetka.sources.pdf_text import page_matrix, text_layers, text_spans
from abetka.sources.pdf_trust import SCAN_SHARE, shown_spans, true_and_false

VECTOR_DPI = 220
FULL_DETAIL_SIDE = 3000
MAX_RENDER_PIXELS = 36_000_000
# On a page of native text, a picture under this share of the page is a logo or an icon.
LOGO_SHARE = 0.025
# A picture with lines of native text over this share of its height is a background.
BACKGROUND_COVER = 0.25
BODY_CHARACTERS = 20


def open_pdf(file: Input, password: str | None) -> pymupdf.Document:
    pymupdf.TOOLS.mupdf_display_errors(False)
    pymupdf.TOOLS.mupdf_display_warnings(False)
    try:
        # MuPDF opens only paths that are valid UTF-8.
        by_path = file.data is None and file.name.isprintable()
        data = None if by_path else file.data or file.in_memory().data
        document = pymupdf.open(file.name if by_path else None, data, filetype="pdf")
    except (RuntimeError, pymupdf.mupdf.FzErrorBase) as error:
        raise InputError(f"{file.name}: the PDF is damaged or cut off") from error
    if document.needs_pass and not document.authenticate(password or ""):
        cause = (
            "the password is wrong"
            if password
            else "the PDF is locked; give its password with --password"
        )
        raise PasswordError(f"{file.name}: {cause}")
    return document


class PdfSource:
    def __init__(self, file: Input, password: str | None) -> None:
        self.name, self.document = file.name, open_pdf(file, password)
        self.page_count: int = self.document.page_count
        with file.open() as stream:
            stream.seek(max(stream.seek(0, 2) - 1024, 0))
            whole = b"%%EOF" in stream.read()
        # MuPDF rebuilds what it can of a cut-off file, and the rest would be lost in silence.
        if not self.page_count or (self.document.is_repaired and not whole):
            raise InputError(f"{file.name}: the PDF is damaged or cut off")

    def content(self, number: int, options: Options) -> PageContent:
        with reporting(self.name, f"page {number} is damaged: "):
            pymupdf.TOOLS.reset_mupdf_warnings()
            content = self._content(self.document[number - 1], options.ocr)
        complaints = pymupdf.TOOLS.mupdf_warnings()
        if any(
            sign in complaints
            for sign in ("zlib error", "premature end", "syntax error", "jpeg error")
        ):
            return replace(
                content,
                warnings=(*content.warnings, "the page is damaged, and text may be missing"),
            )
        return content

    def _content(self, page: pymupdf.Page, mode: str) -> PageContent:
        whole = np.array(page.rect)
        size = page.rect.width, page.rect.height
        images, resolutions = self._images(page, whole)
        if mode == "always":
            return PageContent(
                *size,
                "pt",
                pictures=[_rendered(page, whole[None], _zoom(resolutions, True), no_boxes())],
            )

        spans = text_spans(page)
        believed, false = (
            true_and_false(page, shown_spans(page, spans)) if mode == "auto" else (spans, [])
        )
        layers = text_layers(believed, size)
        native = np.concatenate([no_boxes(), *(layer.characters.boxes for layer in layers)])
        drawings = drawings_of(page)

        background = np.array([_is_background(image, native) for image in images], bool)
        # A scan may be stored as many strips, each of them as small as a logo.
        pictures = boxes.merged(images[~background], 0.5)
        share = boxes.areas(pictures) / boxes.areas(whole)
        wide = boxes.sizes(pictures)[:, 0] > 0.4 * size[0]
        scans = pictures[(share > LOGO_SHARE) | wide | (len(native) < BODY_CHARACTERS)]
        lies = [
            boxes.union(span.boxes) + span.size * np.array([-0.2, -0.1, 0.2, 0.1]) for span in false
        ]
        written = np.concatenate(
            [np.reshape(lies, (-1, 4)), drawings.outlines, _picture_annotations(page)]
        )

        if layers:
            figures = np.concatenate([pictures[share < SCAN_SHARE], drawings.figures])
            layers[0] = _with_artwork(layers[0], drawings.rules, figures)
        to_read = []
        if len(written) or share.max(initial=0) > SCAN_SHARE or not layers:
            regions = np.concatenate([written, scans])
            regions = (
                whole[None] if not layers and (len(regions) or len(drawings.figures)) else regions
            )
            if len(regions):
                picture = _rendered(page, regions, _zoom(resolutions, bool(len(written))), native)
                to_read.append(
                    replace(picture, incidental=not lies and len(native) > 10 * BODY_CHARACTERS)
                )
        else:
            for scan in scans:
                zoom = _zoom(resolutions[boxes.intersection(images, scan) > 0], False)
                to_read.append(replace(_rendered(page, scan[None], zoom, native), incidental=True))
        return PageContent(*size, "pt", layers, to_read)

    def _images(self, page: pymupdf.Page, whole: Array) -> tuple[Array, Array]:
        """The visible box of each image, and its pixels to a point."""
        for _, _, width, height, *_ in page.get_images():
            if width * height > 2 * MAX_PIXELS:
                raise LimitError(
                    f"{self.name}: page {page.number + 1} holds an image of {width}×{height} "
                    f"pixels, over the limit of {2 * MAX_PIXELS // 10**6} megapixels"
                )
        infos = page.get_image_info()
        placed = boxes.transform(
            np.array([info["bbox"] for info in infos]).reshape(-1, 4), page_matrix(page)
        )
        pixels = np.array([info["width"] * info["height"] for info in infos])
        areas = np.array(
            [abs(np.linalg.det(np.reshape(info["transform"][:4], (2, 2)))) for info in infos]
        )
        visible = np.clip(placed, 0, np.tile(whole[2:], 2))
        seen = (boxes.areas(visible) > 4) & (pixels > 64)
        return visible[seen], np.sqrt(pixels[seen] / np.maximum(areas[seen], 1e-6))

    def render(self, number: int, longer_side: int | None = None) -> Array:
        with reporting(self.name, f"page {number} is damaged: "):
            page = self.document[number - 1]
            zoom = (longer_side or FULL_DETAIL_SIDE) / max(page.rect.width, page.rect.height)
            return _array(page.get_pixmap(matrix=pymupdf.Matrix(zoom, zoom)))

    def close(self) -> None:
        self.document.close()


def _is_background(image: Array, native: Array) -> bool:
    """A stamp on a scan may be long, but it keeps to a few rows."""
    on_it = native[boxes.contains(image, boxes.centres(native))]
    if len(on_it) <= BODY_CHARACTERS:
        return False
    rows = boxes.merged(np.unique(on_it * (0, 1, 0, 1) + (0, 0, 1, 0), axis=0))
    return bool(boxes.sizes(rows)[:, 1].sum() > BACKGROUND_COVER * boxes.sizes(image)[1])


def _picture_annotations(page: pymupdf.Page) -> Array:
    stamps = [note.rect for note in page.annots(types=[pymupdf.PDF_ANNOT_STAMP])]
    return boxes.transform(np.array(stamps, float).reshape(-1, 4), page_matrix(page))


def _with_artwork(layer: Layer, rules: Array, figures: Array) -> Layer:
    figures = boxes.merged(
        figures[boxes.sizes(figures).min(axis=1, initial=np.inf) >= MIN_FIGURE_SIDE]
    )
    figures = figures[[not _full_of_text(figure, layer.characters) for figure in figures]]
    return replace(
        layer, rules=layer.frame.from_page(rules), figures=layer.frame.from_page(figures)
    )


def _full_of_text(box: Array, characters: Characters) -> bool:
    return bool(boxes.intersection(characters.boxes, box).sum() > 0.15 * boxes.areas(box))


def _zoom(resolutions: Array, has_vectors: bool) -> float:
    """Pixels to a point: a scan's own, so that it is not resampled twice."""
    least = VECTOR_DPI / 72 if has_vectors or not len(resolutions) else 0
    return float(max(resolutions.max(initial=0), least))


def _array(pixmap: pymupdf.Pixmap) -> Array:
    return (
        np.frombuffer(pixmap.samples_mv, np.uint8)
        .reshape(pixmap.height, pixmap.width, pixmap.n)
        .copy()
    )


def _rendered(page: pymupdf.Page, regions: Array, zoom: float, native: Array) -> Picture:
    """The regions of the page, with the rest and the native characters painted out."""
    clip = np.clip(boxes.union(regions), 0, np.tile(page.rect[2:], 2))
    zoom = min(zoom, math.sqrt(MAX_RENDER_PIXELS / max(float(boxes.areas(clip)), 1)))
    if boxes.intersection(native, clip).any():
        page = _without_text(page, native)
    pixmap = page.get_pixmap(matrix=pymupdf.Matrix(zoom, zoom), clip=clip.tolist())
    image = _array(pixmap) if pixmap.width and pixmap.height else np.full((1, 1, 3), 255, np.uint8)
    matrix = scaling(1 / zoom) @ shifting(pixmap.x, pixmap.y)
    if len(regions) > 1:
        outside = np.ones(image.shape[:2], bool)
        for x0, y0, x1, y1 in (
            boxes.transform(regions, np.linalg.inv(matrix)).clip(0).round().astype(int)
        ):
            outside[y0:y1, x0:x1] = False
        image[outside] = 255
    return Picture(image, matrix)


def _without_text(page: pymupdf.Page, native: Array) -> pymupdf.Page:
    """A copy of the page without the characters in these boxes, and with all else intact."""
    scratch = pymupdf.open()
    scratch.insert_pdf(page.parent, from_page=page.number, to_page=page.number)
    scratch.bake()
    copy = scratch[0]
    # Thin strips along the lines, since a redaction takes every character that it touches.
    strips = boxes.from_centres(boxes.centres(native), boxes.sizes(native) * (1, 0.1))
    for strip in boxes.transform(boxes.merged(strips, 0.5), np.linalg.inv(page_matrix(page))):
        copy.add_redact_annot(strip.tolist(), cross_out=False, fill=False)
    copy.apply_redactions(pymupdf.PDF_REDACT_IMAGE_NONE, pymupdf.PDF_REDACT_LINE_ART_NONE)
    copy.owner = scratch  # A page holds only a weak reference to its document.
    return copy
