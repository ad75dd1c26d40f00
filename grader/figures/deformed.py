"""A frame before and after it is loaded, with its movements exaggerated."""

from __future__ import annotations

import math
from dataclasses import dataclass

from grader.figures import inline
from grader.figures.annotation import annotate
from grader.figures.canvas import BLUE, FAINT, INK, Canvas, Figure, Label, LabelSpot, PagePoint
from grader.figures.caption import draw_caption
from grader.figures.description import listed
from grader.figures.labeller import Labeller
from grader.figures.lettering import plain
from grader.figures.placement import PlacedBar, Scale, assemble, position
from grader.figures.scene import DrawnMember
from grader.figures.support_symbols import draw_supports
from grader.mechanics.curves.curve import Curve
from grader.mechanics.solver.analysis import Analysis, MemberAnalysis
from grader.notation.dimensions import LENGTH, Unit
from grader.notation.display_units import diagram_unit
from grader.notation.printing.formats import rounded

_WIDTH, _HEIGHT = 350.0, 210.0
_LARGEST_MOVEMENT = 34.0
_SAMPLES = 24
_NOISE = 1e-9


@dataclass(frozen=True)
class _Moved:
    placed: PlacedBar
    solved: MemberAnalysis

    def movement(self, at: float) -> PagePoint:
        """To the right and upward, in metres."""
        return _value(self.solved.rightward, at), _value(self.solved.deflection, at)

    def point(self, at: float, magnified: float) -> PagePoint:
        (x, y), (right, up) = self.placed.point(at), self.movement(at)
        return x + magnified * right, y - magnified * up

    @property
    def samples(self) -> list[float]:
        bar = self.placed.bar
        even = (bar.end * step / _SAMPLES for step in range(_SAMPLES + 1))
        return sorted({*even, *(station.at for station in bar.stations)})


def draw_deformed(analysis: Analysis, labeller: Labeller) -> Figure:
    """Of a structure that holds no symbol."""
    scene = annotate(analysis.structure, analysis.structure, labeller)
    members = list(map(_Moved, _placed(scene.bars, assemble(scene)[0]), analysis.members))
    largest = max(math.hypot(*each.movement(at)) for each in members for at in each.samples)
    magnified = _LARGEST_MOVEMENT / largest if largest else 0.0
    canvas = Canvas()
    for each in members:
        bar = each.placed.bar
        canvas.line([each.placed.point(bar.start), each.placed.point(bar.end)], FAINT, 1.1, True)
        draw_supports(canvas, each.placed)
    for each in members:
        canvas.line([each.point(at, magnified) for at in each.samples], BLUE, 2.4)
    unit, told = diagram_unit("deflection", labeller.unit_for(LENGTH)), []
    named: dict[tuple[str, int, int], PagePoint] = {}
    for each in members:
        for station in (station for station in each.placed.bar.stations if station.names):
            x, y = each.point(station.at, magnified)
            canvas.circle((x, y), 2, INK)
            named[station.names[0], round(x), round(y)] = x, y
            if words := _in_words(each.movement(station.at), largest, unit):
                told.append(f"{station.names[0]} moves {words}")
    for (name, _, _), (x, y) in named.items():
        spots = [
            LabelSpot(x + 6 * right, y + 6 * down, (1 - right) / 2, (1 - down) / 2)
            for down in (1, -1, 0)
            for right in (0, 1, -1)
        ]
        canvas.place(Label(name), spots, [(x, y)], side=1)
    told = list(dict.fromkeys(told))
    draw_caption(canvas, [*told, "dashed before loading, with movements exaggerated"], None, 0)
    text = f"The frame before and after loading. {listed(told) or 'No named point moves'}."
    return canvas.figure("The deformed frame", plain(text))


def _placed(bars: tuple[DrawnMember, ...], origins: list[PagePoint]) -> list[PlacedBar]:
    """To one scale both ways, so that a rigid joint keeps its right angle."""
    pairs = list(zip(bars, origins, strict=True))
    xs, ys = zip(*(position(b, o, at) for b, o in pairs for at in (b.start, b.end)), strict=True)
    extents = ((_WIDTH, max(xs) - min(xs)), (_HEIGHT, max(ys) - min(ys)))
    pixels = min(room / extent for room, extent in extents if extent)
    across, upright = (Scale((min(v), min(v) + 1), (0.0, pixels)) for v in (xs, ys))
    middle = (min(xs) + max(xs)) / 2
    return [
        PlacedBar(bar, origin, (across, upright), outer_side=1 if origin[0] >= middle else -1)
        for bar, origin in pairs
    ]


def _value(curve: Curve, at: float) -> float:
    pieces = curve.floats()
    piece = next((each for each in pieces if at <= each.end), pieces[-1])
    return piece.at(at)


def _in_words(movement: PagePoint, largest: float, unit: Unit) -> str:
    ways = zip(movement[::-1], (("up", "down"), ("right", "left")), strict=True)
    return " and ".join(
        f"{inline.quantity(rounded(abs(size) / unit.size), unit.text)} {words[size < 0]}"
        for size, words in ways
        if abs(size) > _NOISE * largest
    )
