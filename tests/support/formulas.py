"""Random formulas for property tests, and an independent way to work them out."""

from fractions import Fraction

import sympy
from hypothesis import strategies as st

from grader.notation.tree import (
    Call,
    Macaulay,
    Name,
    Negation,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
)

SYMBOLS = {"P": "N", "w_0": "N/m", "L": "m", "a": "m", "x": "m", "EI": "N*m^2", "theta": ""}

names = st.sampled_from(sorted(SYMBOLS)).map(Name)
integers = st.integers(1, 400).map(lambda value: Number(Fraction(value)))
decimals = st.builds(
    lambda a, b: Number(Fraction(a, 10**b)), st.integers(0, 9999), st.integers(0, 12)
)
powers = st.integers(2, 4).map(lambda value: Number(Fraction(value)))


def _several(parts):
    return st.lists(parts, min_size=2, max_size=3).map(tuple)


def _algebraic(parts):
    return st.one_of(
        _several(parts).map(Sum),
        _several(parts).map(Product),
        st.builds(Power, parts, powers),
        st.builds(Quotient, parts, names | integers),
    )


def _any(parts):
    functions = st.sampled_from(["sqrt", "abs", "sin", "atan", "ln", "cbrt", "log10"])
    return st.one_of(
        _algebraic(parts),
        st.builds(Negation, parts),
        st.builds(Quotient, parts, parts),
        st.builds(Power, names, names | powers.map(Negation) | st.builds(Quotient, powers, powers)),
        st.builds(Macaulay, parts, st.integers(0, 4)),
        st.builds(Call, functions, st.tuples(parts)),
        st.builds(Call, st.sampled_from(["min", "max"]), _several(parts)),
    )


any_formula = st.recursive(names | integers | decimals, _any, max_leaves=12)
positive_formula = st.recursive(names | integers, _algebraic, max_leaves=6)


def to_sympy(node):
    match node:
        case Number(value):
            return sympy.Rational(value)
        case Name(name):
            return sympy.Symbol(name, positive=True)
        case Sum(terms):
            return sympy.Add(*map(to_sympy, terms))
        case Product(factors):
            return sympy.Mul(*map(to_sympy, factors))
        case Quotient(above, below):
            return to_sympy(above) / to_sympy(below)
        case Power(base, exponent):
            return to_sympy(base) ** to_sympy(exponent)
    raise TypeError(node)
