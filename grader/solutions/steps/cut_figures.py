"""The free body from which a shear force or bending moment in x is written."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from sympy import Expr, Symbol

from grader.figures.annotation import annotate
from grader.figures.canvas import Figure
from grader.figures.cuts import draw_cut
from grader.figures.scene import Distance
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.model import structure as given
from grader.mechanics.model.structure import Member, Structure, X
from grader.solutions.algebra import unknowns_in
from grader.solutions.model.loads import Action, Loading, Spot, bending_loads
from grader.solutions.model.structure import Model
from grader.solutions.steps import figures
from grader.solutions.steps.working import Working

_CUT = Symbol("x", positive=True)
"""Is printed as x, but is not the variable of a load's formula, so it can be a position."""


def illustrate_cut(work: Working, cut: Spot, is_left: bool) -> None:
    """Once for each side of each segment. An upright member is seen turned to run to the right."""
    if work.sheet.is_muted:
        return
    model, bar = work.model, work.model.bars[cut.bar]
    ends = (bar.start.before, cut) if is_left else (cut, bar.end.after)
    loads = _as_given(model, bending_loads(model.loads, *ends), cut)
    for restraint in model.restraints:
        value = work.reaction(restraint)
        size = figures.reaction_symbol(restraint) if unknowns_in(value) else expression(value)
        for load in bending_loads(restraint.actions, *ends):
            loads += _as_given(model, [load], cut, size)
    key = ("cut", cut.bar, bar.segment_of(cut), is_left)
    work.sheet.add_once(key, partial(_drawn, model, cut, is_left, tuple(loads)))


def _as_given(model: Model, loading: Loading, cut: Spot, times: Expr = 1) -> list[given.Load]:
    def position(spot: Spot) -> Expr:
        return _CUT if spot is cut else expression(spot.at)

    loads: list[given.Load] = []
    for load in loading:
        if isinstance(load, Action):
            kind = given.Couple if load.axis == "turn" else given.Force
            size = simplified(expression(load.size) * times, model.region)
            loads.append(kind(position(load.spot), size))
        else:
            shape = expression(polynomials.evaluated(load.intensity, exact(X) - load.start.at))
            if load.start is cut:
                # Its intensity was shifted to start at x, so x stands for both there.
                shape = expression(load.intensity[0])
            size = simplified(shape * times, model.region)
            loads.append(given.Distributed(position(load.start), position(load.end), size))
    return loads


def _drawn(model: Model, cut: Spot, is_left: bool, loads: tuple[given.Load, ...]) -> Figure:
    bar, labeller = model.bars[cut.bar], figures.labeller(model)
    values = {**model.region.typical, **model.problem.drawn_at}
    kept = [each for each in bar.stations if (each.place < cut.place) == is_left]
    low, high = (approximate(expression(s.at), values) for s in bar.segments[bar.segment_of(cut)])
    values[_CUT] = low + (high - low) * (0.7 if is_left else 0.3)
    points = {spot.name: expression(spot.at) for spot in kept}
    steps = (given.RigidityStep(bar.member.length, model.problem.rigidity),)
    member = Member("", bar.member.length, steps, (), loads, points=points | {"?": _CUT})
    structure = Structure((member,))
    whole = annotate(structure, figures.in_numbers(structure, values), labeller).bars[0]
    face = next(each for each in whole.stations if "?" in each.names)
    stations = sorted(
        [replace(face, names=())]
        + [s for s in whole.stations if s is not face and (s.at < face.at) == is_left],
        key=lambda station: station.at,
    )
    positions = [*points.values(), _CUT] if is_left else [_CUT, *points.values()]
    marks = list(zip(stations, positions, strict=False))
    spans = list(pairwise(marks))
    if len(stations) != len(positions):
        # Stand-in values have run two stations together, so only the whole length is safe.
        spans = []
    if len(spans) != 1:
        spans.append(((stations[0], positions[0]), (stations[-1], positions[-1])))
    piece = replace(
        whole,
        stations=tuple(stations),
        stretches=(replace(whole.stretches[0], start=stations[0].at, end=stations[-1].at),),
        distances=tuple(
            Distance(first.at, last.at, labeller.length(end - start))
            for (first, start), (last, end) in spans
        ),
    )
    return draw_cut(piece, is_left)
