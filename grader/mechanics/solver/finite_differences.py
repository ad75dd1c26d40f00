"""Central finite differences on equal segments, with the reactions among the unknowns."""

from dataclasses import dataclass

from sympy import Expr

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.elimination import Form, LinearSystem, add_constant, add_to
from grader.mechanics.exact.scalars import ONE, ZERO, Ratio, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, Mechanism
from grader.mechanics.model.structure import Structure
from grader.mechanics.solver.gaps import SupportId, Trial, with_gaps_settled
from grader.mechanics.solver.segments import MemberLayout, Segment

MOST_SEGMENTS = 200


@dataclass(frozen=True)
class Grid:
    spacing: Expr
    deflections: tuple[Expr, ...]
    """Upward, at each node."""
    reactions: tuple[Expr, ...]
    """Upward, in the order of the supports."""

    def node(self, position: Expr) -> int:
        index = _node(position, self.spacing)
        if index is None or not 0 <= index < len(self.deflections):
            raise MechanicsError(_off_grid("the position", position, self.spacing))
        return index


def solve_grid(structure: Structure, segments: int, region: Region) -> Grid:
    if len(structure.members) > 1 or structure.members[0].direction != "right":
        raise MechanicsError("finite differences are for a single, level beam")
    if not 1 <= segments <= MOST_SEGMENTS:
        raise MechanicsError(f"the number of segments must be from 1 to {MOST_SEGMENTS}")
    member = structure.members[0]
    for support in member.supports:
        if support.gives("turn") or support.rotation != 0:
            raise MechanicsError(
                "finite differences cannot take a support that holds the slope at other than "
                "zero, since a mirror node has no slope",
                support.origin,
            )
    spacing = member.length / segments
    placed = [("the support at", support.at) for support in member.supports]
    for what, at in placed + [("the hinge at", at) for at in member.hinges]:
        if _node(at, spacing) is None:
            raise MechanicsError(_off_grid(what, at, spacing))
    nodes = tuple(spacing * index for index in range(segments + 1))
    layout = MemberLayout(structure, 0, region, nodes)
    return with_gaps_settled(structure, region, lambda opened: _attempt(layout, nodes, opened))


def _node(position: Expr, spacing: Expr) -> int | None:
    count = exact(position) / exact(spacing)
    return None if isinstance(count, Ratio) or count.q != 1 else int(count.p)


def _off_grid(what: str, position: Expr, spacing: Expr) -> str:
    return (
        f"{what} {describe_position(position)} is not on a node of the grid, "
        f"whose spacing is {describe_position(spacing)}"
    )


def _attempt(
    layout: MemberLayout, nodes: tuple[Expr, ...], opened: frozenset[SupportId]
) -> Trial[Grid]:
    system = LinearSystem()
    supports = layout.member.supports
    heights = [system.unknown() for _ in nodes]
    node_at = {id(layout.station(at)): index for index, at in enumerate(nodes)}
    forces: list[Form] = [{} for _ in supports]
    slack: dict[SupportId, Form] = {}
    shear: Form = {}
    moment: Form = {}
    step = exact(nodes[1])
    for place, station in enumerate(layout.stations):
        index = node_at.get(id(station))
        moment_before = dict(moment)
        add_constant(shear, station.force)
        add_constant(moment, -station.couple)
        for number in station.supports:
            support = supports[number]
            if support.holds("turn"):
                add_to(moment, system.unknown())
            if support.holds("vertical") and index is not None:
                clearance = dict(heights[index])
                add_constant(clearance, -exact(support.rest_level))
                if (0, number) not in opened:
                    forces[number] = system.unknown()
                    add_to(shear, forces[number])
                    add_to(clearance, forces[number], exact(support.flexibility("vertical")))
                    system.require_zero(clearance)
                if support.gap is not None:
                    slack[0, number] = forces[number] or clearance
        if index is not None:
            sides = [
                _half_equation(heights[index], heights[index + way], bending, segment, step)
                for way, bending, segment in _neighbours(layout, place, moment_before, moment)
            ]
            if station.hinge:
                system.require_zero(moment)
            elif any(supports[number].holds("turn") for number in station.supports):
                for side in sides:
                    system.require_zero(side)
            elif len(sides) == 2:
                add_to(sides[0], sides[1])
                system.require_zero(sides[0])
        if place < len(layout.segments):
            _carry(shear, moment, layout.segments[place])
    system.require_zero(shear)
    system.require_zero(moment)
    system.finish()
    if not (system.determined and system.consistent):
        raise Mechanism("the difference equations have no single solution; use more segments")
    values = [tuple(expression(system.value(f)) for f in forms) for forms in (heights, forces)]
    return Trial(Grid(nodes[1], *values), {gap: system.value(f) for gap, f in slack.items()})


def _neighbours(
    layout: MemberLayout, place: int, before: Form, after: Form
) -> list[tuple[int, Form, Segment]]:
    left = [(-1, before, layout.segments[place - 1])] if place else []
    return left + ([(1, after, layout.segments[place])] if place < len(layout.segments) else [])


def _half_equation(here: Form, beside: Form, moment: Form, segment: Segment, step: Scalar) -> Form:
    """y[i±1] - y[i] - h²M/2EI. Alone it is the mirror condition; two make the central one."""
    half = dict(beside)
    add_to(half, here, -ONE)
    add_to(half, moment, -step * step * segment.flexibility / 2)
    add_constant(half, -step * step * segment.curvature / 2)
    return half


def _carry(shear: Form, moment: Form, segment: Segment) -> None:
    load_shear = polynomials.integrated(segment.load, ZERO)
    add_to(moment, shear, segment.length)
    add_constant(moment, polynomials.evaluated(polynomials.integrated(load_shear), segment.length))
    add_constant(shear, polynomials.evaluated(load_shear, segment.length))
