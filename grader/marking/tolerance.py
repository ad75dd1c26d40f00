"""The tolerance within which an answer agrees with its key."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from grader.marking.key import FaultyKeyError, key_unit
from grader.notation.dimensions import Unit
from grader.notation.errors import NotationError, quoted
from grader.notation.exact_value import convert
from grader.notation.printing.formats import format_number, unit_text
from grader.notation.reading.formulas import read_quantity
from grader.notation.units.spelling import describe


@dataclass(frozen=True, slots=True)
class Tolerance:
    share: Fraction = Fraction(0)
    """Of the key's size."""
    amount: Fraction = Fraction(0)
    """In the key's unit."""


@lru_cache(maxsize=256)
def read_tolerance(text: str, unit: Unit | None) -> Tolerance:
    """With no `unit` to convert to, an absolute tolerance comes out in N and m."""
    size = text.strip().removeprefix("±").removeprefix("+/-").strip()
    relative = size.endswith(("%", "percent"))
    try:
        amount, given = read_quantity(size.removesuffix("%").removesuffix("percent"))
    except NotationError as error:
        raise FaultyKeyError(f"The tolerance cannot be read: {error.message}") from None
    if amount < 0 or (relative and given.text):
        raise FaultyKeyError(f"The tolerance {quoted(text)} must be like 1% or 0.05 mm.")
    if relative:
        return Tolerance(share=amount / 100)
    if not given.text:
        return Tolerance(amount=amount)
    if unit is not None and given.dimension != unit.dimension:
        raise FaultyKeyError(
            f"The tolerance {quoted(text)} is {describe(given.dimension)}, "
            f"but the answer is {describe(unit.dimension)}."
        )
    return Tolerance(amount=convert(amount, given, unit or Unit("", Fraction(1), given.dimension)))


def in_words(text: str, unit: str) -> str:
    """Such as "1%" or "0.05 mm"; empty where there is no tolerance."""
    tolerance = read_tolerance(text, key_unit(unit))
    if tolerance.share:
        return f"{format_number(tolerance.share * 100, 6)}%"
    if not tolerance.amount:
        return ""
    return f"{format_number(tolerance.amount, 3)} {unit_text(unit)}".strip()
