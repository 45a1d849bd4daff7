"""The path of a writer's pen along a line, in x-heights, with y up from the baseline."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from random import Random

import cv2
import numpy as np

from abetka.datasets.augment import noise
from abetka.datasets.synthetic.handwriting.forms import can_write
from abetka.datasets.synthetic.handwriting.writers import CUSP, IS_MARK, STARTS, Writer, X, Y
from abetka.geometry.boxes import Array

OWNER = 5
"""A further column of the knots: the number of their character in the text."""
NOBODY = -1
STRUCK_SHARE = 0.015
STEPS_A_STROKE = 7
"""Of one x-height. A hand takes little longer over a long stroke than over a short one."""
FASTEST = 0.25


@dataclass(frozen=True)
class Trajectory:
    points: Array
    """`[N, 2]`, at even steps of time."""
    down: Array
    """Whether the pen touches the paper from each point to the next."""
    owners: Array
    """Each point's character in `text`, or `NOBODY` in a word that is struck out."""
    text: str


def trajectory(words: Iterator[str], writer: Writer, length: float, rng: Random) -> Trajectory:
    """A line that ends after about `length` x-heights. 0 gives one character."""
    x, pieces, text = 0.0, [], ""
    for word in filter(None, ("".join(filter(can_write, word)) for word in words)):
        if not length:
            word = rng.choice([c for c in word if c.isalnum()] or word)
        knots = _word(word[: max(int(length + 12 - x), 3)], writer, rng)
        if text and rng.random() < STRUCK_SHARE:
            knots = _struck_out(knots, rng)
        else:
            text += " " * bool(text)
            letters = int(knots[:, OWNER].max()) + 1
            knots[:, OWNER] += len(text)
            text += word[:letters]
        knots[:, X] += x
        pieces.append(knots)
        x = knots[:, X].max() + writer.width * (writer.gap + writer.space * rng.uniform(0.7, 1.3))
        if x > length:
            break
    points, down, owners = _spline(np.vstack(pieces))
    down &= ~_skipped(points, writer, rng)
    return Trajectory(_moved_by_hand(points, writer, rng), down, owners, text)


def _skipped(points: Array, writer: Writer, rng: Random) -> Array:
    """Where a light, fast pen leaves the paper on its way up and onward."""
    across, up = np.diff(points, axis=0).T
    lightness = noise.smooth((len(up), 1), 8, rng)[:, 0] + rng.gauss(0, 0.5)
    skims = (up > 0.04) & (across > 0.02) & (lightness > 2.2 - writer.haste)
    return skims & (writer.block_share < 1)


def _word(word: str, writer: Writer, rng: Random) -> Array:
    letters = [writer.letter(character, rng) for character in word]
    counts = [len(letter.knots) for letter in letters]
    owners, firsts = np.repeat(np.arange(len(word)), counts), np.cumsum([0, *counts[:-1]])
    knots = np.column_stack([np.vstack([letter.knots for letter in letters]), owners])
    _bend(knots, owners, writer.haste, rng)
    if writer.slurring and word[1:].rstrip(".,").islower():
        _slur(knots, owners, writer.slurring, rng)

    # Loops, bars and flags may hang over the next letter.
    hangs = (knots[:, IS_MARK] > 0) | (np.abs(knots[:, Y] - 0.5) > 0.8)
    hangs &= np.array([character.islower() for character in word])[owners]
    lefts = np.minimum.reduceat(knots[:, X] + 0.4 * hangs, firsts)
    rights = np.maximum.reduceat(knots[:, X] - 0.6 * hangs, firsts)
    joined, gaps = [False], [0.0]
    for (before, letter), pair in zip(pairwise(letters), pairwise(word), strict=True):
        # A hurried pen drags on from letters that have no stroke to leave by.
        ready = before.joins_after or (before.joins_before and rng.random() < 0.4 * writer.haste)
        joined.append(ready and letter.joins_before and rng.random() < writer.joining)
        least = -0.05 if before.joins_after and letter.joins_before else 0.15
        gaps.append(max(writer.gap + rng.gauss(0, 0.03 + 0.08 * writer.haste), least))
        gaps[-1] += writer.figure_gap * any(map(str.isdigit, pair))
    places = np.cumsum(rights - lefts + np.multiply(gaps, writer.width)) - rights
    knots[:, X] += places[owners]
    knots[firsts, STARTS] = np.logical_not(joined)

    if letters[0].joins_before and rng.random() < (0.3 if knots[0, X] < 0.25 else 0.05):
        knots[0, STARTS] = 0
        lead_in = [-rng.uniform(0.15, 0.5), rng.uniform(0, 0.6), 0, 1, 0, 0]
        knots = np.vstack([lead_in, knots])
    # Words dwindle as they go, and each lies a little off the line.
    along = knots[:, X] / max(places[-1], 4)
    knots[:, Y] *= 1 + writer.haste * (rng.gauss(0, 0.07) + rng.gauss(0.12, 0.12) * (0.5 - along))
    knots[:, Y] += (0.3 + writer.haste) * (rng.gauss(0, 0.06) + rng.gauss(0, 0.12) * (along - 0.5))
    return knots[np.argsort(knots[:, IS_MARK], kind="stable")]


