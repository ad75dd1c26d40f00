"""Answer keys: plain data, worked out once and stored with the variant."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError
from grader.notation.printing.formats import FIGURES, rounded
from grader.notation.units.spelling import parse_unit

AnswerDirection = Literal[
    "up", "down", "clockwise", "counterclockwise", "right", "left", "tension", "compression"
]
EXACTLY = "±0"
"""The tolerance of a count, or of a size that is rounded to a step."""
_EXACT_FIGURES = 12


class FaultyKeyError(ValueError):
    """A key or case that cannot be marked against. This is for the author, never the student."""


@dataclass(frozen=True)
class NumberKey:
    exact: Fraction
    """The answer in `unit`; to 30 figures or more where it is irrational."""
    unit: str
    """Shown by the box, as the author wrote it; empty for a pure number."""
    tolerance: str = "1%"
    zero_scale: Fraction | None = None
    """For a zero answer, the size in `unit` from which a percentage tolerance is taken."""
    positive: AnswerDirection | None = None
    size_only: bool = False
    unit_required: bool = False
    significant_figures: int | None = None

    @property
    def value(self) -> float:
        return float(self.exact)

    @property
    def figures(self) -> int:
        return figures_for(self.exact, self.tolerance, self.significant_figures)


def figures_for(value: Fraction, tolerance: str, asked: int | None) -> int:
    """How many an answer is shown to. An exact one has all of its own, if they come to an end."""
    is_whole = tolerance == EXACTLY and rounded(value, _EXACT_FIGURES) == value
    return asked or (_EXACT_FIGURES if is_whole else FIGURES)


@dataclass(frozen=True)
class FormulaKey:
    formula: str
    symbols: dict[str, str]
    """Each allowed symbol's unit, of which only the dimension counts."""
    domain: dict[str, tuple[str, str]] = field(default_factory=dict)
    """Formulas for the ends of a symbol's range. Any other symbol is a positive real."""
    conditions: tuple[str, ...] = ()
    """Comparisons, such as `a < L/2`, that the symbols meet."""
    typical: dict[str, float] = field(default_factory=dict)
    """One point that meets the conditions, in the formula's own units; may be empty."""
    tolerance: str = "1%"
    zero_scale: str | None = None
    """For a zero answer, a formula for the size from which a percentage tolerance is taken."""
    positive: AnswerDirection | None = None
    size_only: bool = False
    unit: str | None = None
    """A unit of the answer's dimension, where that is known."""
    units: tuple[str, str] | None = None
    """The force and length units, when numbers in the formula carry them."""
    square_macaulay: bool = False
    """Whether `[x-a]` and `{x-a}` are Macaulay brackets too."""
    quantity: str | None = None
    """What is asked for, such as "a deflection", for the message about a wrong dimension."""

    @property
    def is_singular(self) -> bool:
        """Whether it is a load function, with forces and couples as brackets of negative power."""
        return ">^-" in self.formula


def key_unit(text: str) -> Unit:
    try:
        return parse_unit(text)
    except NotationError as error:
        raise FaultyKeyError(error.message) from None
