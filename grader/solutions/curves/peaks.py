"""The key values and turning points of a curve: for its maximum, and for a sketch of it."""

from dataclasses import replace

from grader.mechanics.curves.extremes import extreme
from grader.mechanics.curves.landmarks import float_candidates
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.scalars import ONE, Scalar, exact
from grader.mechanics.queries import Stretch
from grader.notation.dimensions import LENGTH, PURE, RIGIDITY, Unit
from grader.notation.tree import Name, Node
from grader.notation.units.spelling import parse_unit
from grader.solutions.algebra import derivative, same
from grader.solutions.curves.curves import (
    curve_of,
    diagram,
    ends_of,
    pieces_of,
    segments_of,
    usual_unit,
)
from grader.solutions.curves.other_roots import say_other_roots
from grader.solutions.method import Method
from grader.solutions.model.loads import Spot
from grader.solutions.model.symmetry import symmetry_of
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.solutions.sheet.values import with_unit
from grader.solutions.steps.working import DIMENSIONS, LETTERS, MOVEMENTS, WORDS, CurveName

_X = Name("x")
_GRADIENTS = {"deflection": "slope", "slope": "curvature", "moment": "shear force", "shear": "load"}
_LISTED_GRADIENTS: dict[CurveName, CurveName] = {"deflection": "slope", "moment": "shear"}
_SHAPES = ("level", "a sloping straight line", "a parabola", "a cubic")
_INSIDE = 1e-4
_MOMENT_KINDS = {1: "sagging", 0: "", -1: "hogging"}


def peak_name(head: str, sense: int) -> Node:
    return maths.letter(head, _MOMENT_KINDS[sense][:3] or "max")


