"""A variant's worked solution and hints, by any method that applies to it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from sympy import Expr

from grader.presenting.present import present
from grader.questions.catalogue import KINDS
from grader.questions.variant import Variant
from grader.solutions.errors import MethodNotApplicable
from grader.solutions.method import Method
from grader.solutions.sheet.document import Sheet
from grader.worked import hints
from grader.worked.answers import AnswerStep
from grader.worked.deformed_frame import show_deformed_frame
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
    _variant: Variant = field(repr=False)
    _exact: type[Method] = field(repr=False)

    @cached_property
    def html(self) -> str:
        return self._sheet.html()

    @cached_property
    def hints(self) -> tuple[str, ...]:
        """The first steps, as HTML, without whatever would give an answer away."""
        return hints.first_steps(self._variant, self._sheet)

    def hints_for(self, question: str) -> tuple[str, ...]:
        """The steps towards one question's answer, in the same form."""
        alone, _ = _worked(self._variant, self._exact, [question])
        return hints.for_part(self._variant, question, self._sheet, alone)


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
    sheet, results = _worked(variant, choice.exact(method), template.questions)
    return WorkedSolution(method, results, sheet, variant, choice.exact(method))


def _worked(
    variant: Variant, method: type[Method], names: Collection[str]
) -> tuple[Sheet, dict[str, Expr]]:
    template, sheet, results = variant.template, Sheet(), {}
    shown = cache(partial(present, variant))
    for part in parts_of(variant):
        questions = [question for question in part.questions if question.name in names]
        if not questions:
            continue
        sheet.question = questions[0].name
        with template.reporting(questions[0].origin):
            lesson = PartWorking(part.scope, method, sheet, part.units, solve)
            calculates = any(question.is_calculation for question in questions)
            open_part(lesson, asked_in(template, *questions), calculates)
        for question in questions:
            sheet.question = question.name
            with template.reporting(question.origin):
                step = AnswerStep(lesson, variant, question, shown)
                results[question.name] = KINDS[question.kind].work(question, step)
        show_deformed_frame(lesson, asked_in(template, *questions))
    return sheet, results
