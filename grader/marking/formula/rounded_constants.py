"""Rounded numbers that are not coefficients: the 2.67 of `<x-2.67>`, the 3.14 of `sin(3.14x/L)`."""

from __future__ import annotations

from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from itertools import permutations

from grader.notation.evaluation import ONE, evaluate
from grader.notation.tree import (
    Call,
    Macaulay,
    Node,
    Number,
    Power,
    Quotient,
    Sum,
    names_in,
    rebuilt,
    walk,
)

_FEWEST_FIGURES = 3
_MOST_PAIRED = 6
_SHORT = Context(prec=6)
_UNBLURRED = Context(prec=40)


def unrounded(answer: Node, reference: Node, tolerance: Decimal) -> Node:
    """The answer with each such number put back, where it is one of the reference's, rounded."""
    if not any(map(_is_rounded, walk(answer))):
        return answer
    if not any(_is_rounded(each) for inner in _all_enclosed(answer) for each in walk(inner)):
        return answer
    constants = sorted({size for inner in _all_enclosed(reference) for size in _constants(inner)})

    def restore_number(part: Node, *, in_step: bool = False) -> Node:
        if not isinstance(part, Number) or not _is_rounded(part) or not constants:
            return part
        typed = Decimal(part.text)
        nearest = min(constants, key=lambda constant: abs(constant - typed))
        last_place = ONE.scaleb(typed.adjusted() + 1 - len(typed.as_tuple().digits))
        error = abs(nearest - typed)
        is_rounding = 2 * error <= last_place
        if in_step:
            # A misplaced step is out by its whole height, so a short position must be exact.
            is_rounding &= _SHORT.plus(nearest) != _UNBLURRED.plus(nearest)
        else:
            is_rounding |= typed < nearest < typed + last_place
        is_near = 0 < error <= tolerance * nearest
        return Number(Fraction(nearest)) if is_rounding and is_near else part

    def restore_within(part: Node) -> Node:
        if isinstance(part, Quotient) and _enclosed(part):
            return Quotient(part.numerator, rebuilt(part.denominator, restore_number))
        in_step = isinstance(part, Macaulay) and part.power == 0
        return rebuilt(part, partial(restore_number, in_step=in_step)) if _enclosed(part) else part

    return rebuilt(answer, restore_within)


def _is_rounded(part: Node) -> bool:
    if type(part) is not Number or "." not in part.text:
        return False
    return len(Decimal(part.text).as_tuple().digits) >= _FEWEST_FIGURES


def _all_enclosed(formula: Node) -> list[Node]:
    return [inner for part in walk(formula) for inner in _enclosed(part)]


def _enclosed(part: Node) -> list[Node]:
    """The parts of this one that multiplying out does not reach."""
    match part:
        case Macaulay(inside):
            return [inside]
        case Call(_, arguments):
            return [argument for argument in arguments if names_in(argument)]
        case Quotient(_, below):
            return [each for each in walk(below) if isinstance(each, Sum) and names_in(each)]
        case Power(base, exponent) if not (
            isinstance(exponent, Number) and exponent.value.denominator == 1
        ):
            return [base, exponent] if names_in(part) else []
    return []


def _constants(inner: Node) -> list[Decimal]:
    """Each term's coefficient, and their ratios: `<3x - L>` may be written `<x - 0.333L>`."""
    terms = inner.terms if isinstance(inner, Sum) else (inner,)
    ones = {name: [ONE] for name in names_in(inner)}
    sizes = [abs(evaluate(term, ones, 1)[0]) for term in terms]
    sizes = [size for size in sizes if size and size.is_finite()]
    return sizes + [first / second for first, second in permutations(sizes[:_MOST_PAIRED], 2)]
