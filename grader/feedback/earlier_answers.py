"""Reads a student's early answers as values that later working can start from."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

from sympy import Expr, Mul, Rational, S

from grader.diagnosis.carrying import PLAUSIBLE
from grader.marking.answers import mark_answer, read_number
from grader.marking.formula.allowed_symbols import setting_of
from grader.marking.formula.marker import read_formula
from grader.marking.key import FormulaKey, NumberKey
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import X
from grader.notation import tree
from grader.notation.names import rigidity_parts
from grader.notation.tree import Node
from grader.notation.units.spelling import parse_unit
from grader.questions.keys import answer_of
from grader.results.entry import WorkOrder
from grader.results.table import RESULTS, result_calls
from grader.templates.parameters import in_si
from grader.templates.questions import Question
from grader.templates.template import Template
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope
from grader.variants.zero_scale import magnitude

_LONGEST_FORMULA = 300
_HIGHEST_POWER = 12
_MOST_TERMS = 500
_PROBES = 12


@dataclass(frozen=True)
class EarlierAnswer:
    """An early answer in SI, in the symbols of the later question."""

    question: Question
    value: Expr
    right: Expr
    has_every_symbol: bool = False
    """For a formula: whether it uses all those that the right one does."""

    @property
    def is_wrong(self) -> bool:
        return bool(self.value != self.right)


def questions_before(question: Question, template: Template) -> list[Question]:
    """In the order of working: reactions, shear, moment, slope, deflection; then as listed.

    It is one order for all, so that two wrong answers never excuse each other.
    """
    ordered = sorted(template.questions.values(), key=lambda each: _stage(each, template))
    return ordered[: [each.name for each in ordered].index(question.name)]


def _stage(question: Question, template: Template) -> int:
    stages = [WorkOrder.LOAD]
    for formula in template.names.unfolded(question.ask):
        for call in result_calls(formula):
            # The three-moment equation finds it before the reactions, and statics after.
            is_held = call.function == "moment" and _is_support(call.arguments[0], template)
            stages.append(WorkOrder.REACTION if is_held else RESULTS[call.function].order)
    return max(stages)


def _is_support(position: Node, template: Template) -> bool:
    beams = template.beams
    if isinstance(position, tree.Name) and (point := template.names.points.get(position.name)):
        beams = (beams[point.member],)
        position = beams[0].points[point.name]
    return any(support.fields["at"] == position for beam in beams for support in beam.supports)


def read_source(
    question: Question, key: NumberKey | FormulaKey, text: str, scope: Scope
) -> EarlierAnswer | None:
    """None for an answer that cannot be read, cannot be used in this scope, or is trivial."""
    verdict = mark_answer(key, text).verdict
    if verdict == "invalid":
        return None
    right = answer_of(question, scope)
    if verdict == "correct":
        return EarlierAnswer(question, right, right)
    if isinstance(key, NumberKey):
        source = _from_number(question, key, text, right)
    else:
        source = _from_formula(question, key, text, right, scope)
    if source is None or not _is_plausible(source, scope):
        return None
    typical = scope.region.typical
    if key.size_only and approximate(source.value * right, typical) < 0:
        return EarlierAnswer(question, -source.value, right, source.has_every_symbol)
    return source


def _from_number(
    question: Question, key: NumberKey, text: str, right: Expr
) -> EarlierAnswer | None:
    typed = read_number(key, text).value
    # To multiply by one is no step, unless one is a fair try at the answer.
    is_unity = abs(typed) == 1 and not Fraction(1, 2) <= abs(key.exact) <= 2
    if right.free_symbols or is_unity:
        return None
    return EarlierAnswer(question, in_si(typed, parse_unit(key.unit)), right)


def _from_formula(
    question: Question, key: FormulaKey, text: str, right: Expr, scope: Scope
) -> EarlierAnswer | None:
    setting = setting_of(key)
    typed = setting.independent(read_formula(key, text).signed)
    used = tree.names_in(typed)
    needed = tree.names_in(setting.formula(key.formula, "The reference"))
    if not _is_algebraic(typed) or (needed and used.isdisjoint(needed)):
        return None

    def in_template(part: Node) -> Node:
        if not isinstance(part, tree.Name):
            return part
        if part.name not in key.symbols:
            # Half of `EI`, where only the whole is a symbol; it cancels.
            return tree.Number(Fraction(1))
        halves = None if part.name in scope.template.dimensions else rigidity_parts(part.name)
        named = tree.Product(tuple(map(tree.Name, halves))) if halves else part
        return tree.Quotient(named, tree.Number(parse_unit(key.symbols[part.name]).factor))

    value = scope.value(tree.rebuilt(typed, in_template))
    size = Rational(parse_unit(key.unit or "").factor)
    return EarlierAnswer(question, value * size, right, has_every_symbol=needed <= used)


def _is_algebraic(formula: Node) -> bool:
    """Short, with small whole powers and no functions, so that exact work on it stays quick."""
    parts = list(tree.walk(formula))
    if len(parts) > _LONGEST_FORMULA or any(isinstance(part, tree.Call) for part in parts):
        return False
    return sum(_terms(formula)) <= _MOST_TERMS


def _terms(node: Node) -> tuple[float, float]:
    """At most how many terms are above and below the line, once it is all multiplied out."""
    match node:
        case tree.Power(base, tree.Number(power)) if power.denominator == 1:
            return _raised(base, int(power))
        case tree.Power(base, tree.Negation(tree.Number(power))) if power.denominator == 1:
            return _raised(base, int(power))[::-1]
        case tree.Macaulay(inside, whole):
            return _raised(inside, abs(whole))
        case tree.Power():
            return math.inf, 1
    parts = [_terms(child) for child in tree.children(node)]
    if isinstance(node, tree.Quotient):
        parts[1] = parts[1][::-1]
    below = math.prod(bottom for _, bottom in parts)
    if isinstance(node, tree.Sum):
        return sum(top for top, _ in parts) * below, below
    return math.prod(top for top, _ in parts), below


def _raised(base: Node, power: int) -> tuple[float, float]:
    is_tower = any(isinstance(part, tree.Power | tree.Macaulay) for part in tree.walk(base))
    if power > (3 if is_tower else _HIGHEST_POWER):
        return math.inf, 1
    above, below = _terms(base)
    return math.prod([above] * power), math.prod([below] * power)


def _is_plausible(source: EarlierAnswer, scope: Scope) -> bool:
    question, typical = source.question, scope.region.typical
    points = [typical]
    if question.of_x:
        stretch = stretch_of(scope, question.over)
        ends = (stretch.start, stretch.end) if stretch else (S.Zero, _length(scope))
        start, end = (approximate(at, typical) for at in ends)
        points = [{**typical, X: start + (end - start) * n / _PROBES} for n in range(_PROBES + 1)]
    given, right = (
        max(abs(approximate(value, point)) for point in points)
        for value in (source.value, source.right)
    )
    size = right or magnitude(question, scope) or 0.0
    return size > 0 and size / PLAUSIBLE <= given <= size * PLAUSIBLE


def _length(scope: Scope) -> Expr:
    return scope.structure.members[0].length


def as_one_result(source: EarlierAnswer, scope: Scope) -> tuple[tree.Call, Expr, Expr] | None:
    """For an answer such as `EI*slope(A)`: the result in it, as the student has it and rightly."""
    call = only_result(source.question.ask, scope.template)
    if call is None:
        return None
    right = scope.value(call, stretch_of(scope, source.question.over))
    if not source.is_wrong:
        return call, right, right
    # Under `abs`, the student has the size and sees the sign from the figure.
    sign = S.NegativeOne if approximate(right, scope.region.typical) < 0 else S.One
    factor = _with_result(source.question.ask, scope, sign) * sign
    return call, source.value / factor, right


def only_result(node: Node, template: Template) -> tree.Call | None:
    """The result to which a formula is proportional, if there is one."""
    match node:
        case tree.Call(name) if name in RESULTS:
            return node
        case tree.Name(name) if name in template.lets:
            return only_result(template.lets[name], template)
        case tree.Negation(inner) | tree.Call("abs", (inner,)):
            return only_result(inner, template)
        case tree.Quotient(above, below) if not template.names.uses_results(below):
            return only_result(above, template)
        case tree.Product(factors):
            results = [factor for factor in factors if template.names.uses_results(factor)]
            return only_result(results[0], template) if len(results) == 1 else None
    return None


def _with_result(node: Node, scope: Scope, result: Expr) -> Expr:
    """A formula that `only_result` accepts, with that result set to a number."""
    template = scope.template
    if not template.names.uses_results(node):
        return scope.value(node)
    match node:
        case tree.Name(name):
            return _with_result(template.lets[name], scope, result)
        case tree.Negation(inner):
            return -_with_result(inner, scope, result)
        case tree.Call("abs", (inner,)):
            return abs(_with_result(inner, scope, result))
        case tree.Quotient(above, below):
            return _with_result(above, scope, result) / scope.value(below)
        case tree.Product(factors):
            return Mul(*(_with_result(factor, scope, result) for factor in factors))
    return result
