"""The key of a diagram that is sketched in symbols: its formulas, and numbers to test them on."""

import json
import math
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from sympy import Add, Expr, Mul, Poly, Rational, S, roots

from grader.figures import inline
from grader.figures.lettering import plain
from grader.marking.sketch.key import Peak, SketchAlgebra, SketchKey
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import SymbolValues, approximate
from grader.mechanics.exact.scalars import Scalar, expression
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import X
from grader.notation.dimensions import LENGTH, Dimension
from grader.notation.printing.formats import format_number, to_text
from grader.questions.diagram_key import Diagram
from grader.questions.formula_writer import formula_writer
from grader.questions.keys import names_listed
from grader.templates.faults import TemplateFault
from grader.templates.questions import Question
from grader.variants.scope import Scope

_DRAWN, _TRIED, _KEPT = 24, 10, 3


def symbolic_key(question: Question, scope: Scope) -> SketchKey:
    """`scope` comes from `formula_scope`."""
    # The page plots at typical values, and a student's own may be what they are to find.
    parameters = scope.template.parameters
    usual = {
        name: parameters[name].option(parameters[name].count // 2).si
        for name in question.in_terms_of
        if name in parameters and parameters[name].count
    }
    return _Symbolic(question, replace(scope, values={**scope.values, **usual})).key()


class _Symbolic:
    def __init__(self, question: Question, scope: Scope) -> None:
        self._scope, self._diagram = scope, Diagram(question, scope)
        curve = self._diagram.curve
        question = replace(question, of_x=False)
        self._places = [self._exact(at) for at, _ in self._diagram.stations]
        self._sides = [list(map(self._exact, curve.sides(at))) for at, _ in self._diagram.stations]
        # A diagram that is zero at every key point shows its symbols only between them.
        middles = [
            curve.sides((a + b) / 2)[0] for (a, _), (b, _) in pairwise(self._diagram.stations)
        ]
        values = [*(v for pair in self._sides for v in pair), *map(self._exact, middles)]
        allowed = formula_writer(question, scope).allowed.keys()
        if strays := set().union(*(v.free_symbols for v in (*values, *self._places))) - allowed:
            raise TemplateFault(
                f"the diagram depends on {names_listed(strays)}; add that to `in_terms_of`, "
                "or give it a value",
                (*question.origin, "in_terms_of"),
            )
        sized = ((values, question.dimension), (self._places, LENGTH))
        if any(
            formula_writer(replace(question, dimension=dimension), scope).numbers_carry_units(value)
            for amounts, dimension in sized
            for value in filter(None, amounts)
        ):
            question = replace(question, units=scope.template.display_units.working)
        self._question, self._writer = question, formula_writer(question, scope)
        self._scales = [self._scale(amounts, dimension) for amounts, dimension in sized]

    def _exact(self, value: Scalar) -> Expr:
        return simplified(expression(value), self._scope.region)

    def _scale(self, amounts: list[Expr], dimension: Dimension) -> Expr | None:
        """The product of symbols of which all are multiples, if there is one."""
        found = {
            self._writer.converted(amount, dimension).as_independent(
                *self._writer.allowed, as_Add=False
            )[1]
            for amount in filter(None, amounts)
        } or {S.One}
        scale = found.pop()
        is_product = all(part.as_base_exp()[0].is_Atom for part in Mul.make_args(scale))
        return scale if is_product and not found else None

    def key(self) -> SketchKey:
        points = self._scope.region.points(self._writer.allowed)[:_DRAWN]
        typical = points[0]

        def distance(point: SymbolValues) -> float:
            return max(abs(math.log(point[s] / typical[s])) for s in self._writer.allowed)

        # Far from the typical values, one term hides the others within the tolerance.
        points = sorted(points, key=distance)[:_TRIED]
        first, *others = map(self._at, points)

        def outline(key: SketchKey) -> list[tuple[str, int]]:
            return [(segment.shapes[0], len(segment.peaks)) for segment in key.segments]

        if any(outline(other) != outline(first) for other in others):
            raise TemplateFault(
                "the diagram's shape, or where it peaks, depends on the sizes of the symbols; "
                "narrow them with `require`, or write one in terms of another",
                self._question.origin,
            )
        assert first.algebra
        algebra = replace(first.algebra, answer=self._answer(first, points[0]))
        return replace(first, algebra=algebra, others=tuple(others[1 : 2 * _KEPT : 2]))

    def _size(self, dimension: Dimension) -> float:
        """In SI, of the unit in which formulas are written."""
        return 1 / approximate(self._writer.converted(S.One, dimension), {})

    def _at(self, point: SymbolValues) -> SketchKey:
        own = {s: point[s] / self._size(d) for s, d in self._writer.allowed.items()}
        value, length = (approximate(scale or S.One, own) for scale in self._scales)
        names = [self._label(self._writer.converted(place, LENGTH)) for place in self._places]
        sizes = value * self._size(self._question.dimension), length * self._size(LENGTH)
        scale, length_scale = (None if s is None else self._label(s) for s in self._scales)
        algebra = SketchAlgebra(
            values={s.name: amount for s, amount in own.items()},
            divisor=value,
            length_divisor=length,
            scale=scale,
            length_scale=length_scale,
            units=list(self._question.units or ()),
        )
        return replace(self._diagram.key(point, *sizes, names), algebra=algebra)

    def _label(self, value: Expr) -> str:
        return plain(inline.formula(to_tree(value, self._question.in_terms_of, {})))

    def _answer(self, key: SketchKey, point: SymbolValues) -> str:
        def text(value: Expr) -> str:
            return self._writer.text(value, self._question.dimension)

        points = [{"left": text(left), "right": text(right)} for left, right in self._sides]
        del points[0]["left"], points[-1]["right"]
        segments: list[dict[str, Any]] = []
        for index, segment in enumerate(key.segments):
            peak = self._peak(index, segment.peaks[0], key, point) if segment.peaks else None
            segments.append({"shape": segment.shapes[0], "peak": peak})
        return json.dumps({"points": points, "segments": segments})

    def _peak(self, index: int, peak: Peak, key: SketchKey, point: SymbolValues) -> dict[str, str]:
        assert key.algebra
        scale, length_scale = self._scales
        if scale is not None and length_scale is not None:
            return {
                "at": self._times(peak.at, length_scale),
                "value": self._times(peak.value, scale),
            }
        curve, start = self._diagram.curve, self._diagram.stations[index][0]
        piece, _ = curve.locate(start)
        local = polynomials.shifted(curve.polynomials[piece], start - curve.stations[piece])
        formula = Add(*(expression(c) * X**power for power, c in enumerate(local)))
        wanted = peak.at * key.algebra.length_divisor * self._size(LENGTH)
        for root in roots(Poly(formula.diff(X), X), cubics=False, quartics=False):
            at = self._places[index] + root
            if math.isclose(approximate(at, point), wanted, rel_tol=1e-6):
                region = self._scope.region
                value = simplified(formula.xreplace({X: root}), region)
                return {
                    "at": self._writer.text(simplified(at, region), LENGTH),
                    "value": self._writer.text(value, self._question.dimension),
                }
        raise TemplateFault(
            "this diagram has a peak with no simple formula; sketch it in fewer symbols",
            self._question.origin,
        )

    def _times(self, multiple: float, scale: Expr) -> str:
        near = Fraction(multiple).limit_denominator(10_000)
        is_exact = math.isclose(near, multiple, rel_tol=1e-10)
        if is_exact:
            return to_text(to_tree(Rational(near) * scale, self._question.in_terms_of, {}))
        symbols = to_text(to_tree(scale, self._question.in_terms_of, {}))
        return format_number(multiple) + (f"*{symbols}" if scale != 1 else "")
