"""Files as earlier releases saved them. They are never regenerated."""

import json
from dataclasses import asdict

from support import ROOT

import abetka
from abetka.datasets.labelled import as_sample, labelled_pages
from abetka.training.settings import settings_for

STORED = ROOT / "tests" / "data"


def test_a_result_of_version_1_opens_whole():
    stored = STORED / "result-v1.json"
    document = abetka.load(stored)
    assert document.pages[0].blocks[-1].table.grid == [["Рік", "Сума"], ["2024", "15"]]
    assert json.loads(document.export("json")) == json.loads(stored.read_bytes())


def test_a_dataset_of_version_1_opens_whole():
    (page,) = labelled_pages(STORED / "dataset-v1")
    assert as_sample(page).text == "бСКЯ 5хзР"
    assert page.inks[0].tolist() == [12, 8, 22, 23]
    assert page.cells[0].tolist() == [10.08, 8.06, 24.08, 27.72]


def test_the_settings_of_version_1_open_whole():
    stored = json.loads((STORED / "run-v1" / "settings.json").read_bytes())["settings"]
    opened = json.loads(json.dumps(asdict(settings_for(STORED / "run-v1", {}, resuming=True))))
    assert {name: opened[name] for name in stored} == stored
