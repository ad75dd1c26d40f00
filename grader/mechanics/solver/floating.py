"""A beam that nothing holds: its loads balance, by themselves or with the ground's push."""

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import symbols_in
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, Mechanism
from grader.mechanics.model.structure import Structure
from grader.mechanics.solver.segments import MemberLayout

_IN_SYMBOLS = (
    "; this must hold whatever the symbols' values, so work one load or position out from the "
    "others in `let`"
)


def float_on_ground(structure: Structure, layouts: list[MemberLayout]) -> Scalar:
    """Adds the ground's push, if there is ground, to the layout's loads, and returns it."""
    supports = (each for member in structure.members for each in member.supports)
    ground = next((each for each in supports if each.is_ground), None)
    if ground and not structure.floats:
        raise MechanicsError(
            "`ground` must be the only support of one level beam with no hinge", ground.origin
        )
    if not structure.floats:
        return ZERO
    layout = layouts[0]
    length = exact(layout.member.length)
    force, moment = _resultant(layout, length / 2)
    if ground is None:
        if excess := force or moment:
            raise Mechanism(
                "the beam is a mechanism: it has no support, and its "
                f"{'vertical loads' if force else 'moments'} do not balance; add a support, or "
                f"make them balance{_IN_SYMBOLS * bool(symbols_in(excess))}",
                (*layout.member.origin, "supports"),
            )
        return ZERO
    if moment:
        found = "they add up to a couple"
        if force:
            found = f"it is at {describe_position(expression(length / 2 + moment / force))}"
        raise MechanicsError(
            "the ground pushes uniformly, so the loads' resultant must be at mid-length, but "
            f"{found}{_IN_SYMBOLS * bool(symbols_in(moment))}",
            ground.origin,
        )
    pressure = -force / length
    for segment in layout.segments:
        segment.load = polynomials.added(segment.load, [pressure])
    return pressure


def _resultant(layout: MemberLayout, pivot: Scalar) -> tuple[Scalar, Scalar]:
    """Of the loads: the upward force, and the counterclockwise moment about the pivot."""
    force, moment = ZERO, ZERO
    for station in layout.stations:
        force += station.force
        moment += station.couple + station.force * (station.at - pivot)
    for start, segment in zip(layout.positions, layout.segments, strict=False):
        area, about_start = (
            polynomials.evaluated(polynomials.integrated(each), segment.length)
            for each in (segment.load, [ZERO, *segment.load])
        )
        force += area
        moment += about_start + area * (start - pivot)
    return force, moment
