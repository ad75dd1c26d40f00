"""Slips in integrating the right structure, with the right reactions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Literal

from sympy import S

from grader.diagnosis.misreading import ItemIndex, loads_of, singly_and_together
from grader.diagnosis.rework import (
    QUANTITIES,
    Error,
    Rework,
    added,
    difference,
    is_level,
    same_place,
    with_curves,
)
from grader.diagnosis.slip import Rank, Slip, Solver
from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import polynomial_in_x
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Distributed, Member, Structure
from grader.mechanics.model.support_kinds import walls_and_props
from grader.mechanics.solver.analysis import Analysis, MemberAnalysis
from grader.mechanics.solver.solver import analyse

Fate = Literal["dropped", "kept"] | int
"""Of a constant; a number picks the condition from which it is found."""

_MOST_SUPERPOSED = 6
_DISTORTING = ("bracket-not-dropped", "constant-left-out")


def integration_slips(analysis: Analysis, right: Solver) -> Iterator[Slip]:
    def slip(mistake: str, change: Callable[[Analysis], Analysis], rank: Rank = Rank.USUAL) -> Slip:
        def solver(structure: Structure, region: Region) -> Analysis:
            return change(right(structure, region))

        return Slip(mistake, solver, rank=rank, distorts_curve=mistake in _DISTORTING)

    structure = analysis.structure
    if not is_level(structure):
        return
    yield slip("bracket-not-dropped", _brackets_kept)
    yield slip("straight-part-left-out", _straight_parts_left_out)
    for index, member in enumerate(analysis.members):
        for first, second, rank in _fates_of_constants(member):
            yield slip("constant-left-out", partial(_constants, index, first, second), rank)
    stopping = [item for item in loads_of(structure, Distributed) if _stops_short(structure, item)]
    ways = range(len(Rework(analysis).ways_to_constants()) if stopping else 0)
    for items, way in product(singly_and_together(stopping), ways):
        yield slip("load-not-stopped", partial(_running_on, items, way))
    if _is_worked_load_by_load(analysis):
        for number in range(len(structure.members[0].loads)):
            yield slip("straight-part-left-out", partial(_one_straight_part, number), Rank.RARE)


def _brackets_kept(right: Analysis) -> Analysis:
    """With every bracket switched on, the last piece's polynomial holds all along the beam."""

    def continued(curve: Curve) -> Curve:
        *starts, _ = curve.stations
        pieces = [polynomials.shifted(curve.polynomials[-1], at - starts[-1]) for at in starts]
        return replace(curve, polynomials=pieces)

    members = tuple(
        with_curves(member, {name: continued(getattr(member, name)) for name in QUANTITIES})
        for member in right.members
    )
    return replace(right, members=members)


def _fates_of_constants(member: MemberAnalysis) -> Iterator[tuple[Fate, Fate, Rank]]:
    has_first = bool(member.slope.sides(ZERO)[0])
    has_second = bool(member.deflection.sides(ZERO)[0])
    if has_first:
        yield "dropped", "kept", Rank.USUAL
    if has_second:
        yield "kept", "dropped", Rank.USUAL
    if has_first and has_second:
        yield "dropped", "dropped", Rank.USUAL
        for condition in range(2):
            yield "dropped", condition, Rank.RARE
            yield condition, "dropped", Rank.RARE


def _constants(index: int, first: Fate, second: Fate, right: Analysis) -> Analysis:
    rework, member = Rework(right), right.members[index]
    constants = [
        (first, rework.first_constants[index], member.slope),
        (second, rework.second_constants[index], member.deflection),
    ]
    equations = list(rework.hinge_turns)
    for fate, constant, curve in constants:
        if isinstance(fate, str):
            change = -curve.sides(ZERO)[0] if fate == "dropped" else ZERO
            equations.append(difference(constant, change))
    own = [each.equation for each in rework.conditions if each.place.member == index]
    for fate in (first, second):
        if isinstance(fate, int):
            equations += own[fate : fate + 1]
    return rework.analysis(rework.solved(equations))


def _stops_short(structure: Structure, item: ItemIndex) -> bool:
    member = structure.members[item[0]]
    return not same_place(member.loads[item[1]].positions[-1], member.length)


def _running_on(items: Sequence[ItemIndex], way: int, right: Analysis) -> Analysis:
    extra: dict[int, list[list[Scalar]]] = {}
    for index, number in items:
        load, curve = right.structure.members[index].loads[number], right.members[index].load
        assert isinstance(load, Distributed)
        pieces = extra.setdefault(index, [[] for _ in curve.polynomials])
        intensity = polynomial_in_x(load.up)
        for piece in range(curve.locate(exact(load.end))[0], len(pieces)):
            beyond = polynomials.shifted(intensity, curve.stations[piece])
            pieces[piece] = polynomials.added(pieces[piece], beyond)
    rework = Rework(right, errors={n: Error("load", pieces) for n, pieces in extra.items()})
    ways = rework.ways_to_constants()
    return rework.analysis(rework.solved(ways[min(way, len(ways) - 1)]))


def _straight_parts_left_out(right: Analysis) -> Analysis:
    members = tuple(
        with_curves(member, {"deflection": levelled(right, index)})
        for index, member in enumerate(right.members)
    )
    return replace(right, members=members)


def levelled(analysis: Analysis, index: int) -> Curve:
    """The deflection, held at its last value along the straight part at each free end."""
    structure, curve = analysis.structure, analysis.members[index].deflection
    pieces = list(curve.polynomials)
    member, reactions = structure.members[index], analysis.members[index].reactions
    held = [each.at for each, r in zip(member.supports, reactions, strict=True) if r.touching]
    held += [
        end.at
        for link in structure.links
        for end in (link.first, link.second)
        if end.member == index
    ]
    busy = [curve.locate(exact(at))[0] for at in held]
    busy += [n + end for n, piece in enumerate(pieces) if any(piece[2:]) for end in (0, 1)]
    first, last = min(busy), max(busy)
    pieces[:first] = [[curve.sides(curve.stations[first])[0]]] * first
    pieces[last:] = [[curve.sides(curve.stations[last])[0]]] * (len(pieces) - last)
    return replace(curve, polynomials=pieces)


def _is_worked_load_by_load(analysis: Analysis) -> bool:
    """Whether it is a cantilever that a student would add up from a table's cases."""
    member, *others = analysis.structure.members
    is_cantilever = walls_and_props(member.supports) == (1, 0)
    return not others and is_cantilever and 1 < len(member.loads) <= _MOST_SUPERPOSED


def _one_straight_part(number: int, right: Analysis) -> Analysis:
    alone = analyse(Structure((_with_only(right.structure.members[0], number),)), right.region)
    missing = added(levelled(alone, 0), alone.members[0].deflection.times(S.NegativeOne))
    member = right.members[0]
    deflection = added(member.deflection, missing)
    return replace(right, members=(with_curves(member, {"deflection": deflection}),))


def _with_only(member: Member, number: int) -> Member:
    """The other loads stay, at zero, so that the curves keep their stations."""
    loads = (w if index == number else w.times(S.Zero) for index, w in enumerate(member.loads))
    return replace(member, loads=tuple(loads))
