"""A formula as a textbook prints it: a term for each load, powers in order, and short decimals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from sympy import Add, Expr, Mul, Rational, S, Symbol

from grader.marking.key import FormulaKey, key_unit
from grader.mechanics.exact.algebra import Bracket, factored, terms_in_x
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import ZERO, Ratio, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import X, symbol
from grader.notation import tree
from grader.notation.dimensions import Dimension
from grader.notation.printing.formats import FIGURES, format_number, rounded
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Node

_MOST_TERMS = 8
_LONGEST_DECIMAL = 6
_LONGEST_DENOMINATOR = 12
"""Of a fraction that is left as one where the numbers carry units."""


class _NotAlgebraic(Exception):
    """The formula calls a function, and is best left as it is."""


def shown_key(key: FormulaKey) -> Node:
    written = read_template_formula(key.formula, key.symbols)
    try:
        value = _expression(written)
    except _NotAlgebraic:
        return written
    dimensions = {name: key_unit(unit).dimension for name, unit in key.symbols.items()}
    return textbook_form(value, dimensions, key.typical, has_units=key.units is not None)


def textbook_form(
    value: Expr,
    dimensions: Mapping[str, Dimension],
    typical: Mapping[str, float],
    has_units: bool = False,
) -> Node:
    """The order of `dimensions` is that of the symbols in a product."""
    sizes = {each: typical.get(each.name, 1.0) for each in value.free_symbols - {X}}
    layout = _Layout(dimensions, sizes, Region(sizes=sizes))
    by_shape = sorted(terms_in_x(value).items(), key=lambda pair: layout.rank(pair[0]))
    whole = [(shape, size) for shape, size in by_shape if size]
    split = [(shape, share) for shape, size in whole for share in layout.shares(size)]
    terms = []
    for shape, size in split if len(split) <= _MOST_TERMS else whole:
        term = factored(size, layout.region, shape)
        terms.append(_in_decimals(term, layout) if has_units else layout.node(term))
    if len(terms) == 2 and not value.has(X):
        terms.sort(key=lambda term: isinstance(term, tree.Negation))
    return tree.Sum(tuple(terms)) if len(terms) > 1 else terms[0] if terms else to_tree(S.Zero)


@dataclass(frozen=True)
class _Layout:
    dimensions: Mapping[str, Dimension]
    sizes: Mapping[Symbol, float]
    region: Region

    def node(self, term: Expr, decimals: bool = False) -> Node:
        return to_tree(term, list(self.dimensions), self.sizes, decimals)

    def rank(self, shape: Expr) -> tuple[int, float, float]:
        """Rising powers of x, then brackets from left to right."""
        for bracket in shape.atoms(Bracket):
            inside, power = bracket.args
            return 1, -approximate(inside, {**self.sizes, X: 0.0}), float(power)
        base, power = shape.as_base_exp()
        return (0, 0, float(power)) if base == X and power.is_Rational else (0, 0, 0)

    def shares(self, size: Scalar) -> Sequence[Scalar]:
        """One for each load, and for each rigidity where the rigidities do not interact."""
        if not isinstance(size, Ratio):
            return [size]
        below = size.ring.expression(size.bottom).factor()
        sums = (each for each in Mul.make_args(below) if each.has(Add))
        entangled = {name for each in sums for name in each.free_symbols}
        apart = [
            each
            for each in self.sizes.keys() - entangled
            if each.name in self.dimensions and self.dimensions[each.name].force
        ]
        groups: dict[Expr, Scalar] = {}
        for term in Add.make_args(size.ring.expression(size.top).expand()):
            cause = (term / below).as_independent(*apart, as_Add=False)[1] if apart else S.One
            groups[cause] = groups.get(cause, ZERO) + exact(term / below)
        return [groups[cause] for cause in sorted(groups, key=self._place_of)]

    def _place_of(self, cause: Expr) -> tuple[list[int], str]:
        order = list(self.dimensions)
        return sorted(order.index(each.name) for each in cause.free_symbols) or [len(order)], str(
            cause
        )


def _in_decimals(term: Expr, layout: _Layout) -> Node:
    coefficient, rest = term.as_coeff_Mul()
    size = abs(Fraction(coefficient.p, coefficient.q))
    if rounded(size, _LONGEST_DECIMAL) == size or (
        size.denominator <= _LONGEST_DENOMINATOR and size.numerator < 100
    ):
        return layout.node(term, decimals=True)
    short = rounded(size, FIGURES)
    number: Node = tree.Number(short, format_number(short, FIGURES))
    match layout.node(rest, decimals=True) if rest != 1 else None:
        case None:
            node = number
        case tree.Quotient(tree.Number(), below):
            node = tree.Quotient(number, below)
        case tree.Quotient(above, below):
            node = tree.Quotient(tree.Product((number, above)), below)
        case letters:
            node = tree.Product((number, letters))
    return tree.Negation(node) if coefficient < 0 else node


def _expression(node: Node) -> Expr:
    parts = [_expression(part) for part in tree.children(node)]
    match node:
        case tree.Number(value):
            return Rational(value.numerator, value.denominator)
        case tree.Name(name):
            return X if name == X.name else symbol(name)
        case tree.Negation():
            return -parts[0]
        case tree.Sum():
            return Add(*parts)
        case tree.Product():
            return Mul(*parts)
        case tree.Quotient():
            return parts[0] / parts[1]
        case tree.Power() if parts[1].is_Integer:
            return parts[0] ** parts[1]
        case tree.Macaulay(_, power):
            return Bracket(parts[0], power)
    raise _NotAlgebraic
