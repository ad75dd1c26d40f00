from fractions import Fraction

import pytest

from grader.marking.choice import ChoiceKey, Option
from grader.marking.equivalence import likeness
from grader.marking.key import FormulaKey, NumberKey

EIGHT, TEN, ZERO = (NumberKey(Fraction(value), "mm", "±0.1") for value in (8, 10, 0))
SYMBOLS = {"P": "kN", "L": "m", "EI": "kN*m^2"}
TIP, OTHER = (FormulaKey(f"P*L^3/({under}*EI)", SYMBOLS) for under in (3, 48))
OPTIONS = tuple(Option(name, f"Option {name}", "") for name in "abc")
CHOICE, SHUFFLED = (ChoiceKey(["a"], order, several=True) for order in (OPTIONS, OPTIONS[::-1]))


@pytest.mark.parametrize(
    ("key", "text", "other_key", "other_text", "expected"),
    [
        (EIGHT, "16", EIGHT, "0.016 m", "same"),
        (EIGHT, "16", EIGHT, "-16", None),
        (EIGHT, "16", TEN, "20", "in_proportion"),
        (EIGHT, "16", TEN, "16", None),
        (ZERO, "3", ZERO, "3.00", "same"),
        (ZERO, "3", TEN, "3", None),
        (EIGHT, "(((", TEN, " ((( ", "same"),
        (EIGHT, "(((", EIGHT, "16", None),
        (TIP, "PL^3/(8EI)", TIP, "0.125 L*L*L*P/EI", "same"),
        (TIP, "PL^2/(2EI)", TIP, "0.5*L^2*P/EI", "same"),
        (TIP, "PL^3/(8EI)", TIP, "PL^3/(6EI)", None),
        (TIP, "PL^3/(8EI)", OTHER, "PL^3/(8EI)", None),
        (TIP, "0", TIP, "P - P", "same"),
        (TIP, "0", TIP, "P", None),
        (TIP, "16", EIGHT, "16", None),
        (CHOICE, "b,c", SHUFFLED, "c, b", "same"),
        (CHOICE, "b,c", SHUFFLED, "b", None),
    ],
)
def test_two_answers_are_alike_by_value_and_not_by_spelling(
    key, text, other_key, other_text, expected
):
    assert likeness(key, text, other_key, other_text) == expected
