"""Superposition: each load's effect from the table of standard cases, and then their sum."""

from __future__ import annotations

from typing import assert_never

from grader.mechanics.exact.scalars import Scalar
from grader.solutions.model.loads import Action, ModelLoad, Spread
from grader.solutions.model.redundants import as_loads
from grader.solutions.model.structure import Restraint
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage
from grader.solutions.standard_cases.contributions import Contributions
from grader.solutions.standard_cases.cutting import balanced, describe
from grader.solutions.standard_cases.released_structure import Released
from grader.solutions.steps.working import SoughtMovement


class Superposition(Released):
    title = "Superposition"
    plan = (
        "Deflections are small and the beam is elastic, so the loads act independently. Take one "
        "load at a time, look up its effect on the formula sheet, and add the results."
    )

    @property
    def needs_reactions(self) -> bool:
        return not self.is_in_table

    @property
    def _cases(self) -> list[ModelLoad | Restraint]:
        return [*self.model.loads, *self.redundants]

    def _named(self, case: ModelLoad | Restraint) -> str:
        work = self.work
        if isinstance(case, Restraint):
            return f"the reaction {maths.inline(work.reaction_name(case))}"
        if isinstance(case, Action):
            return f"the {'couple' if case.axis == 'turn' else 'force'} {work.where(case.spot)}"
        if isinstance(case, Spread):
            kind = "heating" if case.axis == "turn" else "distributed load"
            return f"the {kind} {work.between(case.start, case.end)}"
        assert_never(case)

    def say_pieces(self) -> None:
        self.sheet.say(f"Treat {'; and '.join(describe(self.work, p) for p in self.pieces)}.")

    def set_out(self) -> None:
        lead = "Split the loading into standard cases, which the formula sheet has."
        if len(self.pieces) > 1:
            lead += (
                " The sheet has only uniform cantilevers and simple spans, so divide the structure "
                "into those too. A load on one part reaches the next as a force and a couple."
            )
        self.sheet.step(
            "Standard cases", Stage.MOVEMENT if self.model.gaps else Stage.FREE_BODY, lead
        )
        self.say_pieces()
        if len(self._cases) < 2 and self.is_in_table:
            self.illustrate(self._cases, "The standard case")
        for number, case in enumerate(self._cases if len(self._cases) > 1 else (), start=1):
            self.sheet.say(f"<strong>Load {number}</strong> is {self._named(case)} alone.")
            self.illustrate([case], f"Load {number}")

    def explanation(self, probe: SoughtMovement) -> tuple[str, ...]:
        return (
            "Take each load's formula from the formula sheet, give it the sign of the movement "
            "that it causes, put in the values, and add.",
        )

    def shift(self, probe: SoughtMovement) -> Scalar:
        work, tally = self.work, Contributions(self.work, probe)
        for number, case in enumerate(self._cases, start=1):
            loads = as_loads({case: work.reaction(case)}) if isinstance(case, Restraint) else [case]
            if len(self._cases) > 1:
                self.sheet.say(f"<strong>Load {number}</strong>: {self._named(case)}.")
            count = len(tally.shares)
            tally.add_case(self.pieces, balanced(work, loads))
            if len(tally.shares) == count:
                self.sheet.say("This adds nothing here.")
        tally.add_settlements()
        return tally.shares.total()
