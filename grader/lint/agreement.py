"""Confirms each key: the structure by the second solver, and each formula by the numbers."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from sympy import Rational

from grader.lint.tally import Sighting
from grader.marking.key import FormulaKey, NumberKey
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.model.structure import X
from grader.mechanics.queries import Stretch
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.second_solver.sections import SecondStresses
from grader.notation import tree
from grader.notation.evaluation import evaluate, to_decimal
from grader.notation.names import rigidity_parts
from grader.notation.reading.formulas import read_template_formula
from grader.notation.tree import Node
from grader.notation.units.spelling import parse_unit
from grader.questions.kinds.lightest import LightestQuestion
from grader.questions.variant import Variant
from grader.results.entry import SectionResult
from grader.results.table import RESULTS
from grader.templates.questions import Question
from grader.variants.positions import arguments_of, stretch_of
from grader.variants.scope import Scope
from grader.variants.zero_scale import magnitude

_FRACTIONS_OF_X = (0.071, 0.293, 0.517, 0.739, 0.961)
_OURS = "; this is a fault in beam-grader, so please report it with this template"


def disagreements(variant: Variant) -> Iterator[Sighting]:
    scope, template = variant.sample_scope, variant.template
    confirmation = Confirmation(scope.analysis) if template.beams else None
    second = SecondStresses(scope.sections, confirmation)
    if confirmation:
        yield from _solvers(confirmation, template.beams[0].origin)
        yield from _rigidities(scope, second)
    for question in template.questions.values():
        for call in calls_in(question, scope):
            if call.function == "solve":
                yield from _solution(call, question, scope)
            else:
                yield from _result(call, question, scope, second)
        if isinstance(question, LightestQuestion):
            *_, (_, chosen, _) = question.trials(scope)
            conditions = tree.Sum(tuple(each.comparison for each in question.such_that))
            yield from _confirmed_apart(conditions, question, chosen)
        yield from _key(variant, question)


def _result(
    call: tree.Call, question: Question, scope: Scope, stresses: SecondStresses
) -> Iterator[Sighting]:
    entry, confirmation = RESULTS[call.function], stresses.confirmation
    if isinstance(entry, SectionResult):
        arguments = arguments_of(scope, call, stretch_of(scope, question.over))
        second, noise = entry.second(stresses, arguments)
        exact = value_at(entry.value(scope.sections, arguments), {})
        if not math.isclose(exact, second, rel_tol=1e-5, abs_tol=noise):
            detail = f"{call.function} is {exact:.9g} by one and {second:.9g} by the other"
            yield _disagreement(question.origin, f"{detail}, in N and m")
    elif confirmation and entry.check:
        arguments = arguments_of(scope, call, stretch_of(scope, question.over))
        if not entry.check(confirmation, scope.queries, arguments):
            yield _disagreement(question.origin, f"they differ on {call.function}")


def _rigidities(scope: Scope, stresses: SecondStresses) -> Iterator[Sighting]:
    """Both solvers are given EI, so the I in it is confirmed apart."""
    for origin, geometry in scope.geometries.items():
        exact = value_at(geometry.second_moment, {})
        second = stresses.sliced(geometry).second_moment
        if not math.isclose(exact, second, rel_tol=1e-6):
            yield _disagreement(origin, f"I is {exact:.9g} by one and {second:.9g} by the other")


def calls_in(question: Question, scope: Scope) -> Iterator[tree.Call]:
    """The results and solves that an answer uses, but not those inside a solve."""
    pending: list[Node] = [question.ask]
    seen: set[Node] = set()
    while pending:
        node = pending.pop()
        if node in seen:
            continue
        seen.add(node)
        if isinstance(node, tree.Call) and (node.function in RESULTS or node.function == "solve"):
            yield node
        elif isinstance(node, tree.Name) and node.name in scope.template.lets:
            pending.append(scope.template.lets[node.name])
        else:
            pending += tree.children(node)


def _disagreement(origin: tuple[str | int, ...], detail: str) -> Sighting:
    return Sighting("solvers-disagree", origin, f"the two solvers disagree: {detail}{_OURS}")


def _solvers(confirmation: Confirmation, origin: tuple[str | int, ...]) -> Iterator[Sighting]:
    if detail := next(confirmation.disagreements(), None):
        yield _disagreement(origin, detail)


def solved_scope(call: tree.Call, scope: Scope) -> Scope:
    """With the unknown of a solve given the value that was found for it."""
    unknown = call.arguments[1]
    assert isinstance(unknown, tree.Name)
    root = Rational(approximate(scope.value(call), {}))
    return replace(scope, values={**scope.values, unknown.name: root})


def _solution(call: tree.Call, question: Question, scope: Scope) -> Iterator[Sighting]:
    """The root must meet its equation, on a structure that the second solver confirms."""
    equation, unknown = call.arguments
    assert isinstance(equation, tree.Comparison) and isinstance(unknown, tree.Name)
    solved = solved_scope(call, scope)
    nudged = {**solved.values, unknown.name: solved.values[unknown.name] * Rational(9999, 10000)}

    def residual(where: Scope) -> float:
        left, right = equation.operands
        return abs(approximate(where.value(left) - where.value(right), {}))

    if not residual(solved) <= 1e-3 * residual(replace(solved, values=nudged)):
        message = f"the value found for {unknown.name} does not meet its condition{_OURS}"
        yield Sighting("solvers-disagree", question.origin, message)
    if scope.template.names.uses_results(equation):
        yield from _confirmed_apart(equation, question, solved)


def _confirmed_apart(condition: Node, question: Question, scope: Scope) -> Iterator[Sighting]:
    """For a scope that is not the variant's own: its structure, and the condition's stresses."""
    confirmation = Confirmation(scope.analysis) if scope.template.beams else None
    if confirmation:
        yield from _solvers(confirmation, question.origin)
    stresses = SecondStresses(scope.sections, confirmation)
    for call in calls_in(replace(question, ask=condition), scope):
        if isinstance(RESULTS.get(call.function), SectionResult):
            yield from _result(call, question, scope, stresses)


def _key(variant: Variant, question: Question) -> Iterator[Sighting]:
    """A key worked out in symbols must give the same as this variant worked in numbers."""
    key, scope = variant.answers[question.name], variant.sample_scope
    if isinstance(key, FormulaKey):
        pairs = _formula_pairs(key, question, scope)
    elif isinstance(key, NumberKey) and scope is not variant.scope():
        value = scope.value(question.ask, stretch_of(scope, question.over))
        pairs = [(key.value * parse_unit(key.unit).size, approximate(value, {}))]
    else:
        return
    error = max(abs(ours - theirs) for ours, theirs in pairs)
    if error <= 1e-8 * max(abs(theirs) for _, theirs in pairs):
        return
    if not error <= 1e-9 * (magnitude(question, scope) or 0):
        yield Sighting(
            "key-differs",
            question.origin,
            f"the answer to `{question.name}` worked in symbols differs from the same worked with "
            "this variant's values; symbols are taken as positive, and as meeting `require`",
        )


def _formula_pairs(key: FormulaKey, question: Question, scope: Scope) -> list[tuple[float, float]]:
    over = stretch_of(scope, question.over)
    expected = scope.value(question.ask, over)
    places = [0.0]
    if question.of_x:
        part = over or Stretch(0, Rational(0), scope.structure.members[0].length)
        start, end = approximate(part.start, {}), approximate(part.end, {})
        places = [start + (end - start) * fraction for fraction in _FRACTIONS_OF_X]
    columns = {}
    for name, unit in key.symbols.items():
        values = places if name == "x" and question.of_x else [_value_of(name, scope)] * len(places)
        columns[name] = [to_decimal(Fraction(value / parse_unit(unit).size)) for value in values]
    written = evaluate(read_template_formula(key.formula, key.symbols), columns, len(places))
    size = parse_unit(key.unit or "").size
    return [
        (float(value) * size, approximate(expected, {X: at}))
        for value, at in zip(written, places, strict=True)
    ]


def _value_of(name: str, scope: Scope) -> float:
    parts = (name,) if name in scope.template.dimensions else rigidity_parts(name) or ()
    return math.prod(approximate(scope.value(tree.Name(part)), {}) for part in parts)
