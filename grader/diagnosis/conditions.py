"""Slips in which the constants of integration come from a condition that does not hold."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sympy import Expr, S

from grader.diagnosis.rework import Rework, difference, same_place
from grader.diagnosis.shortcuts import AtMidspan
from grader.diagnosis.slip import MAXIMUM, MOVEMENTS, Rank, Setting, Slip
from grader.mechanics.curves.curve import in_order
from grader.mechanics.exact.elimination import Form
from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.model.structure import Force, Place
from grader.mechanics.solver.analysis import Analysis

Where = Callable[[Analysis], Expr]
"""A position, found afresh since `solve` may move it."""


def start(_: Analysis) -> Expr:
    return S.Zero


def end(right: Analysis) -> Expr:
    return right.structure.members[0].length


def support_places(right: Analysis) -> list[Expr]:
    """From left to right."""
    places = [exact(each.at) for each in right.structure.members[0].supports]
    return [expression(at) for at in in_order(places, right.region)[0]]


def first_support(right: Analysis) -> Expr:
    return support_places(right)[0]


def last_support(right: Analysis) -> Expr:
    return support_places(right)[-1]


def midspan(right: Analysis) -> Expr:
    return (first_support(right) + last_support(right)) / 2


def under_load(number: int, right: Analysis) -> Expr:
    return right.structure.members[0].loads[number].positions[0]


def zero_at(rework: Rework, quantity: str, at: Expr) -> Form:
    value = getattr(rework.right.members[0], quantity).sides(exact(at))[1]
    return difference(rework.change_in(quantity, Place(0, at)), -value)


def condition_slips(setting: Setting) -> Iterator[Slip]:
    if not (setting.is_cantilever or setting.is_on_two_props):
        return
    right = setting.analysis

    def slip(mistake: str, *zeros: tuple[str, Where], rank: Rank = Rank.USUAL) -> Slip:
        solver = setting.after(partial(_fitted, zeros))
        return Slip(mistake, solver, rank=rank, distorts_curve=True, topics=MOVEMENTS)

    wrong, y, slope = "boundary-condition", "deflection", "slope"
    if setting.is_cantilever:
        tip = end if first_support(right) == 0 else start
        yield slip(wrong, (y, tip), (slope, tip))
        yield slip(wrong, (y, first_support), (slope, tip))
        yield slip(wrong, (y, first_support), (y, tip))
        yield slip(wrong, (y, tip), (slope, first_support), rank=Rank.RARE)
        return
    symmetric = slip("symmetry-assumed", (y, first_support), (slope, midspan))
    yield symmetric
    yield Slip(symmetric.mistake, symmetric.solver, AtMidspan, topics=frozenset({MAXIMUM}))
    yield slip("symmetry-assumed", (y, last_support), (slope, midspan), rank=Rank.RARE)
    overhangs = [
        not same_place(tip(right), held(right))
        for tip, held in ((start, first_support), (end, last_support))
    ]
    if overhangs[0]:
        yield slip(wrong, (y, start), (y, last_support))
    if overhangs[1]:
        yield slip(wrong, (y, first_support), (y, end))
    if all(overhangs):
        yield slip(wrong, (y, start), (y, end))
    yield slip(wrong, (y, first_support), (slope, first_support))
    yield slip(wrong, (y, first_support), (slope, last_support), rank=Rank.RARE)
    yield slip(wrong, (y, last_support), (slope, last_support), rank=Rank.RARE)
    for number, load in enumerate(setting.beam.loads):
        if isinstance(load, Force):
            level = (slope, partial(under_load, number))
            yield slip(wrong, (y, first_support), level, rank=Rank.RARE)


def _fitted(zeros: Sequence[tuple[str, Where]], right: Analysis) -> Analysis:
    rework = Rework(right)
    equations = [zero_at(rework, quantity, where(right)) for quantity, where in zeros]
    return rework.analysis(rework.solved(equations))
