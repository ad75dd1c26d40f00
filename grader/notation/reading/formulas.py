"""Reads an author's formulas and quantities."""

from collections.abc import Collection
from fractions import Fraction

from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError, quoted
from grader.notation.limits import AUTHOR_LIMITS
from grader.notation.names import Vocabulary, rigidity_parts, vocabulary
from grader.notation.reading.parser import parse, prepare
from grader.notation.reading.quantities import read_value
from grader.notation.reading.tokens import Dialect
from grader.notation.tree import Name, Node, Product, names_in, rebuilt


def read_template_formula(
    text: str, names: Collection[str], functions: Collection[str] = (), singular: bool = True
) -> Node:
    """A formula, comparison or quantity in the given `names` and extra `functions`."""
    known = vocabulary(names, functions)
    dialect = Dialect(known, AUTHOR_LIMITS, "template", singular=singular)
    node = parse(prepare(text, AUTHOR_LIMITS), dialect)
    if known.parts and not names_in(node).isdisjoint(known.parts):
        node = rebuilt(node, lambda part: _with_rigidities(part, known))
        for half in sorted(names_in(node) & known.parts.keys()):
            raise NotationError(known.unknown(half, 0).message)
    return node


def _with_rigidities(node: Node, known: Vocabulary) -> Node:
    """`E*I` as `EI`, where only that is declared."""
    if not isinstance(node, Product):
        return node
    factors = list(node.factors)
    for name in known.names:
        halves = rigidity_parts(name)
        if halves and known.parts.keys() & halves and all(Name(half) in factors for half in halves):
            factors[factors.index(Name(halves[0]))] = Name(name)
            factors.remove(Name(halves[1]))
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


def read_quantity(text: str) -> tuple[Fraction, Unit]:
    """A signed number and its unit. A bare number has the pure unit."""
    try:
        value = read_value(prepare(text, AUTHOR_LIMITS), AUTHOR_LIMITS)
    except NotationError as error:
        raise NotationError(
            f"{quoted(text)} is not a quantity. {error.message}", error.position
        ) from None
    return value.amount, value.unit
