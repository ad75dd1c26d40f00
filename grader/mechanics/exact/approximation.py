"""The value of an expression or a scalar where its symbols have given values."""

import math
from collections.abc import Callable, Mapping

from flint import fmpq
from sympy import Expr, Symbol

from grader.mechanics.exact.scalars import ONE, Ratio, Scalar

SymbolValues = Mapping[Symbol, float]
"""A symbol that is left out is 1."""

_FUNCTIONS: dict[str, Callable[..., float]] = {
    "Abs": abs,
    "Min": min,
    "Max": max,
    "exp": math.exp,
    "log": math.log,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "cot": lambda angle: 1 / math.tan(angle),
    "sec": lambda angle: 1 / math.cos(angle),
    "csc": lambda angle: 1 / math.sin(angle),
    "sinh": math.sinh,
    "cosh": math.cosh,
    "tanh": math.tanh,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "acot": lambda ratio: math.atan(1 / ratio) if ratio else math.pi / 2,
    "asec": lambda ratio: math.acos(1 / ratio),
    "acsc": lambda ratio: math.asin(1 / ratio),
    "Bracket": lambda inside, power: inside**power if inside > 0 or inside == 0 <= power else 0.0,
}


def approximate(value: Expr, point: SymbolValues) -> float:
    """NaN where it is not a real number."""
    try:
        return _approximate(value, point)
    except (ArithmeticError, ValueError, TypeError):
        return math.nan


def _approximate(value: Expr, point: SymbolValues) -> float:
    if value.is_Symbol:
        return point.get(value, 1.0)
    if value.is_Rational:
        return float(value.p / value.q)
    if not value.args:
        return float(value)
    parts = [_approximate(part, point) for part in value.args]
    if value.is_Add:
        return math.fsum(parts)
    if value.is_Mul:
        return math.prod(parts)
    if value.is_Pow:
        return math.pow(*parts)
    function = _FUNCTIONS.get(type(value).__name__)
    return function(*parts) if function else math.nan


def value_at(value: Scalar, point: SymbolValues) -> float:
    """As `approximate`, but polynomials are summed exactly, so nothing is lost to cancelling."""
    if not isinstance(value, Ratio):
        return float(value)
    numbers = [approximate(generator, point) for generator in value.ring.generators]
    arguments = []
    for number, above, below in zip(
        numbers, value.top.degrees(), value.bottom.degrees(), strict=True
    ):
        if math.isfinite(number):
            arguments.append(fmpq(*number.as_integer_ratio()))
        elif above > 0 or below > 0:
            return math.nan
        else:
            arguments.append(ONE)
    try:
        return float(value.top(*arguments) / value.bottom(*arguments))
    except ArithmeticError:
        return math.nan
