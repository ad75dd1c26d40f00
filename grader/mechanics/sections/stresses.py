"""The sections along a structure, and the stresses that its moments and shear forces cause."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from sympy import Expr

from grader.mechanics.curves.curve import Curve, Side, order_of
from grader.mechanics.curves.extremes import extreme
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import factored
from grader.mechanics.exact.scalars import ZERO, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import Place
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.sections import unit_stresses
from grader.mechanics.sections.geometry import Geometry, sign_of
from grader.mechanics.sections.unit_stresses import Fibre

Action = Literal["moment", "shear"]
PeakKind = Literal["tensile", "compressive", "bending", "shear"]


@dataclass(frozen=True, eq=False)
class SectionSpan:
    """A stretch that has one section throughout."""

    stretch: Stretch
    geometry: Geometry


@dataclass(frozen=True, eq=False)
class StressPeak:
    size: Scalar
    geometry: Geometry
    fibre: Fibre
    action: Scalar
    """The moment or the shear force there, with its sign."""
    place: Place | None
    """None with no beam."""


@dataclass(frozen=True, eq=False)
class SectionQueries:
    geometries: Sequence[Geometry]
    region: Region
    find_spans: Callable[[], list[SectionSpan]]
    members: int
    queries: Callable[[], Queries]
    """These two are called only when needed, so that a property needs no beam to be solved."""
    _peaks: dict[tuple[PeakKind, Stretch | None], StressPeak] = field(default_factory=dict)

    @cached_property
    def spans(self) -> list[SectionSpan]:
        return self.find_spans()

    def written(self, value: Scalar) -> Expr:
        return factored(value, self.region)

    def spans_over(self, stretch: Stretch | None) -> list[SectionSpan]:
        """Each cut down to the stretch. With no stretch, those of the whole structure."""
        for member in [stretch.member] if stretch else range(self.members):
            if not any(span.stretch.member == member for span in self.spans):
                raise MechanicsError(
                    f"this needs a `cross_section`, and {self._name(member)} has none"
                )
        if stretch is None:
            return list(self.spans)
        found = []
        for span in (each for each in self.spans if each.stretch.member == stretch.member):
            start, end = span.stretch.start, span.stretch.end
            start = stretch.start if self._order(stretch.start, start) > 0 else start
            end = stretch.end if self._order(stretch.end, end) < 0 else end
            if self._order(start, end) < 0:
                found.append(SectionSpan(Stretch(stretch.member, start, end), span.geometry))
        return found

    def _name(self, member: int) -> str:
        return "the beam" if self.members == 1 else f"member {member + 1}"

    def _order(self, first: Expr, second: Expr) -> int:
        return order_of(exact(first), exact(second), self.region)

    def geometry(self, place: Place | None = None, side: Side | None = None) -> Geometry:
        if place is None:
            if not self.geometries:
                raise MechanicsError("this needs a `cross_section`, and the template has none")
            return _only(self.geometries, "add a position, to say which is meant")
        spans = [span for span in self.spans if span.stretch.member == place.member]
        if not spans:
            message = f"this needs a `cross_section`, and {self._name(place.member)} has none"
            raise MechanicsError(message)
        here = [
            span.geometry
            for span in spans
            if self._order(span.stretch.start, place.at) <= 0
            and self._order(place.at, span.stretch.end) <= 0
        ]
        position = describe_position(place.at)
        if not here:
            raise MechanicsError(f"the position {position} is off the beam")
        if side is not None:
            return here[0 if side == "left" else -1]
        return _only(here, f"at {position}, add `left` or `right` after the position")

    def action(self, which: Action, place: Place | None, side: Side | None = None) -> Scalar:
        """The moment or the shear force, at a place on a beam or on a section alone."""
        if place is None:
            section = self.geometry().section
            if (given := section.moment if which == "moment" else section.shear) is None:
                raise MechanicsError(f"with no beam, this needs a `{which}` in `cross_section`")
            return exact(given)
        left, right = self.queries().curve(which, place.member).sides(exact(place.at))
        is_same_size = which == "shear" and not left + right
        if side is None and left - right and not is_same_size:
            raise MechanicsError(
                f"the {which} jumps at {describe_position(place.at)}; "
                "add `left` or `right` after the position"
            )
        return left if side == "left" else right

    def size_of(self, value: Scalar) -> Scalar:
        try:
            return value * sign_of(value, self.region)
        except Undecided:
            raise Undecided(
                "the sign of the moment or the shear force depends on the values of the symbols; "
                "settle it in `require`, or ask for a number"
            ) from None

    def bending_stress(self, y: Expr, place: Place | None, side: Side | None, part: int) -> Scalar:
        fibre = unit_stresses.bending(self.geometry(place, side), exact(y), part)
        return fibre.stress * self.action("moment", place, side)

    def shear_flow(self, y: Expr, place: Place | None, side: Side | None) -> Scalar:
        geometry = self.geometry(place, side)
        force = self.size_of(self.action("shear", place, side))
        return force * geometry.first_moment(exact(y)) / geometry.second_moment

    def shear_stress(self, y: Expr, place: Place | None, side: Side | None) -> Scalar:
        fibre = unit_stresses.shear(self.geometry(place, side), exact(y))
        return fibre.stress * self.size_of(self.action("shear", place, side))

    def peak(self, kind: PeakKind, stretch: Stretch | None = None) -> StressPeak:
        """Of equals, the first."""
        if (kind, stretch) not in self._peaks:
            best, *others = self.contenders(kind, stretch)
            for other in others:
                best = other if unit_stresses.exceeds(other.size, best.size, self.region) else best
            self._peaks[kind, stretch] = best
        return self._peaks[kind, stretch]

    def contenders(self, kind: PeakKind, stretch: Stretch | None) -> Iterator[StressPeak]:
        """Those among which the greatest lies: each extreme of each section, at its worst fibre."""
        which: Action = "shear" if kind == "shear" else "moment"
        if not self.members:
            yield from self._on(kind, self.geometry(), None, which)
            return
        spans = self.spans_over(stretch)
        if stretch is not None:
            # For its faults, if the range is backward or off the beam.
            self.queries().curve_over(which, stretch)
        for span in spans:
            yield from self._on(kind, span.geometry, span.stretch, which)

    def _on(
        self, kind: PeakKind, geometry: Geometry, stretch: Stretch | None, which: Action
    ) -> Iterator[StressPeak]:
        if kind == "shear":
            worst = dict.fromkeys((1, -1), unit_stresses.peak_shear(geometry))
        else:
            worst = unit_stresses.worst_fibres(geometry, kind)
        is_even = not worst[1].stress ** 2 - worst[-1].stress ** 2
        for action, place in self._extremes(which, stretch, both=not is_even):
            size = self.size_of(action)
            fibre = worst[-1 if size - action else 1]
            stress = fibre.stress * sign_of(fibre.stress, self.region)
            yield StressPeak(size * stress if size else ZERO, geometry, fibre, action, place)

    def _extremes(
        self, which: Action, stretch: Stretch | None, both: bool
    ) -> Iterator[tuple[Scalar, Place | None]]:
        """The value of greatest size and, with `both`, the one farthest from it."""
        if stretch is None:
            yield self.action(which, None), None
            return
        queries = self.queries()
        is_whole = len(self.spans) == 1 == self.members and stretch == self.spans[0].stretch
        first = queries.extreme(which, None if is_whole else stretch)
        value = exact(first.value)
        yield value, Place(stretch.member, first.at)
        if both:
            curve = queries.curve_over(which, None if is_whole else stretch)
            lowered = [polynomials.added(piece, [-value]) for piece in curve.polynomials]
            second = extreme(Curve(curve.stations, lowered, curve.region))
            yield exact(second.value) + value, Place(stretch.member, second.at)


def _only(geometries: Sequence[Geometry], advice: str) -> Geometry:
    first, *others = geometries
    if any(other.section != first.section for other in others):
        raise MechanicsError(f"the cross-sections differ; {advice}")
    return first
