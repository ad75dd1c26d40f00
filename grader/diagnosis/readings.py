"""Slips in which the beam is solved rightly, and the wrong thing is read from it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from sympy import Expr, S

from grader.diagnosis.conditions import (
    Where,
    end,
    first_support,
    last_support,
    midspan,
    start,
    support_places,
    under_load,
)
from grader.diagnosis.shortcuts import AtMidspan
from grader.diagnosis.slip import MAXIMUM, MOVEMENTS, Rank, Setting, Slip
from grader.diagnosis.statics import resultant
from grader.mechanics.curves.curve import Curve, Side
from grader.mechanics.curves.extremes import Extreme, extreme, reaches
from grader.mechanics.exact.scalars import exact, expression
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import Distributed, Force, Place
from grader.mechanics.queries import Queries, Stretch
from grader.mechanics.solver.analysis import Analysis, Reaction

Reading = Callable[[Queries, str, Place, Expr], Expr]
"""From the right results, a quantity, a place and the right value there, to the value taken."""

_MOST_PLACES = 8
_BENDING = MOVEMENTS | {"moment"}


@dataclass(frozen=True)
class Misread(Queries):
    """Takes another value at a point, or at the place of the true maximum."""

    reading: Reading = lambda right, quantity, place, value: value

    def _read(self, quantity: str, place: Place, value: Expr) -> Expr:
        return self.reading(Queries(self.analysis, self.convention), quantity, place, value)

    def value(self, quantity: str, place: Place, side: Side | None = None) -> Expr:
        return self._read(quantity, place, super().value(quantity, place, side))

    def extreme(self, quantity: str, stretch: Stretch | None = None) -> Extreme:
        found = super().extreme(quantity, stretch)
        place = Place(stretch.member if stretch else 0, found.at)
        return replace(found, value=self._read(quantity, place, found.value))


def reading_slips(setting: Setting) -> Iterator[Slip]:
    yield from _scalings(setting)
    yield from _neighbours(setting)
    if len(setting.analysis.members) == 1:
        yield from _wrong_places(setting)


@dataclass(frozen=True)
class _Scaled(Queries):
    factor: Callable[[Analysis], Expr] = lambda _: S.One
    quantities: frozenset[str] = MOVEMENTS

    def curve(self, quantity: str, member: int = 0) -> Curve:
        curve = super().curve(quantity, member)
        return curve.times(self.factor(self.analysis)) if quantity in self.quantities else curve

    def reaction(self, place: Place) -> Reaction:
        found = super().reaction(place)
        factor = exact(self.factor(self.analysis)) if "moment" in self.quantities else 1
        return replace(found, exact_moment=found.exact_moment * factor)

    def strain_energy(self, stretch: Stretch | None = None) -> Expr:
        return Queries(self.analysis).strain_energy(stretch) * self.factor(self.analysis)

    def shortening(self, stretch: Stretch | None = None) -> Expr:
        return Queries(self.analysis).shortening(stretch) * self.factor(self.analysis)


def _scalings(setting: Setting) -> Iterator[Slip]:
    def rigidity(right: Analysis) -> Expr:
        return right.structure.members[0].steps[0].EI

    def power(length: Where, exponent: int, right: Analysis) -> Expr:
        return (length(right) / setting.unit_length) ** exponent

    def span(right: Analysis) -> Expr:
        return last_support(right) - first_support(right) if setting.is_on_two_props else end(right)

    right, integrals = setting.right, frozenset({"strain_energy", "shortening"})
    reader = partial(_Scaled, factor=rigidity)
    yield Slip("rigidity-left-out", right, reader, topics=MOVEMENTS, stray_units=(1, 2))
    for factor, rank in ((S(2), Rank.USUAL), (S.Half, Rank.RARE)):
        reader = partial(_Scaled, factor=partial(lambda k, _: k, factor), quantities=frozenset())
        yield Slip("equation-factor", right, reader, rank, topics=integrals)
    if len(setting.beam.loads) > 2:
        return
    for exponent in (-1, 1):
        for quantities in (MOVEMENTS | integrals, frozenset({"moment", "reaction_moment"})):
            reader = partial(_Scaled, factor=partial(power, span, exponent), quantities=quantities)
            yield Slip("wrong-power", right, reader, topics=quantities)


@dataclass(frozen=True)
class _AtAnotherSupport(Queries):
    number: int = 0

    def reaction(self, place: Place) -> Reaction:
        supports = self.analysis.structure.members[place.member].supports
        return super().reaction(replace(place, at=supports[self.number % len(supports)].at))


@dataclass(frozen=True)
class _OtherCurve(Queries):
    asked: str = ""
    given: str = ""

    def curve(self, quantity: str, member: int = 0) -> Curve:
        return super().curve(self.given if quantity == self.asked else quantity, member)


@dataclass(frozen=True)
class _Counterpart(Queries):
    """Gives the exact value for an estimate, the other side of a jump, and the like."""

    def fd_deflection(self, place: Place, segments: int) -> Expr:
        return super().value("deflection", place)

    def fd_reaction(self, place: Place, segments: int) -> Expr:
        return self.reaction(place).force

    def value(self, quantity: str, place: Place, side: Side | None = None) -> Expr:
        return super().value(quantity, place, side and ("left" if side == "right" else "right"))

    def greatest_moment(self, sense: int, stretch: Stretch | None) -> Extreme:
        return super().greatest_moment(-sense, stretch)

    def tangential_deviation(self, place: Place, tangent: Place) -> Expr:
        return super().tangential_deviation(tangent, place)

    def radius(self, place: Place, side: Side | None) -> Expr:
        return 1 / super().radius(place, side)


def _neighbours(setting: Setting) -> Iterator[Slip]:
    other, right = "other-quantity", setting.right

    def slip(reading: Reading, topics: frozenset[str], rank: Rank = Rank.USUAL) -> Slip:
        return Slip(other, right, partial(Misread, reading=reading), rank, topics=topics)

    yield Slip(other, right, _Counterpart)
    reactions = frozenset({"reaction", "reaction_moment"})
    for number in range(min(len(setting.beam.supports), _MOST_PLACES)):
        yield Slip(other, right, partial(_AtAnotherSupport, number=number), topics=reactions)
    for lower, upper in (("slope", "deflection"), ("shear", "moment")):
        for asked, given, power in ((lower, upper, 1), (upper, lower, -1)):
            reader = partial(_OtherCurve, asked=asked, given=given)
            yield Slip(other, right, reader, topics=frozenset({asked}), stray_units=(0, power))
    if not setting.is_one_beam:
        return
    for number in range(min(len(setting.analysis.members[0].moment.stations), _MOST_PLACES)):
        yield slip(partial(_elsewhere, partial(_station, number)), _BENDING, Rank.RARE)
    deflection = frozenset({"deflection"})
    if setting.is_cantilever:
        # The moment of the diagram's area about the wall, and not about the point.
        backward = slip(partial(_deviation, first_support, True), deflection)
        yield replace(backward, mistake="centroid", also=("boundary-condition", "other-end"))
    else:
        for tangent in (first_support, last_support, midspan):
            yield slip(partial(_deviation, tangent, False), deflection)
        yield slip(_along_tangent, deflection, Rank.RARE)
        yield slip(_elsewhere_in_span, _BENDING, Rank.RARE)


def _station(number: int, right: Analysis) -> Expr:
    breaks = right.members[0].moment.breaks
    return breaks[min(number, len(breaks) - 1)]


def _elsewhere(where: Where, right: Queries, quantity: str, place: Place, _: Expr) -> Expr:
    return right.value(quantity, replace(place, at=where(right.analysis)), "left")


def _elsewhere_in_span(right: Queries, quantity: str, place: Place, value: Expr) -> Expr:
    return _elsewhere(midspan, right, quantity, place, value)


def _deviation(
    tangent: Where, is_backward: bool, right: Queries, quantity: str, place: Place, value: Expr
) -> Expr:
    if quantity != "deflection":
        return value
    ends = place, replace(place, at=tangent(right.analysis))
    deviation = right.tangential_deviation(*ends[:: -1 if is_backward else 1])
    return deviation if right.convention == "up" else -deviation


def _along_tangent(right: Queries, quantity: str, place: Place, value: Expr) -> Expr:
    """The tangent's own drop, with the deviation from it not taken off."""
    held = replace(place, at=first_support(right.analysis))
    return right.value("slope", held) * (place.at - held.at) if quantity == "deflection" else value


