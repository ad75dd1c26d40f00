"""A structure and its loads.

Every value is an exact SymPy expression in N, m, K and radians, whose symbols are positive.
Signs never depend on a template's convention: up and counterclockwise are positive.
Positions run from a member's start along its direction. Items keep the author's order.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, Literal

from sympy import Expr, S, Symbol, cos, sin

from grader.mechanics.model.support_kinds import Restraining, Way

X = Symbol("x", real=True)
"""Distance from a member's start."""

MemberDirection = Literal["right", "up", "down"]

Origin = tuple[str | int, ...]
"""Where the author described an item, so that a fault can point at it."""


def symbol(name: str) -> Symbol:
    return Symbol(name, positive=True)


@dataclass(frozen=True)
class Support(Restraining):
    at: Expr
    settlement: Expr = S.Zero
    """Downward movement of its foot."""
    gap: Expr | None = None
    """With a gap, even of zero, its reaction can only be upward. A hanger's is slack."""
    stiffness: Expr | None = None
    EA: Expr | None = None
    height: Expr | None = None
    alpha: Expr = S.Zero
    temperature_change: Expr = S.Zero
    rotational_stiffness: Expr | None = None
    rotation: Expr = S.Zero
    """The angle that it has yielded by."""
    origin: Origin = field(default=(), compare=False)

    @property
    def has_added_spring(self) -> bool:
        return self.rotational_stiffness is not None

    def flexibility(self, way: Way) -> Expr:
        """How far it gives that way under a unit reaction."""
        if way == "turn" and self.rotational_stiffness is not None:
            return 1 / self.rotational_stiffness
        if self.gives(way) and self.EA is not None:
            return self.height / self.EA
        return 1 / self.stiffness if self.gives(way) and self.stiffness is not None else S.Zero

    @property
    def rest_level(self) -> Expr:
        """The height of its seat while it carries nothing, above the undeflected beam."""
        level = -self.settlement if self.gap is None else -self.settlement - self.gap
        if self.height is None:
            return level
        growth = self.alpha * self.temperature_change * self.height
        return level - growth if self.hangs else level + growth

    def at_rest(self, way: Way) -> Expr:
        """Where it holds the beam that way while it carries nothing."""
        return self.rest_level if way == "vertical" else self.rotation if way == "turn" else S.Zero


@dataclass(frozen=True)
class Concentrated:
    at: Expr

    @property
    def positions(self) -> tuple[Expr, ...]:
        return (self.at,)


@dataclass(frozen=True)
class Extended:
    start: Expr
    end: Expr

    @property
    def positions(self) -> tuple[Expr, ...]:
        return self.start, self.end


@dataclass(frozen=True)
class Polar:
    """A force as its author gave it. The angle is counterclockwise from the right."""

    size: Expr
    angle: Expr


@dataclass(frozen=True)
class Force(Concentrated):
    noun: ClassVar[str] = "point load"
    up: Expr
    origin: Origin = field(default=(), compare=False)
    right: Expr = S.Zero
    polar: Polar | None = field(default=None, compare=False)

    @classmethod
    def inclined(cls, at: Expr, size: Expr, angle: Expr, origin: Origin = ()) -> Force:
        return cls(at, size * sin(angle), origin, size * cos(angle), Polar(size, angle))

    def times(self, factor: Expr) -> Force:
        polar = self.polar and replace(self.polar, size=self.polar.size * factor)
        return replace(self, up=self.up * factor, right=self.right * factor, polar=polar)


@dataclass(frozen=True)
class Couple(Concentrated):
    noun: ClassVar[str] = "couple"
    counterclockwise: Expr
    origin: Origin = field(default=(), compare=False)

    def times(self, factor: Expr) -> Couple:
        return replace(self, counterclockwise=self.counterclockwise * factor)


@dataclass(frozen=True)
class Distributed(Extended):
    noun: ClassVar[str] = "distributed load"
    up: Expr
    """The intensity: a polynomial in `X`."""
    origin: Origin = field(default=(), compare=False)

    def times(self, factor: Expr) -> Distributed:
        return replace(self, up=self.up * factor)

    @property
    def is_triangle(self) -> bool:
        is_ramp = self.up.has(X) and not self.up.diff(X).has(X)
        return is_ramp and any(self.up.xreplace({X: at}).expand() == 0 for at in self.positions)


@dataclass(frozen=True)
class Thermal(Extended):
    noun: ClassVar[str] = "temperature change"
    top: Expr
    bottom: Expr
    alpha: Expr
    depth: Expr
    origin: Origin = field(default=(), compare=False)

    def times(self, factor: Expr) -> Thermal:
        return replace(self, top=self.top * factor, bottom=self.bottom * factor)

    @property
    def curvature(self) -> Expr:
        """Of the unrestrained beam; sagging is positive."""
        return self.alpha * (self.bottom - self.top) / self.depth


Load = Force | Couple | Distributed | Thermal


@dataclass(frozen=True)
class RigidityStep:
    """The rigidity from the step before, or from the member's start, as far as `end`."""

    end: Expr
    EI: Expr
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Member:
    name: str
    """Empty for a template's only beam."""
    length: Expr
    steps: tuple[RigidityStep, ...]
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    hinges: tuple[Expr, ...] = ()
    points: Mapping[str, Expr] = field(default_factory=dict)
    direction: MemberDirection = "right"
    EA: Expr | None = None
    """Axially rigid without it."""
    origin: Origin = field(default=(), compare=False)
    has_rigidity: bool = True
    """If not, its one step is a stand-in, which no result may depend on and nothing may show."""
    awaits_section: bool = False
    """Whether it has an `E`, and one section throughout that is still to be chosen."""


@dataclass(frozen=True)
class Place:
    member: int
    """An index into the structure's members."""
    at: Expr


@dataclass(frozen=True)
class MemberLink:
    kind: Literal["contact", "rigid"]
    first: Place
    second: Place
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Structure:
    members: tuple[Member, ...]
    links: tuple[MemberLink, ...] = ()

    @property
    def is_frame(self) -> bool:
        return any(member.direction != "right" for member in self.members)

    @property
    def is_pushed_sideways(self) -> bool:
        loads = (load for member in self.members for load in member.loads)
        return any(isinstance(load, Force) and load.right != 0 for load in loads)

    @property
    def has_thrust(self) -> bool:
        """Whether anything can act along a member; if not, horizontal holds can be ignored."""
        return self.is_pushed_sideways or self.is_frame

    @property
    def floats(self) -> bool:
        """Whether it is one level beam with no support, or on the ground alone."""
        beam, *others = self.members
        is_free = len(beam.supports) <= 1 and all(each.is_ground for each in beam.supports)
        return is_free and not others and not beam.hinges and beam.direction == "right"

    @property
    def is_on_ground(self) -> bool:
        return self.floats and bool(self.members[0].supports)

    @property
    def has_rigidity(self) -> bool:
        return all(member.has_rigidity for member in self.members)
