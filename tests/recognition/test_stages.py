"""Each stage of recognition on its own, with fake networks."""

from random import Random
from types import SimpleNamespace

import cv2
import numpy as np
import pytest
from support import saved, scan

import abetka
from abetka.detector.runtime import Detections
from abetka.finder import decoding, grouping, maps, search
from abetka.finder.lines import TextLine
from abetka.finder.runtime import BORDER, Maps
from abetka.geometry import boxes
from abetka.geometry.cells import X_HEIGHT
from abetka.options import Options
from abetka.preprocess import strips
from abetka.preprocess.resample import Pyramid
from abetka.recognition import Networks, artwork, recognise
from abetka.recognition.packing import detect_packed
from abetka.recognition.warp import Warp


def straight(start, end, size=10.0, **traits):
    return TextLine(np.linspace(complex(start), complex(end), 9), np.full(9, size), **traits)


def maps_of(lines, side=320):
    """What a faultless finder would say."""
    cores = np.zeros((side // maps.CORE_STRIDE,) * 2, np.float32)
    attributes = np.full((side // maps.STRIDE,) * 2 + (maps.CHANNELS,), -5, np.float32)
    for line in lines:
        points, heading = boxes.pairs(line.points) + BORDER, line.heading
        cv2.polylines(cores, [(points / maps.CORE_STRIDE).astype(np.int32)], False, 1, 2)
        near = np.zeros(attributes.shape[:2], np.uint8)
        cv2.polylines(near, [(points / maps.STRIDE).astype(np.int32)], False, 1, 5)
        axis, size = heading**2, np.log(line.size / maps.USUAL_SIZE)
        attributes[near > 0, :5] = size, axis.real, axis.imag, heading.real, heading.imag
        attributes[near > 0, maps.HANDWRITTEN] = 10 * line.handwritten - 5
    return Maps(cores, attributes)


def blobs(ink):
    """A detector that takes each dark shape for an `o`."""
    stats = cv2.connectedComponentsWithStats((ink > 128).view(np.uint8))[2][1:, :4].astype(float)
    inks, count = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:]]), len(stats)
    cells, sure = inks + np.array([-1, -5.5, 1, 5]), np.ones(count)
    shapes, probabilities = np.full((count, 5), "o"), np.tile([1.0, 0, 0, 0, 0], (count, 1))
    return Detections(cells, inks, cells, shapes, probabilities, sure, 0 * sure)


@pytest.mark.parametrize("seed", range(12))
def test_a_core_decodes_to_its_line_at_any_angle(seed):
    rng = Random(seed)
    half = rng.uniform(40, 120) * np.exp(1j * rng.uniform(0, 2 * np.pi))
    true = straight(150 + 150j - half, 150 + 150j + half, rng.uniform(5, 20))
    (found,) = decoding.decode(maps_of([true]))
    assert np.abs(found.points[[0, -1]] - true.points[[0, -1]]).max() < 5
    assert found.size == pytest.approx(true.size, rel=0.01)


@pytest.mark.parametrize(("size", "sizes"), [(26, [8, 26]), (11, [9])])
def test_a_core_is_cut_after_a_drop_capital_but_not_after_a_larger_word(size, sizes):
    found = maps_of([straight(20 + 90j, 60 + 90j, size), straight(62 + 90j, 280 + 90j, 8)])
    assert sorted(line.size for line in decoding.decode(found)) == pytest.approx(sizes, rel=0.12)


@pytest.mark.parametrize("seed", range(12))
def test_a_core_is_cut_wherever_print_and_pen_take_turns(seed):
    rng = Random(seed)
    edges = np.cumsum([20] + [rng.uniform(35, 55) for _ in range(rng.randint(2, 5))]) + 90j
    pen = (np.arange(len(edges) - 1) + seed) % 2
    true = [straight(*edges[n : n + 2], handwritten=own) for n, own in enumerate(pen)]
    found = sorted(decoding.decode(maps_of(true)), key=lambda line: line.box[0])
    assert [round(line.handwritten) for line in found] == pen.tolist()
    assert [line.points[0] for line in found] == pytest.approx(edges[:-1], abs=16)


def test_one_letter_that_looks_printed_does_not_cut_a_handwritten_word():
    ends = [straight(x + 90j, x + 100 + 90j, 16, handwritten=1) for x in (20, 145)]
    assert len(decoding.decode(maps_of([straight(110 + 90j, 155 + 90j, 16), *ends]))) == 1


@pytest.mark.parametrize(("y", "count"), [(52, 2), (90, 1)])
def test_answers_are_not_joined_across_a_printed_word(y, count):
    answers = [straight(x + 50j, x + 100 + 50j, handwritten=1) for x in (0, 160)]
    label = straight(115 + y * 1j, 145 + y * 1j)
    assert len(grouping.joined(answers, grouping.HANDWRITING, [label])) == count


@pytest.mark.parametrize(("handwritten", "count"), [(1, 1), (0, 2)])
def test_a_hand_seen_at_two_scales_is_one_line_though_its_sizes_differ(handwritten, count):
    near, far = (straight(50j, 300 + 50j, size, handwritten=handwritten) for size in (13, 30))
    assert len(search._distinct([(near, 2.0), (far, 0.67)])) == count


@pytest.mark.parametrize(("length", "size"), [(300, 18), (30, 20)])
def test_a_second_sighting_has_a_say_in_the_size_as_far_as_it_runs(length, size):
    near, far = straight(50j, length + 50j, 16.2), straight(50j, 300 + 50j, 20)
    [line] = search._distinct([(near, 1.5), (far, 0.5)])
    assert line.size == pytest.approx(size, abs=0.05)


def test_a_negative_has_the_lines_of_its_page_with_the_other_polarity():
    page, finder = np.array(scan().convert("L")), Networks(Options()).finder
    dark, light = (search.find_lines(Pyramid(image), finder) for image in (page, 255 - page))
    assert [line.length for line in light] == pytest.approx([line.length for line in dark], abs=9)
    assert max(line.light for line in dark) < 0.5 < min(line.light for line in light)


@pytest.mark.parametrize("seed", range(12))
def test_a_mark_in_a_strip_maps_back_to_its_place(seed):
    rng = Random(seed)
    size, turn = rng.uniform(6, 40), rng.uniform(0, 2 * np.pi)
    arc = np.exp(1j * (turn + rng.choice([-1, 1]) * np.linspace(0, rng.uniform(0.5, 2), 25)))
    warp = Warp.of(TextLine(400 + 400j + 300 * arc, np.full(25, size)))
    place = 400 + 400j + (300 + rng.uniform(-0.4, 0.4) * size) * arc[rng.randrange(25)]
    y, x = np.indices((800, 800)) + 0.5
    picture = (255 * np.exp(-(np.abs(x + 1j * y - place) ** 2) / (size / 4) ** 2)).astype(np.uint8)
    moments = cv2.moments(warp.cut(Pyramid(picture), strips.MIDDLE, strips.HEIGHT))
    x, y = (moments[name] / moments["m00"] + 0.5 for name in ("m10", "m01"))
    assert abs(warp.points(x, y - strips.MIDDLE) - place) < 0.03 * size + 0.1


@pytest.mark.parametrize(("width", "plumb"), [(0.65, False), (1.4, False), (0.65, True)])
def test_a_stretched_or_plumb_strip_still_spans_its_line(width, plumb):
    line = straight(50 + 50j, 250 + 150j, X_HEIGHT, width=width, plumb=plumb)
    warp = Warp.of(line)
    start, end = warp.along[[1, -2]]
    assert end - start == pytest.approx(line.length / width)
    assert warp.points(np.array([start, end]), 0) == pytest.approx(line.points[[0, -1]])
    down = warp.points(start, 1) - line.points[0]
    assert (down / line.heading).imag == pytest.approx(1) and (abs(down.real) < 1e-9) == plumb


def test_a_line_longer_than_opencv_can_remap_is_cut():
    warp = Warp.of(straight(20 + 20j, 40_000 + 20j, X_HEIGHT))
    strip = warp.cut(Pyramid(np.full((40, 40_020), 200, np.uint8)), strips.MIDDLE, strips.HEIGHT)
    assert strip.shape[1] > 40_000 and (strip == 200).all()


@pytest.mark.parametrize("count", [1, 7, 300])
def test_packed_strips_get_their_own_characters_back(count):
    rng = Random(count)
    inks = [np.zeros((strips.HEIGHT, rng.randint(40, 900)), np.uint8) for _ in range(count)]
    lefts = [rng.randrange(ink.shape[1] - 8) for ink in inks]
    for ink, left in zip(inks, lefts, strict=True):
        ink[10:18, left : left + 8] = 255
    found, top = detect_packed(inks, blobs), 10 - strips.MIDDLE
    assert [own.inks.tolist() for own in found] == [[[x, top, x + 8, top + 8]] for x in lefts]


def test_pieces_of_a_line_are_joined_and_columns_are_not():
    pieces = [straight(10 + 50j, 90 + 50j), straight(100 + 51j, 200 + 50j)]
    others = [straight(240 + 50j, 300 + 50j), straight(10 + 75j, 200 + 75j)]
    lengths = [line.length for line in grouping.joined(pieces + others)]
    assert lengths == pytest.approx([190, 60, 190], abs=1)


def test_a_lone_sign_takes_the_size_of_its_line_across_a_justified_space():
    (line,) = grouping.joined([straight(10 + 50j, 200 + 50j), straight(225 + 50j, 233 + 50j, 7)])
    assert (line.length, line.size) == pytest.approx((223, 10), abs=0.5)


def test_an_unsure_line_takes_the_way_up_of_its_neighbours():
    lines = [straight(y * 1j, 200 + y * 1j) for y in (0, 30)]
    lines += [straight(200 + 60j, 60j, upright=0.3), straight(200 + 90j, 90j, upright=0.9)]
    assert [line.heading.real for line in grouping.agreed(lines)] == [1, 1, 1, -1]


def test_lines_of_two_directions_and_polarities_share_a_picture(monkeypatch):
    monkeypatch.setattr(search, "FIRST_SCALES", (1, 1))
    picture = np.full((304, 304), 255, np.uint8)
    picture[:, 250:290] = 0
    for at in range(40, 200, 16):
        picture[45:56, at : at + 10] = 0
        picture[at + 60 : at + 70, 265:276] = 255
    found = maps_of([straight(40 + 50j, 194 + 50j, 11), straight(270 + 100j, 270 + 254j, 11)])
    found.attributes[:, 60:, maps.LIGHT] = 5
    blank = maps_of([])
    fakes = SimpleNamespace(
        finder=lambda view: found if len(view) == 304 else blank, detector=blobs
    )
    level, upright = sorted(
        recognise(picture, fakes, Options(engine="detector")).layers, key=lambda x: x.frame.angle
    )
    assert (level.frame.angle, upright.frame.angle) == pytest.approx((0, 90), abs=1)
    assert sorted(level.characters.boxes.tolist()) == [
        [x, 45, x + 10, 56] for x in range(40, 200, 16)
    ]
    assert sorted(upright.characters.boxes.tolist()) == [
        [265, y, 276, y + 10] for y in range(100, 260, 16)
    ]


def test_lines_that_nothing_can_read_are_reported(monkeypatch):
    readable = abetka.read(saved(scan())).pages[0]
    monkeypatch.setattr(Networks, "detector", staticmethod(lambda ink: blobs(0 * ink)))
    document = abetka.read(saved(scan()), engine="detector")
    page = document.pages[0]
    assert page.text == "" and page.warnings == ("4 lines of text could not be read",)
    unread = np.array(sorted(page.unread, key=lambda box: box.y0))
    assert boxes.iou(unread, np.array([line.box for line in readable.lines()])).min() > 0.6
    assert b'"unread"' in document.export("json") and not readable.unread


def test_a_sloping_rule_takes_no_letters_with_it(monkeypatch):
    monkeypatch.setattr(search, "FIRST_SCALES", (1, 1))
    monkeypatch.setattr(artwork, "find_rules", lambda *_: np.array([[0.0, 0, 304, 304]]))
    picture = np.full((304, 304), 255, np.uint8)
    for at in range(40, 200, 16):
        picture[45:56, at : at + 10] = 0
    found, blank = maps_of([straight(40 + 50j, 194 + 50j, 11)]), maps_of([])
    fakes = SimpleNamespace(
        finder=lambda view: found if len(view) == 304 else blank, detector=blobs
    )
    (layer,) = recognise(picture, fakes, Options(engine="detector")).layers
    assert (len(layer.rules), len(layer.characters)) == (1, 10)


@pytest.mark.parametrize(
    "confidence, heading, kept", [(0.6, 1, False), (0.9, 1, True), (0.6, 1 + 0.5j, True)]
)
def test_a_paragraph_seen_from_afar_is_no_line_though_a_watermark_is(confidence, heading, kept):
    along = np.linspace(0, 600, 30)
    small = [(TextLine(along + 1j * y, np.full(30, 10.0), 0.95), 1) for y in range(0, 400, 25)]
    huge = TextLine(100j + np.linspace(0, 500, 6) * heading, np.full(6, 80.0), confidence), 0.1
    assert (huge in search._without_blurs([*small, huge])) == kept


def test_a_sparse_table_seen_from_afar_is_no_line():
    cells = [x + 1j * y + np.array([0, 10]) for x in range(0, 900, 200) for y in range(0, 200, 40)]
    small = [(TextLine(points, np.full(2, 12.0), 0.95), 1) for points in cells]
    huge = TextLine(80j + np.linspace(0, 800, 7), np.full(7, 120.0), 0.85), 0.1
    assert search._without_blurs([*small, huge]) == small


def test_a_short_line_takes_the_pages_way_up_however_sure_it_looks():
    page = [straight(y * 1j, 400 + y * 1j) for y in (0, 30, 60)]
    short = straight(50 + 90j, 90j, upright=0.95)
    assert grouping.agreed([*page, short])[-1].heading.real == 1
    assert grouping.agreed([page[0], short])[-1].heading.real == -1
