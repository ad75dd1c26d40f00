"""A question that is answered with a number and its unit."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sympy import Expr, Rational

from grader.figures import inline
from grader.figures.markup_html import to_html
from grader.marking.key import EXACTLY, NumberKey, figures_for
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.scalars import exact
from grader.notation.dimensions import PURE
from grader.notation.printing.formats import FIGURES, rounded
from grader.notation.tree import Call
from grader.notation.units.spelling import describe, parse_unit, scale_of
from grader.questions.keys import answer_of, cancelled, names_listed
from grader.questions.kind import AnswerWorking, Kind
from grader.results.rounding import as_rounding, is_exact
from grader.solutions.sheet.document import equation
from grader.solutions.sheet.values import amount_of, with_unit
from grader.templates.faults import TemplateFault
from grader.templates.file import schema
from grader.templates.names import Names
from grader.templates.parameters import in_si
from grader.templates.questions import Question, read_calculation
from grader.variants.scope import Scope
from grader.variants.values import VariantValues
from grader.variants.zero_scale import magnitude
from grader.wording.directions import positive_direction
from grader.wording.prompt_notes import opening_notes
from grader.wording.prompts import Asker
from grader.wording.unsigned_answers import asks_for_size

_ROOT_NOISE = 1e-25
"""Roots are kept to 40 figures, so a result this far below its own scale is zero."""


class Number(Kind[NumberKey]):
    name = "number"
    written_with = ("ask",)
    may_have = ("unit", "size_only", "mistakes", "unit_required", "significant_figures")
    is_marked_by_lms = True

    def read(self, question: Question, entry: schema.Question, names: Names) -> Question:
        question = read_calculation(question, entry, names)
        if question.of_x:
            message = "a function of x is a formula; give `in_terms_of`, even if it is []"
            raise TemplateFault(message, question.origin)
        if question.unit is None and question.dimension != PURE:
            raise TemplateFault(
                f"the answer is {describe(question.dimension)}: give `unit` to ask for a number, "
                "or `in_terms_of` to ask for a formula",
                question.origin,
            )
        if is_exact(names.opened(question.ask)) and "tolerance" not in entry.model_fields_set:
            question = replace(question, tolerance=EXACTLY)
        return replace(question, unit=question.unit or "")

    def key(self, question: Question, variant: VariantValues) -> NumberKey:
        return number_key(question, variant.scope())

    def notes(self, question: Question, key: NumberKey, asker: Asker) -> Iterator[str]:
        yield from opening_notes(question, asker)
        rounding = as_rounding(asker.givens.variant.template.names.opened(question.ask))
        if rounding and question.prompt is not None and rounding.function == "round_up":
            yield f"Give it {asker.rounding(rounding)}."
        if rounding and question.tolerance == EXACTLY:
            yield "Only the exact answer is right."
        yield from asker.definitions()
        if count := question.significant_figures:
            yield f"Give {count} significant figure{'s' * (count > 1)}."
        if question.unit_required:
            yield "Type the unit as well as the number."

    def box(self, key: NumberKey) -> dict[str, Any]:
        return {"unit": key.unit}

    def answer_html(self, key: NumberKey) -> str:
        value = rounded(key.exact, key.figures)
        return to_html(inline.quantity(abs(value) if key.size_only else value, key.unit))

    def answer_fields(self, key: NumberKey) -> dict[str, Any]:
        return {"value": key.value, "unit": key.unit}

    def printed(self, key: NumberKey) -> tuple[str, dict[str, Any]]:
        unit = f"x {key.unit.lstrip('x×* ')}" if scale_of(key.unit) else key.unit
        figures = key.figures if key.tolerance == EXACTLY else FIGURES
        text = f"{float(format(key.value, f'.{figures}g')):.10g} {unit}".rstrip()
        return text, self.answer_fields(key)

    def work(self, question: Question, working: AnswerWorking) -> Expr:
        value, sides, senses = working.calculate()
        unit, write = parse_unit(question.unit or ""), working.writer()
        amount = amount_of(exact(value), unit)
        note = senses[amount < 0] if senses and amount else ""
        is_converted = not math.isclose(unit.size, write.unit(question.dimension).size)
        # A rounded value is already written in the unit of its step.
        if is_converted and question.tolerance != EXACTLY:
            sides = [*sides, write.result(exact(value), question.dimension, unit.text == "deg")]
        if question.size_only:
            amount, sides = max(amount, -amount), [Call("abs", (side,)) for side in sides]
        figures = figures_for(Fraction(amount), question.tolerance, question.significant_figures)
        result = with_unit(amount, unit, figures)
        working.conclude(equation(*sides, result, note=f"({note})" if note else ""))
        return value


def number_key(question: Question, scope: Scope) -> NumberKey:
    answer = _without_symbols(answer_of(question, scope), question, scope)
    size = in_si(Fraction(1), parse_unit(question.unit or ""))
    exact = _fraction(answer / size)
    zero_scale = None
    if not exact or exact.denominator > 10**30:
        scale = magnitude(question, scope)
        if scale and abs(approximate(answer, {})) < scale * _ROOT_NOISE:
            exact, zero_scale = Fraction(0), Fraction(f"{scale / approximate(size, {}):.9g}")
    if exact and not 1e-200 < abs(exact) < 1e200:
        raise TemplateFault("the answer is too large or too small to ask for", question.origin)
    return NumberKey(
        exact=exact,
        unit=question.unit or "",
        tolerance=question.tolerance,
        zero_scale=zero_scale,
        positive=positive_direction(question, scope.template),
        size_only=asks_for_size(question, scope.template),
        unit_required=question.unit_required,
        significant_figures=question.significant_figures,
    )


def _fraction(value: Expr) -> Fraction:
    if not value.is_Rational:
        value = Rational(str(value.evalf(40, chop=1e-150)))
    if value.q.bit_length() > 400:
        value = Rational(str(value.evalf(40)))
    return Fraction(value.p, value.q)


def _without_symbols(answer: Expr, question: Question, scope: Scope) -> Expr:
    symbols = answer.free_symbols
    if not symbols:
        if math.isnan(approximate(answer, {})):
            raise TemplateFault("the answer is not a real number", question.origin)
        return answer
    answer = cancelled(answer, symbols, scope)
    if answer.free_symbols:
        names = names_listed(answer.free_symbols)
        raise TemplateFault(
            f"the answer depends on {names}, for which there is no value; give one, "
            "or ask for a formula with `in_terms_of`",
            question.origin,
        )
    return answer
