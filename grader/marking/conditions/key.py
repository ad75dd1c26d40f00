"""The key of typed conditions: those that are needed, and the solved beam to test any other on."""

import math
from dataclasses import dataclass
from typing import Literal

Asked = Literal["boundary", "continuity", "all"]
_NOISE = 1e-9


@dataclass(frozen=True)
class Condition:
    order: int
    """0 for the deflection, and 1 for the slope."""
    station: int
    joins: bool
    """Whether it ties two segments together, or else the beam to a support."""
    text: str
    """As a student could type it."""
    reason: str


@dataclass(frozen=True)
class ConditionsKey:
    """All numbers are in SI, and signs follow the problem's convention."""

    asked: Asked
    needed: tuple[Condition, ...]
    stations: list[float]
    """The ends of the segments."""
    curves: dict[str, list[list[float]]]
    """For `y`, `M` and `V`, each segment's polynomial in the distance from its start."""
    points: dict[str, float]
    values: dict[str, float]
    """Of each symbol that may be typed."""
    symbols: list[str]
    """Those of them that are offered beside the box."""
    sizes: dict[str, list[float]]
    """For `x` and each curve, the units that a bare number may be in."""

    @property
    def model_answer(self) -> str:
        return ", ".join(condition.text for condition in self.needed)

    def value(self, curve: str, order: int, segment: int, at: float) -> float:
        """Of a curve's derivative; exactly zero where only rounding says otherwise."""
        value = scale = 0.0
        for index, polynomial in enumerate(self.curves[curve]):
            start, end = self.stations[index : index + 2]
            for power in range(order, len(polynomial)):
                coefficient = polynomial[power] * math.perm(power, order)
                scale = max(scale, abs(coefficient) * (end - start) ** (power - order))
                if index == segment:
                    value += coefficient * (at - start) ** (power - order)
        return value if abs(value) > _NOISE * scale else 0.0