class CurveSurvey:
    def __init__(self, method: Method, quantity: CurveName, stretch: Stretch) -> None:
        self._method = method
        self._work, self._sheet, self._write = method.work, method.sheet, method.write
        self._quantity = quantity
        self._stretch = stretch
        self._bar = method.model.bars[stretch.member]
        self.curve = curve_of(method, quantity, stretch)
        self._factor = method.model.rigidity if quantity in MOVEMENTS else ONE
        self._dimension = DIMENSIONS[quantity] * (RIGIDITY if quantity in MOVEMENTS else PURE)
        self._letter = maths.letter(LETTERS[quantity])

    def maximum(self, sense: int = 0) -> tuple[Spot, Scalar]:
        """Where the value of greatest size is, and that value; with `sense`, of that sign."""
        method, quantity, member = self._method, self._quantity, self._stretch.member
        peak, word = extreme(self.curve, sense), WORDS[quantity]
        kind = _MOMENT_KINDS[sense]
        spot, value = method.model.spot(member, peak.at), exact(peak.value)
        is_key = any(map(spot.is_at, [*self._bar.stations, *ends_of(method, self._stretch)]))
        segments, own = segments_of(method, self._stretch), self._bar.segment_of(spot)
        if is_key:
            spot = replace(spot, side=self._side_of(spot, value))
            value = method.value(quantity, spot)
        else:
            if quantity in MOVEMENTS:
                segments.sort(key=lambda segment: segment != own)
            method.write_formulas(quantity, member, segments, in_full=1)
        self._sheet.step(
            f"Largest {kind} moment" if sense else f"Largest {word}",
            Stage.MOVEMENT,
            f"The {word} is largest in size either where the {_GRADIENTS[quantity]} passes through "
            "zero, or at an end, a support or a load. Find those places and compare.",
        )
        self._tabulate("Found in the same way" if is_key else self._from_formulas(), None)
        if not is_key:
            self._show_peak(own, spot, value)
        others = [p for p in self._turning_points() if abs(p[1] - spot.place) > _INSIDE * p[1]]
        for point in (each for each in others if sense * each[2] >= 0):
            self._show_turning_point(*point, self._unit(quantity))
        self._sheet.illustrate(diagram(method, quantity, member, self.curve))
        among = f"Of the {kind} moments, the" if sense else "The"
        self._sheet.say(f"{among} largest in size is the one {self._work.where(spot)}:")
        result = self._write.quantity(value, DIMENSIONS[quantity], self._unit(quantity))
        self._sheet.show(peak_name(LETTERS[quantity], sense), result)
        return spot, value

    def sketch(self, unit: Unit | None) -> None:
        method, quantity, stretch = self._method, self._quantity, self._stretch
        method.write_formulas(quantity, stretch.member, segments_of(method, stretch))
        unit = unit or usual_unit(method, quantity)
        self._sheet.step(
            f"Sketch the {WORDS[quantity]}",
            Stage.MOVEMENT,
            "Mark the value on each side of every key point, and any turning point, which is where "
            f"the {_GRADIENTS[quantity]} is zero. The highest power of {maths.inline(_X)} in each "
            "stretch gives the shape that joins them.",
        )
        self._tabulate(self._from_formulas(), unit)
        for point in self._turning_points():
            self._show_turning_point(*point, unit)
        shapes: dict[str, list[str]] = {}
        pieces = zip(pieces_of(method, stretch), self.curve.polynomials, strict=True)
        for (_, start, end), piece in pieces:
            degree = max((n for n, c in enumerate(piece) if c), default=0)
            shape = _SHAPES[degree] if degree < len(_SHAPES) else f"a curve of degree {degree}"
            stretches = shapes.setdefault(shape, [])
            stretches.append(f"from {self._work.point(start)} to {self._work.point(end)}")
        told = "; ".join(f"{shape} {listed(stretches)}" for shape, stretches in shapes.items())
        self._sheet.say(f"The diagram is {told}.")
        self._sheet.add(diagram(method, quantity, stretch.member, self.curve, unit))

    def _side_of(self, spot: Spot, value: Scalar) -> int:
        """Of a station, on which the curve has this value within the stretch."""
        left, right = self.curve.sides(spot.at)
        if self._quantity == "deflection":
            return 0
        if not same(left, right):
            return -1 if same(left, value) else 1
        first, last = ends_of(self._method, self._stretch)
        is_inner = any(map(spot.is_at, self._bar.stations[1:-1]))
        return is_inner * (spot.is_at(first) - spot.is_at(last))

    def _unit(self, quantity: CurveName) -> Unit:
        return parse_unit("rad") if quantity == "slope" else self._write.unit(DIMENSIONS[quantity])

    def _from_formulas(self) -> str:
        rigidity = maths.inline(self._method.model.problem.rigidity_name)
        divided = f", divided by {rigidity}" if self._quantity in MOVEMENTS else ""
        return f"From the formula for each stretch{divided}"

    def _tabulate(self, source: str, unit: Unit | None) -> None:
        curve, quantity = self.curve, self._quantity
        columns = [(quantity, curve, unit or self._unit(quantity))]
        if gradient := _LISTED_GRADIENTS.get(quantity):
            pieces = list(map(polynomials.differentiated, curve.polynomials))
            columns.append((gradient, replace(curve, polynomials=pieces), self._unit(gradient)))
        stretches = pieces_of(self._method, self._stretch)
        rows: list[list[str | Node]] = []
        for spot in [stretches[0][1], *(end for _, _, end in stretches)]:
            pairs = [each.sides(spot.at) for _, each, _ in columns]
            for side in (0,) if all(same(*pair) for pair in pairs) else (-1, 1):
                values = (
                    self._write.quantity(pair[side > 0], DIMENSIONS[kind], shown)
                    for pair, (kind, _, shown) in zip(pairs, columns, strict=True)
                )
                rows.append([self._work.where(replace(spot, side=side)), *values])
        self._sheet.say(f"{source}, the values at the key points are:")
        self._sheet.table(["Where", *(WORDS[kind].capitalize() for kind, _, _ in columns)], rows)

    def _turning_points(self) -> list[tuple[int, float, float]]:
        """The segment, place and value of each. In decimals, so only if there is no symbol."""
        curve = self.curve
        if curve.symbols:
            return []
        floats, segments = curve.floats(), segments_of(self._method, self._stretch)
        found = []
        for each in float_candidates(curve):
            if _INSIDE < each.fraction < 1 - _INSIDE:
                piece = floats[each.piece]
                at = piece.start + each.fraction * (piece.end - piece.start)
                found.append((segments[each.piece], at, each.value))
        return found

    def _scaled(self, node: Node) -> Node:
        return self._work.with_rigidity(node) if self._quantity in MOVEMENTS else node

    def _formula(self, segment: int) -> Scalar:
        """Times EI, if it is a movement."""
        return self._method.formula(self._quantity, self._stretch.member, segment) * self._factor

    def _show_root(self, segment: int, root: Node) -> None:
        ends = self._bar.segments[segment]
        gradient = derivative(self._formula(segment))
        self._work.anywhere(*ends)
        self._sheet.say(
            f"The {_GRADIENTS[self._quantity]} passes through zero {self._work.between(*ends)}. "
            "Differentiate the formula for that stretch, and take the root that lies in it:"
        )
        self._sheet.show(
            self._scaled(maths.primed(self._letter, 1)),
            self._write.polynomial(gradient, self._dimension / LENGTH),
            maths.NOUGHT,
            then=[[_X, root]],
        )
        say_other_roots(self._work, gradient, ends)

    def _show_peak(self, segment: int, spot: Spot, value: Scalar) -> None:
        write, scaled = self._write, value * self._factor
        place = maths.inline(_X, write.quantity(spot.at, LENGTH))
        symmetry = symmetry_of(self._method.model)
        if symmetry and self._quantity in _LISTED_GRADIENTS and same(symmetry.middle.at, spot.at):
            self._sheet.say(f"By symmetry the {_GRADIENTS[self._quantity]} is zero at midspan.")
        else:
            self._show_root(segment, write.quantity(spot.at, LENGTH))
        self._sheet.say(f"Put {place} into the formula:")
        formula = write.polynomial(self._formula(segment), self._dimension)
        if not write.has_symbols(spot.at):
            formula = maths.filled(formula, {_X.name: write.length(spot.at)})
        result = write.quantity(scaled, self._dimension)
        self._sheet.show(self._scaled(self._letter), formula, result)
        if self._quantity in MOVEMENTS:
            self._method.divide(self._letter, scaled, self._quantity)

    def _show_turning_point(self, segment: int, at: float, value: float, unit: Unit) -> None:
        metres = self._write.unit(LENGTH)
        self._show_root(segment, with_unit(at / metres.size, metres))
        result = maths.inline(self._letter, with_unit(value / unit.size, unit))
        self._sheet.say(f"There the formula gives {result}.")