@dataclass(frozen=True)
class _PeakAt(AtMidspan):
    where: Callable[[Analysis, str], Expr] = lambda right, quantity: S.Zero

    def extreme(self, quantity: str, stretch: Stretch | None = None) -> Extreme:
        at = self.where(self.analysis, quantity)
        return Extreme(at, self.curve_over(quantity, stretch).at(at, "left"))


def _wrong_places(setting: Setting) -> Iterator[Slip]:
    def slip(where: Callable[[Analysis, str], Expr], rank: Rank = Rank.USUAL) -> Slip:
        reader = partial(_PeakAt, where=where)
        topics = frozenset({MAXIMUM})
        return Slip("wrong-place-for-maximum", setting.right, reader, rank, topics=topics)

    def always(where: Where) -> Callable[[Analysis, str], Expr]:
        return lambda right, _: where(right)

    for sense in (1, -1):
        yield slip(partial(_peak_of, "moment", sense))
        yield slip(partial(_peak_of, None, sense))
    for number, load in enumerate(setting.beam.loads[:_MOST_PLACES]):
        if isinstance(load, Distributed):
            yield slip(always(partial(_at_resultant, number)))
        elif isinstance(load, Force):
            yield slip(always(partial(under_load, number)))
    for where in (start, end):
        yield slip(always(where))
    for number in range(min(len(setting.analysis.members[0].moment.stations), _MOST_PLACES)):
        at_support = _station(number, setting.analysis) in support_places(setting.analysis)
        yield slip(always(partial(_station, number)), Rank.USUAL if at_support else Rank.RARE)


def _peak_of(curve_name: str | None, sense: int, right: Analysis, quantity: str) -> Expr:
    """With no name, the asked curve's own peak on one side of the axis."""
    curve = getattr(right.members[0], curve_name or quantity)
    if not reaches(curve, sense):
        raise MechanicsError("the curve has no peak on that side")
    return extreme(curve, sense).at


def _at_resultant(number: int, right: Analysis) -> Expr:
    return expression(resultant(right.structure.members[0].loads[number])[1])
