"""The free body of one member of a frame, with what its supports and joints apply to it."""

from dataclasses import replace

from sympy import Expr, S

from grader.figures.canvas import Figure
from grader.mechanics.exact.scalars import expression
from grader.mechanics.model import structure as given
from grader.mechanics.model.structure import Structure
from grader.mechanics.model.support_kinds import Way
from grader.solutions.model.structure import Bar, Model
from grader.solutions.steps import figures


def member_free_body(model: Model, bar: Bar) -> Figure:
    """A link acts on its first member the positive way, and on its second the other."""
    index = bar.start.bar
    reactions = [
        _load(restraint.way, expression(action.spot.at), sign * figures.reaction_symbol(restraint))
        for restraint in model.restraints
        for action, sign in zip(restraint.actions, (1, -1), strict=False)
        if action.spot.bar == index
    ]
    loads = (*bar.member.loads, *reactions)
    member = replace(figures.lettered(model)[index], supports=(), loads=loads, EA=None)
    return figures.draw(model, Structure((member,)), f"Free-body diagram of {member.name}")


def _load(way: Way, at: Expr, size: Expr) -> given.Load:
    if way == "turn":
        return given.Couple(at, size)
    return given.Force(at, size) if way == "vertical" else given.Force(at, S.Zero, right=size)
