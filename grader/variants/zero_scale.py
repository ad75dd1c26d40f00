"""The scale against which an answer of zero is judged."""

import math

from grader.mechanics.curves.landmarks import peak_size
from grader.mechanics.exact.approximation import approximate, value_at
from grader.mechanics.model.errors import MechanicsError
from grader.mechanics.model.structure import symbol
from grader.mechanics.queries import Stretch
from grader.notation import tree
from grader.notation.tree import Node
from grader.results.entry import Result, SectionResult
from grader.results.table import RESULTS
from grader.templates.questions import Question
from grader.variants.positions import stretch_of
from grader.variants.scope import Scope


def magnitude(question: Question, scope: Scope) -> float | None:
    """The answer in SI, with each result at its greatest on the structure and nothing cancelling.

    None where that is zero, or depends on a symbol that has no value.
    """
    typical = scope.region.typical
    moved = {symbol(name): typical[symbol(name)] * 1.01 for name in scope.open_names}
    scopes = [scope.at(typical), scope.at(moved)] if scope.open_names else [scope]
    try:
        sizes = [_size(question.ask, each, stretch_of(each, question.over)) for each in scopes]
    except (MechanicsError, ArithmeticError):
        return None
    settled = math.isclose(sizes[0], sizes[-1], rel_tol=1e-9)
    return sizes[0] if settled and 0 < sizes[0] < math.inf else None


def _size(node: Node, scope: Scope, over: Stretch | None) -> float:
    match node:
        case tree.Call(name) if name in RESULTS and RESULTS[name].is_position:
            return max(approximate(member.length, {}) for member in scope.structure.members)
        case tree.Call(name) if isinstance(entry := RESULTS.get(name), SectionResult):
            if entry.greatest:
                return value_at(scope.sections.peak(entry.greatest).size, {})
        case tree.Call(name) if isinstance(own := RESULTS.get(name), Result) and (
            curve := own.scale
        ):
            members = range(len(scope.structure.members))
            return max(peak_size(scope.queries.curve(curve, member)) for member in members)
        case tree.Name(name) if name in scope.template.lets and name not in scope.values:
            return _size(scope.template.lets[name], scope, over)
        case tree.Negation(inner) | tree.Call("abs", (inner,)):
            return _size(inner, scope, over)
        case tree.Sum(parts) | tree.Call("min" | "max", parts):
            return max(_size(part, scope, over) for part in parts)
        case tree.Product(factors):
            return math.prod(_size(factor, scope, over) for factor in factors)
        case tree.Quotient(above, below):
            return _size(above, scope, over) / abs(approximate(scope.value(below, over), {}))
    return abs(approximate(scope.value(node, over), {}))
