"""Recognises the mechanics behind the formulas that authors write, so a solution can name it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

from grader.notation import tree
from grader.notation.dimensions import LENGTH, MOMENT, STRESS, Dimension
from grader.notation.tree import Name, Node, Product, Quotient
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.maths import letter
from grader.variants.scope import Scope

FLEXURE = (
    "By the flexure formula, the bending stress is greatest at the fibre farthest from the neutral "
    f"axis, a distance {maths.inline(letter('c'))} from it. The section modulus, "
    f"written {maths.inline(letter('Z'))} or {maths.inline(letter('S'))}, is "
    f"{maths.inline(Quotient(letter('I'), letter('c')))}.",
    equation(
        letter("σ"),
        Quotient(Product((letter("M"), letter("c"))), letter("I")),
        Quotient(letter("M"), letter("Z")),
    ),
)


@dataclass(frozen=True)
class Rescaling:
    """`slope(B)/w*w_found` is how an author asks for `slope(B)` once `w` has been found."""

    formula: Node
    unknown: str
    found: Name


def rescaling_in(formula: Node, scope: Scope) -> Rescaling | None:
    """A factor that swaps an unknown for a `let`. The caller must check that it does only that."""
    template = scope.template
    sides = factors_of(formula)
    for own, other in (sides, sides[::-1]):
        unknowns = [
            each
            for each in own
            if isinstance(each, Name)
            and each.name in template.parameters.keys() - scope.values.keys()
        ]
        for unknown in unknowns:
            for found in other:
                if (
                    isinstance(found, Name)
                    and found.name in template.lets.keys() - scope.symbols
                    and template.dimensions[found.name] == template.dimensions[unknown.name]
                ):
                    own.remove(unknown)
                    other.remove(found)
                    rest = maths.over(*(maths.product(*side, maths.UNITY) for side in sides))
                    is_result = template.names.uses_results(rest)
                    return Rescaling(rest, unknown.name, found) if is_result else None
    return None


def factors_of(formula: Node) -> tuple[list[Node], list[Node]]:
    """Those above the line, and those below it."""
    match formula:
        case Product(factors):
            pairs = map(factors_of, factors)
            return reduce(lambda one, two: (one[0] + two[0], one[1] + two[1]), pairs)
        case Quotient(numerator, denominator):
            top, bottom = factors_of(numerator), factors_of(denominator)
            return top[0] + bottom[1], top[1] + bottom[0]
    return [formula], []


def is_flexure(
    formula: Node, dimension: Dimension, dimension_of: Callable[[str], Dimension | None]
) -> bool:
    """A moment over a property of the section, or over a stress to give that property."""
    above, below = (
        [dimension_of(name) for factor in side for name in tree.names_in(factor)]
        for side in factors_of(formula)
    )
    if MOMENT not in above or not {*above, *below} <= {MOMENT, STRESS, *_lengths()}:
        return False
    if dimension == STRESS:
        return STRESS not in above + below and above.count(MOMENT) == 1
    return below.count(STRESS) == 1 and dimension in _lengths()[2:]


def _lengths() -> list[Dimension]:
    return [LENGTH**power for power in (1, 2, 3, 4)]
