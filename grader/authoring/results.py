"""Answers the functions that ask about the structure, such as `deflection(B)`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sympy import Expr, S

from grader.authoring.functions import CURVES, RESULTS
from grader.mechanics.curve import Side
from grader.mechanics.errors import MechanicsError
from grader.mechanics.queries import Stretch
from grader.mechanics.structure import Place, X
from grader.notation import tree
from grader.notation.printing import to_text
from grader.notation.tree import Node

if TYPE_CHECKING:
    from grader.authoring.scope import Scope


def place_of(
    scope: Scope, node: Node, over: Stretch | None = None, member: int | None = None
) -> Place:
    """A bare name that is a point means that point, even if a parameter has the same name."""
    template = scope.template
    if isinstance(node, tree.Name) and node.name in template.names.points:
        point = template.names.points[node.name]
        return Place(point.member, scope.structure.members[point.member].points[point.name])
    owner = _member_of(scope, node)
    if owner is None:
        owner = member if member is not None else over.member if over else None
    if owner is None:
        example = next((name for name in template.names.points if "." in name), "AB.B")
        raise MechanicsError(
            f"`{to_text(node)}` could be on any member; name a point, such as {example}, "
            "or pick the member with `over`"
        )
    return Place(owner, scope.value(node, over))


def _member_of(scope: Scope, node: Node) -> int | None:
    names = scope.template.names
    if len(scope.template.beams) == 1:
        return 0
    bare = isinstance(node, tree.Name)
    used = (n for n in tree.names_in(node) if bare or n not in names.dimensions)
    members = {names.points[name].member for name in used if name in names.points}
    if len(members) > 1:
        raise MechanicsError(f"`{to_text(node)}` mixes the points of different members")
    return next(iter(members), None)


def _places(scope: Scope, ends: tuple[Node, ...], over: Stretch | None) -> tuple[Place, Place]:
    """Where only one of the two names a member, the other is on it too."""
    known = [owner for end in ends if (owner := _member_of(scope, end)) is not None]
    first, second = (place_of(scope, end, over, next(iter(known), None)) for end in ends)
    if first.member != second.member:
        raise MechanicsError("both points must be on the same member")
    return first, second


def stretch_of(
    scope: Scope, ends: tuple[Node, ...] | None, over: Stretch | None = None
) -> Stretch | None:
    """From a pair of positions; with none, all of the member that `over` picks, if it picks one."""
    if not ends:
        members = scope.template.beams
        if over is None or len(members) == 1:
            return None
        return Stretch(over.member, S.Zero, scope.structure.members[over.member].length)
    start, end = _places(scope, ends, over)
    if start.at.has(X) or end.at.has(X):
        raise MechanicsError("the ends of a range cannot depend on x")
    return Stretch(start.member, start.at, end.at)


def result(scope: Scope, call: tree.Call, over: Stretch | None) -> Expr:
    name, arguments = call.function, call.arguments
    queries = scope.queries
    if name.startswith("max_"):
        found = queries.extreme(RESULTS[name].quantity or "", stretch_of(scope, arguments, over))
        return found.at if name.endswith("_at") else found.value
    if name == "strain_energy":
        return queries.strain_energy(stretch_of(scope, arguments))
    if name == "shortening":
        return queries.shortening(stretch_of(scope, arguments, over))
    if name == "tangential_deviation":
        place, tangent = _places(scope, arguments, over)
        _refuse_x(tangent, name)
        if place.at != X:
            _refuse_x(place, name)
        return queries.tangential_deviation(place, tangent)
    if name in CURVES and arguments[0] == tree.Name("x"):
        return queries.curve_over(name, over).function()
    place = place_of(scope, arguments[0], over)
    _refuse_x(place, name)
    if name in CURVES:
        return queries.value(name, place, side_of(call))
    if name == "link_force":
        return queries.link_force(place)
    if name in ("reaction", "reaction_moment"):
        reaction = queries.reaction(place)
        return reaction.force if name == "reaction" else reaction.moment
    segments = scope.value(arguments[1])
    if not segments.is_Integer:
        raise MechanicsError("the number of segments must be a whole number")
    on_grid = queries.fd_deflection if name == "fd_deflection" else queries.fd_reaction
    return on_grid(place, int(segments))


def side_of(call: tree.Call) -> Side | None:
    if len(call.arguments) < 2:
        return None
    return "left" if call.arguments[1] == tree.Name("left") else "right"


def _refuse_x(place: Place, name: str) -> None:
    if place.at.has(X):
        allowed = "plain x, or a fixed position" if name in CURVES else "a fixed position"
        raise MechanicsError(f"{name} takes {allowed}")