def _bend(knots: Array, owners: Array, haste: float, rng: Random) -> None:
    """No letter comes out twice the same."""
    x, y = knots[:, X], knots[:, Y] - 0.5
    middle, core = x - 0.4, y.clip(-0.7, 0.7)
    wide, lean, bow, tall, lift, tilt, taper, stray = noise.white((8, owners[-1] + 1), rng)[
        :, owners
    ] * (0.25 + haste)
    across = 0.11 * wide * x + 0.08 * lean * y + 0.12 * bow * core**2
    up = 0.09 * tall * y + 0.045 * lift + 0.07 * tilt * middle + 0.16 * taper * middle * core
    knots[:, X] += across + 0.12 * stray * knots[:, IS_MARK]
    knots[:, Y] += up
    knots[:, :2] += noise.white((len(knots), 2), rng) * (0.006 + 0.022 * haste)
    knots[:, CUSP] *= noise.white((len(knots),), rng) < 2.5 - 1.7 * haste


def _slur(knots: Array, owners: Array, share: float, rng: Random) -> None:
    """Some letters, oftener towards a word's end, shrink to a ripple. Loops and tails stay."""
    count = int(owners[-1]) + 1
    slurred = [n > 0 and rng.random() < share * (0.4 + 1.2 * n / count) for n in range(count)]
    wide, tall = np.array([[rng.uniform(0.4, 0.8), rng.uniform(0.35, 0.85)] for _ in slurred]).T
    own = np.array(slurred)[owners] & (knots[:, IS_MARK] == 0)
    knots[own, X] *= wide[owners[own]]
    body = knots[own, Y].clip(0, 1)
    knots[own, Y] += (body - 0.2) * (tall[owners[own]] - 1) * (np.abs(knots[own, Y] - 0.5) < 0.7)


def _struck_out(knots: Array, rng: Random) -> Array:
    left, right = knots[:, X].min() - 0.2, knots[:, X].max() + 0.2
    if rng.random() < 0.6:
        line = [((left, right)[n % 2], rng.uniform(0.2, 0.8)) for n in range(rng.randint(3, 5))]
    else:
        line = [(x, n % 2 + rng.gauss(0, 0.2)) for n, x in enumerate(np.arange(left, right, 0.17))]
    knots = np.vstack([knots, [(x, y, 1, not n, 1, 0) for n, (x, y) in enumerate(line)]])
    knots[:, OWNER] = NOBODY
    return knots


def _spline(knots: Array) -> tuple[Array, Array, Array]:
    """Points on a Hermite spline through the knots, with `down` and `owners` for each."""
    chords = np.diff(knots[:, :2], axis=0)
    lengths, down = np.hypot(*chords.T)[:, None], knots[1:, STARTS] == 0
    ways = np.zeros((len(knots), 2))
    smooth = (down[1:] & down[:-1] & (knots[1:-1, CUSP] == 0))[:, None]
    ways[1:-1] = 1.15 * smooth * (chords[1:] + chords[:-1]) / (lengths[1:] + lengths[:-1] + 1e-6)
    steps = np.ceil(STEPS_A_STROKE * np.sqrt(lengths[:, 0].clip(0.03, 2))).astype(int)
    piece = np.repeat(np.arange(len(steps)), steps)
    t = ((np.arange(len(piece)) - (steps.cumsum() - steps)[piece]) / steps[piece])[:, None]
    bulge = lengths[piece] * t * (1 - t) * ((1 - t) * ways[piece] - t * ways[piece + 1])
    points = knots[piece, :2] + t * t * (3 - 2 * t) * chords[piece] + bulge
    owners = knots[piece + ((t[:, 0] > 0.5) & down[piece]), OWNER].astype(int)
    return (
        np.vstack([points, knots[-1, :2]]),
        down[piece],
        np.append(owners, int(knots[-1, OWNER])),
    )


def _moved_by_hand(points: Array, writer: Writer, rng: Random) -> Array:
    """A fast hand cuts corners, and its sideways swing falls out of step with its rise and fall.

    That closes small loops and turns arches into garlands (Hollerbach, 1981).
    """
    # A long jump through the air drags on the strokes at its ends no more than a short one.
    speeds = np.diff(points, axis=0, prepend=points[:1]).clip(-FASTEST, FASTEST)
    path = speeds.cumsum(axis=0)
    inertia = 0.3 + 1.35 * writer.haste * (1 - 0.5 * writer.block_share)
    lag = cv2.GaussianBlur(path, (1, 9), 0, sigmaY=inertia, borderType=cv2.BORDER_REPLICATE) - path
    lapses = (1 + 0.4 * noise.smooth((len(points), 1), 40, rng)).clip(0, 1.5)
    x, y = (points + lag * lapses).T
    y = 0.5 + (y - 0.5) * (1 + 0.04 * inertia**2)
    slant = writer.slant + 0.07 * writer.haste * noise.smooth((len(points), 1), 150, rng)[:, 0]
    x = x + writer.curl * np.gradient(path[:, 1] + lag[:, 1]) + slant * y
    return np.stack([x - x.min(), y], axis=1)
