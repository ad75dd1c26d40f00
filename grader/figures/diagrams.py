"""Shear, moment, slope and deflection diagrams, with their key values."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sympy import Add, Expr, Float, Rational

from grader.figures import inline
from grader.figures.annotation import point_name
from grader.figures.canvas import Figure, Point
from grader.figures.labeller import Labeller
from grader.figures.lettering import literal, plain
from grader.figures.plots import Note, Plot, Tick, Tone, Trace, draw_plot
from grader.mechanics.algebra import factored
from grader.mechanics.analysis import Analysis
from grader.mechanics.approximation import approximate
from grader.mechanics.curve import Curve, FloatPiece
from grader.mechanics.errors import MechanicsError
from grader.mechanics.extremes import candidates, extreme
from grader.mechanics.queries import Convention, Queries
from grader.mechanics.scalars import exact
from grader.mechanics.structure import X
from grader.notation.dimensions import FORCE, LENGTH, MOMENT, PURE, Dimension, Unit
from grader.notation.units import parse_unit

QUANTITIES = ("shear", "moment", "slope", "deflection")

_LONGEST_FORMULA = 34
_NEGLIGIBLE = 1e-9
_SLIGHT = 0.03


@dataclass(frozen=True)
class _Style:
    heading: str
    dimension: Dimension
    tone: Tone


_STYLES = {
    "shear": _Style("Shear force $V$", FORCE, "blue"),
    "moment": _Style("Bending moment $M$", MOMENT, "red"),
    "slope": _Style("Slope $θ$", PURE, "green"),
    "deflection": _Style("Deflection $y$", LENGTH, "blue"),
}


@dataclass(frozen=True)
class _KeyValue:
    note: Note
    where: str
    value: str


def draw_diagram(
    analysis: Analysis,
    quantity: str,
    labeller: Labeller | None = None,
    convention: Convention = "up",
    unit: Unit | None = None,
) -> Figure:
    """One of `QUANTITIES`, for every member. `unit` is that of its values."""
    labeller = labeller or Labeller()
    style = _STYLES[quantity]
    if unit is None:
        unit = _usual_unit(quantity, labeller)
    queries = Queries(analysis, convention)
    members = analysis.structure.members
    drawn = [
        curve_plot(
            queries.curve(quantity, index),
            style.heading + (f" in {literal(member.name)}" if len(members) > 1 else ""),
            unit,
            labeller,
            member.points,
            tone=style.tone,
            shaded=quantity != "deflection",
            # So that the line is the beam's own shape under either convention.
            downward=convention == "down" and quantity == "deflection",
        )
        for index, member in enumerate(members)
    ]
    return draw_plot(
        *(plot for plot, _ in drawn),
        title=f"{plain(style.heading).rsplit(maxsplit=1)[0]} diagram",
        text=" ".join(text for _, text in drawn),
    )


def _usual_unit(quantity: str, labeller: Labeller) -> Unit:
    if quantity == "slope":
        return parse_unit("rad")
    unit = labeller.unit_for(_STYLES[quantity].dimension)
    if quantity == "deflection":
        is_metric = inline.rounded(unit.factor, 1) == unit.factor
        return parse_unit("mm" if is_metric else "in")
    return unit


def curve_plot(
    curve: Curve,
    heading: str,
    unit: Unit,
    labeller: Labeller,
    points: Mapping[str, Expr] | None = None,
    *,
    tone: Tone = "blue",
    shaded: bool = True,
    downward: bool = False,
) -> tuple[Plot, str]:
    """Any curve with its values at its breaks, named points and peaks; and the same in words."""
    reader = _CurveReader(curve, unit, labeller, points or {})
    if reader.is_numeric and reader.scale:
        heading += f" ({reader.scale})"
    if downward:
        heading += ", positive downward"
    values = reader.key_values()
    trace = Trace(trace_points(reader.pieces), shaded, tone=tone)
    notes = [value.note for value in values if value.note.label]
    plot = Plot(heading, [trace], notes, reader.ticks(), downward)
    if not any(value.note.value for value in values):
        return plot, plain(f"{heading} is zero throughout.")
    listed = "; ".join(f"{value.value} {value.where}" for value in values if value.value)
    return plot, plain(f"{heading}: {listed}. It is {reader.shapes()}.")


def trace_points(pieces: Sequence[FloatPiece]) -> list[Point]:
    """Enough points along the pieces of `Curve.floats()` for a smooth `Trace`."""
    length = pieces[-1].end - pieces[0].start
    points = []
    for piece in pieces:
        span = piece.end - piece.start
        steps = max(10, round(60 * span / length)) if any(piece.coefficients[2:]) else 1
        positions = [piece.start + span * i / steps for i in range(steps)] + [piece.end]
        points += [(at, piece.at(at)) for at in positions]
    return points


class _CurveReader:
    def __init__(
        self, curve: Curve, unit: Unit, labeller: Labeller, points: Mapping[str, Expr]
    ) -> None:
        self._curve = curve
        self._unit = unit
        self._labeller = labeller
        self.pieces = curve.floats()
        self._peak = max(abs(value) for _, value in trace_points(self.pieces))
        # Small values share a power of ten, which keeps their labels short.
        self._power = 0
        if 0 < self._peak / unit.size < 0.1:
            self._power = 3 * math.floor(math.log10(10 * self._peak / unit.size) / 3)
        power = f"10^{{−{-self._power}}}" if self._power else ""
        self.scale = f"{power} {inline.unit(unit.text)}".strip()
        self._places = {self._place(at): at for at in (*points.values(), *curve.breaks)}
        self._places = {
            place: at
            for place, at in sorted(self._places.items())
            if self._place(curve.breaks[0]) <= place <= self._place(curve.breaks[-1])
        }
        self._names = {
            self._place(at): point_name(name) for name, at in reversed([*points.items()])
        }
        self.is_numeric = not any(
            polynomial.free_symbols - {X} for *_, polynomial in curve.pieces()
        )

    def _place(self, position: Expr) -> float:
        place = approximate(position, self._curve.region.typical)
        ends = [self.pieces[0].start, *(piece.end for piece in self.pieces)]
        nearest = min(ends, key=lambda end: abs(end - place))
        return nearest if abs(nearest - place) <= _NEGLIGIBLE * ends[-1] else place

    def _name(self, place: float) -> str:
        return self._names.get(place) or f"$x$ = {self._labeller.length(self._places[place])}"

    def ticks(self) -> list[Tick]:
        return [
            Tick(place, self._names.get(place) or self._labeller.length(at))
            for place, at in self._places.items()
        ]

    def shapes(self) -> str:
        words = ("constant", "linear", "quadratic", "cubic", "quartic", "quintic")
        phrases = []
        for piece in self.pieces:
            degree = max((n for n, c in enumerate(piece.coefficients) if c), default=0)
            shape = words[degree] if degree < len(words) else f"of degree {degree}"
            phrases.append(f"{shape} from {self._name(piece.start)} to {self._name(piece.end)}")
        return ", ".join(phrases)

    def key_values(self) -> list[_KeyValue]:
        values = []
        for place, at in self._places.items():
            before, after = self._sides(place)
            if abs(before - after) <= _NEGLIGIBLE * self._peak:
                values.append(self._key_value(place, after, at, 0, f"at {self._name(place)}"))
            else:
                name = self._name(place)
                values.append(self._key_value(place, before, at, -1, f"just left of {name}"))
                values.append(self._key_value(place, after, at, 1, f"just right of {name}"))
        values = self._with_plateaus_once(values) + self._peaks()
        return sorted(values, key=lambda value: (value.note.at, value.note.side))

    def _sides(self, place: float) -> tuple[float, float]:
        touching = [piece.at(place) for piece in self.pieces if piece.start <= place <= piece.end]
        return touching[0], touching[-1]

    def _key_value(self, place: float, size: float, at: Expr, side: int, where: str) -> _KeyValue:
        if abs(size) <= _NEGLIGIBLE * self._peak:
            return _KeyValue(Note(place, 0.0, "", side), where, "0")
        value = Float(size)
        if not self.is_numeric:
            try:
                value = self._curve.at(at, "left" if side < 0 else "right")
            except MechanicsError:
                return _KeyValue(Note(place, size, "", side), where, "")
        text = self._written(value)
        return _KeyValue(Note(place, size, _if_short(text), side), where, text)

    def _written(self, value: Expr) -> str:
        if self.is_numeric:
            size = approximate(value, {}) / self._unit.size / 10**self._power
            return inline.number(inline.rounded(size))
        return self._labeller.value(
            factored(exact(value), self._curve.region), self._unit.dimension
        )

    def _with_plateaus_once(self, values: list[_KeyValue]) -> list[_KeyValue]:
        """A level stretch has one label, at its middle."""
        runs = [[values[0]]]
        for earlier, later in pairwise(values):
            start, end = earlier.note.at, later.note.at
            level = start < end and not any(
                any(piece.coefficients[1:])
                for piece in self.pieces
                if piece.start < end and start < piece.end
            )
            if level:
                runs[-1].append(later)
            else:
                runs.append([later])
        merged = []
        for run in runs:
            first, last = run[0].note, run[-1].note
            if len(run) == 1:
                merged.append(run[0])
                continue
            note = Note((first.at + last.at) / 2, first.value, first.label, dot=False)
            where = f"from {self._name(first.at)} to {self._name(last.at)}"
            merged.append(_KeyValue(note, where, run[0].value))
        return merged

    def _peaks(self) -> list[_KeyValue]:
        peaks = []
        for index, piece in enumerate(self.pieces):
            span = piece.end - piece.start
            shape = [c * span**power for power, c in enumerate(piece.coefficients)]
            found = candidates([shape or [0.0]])
            for before, turn, after in zip(found, found[1:], found[2:], strict=False):
                rise, fall = turn.value - before.value, turn.value - after.value
                place = piece.start + turn.fraction * span
                is_marked = any(abs(place - other) < 1e-6 * span for other in self._places)
                if rise * fall > (_NEGLIGIBLE * self._peak) ** 2 and not is_marked:
                    peaks.append(self._peak_value(index, place, turn.value))
        return [peak for peak in peaks if peak.value]

    def _peak_value(self, index: int, place: float, size: float) -> _KeyValue:
        at, value = Float(place), Float(size)
        if not self.is_numeric:
            found = self._symbolic_peak(index, place)
            if found is None:
                return _KeyValue(Note(place, size, ""), "", "")
            at, value = found
        text, where = self._written(value), f"at $x$ = {self._labeller.length(at)}"
        label = _if_short(text) if abs(size) > _SLIGHT * self._peak else ""
        if label and _if_short(where) and (len(self.pieces) < 6 or abs(size) > 0.99 * self._peak):
            label += f"\n{where}"
        return _KeyValue(Note(place, size, label), f"(a peak) {where}", text)

    def _symbolic_peak(self, index: int, place: float) -> tuple[Expr, Expr] | None:
        """Where it has a formula, with any awkward numbers in that as decimals."""
        curve = self._curve
        try:
            peak = extreme(curve.between(curve.breaks[index], curve.breaks[index + 1]))
        except MechanicsError:
            return None
        if abs(approximate(peak.at, curve.region.typical) - place) > 1e-6 * self.pieces[-1].end:
            return None
        return _with_decimals(peak.at), _with_decimals(peak.value)


def _with_decimals(value: Expr) -> Expr:
    coefficient, rest = value.as_independent(*value.free_symbols, as_Add=False)
    if coefficient.is_Rational and max(abs(coefficient.p), coefficient.q) < 10**4:
        return value
    if not coefficient.is_Rational and not coefficient.has(Add) and coefficient.count_ops() < 5:
        return value
    size = inline.rounded(approximate(coefficient, {}))
    return Rational(size.numerator, size.denominator) * rest


def _if_short(label: str) -> str:
    """A long formula would swamp the drawing; the text alternative still has it."""
    return label if len(plain(label)) <= _LONGEST_FORMULA else ""
