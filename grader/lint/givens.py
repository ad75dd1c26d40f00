"""Checks that what the student is shown leads to the key."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from sympy import Expr, Rational

from grader.lint.tally import Sighting
from grader.marking.key import NumberKey
from grader.marking.numbers import allowance
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import X
from grader.notation.tree import Name, Sum
from grader.notation.units.spelling import parse_unit
from grader.presenting.present import givens_shown
from grader.questions.keys import answer_of
from grader.questions.kinds.choice import ChoiceQuestion
from grader.questions.variant import Variant
from grader.results.rounding import as_rounding
from grader.templates.questions import Question
from grader.variants.scope import Scope
from grader.wording.disclosure import disclosure_of

_NUDGES = (Rational(1003, 1000), Rational(997, 1000))


def unseen_givens(variant: Variant, thorough: bool) -> Iterator[Sighting]:
    """Whether a value is needed hardly varies, so that is asked only when `thorough`."""
    shown = givens_shown(variant)
    plain = variant.scope()
    numbers = {
        name: Rational(value.numerator, value.denominator)
        for name, value in shown.items()
        if value is not None
    }
    rounded = {
        name: value
        for name, value in numbers.items()
        if abs(approximate(value - plain.value(Name(name)), {})) > 1e-12 * abs(value)
    }
    hidden = _hidden(variant, shown) if thorough else []
    disclosure = disclosure_of(variant.template)
    for question in variant.template.questions.values():
        yield from _rounded(variant, question, rounded)
        for name in hidden:
            if _depends_on(variant, question, name, shown) and not _is_seen_in_layout(
                variant, question, name
            ):
                advice = f"put {{{name}}} in the statement"
                if name in disclosure.hidden:
                    advice = "take `shown: false` off it, or print a `let` that is made from it"
                elif name in disclosure.secret:
                    advice = f"print a `let` whose only unknown is {name}, or {advice}"
                yield Sighting(
                    "never-shown",
                    variant.template.parameters[name].origin,
                    f"the answer to `{question.name}` needs {name}, which the student is never "
                    f"shown; {advice}",
                )


def _hidden(variant: Variant, shown: Mapping[str, Fraction | None]) -> list[str]:
    """A value is as good as shown when it is the only unknown in a `let` that is."""
    template = variant.template
    hidden = set(variant.parameters) - shown.keys()
    inputs = [_inputs(variant, name, hidden) for name in template.lets if name in shown]
    for _ in inputs:
        for names in inputs:
            unknown = names & hidden
            hidden -= unknown if len(unknown) == 1 else set()
    return sorted(hidden)


def _inputs(variant: Variant, let: str, hidden: set[str]) -> set[str]:
    """Those of `hidden` that a `let` rests on. A result rests on the structure's names too."""
    names, scope = variant.template.names, variant.sample_scope
    inputs = names.used_by(Name(let)) & hidden
    if not names.uses_results(Name(let)):
        return inputs
    before = approximate(scope.value(Name(let)), {})
    for name in hidden - inputs:
        value = scope.values[name]
        for nudge in _NUDGES:
            nudged = value * nudge if value else nudge - 1
            try:
                after = replace(scope, values={**scope.values, name: nudged}).value(Name(let))
            except MechanicsError:
                continue
            if not math.isclose(approximate(after, {}), before):
                inputs.add(name)
    return inputs


def _answers(question: Question, scope: Scope, changes: Mapping[str, Expr]) -> list[float]:
    """In SI, at the typical values of any symbols, and at several x."""
    changed = replace(scope, values={**scope.values, **changes})
    answer = answer_of(question, changed)
    point = scope.region.typical
    if not question.of_x:
        return [approximate(answer, point)]
    length = max(approximate(member.length, point) for member in scope.structure.members)
    return [approximate(answer, {**point, X: length * k / 7.03}) for k in range(1, 8)]


def _moved(
    question: Question, scope: Scope, base: Mapping[str, Expr], changes: Mapping[str, Expr]
) -> tuple[float, float]:
    """How far the answer moves, and its size."""
    before, after = _answers(question, scope, base), _answers(question, scope, {**base, **changes})
    return max(abs(a - b) for a, b in zip(before, after, strict=True)), max(map(abs, before))


def _depends_on(
    variant: Variant, question: Question, name: str, shown: Mapping[str, Fraction | None]
) -> bool:
    scope = variant.scope_for(question)
    if name in scope.symbols or scope.values[name].free_symbols:
        return False
    if rounding := as_rounding(variant.template.names.opened(question.ask)):
        # A nudge is too small to move a rounded answer.
        question = replace(question, ask=Sum(rounding.arguments))
    # The student works from a `let` that is shown, and not from what it was made of.
    pinned = {let: scope.value(Name(let)) for let in shown if let in variant.template.lets}
    for nudge in _NUDGES:
        # A switch is often zero, which no factor moves.
        nudged = scope.values[name] * nudge or nudge - 1
        try:
            moved, size = _moved(question, scope, pinned, {name: nudged})
        except MechanicsError:
            continue
        return moved > 1e-9 * size
    return True


def _is_seen_in_layout(variant: Variant, question: Question, name: str) -> bool:
    """Whether a choice uses the name only as the `when` of a load or support does."""
    if not isinstance(question, ChoiceQuestion):
        return False
    template = variant.template
    of_questions = {each.origin for each in template.whole.questions.values()}
    seen = [
        when.comparison for item, when in template.conditions.items() if item not in of_questions
    ]
    tests = [each.comparison for all_of in question.conditions.values() for each in all_of]
    using = [test for test in tests if name in template.names.used_by(test)]
    return bool(using) and all(test in seen for test in using)


def _rounded(
    variant: Variant, question: Question, rounded: Mapping[str, Expr]
) -> Iterator[Sighting]:
    if not rounded:
        return
    scope, key = variant.scope_for(question), variant.answers[question.name]
    try:
        moved, size = _moved(question, scope, {}, rounded)
    except MechanicsError:
        moved, size = 1.0, 0.0
    allowed = size / 100
    if isinstance(key, NumberKey):
        allowed = float(allowance(key)) * parse_unit(key.unit).size
    # The other half of the tolerance is the student's, for their own rounding.
    if moved > allowed / 2:
        yield Sighting(
            "shown-rounded",
            question.origin,
            f"{' and '.join(rounded)} cannot be shown exactly, and the rounding moves the answer "
            f"to `{question.name}` by over half its tolerance; choose values with short "
            "decimals",
        )
