from random import Random

import numpy as np
import pytest

from abetka.datasets.synthetic.tables.examples import random_example
from abetka.models import graph
from abetka.training.graph import assign, fields_of
from abetka.training.tables import fitting


def test_keras_and_numpy_give_the_same_odds():
    page, weights = random_example(Random(1)), graph.shipped_weights("tables")
    features, model = page.features.astype(np.float32), fitting.build(page)
    assign(model, weights)
    fields = fields_of(page.neighbours)
    odds = graph.predict(features, page.neighbours, weights)
    assert model([features, fields]).numpy() == pytest.approx(odds, abs=1e-2)


def test_a_batch_keeps_its_pages_apart():
    rng = Random(2)
    page = random_example(rng)
    features, fields, *_ = next(fitting.batches_of([page], rng))
    pages = np.arange(len(features)) // len(page.features)
    assert pages.max() > 0
    assert (pages[fields] == pages[:, None, None]).all()
