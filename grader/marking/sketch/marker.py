"""Marks a sketch feature by feature: each value, jump, shape and peak."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from grader.marking.key import FaultyKeyError, key_unit
from grader.marking.mark import CORRECT, Mark
from grader.marking.marker import Marker
from grader.marking.preview import Preview
from grader.marking.sketch.key import (
    KeyPoint,
    KeySegment,
    Peak,
    SegmentShape,
    SketchAlgebra,
    SketchKey,
)
from grader.marking.sketch.reading import (
    PLACE_TOLERANCE,
    DrawnSegment,
    beside,
    between,
    read_sketch,
)
from grader.marking.tolerance import read_tolerance
from grader.notation.errors import NotationError
from grader.notation.exact_value import convert
from grader.notation.printing.formats import format_number

__all__ = ["SketchKey", "SketchMarker"]

_MOST_REMARKS = 4
_NOISE = 1e-9
_STRAIGHT = ("constant", "linear")
_MIRRORED: dict[SegmentShape, SegmentShape] = {
    "concave-up": "concave-down",
    "concave-down": "concave-up",
}
_RATES = {
    "shear": "the distributed load",
    "moment": "the shear",
    "slope": "M/EI",
    "deflection": "the slope",
}
"""What gives each diagram its gradient."""
_JUMPS_AT = {
    "shear": "a force or a support",
    "moment": "a couple or a fixed support",
    "slope": "a hinge",
}


@dataclass(frozen=True)
class _Feature:
    is_right: bool
    remark: str
    """What to say if it is not."""
    is_value: bool = False
    """These are remarked on last, since a wrong jump or shape often explains them."""


class SketchMarker(Marker[SketchKey]):
    name = "sketch"

    def mark(self, key: SketchKey, text: str) -> Mark:
        marks = [self._at_one_point(each, text) for each in (key, *key.others)]
        return min(marks, key=lambda mark: mark.score)

    def _at_one_point(self, key: SketchKey, text: str) -> Mark:
        drawn = read_sketch(key, text)
        features = _Comparison(key, drawn).features()
        if all(feature.is_right for feature in features):
            return CORRECT
        score = _score(key, drawn, features)
        mistake, message = None, _remarks(features)
        if all(each.is_right for each in _Comparison(key, list(map(_mirrored, drawn))).features()):
            mistake = "sign"
            message = (
                "The diagram is upside down. Check the sign convention that the problem states."
            )
        suspects = (mistake,) if mistake else ()
        return Mark("partial" if score else "incorrect", score, mistake, message, suspects)

    def preview(self, key: SketchKey, text: str) -> Preview:
        for each in (key, *key.others):
            read_sketch(each, text)
        return Preview(ok=True)

    def verify(self, key: SketchKey) -> None:
        sketch_allowance(key)
        try:
            fault = self.mark(key, key.model_answer()).message if key.algebra else ""
        except NotationError as error:
            fault = error.message
        if fault:
            raise FaultyKeyError(f"Its own formulas are not accepted. {fault}")

    def from_json(self, fields: dict[str, Any]) -> SketchKey:
        fields["points"] = tuple(KeyPoint(**point) for point in fields["points"])
        fields["segments"] = tuple(
            KeySegment(tuple(each["shapes"]), tuple(Peak(**peak) for peak in each["peaks"]))
            for each in fields["segments"]
        )
        fields["algebra"] = fields.get("algebra") and SketchAlgebra(**fields["algebra"])
        fields["others"] = tuple(self.from_json(dict(each)) for each in fields.get("others", ()))
        return SketchKey(**fields)

    def asks_alike(self, old: SketchKey, new: SketchKey, symbols: Mapping[str, str]) -> bool:
        same_axes = (old.diagram, old.positive) == (new.diagram, new.positive)
        return same_axes and _terms(old) == _terms(new) and len(old.points) == len(new.points)

    def restated(self, text: str, old: SketchKey, new: SketchKey, _: Mapping[str, str]) -> str:
        same_units = (old.unit, old.length_unit) == (new.unit, new.length_unit)
        if same_units or not self.asks_alike(old, new, {}):
            return text

        def scaled(amount: float, was: str = old.unit, now: str = new.unit) -> str:
            return format_number(convert(Fraction(repr(amount)), key_unit(was), key_unit(now)), 12)

        drawn = read_sketch(old, text)
        points: list[dict[str, str]] = [{} for _ in old.points]
        segments = []
        for index, segment in enumerate(drawn):
            points[index]["right"] = scaled(segment.start)
            points[index + 1]["left"] = scaled(segment.end)
            peak = segment.peak and {
                "at": scaled(segment.peak.at, old.length_unit, new.length_unit),
                "value": scaled(segment.peak.value),
            }
            segments.append({"shape": segment.shape, "peak": peak})
        return json.dumps({"points": points, "segments": segments})


def _terms(key: SketchKey) -> object:
    """What a typed value means, in a sketch in symbols."""
    algebra = key.algebra
    return algebra and (set(algebra.values), algebra.scale, algebra.length_scale, algebra.units)


def sketch_allowance(key: SketchKey) -> float:
    """The greatest error that is accepted in a value, in the key's unit."""
    tolerance = read_tolerance(key.tolerance, key_unit(key.unit))
    return float(tolerance.amount) + (float(tolerance.share) + _NOISE) * key.greatest


