"""Prints formulas, numbers and units as text, MathML and LaTeX."""

from __future__ import annotations

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from grader.notation.markup import LaTeX, MathML, unit_text
from grader.notation.plain_text import to_text
from grader.notation.tree import Node
from grader.notation.typesetting import Typesetter

__all__ = [
    "format_number",
    "mathml_fragment",
    "to_latex",
    "to_mathml",
    "to_text",
    "unit_latex",
    "unit_mathml",
    "unit_text",
]


def mathml_fragment(node: Node) -> str:
    """One element, to go inside a `<math>`."""
    return Typesetter(MathML()).set(node)


def to_mathml(node: Node) -> str:
    return f"<math>{mathml_fragment(node)}</math>"


def to_latex(node: Node) -> str:
    return Typesetter(LaTeX()).set(node).strip()


def unit_mathml(text: str) -> str:
    """One element, to go inside a `<math>`."""
    return MathML().unit(text)


def unit_latex(text: str) -> str:
    return LaTeX().unit(text)


def format_number(value: Fraction | float, figures: int = 4) -> str:
    """Rounded half up, with no trailing zeros; like `2.4e8` where plain digits would be long."""
    exact = Fraction(repr(float(value))) if isinstance(value, float) else Fraction(value)
    digits = Context(prec=figures, rounding=ROUND_HALF_UP)
    rounded = digits.divide(Decimal(exact.numerator), Decimal(exact.denominator)).normalize(digits)
    if -5 < rounded.adjusted() < max(7, figures):
        return f"{rounded:f}"
    return f"{rounded:e}".replace("e+", "e")
