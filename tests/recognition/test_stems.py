"""Letters of one stem, which the detector may skip where several stand together."""

import numpy as np
from support import new_page, put, saved, scan

import abetka
from abetka.detector.runtime import Detector


def test_a_skipped_stem_is_read_in_a_wider_cut(monkeypatch):
    pdf, page = new_page(360, 260)
    put(page, 30, 40, "We sent a million cards to Kent.", font="helv")
    detect, skipped = Detector.__call__, []

    def skipping_once(detector, ink):
        found = detect(detector, ink)
        if skipped:
            return found
        skipped.append(np.flatnonzero(found.shapes[:, 0] == "l")[0])
        return found[np.arange(len(found)) != skipped[0]]

    monkeypatch.setattr(Detector, "__call__", skipping_once)
    assert abetka.read(saved(scan(pdf.tobytes()))).text == "We sent a million cards to Kent."
