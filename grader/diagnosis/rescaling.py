"""Slips that multiply the right answer by a fixed factor."""

from collections.abc import Iterator
from dataclasses import dataclass

from sympy import Expr, Rational, S

from grader.diagnosis.slip import Rank
from grader.notation.dimensions import Unit

_POWERS = (1, -1, 2, -2, 3, -3, 4, -4)
"""As far as a second moment of area takes a unit of length."""
_THOUSAND = Rational(1000)
_TWELVE = Rational(12)


@dataclass(frozen=True)
class Rescaling:
    mistake: str
    factor: Expr
    rank: Rank = Rank.USUAL


def rescalings(*, customary: bool, angle: Unit | None) -> Iterator[Rescaling]:
    """`customary`: the problem has US units. `angle`: the unit, if an angle is asked for."""
    yield Rescaling("sign", S.NegativeOne)
    for power in _POWERS:
        yield Rescaling("unit-prefix", _THOUSAND**power)
        if customary:
            yield Rescaling("unit-prefix", _TWELVE**power)
            for prefix in (_THOUSAND, 1 / _THOUSAND):
                yield Rescaling("unit-prefix", prefix * _TWELVE**power, Rank.RARE)
    if angle is not None:
        degrees = 180 / S.Pi
        yield Rescaling("degrees", degrees)
        yield Rescaling("degrees", 1 / degrees)
        if not angle.pi_power and angle.factor != 1:
            # The number of degrees, typed in a box for milliradians.
            yield Rescaling("degrees", degrees * Rational(angle.factor))


def powers_of_ten() -> Iterator[Rescaling]:
    """For a problem with centimetres, of which cm^4 is eight powers from m^4."""
    for power in (1, 2, 4, 5, 7, 8):
        yield Rescaling("unit-prefix", Rational(10) ** power)
        yield Rescaling("unit-prefix", Rational(10) ** -power)
