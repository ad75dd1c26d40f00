"""A structure cut into the cantilevers and simple spans that a table has."""

from dataclasses import dataclass
from itertools import pairwise

from grader.mechanics.exact.scalars import Scalar
from grader.notation.dimensions import PURE, Dimension
from grader.solutions.model.loads import (
    Action,
    Loading,
    ModelLoad,
    Spot,
    Spread,
    bending_loads,
    moment,
    shear,
    within,
)
from grader.solutions.model.redundants import as_loads
from grader.solutions.model.structure import Bar, Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import listed
from grader.solutions.standard_cases.lookups import UniformPiece
from grader.solutions.steps import statics
from grader.solutions.steps.working import DIMENSIONS, CurveName, Working


@dataclass(frozen=True, eq=False)
class Balanced:
    """Loads on the structure without its redundants, and the reactions that they cause."""

    reactions: dict[Restraint, Scalar]
    loading: list[ModelLoad]
    per: Dimension = PURE
    """The dimension of the unit load, if that is what acts."""


def balanced(work: Working, loads: Loading, per: Dimension = PURE) -> Balanced:
    reactions = work.equilibrium.reactions(loads)
    return Balanced(reactions, [*loads, *as_loads(reactions)], per)


def pieces_of(work: Working) -> list[UniformPiece]:
    pieces = []
    for bar in work.model.bars:
        ends = [a.spot for each in work.equilibrium.kept for a in each.actions] + bar.hinges
        ends += [spot for pair, _ in bar.uniform_stretches for spot in pair]
        cuts = [station for station in bar.stations if any(map(station.is_at, ends))]
        for start, end in pairwise(cuts):
            pieces.append(
                UniformPiece(start, end, _root(work, bar, start, end), bar.ratio_at(start.after))
            )
    return pieces


def _root(work: Working, bar: Bar, start: Spot, end: Spot) -> Spot | None:
    holds = [(each, action) for each in work.equilibrium.kept for action in each.actions]
    walls = [a.spot for each, a in holds if a.axis == "turn" and each.support]
    welds = [a.spot for each, a in holds if a.axis == "turn" and not each.support]
    props = [a.spot for _, a in holds if a.axis == "across" and a.spot.bar == start.bar]
    for clamps in (walls, welds):
        if root := next((spot for spot in (start, end) if any(map(spot.is_at, clamps))), None):
            return root
    if all(any(map(spot.is_at, props + bar.hinges)) for spot in (start, end)):
        return None
    anchors = props + [spot for spot in walls + welds if spot.bar == start.bar] or bar.hinges
    return min((start, end), key=lambda s: min(abs(s.place - other.place) for other in anchors))


def acting_on(piece: UniformPiece, loading: Loading) -> list[ModelLoad]:
    """Its own loads, and what the rest of the structure applies at its ends."""
    first, last = piece.start.after, piece.end.before
    ends = []
    if piece.root is not piece.start:
        ends += [Action(piece.start, "across", shear(loading, first))] if piece.root else []
        ends.append(Action(piece.start, "turn", -moment(loading, first)))
    if piece.root is not piece.end:
        ends += [Action(piece.end, "across", -shear(loading, last))] if piece.root else []
        ends.append(Action(piece.end, "turn", moment(loading, last)))
    own = within(loading, first, last, "across", "turn")
    spreads = [load for load in own if isinstance(load, Spread) and any(load.intensity)]
    return [*spreads, *(a for a in [*own, *ends] if isinstance(a, Action) and a.size)]


def describe(work: Working, piece: UniformPiece) -> str:
    ends = f"{work.point(piece.start)} to {work.point(piece.end)}"
    kind = f"a cantilever held at {work.point(piece.root)}" if piece.root else "a simple span"
    stiffer = work.scaling(piece.ratio, "the formulas")
    return f"{ends}{work.on(work.model.bars[piece.start.bar])} as {kind}{stiffer}"


def show_cut_ends(work: Working, piece: UniformPiece, real: Balanced, is_one_case: bool) -> None:
    """The statics for what the rest of its member applies. One case has reactions of its own."""
    bar, write = work.model.bars[piece.start.bar], work.write
    for end, cut, is_left in (
        (piece.start, piece.start.after, True),
        (piece.end, piece.end.before, False),
    ):
        if end is piece.root or end.is_at(bar.start) or end.is_at(bar.end):
            continue
        outside = (bar.start.before, cut) if is_left else (cut, bar.end.after)
        loads = bending_loads(real.loading, *outside)
        quantities: list[CurveName] = ["shear", "moment"] if piece.root else ["moment"]
        found = {each: statics.one_side(work, each, loads, cut, is_left) for each in quantities}
        if not any(value for _, value in found.values()):
            continue
        reactions = [
            maths.inline(work.reaction_name(each), write.quantity(size, each.dimension))
            for each, size in real.reactions.items()
            if is_one_case
            and bending_loads(as_loads({each: size}), *outside)
            and (piece.root or not each.spot.is_at(end))
        ]
        given = f", where this load alone gives {listed(reactions)}" if reactions else ""
        work.sheet.say(f"Cut at {work.point(end)}, and add up what acts outside the part{given}:")
        for quantity, (terms, value) in found.items():
            if value:
                result = write.quantity(value, DIMENSIONS[quantity])
                work.sheet.show(work.name(quantity, end), terms, result)
