"""Rigidized parts: one part bends at a time, and carries the rest along as rigid bodies."""

from functools import partial

from grader.mechanics.exact.scalars import Scalar
from grader.notation.dimensions import FORCE, MOMENT
from grader.solutions.algebra import unknowns_in
from grader.solutions.model.loads import Action
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, listed
from grader.solutions.standard_cases.contributions import Contributions
from grader.solutions.standard_cases.cutting import (
    Balanced,
    acting_on,
    balanced,
    describe,
    show_cut_ends,
)
from grader.solutions.standard_cases.lookups import UniformPiece
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps import figures
from grader.solutions.steps.working import SoughtMovement


class RigidizedParts(Released):
    title = "Rigidized parts"
    plan = (
        "Divide the structure into parts that the formula sheet has. Let one bend at a time while "
        "the others are held rigid, see how far that moves the point, and add the results."
    )

    def set_out(self) -> None:
        self.sheet.step(
            "The parts",
            Stage.STATICS,
            "Cut at the supports, hinges, joints and changes of section. Each part is then a "
            "cantilever or a simple span, which carries its own loads and, at a cut end, the force "
            "and the couple that statics says the rest applies there.",
        )
        real = balanced(self.work, self.applied())
        for number, piece in enumerate(self.pieces, start=1):
            self._set_out_part(number, piece, real)

    def _set_out_part(self, number: int, piece: UniformPiece, real: Balanced) -> None:
        work, loads = self.work, acting_on(piece, real.loading)
        actions = [load for load in loads if isinstance(load, Action)]
        at_ends = []
        for action in actions:
            if action.spot.is_at(piece.start) or action.spot.is_at(piece.end):
                kind, dimension = ("couple", MOMENT) if action.axis == "turn" else ("force", FORCE)
                size = self.write.quantity(action.size * self.write.sign(action.size), dimension)
                at_ends.append(
                    f"a {kind} of {maths.inline(size)}, {work.direction(action)}, "
                    f"at {work.point(action.spot)}"
                )
        self.sheet.say(f"<strong>Part {number}</strong>: take {describe(work, piece)}.")
        show_cut_ends(work, piece, real, is_one_case=False)
        if at_ends:
            self.sheet.say(f"The part carries {listed(at_ends)}.")
        is_known = not any(unknowns_in(action.size) for action in actions)
        if is_known and self.model.bars[piece.start.bar].is_level:
            self.sheet.illustrate(
                partial(figures.part, self.model, piece.start, piece.end, piece.root, loads)
            )

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        return (
            "Find how each part bends from the formula sheet. The rigid parts follow its ends "
            "and stay on their supports: a rotation moves a point by the angle times the distance.",
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        work, tally = self.work, Contributions(self.work, probe)
        real = balanced(work, self.applied())
        for number, piece in enumerate(self.pieces, start=1):
            self.sheet.say(f"<strong>Only part {number} bends</strong>: {describe(work, piece)}.")
            count = len(tally.shares)
            tally.add_bending(piece, real)
            if len(tally.shares) == count:
                self.sheet.say("This adds nothing here.")
        tally.add_stretching(real)
        tally.add_springs(real)
        tally.add_settlements()
        return tally.shares.total()
