"""The last step for each question: its formula evaluated, and the answer in the form asked for."""

from __future__ import annotations

import math
from collections.abc import Callable
from html import escape
from typing import cast

from sympy import Expr, Rational

from grader.mechanics.exact.algebra import Bracket, simplified
from grader.mechanics.exact.scalars import exact
from grader.mechanics.exact.to_tree import to_tree
from grader.mechanics.model.structure import X, symbol
from grader.notation.names import rigidity_parts
from grader.notation.printing.formats import FIGURES, unit_text
from grader.notation.tree import Call, Name, Node, Product
from grader.notation.units.spelling import parse_unit
from grader.presenting.presentation import Presentation
from grader.questions.variant import Variant
from grader.solutions.sheet import maths
from grader.solutions.sheet.document import Stage, equation, listed, sentence
from grader.solutions.sheet.values import Writer, amount_of, with_unit
from grader.solutions.steps.working import CurveName
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.worked.part_working import PartWorking
from grader.worked.parts import formula_writer
from grader.worked.problem import vocabulary_of


def answer(
    lesson: PartWorking, variant: Variant, question: Question, shown: Callable[[], Presentation]
) -> Expr:
    """Writes the working and the answer, which it gives in SI."""
    sheet, over = lesson.sheet, stretch_of(lesson.scope, question.over)
    number = list(variant.template.questions).index(question.name) + 1
    title = "Answer" if len(variant.template.questions) == 1 else f"Answer to question {number}"

    def prompt() -> str:
        return shown().questions[question.name].html

    if question.sketch:
        unit = parse_unit(question.unit) if question.unit else None
        value = lesson.findings.sketch(cast(CurveName, question.sketch), over, unit).value
        sheet.step(title, Stage.ANSWER)
        sheet.answer(prompt, sentence("The diagram above."))
        return value
    expanded = lesson.expand(question.ask, over)
    value = simplified(lesson.evaluate(expanded, over), lesson.scope.region)
    found = lesson.found.get(expanded.name) if isinstance(expanded, Name) else None
    sheet.step(title, Stage.ANSWER)
    sides = lesson.sides(expanded) if found is None else [found.name]
    scope = variant.scope_for(question)
    value = _in_its_own_symbols(lesson, scope, question, value)
    if question.kind == "number":
        result = _number(lesson, question, value, sides, found.senses if found else ())
    else:
        result = _formula(lesson, scope, question, value, sides)
    sheet.answer(prompt, result)
    return value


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


def _number(
    lesson: PartWorking, question: Question, value: Expr, sides: list[Node], senses: tuple[str, ...]
) -> str:
    """`senses` are what a positive value means, and what a negative one does."""
    unit = parse_unit(question.unit or "")
    amount = amount_of(exact(value), unit)
    note = senses[amount < 0] if senses and amount else ""
    if not math.isclose(unit.size, lesson.write.unit(question.dimension).size):
        sides = [*sides, lesson.write.result(exact(value), question.dimension, unit.text == "deg")]
    if question.size_only:
        amount, sides = max(amount, -amount), [Call("abs", (side,)) for side in sides]
    result = with_unit(amount, unit, question.significant_figures or FIGURES)
    return equation(*sides, result, note=f"({note})" if note else "")


def _formula(
    lesson: PartWorking, scope: Scope, question: Question, value: Expr, sides: list[Node]
) -> str:
    writer, notes = formula_writer(question, scope), []
    if question.units is not None or (value and writer.numbers_carry_units(value)):
        write = Writer(vocabulary_of(scope, writer.units), lesson.sheet)
        formula = write.function(value, question.dimension)
        notes.append(f"in {escape(listed([unit_text(unit) for unit in writer.units]))}")
    else:
        typical = {symbol(name): size for name, size in writer.typical().items()}
        formula = to_tree(value, question.in_terms_of, typical)
    if value.has(Bracket):
        notes.append("a bracket ⟨ ⟩ joins in only once its inside is positive")
    return equation(*sides, formula, note=f"({'; '.join(notes)})" if notes else "")
