"""A variant's worked solution and hints, by any method that applies to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from sympy import Expr

from grader.presenting.present import present
from grader.questions.catalogue import KINDS
from grader.questions.variant import Variant
from grader.results.entry import WorkOrder
from grader.solutions.errors import MethodNotApplicable
from grader.solutions.sheet.document import Sheet, Stage
from grader.wording.disclosure import disclosure_of
from grader.worked.answers import AnswerStep
from grader.worked.method_choice import asked_in, choice_for
from grader.worked.opening import open_part
from grader.worked.part_working import PartWorking
from grader.worked.parts import parts_of
from grader.worked.solve_for import solve


@dataclass(frozen=True)
class WorkedSolution:
    method: str | None
    """None for a problem of statics alone, or with no beam."""
    results: Mapping[str, Expr]
    """What the working arrives at for each question, in SI."""
    _sheet: Sheet = field(repr=False)
    _harmless: frozenset[Stage] = field(repr=False)

    @cached_property
    def html(self) -> str:
        return self._sheet.html()

    @cached_property
    def hints(self) -> tuple[str, ...]:
        """The first steps, as HTML, without whatever would give an answer away."""
        return self._sheet.hints(self._harmless)


def methods(variant: Variant) -> dict[str, str | None]:
    """Every method, with None if it applies and otherwise the reason why it does not."""
    with variant.template.reporting(("method",)):
        return dict(choice_for(variant).obstacles)


def worked_solution(variant: Variant, method: str | None = None) -> WorkedSolution:
    """By `method`, or else by the template's own or one that fits.

    Raises `MethodNotApplicable` only for a method that is named here, and `TemplateError`.
    """
    template = variant.template
    with template.reporting(("method",)):
        choice = choice_for(variant)
    if method is not None and (reason := choice.obstacles.get(method, "There is no such method.")):
        raise MethodNotApplicable(reason)
    method = method or choice.fitting
    sheet, results = Sheet(), {}
    shown = cache(partial(present, variant))
    for part in parts_of(variant):
        with template.reporting(part.questions[0].origin):
            lesson = PartWorking(part.scope, choice.exact(method), sheet, part.units, solve)
            open_part(lesson, asked_in(template, *part.questions))
        for question in part.questions:
            with template.reporting(question.origin):
                step = AnswerStep(lesson, variant, question, shown)
                results[question.name] = KINDS[question.kind].work(question, step)
    return WorkedSolution(method, results, sheet, _harmless_stages(variant))


def _harmless_stages(variant: Variant) -> frozenset[Stage]:
    """The stages whose working holds no answer to any of the questions."""
    template = variant.template
    asked = [asked_in(template, question) for question in template.questions.values()]
    if not all(asked):
        # Some answer is a matter of the givens alone, and any step might show it.
        return frozenset()
    if disclosure_of(template).unknowns & {*variant.parameters, *template.lets}:
        # The working is done with a value that the student is to find.
        return frozenset()
    first = min(each.order for results in asked for each in results)
    stages = {Stage.GIVENS}
    if first > WorkOrder.LOAD:
        stages.add(Stage.FREE_BODY)
    if first >= WorkOrder.SLOPE:
        stages.add(Stage.STATICS)
    return frozenset(stages)
