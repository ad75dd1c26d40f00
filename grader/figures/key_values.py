"""The values of a curve that a diagram labels: at its breaks, its named points and its peaks."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sympy import Add, Expr, Float, Rational

from grader.figures import inline
from grader.figures.annotation import point_name
from grader.figures.canvas import PagePoint
from grader.figures.labeller import Labeller
from grader.mechanics.curves.curve import Curve, FloatPiece
from grader.mechanics.curves.extremes import extreme
from grader.mechanics.curves.landmarks import NEGLIGIBLE, jump, peaks
from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact
from grader.mechanics.model.errors import MechanicsError
from grader.notation.dimensions import Unit
from grader.notation.printing.formats import rounded

_SHAPES = ("constant", "linear", "quadratic", "cubic", "quartic", "quintic")


@dataclass(frozen=True)
class KeyValue:
    at: float
    size: float
    text: str
    """Empty where the value has no formula."""
    where: str
    side: int = 0
    is_peak: bool = False
    is_plateau: bool = False


def trace_points(pieces: Sequence[FloatPiece]) -> list[PagePoint]:
    """Enough points along the pieces of `Curve.floats()` for a smooth line."""
    length = pieces[-1].end - pieces[0].start
    points = []
    for piece in pieces:
        span = piece.end - piece.start
        steps = max(10, round(60 * span / length)) if any(piece.coefficients[2:]) else 1
        positions = [piece.start + span * i / steps for i in range(steps)] + [piece.end]
        points += [(at, piece.at(at)) for at in positions]
    return points


class CurveReader:
    def __init__(
        self,
        curve: Curve,
        unit: Unit,
        labeller: Labeller,
        points: Mapping[str, Expr],
    ) -> None:
        self._curve = curve
        self._unit = unit
        self._labeller = labeller
        self._sample = curve.region.typical
        self._is_numeric = not curve.symbols
        self.pieces = curve.floats()
        self._ends = [self.pieces[0].start, *(piece.end for piece in self.pieces)]
        self.peak = max(abs(value) for _, value in trace_points(self.pieces))
        # Small values share a power of ten, which keeps their labels short.
        self._power = 0
        if 0 < self.peak / unit.size < 0.1:
            self._power = 3 * math.floor(math.log10(10 * self.peak / unit.size) / 3)
        places = {self._place(at): at for at in (*points.values(), *curve.breaks)}
        self._places = {
            place: places[place]
            for place in sorted(places)
            if self._ends[0] <= place <= self._ends[-1]
        }
        self._names: dict[float, str] = {}
        for name, at in points.items():
            self._names.setdefault(self._place(at), point_name(name))

    @property
    def scale(self) -> str:
        """What the labels are multiples of, if they are plain numbers."""
        power = f"10^{{−{-self._power}}}" if self._power else ""
        return f"{power} {inline.unit(self._unit.text)}".strip() if self._is_numeric else ""

    def _place(self, position: Expr) -> float:
        place = approximate(position, self._sample)
        index = bisect_left(self._ends, place)
        nearest = min(self._ends[max(index - 1, 0) : index + 1], key=lambda end: abs(end - place))
        return nearest if abs(nearest - place) <= NEGLIGIBLE * self._ends[-1] else place

    def _name(self, place: float) -> str:
        return self._names.get(place) or f"$x$ = {self._labeller.length(self._places[place])}"

    def ticks(self) -> dict[float, str]:
        return {
            place: self._names.get(place) or self._labeller.length(at)
            for place, at in self._places.items()
        }

    def shapes(self) -> str:
        phrases = []
        for piece in self.pieces:
            degree = max((n for n, c in enumerate(piece.coefficients) if c), default=0)
            shape = _SHAPES[degree] if degree < len(_SHAPES) else f"of degree {degree}"
            phrases.append(f"{shape} from {self._name(piece.start)} to {self._name(piece.end)}")
        return ", ".join(phrases)

    def key_values(self) -> list[KeyValue]:
        values = []
        for place, at in self._places.items():
            before, after = jump(self.pieces, place, self.peak)
            texts, name = self._texts(at, before, after), self._name(place)
            if texts[0] == texts[1]:
                values.append(KeyValue(place, after, texts[1], f"at {name}"))
            else:
                values.append(KeyValue(place, before, texts[0], f"just left of {name}", -1))
                values.append(KeyValue(place, after, texts[1], f"just right of {name}", 1))
        values = self._with_plateaus_once(values) + self._peaks()
        return sorted(values, key=lambda value: (value.at, value.side))

    def _texts(self, at: Expr, before: float, after: float) -> tuple[str, str]:
        if self._is_numeric:
            return self._number(before), self._number(after)
        # A formula may be zero for the sample and not in general, so floats cannot decide.
        try:
            left, right = self._curve.sides(exact(at))
        except MechanicsError:
            return "", ""
        text = self._formula(factored(right, self._curve.region))
        return self._formula(factored(left, self._curve.region)) if left - right else text, text

    def _number(self, size: float) -> str:
        if abs(size) <= NEGLIGIBLE * self.peak:
            return "0"
        # Nine figures first, so that noise does not decide how an exact half is rounded.
        scaled = rounded(size / self._unit.size / 10**self._power, 9)
        return inline.number(rounded(scaled))

    def _formula(self, value: Expr) -> str:
        return self._labeller.value(value, self._unit.dimension)

    def _with_plateaus_once(self, values: list[KeyValue]) -> list[KeyValue]:
        """A level stretch has one label, at its middle."""
        runs = [[values[0]]]
        for earlier, later in pairwise(values):
            piece = self.pieces[max(bisect_left(self._ends, later.at) - 1, 0)]
            if earlier.at < later.at and not any(piece.coefficients[1:]):
                runs[-1].append(later)
            else:
                runs.append([later])
        merged = []
        for first, *rest in runs:
            if rest:
                start, end = first.at, rest[-1].at
                where = f"from {self._name(start)} to {self._name(end)}"
                first = KeyValue((start + end) / 2, first.size, first.text, where, is_plateau=True)
            merged.append(first)
        return merged

    def _peaks(self) -> list[KeyValue]:
        found = []
        for index, piece in enumerate(self.pieces):
            span = piece.end - piece.start
            shape = [c * span**power for power, c in enumerate(piece.coefficients)]
            for turn in peaks(shape or [0.0], self.peak):
                place = piece.start + turn.fraction * span
                if not any(abs(place - other) < 1e-6 * span for other in self._places):
                    found.append(self._peak(index, turn.fraction, place, turn.value))
        return found

    def _peak(self, index: int, fraction: float, place: float, size: float) -> KeyValue:
        if self._is_numeric:
            at, text = Float(place), self._number(size)
        elif found := self._symbolic_peak(index, fraction, place):
            at, text = _with_decimals(found[0]), self._formula(_with_decimals(found[1]))
        else:
            return KeyValue(place, size, "", "", is_peak=True)
        return KeyValue(place, size, text, f"at $x$ = {self._labeller.length(at)}", is_peak=True)

    def _symbolic_peak(self, index: int, fraction: float, place: float) -> tuple[Expr, Expr] | None:
        """Sought over the whole piece, and then close by, in case an end of the piece is higher."""
        start, end = self._curve.breaks[index : index + 2]
        middle = Rational(round(50 * fraction), 50)
        near = max(middle - Rational(1, 25), 0), min(middle + Rational(1, 25), 1)
        for low, high in ((0, 1), near):
            try:
                part = self._curve.between(*(start + (end - start) * f for f in (low, high)))
                peak = extreme(part)
            except MechanicsError:
                return None
            if abs(approximate(peak.at, self._sample) - place) <= 1e-6 * self._ends[-1]:
                return peak.at, peak.value
        return None


def _with_decimals(value: Expr) -> Expr:
    """An awkward number in front of a formula becomes a decimal."""
    coefficient, rest = value.as_independent(*value.free_symbols, as_Add=False)
    if coefficient.is_Rational and max(abs(coefficient.p), coefficient.q) < 10**4:
        return value
    if not coefficient.is_Rational and not coefficient.has(Add) and coefficient.count_ops() < 5:
        return value
    size = rounded(approximate(coefficient, {}))
    return Rational(size.numerator, size.denominator) * rest
