"""The results of a solved structure, in a sign convention."""

from dataclasses import dataclass, field
from typing import Literal

from sympy import Abs, Expr, S

from grader.mechanics.curves.curve import Curve, Side
from grader.mechanics.curves.extremes import Extreme, extreme, reaches
from grader.mechanics.curves.load_function import load_function
from grader.mechanics.curves.sign_changes import contraflexure
from grader.mechanics.exact.scalars import ZERO, Scalar, exact, expression
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.exact.to_tree import describe_position
from grader.mechanics.model.determinacy import (
    redundants,
    require_datum,
    require_known_forces,
    require_rigidity,
)
from grader.mechanics.model.errors import MechanicsError, Undecided
from grader.mechanics.model.structure import Place, X
from grader.mechanics.solver.analysis import Analysis, Reaction
from grader.mechanics.solver.finite_differences import Grid, solve_grid

Convention = Literal["up", "down"]

_FROM_BENDING = {"slope": "a slope", "deflection": "a deflection", "flexibility": "this result"}


@dataclass(frozen=True)
class Stretch:
    """A part of one member."""

    member: int
    start: Expr
    end: Expr


@dataclass(frozen=True)
class Queries:
    analysis: Analysis
    convention: Convention = "up"
    _grids: dict[int, Grid] = field(default_factory=dict, compare=False)
    _extremes: dict[tuple[str, Stretch | None], Extreme] = field(
        default_factory=dict, compare=False
    )

    def curve(self, quantity: str, member: int = 0) -> Curve:
        """By its name in `MemberAnalysis`, or `curvature`."""
        if quantity == "curvature":
            require_rigidity(self.analysis.structure, "a curvature")
            return self.analysis.members[member].slope.derivative()
        if quantity in ("slope", "deflection"):
            require_datum(self.analysis.structure, _FROM_BENDING[quantity])
        if quantity in ("tension", "rightward"):
            self._require_thrust_known(moves=quantity == "rightward")
        elif quantity in _FROM_BENDING:
            require_rigidity(self.analysis.structure, _FROM_BENDING[quantity])
        elif quantity != "load":
            require_known_forces(self.analysis.structure)
        curve: Curve = getattr(self.analysis.members[member], quantity)
        flipped = self.convention == "down" and quantity in ("slope", "deflection")
        return curve.times(S.NegativeOne) if flipped else curve

    def _require_thrust_known(self, moves: bool = False) -> None:
        """Along level beams, it has nothing to do with how they bend."""
        structure = self.analysis.structure
        if structure.is_frame and moves:
            require_rigidity(structure, "a horizontal deflection")
        elif structure.is_frame:
            require_known_forces(structure)

    def has_curve(self, quantity: str) -> bool:
        """Whether the description of the structure is enough to fix it."""
        try:
            self.curve(quantity)
        except MechanicsError:
            return False
        return True

    def curve_over(self, quantity: str, stretch: Stretch | None) -> Curve:
        if stretch is not None:
            return self.curve(quantity, stretch.member).between(stretch.start, stretch.end)
        if len(self.analysis.members) > 1:
            raise MechanicsError(
                "with several members, say which one is meant: give `over: [from, to]` for a "
                "function of x, or `(from, to)` for a maximum"
            )
        return self.curve(quantity)

    def value(self, quantity: str, place: Place, side: Side | None = None) -> Expr:
        return self.curve(quantity, place.member).at(place.at, side)

    def extreme(self, quantity: str, stretch: Stretch | None = None) -> Extreme:
        if (quantity, stretch) not in self._extremes:
            self._extremes[quantity, stretch] = extreme(self.curve_over(quantity, stretch))
        return self._extremes[quantity, stretch]

    def greatest_moment(self, sense: int, stretch: Stretch | None) -> Extreme:
        """In sagging for a `sense` of 1, and in hogging for -1."""
        kind = "sagging" if sense > 0 else "hogging"
        if (kind, stretch) not in self._extremes:
            curve = self.curve_over("moment", stretch)
            if not reaches(curve, sense):
                raise MechanicsError(
                    f"there is no {kind} moment {'in this range' if stretch else 'in the beam'}; "
                    "keep the variants that have one with `require`"
                )
            self._extremes[kind, stretch] = extreme(curve, sense)
        return self._extremes[kind, stretch]

    def contraflexure(self, number: int, stretch: Stretch | None) -> Expr:
        return contraflexure(self.curve_over("moment", stretch), number)

    def radius(self, place: Place, side: Side | None) -> Expr:
        return radius_of(exact(self.value("curvature", place, side)), self.analysis.region)

    def indeterminacy(self) -> Expr:
        return S(redundants(self.analysis.structure))

    def load_function(self, places: tuple[Place, ...], over: Stretch | None) -> Expr:
        """Of the whole member, whatever part of it the formula need hold on."""
        if places:
            raise MechanicsError("a load function has no values; write load_function(x)")
        return load_function(
            self.curve("moment", over.member) if over else self.curve_over("moment", None)
        )

    def integration_constant(self, quantity: str, stretch: Stretch | None) -> Expr:
        """In EI times the slope or the deflection, written in powers of x and later brackets."""
        (flexibility,), *others = self.curve_over("flexibility", stretch).polynomials
        if any(other - flexibility for (other,) in others):
            raise MechanicsError(
                "EI changes here, so no one equation has this constant; give a range `(from, to)` "
                "with one rigidity"
            )
        return expression(self.curve_over(quantity, stretch).carried_to_origin() / flexibility)

    def _supports_at(self, place: Place) -> list[int]:
        if self.analysis.structure.is_on_ground:
            raise MechanicsError(
                "the ground has no reaction at a point; ask for `ground_pressure()`"
            )
        supports = self.analysis.structure.members[place.member].supports
        found = [n for n, support in enumerate(supports) if _same(support.at, place.at)]
        if not found:
            raise MechanicsError(f"there is no support at {describe_position(place.at)}")
        return found

    def reaction(self, place: Place) -> Reaction:
        """Of all the supports at this place together."""
        require_known_forces(self.analysis.structure)
        every = self.analysis.members[place.member].reactions
        here = [every[number] for number in self._supports_at(place)]
        return Reaction(
            sum((reaction.exact_force for reaction in here), ZERO),
            sum((reaction.exact_moment for reaction in here), ZERO),
            any(reaction.touching for reaction in here),
        )

    def horizontal_reaction(self, place: Place) -> Expr:
        self._require_thrust_known()
        every = self.analysis.members[place.member].reactions
        return expression(sum((every[n].exact_thrust for n in self._supports_at(place)), ZERO))

    def horizontal_deflection(self, place: Place) -> Expr:
        if self.analysis.members[place.member].drifts:
            raise MechanicsError(
                "nothing holds the structure horizontally, so how far it moves that way cannot be "
                "found; make one of its supports a pin or a fixed end"
            )
        return self.value("rightward", place)

    def ground_pressure(self) -> Expr:
        if not self.analysis.structure.is_on_ground:
            raise MechanicsError("`ground_pressure()` needs `supports: [{type: ground}]`")
        return expression(self.analysis.ground_pressure)

    def link_force(self, place: Place) -> Expr:
        require_known_forces(self.analysis.structure)
        forces = [
            reaction.exact_force * sign
            for link, reaction in zip(
                self.analysis.structure.links, self.analysis.links, strict=True
            )
            for sign, end in ((1, link.first), (-1, link.second))
            if end.member == place.member and _same(end.at, place.at)
        ]
        if not forces:
            raise MechanicsError(f"there is no link at {describe_position(place.at)}")
        return expression(sum(forces, ZERO))

    def tangential_deviation(self, place: Place, tangent: Place) -> Expr:
        require_rigidity(self.analysis.structure, "a tangential deviation")
        if place.member != tangent.member:
            raise MechanicsError("both points of a tangential deviation must be on one member")
        member = self.analysis.members[place.member]
        line = member.transverse.at(tangent.at)
        if place.at == X:
            return (
                member.transverse.function() - line - member.slope.at(tangent.at) * (X - tangent.at)
            )
        # At a hinge, the tangent is that of the side on which the other point lies.
        before, after = member.slope.sides(exact(tangent.at))
        reach = place.at - tangent.at
        slope = before if before - after and self.analysis.region.sign(reach) < 0 else after
        return expression(exact(member.transverse.at(place.at) - line) - slope * exact(reach))

    def strain_energy(self, stretch: Stretch | None = None) -> Expr:
        require_rigidity(self.analysis.structure, "the strain energy")
        total: Scalar = ZERO
        for part in [stretch] if stretch else self._whole_members():
            squares = self.curve_over("moment", part).integrals_of_square()
            flexibilities = self.curve_over("flexibility", part).polynomials
            for square, (flexibility,) in zip(squares, flexibilities, strict=True):
                total += square * flexibility
        return expression(total / 2)

    def _whole_members(self) -> list[Stretch]:
        members = self.analysis.structure.members
        return [Stretch(index, S.Zero, member.length) for index, member in enumerate(members)]

    def shortening(self, stretch: Stretch | None = None) -> Expr:
        return expression(sum(self.curve_over("slope", stretch).integrals_of_square(), ZERO) / 2)

    def grid(self, segments: int) -> Grid:
        require_rigidity(self.analysis.structure, "a result by finite differences")
        require_datum(self.analysis.structure, "a result by finite differences")
        if segments not in self._grids:
            analysis = self.analysis
            self._grids[segments] = solve_grid(analysis.structure, segments, analysis.region)
        return self._grids[segments]

    def fd_deflection(self, place: Place, segments: int) -> Expr:
        grid = self.grid(segments)
        upward = grid.deflections[grid.node(place.at)]
        return upward if self.convention == "up" else -upward

    def fd_reaction(self, place: Place, segments: int) -> Expr:
        return sum((self.grid(segments).reactions[n] for n in self._supports_at(place)), S.Zero)


def radius_of(curvature: Scalar, region: Region) -> Expr:
    if not curvature:
        raise MechanicsError("the beam is straight there, so it has no radius of curvature")
    try:
        return expression(region.scalar_sign(curvature) / curvature)
    except Undecided:
        return Abs(expression(1 / curvature), evaluate=False)


def _same(first: Expr, second: Expr) -> bool:
    return bool(first == second) or not exact(first) - exact(second)
