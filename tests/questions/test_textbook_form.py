import pytest

from grader.bank import bank, find_template
from grader.marking.answers import mark_answer
from grader.marking.key import FormulaKey
from grader.notation.printing.formats import to_text
from grader.questions.textbook_form import shown_key

UNITS = {"P": "N", "W": "N", "w": "N/m", "a": "m", "L": "m", "EI": "N*m^2", "EA": "N", "x": "m"}
TYPICAL = {"P": 1.0, "W": 1.0, "w": 1.0, "a": 1.0, "L": 3.0, "EI": 1.0, "EA": 1.0}


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("-L^3*(8*W + 3*w*L)/(24*EI)", "-W*L^3/(3*EI) - w*L^4/(8*EI)"),
        ("(P*L - P*a + W*a)/L", "P*(L - a)/L + W*a/L"),
        ("P*L*(4*L^2*EA + 3*EI)/(6*EI*EA)", "2*P*L^3/(3*EI) + P*L/(2*EA)"),
        ("w*L*x^3/12 - w*x^4/24 - w*L^3*x/24", "-w*L^3*x/24 + w*L*x^3/12 - w*x^4/24"),
        ("P*<x - 2*a>^1 - W*<x - a>^1 + P*x", "P*x - W*<x - a>^1 + P*<x - 2*a>^1"),
        ("16*P*a^3/(16*a^3 + L^3)", "16*P*a^3/(16*a^3 + L^3)"),
        ("sqrt(3)*P*L^2/(27*EI)", "sqrt(3)*P*L^2/(27*EI)"),
    ],
)
def test_a_key_has_a_term_for_each_load_and_its_powers_in_order(stored, shown):
    assert to_text(shown_key(FormulaKey(stored, UNITS, typical=TYPICAL))) == shown


def test_a_long_fraction_that_carries_units_is_shown_as_a_decimal():
    key = FormulaKey("666653*x/55700 - 0.875*x^2", {"x": "ft"}, units=("kip", "ft"))
    assert to_text(shown_key(key)) == "11.97*x - 0.875*x^2"


def test_a_key_typed_as_it_is_shown_is_marked_correct():
    for name in list(bank())[::6]:
        for key in find_template(name).variant(0).answers.values():
            if isinstance(key, FormulaKey):
                assert mark_answer(key, to_text(shown_key(key))).verdict == "correct", name
