"""What a student has written so far, and the worlds that would follow if it were all so.

A student rarely says which earlier lines the next one uses, and leaves equilibrium and the
supports' conditions unsaid. So there are several worlds, and a line follows if it holds in one.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from grader.notation.dimensions import FORCE, MOMENT, Dimension
from grader.notation.tree import Name
from grader.working.model.beam import Beam, Level
from grader.working.model.elimination import solved
from grader.working.model.facts import Facts
from grader.working.model.forms import BeyondJudgingError, Estimate, Form, Term
from grader.working.model.links import Link
from grader.working.model.meanings import (
    ConstantUnknown,
    CurvePeak,
    CurveValue,
    GivenValue,
    OnCurve,
    WholeCurve,
)
from grader.working.model.world import World, dimension_of

_SUBJECT = "the subject"
_AS_GOOD_AS_GIVEN = 0.003


class Beliefs:
    def __init__(self, facts: Facts) -> None:
        self._true_facts = self._facts = facts
        self._givens: dict[str, float] = {}
        self._curves: list[tuple[Level, Link]] = []
        self._equations: list[Link] = []

    @property
    def levels(self) -> set[Level]:
        """Those for which the student has written a curve."""
        return {level for level, _ in self._curves}

    @property
    def places(self) -> set[tuple[Level, float]]:
        """Where the student has given a curve's value."""
        return {(each.level, each.x) for link in self._equations for each in _places(link)}

    def add(self, link: Link) -> None:
        left = link.left
        subject = left.names[left.node.name] if isinstance(left.node, Name) else None
        curves = [each for each in left.names.values() if isinstance(each, WholeCurve)]
        if isinstance(subject, GivenValue):
            self._suppose(subject, link)
        elif link.span is None:
            self._equations.append(link)
        elif len(curves) == 1 and not curves[0].order:
            level = curves[0].level
            kept = [each for each in self._curves if (each[0], each[1].span) != (level, link.span)]
            self._curves = [*kept, (level, link)]

    def forget(self, constant: str) -> None:
        """When an integral is written again, its constant has to be found again."""
        self._equations = [link for link in self._equations if constant not in _constants(link)]

    def forget_curves(self) -> None:
        self._curves.clear()
        self._equations = [link for link in self._equations if _is_of_givens(link)]

    def _suppose(self, given: GivenValue, link: Link) -> None:
        with suppress(BeyondJudgingError):
            form = World(self._facts.givens, None, {}, {}).form(link.right, link.units)
            value = form.number.value * link.units.size(given.dimension)
            if abs(value - self._facts.givens[given.name].value) > _AS_GOOD_AS_GIVEN * abs(value):
                self._givens[given.name] = value
                self._facts = self._true_facts.supposing(self._givens)

    def worlds(self, truth: World, *, mirrored: bool, flipped: bool) -> Iterator[World]:
        facts = self._facts
        beam = facts.seen(mirrored=mirrored, flipped=flipped)
        if beam is None or truth.beam is None:
            yield replace(truth, givens=facts.givens)
            return
        softening = 1.0
        if beam.rigidity and truth.beam.rigidity and "EI" in facts.givens:
            supposed = facts.givens["EI"].value / truth.givens["EI"].value
            softening = beam.rigidity / truth.beam.rigidity / supposed if supposed else 1.0
        tops = sorted(self.levels, reverse=True)
        for top in (*tops, -1):
            curves = [(level, link) for level, link in self._curves if level <= top]
            supposition = _Supposition(World(facts.givens, beam, {}, truth.values), softening)
            with suppress(BeyondJudgingError, ArithmeticError):
                yield from supposition.worlds(curves, self._equations[::-1])


