"""Reads a student's sketch. It uses only the key's layout, never its values."""

import json
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, get_args

from grader.marking.float_value import value_of
from grader.marking.key import AnswerDirection, NumberKey
from grader.marking.numbers import read_number
from grader.marking.sketch.key import KeyPoint, Peak, SegmentShape, SketchAlgebra, SketchKey
from grader.notation.errors import NotationError
from grader.notation.limits import ANSWER_LIMITS
from grader.notation.names import vocabulary
from grader.notation.reading.parser import parse, prepare
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Comparison, names_in

MOST_POINTS = 40
LONGEST_SKETCH = 20_000
PLACE_TOLERANCE = 0.02
"""For where a peak is, as a share of the diagram's length."""

_LONGEST_VALUE = 80
_LONGEST_FORMULA = 200
_LARGEST_VALUE = 10**100
_UNREADABLE = "This sketch cannot be read. Draw it again."


@dataclass(frozen=True)
class DrawnSegment:
    start: float
    end: float
    """The values just inside its two ends."""
    shape: SegmentShape
    peak: Peak | None


def read_sketch(key: SketchKey, text: str) -> list[DrawnSegment]:
    """Raises NotationError for an invalid sketch."""
    points, segments = _parts(key, text)
    drawn = []
    for index, segment in enumerate(segments):
        start, end = key.points[index : index + 2]
        opening = points[index].get("right")
        if index and _is_blank(opening):
            opening = points[index].get("left")
        drawn.append(
            DrawnSegment(
                _value(key, opening, f"the value {beside(key, start, 'right')}"),
                _value(key, points[index + 1].get("left"), f"the value {beside(key, end, 'left')}"),
                _shape(segment.get("shape"), start, end),
                _peak(key, segment.get("peak"), start, end),
            )
        )
    return drawn


def beside(key: SketchKey, point: KeyPoint, side: str) -> str:
    is_end = point in (key.points[0], key.points[-1])
    return f"at {point.name}" if is_end else f"just {side} of {point.name}"


def between(start: KeyPoint, end: KeyPoint) -> str:
    return f"between {start.name} and {end.name}"


def _parts(key: SketchKey, text: str) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    if len(text) > LONGEST_SKETCH:
        raise NotationError(f"This sketch is too long: it may have {LONGEST_SKETCH:,} characters.")
    try:
        # Numbers stay text, so that they are read as typed ones are, with the same limits.
        sketch = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except (ValueError, RecursionError):
        raise NotationError(_UNREADABLE) from None
    if not isinstance(sketch, dict):
        raise NotationError(_UNREADABLE)
    points, segments = sketch.get("points"), sketch.get("segments")
    if not isinstance(points, list) or not isinstance(segments, list):
        raise NotationError("A sketch needs a list of points and a list of segments.")
    if (len(points), len(segments)) != (len(key.points), len(key.segments)):
        raise NotationError(
            f"This diagram has {len(key.points)} key points, with a segment between each two. "
            f"The sketch's points number {len(points)}, and its segments {len(segments)}."
        )
    if not all(isinstance(part, dict) for part in (*points, *segments)):
        raise NotationError(_UNREADABLE)
    return points, segments


def _is_blank(given: object) -> bool:
    return given is None or (isinstance(given, str) and not given.strip())


def _value(key: SketchKey, given: object, what: str) -> float:
    if algebra := key.algebra:
        return _formula(algebra, given, what, algebra.divisor)
    positive: AnswerDirection | None = key.positive if key.diagram == "deflection" else None
    return _number(NumberKey(Fraction(0), key.unit, positive=positive), given, what)


def _formula(algebra: SketchAlgebra, given: object, what: str, divisor: float) -> float:
    """A bare number is a multiple of the diagram's scale already."""
    if _is_blank(given):
        raise NotationError(f"Give {what}.")
    if not isinstance(given, str) or len(given) > _LONGEST_FORMULA:
        raise NotationError(f"Give {what} as a formula of up to {_LONGEST_FORMULA} characters.")
    dialect = Dialect(vocabulary(algebra.values, ()), ANSWER_LIMITS, "formula")
    try:
        formula = parse(prepare(given, ANSWER_LIMITS), dialect)
    except NotationError as error:
        raise NotationError(f"Check {what}. {error.message}") from None
    value = math.nan
    if not isinstance(formula, Comparison):
        value = value_of(formula, algebra.values)
    if not abs(value) <= _LARGEST_VALUE:
        raise NotationError(f"Check {what}. It is too large, or not a real number.")
    return value / divisor if names_in(formula) else value


def _number(box: NumberKey, given: object, what: str) -> float:
    if _is_blank(given):
        raise NotationError(f"Give {what}.")
    if not isinstance(given, str) or len(given) > _LONGEST_VALUE:
        raise NotationError(f"Give {what} as a number.")
    try:
        value = read_number(box, given).value
    except NotationError as error:
        raise NotationError(f"Check {what}. {error.message}") from None
    if abs(value) > _LARGEST_VALUE:
        raise NotationError(f"Check {what}. It is too large.")
    return float(value)


def _shape(given: object, start: KeyPoint, end: KeyPoint) -> SegmentShape:
    shapes: tuple[SegmentShape, ...] = get_args(SegmentShape)
    for shape in shapes:
        if given == shape:
            return shape
    raise NotationError(f"Give the shape {between(start, end)}: one of {', '.join(shapes)}.")


def _peak(key: SketchKey, given: object, start: KeyPoint, end: KeyPoint) -> Peak | None:
    if given is None:
        return None
    what = f"the peak {between(start, end)}"
    if not isinstance(given, dict):
        raise NotationError(f"Give the position and the value of {what}.")
    place = given.get("at"), f"the position of {what}"
    if key.algebra:
        # Whether a formula falls in the segment varies with the symbols, so it is only marked.
        at = _formula(key.algebra, *place, key.algebra.length_divisor)
        return Peak(at, _value(key, given.get("value"), f"the value of {what}"))
    at = _number(NumberKey(Fraction(0), key.length_unit), *place)
    slack = PLACE_TOLERANCE * (key.points[-1].at - key.points[0].at)
    if not start.at - slack <= at <= end.at + slack:
        raise NotationError(
            f"The position of {what} is outside that part. Measure x from the beam's left end."
        )
    return Peak(at, _value(key, given.get("value"), f"the value of {what}"))
