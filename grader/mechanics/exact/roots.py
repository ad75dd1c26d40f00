"""Real roots of polynomials whose coefficients may hold symbols."""

from collections.abc import Sequence

from flint import fmpq, fmpq_poly
from sympy import Expr, Symbol

from grader.mechanics.exact.algebra import root_of
from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import Ratio, Scalar, exact, expression, rational
from grader.mechanics.exact.symbol_ranges import Region

_DIGITS = 10**40


def numeric_roots(polynomial: Sequence[Scalar]) -> list[Scalar]:
    """For rational coefficients. A rational root is exact, and any other has 40 figures."""
    roots = []
    for factor, _ in fmpq_poly(list(polynomial)).factor()[1]:
        if factor.degree() == 1:
            roots.append(-factor[0] / factor[1])
            continue
        for ball, _ in factor.complex_roots():
            if ball.imag.is_zero():
                roots.append(_polished(factor, fmpq(*float(ball.real).as_integer_ratio())))
    return roots


def _polished(polynomial: Scalar, root: Scalar) -> Scalar:
    derivative = polynomial.derivative()
    grid = _DIGITS * (1 / abs(root)).ceil()
    for _ in range(3):
        root -= polynomial(root) / derivative(root)
        root = fmpq((root * grid).floor(), grid)
    return root


def closed_roots(value: Scalar, unknown: Symbol, region: Region) -> tuple[list[Expr], bool]:
    """Where the numerator is zero, and whether that is every root.

    Some may not be real, or be real in a part of the region only.
    """
    if not isinstance(value, Ratio) or unknown not in value.ring.generators:
        return [], True
    roots: list[Expr] = []
    complete = True
    for factor, _ in value.top.factor()[1]:
        found = _roots_of_irreducible(_coefficients(factor, value, unknown), region)
        complete = complete and found is not None
        roots += found or []
    return roots, complete


def _coefficients(polynomial: Scalar, within: Ratio, unknown: Symbol) -> list[Scalar]:
    ring = within.ring
    index = ring.generators.index(unknown)
    by_degree: list[dict[tuple[int, ...], Scalar]] = [
        {} for _ in range(int(polynomial.degrees()[index]) + 1)
    ]
    for powers, coefficient in polynomial.terms():
        by_degree[int(powers[index])][(*powers[:index], 0, *powers[index + 1 :])] = coefficient
    return [ring.ratio(ring.context.from_dict(terms), ring.one) for terms in by_degree]


def _roots_of_irreducible(coefficients: list[Scalar], region: Region) -> list[Expr] | None:
    degree = len(coefficients) - 1
    if degree == 0:
        return []
    if degree == 1:
        return [expression(-coefficients[0] / coefficients[1])]
    if not any(isinstance(c, Ratio) for c in coefficients):
        return [rational(root) for root in numeric_roots(coefficients)]
    if not any(coefficients[1:-1]):
        return _real_roots_of(-coefficients[0] / coefficients[-1], degree, region)
    half = degree // 2
    if degree % 2 or any(coefficients[1:half]) or any(coefficients[half + 1 : -1]):
        return None
    c, b, a = coefficients[::half]
    middle = -b / (2 * a)
    spreads = _real_roots_of(middle * middle - c / a, 2, region)
    powers = [expression(middle) + spread for spread in spreads]
    if half == 1:
        return powers
    return [root for power in powers for root in _real_roots_of(exact(power), half, region)]


def _real_roots_of(value: Scalar, degree: int, region: Region) -> list[Expr]:
    if value_at(value, region.typical) < 0:
        return [-root_of(expression(-value), degree, region)] if degree % 2 else []
    root = root_of(expression(value), degree, region)
    return [root] if degree % 2 else [root, -root]
