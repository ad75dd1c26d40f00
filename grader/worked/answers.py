"""The last step for each question: its formula evaluated, and the answer in the form asked for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Expr, Rational

from grader.mechanics.exact.algebra import simplified
from grader.mechanics.model.structure import X, symbol
from grader.notation.dimensions import STRESS, Dimension
from grader.notation.names import rigidity_parts
from grader.notation.tree import Name, Node, Product
from grader.presenting.presentation import Presentation
from grader.results.entry import SectionResult
from grader.results.table import result_of
from grader.solutions.results import Findings
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Sheet, Stage, listed
from grader.solutions.sheet.values import Writer
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.variants.values import VariantValues
from grader.wording.part_letters import part_named
from grader.worked import idioms
from grader.worked.part_working import PartWorking
from grader.worked.problem import vocabulary_of


@dataclass
class AnswerStep:
    """What a question's kind is given to write its answer with."""

    lesson: PartWorking
    variant: VariantValues
    question: Question
    shown: Callable[[], Presentation]
    is_begun: bool = False

    @property
    def findings(self) -> Findings:
        return self.lesson.findings

    @property
    def sheet(self) -> Sheet:
        return self.lesson.sheet

    @property
    def scope(self) -> Scope:
        return self.lesson.scope

    @property
    def section_writer(self) -> Writer:
        return self.lesson.sections.write

    def writer(self, units: tuple[str, str] | None = None) -> Writer:
        if units is None:
            asked = result_of(self.variant.template.names.opened(self.question.ask))
            is_of_section = isinstance(asked, SectionResult)
            return self.section_writer if is_of_section else self.lesson.write
        scope = self.variant.scope_for(self.question)
        return Writer(vocabulary_of(scope, units), self.lesson.sheet)

    def calculate(self) -> tuple[Expr, list[Node], tuple[str, ...]]:
        lesson, question = self.lesson, self.question
        over = stretch_of(lesson.scope, question.over)
        expanded = lesson.expand(question.ask, over)
        value = simplified(lesson.evaluate(expanded, over), lesson.scope.region)
        found = lesson.found.get(expanded.name) if isinstance(expanded, Name) else None
        is_stress = found is None and lesson.is_flexure(expanded, question.dimension)
        if is_stress:
            lesson.sheet.step("The flexure formula", Stage.ANSWER, *idioms.FLEXURE)
        self._begin()
        sides = lesson.sides(expanded) if found is None else [found.name]
        if is_stress and question.dimension == STRESS:
            sides.insert(0, maths.letter("σ"))
        value = _in_its_own_symbols(lesson, self.variant.scope_for(question), question, value)
        return value, sides, found.senses if found else ()

    def evaluate(self, formula: Node) -> tuple[Expr, list[Node], Dimension]:
        lesson = self.lesson
        expanded, dimension = lesson.expand(formula, None), lesson.dimension_of(formula)
        value = lesson.evaluate(expanded)
        sides = [lesson.named(expanded), lesson.filled(expanded, as_given=True)]
        return value, sides, dimension

    def conclude(self, html: str) -> None:
        self._begin()
        self.lesson.sheet.answer(lambda: self.shown().questions[self.question.name].html, html)

    def _begin(self) -> None:
        if not self.is_begun:
            self.is_begun, names = True, list(self.variant.template.questions)
            which = f" to {part_named(self.question.name, names)}" if len(names) > 1 else ""
            self.lesson.sheet.step(f"Answer{which}", Stage.ANSWER)


def _in_its_own_symbols(lesson: PartWorking, scope: Scope, question: Question, value: Expr) -> Expr:
    """The working may have kept more symbols than this question does."""
    allowed = {X, *map(symbol, question.in_terms_of)}
    numbers, told = {}, []
    for stray in sorted(value.free_symbols - allowed, key=str):
        halves = None if stray.name in scope.template.dimensions else rigidity_parts(stray.name)
        numbers[stray] = scope.value(
            Product(tuple(map(Name, halves))) if halves else Name(stray.name)
        )
        if numbers[stray] != stray:
            written = lesson.written(numbers[stray], lesson.write.dimension_of(stray))
            told.append(maths.inline(Name(stray.name), written))
    if told:
        lesson.sheet.say(f"Put in {listed(told)}.")
    value = value.xreplace(numbers)
    # Any that are still left cancel, though only under a root.
    typical = scope.region.typical
    value = value.xreplace({s: Rational(typical.get(s, 1.0)) for s in value.free_symbols - allowed})
    return simplified(value, scope.region) if numbers else value
