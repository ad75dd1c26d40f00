"""Writes a structure's values as labels, in the reader's units."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from sympy import Add, Expr, Mul, Rational, pi

from grader.figures import inline
from grader.figures.scene import Slant
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import Couple, Distributed, Force, Origin, Polar, X
from grader.notation import tree
from grader.notation.dimensions import FORCE, INTENSITY, LENGTH, MOMENT, PURE, Dimension, Unit
from grader.notation.display_units import composed
from grader.notation.printing.formats import rounded
from grader.notation.tree import Node

STAND_IN_TURN = 50.0
"""In degrees: how an angle with no value is drawn."""


@dataclass(frozen=True)
class Directed:
    """A load's labels, which are positive in the direction `sign`."""

    labels: tuple[str, ...]
    sign: int


class Labeller:
    """Numbers are rounded to four figures unless `exact`.

    `dimensions` holds the symbols' own, so that numbers beside them can be given units.
    """

    def __init__(
        self,
        unit_for: Callable[[Dimension], Unit] = lambda each: composed(each, "kN", "m"),
        dimensions: Mapping[str, Dimension] | None = None,
        exact: bool = False,
    ) -> None:
        self.unit_for = unit_for
        self._dimensions = {X.name: LENGTH, **(dimensions or {})}
        self._exact = exact

    def value(self, value: Expr, dimension: Dimension, origin: Origin = ()) -> str:
        """`origin` is where the author wrote it, for a subclass that knows how they did."""
        return inline.formula(self._node(value, dimension))

    def length(self, value: Expr) -> str:
        return self.value(value, LENGTH)

    def lacks_value(self, position: Expr) -> bool:
        return bool(position.free_symbols)

    def point_load(self, load: Force | Couple, size: float) -> Directed:
        """`size` is the load's value in the drawing's sample of the structure."""
        value = load.up if isinstance(load, Force) else load.counterclockwise
        sign = _written_sign(value, size)
        dimension = FORCE if isinstance(load, Force) else MOMENT
        return Directed((self.value(sign * value, dimension),), sign)

    def horizontal_load(self, load: Force, size: float) -> Directed:
        sign = _written_sign(load.right, size)
        return Directed((self.value(sign * load.right, FORCE),), sign)

    def slant(self, polar: Polar, origin: Origin, degrees: float) -> Slant:
        """`degrees` is the angle in the drawing's sample of the structure."""
        constant, rest = polar.angle.as_independent(*polar.angle.free_symbols, as_Add=True)
        if not polar.angle.free_symbols:
            return slant_in_degrees(degrees)
        if not (constant * 2 / pi).is_Integer:
            constant, rest = 0 * pi, polar.angle
        sign = -1 if rest.could_extract_minus_sign() else 1
        label = self.value(sign * rest, PURE)
        return Slant(int(constant * 180 / pi) % 360, sign * STAND_IN_TURN, label)

    def spread(self, load: Distributed, is_ramp: bool, size: float) -> Directed:
        values = [load.up]
        if is_ramp:
            values = [load.up.subs(X, end).cancel() for end in (load.start, load.end)]
        sign = _written_sign(next((value for value in values if value), load.up), size)
        return Directed(tuple(self.value(sign * value, INTENSITY) for value in values), sign)

    def _node(self, value: Expr, dimension: Dimension) -> Node:
        if value == 0:
            return tree.Number(Fraction(0))
        if not value.free_symbols:
            return self._constant(value, dimension)
        if not self._hides_units(value, dimension):
            return _root_below(value) or to_tree(value, decimals=_has_long_fraction(value))
        symbols_first = sorted(Add.make_args(value.expand()), key=lambda t: (t.is_number, str(t)))
        terms = [self._term(term, dimension) for term in symbols_first]
        terms.sort(key=lambda term: isinstance(term, tree.Negation))
        return terms[0] if len(terms) == 1 else tree.Sum(tuple(terms))

    def _hides_units(self, value: Expr, dimension: Dimension) -> bool:
        """Whether some number in it stands for a quantity, as 2 does in `L - 2`."""
        terms = Add.make_args(value.expand())
        return any(self.dimension(term) not in (None, dimension) for term in terms)

    def _term(self, term: Expr, dimension: Dimension) -> Node:
        coefficient, rest = term.as_independent(*term.free_symbols, as_Add=False)
        if not term.free_symbols:
            return self._constant(term, dimension)
        own = self.dimension(rest)
        if own is None or own == dimension:
            return to_tree(term)
        size = self._constant(abs(coefficient), dimension / own)
        product: Node = tree.Product((size, to_tree(rest)))
        if isinstance(symbols := to_tree(rest), tree.Quotient) and rest.as_numer_denom()[0] == 1:
            product = tree.Quotient(size, symbols.denominator)
        return tree.Negation(product) if coefficient.is_negative else product

    def dimension(self, value: Expr) -> Dimension | None:
        """Of its symbols alone; None if that is not known."""
        if not value.free_symbols:
            return PURE
        if value.is_Symbol:
            return self._dimensions.get(value.name)
        if value.is_Pow and value.exp.is_Rational:
            base = self.dimension(value.base)
            return base and base ** Fraction(value.exp.p, value.exp.q)
        parts = [self.dimension(part) for part in value.args if part.free_symbols]
        if not value.is_Mul:
            return parts[0] if value.is_Add else None
        product = PURE
        for part in parts:
            if part is None:
                return None
            product *= part
        return product

    def _constant(self, value: Expr, dimension: Dimension) -> Node:
        unit = self.unit_for(dimension)
        size = approximate(value, {}) / unit.size
        if size < 0:
            return tree.Negation(self._constant(-value, dimension))
        amount = value / Rational(unit.factor.numerator, unit.factor.denominator)
        if not self._exact or unit.pi_power:
            return _with_unit(rounded(size), unit)
        if amount.is_Rational:
            return _with_unit(Fraction(amount.p, amount.q), unit)
        digits = inline.formula(to_tree(amount.expand(), decimals=True))
        shown = f"({digits})" if amount.expand().is_Add else digits
        return tree.Name(f"$${shown}\u00a0{inline.unit(unit.text)}$$")


