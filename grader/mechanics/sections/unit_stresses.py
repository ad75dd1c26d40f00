"""The stresses in a section under a unit sagging moment, or a unit shear force."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from flint import fmpq

from grader.mechanics.exact.approximation import SymbolValues, value_at
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, expression
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, NoClosedForm, Undecided
from grader.mechanics.sections.geometry import Geometry, Strip, sign_of
from grader.mechanics.sections.outline import FloatBand

_STEPS = 24
_GOLDEN = (math.sqrt(5) - 1) / 2
_SHEAR_PEAKS_HALF_WAY_UP = ("rectangle", "triangle", "circle", "tube", "i", "box")


@dataclass(frozen=True, eq=False)
class Fibre:
    height: Scalar
    stress: Scalar
    """Under a unit moment or shear force."""
    ratio: Scalar = ONE
    """The modular ratio of its material."""


def bending(geometry: Geometry, y: Scalar, part: int = 0) -> Fibre:
    """Tension is positive. `part` counts from 1, and picks the material."""
    return _fibre(geometry, y, _material(geometry, y, part))


def _fibre(geometry: Geometry, y: Scalar, ratio: Scalar) -> Fibre:
    if geometry.section.profile and not (y and y - geometry.depth):
        # A table rounds I and S apart, and at a face its reader would use S.
        return Fibre(y, (-ONE if y else ONE) / geometry.section_modulus)
    return Fibre(y, ratio * (geometry.centroid - y) / geometry.second_moment, ratio)


def _material(geometry: Geometry, y: Scalar, part: int) -> Scalar:
    parts = geometry.section.parts
    if part > len(parts):
        raise MechanicsError(f"there is no part {part}: the cross-section has {len(parts)}")
    if part and parts[part - 1].hole:
        raise MechanicsError(f"part {part} is a hole, so it has no stress")
    if not geometry.is_composite:
        geometry.check_height(y)
        return ONE
    ratios = [ratio for strip in geometry.strips_at(y) for ratio in geometry.materials_in(strip)]
    if part:
        ratios = [ratio for ratio in ratios if not ratio - geometry.ratios[part - 1]]
    height = describe_position(expression(y))
    if not ratios:
        what = f"the material of part {part}" if part else "the cross-section"
        raise MechanicsError(f"there is none of {what} at the height {height}")
    if any(ratio - ratios[0] for ratio in ratios):
        raise MechanicsError(
            f"there are two materials at the height {height}; add a part's number as the last "
            "argument, to say which"
        )
    return ratios[0]


def outer_fibres(geometry: Geometry) -> list[Fibre]:
    """The lowest and the highest fibre of each material, among which bending stress peaks."""
    if not geometry.is_composite:
        return [_fibre(geometry, y, ONE) for y in (ZERO, geometry.depth)]
    fibres: list[Fibre] = []
    for ratio in geometry.ratios:
        if all(ratio - fibre.ratio for fibre in fibres):
            held = [
                strip
                for strip in geometry.strips
                if any(not ratio - other for other in geometry.materials_in(strip))
            ]
            fibres += [_fibre(geometry, strip.low, ratio) for strip in held[:1]]
            fibres += [_fibre(geometry, strip.high, ratio) for strip in held[-1:]]
    return fibres


def worst_fibres(
    geometry: Geometry, kind: Literal["tensile", "compressive", "bending"]
) -> dict[int, Fibre]:
    """Where that kind of stress is greatest, by the sign of the moment."""
    fibres = outer_fibres(geometry)
    pulled, pushed = _greatest(geometry, fibres[::2]), _greatest(geometry, fibres[1::2], -1)
    if kind == "bending":
        is_above = exceeds(-pushed.stress, pulled.stress, geometry.region)
        return dict.fromkeys((1, -1), pushed if is_above else pulled)
    return {1: pulled, -1: pushed} if kind == "tensile" else {1: pushed, -1: pulled}


def shear(geometry: Geometry, y: Scalar) -> Fibre:
    first_moment = geometry.first_moment(y)
    if not (y and y - geometry.depth):
        return Fibre(y, ZERO)
    if not (width := geometry.width(y)):
        raise MechanicsError(
            f"the cross-section has no width at the height {describe_position(expression(y))}, "
            "so nothing carries the shear there"
        )
    return Fibre(y, first_moment / (geometry.second_moment * width))


def peak_shear(geometry: Geometry) -> Fibre:
    """Where Q/It is greatest."""
    first, *others = geometry.section.parts
    if not others and first.shape in _SHEAR_PEAKS_HALF_WAY_UP:
        return shear(geometry, geometry.depth / 2)
    # Where the width is constant Q/t peaks at the axis, or else at the edge nearer to it.
    edges = [strip.high for strip in geometry.strips[:-1]]
    curved = [s for s in geometry.strips if not all(band.is_rectangle for _, band in s.bands)]
    fibres = [shear(geometry, y) for y in (geometry.centroid, *edges)]
    if curved:
        return _among_curves(geometry, fibres, curved)
    return _greatest(geometry, fibres)


def exceeds(stress: Scalar, other: Scalar, region: Region) -> bool:
    try:
        return sign_of(stress - other, region) > 0
    except Undecided:
        raise Undecided(
            "where the stress is greatest depends on the values of the symbols; settle it in "
            "`require`, give a height and a position, or ask for a number"
        ) from None


def _greatest(geometry: Geometry, fibres: Iterable[Fibre], sign: int = 1) -> Fibre:
    best, *others = fibres
    for other in others:
        best = other if exceeds(other.stress * sign, best.stress * sign, geometry.region) else best
    return best


def _among_curves(geometry: Geometry, fibres: list[Fibre], curved: list[Strip]) -> Fibre:
    """Floats find the peak. With symbols, it must keep its place as they vary."""
    typical = geometry.region.typical
    size, strip, fraction = max(_peaks(geometry, curved, typical), key=lambda peak: peak[0])
    best = max(fibres, key=lambda fibre: value_at(fibre.stress, typical))
    if size > value_at(best.stress, typical) * (1 + 1e-12):
        simple = Fraction(fraction).limit_denominator(200)
        is_simple = abs(simple - fraction) < 1e-6
        share = simple if is_simple else Fraction(round(fraction * 10**7), 10**7)
        y = strip.low + (strip.high - strip.low) * fmpq(share.numerator, share.denominator)
        is_exact = is_simple or geometry.symbols
        best = shear(geometry, y) if is_exact else Fibre(y, fmpq(*size.as_integer_ratio()))
    for point in geometry.region.points(())[1:30] if geometry.symbols else ():
        rivals = [size for size, *_ in _peaks(geometry, curved, point)]
        rivals += [value_at(fibre.stress, point) for fibre in fibres]
        if not max(rivals) <= value_at(best.stress, point) * (1 + 1e-7):
            raise NoClosedForm(
                "the greatest shear stress in this section has no simple formula; "
                "ask for it as a number, with `unit`"
            )
    return best


def _peaks(
    geometry: Geometry, strips: list[Strip], point: SymbolValues
) -> Iterator[tuple[float, Strip, float]]:
    """The greatest Q/It inside each strip, and the fraction of its height at which that is."""
    for strip in strips:
        stress = _shear_through(geometry, strip, point)
        fraction = _summit(stress)
        yield stress(fraction), strip, fraction


def _shear_through(
    geometry: Geometry, strip: Strip, point: SymbolValues
) -> Callable[[float], float]:
    axis, I = value_at(geometry.centroid, point), value_at(geometry.second_moment, point)
    low, high = value_at(strip.low, point), value_at(strip.high, point)
    bands = [(value_at(e.weight, point), FloatBand.of(b, e.part, point)) for e, b in strip.bands]

    def within(y: float) -> float:
        return sum(weight * band.moment_above(y, axis) for weight, band in bands)

    beyond = value_at(geometry.first_moment(strip.high), point) - within(high)

    def stress(fraction: float) -> float:
        y = low + (high - low) * fraction
        width = sum(band.sign * band.width_at(y) for _, band in bands)
        return (beyond + within(y)) / (I * width) if width > 0 else math.inf

    return stress


def _summit(function: Callable[[float], float]) -> float:
    """Where a smooth function is greatest between 0 and 1, by a scan and then golden sections."""
    best = max(range(1, _STEPS), key=lambda step: function(step / _STEPS))
    low, high = max((best - 1) / _STEPS, 1e-7), min((best + 1) / _STEPS, 1 - 1e-7)
    left, right = high - (high - low) * _GOLDEN, low + (high - low) * _GOLDEN
    at_left, at_right = function(left), function(right)
    while high - low > 1e-8:
        if at_left < at_right:
            low, left, at_left = left, right, at_right
            at_right = function(right := low + (high - low) * _GOLDEN)
        else:
            high, right, at_right = right, left, at_left
            at_left = function(left := high - (high - low) * _GOLDEN)
    return (low + high) / 2
