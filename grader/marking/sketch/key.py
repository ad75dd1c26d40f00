"""The key of a sketch: a diagram's values, shapes and peaks, as plain data."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from typing import Any, Literal

SegmentShape = Literal["constant", "linear", "concave-up", "concave-down", "inflected"]
"""As it looks on the page: `concave-up` is ∪ whichever way the axis points."""


@dataclass(frozen=True)
class KeyPoint:
    name: str
    """The author's name for it, or else its position with the unit."""
    at: float
    left: float
    right: float
    """At an end of the diagram both sides have the value just inside."""


@dataclass(frozen=True)
class Peak:
    at: float
    value: float


@dataclass(frozen=True)
class KeySegment:
    shapes: tuple[SegmentShape, ...]
    """The true shape, and then any that it cannot be told from by eye."""
    peaks: tuple[Peak, ...] = ()
    """Where it turns, between its ends; the greatest in size first."""


@dataclass(frozen=True)
class SketchAlgebra:
    """Ties a sketch in symbols to the numbers of its key."""

    values: dict[str, float]
    """Of the symbols, where those numbers were worked out."""
    divisor: float
    length_divisor: float
    """A formula's value over the one is a value of the key, and over the other a position."""
    scale: str | None
    length_scale: str | None
    """Such as wL² and L, where every value or position is a multiple of one product."""
    units: list[str]
    """Of force and length, if numbers in the formulas carry them."""
    answer: str = ""

    @property
    def has_multiples(self) -> bool:
        return self.scale not in (None, "1")


@dataclass(frozen=True)
class SketchKey:
    diagram: str
    """`shear`, `moment`, `slope` or `deflection`."""
    unit: str
    length_unit: str
    positive: Literal["up", "down"]
    """Which way positive values are drawn."""
    points: tuple[KeyPoint, ...]
    segments: tuple[KeySegment, ...]
    tolerance: str = "1%"
    """A percentage is of the diagram's greatest value."""
    algebra: SketchAlgebra | None = None
    others: tuple[SketchKey, ...] = ()
    """In symbols, the same diagram at other values. A formula must be right at them all."""

    @property
    def greatest(self) -> float:
        ends = [value for point in self.points for value in (point.left, point.right)]
        peaks = [peak.value for segment in self.segments for peak in segment.peaks]
        return max(map(abs, ends + peaks))

    def layout(self) -> dict[str, Any]:
        """What the student may see."""
        layout: dict[str, Any] = {
            "diagram": self.diagram,
            "unit": self.unit,
            "length_unit": self.length_unit,
            "positive": self.positive,
            "points": [{"name": point.name, "at": point.at} for point in self.points],
        }
        if self.algebra:
            algebra = asdict(self.algebra)
            layout["algebra"] = {name: value for name, value in algebra.items() if name != "answer"}
        return layout

    def model_answer(self) -> str:
        """The right sketch, as the text that a student would send."""
        if self.algebra:
            return self.algebra.answer
        points = [{"left": point.left, "right": point.right} for point in self.points]
        del points[0]["left"], points[-1]["right"]
        segments = [
            {"shape": each.shapes[0], "peak": asdict(each.peaks[0]) if each.peaks else None}
            for each in self.segments
        ]
        return json.dumps({"points": points, "segments": segments})
