"""A solved structure. Up and counterclockwise are positive, a sagging moment too; V = dM/dx."""

from dataclasses import dataclass, field

from sympy import Expr

from grader.mechanics.curves.curve import Curve
from grader.mechanics.exact.scalars import ZERO, Scalar, expression
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Structure


@dataclass(frozen=True, eq=False)
class Reaction:
    """The force and moment that a support applies to its member, or a link to its first place."""

    exact_force: Scalar
    exact_moment: Scalar
    touching: bool = True
    """False where a gap stays open."""
    exact_thrust: Scalar = ZERO
    """To the right."""

    @property
    def force(self) -> Expr:
        return expression(self.exact_force)

    @property
    def moment(self) -> Expr:
        return expression(self.exact_moment)


@dataclass(frozen=True, eq=False)
class MemberAnalysis:
    """The curves of one solved member. They all share their stations.

    On a member that runs up or down, shear, moment and `transverse` are as seen with the member
    turned to run to the right. `load` and `deflection` are always vertical.
    """

    load: Curve
    shear: Curve
    moment: Curve
    slope: Curve
    deflection: Curve
    transverse: Curve
    flexibility: Curve
    """1/EI."""
    reactions: tuple[Reaction, ...]
    tension: Curve
    rightward: Curve
    """The horizontal movement."""
    drifts: bool
    """Whether nothing holds it horizontally, so that `rightward` is from no fixed place."""


@dataclass(frozen=True, eq=False)
class Analysis:
    structure: Structure
    region: Region
    members: tuple[MemberAnalysis, ...]
    links: tuple[Reaction, ...]
    ground_pressure: Scalar = field(default_factory=lambda: ZERO)
    """Upward, per length. The member's `load` includes it."""
