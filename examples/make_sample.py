"""Typeset sample.png in a font that training never saw. Needs Debian's fonts-vollkorn."""

from pathlib import Path

import pymupdf
from PIL import Image

HERE = Path(__file__).parent
FONTS = "/usr/share/fonts/truetype/vollkorn"
STYLE = """
@font-face { font-family: V; src: url(Vollkorn-Regular.ttf) }
@font-face { font-family: V; font-weight: bold; src: url(Vollkorn-Bold.ttf) }
* { font-family: V; font-size: 11.5pt; line-height: 1.6 }
h1 { font-size: 19pt; text-align: center; margin: 0 0 10pt }
p { text-align: justify; text-indent: 18pt; margin: 0 0 7pt }
p.item { text-indent: 0; margin: 0 0 2pt 18pt }
table { border-collapse: collapse; margin: 8pt 0 10pt 18pt }
td { border: 0.6pt solid black; padding: 2pt 14pt }
"""
PAGE = """
<h1>Міська бібліотека запрошує</h1>
<p>У вівторок, 14 травня, відчиняється оновлена читальна зала. Біля ґанку з’явився пандус, а на
другому поверсі є тиха кімната, де зберігають газети й мапи XIX століття. Їх можна замовити
у форматі PDF або переглянути на місці.</p>
<p>Щоб отримати квиток «Читач», потрібно:</p>
<p class="item">1. заповнити коротку анкету;</p>
<p class="item">2. показати будь-який документ із фотографією.</p>
<table>
<tr><td>День</td><td>Години</td><td>Зала</td></tr>
<tr><td>Вівторок</td><td>10:00–19:00</td><td>велика</td></tr>
<tr><td>Субота</td><td>11:00–16:30</td><td>дитяча</td></tr>
</table>
<p>Visitors from abroad are welcome too. The first floor has about 4,500 books in English, and
the staff will gladly help you find your way around the shelves.</p>
"""


def main() -> None:
    page = pymupdf.open().new_page(width=420, height=385)
    page.insert_htmlbox((36, 30, 384, 380), PAGE, css=STYLE, archive=pymupdf.Archive(FONTS))
    pixmap = page.get_pixmap(dpi=220, colorspace="gray")
    scan = Image.frombytes("L", (pixmap.width, pixmap.height), pixmap.samples)
    scan = scan.rotate(0.4, Image.Resampling.BICUBIC, fillcolor=255)
    scan.point(lambda level: 34 + level // 16 * 14).save(
        HERE / "sample.png", dpi=(220, 220), optimize=True
    )


if __name__ == "__main__":
    main()
