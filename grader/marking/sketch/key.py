"""The key of a sketch: a diagram's values, shapes and peaks, as plain data."""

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

    @property
    def greatest(self) -> float:
        ends = [value for point in self.points for value in (point.left, point.right)]
        peaks = [peak.value for segment in self.segments for peak in segment.peaks]
        return max(map(abs, ends + peaks))

    def layout(self) -> dict[str, Any]:
        """What the student may see."""
        return {
            "diagram": self.diagram,
            "unit": self.unit,
            "length_unit": self.length_unit,
            "positive": self.positive,
            "points": [{"name": point.name, "at": point.at} for point in self.points],
        }

    def model_answer(self) -> str:
        """The right sketch, as the text that a student would send."""
        points = [{"left": point.left, "right": point.right} for point in self.points]
        del points[0]["left"], points[-1]["right"]
        segments = [
            {"shape": each.shapes[0], "peak": asdict(each.peaks[0]) if each.peaks else None}
            for each in self.segments
        ]
        return json.dumps({"points": points, "segments": segments})
