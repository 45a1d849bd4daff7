import json
import string
from random import Random

import numpy as np
import pytest
from PIL import Image

from abetka.datasets.synthetic.dataset import synthesize
from abetka.datasets.synthetic.handwriting import forms
from abetka.datasets.synthetic.handwriting.hands import BASELINE, X_HEIGHT
from abetka.datasets.synthetic.handwriting.pen import Pen, penned_line
from abetka.datasets.synthetic.handwriting.trajectory import NOBODY, trajectory
from abetka.datasets.synthetic.handwriting.writers import Writer
from abetka.language.alphabet import CYRILLIC

WRITTEN = CYRILLIC + string.ascii_letters + string.digits + ".,:;!?-’«»()№"


def test_every_letter_digit_and_common_sign_has_a_form():
    assert all(map(forms.can_write, WRITTEN))


def test_every_part_that_a_form_names_exists():
    table = forms.letter_forms()
    steps = (step for own in table.values() for form in own for step in form)
    names = {step.name for step in steps if isinstance(step, forms.Part)}
    assert all(list(forms.some_form(name, forms.JOINED, Random(0))) for name in names)


@pytest.mark.parametrize("seed", range(12))
def test_each_character_of_the_text_is_drawn_and_in_order(seed):
    rng = Random(seed)
    words = ["".join(rng.choices(WRITTEN + "☃", k=rng.randint(2, 8))) for _ in range(30)]
    path = trajectory(iter(words), Writer.random(rng), 150, rng)
    owners = path.owners[:-1][path.down]
    assert set(owners) - {NOBODY} == {n for n, c in enumerate(path.text) if c != " "}
    starts = [n for n in range(len(path.text)) if not n or path.text[n - 1] == " "]
    assert np.all(np.diff([path.points[path.owners == n, 0].mean() for n in starts]) > 0)


def test_small_letters_stand_on_the_baseline_and_are_one_x_height_tall():
    rng, edges = Random(0), []
    for _ in range(200):
        ink, _ = penned_line(iter(["оса"]), Writer.random(rng), Pen.random(rng), 9, rng)
        edges.append(np.flatnonzero(ink.max(axis=1) > 60)[[0, -1]])
    assert np.median(edges, axis=0) == pytest.approx([BASELINE - X_HEIGHT, BASELINE], abs=3)


def test_synth_writes_boxed_handwriting_without_any_font(tmp_path):
    synthesize(tmp_path, 2, kind="handwriting", text="alphanumeric", size=48, font_cache=tmp_path)
    coco = json.loads((tmp_path / "coco.json").read_text())
    for image in coco["images"]:
        path = tmp_path / image["file_name"]
        grey, text = np.array(Image.open(path)), path.with_suffix(".gt.txt").read_text("utf-8")
        marks = [mark["bbox"] for mark in coco["annotations"] if mark["image_id"] == image["id"]]
        assert len(grey) == 6 * 24 and len(marks) == len("".join(text.split()))
        for x, y, width, height in np.round(marks).astype(int):
            assert grey[y : y + height, x : x + width].min() < 180
