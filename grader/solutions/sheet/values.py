"""Writes values, which are worked in SI, in the student's own units."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Expr, Mul, Rational, Symbol

from grader.mechanics.exact.algebra import Bracket, factored, terms_in_x
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.exact.scalars import ZERO, Polynomial, Ratio, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region, symbols_in
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import X
from grader.notation import tree
from grader.notation.dimensions import LENGTH, PURE, Dimension, Unit
from grader.notation.printing.formats import FIGURES, rounded
from grader.notation.tree import Name, Negation, Node, Number, Sum
from grader.notation.units.spelling import parse_unit
from grader.solutions.algebra import (
    XI,
    coefficients,
    is_polynomial_in_x,
    linear_parts,
    same,
    unknown_symbol,
    unknowns_in,
)
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet

_WORKING_FIGURES = FIGURES + 1
"""One more than an answer has, so that the working can be checked on a calculator."""

_MOST_FIGURES = 7
_LONGEST_EXACT_PART = 10**7
_ROOT_NOISE = 1e-22
"""Roots are kept to 40 figures, so what is left of a difference between them is zero."""


@dataclass(frozen=True)
class AuthorNotation:
    """The author's names and units, in one part of a solution."""

    region: Region
    dimensions: Mapping[str, Dimension]
    values: Mapping[str, Expr]
    """What each name stands for here: a number, or a formula of the symbols."""
    working_unit: Callable[[Dimension], Unit]
    """In the one system of force and length that all equations use."""
    exact: bool
    """Whether to write fractions, as suits a beam whose lengths are symbols."""


def _shortened(value: float | Fraction) -> Fraction:
    """With a further figure where the reader would otherwise round it the wrong way."""
    figures, answer = _WORKING_FIGURES, rounded(value, FIGURES)
    while figures < _MOST_FIGURES and rounded(rounded(value, figures), FIGURES) != answer:
        figures += 1
    whole_figures = len(str(abs(int(value))))
    return rounded(value, max(figures, whole_figures if whole_figures <= _MOST_FIGURES else 0))


def decimal(value: float | Fraction, figures: int | None = None) -> Node:
    short = rounded(value, figures) if figures else _shortened(value)
    return maths.signed(-1 if short < 0 else 1, Number(abs(short)))


def with_unit(amount: float | Fraction, unit: Unit, figures: int | None = None) -> Node:
    if unit.text in ("", "1") or not amount:
        return decimal(amount, figures)
    if reciprocal := re.fullmatch(r"1/([A-Za-z]+)", unit.text):
        # After a number, the 1 of `1/m` reads as one more digit.
        unit = replace(unit, text=f"{reciprocal[1]}^-1")
    short = rounded(amount, figures) if figures else _shortened(amount)
    return maths.signed(-1 if short < 0 else 1, tree.Quantity(abs(short), unit))


def amount_of(value: Scalar, unit: Unit) -> float | Fraction:
    """Of a value that holds no symbol."""
    if isinstance(value, Ratio) or unit.pi_power:
        return value_at(value, {}) / unit.size
    amount = Fraction(int(value.p), int(value.q))
    is_noise = amount.denominator > 10**30 and abs(amount) < _ROOT_NOISE
    return 0.0 if is_noise else amount / unit.factor


def _growth(dimension: Dimension) -> float:
    """The logarithm of a change of units that no other dimension shares."""
    weights = zip(
        (dimension.force, dimension.length, dimension.time, dimension.temperature),
        (2, 3, 5, 7),
        strict=True,
    )
    return sum(exponent * math.log(base) for exponent, base in weights)


