"""Spots `(x-a)` written where `<x-a>` belongs.

Working the slip cannot always show this: ordinary brackets cancel most of the curve's terms, and
leave only the student's rounding.
"""

from dataclasses import replace

from grader.marking.answers import formulas_agree
from grader.marking.formula.marker import read_formula
from grader.marking.key import FormulaKey
from grader.notation.printing.formats import to_text
from grader.notation.tree import (
    Macaulay,
    Name,
    Negation,
    Node,
    Number,
    Power,
    Sum,
    names_in,
    rebuilt,
)


def has_ordinary_brackets(key: FormulaKey, text: str) -> bool:
    """Whether the answer would be right if each `(x-a)` in it were a Macaulay bracket."""
    if "<" not in key.formula:
        return False
    typed = read_formula(key, text).signed
    mended = rebuilt(typed, _switched)
    return mended != typed and formulas_agree(replace(key, tolerance="1%"), to_text(mended))


def _switched(part: Node) -> Node:
    match part:
        case Sum((Name("x"), Negation(position))) if "x" not in names_in(position):
            return Macaulay(part, 1)
        case Macaulay(Macaulay(inside, 1), power):
            return Macaulay(inside, power)
        case Power(Macaulay(inside, 1), Number(power)) if power.denominator == 1:
            return Macaulay(inside, int(power))
    return part
