"""The value of a formula with no symbols: exact where it is rational."""

from decimal import localcontext
from fractions import Fraction

from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError
from grader.notation.evaluation import DIGITS, PI, evaluate
from grader.notation.limits import HIGHEST_POWER
from grader.notation.tree import Negation, Node, Number, Power, Product, Quotient, Sum

_MOST_BITS = 20_000
_OUT_OF_RANGE = "This number is too large or too small to work with."


def convert(amount: Fraction, source: Unit, target: Unit) -> Fraction:
    """Exact, but for the 60 figures of pi between degrees and radians."""
    converted = amount * source.factor / target.factor
    turns = source.pi_power - target.pi_power
    return converted * Fraction(PI) ** turns if turns else converted


def exact_value(node: Node) -> Fraction:
    if (rational := _rational(node)) is not None:
        return rational
    with localcontext(DIGITS):
        [value] = evaluate(node, {}, 1)
    if not value.is_finite():
        raise NotationError(
            "This is not a real number. Look for a division by zero, the root of a negative "
            "number, or a very high power."
        )
    if value and abs(value.adjusted()) > 2 * HIGHEST_POWER:
        raise NotationError(_OUT_OF_RANGE)
    return Fraction(value)


def _rational(node: Node) -> Fraction | None:
    """None where the value is irrational, undefined, or too long to be worth keeping exact."""
    match node:
        case Number(value):
            return value
        case Negation(operand):
            inner = _rational(operand)
            return None if inner is None else -inner
        case Sum(parts) | Product(parts):
            adds = isinstance(node, Sum)
            total = Fraction(0 if adds else 1)
            for part in parts:
                each = _rational(part)
                if each is None or _bits(total) > _MOST_BITS:
                    return None
                total = total + each if adds else total * each
            return total
        case Quotient(numerator, denominator):
            above, below = _rational(numerator), _rational(denominator)
            if above is None or not below or _bits(above) + _bits(below) > _MOST_BITS:
                return None
            return above / below
        case Power(base, exponent):
            raised, power = _rational(base), _rational(exponent)
            if not raised or power is None or power.denominator != 1:
                return None
            return raised ** int(power) if _bits(raised) * abs(power) <= _MOST_BITS else None
    return None


def _bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())
