"""Indeterminacy, the load function and constants of integration, by hand in kN and m."""

import pytest

from grader import FeedbackPolicy, TemplateError
from grader.worked import worked_solution
from tests.support.solutions import as_text
from tests.support.textbook_beams import (
    CANTILEVER,
    PROPPED,
    SPAN,
    TWO_SPANS,
    WALL,
    assert_says,
    lines_of,
    variant_of,
)
from tests.support.whole_problems import assert_sound, solutions_of, values_of

DEGREE = "ask: indeterminacy()"
SLOPE, DEFLECTION = (
    "ask: 'slope_constant({})', unit: kN*m^2",
    "ask: 'deflection_constant({})', unit: kN*m^3",
)


@pytest.mark.parametrize(
    ("beam", "degree"),
    [
        (SPAN, 0),
        (TWO_SPANS, 1),
        (PROPPED | {"hinges": "C"}, 0),
        (PROPPED | {"supports": WALL + ", {type: fixed, at: B}"}, 2),
        (PROPPED | {"supports": WALL + ", {type: spring, at: B, stiffness: 1 kN/mm}"}, 1),
        (PROPPED | {"supports": WALL + ", {type: roller, at: B, gap: 1 m}"}, 1),
    ],
)
def test_indeterminacy_counts_restraints_less_equations(beam, degree):
    variant = variant_of(beam, DEGREE)
    assert values_of(variant) == {"q0": degree}
    assert variant.mark({"q0": f"{degree}.001"})["q0"].verdict == "incorrect"
    assert_says(lines_of(None, beam, DEGREE), "Count the equations", f"n = {degree}")


def test_no_hint_gives_the_degree():
    solution = worked_solution(variant_of(PROPPED, "ask: reaction(B), unit: kN", DEGREE))
    assert "to degree 1" in as_text(solution.html)
    assert "to degree" not in as_text("".join(solution.hints))


@pytest.mark.parametrize(
    ("beam", "form", "typed"),
    [
        (SPAN, "in_terms_of: [], units: [kN, m]", "20<x>^-1 - 30<x-2>^-1 + 10<x-6>^-1"),
        (PROPPED, "in_terms_of: [w, L]", "-wL^2/8 * <x>^-2 + 5wL/8 * <x>^-1 - w<x>^0"),
        (SPAN, "in_terms_of: [P, L]", "(2P/3)<x>^-1 - P<x-L/3>^-1"),
    ],
)
def test_a_load_function_has_a_term_for_each_load_and_reaction(beam, form, typed):
    variant = variant_of(beam, f"ask: load_function(x), {form}")
    assert variant.mark({"q0": typed})["q0"].verdict == "correct"
    assert variant.mark({"q0": typed.replace("^-1", "^0")})["q0"].verdict == "incorrect"
    assert "upward force" in as_text(worked_solution(variant, "macaulay").html)
    assert_sound(variant)


def test_the_constants_are_those_of_macaulays_method():
    variant = variant_of(SPAN, SLOPE.format(""), DEFLECTION.format(""))
    assert values_of(variant) == {"q0": pytest.approx(-200 / 3), "q1": 0}
    assert all("Constant of integration" in text for text in solutions_of(variant).values())


def test_a_range_gives_the_constants_of_that_stretch():
    text = lines_of("integration", SPAN, SLOPE.format("C, B"), DEFLECTION.format("C, B"))
    assert_says(text, "C_3 = −126.67", "C_4 = 40", "C_θ = −126.7 kN·m^2", "C_y = 40 kN·m^3")


def test_the_constants_follow_the_convention_and_may_be_in_symbols():
    beam = CANTILEVER | {"supports": "{type: fixed, at: B}", "more": "convention: down"}
    variant = variant_of(beam, "ask: deflection_constant(), in_terms_of: [w, L]")
    assert variant.mark({"q0": "wL^4/8"})["q0"].verdict == "correct"


@pytest.mark.parametrize(
    ("question", "message"),
    [(SLOPE.format(""), "EI changes"), ("ask: load_function(C), unit: kN/m", "has no values")],
)
def test_what_has_no_meaning_is_a_fault(question, message):
    steps = "[{to: C, value: 2*EI}, {to: B, value: EI}]"
    with pytest.raises(TemplateError, match=message):
        _ = variant_of(CANTILEVER, question, EI=steps).answers


def test_a_wrong_reaction_or_constant_is_carried():
    policy = FeedbackPolicy(carried_errors=True)
    variant = variant_of(SPAN, SLOPE.format(""), "ask: deflection(C), unit: mm")
    # EIy = 20x³/6 + C₁x, at x = 2.
    marks = variant.mark({"q0": "-75", "q1": f"{(160 / 6 - 150) / 60:.4f}"}, policy)
    assert (marks["q1"].verdict, marks["q1"].score) == ("partial", 1)
    loading = "ask: load_function(x), in_terms_of: [], units: [kN, m]"
    variant = variant_of(SPAN, "ask: reaction(A), unit: kN", loading)
    marks = variant.mark({"q0": "17", "q1": "17<x>^-1 - 30<x-2>^-1"}, policy)
    assert (marks["q1"].verdict, marks["q1"].score) == ("partial", 1)
