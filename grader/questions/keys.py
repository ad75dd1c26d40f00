"""What the keys of several kinds share: an answer's value, without the symbols that cancel."""

import math

from sympy import Expr, Rational, Symbol

from grader.mechanics.exact.algebra import simplified
from grader.mechanics.exact.approximation import approximate
from grader.mechanics.model.structure import X
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope


def answer_of(question: Question, scope: Scope) -> Expr:
    """In SI, cancelled and factored."""
    value = scope.value(question.ask, stretch_of(scope, question.over))
    return simplified(value, scope.region)


def cancelled(answer: Expr, symbols: set[Symbol], scope: Scope) -> Expr:
    """Removes those symbols that cancel only under a root or in a function."""
    typical = scope.region.typical
    points = [{**p, X: 0.37 * (n + 1)} for n, p in enumerate(scope.region.points(symbols)[1:9])]
    for each in sorted(symbols, key=str):
        fixed = answer.xreplace({each: Rational(typical.get(each, 1.0))})
        pairs = [(approximate(answer, point), approximate(fixed, point)) for point in points]
        if all(math.isclose(full, part, rel_tol=1e-11) for full, part in pairs):
            answer = simplified(fixed, scope.region)
    return answer


def names_listed(symbols: set[Symbol]) -> str:
    return " and ".join(sorted(each.name for each in symbols))
