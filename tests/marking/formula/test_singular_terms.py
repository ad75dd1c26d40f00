import pytest

from grader import TemplateError
from grader.marking.answers import mark_answer
from grader.marking.key import FormulaKey
from tests.support.templates import asking


def key(formula):
    return FormulaKey(formula, {"x": "m"}, domain={"x": ("0", "6")}, square_macaulay=True)


LOADING = key("21.6667*<x>^-1 - 30*<x - 2>^-1 + 8*<x - 3>^-2 - 0.5*<x - 4>^0")


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        ("21.67<x>^-1 - 30<x-2>^-1 + 8<x-3>^-2 - 0.5<x-4>^0", "correct"),
        ("8⟨x−3⟩⁻² + 21.7<x-0>^(-1) - 30[x-2]^-1 - <x-4>^0/2", "correct"),
        ("21.67<x>^-1 - 30<x-2>^-1 + 8<x-3>^-2 - 0.5<x-4>^0 + 9.33<x-6>^-1", "correct"),
        ("-30<x-2>^-1 + 8<x-3>^-2 - 0.5<x-4>^0", "incorrect"),
        ("21.67<x>^-1 - 30<x-2>^-1 - 8<x-3>^-2 - 0.5<x-4>^0", "incorrect"),
        ("21.67<x>^-1 - 30<x-2>^-1 + 8<x-3>^-1 - 0.5<x-4>^0", "incorrect"),
        ("21.67<x>^-1 - 30<x-2.5>^-1 + 8<x-3>^-2 - 0.5<x-4>^0", "incorrect"),
        ("21.67<x>^-1 - 30<x-2>^-1 + 8<x-3>^-2 - 0.52<x-4>^0", "incorrect"),
        ("21.67<x>^-1 - 30<x-2>^-1 + 8<x-3>^-2", "incorrect"),
        ("21.67<x>^-3", "invalid"),
    ],
)
def test_a_load_function_needs_each_force_and_couple_in_its_place(typed, verdict):
    assert mark_answer(LOADING, typed).verdict == verdict


def test_no_other_formula_takes_a_negative_power():
    assert mark_answer(key("20*x"), "20x + 5<x-2>^-1").verdict == "invalid"
    with pytest.raises(TemplateError, match="power of 0 or more"):
        asking("{ask: 'P*<x - a>^-1', in_terms_of: [P, a]}")
