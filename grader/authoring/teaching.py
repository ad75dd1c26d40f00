"""A variant's worked solution and hints, by any method that applies to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from sympy import Expr

from grader.authoring.presentation import present
from grader.authoring.questions import Question
from grader.authoring.scope import Scope
from grader.authoring.teaching_answers import answer
from grader.authoring.teaching_choice import Choice, asked_in, choice_for
from grader.authoring.teaching_lesson import Lesson
from grader.authoring.variant import Variant
from grader.solutions.document import Sheet, Stage
from grader.solutions.errors import MethodNotApplicable

__all__ = ["MethodNotApplicable", "WorkedSolution", "methods", "worked_solution"]

_OF_MOVEMENT = ("slope", "deflection", "deviation", "energy", "shortening")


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
    for scope, questions in _parts(variant):
        with template.reporting(questions[0].origin):
            lesson = _lesson(variant, scope, questions, choice, method, sheet)
        for question in questions:
            with template.reporting(question.origin):
                results[question.name] = answer(lesson, variant, question, shown)
    return WorkedSolution(method, results, sheet, _harmless_stages(variant))


def _lesson(
    variant: Variant,
    scope: Scope,
    questions: list[Question],
    choice: Choice,
    method: str | None,
    sheet: Sheet,
) -> Lesson:
    units = next((question.units for question in questions if question.units), None)
    asked = {name for question in questions for name in asked_in(variant.template, question)}
    lesson = Lesson(scope, choice.exact(method), sheet, units)
    lesson.open(asked)
    return lesson


def _parts(variant: Variant) -> list[tuple[Scope, list[Question]]]:
    """Questions that can share their working, those with the student's numbers first.

    A formula in few symbols is had from the working for one in more, unless it needs a maximum or
    a root, which more symbols may leave undecided.
    """
    template = variant.template
    groups: dict[frozenset[str], list[Question]] = {}
    for question in sorted(template.questions.values(), key=lambda q: -len(q.in_terms_of)):
        symbols = frozenset(question.in_terms_of)
        if not any(
            name in variant.parameters or name not in template.parameters for name in symbols
        ):
            symbols = frozenset()
        asked = asked_in(template, question)
        if symbols and not any(name == "solve" or name.startswith("max_") for name in asked):
            symbols = next((wider for wider in groups if symbols <= wider), symbols)
        groups.setdefault(symbols, []).append(question)
    order = list(template.questions)
    return [
        (
            variant.scope_for(groups[symbols][0]) if symbols else variant.scope(),
            sorted(groups[symbols], key=lambda question: order.index(question.name)),
        )
        for symbols in sorted(groups, key=len)
    ]


def _harmless_stages(variant: Variant) -> frozenset[Stage]:
    """The stages whose working holds no answer to any of the questions."""
    template = variant.template
    asked = [asked_in(template, question) - {"solve"} for question in template.questions.values()]
    every = set().union(*asked)
    if not all(asked):
        # Some answer is a matter of the givens alone, and any step might show it.
        return frozenset()
    stages = {Stage.GIVENS}
    if "load" not in every:
        stages.add(Stage.FREE_BODY)
    if all(any(word in name for word in _OF_MOVEMENT) for name in every):
        stages.add(Stage.STATICS)
    return frozenset(stages)
