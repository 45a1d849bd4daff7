"""Program code in pictures, as the shipped detector reads it."""

from support import new_page, put, saved, scan

import abetka

CODE = """\
if (name != other.name) {
    size = ok(first) ? rows[i][j] : last;
    color = main_color !important;
    return Profile.make(size, !ready); }"""


def test_code_is_spaced_as_it_was_typed():
    pdf, page = new_page(400, 150)
    put(page, 30, 40, CODE, font="cour")
    assert abetka.read(saved(scan(pdf.tobytes()))).export("md").decode() == f"```\n{CODE}\n```\n"
