"""Which way is positive for an answer, so that `8.31 mm down` can be read."""

from __future__ import annotations

from typing import TYPE_CHECKING

from grader.marking.key import Direction
from grader.notation import tree
from grader.notation.tree import Node

if TYPE_CHECKING:
    from grader.authoring.template import Template

_OPPOSITE: dict[Direction, Direction] = {
    "up": "down",
    "down": "up",
    "clockwise": "counterclockwise",
    "counterclockwise": "clockwise",
}
_ALWAYS: dict[str, Direction] = {
    **dict.fromkeys(("reaction", "fd_reaction", "link_force", "load"), "up"),
    "tangential_deviation": "up",
    "reaction_moment": "counterclockwise",
}
_BY_CONVENTION: dict[str, Direction] = {
    **dict.fromkeys(("deflection", "max_deflection", "fd_deflection"), "up"),
    **dict.fromkeys(("slope", "max_slope"), "counterclockwise"),
}


def positive_direction(ask: Node, template: Template) -> Direction | None:
    """Found from the formula alone: were it to depend on values, it could hint at the answer."""
    match ask:
        case tree.Call(name) if name in _BY_CONVENTION:
            upward = _BY_CONVENTION[name]
            return upward if template.convention == "up" else _OPPOSITE[upward]
        case tree.Call(name):
            return _ALWAYS.get(name)
        case tree.Name(name) if name in template.lets:
            return positive_direction(template.lets[name], template)
        case tree.Negation(operand):
            inner = positive_direction(operand, template)
            return _OPPOSITE[inner] if inner else None
        case tree.Sum(terms):
            # A difference, such as one point's deflection relative to another's, keeps the sense.
            sized = (t.operand if isinstance(t, tree.Negation) else t for t in terms)
            first, *others = (positive_direction(term, template) for term in sized)
            leads = not isinstance(terms[0], tree.Negation)
            return first if leads and all(other == first for other in others) else None
        case tree.Product(factors):
            signed = [factor for factor in factors if not _is_stiffness_or_number(factor, template)]
            return positive_direction(signed[0], template) if len(signed) == 1 else None
        case tree.Quotient(above, below) if _is_stiffness_or_number(below, template):
            return positive_direction(above, template)
    return None


def _is_stiffness_or_number(node: Node, template: Template) -> bool:
    """`EI*slope(A)` is still a slope, to a student; `deflection(B)/L` is no longer a deflection."""
    if isinstance(node, tree.Product):
        return all(_is_stiffness_or_number(factor, template) for factor in node.factors)
    rigidities = (step.fields["value"] for beam in template.beams for step in beam.steps)
    named = isinstance(node, tree.Name) and any(
        node.name in tree.names_in(rigidity) for rigidity in rigidities
    )
    return named or isinstance(node, tree.Number)
