"""A structure and its loads.

Every value is an exact SymPy expression in N, m, K and radians, whose symbols are positive.
Signs never depend on a template's convention: up and counterclockwise are positive.
Positions run from a member's start along its direction. Items keep the author's order.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sympy import Expr, S, Symbol

X = Symbol("x", real=True)
"""Distance from a member's start."""

SupportKind = Literal["pin", "roller", "fixed", "guided", "spring", "post"]
Direction = Literal["right", "up", "down"]

Origin = tuple[str | int, ...]
"""Where the author described an item, so that a fault can point at it."""


def symbol(name: str) -> Symbol:
    return Symbol(name, positive=True)


@dataclass(frozen=True)
class Support:
    kind: SupportKind
    at: Expr
    settlement: Expr = S.Zero
    """Downward movement of its foot."""
    gap: Expr | None = None
    """With a gap, even of zero, the support only pushes up."""
    stiffness: Expr | None = None
    EA: Expr | None = None
    height: Expr | None = None
    alpha: Expr = S.Zero
    temperature_change: Expr = S.Zero
    origin: Origin = field(default=(), compare=False)

    @property
    def holds_vertically(self) -> bool:
        return self.kind != "guided"

    @property
    def holds_horizontally(self) -> bool:
        return self.kind in ("pin", "fixed", "guided")

    @property
    def holds_slope(self) -> bool:
        return self.kind in ("fixed", "guided")

    @property
    def flexibility(self) -> Expr:
        """How far it gives under a unit force."""
        if self.stiffness is not None:
            return 1 / self.stiffness
        if self.EA is not None:
            return self.height / self.EA
        return S.Zero

    @property
    def rest_level(self) -> Expr:
        """The height of its top while it carries nothing, above the undeflected beam."""
        level = -self.settlement if self.gap is None else -self.settlement - self.gap
        if self.height is None:
            return level
        return level + self.alpha * self.temperature_change * self.height


@dataclass(frozen=True)
class Force:
    at: Expr
    up: Expr
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Couple:
    at: Expr
    counterclockwise: Expr
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Distributed:
    start: Expr
    end: Expr
    up: Expr
    """The intensity: a polynomial in `X`."""
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Thermal:
    start: Expr
    end: Expr
    top: Expr
    bottom: Expr
    alpha: Expr
    depth: Expr
    origin: Origin = field(default=(), compare=False)

    @property
    def curvature(self) -> Expr:
        """Of the unrestrained beam; sagging is positive."""
        return self.alpha * (self.bottom - self.top) / self.depth


Load = Force | Couple | Distributed | Thermal


@dataclass(frozen=True)
class Step:
    """The rigidity from the step before, or from the member's start, as far as `end`."""

    end: Expr
    EI: Expr
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Member:
    name: str
    """Empty for a template's only beam."""
    length: Expr
    steps: tuple[Step, ...]
    supports: tuple[Support, ...] = ()
    loads: tuple[Load, ...] = ()
    hinges: tuple[Expr, ...] = ()
    points: Mapping[str, Expr] = field(default_factory=dict)
    direction: Direction = "right"
    EA: Expr | None = None
    """Axially rigid without it."""
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Place:
    member: int
    """An index into the structure's members."""
    at: Expr


@dataclass(frozen=True)
class Link:
    kind: Literal["contact", "rigid"]
    first: Place
    second: Place
    origin: Origin = field(default=(), compare=False)


@dataclass(frozen=True)
class Structure:
    members: tuple[Member, ...]
    links: tuple[Link, ...] = ()
