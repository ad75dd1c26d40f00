"""Works a formula out at many points at once, in 60-figure decimals.

Decimal arithmetic is specified to the last digit, so every machine gets the same result, and typed
decimals are exact in it. A value that is not a real number comes out as NaN or an infinity.
"""

from collections.abc import Callable, Mapping
from decimal import ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from itertools import chain
from math import isqrt
from operator import add, mul, neg, truediv
from threading import local
from typing import Any, assert_never

from grader.notation.limits import HIGHEST_POWER
from grader.notation.names import TRIGONOMETRIC
from grader.notation.tree import (
    Call,
    Comparison,
    Constant,
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
)

DIGITS = Context(
    prec=60, rounding=ROUND_HALF_EVEN, Emin=-999_999, Emax=999_999, clamp=0, flags=[], traps=[]
)
"""Call `evaluate` under `decimal.localcontext(DIGITS)`."""
PI = Decimal("3.14159265358979323846264338327950288419716939937510582097494")
ZERO, ONE, NAN, INFINITY = Decimal(0), Decimal(1), Decimal("NaN"), Decimal("Infinity")
NOISE = Decimal("1e-48")
"""Terms that cancel to less than this share of their own size have cancelled."""

ValueColumn = list[Decimal]
Points = Mapping[str, ValueColumn]

_HALF = Decimal("0.5")
_THREAD = local()


def to_decimal(value: Fraction) -> Decimal:
    numerator, denominator = value.as_integer_ratio()
    return Decimal(numerator) if denominator == 1 else Decimal(numerator) / denominator


def evaluate(node: Node, points: Points, count: int, noise: Decimal = NOISE) -> ValueColumn:
    """The value at each of `count` points, given as a column of values for each name."""
    if not count:
        return []
    column = _Evaluator(points, noise).column(node)
    return column if len(column) == count else column * count


def _each(
    operation: Callable[[Decimal, Decimal], Decimal], left: ValueColumn, right: ValueColumn
) -> ValueColumn:
    """A column of one stands for a constant, and is worked out only once."""
    if len(left) == len(right):
        return list(map(operation, left, right))
    if len(left) == 1:
        return list(map(operation, left * len(right), right))
    return list(map(operation, left, right * len(left)))


class _Evaluator:
    def __init__(self, points: Points, noise: Decimal) -> None:
        self.points = points
        self.noise = noise

    def column(self, node: Node) -> ValueColumn:
        # Tests of exact type, commonest first: `match` takes several times as long here.
        if type(node) is Name:
            return self.points[node.name]
        if type(node) is Number:
            return [to_decimal(node.value)]
        if type(node) is Product:
            result = self.column(node.factors[0])
            for factor in node.factors[1:]:
                result = _each(mul, result, self.column(factor))
            return result
        if type(node) is Power:
            return _power(self.column(node.base), self.column(node.exponent))
        if type(node) is Quotient:
            below = self.column(node.denominator)
            if not all(below):
                below = [value or NAN for value in below]
            return _each(truediv, self.column(node.numerator), below)
        if type(node) is Negation:
            return list(map(neg, self.column(node.operand)))
        if type(node) is Sum:
            return self._sum(node)
        return self._rarer(node)

    def _rarer(self, node: Node) -> ValueColumn:
        match node:
            case Macaulay():
                return _macaulay(self.column(node.inside), node.power)
            case Call():
                return _call(node.function, [self.column(each) for each in node.arguments])
            case Constant():
                return [PI if node.name == "pi" else ONE.exp()]
            case Quantity():
                return [to_decimal(node.value * node.unit.factor) * PI**node.unit.pi_power]
            case Comparison():
                raise TypeError("A comparison has no value.")
            case Name() | Number() | Product() | Power() | Quotient() | Negation() | Sum():
                raise TypeError(f"{type(node).__name__} has no value.")
        assert_never(node)

    def _sum(self, node: Sum) -> ValueColumn:
        columns = [self.column(term) for term in node.terms]
        totals = columns[0]
        for column in columns[1:]:
            totals = _each(add, totals, column)
        noise = self.noise
        least = min(map(abs, filter(None, totals)), default=INFINITY)
        if least >= max(map(abs, chain(*columns))) * noise:
            return totals
        count = len(totals)
        rows = zip(*(each if len(each) == count else each * count for each in columns), strict=True)
        return [
            ZERO if total and abs(total) < max(map(abs, terms)) * noise else total
            for total, terms in zip(totals, rows, strict=True)
        ]


