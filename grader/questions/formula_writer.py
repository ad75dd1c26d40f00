"""Writes expressions in SI as text in a formula question's own units."""

from __future__ import annotations

import math
from fractions import Fraction

from sympy import Expr, Rational, S, Symbol

from grader.mechanics.exact.algebra import Bracket, simplified
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import X, symbol
from grader.notation.dimensions import LENGTH, Dimension
from grader.notation.display_units import composed
from grader.notation.names import rigidity_parts
from grader.notation.printing.formats import to_text
from grader.notation.units.spelling import parse_unit
from grader.templates.parameters import in_si
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope


class FormulaWriter:
    def __init__(self, question: Question, scope: Scope, allowed: dict[Symbol, Dimension]) -> None:
        self.question = question
        self.scope = scope
        self.allowed = allowed
        self.units = question.units or ("N", "m")
        point = scope.region.typical
        self._typical = {
            s: point.get(s, 1.0) / approximate(self._size(dimension), {})
            for s, dimension in allowed.items()
            if s != X
        }

    def unit(self, dimension: Dimension) -> str:
        return composed(dimension, *self.units).text

    def _size(self, dimension: Dimension) -> Expr:
        if self.question.units is None:
            return S.One
        force, length = (in_si(Fraction(1), parse_unit(unit)) for unit in self.units)
        return force ** S(dimension.force) * length ** S(dimension.length)

    def converted(self, value: Expr, dimension: Dimension) -> Expr:
        if self.question.units is None:
            return value
        scaled = value.xreplace({s: s * self._size(d) for s, d in self.allowed.items()})
        length = self._size(LENGTH)
        for bracket in scaled.atoms(Bracket):
            inside, power = bracket.args
            scaled = scaled.xreplace(
                {bracket: Bracket((inside / length).expand(), power) * length**power}
            )
        return simplified(scaled / self._size(dimension), self.scope.region)

    def text(self, value: Expr, dimension: Dimension) -> str:
        node = to_tree(
            self.converted(value, dimension),
            self.question.in_terms_of,
            self._typical,
            decimals=self.question.units is not None,
        )
        return to_text(node)

    def inequality(self, lesser: Expr, greater: Expr) -> str:
        # Both sides have one dimension, so any scale serves; most compare lengths.
        return f"{self.text(lesser, LENGTH)} < {self.text(greater, LENGTH)}"

    def typical(self) -> dict[str, float]:
        return {s.name: size for s, size in self._typical.items()}

    def range_of_x(self) -> tuple[str, str]:
        stretch = stretch_of(self.scope, self.question.over)
        ends = (stretch.start, stretch.end) if stretch else (S.Zero, self._length())
        # An end that the student has no symbol for is put where it typically is.
        hidden = {s for end in ends for s in end.free_symbols} - self.allowed.keys()
        start, end = ends
        if hidden:
            start, end = (self._in_allowed_symbols(each) for each in ends)
        return self.text(start, LENGTH), self.text(end, LENGTH)

    def _length(self) -> Expr:
        return self.scope.structure.members[0].length

    def _in_allowed_symbols(self, position: Expr) -> Expr:
        """A length of the same typical size, that grows with the student's own lengths."""
        if position.free_symbols <= self.allowed.keys():
            return position
        point = self.scope.region.typical
        lengths = [s for s, dimension in self.allowed.items() if dimension == LENGTH and s != X]
        yardstick = sum(lengths, S.Zero) if lengths else S.One
        ratio = approximate(position, point) / approximate(yardstick, point)
        return yardstick * Rational(f"{ratio:.3g}")

    def numbers_carry_units(self, value: Expr) -> bool:
        """Whether the formula would change with the units of force and length."""
        brackets = value.atoms(Bracket)
        if any(bracket.args[0].as_coeff_Add()[0] for bracket in brackets):
            return True
        point = {**self.scope.region.typical, X: 0.0}
        reach = [approximate(-b.args[0], point) for b in brackets]
        point[X] = 1.37 * max([*reach, 0.0]) or 0.37

        def growth(dimension: Dimension) -> float:
            return float(2.0**dimension.force * 3.0**dimension.length)

        grown = {s: point.get(s, 1.0) * growth(d) for s, d in self.allowed.items()}
        expected = approximate(value, point) * growth(self.question.dimension)
        return not math.isclose(approximate(value, grown), expected, rel_tol=1e-9)


def formula_writer(question: Question, scope: Scope) -> FormulaWriter:
    allowed = {symbol(name): _dimension_of(name, scope) for name in question.in_terms_of}
    return FormulaWriter(question, scope, allowed | ({X: LENGTH} if question.of_x else {}))


def _dimension_of(name: str, scope: Scope) -> Dimension:
    dimensions = scope.template.dimensions
    if name not in dimensions and (halves := rigidity_parts(name)):
        return dimensions[halves[0]] * dimensions[halves[1]]
    return dimensions[name]
