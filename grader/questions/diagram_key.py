"""Finds a diagram's key points, shapes and peaks."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

from sympy import Expr

from grader.marking.sketch.key import KeyPoint, KeySegment, Peak, SegmentShape, SketchKey
from grader.marking.sketch.reading import MOST_POINTS
from grader.mechanics.curves.curve import Curve
from grader.mechanics.curves.landmarks import candidates, peaks
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.approximation import approximate, value_at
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


def sketch_key(question: Question, scope: Scope) -> SketchKey:
    template, diagram = scope.template, question.sketch or ""
    stretch = stretch_of(scope, question.over)
    if stretch is None and len(template.beams) > 1:
        raise TemplateFault(
            "with several members, say which one is to be sketched with `over: [from, to]`",
            question.origin,
        )
    curve = scope.queries.curve_over(diagram, stretch)
    _require_numbers(curve, question)
    member = scope.structure.members[stretch.member if stretch else 0]
    stations = _stations(curve, dict(member.points))
    if len(stations) > MOST_POINTS:
        raise TemplateFault(
            f"this diagram has {len(stations)} key points, and a sketch may have {MOST_POINTS}; "
            "ask for a part of it with `over`",
            question.origin,
        )
    unit, length_unit = _unit(question, template), template.unit_for(LENGTH)
    downward = diagram == "deflection" and template.convention == "down"
    places = [value_at(at, {}) / length_unit.size for at, _ in stations]
    pieces = [
        [c / unit.size for c in _piece(curve, start, end)]
        for (start, _), (end, _) in pairwise(stations)
    ]
    greatest = max(abs(candidate.value) for candidate in candidates(pieces))
    points = tuple(
        KeyPoint(
            name or f"{format_number(place)} {unit_text(length_unit.text)}",
            _tidy(place),
            *(_tidy(value_at(side, {}) / unit.size, greatest) for side in curve.sides(at)),
        )
        for (at, name), place in zip(stations, places, strict=True)
    )
    segments = tuple(
        KeySegment(_shapes(piece, greatest, downward), _peaks(piece, greatest, *ends))
        for piece, ends in zip(pieces, pairwise(places), strict=True)
    )
    key = SketchKey(
        diagram, unit.text, length_unit.text, "up", points, segments, question.tolerance
    )
    return replace(key, positive="down") if downward else key


def _require_numbers(curve: Curve, question: Question) -> None:
    if names := sorted(each.name for each in curve.symbols):
        raise TemplateFault(
            f"a sketch is drawn in numbers, but this one depends on {' and '.join(names)}, "
            "for which there is no value; give one",
            question.origin,
        )


def _stations(curve: Curve, points: dict[str, Expr]) -> list[tuple[Scalar, str]]:
    """Each place where something changes, and each named point, with its name if it has one."""

    def rounded(place: float) -> float:
        return round(place / value_at(curve.stations[-1], {}), 10)

    found = {rounded(value_at(at, {})): (at, "") for at in curve.stations}
    first, last = min(found), max(found)
    for name, position in reversed(points.items()):
        if (
            not position.free_symbols
            and first <= (at := rounded(approximate(position, {}))) <= last
        ):
            found[at] = (found[at][0] if at in found else exact(position), name)
    return [found[place] for place in sorted(found)]


def _unit(question: Question, template: Template) -> Unit:
    if question.unit is not None:
        return parse_unit(question.unit)
    return diagram_unit(question.sketch or "", template.unit_for(question.dimension))


def _piece(curve: Curve, start: Scalar, end: Scalar) -> list[float]:
    """The polynomial in the fraction of the way from `start` to `end`."""
    index, _ = curve.locate(start)
    local = polynomials.shifted(curve.polynomials[index], start - curve.stations[index])
    return [value_at(c * (end - start) ** power, {}) for power, c in enumerate(local)]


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
