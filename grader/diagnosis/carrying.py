"""Carries a student's wrong result through a structure, to the results that follow from it.

Wrong values break some equation, so the outcome depends on which equations the student goes on to
use. Each usual choice is a route, and gives its own analysis.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from sympy import Expr, S

from grader.diagnosis.rework import Changes, Error, Rework, difference, is_level, same_place
from grader.mechanics.curves.curve import Curve, Side
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import Bracket, polynomial_in_x
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.exact.elimination import Form, add_to
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Force, Place, X
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse

STATICS = ("reaction", "reaction_moment", "link_force", "moment")
MOVEMENTS = ("slope", "deflection")

PLAUSIBLE = 20
"""A value beyond this factor of the right size swamps the later step, or drops out of it."""

_MOST_WORK = 1500
"""Supports times pieces of curve."""


@dataclass(frozen=True)
class Claim:
    """A result as the student gave it. Up, counterclockwise and sagging are positive."""

    result: str
    """One of `STATICS` or `MOVEMENTS`."""
    place: Place
    side: Side | None
    value: Expr
    error: Expr
    """By how much it is too great; zero for an answer that was marked right."""


def carried_from_claims(right: Analysis, claims: Sequence[Claim]) -> Iterator[Analysis]:
    if not is_level(right.structure):
        yield from _released_frames(right, claims)
        return
    if _is_too_large(right):
        return
    from_left = Rework(right, reactions_vary=True)
    from_right = Rework(right, reactions_vary=True, from_right=True)
    statics = [claim for claim in claims if claim.result in STATICS and _is_usable(right, claim)]
    movements = [claim for claim in claims if claim.result in MOVEMENTS]
    seen: list[tuple[Rework, Changes]] = []
    for reactions in _sets_of_reactions(from_left, statics):
        fixed = [difference(form, _value_of(form, reactions)) for form in from_left.reactions]
        balanced = not any(_value_of(form, reactions) for form in from_left.equilibrium())
        for rework in [from_left] if balanced else [from_left, from_right]:
            released = statics if balanced else []
            for equations in _ways_to_constants(rework, released, movements):
                changes = rework.solved(fixed + equations)
                if changes and not any(rework is r and _same(changes, c) for r, c in seen):
                    seen.append((rework, changes))
                    yield rework.analysis(changes)


def _is_too_large(right: Analysis) -> bool:
    supports = sum(len(member.reactions) for member in right.members) + len(right.links)
    return supports * sum(len(member.moment.polynomials) for member in right.members) > _MOST_WORK


def _is_usable(right: Analysis, claim: Claim) -> bool:
    """Only over a support is a bending moment a step towards the reactions."""
    supports = right.structure.members[claim.place.member].supports
    return claim.result != "moment" or any(same_place(s.at, claim.place.at) for s in supports)


def _value_of(form: Form, changes: Changes) -> Scalar:
    return sum((factor * changes.get(unknown, ZERO) for unknown, factor in form.items()), ZERO)


def _same(first: Changes, second: Changes) -> bool:
    return first.keys() == second.keys() and not any(first[k] - second[k] for k in first)


def _change_claimed(rework: Rework, claim: Claim) -> Form:
    if claim.result in ("moment", *MOVEMENTS):
        return rework.change_in(claim.result, claim.place, claim.side)
    structure, form = rework.right.structure, dict[int, Scalar]()
    if claim.result == "link_force":
        for link, restraint in zip(structure.links, rework.links, strict=True):
            for end, sign in ((link.first, ONE), (link.second, -ONE)):
                if _is_at(end, claim.place):
                    add_to(form, restraint.force, sign)
        return form
    for (index, number), restraint in rework.supports.items():
        if _is_at(Place(index, structure.members[index].supports[number].at), claim.place):
            add_to(form, restraint.force if claim.result == "reaction" else restraint.moment)
    return form


def _is_at(first: Place, second: Place) -> bool:
    return first.member == second.member and same_place(first.at, second.at)


def _as_claimed(rework: Rework, claims: Sequence[Claim]) -> list[Form]:
    wrong_first = sorted(claims, key=lambda claim: claim.error == 0)
    return [difference(_change_claimed(rework, c), exact(c.error)) for c in wrong_first]


def _still_held(rework: Rework, statics: Sequence[Claim]) -> list[Form]:
    """The conditions of the structure released from each restraint whose reaction is wrong."""
    wrong = [claim for claim in statics if claim.error != 0 and claim.result != "moment"]
    released = {unknown for claim in wrong for unknown in _change_claimed(rework, claim)}
    return [each.equation for each in rework.conditions if released.isdisjoint(each.reaction)]


def _sets_of_reactions(rework: Rework, statics: Sequence[Claim]) -> list[Changes]:
    """The other reactions may come from statics and compatibility, or be found rightly."""
    found: list[Changes] = [{}]
    if all(claim.error == 0 for claim in statics):
        return found
    right = rework.right
    given = _as_claimed(rework, statics) + [
        restraint.force
        for (index, number), restraint in rework.supports.items()
        if not right.members[index].reactions[number].touching
    ]
    held = _still_held(rework, statics)
    places = [each.place for each in rework.conditions]
    support_moments = [rework.change_in("moment", place) for place in places]
    inner_reactions = [each.reaction for each in rework.conditions[1:-1]]
    routes = [
        rework.equilibrium() + held,
        rework.equilibrium(about_start=True) + held,
        rework.equilibrium() + support_moments,
        rework.equilibrium() + inner_reactions,
        [],
    ]
    for route in routes:
        changes = rework.solved(given + route)
        reactions = {u: changes[u] for form in rework.reactions for u in form if u in changes}
        is_new = not any(_same(reactions, other) for other in found)
        if is_new and not _loses_a_reaction(rework, reactions):
            found.append(reactions)
    # Right reactions come last: they matter only when a slope or a deflection is wrong as well.
    return found[::-1]


def _loses_a_reaction(rework: Rework, changes: Changes) -> bool:
    """To give one support the whole load is to say that the other's reaction is zero."""
    right, typical = rework.right, rework.right.region.typical
    for (index, number), restraint in rework.supports.items():
        true = right.members[index].reactions[number]
        pairs = ((true.exact_force, restraint.force), (true.exact_moment, restraint.moment))
        for value, form in pairs:
            changed = value + _value_of(form, changes)
            if abs(value_at(changed, typical)) * PLAUSIBLE < abs(value_at(value, typical)):
                return True
    return False


