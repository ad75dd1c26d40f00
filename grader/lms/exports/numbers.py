"""A numeric key as an LMS wants it: a bare number, and an absolute margin."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from grader.marking.key import NumberKey, key_unit
from grader.marking.numbers import allowance, rounding
from grader.notation.printing.formats import format_number
from grader.notation.printing.markup import scale_and_unit, with_scale

_FIGURES = 12
_CANVAS_STEP = Fraction(1, 10_000)
# Four decimals then move a bound by a twentieth of the margin, or little more.
_CANVAS_LEAST_MARGIN = 20 * _CANVAS_STEP
_THOUSANDTH = {
    "m": "mm",
    "mm": "µm",
    "rad": "mrad",
    "mrad": "µrad",
    "MN": "kN",
    "kN": "N",
    "kN·m": "N·m",
    "kN/m": "N/m",
    "kip": "lb",
    "kJ": "J",
    "J": "mJ",
    "GPa": "MPa",
    "MPa": "kPa",
}


@dataclass(frozen=True)
class Expected:
    value: Fraction
    margin: Fraction
    unit: str
    """As shown to the student; empty for a pure number."""
    power: int = 0
    """Of the ten that multiplies the unit, where no prefix says so."""

    @property
    def scaled_unit(self) -> str:
        return with_scale(self.power, self.unit)

    @property
    def instruction(self) -> str:
        if self.power:
            unit = self.scaled_unit.removeprefix("× ")
            return f"Enter only the number, in units of {unit}: for 2.5 × {unit}, enter 2.5."
        return f"Enter only the number, in {self.unit}." if self.unit else "Enter only the number."


def expected(key: NumberKey) -> Expected:
    value = abs(key.exact) if key.size_only else key.exact
    margin = max(allowance(key), rounding(key, key_unit(key.unit)))
    power, unit = scale_and_unit(key.unit)
    return Expected(value, margin, unit, power)


def to_four_decimals(exact: Expected) -> Expected:
    """Canvas keeps four decimals, so small answers are asked for in a smaller unit."""
    value, margin, unit, power = exact.value, exact.margin, exact.unit, exact.power
    while 0 < (margin or abs(value) / 100) < _CANVAS_LEAST_MARGIN:
        value, margin = value * 1000, margin * 1000
        if unit in _THOUSANDTH and not power:
            unit = _THOUSANDTH[unit]
        else:
            power -= 3
    nearest = round(value / _CANVAS_STEP) * _CANVAS_STEP
    # Rounded inward, so that nothing is accepted there that would be wrong here.
    steps = math.floor((margin - abs(nearest - value)) / _CANVAS_STEP)
    return Expected(nearest, max(0, steps) * _CANVAS_STEP, unit, power)


def decimal(number: Fraction, figures: int = _FIGURES) -> str:
    """With no exponent, which not every importer reads."""
    return f"{Decimal(format_number(number, figures)):f}"