class Writer:
    def __init__(self, vocabulary: AuthorNotation, sheet: Sheet) -> None:
        self.vocabulary = vocabulary
        self._sheet = sheet
        self._dimensions = {**vocabulary.dimensions, X.name: LENGTH, XI.name: LENGTH}
        self._unknowns: dict[str, Node] = {}
        self._point = dict(vocabulary.region.typical)
        self._growths: dict[Expr, float] = {}
        self._units: dict[Dimension, Unit] = {}

    def unknown(self, name: Node, dimension: Dimension) -> Scalar:
        symbol = unknown_symbol(len(self._unknowns))
        self._unknowns[symbol.name] = name
        self._dimensions[symbol.name] = dimension
        return exact(symbol)

    def name_of(self, unknown: Symbol) -> Node:
        return self._unknowns[unknown.name]

    def dimension_of(self, unknown: Symbol) -> Dimension:
        return self._dimensions[unknown.name]

    def focus(self, variable: Symbol, place: float) -> None:
        """Says about where a variable is, so that distances are written the positive way round."""
        self._point[variable] = place

    def size(self, value: Scalar) -> float:
        """In SI, with any symbols at their typical values."""
        return value_at(value, self._point)

    def sign(self, value: Scalar) -> int:
        return -1 if self.size(value) < 0 else 1

    def free_letter(self, choices: Sequence[str], value: Scalar | None = None) -> str:
        """The first that the author has not used for something else."""
        values = self.vocabulary.values
        for choice in choices:
            if choice in values and value is not None and same(exact(values[choice]), value):
                return choice
        return next((c for c in choices if c not in self._dimensions), choices[0] + "′")

    def unit(self, dimension: Dimension) -> Unit:
        if dimension not in self._units:
            self._units[dimension] = self.vocabulary.working_unit(dimension)
        return self._units[dimension]

    def quantity(self, value: Scalar, dimension: Dimension, unit: Unit | None = None) -> Node:
        """With its unit, unless it holds a symbol."""
        if self._sheet.is_muted or symbols_in(value) or (dimension == PURE and unit is None):
            return self.number(value, dimension)
        unit = unit or self.unit(dimension)
        return with_unit(amount_of(value, unit), unit)

    def result(self, value: Scalar, dimension: Dimension, is_angle: bool = False) -> Node:
        return self.quantity(value, dimension, parse_unit("rad") if is_angle else None)

    def has_symbols(self, value: Scalar) -> bool:
        return bool(symbols_in(value))

    def length(self, value: Scalar) -> Node:
        return self.number(value, LENGTH)

    def number(self, value: Scalar, dimension: Dimension) -> Node:
        """In the working units, which are left out."""
        if self._sheet.is_muted or not value:
            return maths.NOUGHT
        parts, rest = linear_parts(value, unknowns_in(value))
        terms = [exact(unknown) * coefficient for unknown, coefficient in parts.items()]
        written = (self._plain(term, dimension) for term in [*terms, rest] if term)
        return maths.total(term for node in written for term in maths.terms_of(node))

    def polynomial(self, value: Scalar, dimension: Dimension, variable: Symbol = X) -> Node:
        """One term for each power of the variable."""
        if self._sheet.is_muted:
            return maths.NOUGHT
        terms = []
        for degree, coefficient in enumerate(coefficients(value, variable)):
            if self.vocabulary.exact and not unknowns_in(coefficient):
                terms.append(self.number(coefficient * exact(variable) ** degree, dimension))
            else:
                size = self.number(coefficient, dimension / LENGTH**degree)
                terms.append(maths.product(size, maths.power(Name(variable.name), degree)))
        return maths.total(term for node in terms for term in maths.terms_of(node))

    def function(self, value: Expr, dimension: Dimension) -> Node:
        """Of x, perhaps with Macaulay brackets."""
        plain, brackets = ZERO, []
        for shape, coefficient in terms_in_x(value).items():
            if not isinstance(shape, Bracket):
                plain += coefficient * exact(shape)
                continue
            start, power = exact(X - shape.args[0]), int(shape.args[1])
            inside = maths.total([Name(X.name), maths.negated(self.length(start))])
            size = self.number(coefficient, dimension / LENGTH**power)
            term = maths.product(size, tree.Macaulay(inside, power))
            brackets.append(((self.size(start), power), term))
        written = self.polynomial if is_polynomial_in_x(plain) else self.number
        later = (term for _, term in sorted(brackets, key=lambda pair: pair[0]))
        return maths.total([*maths.terms_of(written(plain, dimension)), *later])

    def _plain(self, value: Scalar, dimension: Dimension) -> Node:
        if self.vocabulary.exact and self._is_tidy(value, dimension):
            node = self._tree(factored(value, Region(sizes=self._point)))
            if isinstance(node, Negation) and isinstance(node.operand, Sum):
                return Sum(tuple(map(maths.negated, node.operand.terms)))
            return node
        if not symbols_in(value):
            return decimal(amount_of(value, self.unit(dimension)))
        above, below = self._monomials(value, value.top), self._monomials(value, value.bottom)
        lead = next(iter(below.values()))
        top = self._sum(above, lead * self.unit(dimension).size)
        return maths.over(top, self._sum(below, lead))

    def _tree(self, value: Expr) -> Node:
        return maths.renamed(to_tree(value, list(self._unknowns)), self._unknowns)

    def _is_tidy(self, value: Scalar, dimension: Dimension) -> bool:
        """Whether its numbers are short and stand for no quantity, so need no units."""
        if not isinstance(value, Ratio):
            return dimension == PURE and max(abs(value.p), value.q) < _LONGEST_EXACT_PART
        growths = [self._growth_of(generator) for generator in value.ring.generators]
        found = []
        for polynomial, offset in ((value.top, 0.0), (value.bottom, _growth(dimension))):
            for exponents, number in polynomial.terms():
                if max(abs(number.p), number.q) > _LONGEST_EXACT_PART:
                    return False
                pairs = zip(exponents, growths, strict=True)
                found.append(offset + sum(int(n) * growth for n, growth in pairs if n))
        return max(found) - min(found) < 1e-6

    def _growth_of(self, generator: Expr) -> float:
        if generator not in self._growths:
            here = {s: self._point.get(s) or 1.0 for s in generator.free_symbols}
            grown = {s: v * math.exp(_growth(self.dimension_of(s))) for s, v in here.items()}
            before = approximate(generator, here)
            ratio = approximate(generator, grown) / before if before else math.nan
            self._growths[generator] = math.log(ratio) if ratio > 0 else math.inf
        return self._growths[generator]

    def _monomials(self, value: Ratio, polynomial: Polynomial) -> dict[Expr, float]:
        """The coefficient of each product of symbols, these being in the working units."""
        found: dict[Expr, float] = {}
        for exponents, number in polynomial.terms():
            size, letters = float(number), []
            for generator, exponent in zip(value.ring.generators, map(int, exponents), strict=True):
                if exponent:
                    factor, letter = self._in_working_units(generator)
                    size *= factor**exponent
                    letters.append(letter**exponent)
            monomial = Mul(*letters)
            found[monomial] = found.get(monomial, 0.0) + size
        return found

    def _in_working_units(self, generator: Expr) -> tuple[float, Expr]:
        if not generator.free_symbols:
            return approximate(generator, {}), Mul()
        units = {s: self.unit(self.dimension_of(s)) for s in generator.free_symbols}
        if generator.is_Symbol:
            return units[generator].size, generator
        return 1.0, generator.xreplace({s: s * Rational(u.factor) for s, u in units.items()})

    def _sum(self, monomials: Mapping[Expr, float], divisor: float) -> Node:
        terms = [
            maths.product(decimal(size / divisor), self._tree(monomial))
            for monomial, size in monomials.items()
        ]
        if len(terms) == 2:
            terms.sort(key=lambda term: isinstance(term, Negation))
        return maths.total(terms)
