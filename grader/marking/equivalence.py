"""Whether two students gave the same answer, each to their own variant of one question."""

from dataclasses import replace
from fractions import Fraction
from typing import Literal, assert_never

from grader.marking.answers import Key, formulas_agree, preview, read_number
from grader.marking.choice import ChoiceKey
from grader.marking.conditions.marker import ConditionsKey
from grader.marking.formula.marker import read_formula
from grader.marking.free_body import FreeBodyKey
from grader.marking.key import FaultyKeyError, FormulaKey, NumberKey
from grader.marking.sketch.marker import SketchKey
from grader.notation.printing.formats import to_text

Likeness = Literal["same", "in_proportion"]
"""`in_proportion` is for numbers whose keys differ: each is the same multiple of its own."""

# Rounding to three figures moves a number by at most this.
_ROUNDING = Fraction(5, 1000)


def likeness(key: Key, text: str, other_key: Key, other_text: str) -> Likeness | None:
    if type(key) is not type(other_key):
        return None
    is_same_text = text.split() == other_text.split()
    readings = preview(key, text), preview(other_key, other_text)
    if not all(reading.ok for reading in readings):
        return "same" if is_same_text else None
    match key:
        case NumberKey():
            assert isinstance(other_key, NumberKey)
            return _of_numbers(key, text, other_key, other_text)
        case FormulaKey():
            assert isinstance(other_key, FormulaKey)
            is_same = key.formula == other_key.formula and (
                readings[0].text == readings[1].text or _agree(key, text, other_text)
            )
        case ChoiceKey():
            is_same = set(readings[0].text.split("; ")) == set(readings[1].text.split("; "))
        case ConditionsKey():
            is_same = set(readings[0].text.split(", ")) == set(readings[1].text.split(", "))
        case FreeBodyKey() | SketchKey():
            is_same = is_same_text and key == other_key
        case _:
            assert_never(key)
    return "same" if is_same else None


def _of_numbers(
    key: NumberKey, text: str, other_key: NumberKey, other_text: str
) -> Likeness | None:
    first, second = read_number(key, text).value, read_number(other_key, other_text).value
    found: Likeness = "same"
    if key.exact != other_key.exact:
        if not key.exact or not other_key.exact:
            return None
        first, second, found = first / key.exact, second / other_key.exact, "in_proportion"
    if key.size_only:
        first, second = abs(first), abs(second)
    return found if abs(first - second) <= _ROUNDING * max(abs(first), abs(second)) else None


def _agree(key: FormulaKey, text: str, other_text: str) -> bool:
    """Marks the other answer as if the first were the key."""
    try:
        as_key = replace(key, formula=to_text(read_formula(key, text).signed), unit=None)
        return formulas_agree(as_key, other_text)
    except FaultyKeyError:
        return False
