"""Evaluates the arguments of a result such as `deflection(B)`: places, ranges and sides."""

from dataclasses import replace

from sympy import Expr, S

from grader.mechanics.curves.curve import Side
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Place, X
from grader.mechanics.queries import Stretch
from grader.notation import tree
from grader.notation.printing.formats import to_text
from grader.notation.tree import Node
from grader.results.entry import Arguments, SectionResult
from grader.results.table import RESULTS, is_property
from grader.variants.scope import Scope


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


def _places(scope: Scope, nodes: tuple[Node, ...], over: Stretch | None) -> tuple[Place, ...]:
    """Where only one of two names a member, the other is on it too."""
    known = [owner for node in nodes if (owner := _member_of(scope, node)) is not None]
    places = tuple(place_of(scope, node, over, next(iter(known), None)) for node in nodes)
    if len({place.member for place in places}) > 1:
        raise MechanicsError("both points must be on the same member")
    return places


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


def arguments_of(scope: Scope, call: tree.Call, over: Stretch | None) -> Arguments:
    arguments = _along(scope, call, over)
    given = RESULTS[call.function].signature.given
    if not (heights := given(call, "height")):
        return arguments
    where = (*given(call, "position"), *given(call, "side"))
    height = scope.value(tree.rebuilt(heights[0], lambda node: _placed(node, where)), over)
    if height.has(X):
        raise MechanicsError("a height cannot depend on x")
    part = next(map(scope.value, given(call, "part")), 0)
    return replace(arguments, height=height, part=int(part))


def _placed(node: Node, where: tuple[Node, ...]) -> Node:
    """In `shear_stress(centroid(), B)`, the centroid is that of the section at B."""
    if isinstance(node, tree.Call) and is_property(node):
        return tree.Call(node.function, where)
    return node


def _along(scope: Scope, call: tree.Call, over: Stretch | None) -> Arguments:
    signature = RESULTS[call.function].signature
    positions = signature.given(call, "position")
    if signature.is_range:
        return Arguments((), stretch_of(scope, positions, over if signature.follows_over else None))
    if not positions:
        return Arguments((), stretch_of(scope, (), over), count=_count(scope, call))
    is_curve = signature.takes_x and len(positions) == 1
    if is_curve and positions[0] == tree.Name("x"):
        return Arguments((), over)
    places = _places(scope, positions, over)
    runs = signature.takes_x and not is_curve and places[0].at == X
    if any(place.at.has(X) for place in places[runs:]):
        raise MechanicsError(f"{call.function} takes {'plain x, or ' * is_curve}a fixed position")
    sides = signature.given(call, "side")
    side: Side = "left" if tree.Name("left") in sides else "right"
    return Arguments(places, None, side if sides else None, _count(scope, call))


def _count(scope: Scope, call: tree.Call) -> int:
    count = next(map(scope.value, RESULTS[call.function].signature.given(call, "count")), S.One)
    if not count.is_Integer:
        raise MechanicsError(f"the count in {call.function} must be a whole number")
    return int(count)


def result(scope: Scope, call: tree.Call, over: Stretch | None) -> Expr:
    entry = RESULTS[call.function]
    if isinstance(entry, SectionResult):
        sections = scope.sections
        return sections.written(entry.value(sections, arguments_of(scope, call, over)))
    return entry.value(scope.queries, arguments_of(scope, call, over))
