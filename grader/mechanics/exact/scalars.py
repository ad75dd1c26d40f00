"""Exact arithmetic that cancels as it goes.

A scalar is a rational number or a ratio of polynomials, on FLINT, the backend of SymPy's own
`QQ`. SymPy's fraction fields take their greatest common divisors in Python, which is some fifty
times slower. Whatever is not rational in the symbols, such as `pi` or a root, is a generator too.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx
from sympy import Add, Expr, Integer, Mul, Pow, Rational, S, factorint

from grader.mechanics.model.errors import MechanicsError

Scalar: TypeAlias = Any
"""An `fmpq` or a `Ratio`. A constant is always an `fmpq`."""
Polynomial: TypeAlias = Any

ZERO = fmpq(0)
ONE = fmpq(1)

MOST_TERM_PRODUCTS = 2_000_000
_LARGEST_SPLIT_RADICAND = 10**12


class Ring:
    """Polynomials in some generators. `relations` say what the powers of each root reduce to."""

    def __init__(self, generators: frozenset[Expr]) -> None:
        # Outer roots come first, so that division by a relation removes powers of the root.
        self.generators = tuple(sorted(generators, key=_rank))
        self.context = fmpq_mpoly_ctx.get(tuple(map(_label, self.generators)), "lex")
        self.one = self.context.constant(1)
        self.relations = []
        for generator, variable in zip(self.generators, self.context.gens(), strict=True):
            radicand = _radicand(generator)
            if radicand is not None:
                self.relations.append(variable**generator.exp.q - self.adopt(radicand)[0])

    def adopt(self, value: Scalar) -> tuple[Polynomial, Polynomial]:
        if not isinstance(value, Ratio):
            return self.context.constant(value), self.one
        if value.ring is self:
            return value.top, value.bottom
        context = self.context
        return value.top.project_to_context(context), value.bottom.project_to_context(context)

    def ratio(self, top: Polynomial, bottom: Polynomial) -> Scalar:
        for relation in self.relations:
            top, bottom = top % relation, bottom % relation
        if top.is_zero():
            return ZERO
        if not bottom.is_one():
            shared = top.gcd(bottom)
            if not shared.is_one():
                top, bottom = top / shared, bottom / shared
            lead = bottom.leading_coefficient()
            if lead != 1:
                top, bottom = top / lead, bottom / lead
        if top.is_constant() and bottom.is_one():
            return top.leading_coefficient()
        return Ratio(self, top, bottom)

    def expression(self, polynomial: Polynomial) -> Expr:
        terms = []
        for exponents, coefficient in polynomial.terms():
            powers = [g ** int(n) for g, n in zip(self.generators, exponents, strict=True) if n]
            terms.append(Mul(rational(coefficient), *powers))
        return Add(*terms)


class Ratio:
    """A ratio of polynomials in lowest terms; never a constant, so never zero."""

    __slots__ = ("bottom", "ring", "top")

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial) -> None:
        self.ring = ring
        self.top = top
        self.bottom = bottom

    def _beside(self, other: Ratio) -> tuple[Ring, Polynomial, Polynomial, Polynomial, Polynomial]:
        ring = self.ring if self.ring is other.ring else _union(self.ring, other.ring)
        a, b = ring.adopt(self)
        c, d = ring.adopt(other)
        if (len(a) + len(b)) * (len(c) + len(d)) > MOST_TERM_PRODUCTS:
            raise MechanicsError("the formula grows too long to work with; use fewer symbols")
        return ring, a, b, c, d

    def __add__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Ratio):
            return Ratio(self.ring, self.top + self.bottom * other, self.bottom) if other else self
        ring, a, b, c, d = self._beside(other)
        if b == d:
            return ring.ratio(a + c, b)
        shared = b.gcd(d)
        return ring.ratio(a * (d / shared) + c * (b / shared), b * (d / shared))

    def __mul__(self, other: Scalar) -> Scalar:
        if not isinstance(other, Ratio):
            return Ratio(self.ring, self.top * other, self.bottom) if other else ZERO
        ring, a, b, c, d = self._beside(other)
        return ring.ratio(a * c, b * d)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Scalar:
        return Ratio(self.ring, -self.top, self.bottom)

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar) -> Scalar:
        return self * (ONE / other)

    def __rtruediv__(self, other: Scalar) -> Scalar:
        lead = self.top.leading_coefficient()
        return Ratio(self.ring, self.bottom / lead, self.top / lead) * other

    def __pow__(self, exponent: int) -> Scalar:
        base = self if exponent >= 0 else ONE / self
        result = ONE
        for _ in range(abs(exponent)):
            result = base * result
        return result

    def __repr__(self) -> str:
        return f"Ratio({expression(self)})"


def exact(value: Expr) -> Scalar:
    if value.is_Rational:
        return fmpq(value.p, value.q)
    return _exact(value)


@lru_cache(maxsize=2048)
def _exact(value: Expr) -> Scalar:
    if value.is_Add:
        return sum(map(exact, value.args), ZERO)
    if value.is_Mul:
        return _product(map(exact, value.args))
    if not (value.is_Pow and value.exp.is_Rational):
        return _generator(value)
    base, exponent = value.args
    if exponent.is_Integer:
        scalar = exact(base)
        if not scalar and exponent.p < 0:
            raise MechanicsError("this divides by zero")
        return scalar**exponent.p
    # Roots of primes are independent, which keeps the test for zero exact.
    splits = base.is_Integer and 0 < base < _LARGEST_SPLIT_RADICAND
    powers = factorint(base.p).items() if splits else [(base, 1)]
    root = Rational(1, exponent.q)
    return _product(_generator(Pow(part, root)) ** (int(n) * exponent.p) for part, n in powers)


def rational(number: Scalar) -> Expr:
    if number.q == 1:
        return Integer(int(number.p))
    return Rational.from_coprime_ints(int(number.p), int(number.q))


def factors(value: Ratio) -> tuple[Scalar, list[tuple[Polynomial, int]]]:
    """A constant, and irreducible polynomials of the value's ring with their powers."""
    above, tops = value.top.factor()
    below, bottoms = value.bottom.factor()
    powers = [(factor, int(n)) for factor, n in tops]
    return above / below, powers + [(factor, -int(n)) for factor, n in bottoms]


