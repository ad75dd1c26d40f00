"""The units from which a student chooses in a Moodle numerical question."""

import math
from fractions import Fraction

from grader.notation.printing.formats import unit_text
from grader.notation.units.spelling import parse_unit

_MENUS = (
    ("mm", "cm", "m"),
    ("in", "ft"),
    ("rad", "mrad", "°"),
    ("N", "kN", "MN"),
    ("lb", "kip"),
    ("lbf", "kip"),
    ("N·mm", "N·m", "kN·m"),
    ("lb·in", "lb·ft", "kip·in", "kip·ft"),
    ("lbf·in", "lbf·ft", "kip·in", "kip·ft"),
    ("N/m", "kN/m", "MN/m"),
    ("lb/in", "lb/ft", "kip/in", "kip/ft"),
    ("lbf/in", "lbf/ft", "kip/in", "kip/ft"),
    ("N·m²", "kN·m²", "MN·m²"),
    ("mm⁴", "cm⁴", "m⁴"),
    ("kPa", "MPa", "GPa"),
    ("psi", "ksi"),
    ("J", "kJ"),
)


def unit_menu(unit: str) -> dict[str, Fraction]:
    """How many of each make one `unit`, which comes first. A rarer unit is offered alone."""
    others = next((menu for menu in _MENUS if unit in menu), ())
    return {unit: Fraction(1)} | {unit_text(other): _size(unit) / _size(other) for other in others}


def _size(text: str) -> Fraction:
    unit = parse_unit(text)
    return unit.factor * Fraction(math.pi) ** unit.pi_power
