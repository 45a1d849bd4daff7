import csv
import json
from random import Random

import numpy as np
import pytest
from fontTools.ttLib import TTFont
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from abetka import InputError
from abetka.datasets import ribbon
from abetka.datasets.augment import degrade
from abetka.datasets.fonts import catalogue
from abetka.datasets.fonts.picker import FacePicker
from abetka.datasets.labelled import boxed_pages
from abetka.datasets.labelled.transcripts import transcripts
from abetka.datasets.synthetic.dataset import Recipe, make_sample
from abetka.datasets.synthetic.tiles import TileMaker, _facade_strip
from abetka.datasets.synthetic.typeset import Sheet, Style
from abetka.files.text import decode
from abetka.geometry import boxes
from abetka.geometry.cells import X_HEIGHT


def shuffled_font(source, target, codes):
    font = TTFont(source)
    for table in font["cmap"].tables:
        if table.isUnicode():
            table.cmap.update(
                zip(codes, [table.cmap[code] for code in codes[3:] + codes[:3]], strict=True)
            )
    font.save(target)


def test_fonts_whose_glyphs_lie_are_dropped(font_folder, tmp_path, cli):
    shuffled_font(font_folder / "DejaVuSans.ttf", tmp_path / "latin.ttf", list(range(97, 123)))
    shuffled_font(
        font_folder / "DejaVuSerif.ttf", tmp_path / "cyrillic.ttf", list(range(0x430, 0x450))
    )
    (tmp_path / "broken.ttf").write_bytes(b"no font")
    code, out, _ = cli(
        "fonts", tmp_path, "--no-installed", "-v", "--font-cache", tmp_path / "cache"
    )
    (face,) = catalogue.load_catalogue(tmp_path / "cache")
    assert (code, face.family, face.ukrainian) == (0, "DejaVu Serif", False)
    assert "latin.ttf: its glyphs do not match" in out and "broken.ttf: cannot be read" in out


def test_validation_shares_no_family_with_training(font_cache):
    training, validation = (
        {face.family for face in part}
        for part in catalogue.split(catalogue.load_catalogue(font_cache))
    )
    assert training and validation and not training & validation


def test_tiles_are_seeded(font_cache):
    maker = TileMaker(FacePicker(catalogue.load_catalogue(font_cache)))
    for seed in range(25):
        one, other = maker(Random(seed)), maker(Random(seed))
        assert one.image.shape == (128, 320) and np.array_equal(one.image, other.image)
        assert len(one.characters) == len(one.cells) and (boxes.sizes(one.inks) > 0).all()


@pytest.mark.parametrize("degradations", [{}, {"rotation": 1}, {"shear": 0.6}])
def test_ink_boxes_hold_the_ink(font_cache, degradations):
    for index in range(8):
        sample = make_sample(
            Recipe(degradations=degradations, size=40, font_cache=font_cache), index
        )
        outside = sample.image < 110
        for x0, y0, x1, y1 in sample.inks.round().astype(int):
            assert (sample.image[y0:y1, x0:x1] < 160).any()
            outside[y0:y1, x0:x1] = False
        assert outside.sum() < 0.01 * np.sum(sample.image < 110)


@pytest.mark.parametrize("name", degrade.DEGRADATIONS)
def test_every_degradation_changes_the_picture_and_keeps_the_text(font_cache, name):
    clean, worn = (
        make_sample(Recipe(size=48, degradations=d, font_cache=font_cache), 0)
        for d in ({}, {name: 0.9})
    )
    assert worn.text == clean.text and worn.image.dtype == np.uint8
    assert not np.array_equal(worn.image, clean.image)


def test_all_degradations_together(font_cache):
    recipe = Recipe(degradations=dict.fromkeys(degrade.DEGRADATIONS, 0.3), font_cache=font_cache)
    assert make_sample(recipe, 0).image.shape[2] == 3


def test_synth_is_the_same_in_parallel(font_cache, tmp_path, cli):
    for jobs in "12":
        assert (
            cli(
                "synth",
                tmp_path / jobs,
                "-n",
                6,
                "-j",
                jobs,
                "--degrade",
                "jpeg=0.3,colour",
                "--font-cache",
                font_cache,
            )[0]
            == 0
        )
    assert all(
        path.read_bytes() == (tmp_path / "2" / path.name).read_bytes()
        for path in (tmp_path / "1").iterdir()
    )
    # Other tools open it in the system's code page.
    coco = json.loads((tmp_path / "1/coco.json").read_text("ascii"))
    assert not "".join(category["name"] for category in coco["categories"]).isascii()
    text = "".join("".join(item.text.split()) for item in transcripts(tmp_path / "1"))
    histogram = csv.DictReader((tmp_path / "1/histogram.csv").read_text("utf-8-sig").splitlines())
    assert len(coco["annotations"]) == len(text) == sum(int(row["count"]) for row in histogram)