def expression(value: Scalar) -> Expr:
    """The scalar for SymPy, in factors."""
    if not isinstance(value, Ratio):
        return rational(value) if value else S.Zero
    constant, powers = factors(value)
    return Mul(rational(constant), *(value.ring.expression(part) ** n for part, n in powers))


def generators_in(value: Scalar) -> set[Expr]:
    if not isinstance(value, Ratio):
        return set()
    degrees = zip(value.ring.generators, value.top.degrees(), value.bottom.degrees(), strict=True)
    return {generator for generator, above, below in degrees if above > 0 or below > 0}


def _product(values: Iterable[Scalar]) -> Scalar:
    result = ONE
    for value in values:
        result = result * value
    return result


def _generator(value: Expr) -> Scalar:
    radicand = _radicand(value)
    inner = radicand.ring.generators if isinstance(radicand, Ratio) else ()
    ring = _ring(frozenset((value, *inner)))
    return Ratio(ring, ring.context.gens()[ring.generators.index(value)], ring.one)


def _radicand(generator: Expr) -> Scalar | None:
    """The polynomial of which this is a root, if it is one."""
    if not (generator.is_Pow and generator.exp.is_Rational):
        return None
    radicand = exact(generator.base)
    return None if isinstance(radicand, Ratio) and not radicand.bottom.is_one() else radicand


@lru_cache(maxsize=2048)
def _label(generator: Expr) -> str:
    text = generator.name if generator.is_Symbol else str(generator)
    return ("s" if generator.is_Symbol else "f") + text.encode().hex()


def _rank(generator: Expr) -> tuple[int, str]:
    depth = 0 if generator.is_Atom else len(generator.atoms(Pow))
    return -depth, _label(generator)


@lru_cache(maxsize=1024)
def _ring(generators: frozenset[Expr]) -> Ring:
    return Ring(generators)


@lru_cache(maxsize=4096)
def _union(first: Ring, second: Ring) -> Ring:
    return _ring(frozenset(first.generators + second.generators))
