"""Several looks at one stretch of a line, as one set of detections."""

import numpy as np

from abetka.detector.runtime import MIN_OBJECTNESS, Detections
from abetka.detector.suppression import suppress
from abetka.geometry import boxes
from abetka.geometry.characters import READINGS
from abetka.models.session import likeliest

SLACK = 1.5
"""In pixels. Without it, two boxes of one stop would hardly overlap."""
SAME_PLACE = 0.5
"""The IoU along the line, of two looks' boxes of one character."""
UNSEEN, SUREST = -3.2, 0.995
"""The log-odds of a character where a look has no box, and the highest probability that counts."""
WORTH = 1.5
"""Of the looks together, in independent ones: they see the same ink, and so err alike."""


def averaged(found: Detections, looks: int) -> Detections:
    """One detection for each place. A look that has none there votes for no character."""
    along = found.cells * (1, 0, 1, 0) + (-SLACK, 0, SLACK, 1)
    alike = np.nonzero(boxes.iou(along[:, None], along) > SAME_PLACE)
    places = boxes.connected(len(found), *alike)
    members = places == np.flatnonzero(places == np.arange(len(found)))[:, None]
    votes = members / np.maximum(members.sum(axis=1, keepdims=True), looks)
    says = members * found.objectness / (members @ found.objectness)[:, None]
    # Averaged as odds, a stop that one look half sees stays too faint for the context to revive.
    seen = found.objectness.clip(max=SUREST)
    log_odds = votes @ np.log(seen / (1 - seen)) + (1 - votes.sum(axis=1)) * UNSEEN
    objectness = 1 / (1 + np.exp(-WORTH * log_odds))

    shapes, classes = np.unique(np.append("", found.shapes), return_inverse=True)
    by_class = np.zeros((len(found), len(shapes)))
    rows = np.arange(len(found)).repeat(READINGS)
    np.add.at(by_class, (rows, classes[1:]), found.probabilities.ravel())
    best, probabilities = likeliest(says @ (by_class / found.objectness[:, None]))
    mean = Detections(
        cells=says @ found.cells,
        inks=says @ found.inks,
        proposals=says @ found.proposals,
        shapes=shapes[best],
        probabilities=probabilities * objectness[:, None],
        objectness=objectness,
        word_starts=says @ found.word_starts,
    )[objectness > MIN_OBJECTNESS]
    return mean[suppress(mean.cells, mean.objectness * (1 + mean.probabilities[:, 0]))[0]]
