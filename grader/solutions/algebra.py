"""Scalars as polynomials in a position, and as linear forms in unknowns."""

from sympy import Symbol

from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ZERO, Ratio, Scalar, exact, generators_in
from grader.mechanics.model.structure import X

XI = Symbol("xi", real=True)
"""Runs along the beam where `X` already marks the point whose movement is sought."""

_UNKNOWN = "?"


def unknown_symbol(index: int) -> Symbol:
    """No author's name can be spelled like this."""
    return Symbol(f"{_UNKNOWN}{index:04}", real=True)


def unknowns_in(value: Scalar) -> list[Symbol]:
    """In the order in which they were introduced."""
    found = (g for g in generators_in(value) if g.is_Symbol and g.name.startswith(_UNKNOWN))
    return sorted(found, key=lambda unknown: unknown.name)


def coefficients(value: Scalar, variable: Symbol = X) -> list[Scalar]:
    """Of a polynomial in the variable, the constant first."""
    if not isinstance(value, Ratio) or variable not in value.ring.generators:
        return [value]
    index = value.ring.generators.index(variable)
    top, found = value.top, list[Scalar]()
    while not top.is_zero():
        found.append(value.ring.ratio(top.subs({index: 0}), value.bottom))
        top = top.derivative(index) / len(found)
    return found


def is_polynomial_in_x(value: Scalar) -> bool:
    """Of at least the first degree."""
    if X not in generators_in(value):
        return False
    return bool(value.bottom.derivative(value.ring.generators.index(X)).is_zero())


def put(value: Scalar, new: Scalar, variable: Symbol = X) -> Scalar:
    return polynomials.evaluated(coefficients(value, variable), new)


def linear_parts(value: Scalar, unknowns: list[Symbol]) -> tuple[dict[Symbol, Scalar], Scalar]:
    """The coefficient of each unknown, and what is left."""
    parts = {}
    for unknown in unknowns:
        value, parts[unknown] = [*coefficients(value, unknown), ZERO][:2]
    return parts, value


def derivative(value: Scalar) -> Scalar:
    return polynomials.evaluated(polynomials.differentiated(coefficients(value)), exact(X))


def primitive(value: Scalar, variable: Symbol) -> Scalar:
    integrated = polynomials.integrated(coefficients(value, variable))
    return polynomials.evaluated(integrated, exact(variable))


def area_under(value: Scalar, start: Scalar, end: Scalar, variable: Symbol = X) -> Scalar:
    integrated = polynomials.integrated(coefficients(value, variable))
    return polynomials.evaluated(integrated, end) - polynomials.evaluated(integrated, start)


def same(first: Scalar, second: Scalar) -> bool:
    return not first - second
