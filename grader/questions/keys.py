"""Works out a question's answer key."""

import math
from dataclasses import replace
from fractions import Fraction

from sympy import Expr, Rational, Symbol

from grader.marking.key import FormulaKey, NumberKey
from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import X, symbol
from grader.notation.dimensions import LENGTH, Dimension
from grader.notation.names import rigidity_parts
from grader.notation.units.spelling import parse_unit
from grader.questions.formula_writer import FormulaWriter
from grader.results.table import result_of
from grader.templates.faults import TemplateFault
from grader.templates.parameters import in_si
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.variants.zero_scale import magnitude
from grader.wording.directions import positive_direction
from grader.wording.unsigned_answers import asks_for_size

_ROOT_NOISE = 1e-25
"""Roots are kept to 40 figures, so a result this far below its own scale is zero."""


def answer_of(question: Question, scope: Scope) -> Expr:
    """In SI, cancelled and factored."""
    value = scope.value(question.ask, stretch_of(scope, question.over))
    return simplified(value, scope.region)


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
    answer = _cancelled(answer, symbols, scope)
    if answer.free_symbols:
        names = _listed(answer.free_symbols)
        raise TemplateFault(
            f"the answer depends on {names}, for which there is no value; give one, "
            "or ask for a formula with `in_terms_of`",
            question.origin,
        )
    return answer


def _cancelled(answer: Expr, symbols: set[Symbol], scope: Scope) -> Expr:
    """Removes those symbols that cancel only under a root or in a function."""
    typical = scope.region.typical
    points = [{**p, X: 0.37 * (n + 1)} for n, p in enumerate(scope.region.points(symbols)[1:9])]
    for each in sorted(symbols, key=str):
        fixed = answer.xreplace({each: Rational(typical.get(each, 1.0))})
        pairs = [(approximate(answer, point), approximate(fixed, point)) for point in points]
        if all(math.isclose(full, part, rel_tol=1e-11) for full, part in pairs):
            answer = simplified(fixed, scope.region)
    return answer


def _listed(symbols: set[Symbol]) -> str:
    return " and ".join(sorted(each.name for each in symbols))


def formula_scope(question: Question, scope: Scope) -> Scope:
    """The scope in which the question's symbols stay symbols."""
    values = dict(scope.values)
    names = set(question.in_terms_of)
    for name in question.in_terms_of:
        if name not in scope.template.dimensions and (halves := rigidity_parts(name)):
            # `EI` is asked for where E and I are declared: E becomes EI/I, and I must cancel.
            values[halves[0]] = symbol(name) / symbol(halves[1])
            names.add(halves[1])
    return replace(scope, values=values, symbols=frozenset(names))


def formula_key(question: Question, scope: Scope) -> FormulaKey:
    """`scope` comes from `formula_scope`."""
    answer = answer_of(question, scope)
    allowed = {symbol(name): _dimension_of(name, scope) for name in question.in_terms_of}
    if question.of_x:
        allowed[X] = LENGTH
    if strays := answer.free_symbols - allowed.keys():
        answer = _cancelled(answer, strays, scope)
    if strays := answer.free_symbols - allowed.keys():
        raise TemplateFault(
            f"the answer depends on {_listed(strays)}; add that to `in_terms_of`, "
            "or give it a value",
            (*question.origin, "in_terms_of"),
        )
    writer = FormulaWriter(question, scope, allowed)
    carries_units = question.units is not None or writer.numbers_carry_units(answer)
    return FormulaKey(
        formula=writer.text(answer, question.dimension),
        symbols={s.name: writer.unit(dimension) for s, dimension in allowed.items()},
        domain={"x": writer.range_of_x()} if question.of_x else {},
        conditions=tuple(writer.inequality(*pair) for pair in _conditions(scope, allowed)),
        typical=writer.typical(),
        tolerance=question.tolerance,
        positive=positive_direction(question, scope.template),
        size_only=asks_for_size(question, scope.template),
        unit=writer.unit(question.dimension),
        units=writer.units if carries_units else None,
        square_macaulay=question.of_x,
        quantity=entry.called if (entry := result_of(question.ask)) else None,
    )


def _dimension_of(name: str, scope: Scope) -> Dimension:
    dimensions = scope.template.dimensions
    if name not in dimensions and (halves := rigidity_parts(name)):
        return dimensions[halves[0]] * dimensions[halves[1]]
    return dimensions[name]


def _conditions(scope: Scope, allowed: dict[Symbol, Dimension]) -> list[tuple[Expr, Expr]]:
    """The region's inequalities among the allowed symbols, with those that chains imply."""
    pairs = [(each.lesser, each.greater) for each in scope.region.inequalities]
    hidden = [symbol(name) for name in scope.open_names if symbol(name) not in allowed]
    for link in hidden:
        below = [lesser for lesser, greater in pairs if greater == link]
        pairs += [(low, high) for lesser, high in pairs if lesser == link for low in below]
    kept = (pair for pair in pairs if all(side.free_symbols <= allowed.keys() for side in pair))
    return list(dict.fromkeys(kept))
