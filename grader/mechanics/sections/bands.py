"""The two figures that every section is made of: trapezoids with level edges, and discs.

Each is symmetric about an upright line at `offset`, and its values are exact scalars.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from flint import fmpq
from sympy import S, acos

from grader.mechanics.exact.algebra import root_of
from grader.mechanics.exact.approximation import value_at
from grader.mechanics.exact.scalars import Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import Region

_PI = fmpq(int(S.Pi * 10**50), 10**50)


@dataclass(frozen=True, eq=False)
class _Band:
    name: str
    """Such as `flange`."""
    low: Scalar
    high: Scalar
    offset: Scalar
    is_void: bool

    @property
    def height(self) -> Scalar:
        return self.high - self.low


@dataclass(frozen=True, eq=False)
class Trapezoid(_Band):
    lower_width: Scalar
    upper_width: Scalar

    @property
    def is_rectangle(self) -> bool:
        return not self.lower_width - self.upper_width

    @property
    def area(self) -> Scalar:
        return (self.lower_width + self.upper_width) * self.height / 2

    @property
    def centroid(self) -> Scalar:
        a, b = self.lower_width, self.upper_width
        return self.low + self.height * ((a + 2 * b) / (3 * (a + b)))

    @property
    def own_second_moment(self) -> Scalar:
        a, b = self.lower_width, self.upper_width
        return self.height**3 * ((a * a + 4 * a * b + b * b) / (36 * (a + b)))

    def flipped(self, depth: Scalar) -> Trapezoid:
        return replace(
            self,
            low=depth - self.high,
            high=depth - self.low,
            lower_width=self.upper_width,
            upper_width=self.lower_width,
        )

    def width_at(self, y: Scalar, region: Region) -> Scalar:
        taper = self.upper_width - self.lower_width
        return self.lower_width + taper * (y - self.low) / self.height

    def moment_above(self, y: Scalar, axis: Scalar, region: Region) -> Scalar:
        """The first moment about `axis` of what lies above a cut through it."""
        a, b, rise = self.width_at(y, region), self.upper_width, self.high - y
        return rise * ((a + b) * (y - axis) / 2 + rise * (a + 2 * b) / 6)


@dataclass(frozen=True, eq=False)
class Disc(_Band):
    in_numbers: bool = False
    """Where no formula can be wanted, pi and roots are long decimals, which are far quicker."""

    @property
    def _pi(self) -> Scalar:
        return _PI if self.in_numbers else exact(S.Pi)

    @property
    def is_rectangle(self) -> bool:
        return False

    @property
    def area(self) -> Scalar:
        return self._pi * (self.height**2 / 4)

    @property
    def centroid(self) -> Scalar:
        return (self.low + self.high) / 2

    @property
    def own_second_moment(self) -> Scalar:
        return self._pi * (self.height**4 / 64)

    def flipped(self, depth: Scalar) -> Disc:
        return replace(self, low=depth - self.high, high=depth - self.low)

    def width_at(self, y: Scalar, region: Region) -> Scalar:
        if not y - self.centroid:
            return self.height
        square = (y - self.low) * (self.high - y)
        if self.in_numbers:
            return 2 * _as_fraction(math.sqrt(max(value_at(square, {}), 0)))
        return 2 * exact(root_of(expression(square), 2, region))

    def moment_above(self, y: Scalar, axis: Scalar, region: Region) -> Scalar:
        chord, radius, rise = self.width_at(y, region), self.height / 2, y - self.centroid
        about_centre = chord * (y - self.low) * (self.high - y) / 3
        if not (arm := self.centroid - axis):
            return about_centre
        if self.in_numbers:
            angle = _as_fraction(math.atan2(value_at(chord / 2, {}), value_at(rise, {})))
        else:
            angle = exact(acos(expression(rise / radius)))
        return about_centre + (radius**2 * angle - rise * chord / 2) * arm


def _as_fraction(value: float) -> Scalar:
    return fmpq(*value.as_integer_ratio())


Band = Trapezoid | Disc
