"""Draws the variants of a quiz, worded for an LMS that marks bare numbers."""

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from html import escape
from itertools import count

from grader.course.service.errors import Invalid
from grader.lms.exports.numbers import Expected, expected
from grader.marking.choice import ChoiceKey
from grader.marking.key import NumberKey
from grader.presenting.present import Presentation, Prompt, answer_html, diagrams, present
from grader.questions.catalogue import KINDS
from grader.questions.kinds.choice import ChoiceQuestion
from grader.questions.variant import Variant
from grader.templates.conditions import is_question
from grader.templates.template import Template
from grader.worked import worked_solution

_REPEATS_BEFORE_GIVING_UP = 300
_TYPING_NOTES = ("Type the unit", "Macaulay brackets are typed", "Type them like")


@dataclass(frozen=True)
class QuizOptions:
    variants: int = 10
    seed: int = 1
    """The first one tried. Seeds that repeat a variant are passed over."""
    solutions: bool = True
    essays: bool = False
    """Whether formulas and sketches become questions to mark by hand, or are left out."""


@dataclass(frozen=True)
class QuizProblem:
    template: Template
    points: float = 1

    def points_by_question(self, essays: bool) -> dict[str, Fraction]:
        """Shared among the questions that are exported."""
        left_out = left_out_of(self.template, essays)
        weights = {
            name: Fraction(question.weight).limit_denominator(10_000)
            for name, question in self.template.questions.items()
            if name not in left_out
        }
        points = Fraction(self.points).limit_denominator(10_000)
        whole = sum(weights.values()) or 1
        return {name: points * weight / whole for name, weight in weights.items()}


@dataclass(frozen=True)
class QuizPart:
    name: str
    prompt_html: str
    expected: Expected | None
    """Unset for a choice or an essay."""
    answer_html: str
    choice: ChoiceKey | None = None
    may_shuffle: bool = False


@dataclass(frozen=True)
class Drawn:
    seed: int
    statement_html: str
    parts: list[QuizPart]
    to_solve: Variant | None
    """Unset where solutions are not wanted."""

    def solution_html(self, parts: Sequence[QuizPart]) -> str:
        """The working for these parts alone: the others may be set elsewhere, or not at all."""
        if self.to_solve is None:
            return ""
        variant, template = self.to_solve, self.to_solve.template
        if len(parts) < len(template.questions):
            questions = {part.name: template.questions[part.name] for part in parts}
            narrowed = replace(template, questions=questions, conditions={}, formula_cache={})
            kept = template.declared.still_usable(variant.drawn)
            variant = Variant.draw(narrowed, variant.seed, kept)
        # Our stylesheet does not go with it.
        html = worked_solution(variant).html.replace(
            "<table>", '<table border="1" cellpadding="6">'
        )
        return f"<h3>Worked solution</h3>{html}"


def answers_html(parts: Sequence[QuizPart]) -> str:
    answers = "".join(f"<li>{part.prompt_html}<br>{part.answer_html}</li>" for part in parts)
    return f"<h3>Answers</h3><ul>{answers}</ul>"


@dataclass
class Quiz:
    """A quiz, drawn as it is written so that a large one need not fit in memory."""

    title: str
    problems: Sequence[QuizProblem]
    options: QuizOptions
    after_each_variant: Callable[[], None] = lambda: None
    notes: list[str] = field(default_factory=list)
    """What the instructor should know was left out or changed."""

    def exportable(self) -> list[QuizProblem]:
        kept = []
        for problem in map(self._with_fixed_questions, self.problems):
            template = problem.template
            left_out = left_out_of(template, self.options.essays)
            if left_out:
                names = ", ".join(left_out)
                self.notes.append(f"{template.id}: formulas and sketches left out: {names}.")
            if len(left_out) < len(template.questions):
                kept.append(problem)
        if not kept:
            raise Invalid(
                "Every question here asks for a formula or a sketch, which an LMS cannot mark. "
                "Export them as essays, or choose problems with numeric questions.",
                field="essays",
            )
        return kept

    def _with_fixed_questions(self, problem: QuizProblem) -> QuizProblem:
        """An LMS gives every student the same questions, so the first seed's are taken."""
        template = problem.template
        if not any(map(is_question, template.conditions)):
            return problem
        layout = Variant.draw(template, self.options.seed).template
        self.notes.append(
            f"{template.id}: its questions vary, so only variants that ask "
            f"{', '.join(layout.questions)} are exported. Another first seed may give others."
        )
        return replace(problem, template=template.without({*filter(is_question, layout.absent)}))

    def variants_of(self, template: Template) -> Iterator[Drawn]:
        seen: set[str] = set()
        repeats = 0
        for seed in count(self.options.seed):
            variant = Variant.draw(template.whole, seed)
            drawn = json.dumps(variant.drawn, sort_keys=True)
            fits = variant.template.questions.keys() == template.questions.keys()
            is_wanted = fits and drawn not in seen
            repeats = 0 if is_wanted else repeats + 1
            if repeats > _REPEATS_BEFORE_GIVING_UP:
                found = f"{len(seen)} different variant{'s' * (len(seen) > 1)}"
                self.notes.append(f"{template.id}: only {found} could be drawn.")
                return
            if is_wanted:
                seen.add(drawn)
                yield _worded(variant, self.options)
            self.after_each_variant()
            if len(seen) == self.options.variants:
                return


def left_out_of(template: Template, essays: bool = False) -> list[str]:
    questions = template.questions.items()
    return [name for name, each in questions if not (essays or KINDS[each.kind].is_marked_by_lms)]


def _worded(variant: Variant, options: QuizOptions) -> Drawn:
    shown = present(variant)
    left_out = left_out_of(variant.template, options.essays)
    return Drawn(
        seed=variant.seed,
        statement_html=_statement(shown),
        parts=[
            _part(variant, name, prompt)
            for name, prompt in shown.questions.items()
            if name not in left_out
        ],
        to_solve=variant if options.solutions else None,
    )


def _statement(shown: Presentation) -> str:
    paragraphs = [shown.figure_svg, escape(shown.convention)]
    return shown.statement_html + "".join(f"<p>{inside}</p>" for inside in paragraphs if inside)


def _part(variant: Variant, name: str, prompt: Prompt) -> QuizPart:
    key, question = variant.answers[name], variant.template.questions[name]
    notes = [note for note in prompt.notes if not note.startswith(_TYPING_NOTES)]
    if prompt.kind == "free-body":
        notes.append("Attach a picture of your diagram.")
    if prompt.kind == "sketch":
        notes.append("Mark the value at each key point, and attach a picture of your sketch.")
    is_drawn = question.sketch and not question.in_terms_of
    return QuizPart(
        name=name,
        prompt_html=" ".join([prompt.html, *map(escape, notes)]),
        expected=expected(key) if isinstance(key, NumberKey) else None,
        answer_html=diagrams(variant)[question.sketch or ""] if is_drawn else answer_html(key),
        choice=key if isinstance(key, ChoiceKey) else None,
        may_shuffle=isinstance(question, ChoiceQuestion)
        and question.shuffle
        and not question.otherwise,
    )
