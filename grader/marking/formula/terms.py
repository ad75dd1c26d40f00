"""Multiplies formulas out, so that rounded coefficients can be compared term by term."""

from dataclasses import dataclass
from decimal import Decimal

from grader.marking.formula.sample_points import Sample
from grader.notation.evaluation import ONE, ZERO, ValueColumn, evaluate, to_decimal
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

_MOST_TERMS = 400

_Monomial = tuple[tuple[int, int], ...]
"""The place of each factor in a list, and its power."""
_Polynomial = dict[_Monomial, Decimal]


class _TooManyTermsError(Exception):
    pass


@dataclass(frozen=True)
class ExpandedFormula:
    """A formula multiplied out. What cannot be, such as a bracket or a root, is one factor."""

    places: dict[Node, int]
    coefficients: _Polynomial

    def columns(self, sample: Sample) -> list[ValueColumn]:
        """Each term's value at every point."""
        used = {place for monomial in self.coefficients for place, _ in monomial}
        factors = {at: sample.values(each) for each, at in self.places.items() if at in used}
        columns = []
        for monomial, coefficient in self.coefficients.items():
            column = [coefficient] * sample.count
            for place, power in monomial:
                column = [a * b**power for a, b in zip(column, factors[place], strict=True)]
            columns.append(column)
        return columns


def multiplied_out(formula: Node, like: ExpandedFormula | None = None) -> ExpandedFormula | None:
    """None where there would be too many terms. Factors are numbered as they are in `like`."""
    places = dict(like.places) if like else {}
    try:
        polynomial = _expand(formula, places)
    except _TooManyTermsError:
        return None
    kept = {monomial: coefficient for monomial, coefficient in polynomial.items() if coefficient}
    return ExpandedFormula(places, kept)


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
    if len(polynomial) > _MOST_TERMS:
        raise _TooManyTermsError
    return polynomial
