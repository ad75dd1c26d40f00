"""From SymPy's expressions to our own tree, ordered as engineers write them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

from sympy import Add, Expr, Mul, S

from grader.mechanics.exact.algebra import LONGEST_EXACT_NUMBER, Bracket
from grader.mechanics.exact.approximation import SymbolValues, approximate
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import X
from grader.notation import tree
from grader.notation.printing.formats import to_text
from grader.notation.tree import Node

_LOAD_LETTERS = "wqPWFMR"
_FUNCTION_NAMES = {"Abs": "abs", "Min": "min", "Max": "max", "log": "ln"}
_SIGNIFICANT = Context(prec=15)


def to_tree(
    value: Expr,
    order: Sequence[str] = (),
    typical: SymbolValues | None = None,
    decimals: bool = False,
) -> Node:
    """`order` ranks the symbols of a product, and `typical` the brackets along the beam.

    With `decimals`, 3927/80 is written 49.0875, as suits a formula whose numbers carry units.
    """
    return _Writer(tuple(order), typical or {}, decimals).node(value)


@dataclass(frozen=True)
class _Writer:
    order: tuple[str, ...]
    typical: SymbolValues
    decimals: bool

    def node(self, value: Expr) -> Node:
        if value.is_Add:
            return self._sum(value)
        if value.is_Symbol:
            return tree.Name(value.name)
        if value is S.Pi or value is S.Exp1:
            return tree.Constant("pi" if value is S.Pi else "e")
        if isinstance(value, Bracket):
            return tree.Macaulay(self.node(value.args[0]), int(value.args[1]))
        if value.is_Mul or value.is_Pow or value.is_Rational:
            return self._product(value)
        if not value.args:
            raise MechanicsError("the result is not a real number")
        name = type(value).__name__
        return tree.Call(_FUNCTION_NAMES.get(name, name), tuple(map(self.node, value.args)))

    def _sum(self, value: Expr) -> Node:
        terms = sorted(Add.make_args(value), key=self._term_rank)
        if not value.has(Bracket) and terms[0].as_coeff_Mul()[0] < 0:
            positive = [term for term in terms if term.as_coeff_Mul()[0] > 0]
            if positive:
                terms.remove(positive[0])
                terms.insert(0, positive[0])
        return tree.Sum(tuple(map(self.node, terms)))

    def _term_rank(self, term: Expr) -> tuple[object, ...]:
        """Powers of x from the highest down, then brackets from left to right."""
        powers = [factor.as_base_exp() for factor in Mul.make_args(term) if not factor.is_Rational]
        for base, _ in powers:
            if isinstance(base, Bracket):
                inside, power = base.args
                return (1, -approximate(inside, {**self.typical, X: 0.0}), int(power))
        degree = sum(approximate(n, {}) for base, n in powers if base == X)
        ranks = sorted((self._factor_rank(base), -approximate(n, {})) for base, n in powers)
        return (0, -degree, not ranks, ranks)

    def _factor_rank(self, base: Expr) -> tuple[int, int, str]:
        """Numbers, symbols, x, other factors, and then those in x. SymPy's order breaks ties."""
        if not base.is_Symbol:
            symbols = base.free_symbols
            return (4 if X in symbols else 3 if symbols else 0, 0, "")
        if base == X:
            return (2, 0, "")
        if base.name in self.order:
            return (1, self.order.index(base.name), "")
        return (1, len(self.order) + (base.name[0] not in _LOAD_LETTERS), base.name)

    def _product(self, value: Expr) -> Node:
        coefficient, rest = value.as_coeff_Mul()
        if not coefficient.is_Rational:
            raise MechanicsError("the result is not a real number")
        above, below = self._coefficient(abs(Fraction(coefficient.p, coefficient.q)))
        powers = [factor.as_base_exp() for factor in Mul.make_args(rest) if factor is not S.One]
        for base, exponent in sorted(powers, key=lambda power: self._factor_rank(power[0])):
            if base is S.Exp1 and exponent is not S.One:
                above.append(tree.Call("exp", (self.node(exponent),)))
            elif exponent.is_Rational and exponent < 0:
                below.append(self._power(base, -exponent))
            else:
                above.append(self._power(base, exponent))
        node = _joined(above)
        if below:
            node = tree.Quotient(node, _joined(below))
        return tree.Negation(node) if coefficient < 0 else node

    def _power(self, base: Expr, exponent: Expr) -> Node:
        if exponent is S.One:
            return self.node(base)
        if exponent is S.Half:
            return tree.Call("sqrt", (self.node(base),))
        return tree.Power(self.node(base), to_tree(exponent, self.order))

    def _coefficient(self, size: Fraction) -> tuple[list[Node], list[Node]]:
        rounded = _SIGNIFICANT.divide(Decimal(size.numerator), Decimal(size.denominator))
        rounded = rounded.normalize(_SIGNIFICANT)
        long = max(size.numerator, size.denominator) > LONGEST_EXACT_NUMBER
        short = self.decimals and size.denominator > 1 and len(rounded.as_tuple().digits) <= 8
        if long or short:
            text = f"{rounded:f}" if -7 < rounded.adjusted() < 12 else f"{rounded:e}"
            return [tree.Number(Fraction(rounded), text.replace("e+", "e"))], []
        above, below = (
            [tree.Number(Fraction(part), str(part))] if part != 1 else []
            for part in (size.numerator, size.denominator)
        )
        return [*above], [*below]


def _joined(factors: list[Node]) -> Node:
    if not factors:
        return tree.Number(Fraction(1), "1")
    return factors[0] if len(factors) == 1 else tree.Product(tuple(factors))


def describe(value: Expr) -> str:
    """An expression as an author would type it, for messages."""
    return to_text(to_tree(value, decimals=not value.free_symbols))


def describe_position(position: Expr) -> str:
    return describe(position) + (" m" if position and not position.free_symbols else "")
