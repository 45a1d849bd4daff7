import pymupdf
import pytest
from pdf_pages import native, page_of, remap, stream, text, words_of
from support import native_pdf

from abetka.sources.pdf.regions import content_of
from abetka.sources.pdf.symbols import as_shown


def line(operators):
    return page_of(f"BT /R 12 Tf 20 100 Td {operators} ET")


@pytest.mark.parametrize("meaning", ["ﬁ", "fi", "i", "f"])
def test_a_ligature_however_it_is_mapped(meaning):
    printed = "a signiﬁcant ofﬁce"
    document = pymupdf.open(stream=native_pdf(printed))
    remap(document, lambda c: meaning if c == "ﬁ" else c, printed)
    page = native(document)
    assert page.text == "a significant office"
    lefts = [char.box.x0 for char in page.chars()]
    assert lefts == sorted(set(lefts))


def test_a_ligature_of_three_letters():
    document = pymupdf.open(stream=native_pdf("oWce staW"))
    remap(document, lambda c: "ffi" if c == "W" else c, "oWce sta")
    assert words_of(document) == "office staffi"


@pytest.mark.parametrize(
    ("operators", "expected"),
    [
        ("(an ) Tj /Span<</ActualText(ff)>>BDC (W) Tj EMC (ord) Tj", "an fford"),
        ("3 Tc (ANNUAL REPORT 2025) Tj", "ANNUAL REPORT 2025"),
        ("(it is ) Tj 4 Tc (Qwzx) Tj 0 Tc ( now) Tj", "it is Qwzx now"),
        ("[(O)-400(R)-400(D)-400(E)-400(R)-1100(N)-400(O)-400(W)] TJ", "ORDER NOW"),
        ("(we  r e s o l v e:  this) Tj", "we resolve: this"),
        ("(the  O R D E R  of) Tj", "the ORDER of"),
        ("(was a b o u t to) Tj", "was about to"),
        ("(grades A B C D and 1 2 3 4) Tj", "grades A B C D and 1 2 3 4"),
        ("[(let)-333(x)-333(y)-333(z)-333(be)] TJ", "let x y z be"),
        ("[(M\xa8)417(uller caf\xb4)389(e)] TJ", "Müller café"),
        ("[(gar)(c)389(\xb8)-55(on)] TJ", "garçon"),
        ("(x^2 ~a `b) Tj", "x^2 ~a `b"),
        ("(54 m) Tj /R 8 Tf 4 Ts (2) Tj /R 12 Tf 0 Ts (, or) Tj", "54 m², or"),
        ("(10) Tj /R 8 Tf 5 Ts (-12) Tj", "10⁻¹²"),
        ("(H) Tj /R 8 Tf -2 Ts (2) Tj /R 12 Tf 0 Ts (O) Tj", "H₂O"),
        ("/R 8 Tf 4 Ts (1) Tj /R 12 Tf 0 Ts (See) Tj", "¹See"),
        ("(2) Tj /R 8 Tf 4 Ts (nd) Tj", "2nd"),
        ("(No) Tj /R 8 Tf (12) Tj", "No12"),
        ("/Z 12 Tf (o) Tj /R 12 Tf ( no ) Tj /Z 12 Tf (4) Tj /R 12 Tf ( yes) Tj", "☐ no ✓ yes"),
    ],
)
def test_typeset_text(operators, expected):
    assert words_of(line(operators)) == expected


def test_a_stress_mark_follows_its_letter():
    document = pymupdf.open(stream=native_pdf("за´мок"))
    assert words_of(document) == "за´мок"
    writer = pymupdf.TextWriter(document[0].rect)
    for x, part in ((30, "замок"), (35.5, "´")):
        writer.append((x, 80), part, pymupdf.Font("tiro"), 12)
    writer.write_text(document[0])
    assert words_of(document) == "за´мок за\u0301мок"


