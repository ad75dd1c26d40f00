"""The figures of the moment-area method: the diagram and its shapes, and the tangent."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from grader.figures.annotation import point_name
from grader.figures.canvas import Figure
from grader.figures.plots import Note, Plot, Tick, Trace, draw_plot
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import ZERO, Scalar, expression
from grader.notation.dimensions import MOMENT
from grader.solutions.algebra import same
from grader.solutions.model.loads import Spot
from grader.solutions.model.structure import Model
from grader.solutions.steps.area_shapes import AreaShape
from grader.solutions.steps.figures import labeller

_STEPS = 24

Numbered = tuple[int, AreaShape]


def areas(model: Model, segments: Sequence[Sequence[Numbered]]) -> Figure:
    """`segments` has the shapes of each segment of the one member."""
    bar = model.bars[0]
    ticks = [Tick(station.place, point_name(station.name)) for station in bar.stations]
    heading = "$M$" if model.is_uniform and not model.is_heated else "$EI$ times the curvature"
    axis = Trace([(bar.start.place, 0.0), (bar.end.place, 0.0)], shaded=False, tone="grey")
    plots = []
    layers = [[each for each in layer if each] for layer in zip_longest(*segments)]
    if len(layers) != 1:
        outline = [_trace(model, [s for _, s in shapes], "") for shapes in segments if shapes]
        plots.append(
            Plot(f"Diagram of {heading}", [axis, *outline], _end_values(model, segments), ticks)
        )
    for index, layer in enumerate(layers):
        traces = [_trace(model, [shape], f"$A_{{{number}}}$") for number, shape in layer]
        title = "is the sum of these areas" if not index else "and these"
        notes = [_height(model, shape) for _, shape in layer]
        notes = list({(note.at, note.label): note for note in notes}.values())
        plots.append(
            Plot(
                title if len(layers) > 1 else f"Diagram of {heading}", [axis, *traces], notes, ticks
            )
        )
    return draw_plot(*plots, title="The areas of the moment diagram")


def tangent(model: Model, curve: Curve, origin: Spot, height: Scalar, slope: Scalar) -> Figure:
    """The deflected shape, the tangent at `origin`, and the furthest deviation from that."""
    bar = model.bars[0]
    shape = [
        (at, piece.at(at))
        for piece in curve.floats(model.region.typical)
        for at in (piece.start + (piece.end - piece.start) * n / _STEPS for n in range(_STEPS + 1))
    ]

    def on_line(at: float) -> tuple[float, float]:
        return at, _size(model, height) + _size(model, slope) * (at - origin.place)

    far = max(bar.start, bar.end, key=lambda end: abs(end.place - origin.place))
    top, foot = on_line(far.place), shape[0 if far is bar.start else -1]
    line = [on_line(bar.start.place), on_line(bar.end.place)]
    traces = [
        Trace(shape, shaded=False),
        Trace(line, shaded=False, dashed=True, tone="green"),
        Trace([top, foot], shaded=False, tone="red"),
    ]
    label = f"$t_{{{far.name}/{origin.name}}}$"
    notes = [Note(far.place, (top[1] + foot[1]) / 2, label, -1 if far is bar.start else 1, False)]
    ticks = [Tick(station.place, point_name(station.name)) for station in bar.stations]
    heading = f"Deflected shape, and the tangent at {point_name(origin.name)}"
    plot = Plot(heading, traces, notes, ticks, downward=model.sense < 0)
    return draw_plot(plot, title="The deflected shape and the reference tangent")


def _size(model: Model, value: Scalar) -> float:
    return value_at(value, model.region.typical)


def _trace(model: Model, shapes: Sequence[AreaShape], label: str) -> Trace:
    start, end = shapes[0].start.place, shapes[0].end.place
    heights = [_size(model, shape.height) for shape in shapes]
    points = []
    for fraction in (step / _STEPS for step in range(_STEPS + 1)):
        value = sum(h * shape.profile(fraction) for h, shape in zip(heights, shapes, strict=True))
        points.append((start + (end - start) * fraction, value))
    return Trace([(start, 0.0), *points, (end, 0.0)], tone="red", label=label)


def _note(model: Model, at: float, value: Scalar, side: int = 0) -> Note:
    return Note(at, _size(model, value), labeller(model).value(expression(value), MOMENT), side)


def _height(model: Model, shape: AreaShape) -> Note:
    peak = shape.peak if shape.degree else 0
    at = (shape.start.place * (1 - peak) + shape.end.place * (1 + peak)) / 2
    return _note(model, at, shape.height)


def _end_values(model: Model, segments: Sequence[Sequence[Numbered]]) -> list[Note]:
    notes, before = [], ZERO
    ends = [
        [sum((s.height for _, s in shapes if s.profile(fraction)), ZERO) for fraction in (0, 1)]
        for shapes in segments
    ]
    for station, (after, carried) in zip(
        model.bars[0].stations, [*ends, [ZERO, ZERO]], strict=True
    ):
        sides = [(0, after)] if same(before, after) else [(-1, before), (1, after)]
        notes += [_note(model, station.place, value, side) for side, value in sides if value]
        before = carried
    return notes
