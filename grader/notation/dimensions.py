"""Dimensions, in the engineer's base of force, length, time and temperature; and units."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

Exponent = int | Fraction


@dataclass(frozen=True, slots=True)
class Dimension:
    force: Exponent = 0
    length: Exponent = 0
    time: Exponent = 0
    temperature: Exponent = 0

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(
            self.force + other.force,
            self.length + other.length,
            self.time + other.time,
            self.temperature + other.temperature,
        )

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, power: Exponent) -> Dimension:
        return Dimension(
            self.force * power, self.length * power, self.time * power, self.temperature * power
        )


PURE = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
MOMENT = FORCE * LENGTH
INTENSITY = FORCE / LENGTH
RIGIDITY = FORCE * LENGTH**2
STRESS = FORCE / LENGTH**2


@dataclass(frozen=True, slots=True)
class Unit:
    """One of this unit is `factor * pi^pi_power` in N, m, s, K and radians.

    `text` is as it was written. Degrees are the reason for `pi_power`: they stay exact.
    """

    text: str
    factor: Fraction
    dimension: Dimension
    pi_power: int = 0

    @property
    def size(self) -> float:
        return float(self.factor) * math.pi**self.pi_power
