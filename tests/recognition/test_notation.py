"""What word processors and browsers set among words, as the shipped detector reads it."""

import pytest
from support import new_page, saved, scan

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