def _score(key: SketchKey, drawn: Sequence[DrawnSegment], features: Sequence[_Feature]) -> float:
    """Counted from what a flat line along the axis gets right, which is worth nothing."""
    values = [value for each in drawn for value in (each.start, each.end)]
    values += [each.peak.value for each in drawn if each.peak]
    flat = [DrawnSegment(0.0, 0.0, "constant", None)] * len(drawn)
    free = sum(feature.is_right for feature in _Comparison(key, flat).features())
    earned = sum(feature.is_right for feature in features) - free
    if earned <= 0 or not any(values):
        return 0.0
    return round(earned / (len(features) - free), 4)


def _remarks(features: Sequence[_Feature]) -> str:
    wrong = sorted((each for each in features if not each.is_right), key=lambda f: f.is_value)
    remarks = list(dict.fromkeys(feature.remark for feature in wrong))
    more = ["There is more to put right."] if len(remarks) > _MOST_REMARKS else []
    return " ".join(remarks[:_MOST_REMARKS] + more)


def _mirrored(drawn: DrawnSegment) -> DrawnSegment:
    peak = drawn.peak and Peak(drawn.peak.at, -drawn.peak.value)
    return DrawnSegment(-drawn.start, -drawn.end, _MIRRORED.get(drawn.shape, drawn.shape), peak)


