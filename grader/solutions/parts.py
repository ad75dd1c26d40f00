"""A movement as the sum of what each part gives by bending while all the others stay rigid.

The levers by which a part's end movements reach the point are the forces that a unit load there
puts on the part's ends, which is rigid-body geometry by virtual work.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sympy import Symbol

from grader.mechanics.scalars import ONE, ZERO, Scalar, exact
from grader.notation.dimensions import FORCE, LENGTH, PURE, RIGIDITY, Dimension
from grader.notation.tree import Node, Quotient
from grader.solutions import maths, movements
from grader.solutions.algebra import area_under, same
from grader.solutions.equilibrium import as_loads
from grader.solutions.loading import (
    Action,
    Load,
    Loading,
    Spot,
    Spread,
    anywhere,
    moment,
    shear,
    tension,
    within,
)
from grader.solutions.lookups import Lookup, Piece, look_up, show_lookup
from grader.solutions.model import Bar, Restraint
from grader.solutions.working import DIMENSIONS, Probe, Quantity, Working

_ALONG = Symbol("along", real=True)


@dataclass(frozen=True, eq=False)
class Balanced:
    """Loads on the structure without its redundants, and the reactions that they cause."""

    reactions: dict[Restraint, Scalar]
    loading: list[Load]
    per: Dimension = PURE
    """The dimension of the unit load, if that is what acts."""


def balanced(work: Working, loads: Loading, per: Dimension = PURE) -> Balanced:
    reactions = work.equilibrium.reactions(loads)
    return Balanced(reactions, [*loads, *as_loads(reactions)], per)


def pieces_of(work: Working) -> list[Piece]:
    pieces = []
    for bar in work.model.bars:
        ends = [a.spot for each in work.equilibrium.kept for a in each.actions] + bar.hinges
        ends += [spot for pair, _ in bar.uniform_stretches for spot in pair]
        cuts = [station for station in bar.stations if any(map(station.is_at, ends))]
        for start, end in pairwise(cuts):
            pieces.append(
                Piece(start, end, _root(work, bar, start, end), bar.ratio_at(start.after))
            )
    return pieces


def _root(work: Working, bar: Bar, start: Spot, end: Spot) -> Spot | None:
    holds = [(each, action) for each in work.equilibrium.kept for action in each.actions]
    walls = [a.spot for each, a in holds if a.axis == "turn" and each.support]
    welds = [a.spot for each, a in holds if a.axis == "turn" and not each.support]
    props = [a.spot for _, a in holds if a.axis == "across" and a.spot.bar == start.bar]
    for clamps in (walls, welds):
        if root := next((spot for spot in (start, end) if any(map(spot.is_at, clamps))), None):
            return root
    if all(any(map(spot.is_at, props + bar.hinges)) for spot in (start, end)):
        return None
    anchors = props + [spot for spot in walls + welds if spot.bar == start.bar] or bar.hinges
    return min((start, end), key=lambda s: min(abs(s.place - other.place) for other in anchors))


def acting_on(piece: Piece, loading: Loading) -> list[Load]:
    """Its own loads, and what the rest of the structure applies at its ends."""
    first, last = piece.start.after, piece.end.before
    ends = []
    if piece.root is not piece.start:
        ends += [Action(piece.start, "across", shear(loading, first))] if piece.root else []
        ends.append(Action(piece.start, "turn", -moment(loading, first)))
    if piece.root is not piece.end:
        ends += [Action(piece.end, "across", -shear(loading, last))] if piece.root else []
        ends.append(Action(piece.end, "turn", moment(loading, last)))
    own = within(loading, first, last, "across", "turn")
    spreads = [load for load in own if isinstance(load, Spread) and any(load.intensity)]
    return [*spreads, *(a for a in [*own, *ends] if isinstance(a, Action) and a.size)]


def describe(work: Working, piece: Piece) -> str:
    ends = f"{work.point(piece.start)} to {work.point(piece.end)}"
    kind = f"a cantilever held at {work.point(piece.root)}" if piece.root else "a simple span"
    stiffer = ""
    if not same(piece.ratio, ONE):
        factor = maths.inline(work.write.number(piece.ratio, PURE))
        stiffer = f" (its rigidity multiplies the table's values by {factor})"
    return f"{ends}{work.on(work.model.bars[piece.start.bar])}, as {kind}{stiffer}"


class Tally:
    """Writes the shares of one movement, and adds them up."""

    def __init__(self, work: Working, probe: Probe, per: Dimension = PURE) -> None:
        self._work = work
        self._probe = probe
        self._per = per
        self.dimension = probe.dimension / per
        self._virtual = balanced(work, probe.actions)
        self.shares: list[Scalar] = []

    @property
    def value(self) -> Scalar:
        return sum(self.shares, ZERO)

    @property
    def terms(self) -> list[Node]:
        return [self._work.write.number(share, self.dimension) for share in self.shares]

    def add_all(self, pieces: Sequence[Piece], real: Balanced) -> None:
        for piece in pieces:
            self.add_bending(piece, real, introduce=len(pieces) > 1)
        self.add_stretching(real)
        self.add_springs(real)

    def effects(self, piece: Piece, real: Balanced) -> Iterator[tuple[Action, list[Lookup]]]:
        """Each movement of the part that reaches the point, with its lever as the action's size."""
        sense, loads = self._work.model.sense, acting_on(piece, real.loading)
        for lever in acting_on(piece, self._virtual.loading) if loads else ():
            assert isinstance(lever, Action)
            found = (
                look_up(self._work, piece, w, lever.spot, lever.axis == "turn", sense)
                for w in loads
            )
            if lookups := [lookup for each in found for lookup in each]:
                yield lever.times(sense), lookups

    def add_bending(self, piece: Piece, real: Balanced, introduce: bool = False) -> None:
        work = self._work
        for count, (lever, lookups) in enumerate(self.effects(piece, real)):
            if introduce and not count:
                work.sheet.say(f"The bending of {describe(work, piece)}.")
            is_level = work.model.bars[piece.start.bar].is_level
            quantity: Quantity = (
                "slope" if lever.axis == "turn" else "deflection" if is_level else "sway"
            )
            spot = Spot(
                lever.spot.bar,
                lever.spot.at,
                lever.spot.place,
                lever.spot.name,
                0,
                lever.spot.variable,
            )
            name = work.with_rigidity(work.name(quantity, spot))
            dimension = RIGIDITY * DIMENSIONS[quantity] / self._per
            for lookup in lookups:
                show_lookup(work, lookup, name, dimension, self._per)
            values = [lookup.value for lookup in lookups]
            is_itself = spot.is_at(self._probe.spot) and quantity == self._probe.quantity
            if is_itself and same(lever.size, ONE):
                self.shares += values
            else:
                what = "rotation" if quantity == "slope" else "movement"
                self._carry(f"This {what} at {work.point(spot)}", lever.size, values, dimension)

    def _carry(self, what: str, lever: Scalar, values: list[Scalar], dimension: Dimension) -> None:
        work, write, probe = self._work, self._work.write, self._probe
        self.shares.append(lever * sum(values, ZERO))
        arm = self.dimension / dimension
        factor = write.number(lever, arm)
        work.sheet.say(
            f"{what} moves the rest as rigid bodies, and so adds "
            f"{maths.inline(write.quantity(lever, arm))} times as much to {probe.words}:"
        )
        moved = maths.total(write.number(value, dimension) for value in values)
        share = write.quantity(self.shares[-1], self.dimension)
        work.sheet.show(work.with_rigidity(probe.name), maths.Times((factor, moved)), share)

    def add_stretching(self, real: Balanced) -> None:
        work, write = self._work, self._work.write
        for bar in work.model.bars if work.model.is_frame else ():
            if bar.member.EA is None:
                continue
            inner = [a.spot for a in self._probe.actions if a.spot.bar == bar.start.bar]
            inner += [
                w.spot
                for w in real.loading
                if isinstance(w, Action) and w.spot.bar == bar.start.bar
            ]
            for start, end in pairwise(distinct([*bar.stations, *inner])):
                cut = anywhere(start, end, _ALONG)
                lever = tension(self._virtual.loading, cut)
                pull = area_under(tension(real.loading, cut), start.at, end.at, _ALONG)
                if not (lever and pull):
                    continue
                law = Quotient(
                    maths.product(maths.letter("N"), maths.letter("L")), maths.letter("EA")
                )
                work.sheet.say(
                    f"The length {work.between(start, end)}{work.on(bar)} stretches under its "
                    f"mean tension by {maths.inline(law)}:"
                )
                length, stiffness = end.at - start.at, exact(bar.member.EA)
                above = maths.times(
                    write.number(pull / length, FORCE / self._per), write.length(length)
                )
                self._show_small_movement(
                    maths.letter("e"),
                    maths.over(above, write.number(stiffness, FORCE)),
                    pull / stiffness,
                    lever,
                )

    def _show_small_movement(self, name: Node, terms: Node, value: Scalar, lever: Scalar) -> None:
        work, dimension = self._work, LENGTH / self._per
        scaled = value * work.model.rigidity
        then = [[work.with_rigidity(name), work.write.quantity(scaled, dimension * RIGIDITY)]]
        work.sheet.show(name, terms, work.write.quantity(value, dimension), then=then)
        self._carry("This", lever, [scaled], dimension * RIGIDITY)

    def add_springs(self, real: Balanced) -> None:
        work, sense = self._work, self._work.model.sense
        for restraint, force in real.reactions.items():
            lever = -self._virtual.reactions[restraint] * sense
            if restraint.flexibility and force and lever:
                pushed = maths.inline(work.write.quantity(force, FORCE / self._per))
                work.sheet.say(
                    f"The support {work.where(restraint.spot)} carries {pushed}, and gives by "
                    "that over its stiffness:"
                )
                stiffness = work.write.number(1 / restraint.flexibility, FORCE / LENGTH)
                terms = maths.over(work.write.number(-force * sense, FORCE / self._per), stiffness)
                name = work.name("deflection", restraint.spot)
                self._show_small_movement(
                    name, terms, -force * restraint.flexibility * sense, lever
                )

    def add_settlements(self) -> None:
        work, sense = self._work, self._work.model.sense
        for restraint, reaction in self._virtual.reactions.items():
            if restraint.level and reaction:
                terms = movements.support_movement(work, restraint, ZERO)
                name = work.name("deflection", restraint.spot)
                self._show_small_movement(name, terms, restraint.level * sense, -reaction * sense)


def distinct(spots: Sequence[Spot]) -> list[Spot]:
    """In order along their member, one for each position."""
    return sorted(
        {spot.place: spot for spot in reversed(spots)}.values(), key=lambda spot: spot.place
    )