def test_cells_are_recovered_from_plain_coco(font_cache, tmp_path, cli):
    cli(
        "synth",
        tmp_path,
        "-n",
        1,
        "--kind",
        "pages",
        "--size",
        20,
        "--rare",
        0,
        "--font-cache",
        font_cache,
    )
    exact = boxed_pages.as_sample(*boxed_pages.labelled_pages(tmp_path))
    coco = json.loads((tmp_path / "coco.json").read_bytes())
    coco["annotations"] = [
        {key: a[key] for key in ("image_id", "category_id", "bbox")} for a in coco["annotations"]
    ]
    (tmp_path / "coco.json").write_text(json.dumps(coco))
    guessed = boxed_pages.as_sample(*boxed_pages.labelled_pages(tmp_path))
    cells = guessed.cells * exact.image.shape[1] / guessed.image.shape[1]
    assert np.mean(boxes.iou(cells, exact.cells) > 0.6) > 0.9
    assert np.mean(guessed.word_starts == exact.word_starts) > 0.95


@given(
    st.sampled_from(["Їжак, ґанок — № 5\nдруга", "café naïve\nsecond"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "legacy"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_text_however_it_was_saved(text, encoding, ending):
    encoding = encoding.replace("legacy", "cp1252" if "é" in text else "cp1251")
    assert decode(text.replace("\n", ending).encode(encoding), "x") == text


def test_damaged_utf8_is_not_taken_for_a_code_page():
    with pytest.raises(InputError, match="byte 8"):
        decode("їжак".encode() + b"\xff", "x")


@pytest.fixture
def images(tmp_path):
    for name in ("a.png", "b.png"):
        Image.new("L", (9, 9)).save(tmp_path / name)
    return tmp_path


@pytest.mark.parametrize(
    "table",
    [
        'file,text\na.png,"так, ні"\nb.png,007\n',
        "a.png\tтак, ні\nb.png\t007",
        "sep=;\nМої рядки;\n;\nФайл;Текст\n a.png ;так, ні\n;\nB.PNG;007\n",
        'id,Text,writer,image\n1,"так, ні",x,a\n2,007,y,C:\\scans\\b.png\n',
        "file,text\na.png,так, ні\nb.png,007\n",
    ],
)
def test_label_tables_however_they_were_saved(images, table):
    (images / "labels.csv").write_text(table, "utf-16")
    assert [(item.image.name, item.text) for item in transcripts(images)] == [
        ("a.png", "так, ні"),
        ("b.png", "007"),
    ]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a.png,x\nc.png,y", "line 2: no image 'c.png'"),
        ("c.png,y\na.png,x", "line 1"),
        ("a.png,x,y", "which column"),
        ("", "no column"),
    ],
)
def test_a_doubtful_label_table_is_refused(images, table, cause):
    (images / "labels.csv").write_text(table)
    with pytest.raises(InputError, match=cause):
        transcripts(images)


def test_strips_keep_their_boxes_on_their_ink(font_cache):
    rng = Random(0)
    lines = (make_sample(Recipe(size=40, font_cache=font_cache), index) for index in range(5))
    pieces = [
        strip
        for line in lines
        for strip in ribbon.strips_of(degrade.at_x_height(line, X_HEIGHT), rng)
    ]
    tile = ribbon.folded(pieces, (320, 128), rng)
    outside = tile.image < 110
    for x0, y0, x1, y1 in (tile.inks + np.array([-1, -1, 1, 1])).clip(0).round().astype(int):
        outside[y0:y1, x0:x1] = False
    assert len(tile.characters) > 30 and outside.sum() < 0.01 * np.sum(tile.image < 110)


@pytest.mark.parametrize("seed", range(12))
def test_a_facade_folds_into_a_tile_as_ink_with_no_characters(seed):
    rng = Random(seed)
    tile = ribbon.folded([_facade_strip(rng)], (320, 128), rng)
    assert tile.image.shape == (128, 320) and tile.image.min() < 200 and not len(tile.characters)


@pytest.mark.parametrize("kerning", [0.1, 0.25, 0.42])
@pytest.mark.parametrize("word", ["об’єкт", "P.O.", "7,5", "AVATAR", "it’s"])
def test_kerned_cells_abut_and_their_ink_moves(font_folder, word, kerning):
    face = catalogue.examine(font_folder / "DejaVuSerif.ttf")

    def set_with(kerning):
        sheet = Sheet(400, 80, Random(0))
        sheet.put(word, Style(face, 24, kerning=kerning), 10, 50)
        return sheet.sample(24)

    kerned = set_with(kerning)
    assert np.allclose(kerned.cells[1:, 0], kerned.cells[:-1, 2], atol=1e-3)
    assert boxes.sizes(kerned.cells)[:, 0].min() > 0.25 * 24
    assert kerned.inks[-1, 2] < set_with(0).inks[-1, 2]
