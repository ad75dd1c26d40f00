"""Macaulay working done again, from values other than the right ones.

Bending is linear, so a student's curves are the right ones plus the effect of each change: to a
reaction, a constant of integration or a load. The changes are the unknowns here. A way of working
is a list of equations in them, the most trusted first. One that contradicts those before it is
passed over, just as a student who has enough equations never checks the rest.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from sympy import Expr

from grader.mechanics.curves.curve import Curve, Side
from grader.mechanics.exact import polynomials
from grader.mechanics.exact.elimination import CONSTANT, Form, LinearSystem, add_constant, add_to
from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.mechanics.model.structure import Place, Structure
from grader.mechanics.solver.analysis import Analysis, MemberAnalysis, Reaction

QUANTITIES = ("shear", "moment", "slope", "deflection")
Changes = dict[int, Scalar]

_MOST_PAIRS = 4


@dataclass(frozen=True)
class Jump:
    """A sudden change in a quantity, as a force makes in the shear."""

    member: int
    at: Scalar
    quantity: str
    size: Scalar = ONE


@dataclass(frozen=True)
class Error:
    """The amount added to the load, or to one of the quantities, on each piece of a member."""

    quantity: str
    pieces: Sequence[Sequence[Scalar]]


@dataclass(frozen=True)
class ReactionChange:
    """The changes in what a support or a link applies; empty where it applies none."""

    force: Form
    moment: Form


@dataclass(frozen=True)
class SupportCondition:
    """The condition that a support or a link still holds the deflection or the slope."""

    quantity: str
    place: Place
    equation: Form
    reaction: Form


def is_level(structure: Structure) -> bool:
    return all(member.direction == "right" for member in structure.members)


def difference(form: Form, value: Scalar) -> Form:
    """The equation `form = value`."""
    equation = dict(form)
    add_constant(equation, -value)
    return equation


class Rework:
    def __init__(
        self,
        right: Analysis,
        *,
        reactions_vary: bool = False,
        from_right: bool = False,
        errors: Mapping[int, Error] | None = None,
    ) -> None:
        """`from_right` takes shear and moment from the forces to the right of each section.

        `errors` are changes that are already known, for each member that has one.
        """
        self.right = right
        self._from_right = from_right
        self._errors = errors or {}
        self._causes: dict[int, list[Jump]] = {CONSTANT: []}
        self._effects: dict[tuple[int, int], dict[str, Curve]] = {}
        members = right.structure.members
        self.supports = {
            (index, number): self._restraint(
                [(Place(index, support.at), ONE)],
                reactions_vary and support.holds("vertical"),
                reactions_vary and support.holds("turn"),
            )
            for index, member in enumerate(members)
            for number, support in enumerate(member.supports)
        }
        self.links = [
            self._restraint(
                [(link.first, ONE), (link.second, -ONE)],
                reactions_vary,
                reactions_vary and link.kind == "rigid",
            )
            for link in right.structure.links
        ]
        self.reactions = [{unknown: ONE} for unknown in self._causes if unknown != CONSTANT]
        self.first_constants = [self._unknown(Jump(n, ZERO, "slope")) for n in range(len(members))]
        self.second_constants = [
            self._unknown(Jump(n, ZERO, "deflection")) for n in range(len(members))
        ]
        self.hinge_turns = [
            self._unknown(Jump(index, exact(at), "slope"))
            for index, member in enumerate(members)
            for at in member.hinges
        ]

    def _unknown(self, *jumps: Jump) -> Form:
        self._causes[len(self._causes)] = list(jumps)
        return {len(self._causes) - 1: ONE}

    def _restraint(
        self, ends: list[tuple[Place, Scalar]], force: bool, moment: bool
    ) -> ReactionChange:
        pushes = [Jump(end.member, exact(end.at), "shear", sign) for end, sign in ends]
        turns = [Jump(end.member, exact(end.at), "moment", -sign) for end, sign in ends]
        return ReactionChange(
            self._unknown(*pushes) if force else {}, self._unknown(*turns) if moment else {}
        )

    def change_in(self, quantity: str, place: Place, side: Side | None = None) -> Form:
        form: Form = {}
        for unknown in self._causes:
            if effect := self._effect(unknown, place.member):
                before, after = effect[quantity].sides(exact(place.at))
                add_to(form, {unknown: ONE}, before if side == "left" else after)
        return form

    def _effect(self, unknown: int, index: int) -> dict[str, Curve]:
        if (unknown, index) not in self._effects:
            jumps = [jump for jump in self._causes[unknown] if jump.member == index]
            error = self._errors.get(index) if unknown == CONSTANT else None
            self._effects[unknown, index] = self._curves(index, jumps, error)
        return self._effects[unknown, index]

    def _curves(self, index: int, jumps: list[Jump], error: Error | None) -> dict[str, Curve]:
        if not jumps and error is None:
            return {}
        if self._from_right:
            # The same as working from the left, with whatever is out of balance put at that end.
            force, moment = _resultant(jumps)
            jumps = [
                *jumps,
                Jump(index, ZERO, "shear", -force),
                Jump(index, ZERO, "moment", -moment),
            ]
        return _integrated(self.right.members[index], jumps, error)

    def equilibrium(self, *, about_start: bool = False) -> list[Form]:
        """Of vertical forces, of moments at each hinge, and of moments about one end."""
        forces, hinges, moments = [], [], []
        for index, member in enumerate(self.right.structure.members):
            vertical: Form = {}
            turning: Form = {}
            pivot = ZERO if about_start else exact(member.length)
            for unknown, jumps in self._causes.items():
                force, moment = _resultant(jump for jump in jumps if jump.member == index)
                add_to(vertical, {unknown: ONE}, force)
                add_to(turning, {unknown: ONE}, moment + force * pivot)
            forces.append(vertical)
            hinges += [self.change_in("moment", Place(index, at)) for at in member.hinges]
            moments.append(turning)
        return forces + hinges + moments

    @cached_property
    def conditions(self) -> list[SupportCondition]:
        """Those of the supports from left to right, and then those of the links."""
        found = []
        structure = self.right.structure
        for index, number in sorted(self.supports, key=self._position_of):
            support = structure.members[index].supports[number]
            restraint, place = self.supports[index, number], Place(index, support.at)
            if support.holds("vertical") and self.right.members[index].reactions[number].touching:
                equation = self.change_in("deflection", place)
                add_to(equation, restraint.force, exact(support.flexibility("vertical")))
                found.append(SupportCondition("deflection", place, equation, restraint.force))
            if support.holds("turn"):
                equation = self.change_in("slope", place)
                add_to(equation, restraint.moment, exact(support.flexibility("turn")))
                found.append(SupportCondition("slope", place, equation, restraint.moment))
        for link, restraint in zip(structure.links, self.links, strict=True):
            shared = [("deflection", restraint.force), ("slope", restraint.moment)]
            for quantity, reaction in shared[: 2 if link.kind == "rigid" else 1]:
                equation = self.change_in(quantity, link.first)
                add_to(equation, self.change_in(quantity, link.second), -ONE)
                found.append(SupportCondition(quantity, link.first, equation, reaction))
        return found

    def _position_of(self, support: tuple[int, int]) -> tuple[int, int]:
        index, number = support
        at = self.right.structure.members[index].supports[number].at
        return index, self.right.members[index].moment.locate(exact(at))[0]

    def ways_to_constants(self) -> list[list[Form]]:
        """The orders in which a student may use the conditions; with just enough, there is one."""
        conditions = self.conditions
        constants = len(self.first_constants + self.second_constants + self.hinge_turns)
        firsts: list[Sequence[SupportCondition]] = []
        if len(conditions) > constants:
            walls = [each.place for each in conditions if each.quantity == "slope"]
            firsts += [[c for c in conditions if c.place == wall] for wall in walls[:2]]
            # A wall at the start makes both constants zero, and nobody looks further.
            starts_at_wall = bool(firsts) and len(firsts[0]) == 2 and walls[0].at == 0
            levels = [c for c in conditions if c.quantity == "deflection" and not starts_at_wall]
            firsts += list(pairwise(levels))[:_MOST_PAIRS]
            if len(levels) > 2:
                firsts.append([levels[0], levels[-1]])
        return [[each.equation for each in (*first, *conditions)] for first in firsts or [[]]]

    def solved(self, equations: Iterable[Form]) -> Changes:
        """Whatever the equations leave open keeps its right value."""
        system = LinearSystem()
        unknowns = [unknown for unknown in self._causes if unknown != CONSTANT]
        for equation in (*equations, *({unknown: ONE} for unknown in unknowns)):
            system.require_zero(equation)
        system.finish()
        values = {unknown: system.value({unknown: ONE}) for unknown in unknowns}
        return {unknown: value for unknown, value in values.items() if value}

    def analysis(self, changes: Changes) -> Analysis:
        def changed(reaction: Reaction, restraint: ReactionChange) -> Reaction:
            force, moment = (
                sum((changes.get(unknown, ZERO) for unknown in form), ZERO)
                for form in (restraint.force, restraint.moment)
            )
            return replace(
                reaction,
                exact_force=reaction.exact_force + force,
                exact_moment=reaction.exact_moment + moment,
            )

        members = []
        for index, member in enumerate(self.right.members):
            jumps = list(self._jumps(index, changes))
            effect = self._curves(index, jumps, self._errors.get(index))
            curves = {name: added(getattr(member, name), curve) for name, curve in effect.items()}
            reactions = tuple(
                changed(reaction, self.supports[index, number])
                for number, reaction in enumerate(member.reactions)
            )
            members.append(replace(with_curves(member, curves), reactions=reactions))
        links = tuple(map(changed, self.right.links, self.links))
        return replace(self.right, members=tuple(members), links=links)

    def _jumps(self, index: int, changes: Changes) -> Iterator[Jump]:
        for unknown, value in changes.items():
            for jump in self._causes[unknown]:
                if jump.member == index:
                    yield replace(jump, size=jump.size * value)


def with_curves(member: MemberAnalysis, curves: Mapping[str, Curve]) -> MemberAnalysis:
    """For a level member, whose transverse movement is its deflection."""
    shear, moment, slope, deflection = (curves.get(q) or getattr(member, q) for q in QUANTITIES)
    return replace(
        member,
        shear=shear,
        moment=moment,
        slope=slope,
        deflection=deflection,
        transverse=deflection,
    )


def added(first: Curve, second: Curve) -> Curve:
    """Both have the same stations."""
    pairs = zip(first.polynomials, second.polynomials, strict=True)
    return replace(first, polynomials=[polynomials.added(*pair) for pair in pairs])


def same_place(first: Expr, second: Expr) -> bool:
    return not exact(first) - exact(second)


def _resultant(jumps: Iterable[Jump]) -> tuple[Scalar, Scalar]:
    """The shear beyond all the jumps, and the moment there carried back to the start."""
    force, moment = ZERO, ZERO
    for jump in jumps:
        if jump.quantity == "shear":
            force, moment = force + jump.size, moment - jump.size * jump.at
        elif jump.quantity == "moment":
            moment = moment + jump.size
    return force, moment


def _integrated(member: MemberAnalysis, jumps: list[Jump], error: Error | None) -> dict[str, Curve]:
    flexibility = member.flexibility
    at_station: dict[int, list[Jump]] = {}
    for jump in jumps:
        at_station.setdefault(flexibility.locate(jump.at)[0], []).append(jump)
    state = dict.fromkeys(QUANTITIES, ZERO)
    pieces: dict[str, list[list[Scalar]]] = {quantity: [] for quantity in QUANTITIES}
    for index, (start, end) in enumerate(pairwise(flexibility.stations)):
        for jump in at_station.get(index, ()):
            state[jump.quantity] = state[jump.quantity] + jump.size
        piece = list(error.pieces[index]) if error and error.quantity == "load" else []
        for quantity in QUANTITIES:
            if quantity == "slope":
                piece = polynomials.scaled(piece, flexibility.polynomials[index][0])
            piece = polynomials.integrated(piece, state[quantity])
            state[quantity] = polynomials.evaluated(piece, end - start)
            if error and error.quantity == quantity:
                piece = polynomials.added(piece, error.pieces[index])
            pieces[quantity].append(piece)
    return {quantity: replace(flexibility, polynomials=pieces[quantity]) for quantity in QUANTITIES}
