"""Gives a layout round, realistic ranges: spans and loads first, then a section to carry them."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from grader.generator.dice import Dice
from grader.generator.layout import GridLoad, Layout
from grader.generator.response import Response, response_of
from grader.generator.wish import REDUNDANT_KINDS, BeamKind, UnitSystem
from grader.notation.units.spelling import parse_unit


@dataclass(frozen=True)
class Units:
    length: str
    force: str
    deflection: str
    second_moment: str
    rigidity: str
    grains: tuple[str, ...]
    """The steps in which a cell's length may go, the roundest first."""

    @property
    def moment(self) -> str:
        return f"{self.force}*{self.length}"


_UNITS: dict[UnitSystem, Units] = {
    "si": Units("m", "kN", "mm", "mm^4", "MN*m^2", ("0.5", "0.25", "0.2", "0.1")),
    "us": Units("ft", "kip", "in", "in^4", "kip*ft^2", ("1", "0.5", "0.25")),
}


@dataclass(frozen=True)
class Material:
    name: str
    modulus: dict[UnitSystem, tuple[int, str]]
    allowable_stress: float
    """In pascals."""
    section: tuple[float, int]
    """k and n in I = k·depth^n, in metres, for the sections that it is usually made in."""
    forces: tuple[int, ...]
    """Typical point loads, in kilonewtons."""
    longest: float
    """In metres."""


_STEEL = Material(
    "steel", {"si": (200, "GPa"), "us": (29000, "ksi")}, 160e6, (0.0042, 3), (16, 24, 32, 45), 9
)
_TIMBER = Material(
    "timber", {"si": (12, "GPa"), "us": (1600, "ksi")}, 11e6, (1 / 36, 4), (3, 4, 6), 5
)

_SPANS: dict[BeamKind, tuple[float, ...]] = {
    "cantilever": (2.4, 3, 3.6),
    "simple": (4, 5, 6, 7, 8),
    "overhang": (4, 5, 6, 7),
    "indeterminate": (4, 5, 6, 7, 8),
    "continuous": (5, 6, 7, 8),
}
"""In metres."""
_CANTILEVER_SHARE = 0.45
"""Of the loads that a span would be given."""
_SPAN_OVER_DEFLECTION = 360
_REACH_OVER_DEFLECTION = 250
_LOAD_VALUES, _STIFFNESS_VALUES = 6, 4


@dataclass(frozen=True)
class Range:
    least: Decimal
    step: Decimal
    count: int
    unit: str

    @property
    def most(self) -> Decimal:
        return self.least + self.step * (self.count - 1)

    @property
    def values(self) -> list[float]:
        return [float(self.least + self.step * index) for index in range(self.count)]

    def times(self, factor: int) -> "Range":
        return Range(self.least * factor, self.step * factor, self.count, self.unit)


@dataclass(frozen=True)
class Sizes:
    units: Units
    cell: Range
    loads: tuple[Range, ...]
    material: str
    modulus: str | None
    """None where EI is given as one value."""
    stiffness: Range
    """Of I, or of EI where there is no modulus."""
    response: Response


def draw_sizes(dice: Dice, layout: Layout, system: UnitSystem) -> Sizes:
    material = _TIMBER if layout.kind not in REDUNDANT_KINDS and dice.one_in(5) else _STEEL
    units = _UNITS[system]
    if material is _TIMBER and system == "us":
        units = replace(units, force="lb")
    span = dice.pick([each for each in _SPANS[layout.kind] if each <= material.longest])
    span /= _si(units.length)
    force = dice.pick(material.forces) * 1000 / _si(units.force)
    force *= 1 if layout.spans else _CANTILEVER_SHARE
    cell = _cell_range(span, layout.main_cells, units)
    loads = tuple(_load_range(dice, load, force, span, units) for load in layout.loads)
    response = response_of(layout, cell.values, [each.values for each in loads])

    number, unit = material.modulus[system]
    modulus = number * _si(unit)
    needed = _second_moment_needed(layout, response, units, material, modulus)
    # With five points one is called E, and a step is labelled in multiples of EI.
    if layout.stiffened or len({*layout.stations, *layout.middles}) > 4 or dice.one_in(4):
        stiffness = _at_least(needed * modulus / _si(units.rigidity), units.rigidity)
        return Sizes(units, cell, loads, material.name, None, stiffness, response)
    stiffness = _at_least(needed / _si(units.second_moment), units.second_moment)
    return Sizes(units, cell, loads, material.name, f"{number} {unit}", stiffness, response)


def _second_moment_needed(
    layout: Layout, response: Response, units: Units, material: Material, modulus: float
) -> float:
    """In m⁴: enough for both stress and deflection, in the worst variant."""
    newtons, metres = _si(units.force), _si(units.length)
    ratio = _SPAN_OVER_DEFLECTION if layout.spans else _REACH_OVER_DEFLECTION
    allowed = response.cell * layout.main_cells / ratio
    rigidity = float((np.abs(response.along("deflection")).max(axis=1) / allowed).max())
    moment = float(np.abs(response.along("moment")).max()) * newtons * metres
    k, n = material.section
    depth = (moment / (2 * k * material.allowable_stress)) ** (1 / (n - 1))
    return float(max(rigidity * newtons * metres**2 / modulus, k * depth**n))


def _cell_range(span: float, cells: int, units: Units) -> Range:
    typical = span / cells
    # A span is given to one decimal place.
    for grain in (each for each in map(Decimal, units.grains) if each * cells * 10 % 1 == 0):
        least = math.ceil(0.83 * typical / float(grain))
        count = math.floor(1.17 * typical / float(grain)) - least + 1
        if count >= 3:
            break
    return Range(least * grain, grain, min(max(count, 3), 5), units.length)


def _load_range(dice: Dice, load: GridLoad, force: float, span: float, units: Units) -> Range:
    """Each load bends the beam about as much as the others, so that none is negligible."""
    typical, unit = force * dice.pick((0.7, 1, 1.3)), units.force
    if load.is_spread:
        typical *= (2 if load.shape == "uniform" else 3) / span
        unit = f"{units.force}/{units.length}"
    elif load.shape == "couple":
        typical, unit = typical * span / 4, units.moment
    step = _round_step(typical / 10)
    return Range(round(0.75 * typical / float(step)) * step, step, _LOAD_VALUES, unit)


def _at_least(needed: float, unit: str) -> Range:
    step = _round_step(needed / 10)
    return Range(math.ceil(needed / float(step)) * step, step, _STIFFNESS_VALUES, unit)


def _round_step(size: float) -> Decimal:
    """The nearest of 1, 2 and 5 times a power of ten."""
    power = math.floor(math.log10(size))
    steps = [Decimal(digit).scaleb(power) for digit in (1, 2, 5, 10)]
    return min(steps, key=lambda step: abs(math.log(float(step) / size)))


def _si(unit: str) -> float:
    return float(parse_unit(unit).size)
