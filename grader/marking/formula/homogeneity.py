"""The dimension of a formula."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import assert_never

from grader.notation.dimensions import PURE, Dimension
from grader.notation.errors import NotationError
from grader.notation.exact_value import exact_value
from grader.notation.tree import (
    Call,
    Comparison,
    Constant,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
    names_in,
)
from grader.notation.units.spelling import describe


class MixedDimensionsError(ValueError):
    """The formula has no one dimension. The message says why, for the student."""


def dimension_of(node: Node, symbols: Mapping[str, Dimension]) -> Dimension | None:
    """None for zero, which fits any dimension."""
    # Tests of exact type for the commonest: `match` takes several times as long.
    if type(node) is Name:
        return symbols[node.name]
    if type(node) is Number:
        return PURE if node.value else None
    if type(node) is Product:
        return _product([dimension_of(factor, symbols) for factor in node.factors])
    if type(node) is Power:
        return _power(node, symbols)
    match node:
        case Quotient(above, below):
            inverse = _raised(dimension_of(below, symbols), -1)
            return _product([dimension_of(above, symbols), inverse])
        case Negation(operand):
            return dimension_of(operand, symbols)
        case Sum(parts) | Call("abs" | "min" | "max", parts):
            return _shared([dimension_of(part, symbols) for part in parts])
        case Quantity(_, unit):
            return unit.dimension
        case Macaulay(inside, power):
            return _raised(dimension_of(inside, symbols), power)
        case Call("sqrt" | "cbrt" as root, (inside,)):
            return _raised(dimension_of(inside, symbols), Fraction(1, 2 if root == "sqrt" else 3))
        case Call(function, (argument,)):
            _require_pure(dimension_of(argument, symbols), f"The argument of {function}")
            return PURE
        case Constant() | Call() | Comparison() | Name() | Number() | Product() | Power():
            return PURE
    assert_never(node)


def _shared(dimensions: Sequence[Dimension | None]) -> Dimension | None:
    known = [dimension for dimension in dimensions if dimension is not None]
    for other in known[1:]:
        if other != known[0]:
            raise MixedDimensionsError(
                f"This adds {describe(known[0])} to {describe(other)}; "
                "terms that are added must have the same dimension."
            )
    return known[0] if known else None


def _product(dimensions: Sequence[Dimension | None]) -> Dimension | None:
    product = PURE
    for dimension in dimensions:
        if dimension is None:
            return None
        if dimension is not PURE:
            product = dimension if product is PURE else product * dimension
    return product


def _raised(dimension: Dimension | None, power: Fraction | int) -> Dimension | None:
    if dimension is None:
        return None
    return dimension ** (int(power) if power.denominator == 1 else power)


def _power(node: Power, symbols: Mapping[str, Dimension]) -> Dimension | None:
    base = dimension_of(node.base, symbols)
    if type(node.exponent) is Number and node.exponent.value.denominator == 1:
        return _raised(base, node.exponent.value.numerator)
    if names_in(node.exponent):
        _require_pure(dimension_of(node.exponent, symbols), "A power")
        _require_pure(base, "What is raised to a varying power")
        return PURE
    try:
        return _raised(base, exact_value(node.exponent).limit_denominator(10**6))
    except NotationError as error:
        raise MixedDimensionsError(error.message) from None


def _require_pure(dimension: Dimension | None, subject: str) -> None:
    if dimension is not None and dimension != PURE:
        raise MixedDimensionsError(f"{subject} must be a pure number, not {describe(dimension)}.")
