"""A movement as the sum of what each part gives by bending while all the others stay rigid.

The levers by which a part's end movements reach the point are the forces that a unit load there
puts on the part's ends, which is rigid-body geometry by virtual work.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from sympy import Symbol

from grader.mechanics.exact.scalars import ONE, ZERO, Scalar, exact
from grader.notation.dimensions import FORCE, LENGTH, PURE, RIGIDITY, Dimension
from grader.notation.tree import Node, Quotient
from grader.solutions.algebra import area_under, same, unknowns_in
from grader.solutions.model.loads import Action, anywhere, distinct, tension
from grader.solutions.sheet import maths
from grader.solutions.sheet.maths import letter
from grader.solutions.standard_cases.cutting import (
    Balanced,
    acting_on,
    balanced,
    describe,
    show_cut_ends,
)
from grader.solutions.standard_cases.lookups import Lookup, UniformPiece, look_up, show_lookup
from grader.solutions.steps import imposed_movements
from grader.solutions.steps.sums import Shares
from grader.solutions.steps.working import DIMENSIONS, CurveName, SoughtMovement, Working

_SHARES = ((ONE, "just"), (ONE / 2, "half"), (ONE * 2, "twice"), (ONE / 3, "a third"))
_ALONG = Symbol("along", real=True)
_STRETCH = maths.inline(Quotient(maths.product(letter("N"), letter("L")), letter("EA")))


class Contributions:
    def __init__(
        self, work: Working, probe: SoughtMovement, per: Dimension = PURE, name: Node | None = None
    ) -> None:
        """`per` is the dimension of the unit load, if that is what acts."""
        self._work = work
        self._probe = probe
        self._per = per
        self._virtual = balanced(work, probe.actions)
        self.shares = Shares(work, name or probe.name, probe.dimension / per)

    def add_case(self, pieces: Sequence[UniformPiece], real: Balanced) -> None:
        """All that one load does."""
        work = self._work
        for piece in pieces:
            effects = list(self._effects(piece, real))
            if effects and len(pieces) > 1:
                work.sheet.say(f"Bend {describe(work, piece)}.")
                if self._per == PURE:
                    show_cut_ends(work, piece, real, is_one_case=True)
            for lever, lookups in effects:
                self._add_effect(lever, lookups)
        self.add_stretching(real)
        self.add_springs(real)

    def add_bending(self, piece: UniformPiece, real: Balanced) -> None:
        for lever, lookups in self._effects(piece, real):
            self._add_effect(lever, lookups)

    def _effects(
        self, piece: UniformPiece, real: Balanced
    ) -> Iterator[tuple[Action, list[Lookup]]]:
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

    def _add_effect(self, lever: Action, lookups: list[Lookup]) -> None:
        work, probe, spot = self._work, self._probe, replace(lever.spot, side=0)
        across: CurveName = "deflection" if work.model.bars[spot.bar].is_level else "sway"
        quantity: CurveName = "slope" if lever.axis == "turn" else across
        is_itself = spot.is_at(probe.spot) and quantity == probe.quantity and same(lever.size, ONE)
        dimension = RIGIDITY * DIMENSIONS[quantity] / self._per
        shares = self.shares if is_itself else Shares(work, work.name(quantity, spot), dimension)
        for lookup in lookups:
            show_lookup(work, lookup, shares, self._per)
        if not is_itself:
            cause = "rotation" if quantity == "slope" else "movement"
            self._carry(cause, lever.size, shares.total(), dimension)

    def _carry(self, cause: str, lever: Scalar, moved: Scalar, dimension: Dimension) -> None:
        work, write = self._work, self._work.write
        arm, sign = self.shares.dimension / dimension, write.sign(lever)
        size = lever * sign
        if arm == LENGTH:
            how = f"by this angle times an arm of {maths.inline(write.quantity(size, LENGTH))}"
        elif arm != PURE:
            how = f"by this {cause} divided by {maths.inline(write.quantity(1 / size, LENGTH))}"
        else:
            times = next((words for share, words in _SHARES if same(size, share)), None)
            times = times or f"{maths.inline(write.number(size, PURE))} times"
            how = f"{times} as {'much' if cause == 'rotation' else 'far'}"
        follows = self._follows(lever * moved, how)
        work.sheet.say(f"The rest moves with it without bending, so {follows}:")
        factors = write.number(lever, arm), write.number(moved, dimension)
        self.shares.add(
            lever * moved, *([] if same(size, ONE) and arm == PURE else [maths.Times(factors)])
        )

    def _follows(self, share: Scalar, how: str) -> str:
        """What the point does, given its share of the movement that is sought."""
        work, probe = self._work, self._probe
        if len(probe.actions) > 1:
            return f"{probe.words} changes {how}"
        is_turn = probe.quantity == "slope"
        verb = "turns" if is_turn else "moves"
        if not unknowns_in(share):
            way = work.direction(probe.actions[0].times(share))
            verb = {"upward": "rises", "downward": "drops"}.get(way, f"{verb} {way}")
        is_named = probe.spot.name and not is_turn
        return f"{'' if is_named else 'the beam at '}{work.point(probe.spot)} {verb} {how}"

    def add_stretching(self, real: Balanced) -> None:
        work, write = self._work, self._work.write
        actions = [w for w in [*self._probe.actions, *real.loading] if isinstance(w, Action)]
        for bar in work.model.bars if work.model.is_frame else ():
            if bar.member.EA is None:
                continue
            stiffness = exact(bar.member.EA)
            inner = [action.spot for action in actions if action.spot.bar == bar.start.bar]
            for start, end in pairwise(distinct([*bar.stations, *inner])):
                cut, length = anywhere(start, end, _ALONG), end.at - start.at
                lever = tension(self._virtual.loading, cut)
                pull = area_under(tension(real.loading, cut), start.at, end.at, _ALONG) / length
                if not (lever and pull):
                    continue
                force = maths.inline(letter("N"), write.quantity(pull, FORCE / self._per))
                work.sheet.say(
                    f"The length {work.between(start, end)}{work.on(bar)} has the mean axial force "
                    f"{force}, tension positive, and so its length changes by {_STRETCH}:"
                )
                above = maths.times(write.number(pull, FORCE / self._per), write.length(length))
                terms = maths.over(above, write.number(stiffness, FORCE))
                self._add_movement("stretch", letter("e"), terms, pull * length / stiffness, lever)

    def _add_movement(
        self, cause: str, name: Node, terms: Node, value: Scalar, lever: Scalar
    ) -> None:
        work, dimension = self._work, (PURE if cause == "rotation" else LENGTH) / self._per
        scaled = value * work.model.rigidity
        then = [[work.with_rigidity(name), work.write.quantity(scaled, dimension * RIGIDITY)]]
        work.sheet.show(name, terms, work.write.quantity(value, dimension), then=then)
        self._carry(cause, lever, scaled, dimension * RIGIDITY)

    def add_springs(self, real: Balanced) -> None:
        work, write, sense = self._work, self._work.write, self._work.model.sense
        for restraint, force in real.reactions.items():
            lever = -self._virtual.reactions[restraint] * sense
            if restraint.flexibility and force and lever:
                carried, held = restraint.dimension / self._per, work.probe_of(restraint)
                pushed = maths.inline(write.quantity(force, carried))
                work.sheet.say(
                    f"The support {work.where(restraint.spot)} carries {pushed}, and gives by "
                    "that over its stiffness:"
                )
                per_movement = restraint.dimension / DIMENSIONS[held.quantity]
                stiffness = write.number(1 / restraint.flexibility, per_movement)
                terms = maths.over(write.number(-force * sense, carried), stiffness)
                movement = -force * restraint.flexibility * sense
                cause = "rotation" if restraint.way == "turn" else "movement"
                self._add_movement(cause, held.name, terms, movement, lever)

    def add_settlements(self) -> None:
        work, sense = self._work, self._work.model.sense
        for restraint, reaction in self._virtual.reactions.items():
            if restraint.level and reaction:
                terms = imposed_movements.support_movement(work, restraint, ZERO)
                name, level = work.probe_of(restraint).name, restraint.level * sense
                cause = "rotation" if restraint.way == "turn" else "movement"
                self._add_movement(cause, name, terms, level, -reaction * sense)
