"""Compares formulas term by term, so that rounded coefficients pass even near a root.

The answer is multiplied out, and the coefficients that would make it equal to the reference are
solved for. This works whichever way either is written: factored, or with brackets from the right.
"""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from grader.marking.space import Sample
from grader.notation.evaluation import ONE, ZERO, Column, evaluate, to_decimal
from grader.notation.tree import (
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    names_in,
)

MOST_TERMS = 120
_NEGLIGIBLE = Decimal("1e-36")

_Monomial = tuple[tuple[int, int], ...]
"""The place of each factor in a list, and its power."""
_Polynomial = dict[_Monomial, Decimal]


class _TooManyTermsError(Exception):
    pass


@dataclass(frozen=True)
class Terms:
    """A formula multiplied out. What cannot be, such as a bracket or a root, is one factor."""

    factors: list[Node]
    coefficients: _Polynomial

    def columns(self, sample: Sample) -> list[Column]:
        """Each term's value at every point."""
        factors = [sample.values(factor) for factor in self.factors]
        columns = []
        for monomial, coefficient in self.coefficients.items():
            column = [coefficient] * sample.count
            for place, power in monomial:
                column = [a * b**power for a, b in zip(column, factors[place], strict=True)]
            columns.append(column)
        return columns


def multiplied_out(formula: Node) -> Terms | None:
    """None where there would be too many terms."""
    places: dict[Node, int] = {}
    try:
        polynomial = _expand(formula, places)
    except _TooManyTermsError:
        return None
    kept = {monomial: coefficient for monomial, coefficient in polynomial.items() if coefficient}
    return Terms(list(places), kept)


def _expand(node: Node, places: dict[Node, int]) -> _Polynomial:
    if type(node) is Number:
        return {(): to_decimal(node.value)}
    match node:
        case Name():
            pass
        case Negation(operand):
            return {monomial: -each for monomial, each in _expand(operand, places).items()}
        case Sum(terms):
            total: _Polynomial = {}
            for term in terms:
                for monomial, each in _expand(term, places).items():
                    total[monomial] = total.get(monomial, ZERO) + each
            return _checked(total)
        case Product(factors):
            product: _Polynomial = {(): ONE}
            for factor in factors:
                product = _times(product, _expand(factor, places))
            return product
        case Quotient(above, below):
            return _times(_expand(above, places), _raised(below, -1, places))
        case Power(base, Number(power)) if power.denominator == 1:
            return _raised(base, int(power), places)
        case Power(base, Negation(Number(power))) if power.denominator == 1:
            return _raised(base, -int(power), places)
        case _ if not names_in(node):
            return {(): evaluate(node, {}, 1)[0]}
    return {((places.setdefault(node, len(places)), 1),): ONE}


def _raised(base: Node, power: int, places: dict[Node, int]) -> _Polynomial:
    if power == 0:
        return {(): ONE}
    polynomial = _expand(base, places)
    if len(polynomial) == 1:
        [(monomial, coefficient)] = polynomial.items()
        return {tuple((place, each * power) for place, each in monomial): coefficient**power}
    if not 0 < power <= 12:
        return {((places.setdefault(base, len(places)), power),): ONE}
    result = polynomial
    for _ in range(power - 1):
        result = _times(result, polynomial)
    return result


def _times(first: _Polynomial, second: _Polynomial) -> _Polynomial:
    product: _Polynomial = {}
    for left, a in first.items():
        for right, b in second.items():
            powers = dict(left)
            for place, power in right:
                powers[place] = powers.get(place, 0) + power
            monomial = tuple(sorted(item for item in powers.items() if item[1]))
            product[monomial] = product.get(monomial, ZERO) + a * b
        _checked(product)
    return product


def _checked(polynomial: _Polynomial) -> _Polynomial:
    if len(polynomial) > MOST_TERMS:
        raise _TooManyTermsError
    return polynomial


def fit(columns: list[Column], reference: Column) -> dict[int, tuple[Decimal, Decimal]]:
    """For independent terms, the multiple of each in the answer and in the reference.

    A term that repeats others is folded into them, so that `1000<x> - 999x` counts as `x`.
    """
    width = len(columns)
    pivots: dict[int, Column] = {}
    for *terms, wanted in zip(*columns, reference, strict=True):
        row = [*terms, sum(terms, ZERO), wanted]
        if row[-1].is_finite() and row[-2].is_finite():
            _add_row(pivots, row, width)
        if len(pivots) == width:
            break
    return {place: (row[-2], row[-1]) for place, row in pivots.items()}


def _add_row(pivots: dict[int, Column], row: Column, width: int) -> None:
    """One step of Gauss-Jordan elimination."""
    for taken, pivot in pivots.items():
        if row[taken]:
            row = _less(row, row[taken], pivot)
    place = next((place for place in range(width) if row[place]), None)
    if place is None:
        return
    row = [value / row[place] for value in row]
    for other, pivot in pivots.items():
        if pivot[place]:
            pivots[other] = _less(pivot, pivot[place], row)
    pivots[place] = row


def _less(row: Column, multiple: Decimal, other: Column) -> Column:
    result = []
    for value, taken in zip(row, other, strict=True):
        left = value - multiple * taken if taken else value
        result.append(left if abs(left) > abs(value) * _NEGLIGIBLE else ZERO)
    return result
