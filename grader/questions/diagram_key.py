"""Finds a diagram's key points, shapes and peaks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from sympy import Expr

from grader.marking.sketch.key import KeyPoint, KeySegment, Peak, SegmentShape, SketchKey
from grader.marking.sketch.reading import MOST_POINTS
from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.landmarks import candidates, peaks
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.approximation import SymbolValues, approximate, value_at
from grader.mechanics.exact.scalars import Scalar, exact
from grader.notation.dimensions import LENGTH, Unit
from grader.notation.display_units import diagram_unit
from grader.notation.printing.formats import format_number, unit_text
from grader.notation.units.spelling import parse_unit
from grader.templates.faults import TemplateFault
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope

_NOISE = 1e-12
_STRIPS = 200
_UNSEEN_SHARE = 0.08
"""A reverse curve over less of a segment than this need not be drawn."""


class Diagram:
    def __init__(self, question: Question, scope: Scope) -> None:
        self._question, self._name = question, question.sketch or ""
        self._is_downward = self._name == "deflection" and scope.template.convention == "down"
        stretch = stretch_of(scope, question.over)
        if stretch is None and len(scope.template.beams) > 1:
            raise TemplateFault(
                "with several members, say which one is to be sketched with `over: [from, to]`",
                question.origin,
            )
        self.curve = scope.queries.curve_over(self._name, stretch)
        if not question.in_terms_of:
            _require_numbers(self.curve, question)
        member = scope.structure.members[stretch.member if stretch else 0]
        self.stations = _stations(self.curve, dict(member.points), question)
        if len(self.stations) > MOST_POINTS:
            raise TemplateFault(
                f"this diagram has {len(self.stations)} key points, and a sketch may have "
                f"{MOST_POINTS}; ask for a part of it with `over`",
                question.origin,
            )

    def key(
        self, point: SymbolValues, size: float, length: float, labels: Sequence[str]
    ) -> SketchKey:
        """In multiples of `size` and `length`. `labels` are for the places that have no name."""
        curve, stations = self.curve, self.stations
        places = [value_at(at, point) / length for at, _ in stations]
        pieces = [
            [c / size for c in _piece(curve, start, end, point)]
            for (start, _), (end, _) in pairwise(stations)
        ]
        greatest = max(abs(candidate.value) for candidate in candidates(pieces))
        points = tuple(
            KeyPoint(
                name or label,
                _tidy(place),
                *(_tidy(value_at(side, point) / size, greatest) for side in curve.sides(at)),
            )
            for (at, name), place, label in zip(stations, places, labels, strict=True)
        )
        segments = tuple(
            KeySegment(_shapes(piece, greatest, self._is_downward), _peaks(piece, greatest, *ends))
            for piece, ends in zip(pieces, pairwise(places), strict=True)
        )
        key = SketchKey(self._name, "", "", "up", points, segments, self._question.tolerance)
        return replace(key, positive="down") if self._is_downward else key


def numeric_key(question: Question, scope: Scope) -> SketchKey:
    diagram = Diagram(question, scope)
    unit, length = _unit(question, scope.template), scope.template.unit_for(LENGTH)
    labels = [
        f"{format_number(value_at(at, {}) / length.size)} {unit_text(length.text)}"
        for at, _ in diagram.stations
    ]
    key = diagram.key({}, unit.size, length.size, labels)
    return replace(key, unit=unit.text, length_unit=length.text)


def _require_numbers(curve: Curve, question: Question) -> None:
    if names := sorted(each.name for each in curve.symbols):
        raise TemplateFault(
            f"a sketch is drawn in numbers, but this one depends on {' and '.join(names)}, "
            "for which there is no value; give one, or sketch it in symbols with `in_terms_of`",
            question.origin,
        )


def _stations(
    curve: Curve, points: dict[str, Expr], question: Question
) -> list[tuple[Scalar, str]]:
    """Each place where something changes, and each named point, with its name if it has one."""
    typical = curve.region.typical if question.in_terms_of else {}
    if question.in_terms_of:
        # Typical values may hold a coincidence, such as a = L/2.
        typical = {s: size * (1 + n / 997) for n, (s, size) in enumerate(typical.items())}

    def rounded(place: float) -> float:
        return round(place / value_at(curve.stations[-1], typical), 10)

    found = {rounded(value_at(at, typical)): (at, "") for at in curve.stations}
    first, last = min(found), max(found)
    for name, position in reversed(points.items()):
        if (
            position.free_symbols <= typical.keys()
            and first <= (at := rounded(approximate(position, typical))) <= last
        ):
            found[at] = (found[at][0] if at in found else exact(position), name)
    return [found[place] for place in sorted(found)]


def _unit(question: Question, template: Template) -> Unit:
    if question.unit is not None:
        return parse_unit(question.unit)
    return diagram_unit(question.sketch or "", template.unit_for(question.dimension))


def _piece(curve: Curve, start: Scalar, end: Scalar, point: SymbolValues) -> list[float]:
    """The polynomial in the fraction of the way from `start` to `end`."""
    index, _ = curve.locate(start)
    local = polynomials.shifted(curve.polynomials[index], start - curve.stations[index])
    return [value_at(c * (end - start) ** power, point) for power, c in enumerate(local)]


def _tidy(value: float, scale: float = 0.0) -> float:
    return 0.0 if abs(value) <= scale * _NOISE else float(f"{value:.12g}")


def _shapes(piece: list[float], greatest: float, downward: bool) -> tuple[SegmentShape, ...]:
    degree = max((n for n, c in enumerate(piece) if abs(c) > greatest * _NOISE), default=0)
    if degree < 2:
        return ("linear",) if degree else ("constant",)
    bends = [
        math.fsum(n * (n - 1) * c * ((k + 0.5) / _STRIPS) ** (n - 2) for n, c in enumerate(piece))
        for k in range(_STRIPS)
    ]
    cupped = sum((bend > 0) != downward for bend in bends) / _STRIPS
    mostly: SegmentShape = "concave-up" if cupped > 0.5 else "concave-down"
    reverse = min(cupped, 1 - cupped)
    if not reverse:
        return (mostly,)
    return ("inflected", mostly) if reverse < _UNSEEN_SHARE else ("inflected",)


def _peaks(piece: list[float], greatest: float, start: float, end: float) -> tuple[Peak, ...]:
    turns = [
        Peak(_tidy(start + here.fraction * (end - start)), _tidy(here.value, greatest))
        for here in peaks(piece, greatest)
    ]
    return tuple(sorted(turns, key=lambda peak: -abs(peak.value)))
