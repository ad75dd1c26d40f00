"""The sheet's formulas, against those that textbooks print and against the figure beside them."""

import re

import pytest

from grader.solutions.standard_cases.formula_sheet import CASES, case_html, formula_sheet
from tests.support.solutions import as_text
from tests.support.textbook_beams import CANTILEVER, HEAT, SPAN, assert_says, lines_of

TEXTBOOK = {
    1: ["force at the tip", "EIδ_B = (PL^3)/(3)", "EIθ_B = (PL^2)/(2)"],
    2: ["EIδ_B = (Pa^2(3L − a))/(6)", "EIθ_B = (Pa^2)/(2)"],
    3: ["EIδ_B = (M_0L^2)/(2)", "EIθ_B = M_0L"],
    5: ["uniform load", "EIδ_B = (wL^4)/(8)", "EIθ_B = (wL^3)/(6)"],
    7: ["EIδ_B = (wL^4)/(30)", "EIθ_B = (wL^3)/(24)"],
    9: ["EIδ_B = (11wL^4)/(120)", "EIθ_B = (wL^3)/(8)"],
    # A warmer top curls a cantilever down, and arches a simple span up.
    13: ["hogging", "EIδ_B = (EIκ_TL^2)/(2)"],
    15: ["force at midspan", "EIδ_mid = (PL^3)/(48)", "EIθ_A = (PL^2)/(16)"],
    17: ["EIδ_mid = (M_0L^2)/(16)", "EIθ_A = (M_0L)/(3)", "EIθ_B = −(M_0L)/(6)"],
    20: ["EIδ_mid = (5wL^4)/(384)", "EIθ_A = (wL^3)/(24)", "EIθ_B = −(wL^3)/(24)"],
    24: ["EIθ_A = (7wL^3)/(360)", "EIθ_B = −(wL^3)/(45)"],
    28: ["EIδ_mid = −(EIκ_TL^2)/(8)"],
}


@pytest.mark.parametrize("number", TEXTBOOK)
def test_a_case_keeps_its_number_and_has_the_textbook_s_formulas(number):
    text = as_text(case_html(CASES[number - 1])).replace(" ", "")
    assert_says(text, f"Case {number}.", *TEXTBOOK[number])


def test_every_case_is_drawn_and_described():
    assert len(re.findall("<desc>[^<]{40}", formula_sheet())) == len(CASES)


@pytest.mark.parametrize(
    ("beam", "changes", "number"),
    [(CANTILEVER, {}, 5), (SPAN, {}, 16), (CANTILEVER, {"loads": HEAT}, 13)],
)
def test_a_solution_cites_its_case_and_prints_it(beam, changes, number):
    text = lines_of("superposition", beam, "ask: slope(B), unit: rad", **changes)
    assert_says(
        text, f"Case {number} of the formula sheet", "From the formula sheet", f"Case {number}."
    )
