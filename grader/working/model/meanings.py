"""The things that a symbol in a student's line may stand for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.notation.dimensions import Dimension
from grader.notation.tree import Node
from grader.working.model.beam import Level


@dataclass(frozen=True)
class GivenValue:
    name: str
    dimension: Dimension


@dataclass(frozen=True)
class FixedValue:
    """One that no line of the student's can change, in SI."""

    value: float
    dimension: Dimension
    slack: float = 0.0


@dataclass(frozen=True)
class Distance:
    """x."""


@dataclass(frozen=True)
class ReactionUnknown:
    name: str
    dimension: Dimension
    sign: int = 1


@dataclass(frozen=True)
class ConstantUnknown:
    name: str
    dimension: Dimension


@dataclass(frozen=True)
class WholeCurve:
    level: Level
    order: int = 0
    """How many times it is differentiated, where that leaves the levels."""
    sign: int = 1


@dataclass(frozen=True)
class CurveValue:
    level: Level
    x: float
    before: bool = False
    slack: float = 0.0
    """In the position."""
    sign: int = 1


@dataclass(frozen=True)
class CurvePeak:
    level: Level
    x: float
    """Where it truly is."""
    before: bool
    sought_at: float | None
    """Where to look on a student's own curve; unset to search it."""
    sign: int = 1


@dataclass(frozen=True, eq=False)
class Operand:
    """One reading of one side of an equation, with a meaning for each name in it."""

    node: Node
    names: Mapping[str, Meaning]
    sign: int = 1

    def meanings(self) -> Iterator[Meaning]:
        """Through the student's own names, to what they were defined by."""
        for meaning in self.names.values():
            yield from meaning.meanings() if isinstance(meaning, Operand) else (meaning,)


Meaning = (
    GivenValue
    | FixedValue
    | Distance
    | ReactionUnknown
    | ConstantUnknown
    | WholeCurve
    | CurveValue
    | CurvePeak
    | Operand
)
"""An `Operand` is the definition of one of the student's own names."""
OnCurve = WholeCurve | CurveValue | CurvePeak
OfBeam = OnCurve | ReactionUnknown | ConstantUnknown
