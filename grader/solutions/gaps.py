"""Finds which gaps close, by trying them, so that a solution can suppose the right thing."""

from __future__ import annotations

from collections.abc import Callable

from grader.mechanics.model.errors import Mechanism
from grader.mechanics.solver.gaps import SupportId, Trial, with_gaps_settled
from grader.solutions.method import Method
from grader.solutions.methods.integration.macaulay import MacaulayMethod
from grader.solutions.model.structure import Model, StatedProblem
from grader.solutions.sheet.document import Sheet
from grader.solutions.steps.working import Working


def settled_model(
    problem: StatedProblem, method: Callable[[Working], Method] = MacaulayMethod
) -> Model:
    members = problem.structure.members
    if not any(support.gap is not None for member in members for support in member.supports):
        return Model(problem)
    closed = Working(Model(problem), Sheet())

    def attempt(opened: frozenset[SupportId]) -> Trial[Model]:
        work = Working(Model(problem, opened), Sheet())
        if len(work.equilibrium.kept) < len(closed.equilibrium.kept):
            raise Mechanism("too few supports are left")
        trial, model = method(work), work.model
        with work.sheet.muted():
            trial.solve()
            slack = {r: work.reaction(r) for r in model.restraints if r.has_gap}
            for each in model.clear:
                slack[each] = trial.value("deflection", each.spot) * model.sense - each.level
        return Trial(model, {r.identity: value for r, value in slack.items() if r.identity})

    return with_gaps_settled(problem.structure, problem.vocabulary.region, attempt)