def _ways_to_constants(
    rework: Rework, released: Sequence[Claim], movements: Sequence[Claim]
) -> Iterator[list[Form]]:
    """From the supports, or onward from a point whose slope or deflection the student gave."""
    ways = rework.ways_to_constants()
    ways.insert(0, _still_held(rework, released) + ways[0])
    yield from ways
    for place in dict.fromkeys(claim.place for claim in movements):
        here = _as_claimed(rework, [claim for claim in movements if claim.place == place])
        side = next(claim.side for claim in movements if claim.place == place)
        rest = [rework.change_in(quantity, place, side) for quantity in MOVEMENTS]
        for first, way in product((rest, []), ways[:2]):
            yield here + first + way


def _released_frames(right: Analysis, claims: Sequence[Claim]) -> Iterator[Analysis]:
    """A frame is followed by one route: a wrong redundant force acts as a load."""
    structure = right.structure
    members, links = list(structure.members), list(structure.links)

    def push(place: Place, force: Expr) -> None:
        member = members[place.member]
        members[place.member] = replace(member, loads=(*member.loads, Force(place.at, force)))

    for claim in (each for each in claims if each.error != 0):
        place = claim.place
        member = members[place.member]
        if claim.result == "reaction":
            props = [s for s in member.supports if not s.holds("horizontal")]
            if here := [s for s in props if same_place(s.at, place.at)]:
                others = tuple(s for s in member.supports if s not in here)
                members[place.member] = replace(member, supports=others)
                push(place, claim.value)
        elif claim.result == "link_force":
            for link in [each for each in links if each.kind == "contact"]:
                for end, other in ((link.first, link.second), (link.second, link.first)):
                    if _is_at(end, place):
                        links.remove(link)
                        push(end, claim.value)
                        push(other, -claim.value)
    try:
        yield analyse(replace(structure, members=tuple(members), links=tuple(links)), right.region)
    except MechanicsError:
        return


def carried_from_ground(right: Analysis, error: Expr) -> Analysis:
    """Shear and moment from the left, with a ground pressure that is too great by `error`."""
    pieces = [[exact(error)]] * len(right.members[0].load.polynomials)
    return Rework(right, errors={0: Error("load", pieces)}).analysis({})


def carried_from_curve(right: Analysis, quantity: str, function: Expr) -> Iterator[Analysis]:
    """From a whole shear, moment, slope or deflection, as a function of x along the only beam."""
    if len(right.members) > 1 or not is_level(right.structure) or _is_too_large(right):
        return
    curve: Curve = getattr(right.members[0], quantity)
    given = _pieces_of(function, curve)
    # A student who makes up something simpler than the real curve has not done the real step.
    if given is None or _degree(given) < _degree(curve.polynomials):
        return
    pairs = zip(given, curve.polynomials, strict=True)
    error = [polynomials.added(mine, polynomials.scaled(true, -ONE)) for mine, true in pairs]
    rework = Rework(right, errors={0: Error(quantity, error)})
    settled = rework.first_constants + rework.hinge_turns if quantity in MOVEMENTS else []
    if quantity == "deflection":
        settled += rework.second_constants
    for way in rework.ways_to_constants():
        yield rework.analysis(rework.solved(settled + way))


def _pieces_of(function: Expr, curve: Curve) -> list[list[Scalar]] | None:
    """None unless it is a polynomial between each two of the curve's stations."""
    typical = curve.region.typical
    pieces = []
    for station, (start, end) in zip(curve.stations, pairwise(curve.breaks), strict=False):
        near, far = (approximate(at, typical) for at in (start, end))
        probes = [{**typical, X: near + share * (far - near)} for share in (0.01, 0.99)]
        opened = {}
        for bracket in function.atoms(Bracket):
            inside, power = bracket.args
            first, last = (approximate(inside, probe) > 0 for probe in probes)
            if first != last:
                return None
            opened[bracket] = inside**power if first else S.Zero
        try:
            pieces.append(polynomials.shifted(polynomial_in_x(function.xreplace(opened)), station))
        except MechanicsError:
            return None
    return pieces


def _degree(pieces: Sequence[Sequence[Scalar]]) -> int:
    return max((power for piece in pieces for power, c in enumerate(piece) if c), default=-1)
