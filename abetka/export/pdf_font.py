"""A font for invisible text: one blank-looking glyph that stands for any character."""

import io

import pymupdf
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

NAME = "AbetkaInvisible"
ADVANCE, ASCENT, DESCENT = 0.5, 0.8, 0.2
_EM = 1000
_UP, _DOWN, _WIDE = (round(_EM * share) for share in (ASCENT, -DESCENT, ADVANCE))


def _font_file() -> bytes:
    pen = TTGlyphPen(None)
    # A contour with no area paints nothing, yet gives readers the glyph's extent.
    pen.moveTo((0, _DOWN))
    pen.lineTo((_WIDE, _UP))
    pen.closePath()
    glyphs = {".notdef": TTGlyphPen(None).glyph(), "any": pen.glyph()}
    builder = FontBuilder(_EM)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (_WIDE, 0)))
    builder.setupHorizontalHeader(ascent=_UP, descent=_DOWN)
    builder.setupNameTable({"familyName": NAME, "styleName": "Regular"})
    builder.setupPost()
    file = io.BytesIO()
    builder.save(file)
    return file.getvalue()


class InvisibleFont:
    def __init__(self, document: pymupdf.Document) -> None:
        self._document = document
        self._codes: dict[str, int] = {}
        self.xref: int = document.get_new_xref()
        document.update_object(self.xref, "<<>>")

    def encode(self, text: str) -> str:
        return "".join(f"{self._codes.setdefault(c, len(self._codes) + 1):04X}" for c in text)

    def finish(self) -> None:
        """Write the font, now that every character is known."""
        file = add_stream(self._document, _font_file())
        glyph_map = add_stream(self._document, b"\0\0" + b"\0\1" * len(self._codes))
        descriptor = add_object(
            self._document,
            f"<</Type/FontDescriptor/FontName/{NAME}/Flags 5/FontBBox[0 {_DOWN} {_WIDE} {_UP}]"
            f"/ItalicAngle 0/Ascent {_UP}/Descent {_DOWN}/CapHeight {_UP}/StemV 80"
            f"/FontFile2 {file} 0 R>>",
        )
        descendant = add_object(
            self._document,
            f"<</Type/Font/Subtype/CIDFontType2/BaseFont/{NAME}/DW {_WIDE}"
            f"/CIDToGIDMap {glyph_map} 0 R"
            "/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
            f"/FontDescriptor {descriptor} 0 R>>",
        )
        self._document.update_object(
            self.xref,
            f"<</Type/Font/Subtype/Type0/BaseFont/{NAME}/Encoding/Identity-H"
            f"/DescendantFonts[{descendant} 0 R]"
            f"/ToUnicode {add_stream(self._document, self._to_unicode())} 0 R>>",
        )

    def _to_unicode(self) -> bytes:
        entries = [
            f"<{code:04X}> <{c.encode('utf-16-be', 'replace').hex()}>"
            for c, code in self._codes.items()
        ]
        sections = (entries[start : start + 100] for start in range(0, len(entries), 100))
        return "\n".join(
            [
                "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
                "/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def",
                "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
                "1 begincodespacerange <0000> <FFFF> endcodespacerange",
                *("\n".join([f"{len(part)} beginbfchar", *part, "endbfchar"]) for part in sections),
                "endcmap CMapName currentdict /CMap defineresource pop end end",
            ]
        ).encode()


def add_object(document: pymupdf.Document, definition: str) -> int:
    xref: int = document.get_new_xref()
    document.update_object(xref, definition)
    return xref


def add_stream(document: pymupdf.Document, content: bytes, definition: str = "<<>>") -> int:
    xref = add_object(document, definition)
    document.update_stream(xref, content)
    return xref