class _Supposition:
    """The student's curves where they wrote them, and elsewhere what those lead to."""

    def __init__(self, world: World, softening: float) -> None:
        assert world.beam is not None
        self.beam: Beam = world.beam
        self.curves: dict[Level, Form] = {}
        self.world = replace(world, curves=self.curves)
        self.softening = softening
        self.unknowns: dict[str, Dimension] = {
            hold.name: MOMENT if hold.turns else FORCE for hold in self.beam.holds
        }
        self.changes = [(h, Form.unknown(h.name) - Form.of(h.value)) for h in self.beam.holds]

    def worlds(self, curves: list[tuple[Level, Link]], equations: list[Link]) -> Iterator[World]:
        """`equations` are the latest first."""
        for link in (*(link for _, link in curves), *equations):
            self.unknowns |= _constants(link)
        self._draw(curves)
        scales = {name: self.beam.usual_size(each) for name, each in self.unknowns.items()}
        written = [(link, form) for link in equations for form in self._rows(link)]
        rows = [form for _, form in written]
        direct = [form for link, form in written if len(form.unknowns) == 1 and not _places(link)]
        balance, supports, joins = self._balance(), self._supports(), self._joins(curves)
        defaults = {**self.world.values, **{h.name: Estimate(h.value) for h in self.beam.holds}}
        earlier: dict[str, Estimate] = {}
        for order in (
            (*direct, *rows, *balance, *supports, *joins),
            (*rows, *self._walls(), *balance[::-1], *joins, *self._symmetry(), *supports),
        ):
            values = solved(order, scales, defaults)
            if earlier and all(
                abs(values[n][0] - earlier[n][0]) < 1e-9 * scales[n] for n in values
            ):
                return
            world, earlier = replace(self.world, values=values), values
            yield world
            if stated := self._stated(equations, world):
                yield replace(world, stated=stated)

    def _draw(self, written: list[tuple[Level, Link]]) -> None:
        beam, departure = self.beam, Form()
        for level in sorted(beam.curves):
            true = beam.curves[level].scaled(self.softening if level > Level.MOMENT else 1.0)
            curve = true + self._carried(level, departure)
            for link in (link for each, link in written if each == level):
                with suppress(BeyondJudgingError):
                    drawn = replace(self.world, curves={**self.curves, level: curve})
                    curve = _overlaid(curve, _subject(link, drawn), link.span, beam.length)
            self.curves[level], departure = curve, curve - true
        # With only the curve above to go by, a student differentiates.
        own = {level for level, _ in written}
        for lower, upper in ((Level.SLOPE, Level.DEFLECTION), (Level.SHEAR, Level.MOMENT)):
            if upper in own and lower not in own and upper in self.curves:
                self.curves[lower] = self.curves[upper].derivative()

    def _carried(self, level: Level, departure: Form) -> Form:
        """How far this curve is from the true one, given how far the one before it is."""
        beam = self.beam
        if level == Level.CURVATURE:
            return (departure * beam.flexibility).scaled(beam.upward * self.softening)
        total = departure.integral()
        if level > Level.CURVATURE:
            for at in (0.0, *(beam.hinges if level == Level.SLOPE else ())):
                name = f"{level.name} from {at}"
                self.unknowns[name] = level.dimension
                total += Form.unknown(name) * Form.bracket(at, 0)
            return total
        for hold, change in self.changes:
            if hold.turns == (level == Level.MOMENT) and hold.at < beam.length:
                total += (change * Form.bracket(hold.at, 0)).scaled(-1.0 if hold.turns else 1.0)
        return total

    def _rows(self, link: Link) -> list[Form]:
        """A condition at a joint between two stretches holds for the curve on each."""
        links = [link]
        if places := _places(link):
            is_smooth = all(each.level > Level.CURVATURE for each in places)
            links += [_from_other_side(link)] if is_smooth and len(places) == 1 else []
            if any(isinstance(each, CurvePeak) for each in places):
                return []
        with suppress(BeyondJudgingError):
            return [each.difference(self.world) for each in links]
        return []

    def _balance(self) -> list[Form]:
        forces = sum((change for hold, change in self.changes if not hold.turns), Form())
        moments = [
            sum((c if h.turns else c.scaled(h.at - about) for h, c in self.changes), Form())
            for about in (0.0, self.beam.length)
        ]
        hinges = [self._departure(Level.MOMENT, at) for at in self.beam.hinges]
        return [forces, *hinges, *moments]

    def _walls(self) -> list[Form]:
        """A fixing moment is the end value of the student's own bending moment."""
        ends = {0.0: 1.0, self.beam.length: -1.0}
        return [
            self._departure(Level.MOMENT, hold.at) + change.scaled(ends[hold.at])
            for hold, change in self.changes
            if hold.turns and hold.at in ends
        ]

    def _departure(self, level: Level, x: float) -> Form:
        if level not in self.curves:
            return Form()
        before = x == self.beam.length
        return (self.curves[level] - self.beam.curves[level]).at(x, before=before)

    def _supports(self) -> list[Form]:
        rows = []
        for hold, change in self.changes:
            level = Level.SLOPE if hold.turns else Level.DEFLECTION
            if hold.is_rigid:
                rows.append(self._departure(level, hold.at))
            elif hold.value and level in self.curves:
                give = self.beam.curves[level].at(hold.at).number.value / hold.value
                rows.append(self._departure(level, hold.at) - change.scaled(give))
        return rows

    def _symmetry(self) -> list[Form]:
        middle, slope = self.beam.length / 2, self.beam.curves.get(Level.SLOPE)
        if slope and abs(slope.at(middle).number.value) < 1e-9 * self.beam.peak(Level.SLOPE):
            return [self.curves[Level.SLOPE].at(self.beam.snapped(middle), before=True)]
        return []

    def _joins(self, written: list[tuple[Level, Link]]) -> list[Form]:
        ends = {end for _, link in written for end in link.span or () if 0 < end < self.beam.length}
        return [
            self.curves[level].at(x) - self.curves[level].at(x, before=True)
            for x in sorted(ends)
            for level in (Level.SLOPE, Level.DEFLECTION)
            if level in self.curves and not (level == Level.SLOPE and x in self.beam.hinges)
        ]

    def _stated(self, equations: list[Link], world: World) -> dict[tuple[Level, float], Estimate]:
        stated: dict[tuple[Level, float], Estimate] = {}
        for link in equations:
            places = _places(link)
            if len(places) == 1 and places[0] in link.left.names.values():
                with suppress(BeyondJudgingError):
                    value = _subject(link, world).given(world.values).number
                    stated.setdefault((places[0].level, places[0].x), value)
        return stated