def _macaulay(inside: ValueColumn, power: int) -> ValueColumn:
    if power == 0:
        return [ZERO if value < ZERO else ONE if value.is_finite() else NAN for value in inside]
    if power == 1:
        return [ZERO if value < ZERO else value for value in inside]
    exponent = Decimal(power)
    if power < 0:
        # An impulse has no values. This stand-in has its dimension, and no other term can mimic it.
        return [ZERO if value <= ZERO else value**exponent for value in inside]
    return [ZERO if value < ZERO else value**exponent for value in inside]


def _power(bases: ValueColumn, exponents: ValueColumn) -> ValueColumn:
    if len(exponents) > 1:
        return _each(_one_power, bases, exponents)
    [exponent] = exponents
    if exponent == 2:
        return list(map(mul, bases, bases))
    if 0 < exponent <= HIGHEST_POWER and exponent == exponent.to_integral_value():
        return [base**exponent for base in bases]
    return [_one_power(base, exponent) for base in bases]


def _one_power(base: Decimal, exponent: Decimal) -> Decimal:
    if not base.is_finite() or not abs(exponent) <= HIGHEST_POWER:
        return NAN
    if not base:
        return ONE if not exponent else ZERO if exponent > 0 else NAN
    if exponent == exponent.to_integral_value():
        return base**exponent
    if 2 * exponent == (2 * exponent).to_integral_value():
        return _square_root(base) * base ** (exponent - _HALF)
    return _special("power", base, exponent)


def _square_root(value: Decimal) -> Decimal:
    """By integers, which is several times as fast as `Decimal.sqrt`."""
    if not value.is_finite() or value < 0:
        return NAN
    shift = 61 - value.adjusted() // 2
    return Decimal(isqrt(int(value.scaleb(2 * shift)))).scaleb(-shift)


def _call(function: str, arguments: list[ValueColumn]) -> ValueColumn:
    result = arguments[0]
    if function in ("min", "max"):
        choose = min if function == "min" else max
        for other in arguments[1:]:
            result = _each(lambda a, b: NAN if (a + b).is_nan() else choose(a, b), result, other)
        return result
    if function == "abs":
        return list(map(abs, result))
    if function == "sqrt":
        return list(map(_square_root, result))
    if function == "cbrt":
        return [_special("cbrt", abs(value)).copy_sign(value) for value in result]
    return [_special(function, value) for value in result]


def _mpmath() -> Any:
    """A context for this thread alone: mpmath changes its precision while it works."""
    if not hasattr(_THREAD, "context"):
        from mpmath import MPContext

        _THREAD.context = MPContext()
        _THREAD.context.dps = 65
    return _THREAD.context


def _special(function: str, *arguments: Decimal) -> Decimal:
    """mpmath works in integers, so unlike the C library it agrees from machine to machine."""
    if not all(value.is_finite() and abs(value.adjusted()) < 1000 for value in arguments):
        return NAN
    first = arguments[0]
    if function in TRIGONOMETRIC:
        return _circular(function, first)
    if function in ("exp", "sinh", "cosh", "tanh") and abs(first) > 100_000:
        return ONE.copy_sign(first) if function == "tanh" else NAN
    context = _mpmath()
    try:
        result = getattr(context, function)(*(context.mpf(str(value)) for value in arguments))
    except ZeroDivisionError:
        return NAN
    if not isinstance(result, context.mpf) or not context.isfinite(result):
        return NAN
    return +Decimal(context.nstr(result, 62))


def _circular(function: str, angle: Decimal) -> Decimal:
    """Exact zeros matter: `sin(pi)` is 0, and `tan(pi/2)` is not a number."""
    if abs(angle) > Decimal("1e40"):
        return NAN
    context = _mpmath()
    parts = [+Decimal(context.nstr(part, 62)) for part in context.cos_sin(context.mpf(str(angle)))]
    cosine, sine = (ZERO if abs(part) < abs(angle) * NOISE else part for part in parts)
    above, below = {
        "sin": (sine, ONE),
        "cos": (cosine, ONE),
        "tan": (sine, cosine),
        "cot": (cosine, sine),
        "sec": (ONE, cosine),
        "csc": (ONE, sine),
    }[function]
    return above / (below or NAN)
