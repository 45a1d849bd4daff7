"""Composing scenes: documents, posters, streets, towns, screens, menus and charts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from random import Random

import cv2
import numpy as np

from abetka.datasets.synthetic.scenes import capture, colours, dirt
from abetka.datasets.synthetic.scenes.blocks import Block
from abetka.datasets.synthetic.scenes.buildings import WALL, facade
from abetka.datasets.synthetic.scenes.charts import chart
from abetka.datasets.synthetic.scenes.code import code
from abetka.datasets.synthetic.scenes.filled import filled_form
from abetka.datasets.synthetic.scenes.menus import menus
from abetka.datasets.synthetic.scenes.ornaments import ornament
from abetka.datasets.synthetic.scenes.paragraphs import paragraph
from abetka.datasets.synthetic.scenes.placing import Placement, random_angle
from abetka.datasets.synthetic.scenes.printed import PAGE_SIDE, Typesetter
from abetka.datasets.synthetic.scenes.scene import Scene
from abetka.datasets.synthetic.scenes.screens import Coat, screen
from abetka.geometry.boxes import Array

# Setting text costs more than painting it, so blocks are kept and used again.
STOCK = {
    "prose": 250,
    "paragraph": 150,
    "form": 300,
    "filled": 400,
    "letter": 120,
    "table": 200,
    "grid": 120,
    "ledger": 400,
    "code": 200,
    "line": 1000,
    "title": 5000,
    "note": 500,
    "readout": 600,
    "ornament": 1500,
    "facade": 2500,
    "screen": 250,
    "chart": 400,
    "menus": 400,
}
PAGE_X_HEIGHTS = (8, 12, 24)
MARGIN_SHARE = 0.14
"""These scenes show the top or the foot of a page, or nothing but its margin."""
SIDEWAYS_SHARE = 0.2
# Ranges of x-heights, with their shares. The last is too large to be marked.
PAGE_SIZES = {(0.4, 1.2): 5, (1.2, 3): 10, (3, 5): 26, (5, 9): 36, (9, 18): 18, (18, 28): 5}
SCREEN_SIZES = {(0.9, 2): 8, (2, 3.5): 12, (3.5, 6): 22, (6, 11): 50, (11, 18): 22}
TITLE_SIZES = {(0.6, 1.8): 4, (1.8, 3): 5, (3, 6): 24, (6, 12): 36, (12, 30): 31, (50, 140): 4}
BUILDING_SIZES = {(2, 4): 20, (4, 9): 45, (9, 22): 35}


def _size(ranges: dict, rng: Random) -> float:
    low, high = rng.choices(list(ranges), list(ranges.values()))[0]
    return low * (high / low) ** rng.random()


class SceneMaker:
    def __init__(self, typesetter: Typesetter, photos: Sequence[Array], seed: int | str) -> None:
        self._photos, self._seed = photos, seed
        self._stock: dict[str, Block] = {}
        self._screens = {"screen": screen, "chart": chart, "menus": menus}
        self._faces, self._coats = typesetter.faces, cache(self._new_coats)
        writer = typesetter.writer
        self._pages: dict[str, Callable[[float, Random], Block]] = {
            "prose": typesetter.prose,
            "paragraph": partial(paragraph, typesetter.faces),
            "form": typesetter.form,
            "filled": partial(filled_form, typesetter),
            "letter": writer.page,
            "table": typesetter.table,
            "grid": typesetter.grid,
            "ledger": typesetter.ledger,
            "code": partial(code, typesetter.faces),
            "line": typesetter.line,
        }
        self._pieces: dict[str, Callable[[Random], Block]] = {
            "title": typesetter.title,
            "note": writer.line,
            "readout": typesetter.readout,
            "ornament": ornament,
            "facade": facade,
        }

    def __call__(self, rng: Random) -> Scene:
        kinds = [self._document, self._poster, self._street, self._town, self._screen]
        scene = rng.choices(kinds, [50, 9, 19, 5, 17])[0](rng)
        if rng.random() < 0.08:
            scene.invert()
        if rng.random() < 0.12:
            scene.cut_up(rng)
        return scene

    def _block(self, kind: str, x_height: float, rng: Random) -> Block:
        unit = next((h for h in PAGE_X_HEIGHTS if h >= 1.2 * x_height), PAGE_X_HEIGHTS[-1])
        key = f"{self._seed}/{kind}/{unit * (kind in self._pages)}/{rng.randrange(STOCK[kind])}"
        if key not in self._stock:
            self._stock[key] = (
                self._pages[kind](unit, Random(key))
                if kind in self._pages
                else self._pieces[kind](Random(key))
            )
        return self._stock[key]

    def _document(self, rng: Random) -> Scene:
        x_height, angle, paper = _size(PAGE_SIZES, rng), random_angle(rng), colours.paper(rng)
        coloured = rng.random() < 0.12
        paper = (
            np.array([rng.choice([0, rng.uniform(0, 255)]) for _ in range(3)])
            if coloured
            else paper
        )
        photographed = rng.random() < 0.35
        kind = rng.choices(list(self._pages), [20, 14, 18, 24, 14, 12, 6, 16, 8, 7])[0]
        block = self._block(kind, x_height, rng)
        page = Placement.random(block, x_height, angle, 0.2 * photographed, rng)
        if rng.random() < MARGIN_SHARE:
            page = replace(page, v=page.v + PAGE_SIDE * rng.uniform(-1, 1))
        sheet = colours.mottled(paper, rng.choice([0, 0, 2, 6]), rng)
        scene = Scene(sheet)
        if rng.random() < 0.3:
            scene.picture = colours.photograph(self._photos if photographed else (), rng)
            scene.add_panel(page, x_height * rng.uniform(0, 8), sheet)
        ink = page.ink()
        if rng.random() < 0.15:
            back = cv2.GaussianBlur(ink[:, ::-1], (0, 0), 0.3 + 0.1 * x_height)
            scene.paint(back * np.float32(rng.uniform(0.04, 0.2) / 255), paper * 0)
        colour = paper * rng.choice([0, rng.uniform(0, 0.35), rng.uniform(0.2, 0.68)])
        colour = colours.any_colour(rng) * paper / 450 if rng.random() < 0.2 else colour
        colour = colours.against(paper, 60, rng, 0.7) if coloured else colour
        if rng.random() < 0.1 and x_height > 3:
            self._stamp(scene, x_height * rng.uniform(0.8, 2), paper, rng)
        if rng.random() < 0.3:
            ink = dirt.soiled(ink, max(x_height, 3), rng)
        scene.add_text(page, capture.worn_print(ink, x_height, rng), colour, paper)
        if kind == "table" and rng.random() < 0.25:
            heads = self._sideways_heads(x_height, angle, rng)
            scene.add_panel(heads, 0, sheet)
            scene.add_text(heads, capture.worn_print(heads.ink(), x_height, rng), colour, paper)
        # Sideways in a margin or along a chart's axis, a line looks like a column of lone digits.
        if rng.random() < SIDEWAYS_SHARE:
            size, turn = x_height * rng.uniform(0.7, 1.4), rng.choice([-1, -1, 1]) * math.pi / 2
            line = Placement.random(self._block("line", size, rng), size, angle + turn, 0, rng)
            scene.add_panel(line, x_height * rng.choice([1, 1, 4]) * rng.uniform(0, 4), sheet)
            scene.add_text(line, capture.worn_print(line.ink(), size, rng), colour, paper)
        for _ in range(rng.choice([0, 0, 0, 1])):
            self._ornament(scene, x_height * rng.uniform(0.7, 2), angle, 0, rng, colour)
        if rng.random() < 0.2:
            size = max(x_height, 3) * rng.uniform(0.7, 2.5)
            self._sign(scene, size, rng.choice([angle] * 4 + [random_angle(rng)]), 0, rng)
        scene.picture = capture.captured(scene.picture, x_height, 0.25 + photographed, rng)
        return scene

    def _sideways_heads(self, x_height: float, angle: float, rng: Random) -> Placement:
        """Lines that run upwards from the scene's middle, as over a table's narrow columns."""
        block = self._block("form", x_height, rng)
        turned = Placement.random(block, x_height, angle - math.pi / 2, 0, rng)
        row, column = (round(rng.uniform(0.3, 0.7) * side) for side in turned.u.shape)
        return replace(turned, u=turned.u - turned.u[row, column])

    def _new_coats(self, kind: str, number: int) -> list[Coat]:
        return self._screens[kind](self._faces, Random(f"{self._seed}/{kind}/{number}"))

    def _screen(self, rng: Random) -> Scene:
        x_height, kind = _size(SCREEN_SIZES, rng), rng.choice(list(self._screens))
        coats = self._coats(kind, rng.randrange(STOCK[kind]))
        page = colours.paper(rng) if rng.random() < 0.7 else colours.any_colour(rng) * 0.3
        angle = random_angle(rng) if rng.random() < 0.2 else 0
        scene = Scene(colours.flat(page))
        placement = Placement.random(coats[0].labels, x_height, angle, 0, rng)
        for number, (shapes, labels) in enumerate(coats):
            tint = page + (colours.against(page, 70, rng) - page) * rng.choice([0.12, 0.5, 1, 1])
            scene.paint(replace(placement, block=shapes).ink() * np.float32(1 / 255), tint)
            ground, text = tint if number else page, replace(placement, block=labels)
            scene.add_text(text, text.ink(), colours.against(ground, 85, rng, 0), ground)
        scene.picture = capture.captured(scene.picture, x_height, 0.15, rng)
        return scene

    def _poster(self, rng: Random) -> Scene:
        on_photo = rng.random() < 0.3
        scene = Scene(colours.photograph(self._photos, rng) if on_photo else colours.shapes(rng))
        return self._furnished(scene, rng.choice([0, 0, 0.4]), rng)

    def _street(self, rng: Random) -> Scene:
        scene = Scene(colours.photograph(self._photos, rng))
        if rng.random() < 0.5:
            share = np.full(scene.picture.shape[:2], rng.uniform(0.4, 0.85), np.float32)
            scene.paint(share, colours.shapes(rng))
        return self._furnished(scene, 1, rng)

    def _town(self, rng: Random) -> Scene:
        scene = Scene(colours.photograph(self._photos, rng))
        for size in sorted((_size(BUILDING_SIZES, rng) for _ in range(4)), reverse=True):
            self._building(scene, size, rng)
        for _ in range(rng.randint(0, 3)):
            self._sign(scene, rng.uniform(4, 12), rng.gauss(0, 0.2), 1, rng)
        scene.picture = capture.captured(scene.picture, 5, 1, rng)
        return scene

    def _building(self, scene: Scene, size: float, rng: Random) -> None:
        block = self._block("facade", size, rng)
        placement = Placement.random(block, size, rng.gauss(0, 0.15), 0.7, rng)
        light, stone = placement.ink(), (colours.any_colour(rng) + WALL) / 2
        walls = cv2.transform(light, stone[:, None] / WALL)
        # What lies behind shows through a fence, and the reflections in glass.
        solid = light * np.float32(1 / 255) if rng.random() < 0.25 else rng.uniform(0.75, 1)
        scene.paint(cv2.resize(placement.cover(0), light.shape) * solid, walls)

    def _furnished(self, scene: Scene, distortion: float, rng: Random) -> Scene:
        upright = random_angle(rng) if rng.random() < 0.5 else 0
        for _ in range(rng.choice([0, 1, 2, 3])):
            self._ornament(scene, max(_size(PAGE_SIZES, rng), 1.5), upright, distortion, rng)
        sizes = sorted(_size(TITLE_SIZES, rng) for _ in range(rng.choice([0, 3, 4, 5, 6, 7, 8])))
        for x_height in reversed(sizes):
            angle = upright + rng.gauss(0, 0.22 * distortion)
            angle += (rng.random() < 0.05) * rng.choice([-0.5, 0.5]) * math.pi
            self._sign(scene, x_height, angle, distortion, rng)
        smallest = max(min(sizes, default=12), 4)
        scene.picture = capture.captured(scene.picture, smallest, 0.5 + distortion, rng)
        return scene

    def _stamp(self, scene: Scene, x_height: float, paper: Array, rng: Random) -> None:
        """Tinted words in rings, which a page's lines then run through."""
        words = Placement.random(
            self._block("title", x_height, rng), x_height, rng.gauss(0, 0.6), 1, rng
        )
        ink, colour = words.ink(), paper * (0.35 + colours.any_colour(rng) / 425)
        centre = rng.randrange(ink.shape[1]), rng.randrange(len(ink))
        for radius in rng.sample(range(4, 16), 2):
            cv2.circle(ink, centre, round(radius * x_height), 255, rng.randint(1, 2), cv2.LINE_AA)
        scene.add_text(words, ink, colour, paper)

    def _ornament(
        self,
        scene: Scene,
        unit: float,
        angle: float,
        distortion: float,
        rng: Random,
        colour: Array | None = None,
    ) -> None:
        placement = Placement.random(
            self._block("ornament", unit, rng), unit, angle, distortion, rng
        )
        ink = placement.ink()
        # Sparse marks, such as dirt and a signature, may lie over text. The rest hides it.
        if scene.crowds(placement) and ink.mean() > 12 * placement.cover(0).mean():
            scene.add_panel(placement, unit, scene.ground_under(placement)[0])
        scene.paint(
            ink * np.float32(1 / 255), colours.any_colour(rng) if colour is None else colour
        )

    def _sign(
        self, scene: Scene, x_height: float, angle: float, distortion: float, rng: Random
    ) -> None:
        block = self._block(
            rng.choices(["title", "note", "readout"], [83, 11, 6])[0], x_height, rng
        )
        placement = Placement.random(block, x_height, angle, distortion, rng)
        ground, spread = scene.ground_under(placement)
        if scene.crowds(placement) or spread > 45 or rng.random() < 0.3:
            ground, spread = colours.any_colour(rng), rng.choice([0, 0, 4, 12])
            margin = x_height * rng.choice([0, rng.uniform(-0.2, 1.5)])
            scene.add_panel(placement, margin, colours.mottled(ground, spread, rng))
        colour = colours.against(ground, rng.choice([32, 60, 100]) + 1.8 * spread, rng)
        scene.add_lettering(placement, x_height, colour, ground, rng)
