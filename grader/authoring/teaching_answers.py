"""The last step for each question: its formula evaluated, and the answer in the form asked for."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from html import escape

from sympy import Expr, Rational

from grader.authoring.formula_writer import FormulaWriter
from grader.authoring.presented import Presentation
from grader.authoring.questions import Question
from grader.authoring.results import stretch_of
from grader.authoring.scope import Scope
from grader.authoring.teaching_lesson import Lesson
from grader.authoring.variant import Variant
from grader.figures.inline import FIGURES
from grader.mechanics.algebra import Bracket, simplified
from grader.mechanics.approximation import approximate
from grader.mechanics.formulas import to_tree
from grader.mechanics.structure import X, symbol
from grader.notation.dimensions import LENGTH
from grader.notation.names import rigidity_parts
from grader.notation.printing import unit_text
from grader.notation.tree import Name, Node, Product
from grader.notation.units import parse_unit
from grader.solutions import maths
from grader.solutions.document import Stage, equation, listed, sentence
from grader.solutions.findings import Found
from grader.solutions.values import with_unit

_ROOT_NOISE = 1e-25
"""Roots are kept to 40 figures, so what is left of a difference between them is zero."""


def answer(
    lesson: Lesson, variant: Variant, question: Question, shown: Callable[[], Presentation]
) -> Expr:
    """Writes the working and the answer, which it gives in SI."""
    sheet, over = lesson.sheet, stretch_of(lesson.scope, question.over)
    number = list(variant.template.questions).index(question.name) + 1
    title = "Answer" if len(variant.template.questions) == 1 else f"Answer to question {number}"

    def prompt() -> str:
        return shown().questions[question.name].html

    if question.sketch:
        unit = parse_unit(question.unit) if question.unit else None
        value = lesson.findings.sketch(question.sketch, over, unit).value  # type: ignore[arg-type]
        sheet.step(title, Stage.ANSWER)
        sheet.answer(prompt, sentence("The diagram above."))
        return value
    expanded = lesson.expand(question.ask, over)
    value = simplified(lesson.evaluate(expanded, over), lesson.scope.region)
    found = lesson.found.get(expanded.name) if isinstance(expanded, Name) else None
    sheet.step(title, Stage.ANSWER)
    if found is None:
        sheet.show(*lesson.sides(expanded), lesson.written(value, question.dimension))
    scope = variant.scope_for(question)
    value = _in_its_own_symbols(lesson, scope, question, value)
    if question.kind == "number":
        result = _number(question, value, found)
    else:
        result = _formula(lesson, scope, question, value, found)
    sheet.answer(prompt, result)
    return value


def _in_its_own_symbols(lesson: Lesson, scope: Scope, question: Question, value: Expr) -> Expr:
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


def _number(question: Question, value: Expr, found: Found | None) -> str:
    unit = parse_unit(question.unit or "")
    amount: float | Fraction = approximate(value, {}) / unit.size
    if value.is_Rational and not unit.pi_power:
        amount = Fraction(value.p, value.q) / unit.factor
        if value.q > 10**30 and abs(amount) < _ROOT_NOISE:
            amount = 0.0
    note = found.senses[amount < 0] if found and found.senses and amount else ""
    if question.size_only:
        amount, note = max(amount, -amount), ", ".join(filter(None, ["in size", note]))
    result = with_unit(amount, unit, question.significant_figures or FIGURES)
    name = [] if found is None or question.size_only else [found.name]
    return equation(*name, result, note=f"({note})" if note else "")


def _formula(
    lesson: Lesson, scope: Scope, question: Question, value: Expr, found: Found | None
) -> str:
    allowed = {s: lesson.write.dimension_of(s) for s in map(symbol, question.in_terms_of)}
    writer = FormulaWriter(question, scope, allowed | ({X: LENGTH} if question.of_x else {}))
    typical = {symbol(name): size for name, size in writer.typical().items()}
    converted = writer.converted(value, question.dimension)
    formula: Node = to_tree(converted, question.in_terms_of, typical, question.units is not None)
    notes = []
    if question.units is not None or (value and writer.numbers_carry_units(value)):
        notes.append(f"in {escape(listed([unit_text(unit) for unit in writer.units]))}")
    if value.has(Bracket):
        notes.append("a bracket ⟨ ⟩ counts as zero while its inside is negative")
    name = [] if found is None else [found.name]
    return equation(*name, maths.shortened(formula), note=f"({'; '.join(notes)})" if notes else "")
