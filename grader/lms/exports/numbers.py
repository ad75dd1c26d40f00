"""A numeric key as an LMS wants it: a bare number, and an absolute margin."""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from grader.marking.key import NumberKey
from grader.marking.numbers import allowance
from grader.notation.printing.formats import format_number, rounded, unit_text

_FIGURES = 12
_CANVAS_STEP = Fraction(1, 10_000)
# Four decimals then move a bound by a twentieth of the margin, or little more.
_CANVAS_LEAST_MARGIN = 20 * _CANVAS_STEP
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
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
    thousandths: int = 0
    """How many times the unit is divided by 1000, where no prefix says so."""

    @property
    def scaled_unit(self) -> str:
        power = f"× 10⁻{str(3 * self.thousandths).translate(_RAISED)}" if self.thousandths else ""
        return f"{power} {self.unit}".strip()

    @property
    def instruction(self) -> str:
        if self.thousandths:
            unit = self.scaled_unit.removeprefix("× ")
            return f"Enter only the number, in units of {unit}: for 2.5 × {unit}, enter 2.5."
        return f"Enter only the number, in {self.unit}." if self.unit else "Enter only the number."


def expected(key: NumberKey) -> Expected:
    value = abs(key.exact) if key.size_only else key.exact
    margin = allowance(key)
    if key.significant_figures and value:
        margin = max(margin, abs(rounded(value, key.significant_figures) - value))
    return Expected(value, margin, unit_text(key.unit) if key.unit not in ("", "1") else "")


def to_four_decimals(exact: Expected) -> Expected:
    """Canvas keeps four decimals, so small answers are asked for in a smaller unit."""
    value, margin, unit, thousandths = exact.value, exact.margin, exact.unit, 0
    while 0 < (margin or abs(value) / 100) < _CANVAS_LEAST_MARGIN:
        value, margin = value * 1000, margin * 1000
        if unit in _THOUSANDTH:
            unit = _THOUSANDTH[unit]
        else:
            thousandths += 1
    nearest = round(value / _CANVAS_STEP) * _CANVAS_STEP
    # Rounded inward, so that nothing is accepted there that would be wrong here.
    steps = math.floor((margin - abs(nearest - value)) / _CANVAS_STEP)
    return Expected(nearest, max(0, steps) * _CANVAS_STEP, unit, thousandths)


def decimal(number: Fraction, figures: int = _FIGURES) -> str:
    """With no exponent, which not every importer reads."""
    return f"{Decimal(format_number(number, figures)):f}"
