"""Functions of x, and putting an expression into the form that a textbook would print."""

from sympy import Add, Expr, Function, Mul, Rational, S

from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import ONE, ZERO, Ratio, Scalar, exact, factors, rational
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import X

HIGHEST_LOAD_DEGREE = 12
LONGEST_EXACT_NUMBER = 10**12
"""A fraction with a longer part stands for a decimal."""

_MOST_TERMS_IN_X = 20_000


class Bracket(Function):  # type: ignore[misc]
    """The Macaulay bracket `<inside>^power`."""

    nargs = 2


def terms_in_x(value: Expr) -> dict[Expr, Scalar]:
    """The coefficient of each power of x, each bracket, and anything else that holds x."""
    if value.is_Rational or not value.has(X):
        return {S.One: exact(value)}
    if value.is_Add:
        total: dict[Expr, Scalar] = {}
        for part in value.args:
            for term, coefficient in terms_in_x(part).items():
                total[term] = total.get(term, ZERO) + coefficient
        return total
    if value.is_Mul:
        parts = value.args
    elif value.is_Pow and value.exp.is_Integer and value.exp > 0:
        parts = [value.base] * value.exp.p
    else:
        return {value: ONE}
    product = {S.One: ONE}
    for part in parts:
        product = _multiplied(product, terms_in_x(part))
    return product


def _multiplied(first: dict[Expr, Scalar], second: dict[Expr, Scalar]) -> dict[Expr, Scalar]:
    if len(first) * len(second) > _MOST_TERMS_IN_X:
        raise MechanicsError("this function of x has too many terms to work with")
    product: dict[Expr, Scalar] = {}
    for left, a in first.items():
        for right, b in second.items():
            term = left * right
            product[term] = product.get(term, ZERO) + a * b
    return product


def polynomial_in_x(value: Expr) -> list[Scalar]:
    """Coefficients, the constant first."""
    coefficients = [ZERO]
    for term, coefficient in terms_in_x(value).items():
        base, degree = (X, S.Zero) if term is S.One else term.as_base_exp()
        if base != X or not degree.is_Integer or not 0 <= degree.p <= HIGHEST_LOAD_DEGREE:
            raise MechanicsError(
                f"a distributed load must be a polynomial in x, of degree {HIGHEST_LOAD_DEGREE} "
                "at most"
            )
        coefficients += [ZERO] * (degree.p + 1 - len(coefficients))
        coefficients[degree.p] = coefficient
    return coefficients


def simplified(value: Expr, region: Region) -> Expr:
    """Cancelled and factored; a function of x becomes a sum with one term for each power."""
    if value.is_Rational:
        return value
    return Add(*(factored(c, region, term) for term, c in terms_in_x(value).items() if c))


def factored(value: Scalar, region: Region, times: Expr = S.One) -> Expr:
    """Each factor is written the way round that makes it positive: `L - a`, not `a - L`."""
    if not isinstance(value, Ratio):
        return rational(value) * times
    constant, powers = factors(value)
    parts = []
    for polynomial, power in powers:
        scale = ONE
        if len(polynomial) > 1:
            largest = max(map(abs, polynomial.coeffs()))
            scale = largest if largest > LONGEST_EXACT_NUMBER else ONE
            if value_at(Ratio(value.ring, polynomial, value.ring.one), region.typical) < 0:
                scale = -scale
        constant *= scale**power
        parts.append(value.ring.expression(polynomial / scale) ** power)
    return Mul(rational(constant), *parts, times)


def root_of(value: Expr, degree: int, region: Region) -> Expr:
    """The positive root, with perfect powers and denominators taken outside it."""
    exponent = Rational(1, degree)
    scalar = exact(value)
    if not isinstance(scalar, Ratio):
        return value**exponent
    constant, powers = factors(scalar)
    outside, inside = S.One, S.One
    for polynomial, power in powers:
        factor = scalar.ring.expression(polynomial)
        try:
            sign = region.sign(factor)
        except Undecided:
            inside *= factor**power
            continue
        whole, left = divmod(power, degree)
        constant *= sign ** abs(power)
        outside *= (sign * factor) ** whole
        inside *= (sign * factor) ** left
    if constant < 0:
        constant, inside = -constant, -inside
    return rational(constant) ** exponent * outside * inside**exponent
