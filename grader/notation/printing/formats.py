"""Prints formulas, numbers and units as text, MathML and LaTeX, and rounds the numbers."""

from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

from grader.notation.printing.markup import LaTeX, MathML, unit_text
from grader.notation.printing.plain_text import to_text
from grader.notation.printing.typesetting import Typesetter
from grader.notation.tree import Node

__all__ = [
    "FIGURES",
    "format_number",
    "mathml_fragment",
    "rounded",
    "to_latex",
    "to_mathml",
    "to_text",
    "unit_latex",
    "unit_mathml",
    "unit_text",
]

FIGURES = 4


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


def _to_figures(value: Fraction | float, figures: int) -> Decimal:
    exact, digits = Fraction(value), Context(prec=figures, rounding=ROUND_HALF_UP)
    return digits.divide(Decimal(exact.numerator), Decimal(exact.denominator)).normalize(digits)


def rounded(value: Fraction | float, figures: int = FIGURES) -> Fraction:
    """The rule for rounding what is shown: to significant figures, with a half away from zero."""
    return Fraction(_to_figures(value, figures))


def format_number(value: Fraction | float, figures: int = FIGURES) -> str:
    """`rounded`, with no trailing zeros; like `2.4e8` where plain digits would be long."""
    exact = Fraction(repr(float(value))) if isinstance(value, float) else value
    digits = _to_figures(exact, figures)
    if -5 < digits.adjusted() < max(7, figures):
        return f"{digits:f}"
    return f"{digits:e}".replace("e+", "e")
