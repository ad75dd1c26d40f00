"""Reads a formula as an answer to its question. Nothing here looks at the reference's value."""

from decimal import localcontext

from grader.marking.choosing import read_answer
from grader.marking.formula.allowed_symbols import AllowedSymbols, setting_of
from grader.marking.formula.piecewise import PiecewiseReader
from grader.marking.formula.typed import TypedFormula
from grader.marking.key import FormulaKey
from grader.notation.errors import NotationError
from grader.notation.evaluation import DIGITS
from grader.notation.tree import Node


def read_formula(key: FormulaKey, text: str) -> TypedFormula:
    """Raises NotationError for an invalid answer."""
    setting = setting_of(key)
    with localcontext(DIGITS):
        typed = typed_formula(key, setting, text)
        require_real(setting, setting.independent(typed.signed))
    return typed


def typed_formula(key: FormulaKey, setting: AllowedSymbols, text: str) -> TypedFormula:
    return read_answer(PiecewiseReader(key, setting), text)


def require_real(setting: AllowedSymbols, formula: Node) -> None:
    if not setting.space.is_real(formula):
        raise NotationError(
            "This is not a real number. Look for a division by zero, the root of a negative "
            "quantity, or a very high power."
        )