def slant_in_degrees(degrees: float) -> Slant:
    """Marked by the acute angle to the horizontal."""
    base = 180 * math.floor(degrees / 180 + 0.5)
    turn = round(degrees - base, 9)
    if abs(turn) == 90:
        return Slant((base + int(turn)) % 360)
    return Slant(base % 360, turn, f"{round(abs(turn), 3):g}°" if turn else "")


def _with_unit(amount: Fraction, unit: Unit) -> Node:
    return tree.Number(amount) if unit.text in ("", "1") else tree.Quantity(amount, unit)


def _root_below(value: Expr) -> Node | None:
    """`L/√3`, which SymPy would hold as `√3 L/3`."""
    coefficient, rest = value.as_coeff_Mul()
    for root in Mul.make_args(rest):
        is_root = root.is_Pow and root.base.is_Integer and root.exp == Rational(1, 2)
        if is_root and coefficient.q == root.base and coefficient > 0:
            return tree.Quotient(to_tree(value * root), to_tree(root))
    return None


def _has_long_fraction(value: Expr) -> bool:
    coefficients = (Mul.make_args(term)[0] for term in Add.make_args(value))
    return any(
        c.is_Rational and 10**12 % c.q == 0 and min(c.q, abs(c.p)) > 12 for c in coefficients
    )


def _written_sign(value: Expr, size: float) -> int:
    """The direction in which a load reads with no minus sign, failing that the one it acts in."""
    signs = {bool(term.as_coeff_Mul()[0] > 0) for term in Add.make_args(value)}
    if value.free_symbols and len(signs) == 1 and not value.has(X):
        return 1 if signs.pop() else -1
    return 1 if size > 0 else -1