def test_a_bitmap_font_that_states_its_pixel_for_its_size():
    document = page_of("BT /T 0.12 Tf 20 100 Td [(ab)-900(a)-28000(ba)] TJ ET")
    glyph = stream(document, "42 0 2 0 38 40 d1 2 0 36 40 re f")
    font = (
        "<</Type/Font/Subtype/Type3/FontMatrix[1 0 0 1 0 0]/FontBBox[0 -20 42 60]/FirstChar 97"
        "/LastChar 98/Widths[42 42]/Encoding<</Differences[97/a/b]>>"
        f"/CharProcs<</a {glyph} 0 R/b {glyph} 0 R>>>>"
    )
    document.xref_set_key(document[0].xref, "Resources/Font/T", font)
    assert native(document).text == "aba ba"


def test_tick_boxes_of_symbol_fonts():
    assert as_shown("\uf0a8\uf0fe\uf0fd", "Wingdings-Regular") == "☐☑☒"
    assert as_shown("£R", "Wingdings 2") == "☐☑"


@pytest.mark.parametrize(("first", "second"), [("post", "mail"), ("", "")])
def test_tick_boxes_of_a_form(first, second):
    document = page_of(text(first, 36, 100) + text(second, 36, 80))
    for y, value in ((90, False), (110, True)):
        field = pymupdf.Widget()
        field.field_type, field.field_name = pymupdf.PDF_WIDGET_TYPE_CHECKBOX, str(y)
        field.rect, field.field_value = pymupdf.Rect(20, y, 32, y + 12), value
        document[0].add_widget(field)
    assert words_of(document).split() == f"☐ {first} ☑ {second}".split()


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [
        ("20 99 10 10 re S", "☐ post"),
        ("20 99 10 10 re S 20 99 m 30 109 l 30 99 m 20 109 l S", "☑ post"),
        ("20 99 10 10 re S" + text("X", 21.5, 100, 10), "☑ post"),
        ("q 1 0 0 rg 20 99 10 10 re B Q", "post"),
        ("20 99 10 10 re S 10 99 10 10 re S", "post"),
    ],
    ids=["empty", "crossed", "typed in", "a chart's key", "a grid"],
)
def test_drawn_tick_boxes(drawing, expected):
    assert words_of(page_of(drawing + text("post", 34))) == expected


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [
        ("22 101 4 4 re f", "• post"),
        (
            "1 j 22 103 m 22 105 24 105 v 26 105 26 103 v 26 101 24 101 v 22 101 22 103 v B",
            "• post",
        ),
        ("q 1 0 0 rg 22 101 4 4 re f Q", "post"),
        ("18 100 8 8 re f", "post"),
        ("22 101 4 4 re f" + text("by", 8), "by post"),
    ],
    ids=["square", "filled and stroked", "a chart's key", "a large key", "within a line"],
)
def test_drawn_bullets(drawing, expected):
    assert words_of(page_of(drawing + text("post", 34))) == expected


def styled(document, style):
    return [word.text for word in native(document).words() if getattr(word, style)]


def test_bold_and_italic_true_and_faked():
    content = text("plain", y=180) + text("bold", y=160, font="B") + text("italic", y=140, font="I")
    content += text("stroked", y=120, state="0.3 w 2 Tr") + text("twice") + text("twice", 20.2)
    content += "BT /R 12 Tf 1 0 0.3 1 20 80 Tm [(made)-250(slanted)] TJ ET"
    assert styled(page_of(content), "bold") == ["bold", "stroked", "twice"]
    assert styled(page_of(content), "italic") == ["italic", "made", "slanted"]


@pytest.mark.parametrize(
    ("drawing", "struck"),
    [
        ("42 103 m 66 103 l S", ["4800"]),
        ("42 103 24 0.6 re f", ["4800"]),
        ("42 98.5 m 66 98.5 l S", []),
        ("0 103 m 300 103 l S", []),
    ],
    ids=["line", "bar", "underline", "grid"],
)
@pytest.mark.parametrize("rotation", ["0", "90"])
def test_struck_text(drawing, struck, rotation):
    document = page_of(text("was 4800 now") + drawing, Rotate=rotation)
    assert styled(document, "struck") == struck
    assert len(content_of(document[0], "never").layers[0].rules) == (not struck)


def test_a_strike_out_annotation():
    document = page_of(text("was 4800 now"))
    document[0].add_strikeout_annot(document[0].search_for("4800"))
    assert styled(document, "struck") == ["4800"]
