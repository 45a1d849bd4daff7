"""What word processors and browsers set among words, as the shipped detector reads it."""

import pytest
from PIL import ImageOps
from support import new_page, put, saved, scan

import abetka


@pytest.mark.parametrize("face", ["serif", "sans-serif"])
@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("the 2<sup>nd</sup> team in the 14<sup>th</sup> round", "the 2nd team in the 14th round"),
        ("a mean of 12.5<sup>a</sup> in spring", "a mean of 12.5a in spring"),
        ("a dose of 10<sup>-3</sup> grams", "a dose of 10⁻³ grams"),
        ("as ordered under article 164<sup>14</sup>.", "as ordered under article 164¹⁴."),
        ("Спожито 171 кВт·год за місяць", "Спожито 171 кВт·год за місяць"),
        ("Home | About | Contact", "Home | About | Contact"),
    ],
)
def test_notation(markup, text, face):
    pdf, page = new_page(360, 130)
    page.insert_htmlbox((30, 40, 350, 100), markup, css=f"* {{font-family: {face}}}")
    assert abetka.read(saved(scan(pdf.tobytes()))).text == text


@pytest.mark.parametrize("face", ["tiro", "helv", "tiit"])
@pytest.mark.parametrize(
    "text", ["Use A/V, w/o fees, and/or f(x), if t > 0.", "Згідно з п. 3 і ч. 1, і т. д., і т. п."]
)
def test_a_cropped_line_and_a_dark_page_read_as_paper_does(text, face):
    pdf, page = new_page(360, 130)
    put(page, 30, 40, text, font=face)
    paper = scan(pdf.tobytes())
    dark = ImageOps.invert(paper)
    crop = ImageOps.expand(paper.crop(dark.getbbox()), 10, "white")
    assert {abetka.read(saved(picture)).text for picture in (paper, dark, crop)} == {text}
