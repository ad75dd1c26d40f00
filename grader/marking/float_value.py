"""The value of a typed formula at one set of values."""

from collections.abc import Mapping
from decimal import Decimal, localcontext

from grader.notation.evaluation import DIGITS, evaluate
from grader.notation.names import rigidity_parts
from grader.notation.tree import Node, names_in


def value_of(formula: Node, values: Mapping[str, float]) -> float:
    """NaN where it has none."""
    # Where only `EI` is declared, `E*I` may be typed too.
    halves: dict[str, float] = {}
    for name, value in values.items():
        if parts := rigidity_parts(name):
            halves |= {parts[0]: 1.0, parts[1]: value / values.get(parts[0], 1.0)}
    known = {**halves, **values}
    with localcontext(DIGITS):
        columns = {name: [Decimal(known.get(name, "NaN"))] for name in names_in(formula)}
        return float(evaluate(formula, columns, 1)[0])
