"""Credits a wrong answer that follows rightly from the student's own earlier wrong answers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain, takewhile

from sympy import Expr, S

from grader.diagnosis.carrying import (
    MOVEMENTS,
    STATICS,
    Claim,
    carried_from_claims,
    carried_from_curve,
    carried_from_ground,
)
from grader.diagnosis.matching import follows, is_right_answer
from grader.diagnosis.rework import QUANTITIES
from grader.feedback.carried_sections import scopes_with_beliefs
from grader.feedback.earlier_answers import (
    EarlierAnswer,
    as_one_result,
    only_result,
    questions_before,
    read_source,
)
from grader.feedback.slipped_answers import (
    UNWORKABLE,
    Deadline,
    with_givens_fixed,
    worked_answer,
)
from grader.feedback.starting_points import starting_points
from grader.marking.answers import Key, mark_answer
from grader.marking.key import FormulaKey, NumberKey
from grader.marking.mark import Mark
from grader.marking.sketch.marker import SketchKey
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.exact.symbol_ranges import Region
from grader.mechanics.model.structure import Place, Structure, X
from grader.mechanics.solver.analysis import Analysis
from grader.mechanics.solver.solver import analyse
from grader.notation import tree
from grader.notation.tree import Node
from grader.questions.keys import answer_of
from grader.questions.kinds.sketch import sketch_key
from grader.questions.variant import Variant
from grader.templates.questions import Question
from grader.variants.positions import arguments_of, stretch_of
from grader.variants.scope import Scope

_CARRIED = Mark(
    "partial",
    1.0,
    message=(
        "This is not the true answer, but it follows rightly from your earlier wrong one, so it "
        "loses no more marks. Correct the earlier answer, and work this one again."
    ),
)
_PARTLY_CARRIED = "This is marked against the diagram that follows from your earlier wrong answer."

Route = tuple[Question, Scope]
"""The later question as the student would work it."""


def carried_mark(
    variant: Variant,
    question: Question,
    keys: Mapping[str, Key],
    answers: Mapping[str, str],
    deadline: Deadline,
) -> Mark | None:
    """`answers` has the student's latest wrong answer to each question.

    Right answers are never looked at, so giving one can change no other mark.
    """
    key, text = keys[question.name], answers[question.name]
    if not isinstance(key, NumberKey | FormulaKey | SketchKey):
        return None
    scope = with_givens_fixed(variant.scope_for(question))
    before = questions_before(question, scope.template)
    wrong = list(_wrong_sources(before, scope, keys, answers))
    if not wrong:
        return None
    best: Mark | None = None
    for sources in starting_points(wrong, list(_true_sources(before, scope))):
        every = chain(_substituted(question, scope, sources), _reworked(question, scope, sources))
        routes = takewhile(lambda _: not deadline.has_passed, every)
        if isinstance(key, SketchKey):
            mark = _for_sketch(routes, text)
        else:
            kept = (route for route in routes if not _is_mere_copy(route, question, scope, wrong))
            mark = _for_typed(kept, key, text)
        if mark is not None and (best is None or mark.score > best.score):
            best = mark
        if best is _CARRIED or deadline.has_passed:
            break
    return best


def _wrong_sources(
    before: Sequence[Question], scope: Scope, keys: Mapping[str, Key], answers: Mapping[str, str]
) -> Iterator[EarlierAnswer]:
    for early in before:
        key = keys.get(early.name)
        if early.name not in answers or not isinstance(key, NumberKey | FormulaKey):
            continue
        try:
            source = read_source(early, key, answers[early.name], scope)
        except UNWORKABLE:
            continue
        if source is not None and source.is_wrong:
            yield source


def _true_sources(before: Sequence[Question], scope: Scope) -> Iterator[EarlierAnswer]:
    """The earlier results that working through the structure can start from, as they should be."""
    for early in before:
        call = only_result(early.ask, scope.template)
        is_typed = early.kind in ("number", "formula") and not early.of_x
        if not is_typed or call is None or call.function not in (*STATICS, *MOVEMENTS):
            continue
        try:
            right = answer_of(early, scope)
        except UNWORKABLE:
            continue
        yield EarlierAnswer(early, right, right)


def _for_typed(routes: Iterator[Route], key: NumberKey | FormulaKey, text: str) -> Mark | None:
    outcomes = dict.fromkeys(worked_answer(*route) for route in routes)
    wrong = [each for each in outcomes if each is not None and not is_right_answer(key, each)]
    return _CARRIED if follows(key, text, wrong) else None


def _for_sketch(routes: Iterator[Route], text: str) -> Mark | None:
    marks = []
    for route in routes:
        key = sketch_key(*route)
        if key.greatest:
            marks.append(mark_answer(key, text))
    best = max(marks, key=lambda mark: mark.score, default=None)
    if best is None or best.verdict == "correct":
        return best and _CARRIED
    return Mark(best.verdict, best.score, message=f"{_PARTLY_CARRIED} {best.message}")


def _is_mere_copy(
    route: Route, question: Question, scope: Scope, wrong: Sequence[EarlierAnswer]
) -> bool:
    """Where the later answer is the earlier one over again, any number would earn it."""
    point = {**scope.region.typical, X: 0.37}

    def same_size(first: Expr, second: Expr) -> bool:
        return math.isclose(abs(approximate(first, point)), abs(approximate(second, point)))

    with suppress(*UNWORKABLE):
        return any(
            not (source.has_every_symbol and question.kind == "number")
            and same_size(source.right, answer_of(question, scope))
            and same_size(source.value, answer_of(*route))
            for source in wrong
        )
    return False


def _substituted(
    question: Question, scope: Scope, sources: Sequence[EarlierAnswer]
) -> Iterator[Route]:
    """Where the later formula, or the beam, is written in terms of what was asked before."""
    template = scope.template
    given: dict[Node, Expr] = {}
    for source in sources:
        if not source.is_wrong or source.question.of_x:
            continue
        node = source.question.ask
        while isinstance(node, tree.Name) and node.name in template.lets:
            given[node] = source.value
            node = template.lets[node.name]
        if tree.children(node) or isinstance(node, tree.Call):
            given[node] = source.value
        if found := as_one_result(source, scope):
            given.setdefault(found[0], found[1])
    # No name of the author's can hold a space.
    aliases = {node: f"given {index}" for index, node in enumerate(given)}
    values = {**scope.values, **{aliases[node]: value for node, value in given.items()}}
    values |= {node.name: value for node, value in given.items() if isinstance(node, tree.Name)}

    def rewritten(formula: Node) -> Node:
        if formula in aliases:
            return tree.Name(aliases[formula])
        inner = {part for child in tree.children(formula) for part in tree.walk(child)}
        # The largest parts go first, since `rebuilt` would change them from the leaves up.
        for part in sorted(inner & aliases.keys(), key=lambda p: -len(list(tree.walk(p)))):
            formula = _replaced(formula, part, tree.Name(aliases[part]))
        return formula

    try:
        for name, formula in template.lets.items():
            if name not in values and (changed := rewritten(formula)) != formula:
                values[name] = replace(scope, values=dict(values)).value(changed)
    except UNWORKABLE:
        return
    if given:
        yield replace(question, ask=rewritten(question.ask)), replace(scope, values=values)


def _replaced(formula: Node, old: Node, new: Node) -> Node:
    return tree.rebuilt(formula, lambda part: new if part == old else part)


def _reworked(
    question: Question, scope: Scope, sources: Sequence[EarlierAnswer]
) -> Iterator[Route]:
    """Where the later answer depends on the earlier through the structure."""
    if not scope.template.names.uses_results(question.ask):
        return
    for believed in scopes_with_beliefs(scope, sources):
        yield question, believed
    for analysis in _analyses(scope, sources):

        def solver(structure: Structure, region: Region, own: Analysis = analysis) -> Analysis:
            # `solve` asks about other structures, of which the student has claimed nothing.
            return own if structure == scope.structure else analyse(structure, region)

        yield question, replace(scope, solver=solver)


def _analyses(scope: Scope, sources: Sequence[EarlierAnswer]) -> Iterator[Analysis]:
    claims = []
    for source in sources:
        if (found := as_one_result(source, scope)) is None:
            continue
        call, value, right = found
        if call.function.endswith("_constant") and _is_of_whole_beam(call, scope):
            # It is EI times the slope or the deflection at the left end.
            flexibility = scope.queries.value("flexibility", Place(0, S.Zero))
            call = tree.Call(call.function.removesuffix("_constant"), (tree.Number(Fraction(0)),))
            value, right = value * flexibility, right * flexibility
        if call.function in MOVEMENTS and scope.template.convention == "down":
            value, right = -value, -right
        if call.function == "ground_pressure" and source.is_wrong:
            yield carried_from_ground(scope.analysis, value - right)
        elif not source.question.of_x:
            if call.function in (*STATICS, *MOVEMENTS):
                at = arguments_of(scope, call, stretch_of(scope, source.question.over))
                claims.append(Claim(call.function, at.places[0], at.side, value, value - right))
        elif source.is_wrong and call.function in QUANTITIES and _covers_beam(source, scope):
            yield from carried_from_curve(scope.analysis, call.function, value)
    if any(claim.error != 0 for claim in claims):
        yield from carried_from_claims(scope.analysis, claims)


def _is_of_whole_beam(call: tree.Call, scope: Scope) -> bool:
    return not call.arguments and len(scope.structure.members) == 1


def _covers_beam(source: EarlierAnswer, scope: Scope) -> bool:
    stretch = stretch_of(scope, source.question.over)
    length = scope.structure.members[0].length
    return stretch is None or (stretch.start, stretch.end) == (0, length)