def _subject(link: Link, world: World) -> Form:
    """What the link makes the curve, or the value, that its left side names; in SI."""
    name, meaning = next((n, m) for n, m in link.left.names.items() if isinstance(m, OnCurve))
    names = {**link.left.names, name: ConstantUnknown(_SUBJECT, dimension_of(meaning))}
    terms = replace(link, left=replace(link.left, names=names)).difference(world).terms
    factor = terms.pop(Term(unknown=_SUBJECT), None)
    if factor is None or not factor.value or any(term.unknown == _SUBJECT for term in terms):
        raise BeyondJudgingError
    return Form(terms.items()).scaled(-meaning.sign / factor.value)


def _overlaid(curve: Form, piece: Form, span: tuple[float, float] | None, length: float) -> Form:
    start, end = span or (0.0, length)
    total = Form()
    for part, (low, high) in zip(
        (curve, piece, curve), pairwise((0.0, start, end, length)), strict=True
    ):
        if low < high:
            inside = part.between(low, high)
            total += inside * Form.bracket(low, 0)
            total -= inside * Form.bracket(high, 0) if high < length else Form()
    return total


def _meanings(link: Link) -> list[object]:
    return [*link.left.meanings(), *link.right.meanings()]


def _constants(link: Link) -> dict[str, Dimension]:
    return {m.name: m.dimension for m in _meanings(link) if isinstance(m, ConstantUnknown)}


def _places(link: Link) -> list[CurveValue | CurvePeak]:
    return [each for each in _meanings(link) if isinstance(each, CurveValue | CurvePeak)]


def _is_of_givens(link: Link) -> bool:
    return not _places(link) and not _constants(link)


def _from_other_side(link: Link) -> Link:
    names = {
        name: replace(each, before=not each.before) if isinstance(each, CurveValue) else each
        for name, each in link.left.names.items()
    }
    return replace(link, left=replace(link.left, names=names))
