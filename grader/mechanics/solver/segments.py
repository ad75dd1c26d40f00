"""Cuts a member into segments at every place where something changes, and checks that it can."""

from dataclasses import dataclass, field
from typing import assert_never

from sympy import Expr, S

from grader.mechanics.curves.curve import in_order, order_of
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.algebra import polynomial_in_x
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import (
    Couple,
    Distributed,
    Force,
    Member,
    Origin,
    Structure,
    Thermal,
)

LinkEnd = tuple[int, int]
"""A link's index, and 1 for its first place or -1 for its second."""


@dataclass
class Station:
    at: Scalar
    force: Scalar = ZERO
    rightward: Scalar = ZERO
    couple: Scalar = ZERO
    hinge: bool = False
    supports: list[int] = field(default_factory=list)
    links: list[LinkEnd] = field(default_factory=list)


@dataclass
class Segment:
    length: Scalar
    flexibility: Scalar = ZERO
    """1/EI."""
    curvature: Scalar = ZERO
    load: list[Scalar] = field(default_factory=list)
    """Upward, in the distance from the segment's start."""


class MemberLayout:
    def __init__(
        self, structure: Structure, index: int, region: Region, also: tuple[Expr, ...] = ()
    ) -> None:
        """`also` adds stations where nothing changes."""
        self.member = member = structure.members[index]
        self._region = region
        link_ends = [
            ((number, sign), place.at, link)
            for number, link in enumerate(structure.links)
            for sign, place in ((1, link.first), (-1, link.second))
            if place.member == index
        ]
        extra = [(at, link.origin) for _, at, link in link_ends] + [(at, ()) for at in also]
        self._cut(dict(reversed(_positions(member) + extra)))
        self._place_steps()
        for hinge in member.hinges:
            self.station(hinge).hinge = True
        if self.stations[0].hinge or self.stations[-1].hinge:
            message = "a hinge must lie inside the beam; for a pinned end use a `pin` support"
            raise MechanicsError(message, (*member.origin, "hinges"))
        self._place_supports()
        self._place_loads()
        for end, at, link in link_ends:
            if link.kind == "rigid":
                self._keep_off_hinge(at, "a rigid link", link.origin)
            self.station(at).links.append(end)

    def station(self, at: Expr) -> Station:
        return self.stations[self._places[at]]

    def _cut(self, origins: dict[Expr, Origin]) -> None:
        length = self.member.length
        self._require_positive(length, "the length", (*self.member.origin, "length"))
        end = exact(length)
        positions = [exact(at) for at in origins]
        for position, (at, origin) in zip(positions, origins.items(), strict=True):
            try:
                off = order_of(position, ZERO, self._region) < 0
                off = off or order_of(position, end, self._region) > 0
            except Undecided as error:
                raise Undecided(error.message, origin) from None
            if off:
                raise MechanicsError(
                    f"the position {describe_position(at)} is off the beam, which runs from 0 to "
                    f"{describe_position(length)}",
                    origin,
                )
        try:
            distinct, places = in_order(positions, self._region)
        except Undecided as error:
            raise Undecided(error.message, self.member.origin) from None
        self.positions = distinct
        self._places = dict(zip(origins, places, strict=True))
        self.stations = [Station(at) for at in distinct]
        self.segments = [Segment(distinct[i + 1] - distinct[i]) for i in range(len(distinct) - 1)]

    def _place_steps(self) -> None:
        reached = 0
        for step in self.member.steps:
            self._require_positive(step.EI, "EI", step.origin)
            end = self._places[step.end]
            if end <= reached:
                raise MechanicsError("each step of EI must end after the one before", step.origin)
            flexibility = ONE / exact(step.EI)
            for segment in self.segments[reached:end]:
                segment.flexibility = flexibility
            reached = end
        if reached < len(self.segments):
            last = self.member.steps[-1]
            raise MechanicsError(
                f"EI is given only as far as {describe_position(last.end)}; "
                "the last step must reach the end of the beam",
                last.origin,
            )
        if self.member.EA is not None:
            self._require_positive(self.member.EA, "EA", (*self.member.origin, "EA"))

    def _place_supports(self) -> None:
        for number, support in enumerate(self.member.supports):
            for name in ("stiffness", "rotational_stiffness", "EA", "height"):
                if (value := getattr(support, name)) is not None:
                    self._require_positive(value, name, (*support.origin, name))
            if support.holds("turn"):
                spring = " with a rotational stiffness" * support.has_added_spring
                self._keep_off_hinge(support.at, f"a {support.noun}{spring}", support.origin)
            self.station(support.at).supports.append(number)

    def _place_loads(self) -> None:
        for load in self.member.loads:
            match load:
                case Force():
                    self.station(load.at).force += exact(load.up)
                    self.station(load.at).rightward += exact(load.right)
                case Couple():
                    self._keep_off_hinge(load.at, "a couple", load.origin)
                    self.station(load.at).couple += exact(load.counterclockwise)
                case Distributed():
                    self._spread(load, self._covered(load))
                case Thermal():
                    self._require_positive(load.depth, "the depth", load.origin)
                    for index in self._covered(load):
                        self.segments[index].curvature += exact(load.curvature)
                case _:
                    assert_never(load)

    def _covered(self, load: Distributed | Thermal) -> range:
        if covered := range(self._places[load.start], self._places[load.end]):
            return covered
        start, end = map(describe_position, load.positions)
        raise MechanicsError(f"`from` ({start}) must come before `to` ({end})", load.origin)

    def _spread(self, load: Distributed, covered: range) -> None:
        try:
            intensity = polynomial_in_x(load.up)
        except MechanicsError as error:
            raise MechanicsError(error.message, load.origin) from None
        for index in covered:
            local = polynomials.shifted(intensity, self.positions[index])
            self.segments[index].load = polynomials.added(self.segments[index].load, local)

    def _keep_off_hinge(self, at: Expr, what: str, origin: Origin) -> None:
        if self.station(at).hinge:
            raise MechanicsError(
                f"{what} cannot act on a hinge, since it could belong to either side; "
                "move it to one side",
                origin,
            )

    def _require_positive(self, value: Expr, what: str, origin: Origin) -> None:
        try:
            positive = self._region.sign(value) > 0
        except Undecided:
            # `d^4 - b^4` in a rigidity is taken on trust: no result depends on its sign.
            return
        if not positive:
            raise MechanicsError(f"{what} must be greater than zero", origin)


def _positions(member: Member) -> list[tuple[Expr, Origin]]:
    positions = [(S.Zero, member.origin), (member.length, member.origin)]
    positions += [(support.at, support.origin) for support in member.supports]
    positions += [(at, (*member.origin, "hinges", i)) for i, at in enumerate(member.hinges)]
    positions += [(step.end, step.origin) for step in member.steps]
    return positions + [(at, load.origin) for load in member.loads for at in load.positions]
