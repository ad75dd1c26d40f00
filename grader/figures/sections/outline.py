"""The outline of a cross-section on the page, with each material in a shade of its own."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from grader.figures.canvas import FAINT, INK, STEEL, WHITE, Box, Canvas, PagePoint
from grader.mechanics.sections.geometry import Geometry
from grader.mechanics.sections.outline import FloatBand

SHADES = (STEEL, "#f0d9a8", "#8d99ab", "#bfe0c9", "#e9c3d6")
"""By material. They differ in lightness too, so that they can be told apart in print."""

_ROUND_A_DISC = 72


@dataclass(frozen=True)
class PlacedSection:
    """To one scale both ways. `origin` is where offset 0 meets the underside."""

    bands: Sequence[FloatBand]
    scale: float
    origin: PagePoint = (0.0, 0.0)

    @classmethod
    def fitted(
        cls, bands: Sequence[FloatBand], width: float, height: float, origin: PagePoint = (0.0, 0.0)
    ) -> PlacedSection:
        extent = cls(bands, 1.0).box(bands)
        room = width / (extent.right - extent.left), height / (extent.bottom - extent.top)
        return cls(bands, min(room), origin)

    def point(self, across: float, height: float) -> PagePoint:
        return self.origin[0] + across * self.scale, self.origin[1] - height * self.scale

    def corners(self, band: FloatBand, above: float = -math.inf) -> list[PagePoint]:
        """Of the band, or of as much of it as lies above a height."""
        low = max(band.low, above)
        heights = [low, band.high]
        if band.widths is None:
            turns = (math.pi * step / (_ROUND_A_DISC // 2) for step in range(_ROUND_A_DISC // 2))
            rising = (band.low + (band.high - band.low) * (1 - math.cos(t)) / 2 for t in turns)
            heights = [low, *(y for y in rising if y > low), band.high]
        return [
            self.point(band.offset + side * band.width_at(y) / 2, y)
            for side in (1, -1)
            for y in heights[::side]
        ]

    def box(self, bands: Sequence[FloatBand]) -> Box:
        return Box.around(corner for band in bands for corner in self.corners(band))


def materials_of(geometry: Geometry) -> list[int]:
    """For each part, the number of its material, from 0."""
    ratios = geometry.ratios
    firsts = [next(n for n, other in enumerate(ratios) if not each - other) for each in ratios]
    return [sorted(set(firsts)).index(first) for first in firsts]


def draw_outline(canvas: Canvas, placed: PlacedSection, materials: Sequence[int] = ()) -> None:
    """`materials` numbers each part's. The plates of one part are drawn as one body."""
    layers: dict[tuple[int, int], list[FloatBand]] = {}
    for band in placed.bands:
        layers.setdefault((band.part, band.sign), []).append(band)

    def size(layer: tuple[int, int]) -> tuple[float, int]:
        box = placed.box(layers[layer])
        return -round((box.right - box.left) * (box.bottom - box.top), 3), layer[1]

    # Largest first, so that a hole covers its host, and a rod the hole that it fills.
    for part, sign in sorted(layers, key=size):
        shade = SHADES[materials[part] % len(SHADES)] if materials else STEEL
        fill = shade if sign > 0 else WHITE
        outlines = [placed.corners(band) for band in layers[part, sign]]
        if len(outlines) == 1:
            canvas.shape(outlines[0], fill, INK, 1.2)
            continue
        for outline in outlines:
            canvas.shape(outline, INK, INK, 2.2)
        for outline in outlines:
            canvas.shape(outline, fill, fill, 0.3 if len(outlines) < 6 else 0.9)


def draw_level(canvas: Canvas, y: float, left: float, right: float, colour: str = FAINT) -> None:
    """The neutral axis, or a cut."""
    canvas.line([(left, y), (right, y)], colour, 1, dashed=True)