class _Comparison:
    """The key alone decides which features there are, so every sketch is marked out of the same."""

    def __init__(self, key: SketchKey, drawn: Sequence[DrawnSegment]) -> None:
        self.key = key
        self.drawn = drawn
        self.name = key.diagram
        self.allowance = sketch_allowance(key)
        self.reach = (PLACE_TOLERANCE + _NOISE) * (key.points[-1].at - key.points[0].at)

    def features(self) -> list[_Feature]:
        first, *inner, last = self.key.points
        found = [self._value(self.drawn[0].start, first.right, f"at {first.name}")]
        for index in range(len(self.drawn)):
            found += [self._shape(index), *self._peak(index)]
            if index < len(inner):
                found += self._point(
                    inner[index], self.drawn[index].end, self.drawn[index + 1].start
                )
        return [*found, self._value(self.drawn[-1].end, last.left, f"at {last.name}")]

    def _agree(self, given: float, wanted: float) -> bool:
        return abs(given - wanted) <= self.allowance

    def _value(self, given: float, wanted: float, where: str) -> _Feature:
        return _Feature(
            self._agree(given, wanted), f"Check the {self.name} {where}.", is_value=True
        )

    def _point(self, point: KeyPoint, left: float, right: float) -> Iterator[_Feature]:
        jump, drawn_jump = point.right - point.left, right - left
        both_right = self._agree(left, point.left) and self._agree(right, point.right)
        if not self._agree(jump, 0):
            yield self._jump(point, drawn_jump, both_right)
            yield self._value(left, point.left, beside(self.key, point, "left"))
            yield self._value(right, point.right, beside(self.key, point, "right"))
        elif self._agree(drawn_jump, 0) or self._agree(drawn_jump, jump):
            yield _Feature(both_right, f"Check the {self.name} at {point.name}.", is_value=True)
        elif jump:
            yield _Feature(both_right, f"Check the size of the jump at {point.name}.")
        else:
            cause = _JUMPS_AT.get(self.name)
            why = f"it jumps only at {cause}" if cause else "the beam is unbroken"
            yield _Feature(both_right, f"The {self.name} should not jump at {point.name}: {why}.")

    def _jump(self, point: KeyPoint, drawn: float, both_right: bool) -> _Feature:
        wanted = point.right - point.left
        is_right = (both_right or self._agree(drawn, wanted)) and drawn * wanted > 0
        if self._agree(drawn, 0):
            return _Feature(is_right, f"The {self.name} should jump at {point.name}.")
        if drawn * wanted < 0:
            return _Feature(is_right, f"The jump at {point.name} goes the wrong way.")
        return _Feature(is_right, f"Check the size of the jump at {point.name}.")

    def _shape(self, index: int) -> _Feature:
        start, end = self.key.points[index : index + 2]
        fault = self._fault_in_shape(index)
        remark = f"The {self.name} {between(start, end)} {fault}."
        return _Feature(not fault, remark)

    def _fault_in_shape(self, index: int) -> str:
        start, end = self.key.points[index : index + 2]
        drawn, wanted = self.drawn[index], self.key.segments[index]
        rate = f"its gradient is {_RATES[self.name]}"
        if wanted.shapes[0] in _STRAIGHT:
            if drawn.shape not in _STRAIGHT:
                return f"should be straight: {rate}"
            rise, drawn_rise = end.left - start.right, drawn.end - drawn.start
            ends_right = self._agree(drawn.start, start.right) and self._agree(drawn.end, end.left)
            if self._agree(rise, 0):
                if not ends_right and not self._agree(drawn_rise, 0):
                    return f"should be level: {rate}"
            elif drawn.shape == "constant" or not drawn_rise:
                return f"should not be level: {rate}"
            elif drawn_rise * rise < 0:
                return f"slopes the wrong way: {rate}"
        elif drawn.shape in _STRAIGHT:
            return f"should be curved: {rate}"
        elif drawn.shape not in wanted.shapes:
            return f"does not curve like that: {rate}"
        if (
            drawn.peak
            and not self._clear_peaks(index)
            and not self._is_on_diagram(index, drawn.peak)
        ):
            return "has no such peak"
        return ""

    def _clear_peaks(self, index: int) -> list[Peak]:
        """A peak no different from an end of its segment need not be drawn."""
        ends = self.key.points[index].right, self.key.points[index + 1].left
        low, high = min(ends) - self.allowance, max(ends) + self.allowance
        return [peak for peak in self.key.segments[index].peaks if not low <= peak.value <= high]

    def _is_on_diagram(self, index: int, drawn: Peak) -> bool:
        """Marking a slight peak, or the end at which a segment is greatest, is no fault."""
        start, end = self.key.points[index : index + 2]
        known = [Peak(start.at, start.right), Peak(end.at, end.left)]
        return any(
            abs(drawn.at - peak.at) <= self.reach and self._agree(drawn.value, peak.value)
            for peak in (*known, *self.key.segments[index].peaks)
        )

    def _peak(self, index: int) -> list[_Feature]:
        if not self._clear_peaks(index):
            return []
        where = between(*self.key.points[index : index + 2])
        drawn = self.drawn[index].peak
        if drawn is None:
            return [_Feature(False, f"The {self.name} has a peak {where}.")] * 2
        # A segment that turns more than once has room in the answer for any one of its peaks.
        wanted = min(self.key.segments[index].peaks, key=lambda peak: abs(peak.at - drawn.at))
        advice = f"Check where the peak {where} is: {_RATES[self.name]} is zero there."
        return [
            _Feature(abs(drawn.at - wanted.at) <= self.reach, advice),
            self._value(drawn.value, wanted.value, f"at the peak {where}"),
        ]
