"""The steps that all methods share. The values were worked out by hand, in kN and m."""

import pytest

from grader.template_loader import read_template
from grader.worked import worked_solution
from tests.support.solutions import as_text
from tests.support.textbook_beams import (
    CANTILEVER,
    HEAT,
    PROPPED,
    SPAN,
    UNIFORM,
    WALL,
    assert_says,
    lines_of,
    variant_of,
)

TIP = "ask: deflection(B), unit: mm"
PROP = "ask: reaction(B), unit: kN"


@pytest.mark.parametrize("method", ["macaulay", "superposition", "moment-area", "energy"])
def test_heat_adds_a_curvature(method):
    text = lines_of(method, CANTILEVER, TIP, loads=HEAT)
    assert_says(text, "= 0.0012 m^−1 so EIκ_T = 72 kN·m", "= 576 kN·m^3", "= 9.6 mm (upward)")


@pytest.mark.parametrize("method", ["integration", "moment-area", "three-moment"])
def test_a_maximum_is_found_where_the_slope_is_zero(method):
    # At √((L² − a²)/3) from the far end.
    text = lines_of(method, SPAN, "ask: max_deflection(), unit: mm")
    assert_says(text, "−126.67 + 60x − 5x^2 = 0 so x = 2.734 m", "= −116.12 kN·m^3")


def test_a_limit_is_solved_for_by_algebra():
    # 8EIδ/L⁴, with δ = 16 mm.
    text = lines_of(
        None,
        CANTILEVER,
        'ask: "solve(abs(deflection(B)) = L/250, q)", unit: kN/m',
        parameters="q: {unit: kN/m}",
        loads="{type: distributed, down: q}",
    )
    assert_says(text, "= −32q", "(4 m)/(250) = 0.016 m", "0.00053333q = 0.016", "q = 30 kN/m")


def test_a_limit_with_no_formula_is_met_by_trials():
    text = lines_of(
        None,
        SPAN,
        'ask: "solve(max_deflection() = -L/300, Q)", unit: kN',
        parameters="Q: {unit: kN}",
        loads=UNIFORM + ", {type: force, at: C, down: Q}",
    )
    assert_says(
        text,
        "Find Q by trial",
        "Q | y_max + (L)/(300)",
        "The trials close in",
        "y_max = −0.02 m",
        "is met",
    )


@pytest.mark.parametrize(
    ("gap", "expected"),
    [
        # The tip would drop 6.4 mm, and 1 kN lifts it 0.35556 mm.
        ("3.2 mm", ["gap at B closes", "R_B = 9 kN", "does close"]),
        ("10 mm", ["gap at B stays open", "stops 0.0036 m above", "R_B = 0"]),
    ],
)
def test_a_gap_is_supposed_and_then_checked(gap, expected):
    supports = f"{WALL}, {{type: roller, at: B, gap: {gap}}}"
    assert_says(lines_of(None, CANTILEVER, PROP, supports=supports), *expected)


def test_a_sketch_gets_its_key_values_turning_points_and_shapes():
    # 9wL²/128 at 5L/8.
    text = lines_of(None, PROPPED, "sketch: moment")
    assert_says(text, "at A | −24 kN·m | 30 kN", "x = 2.5 m", "M = 13.5 kN·m", "a parabola")
    assert_says(text, "a parabola from A to B", "[figure]")


def test_a_formula_is_worked_without_the_values_that_cancel():
    text = lines_of("compatibility", PROPPED, "ask: reaction(B), in_terms_of: [w, L]")
    assert_says(text, "in symbols", "R_B = (3wL)/(8)")
    assert "60" not in text


def test_us_units_stay_us_units():
    source = """
    title: A warm strip
    parameters: {L: 10 ft, E: 29000 ksi, I: 144 in^4, T: 50 degF, alpha: 6e-6 1/degF, d: 6 in}
    beam:
      length: L
      EI: E*I
      points: {A: 0, B: L}
      supports: [{type: fixed, at: A}]
      loads: [{type: thermal, top: 0, bottom: T, alpha: alpha, depth: d}]
    questions: {tip: {ask: deflection(B), unit: in}}
    """
    text = as_text(worked_solution(read_template(source, "strip").variant(0)).html)
    assert "29000 kip·ft^2" in text
    assert "0.0006 ft^−1" in text
    assert "0.03 ft = 0.36 in" in text
    assert " K" not in text


def test_a_problem_with_no_beam_is_worked_in_one_system_of_units():
    source = """
    title: A bar
    parameters: {b: 20 mm, d: 30 mm, M: 90 N*m}
    let: {Z: b*d^2/6}
    questions: {stress: {ask: M/Z, unit: MPa, prompt: Find the stress.}}
    """
    solution = worked_solution(read_template(source, "bar").variant(0))
    assert solution.method is None
    assert "(90000 N·mm)/(3000 mm^3) = 30 MPa" in as_text(solution.html)


def test_an_answer_rounds_as_the_line_before_it_suggests():
    # 6.44449 must not be shown as 6.4445 and then as 6.444.
    text = lines_of("superposition", CANTILEVER, TIP, EI="EI*6.4/6.44449")
    assert_says(text, "= −0.00644449 m = −6.444 mm")


def test_an_authors_words_stay_text():
    variant = variant_of(CANTILEVER, TIP + ', prompt: "<script>alert(1)</script>"')
    html = worked_solution(variant).html
    assert "&lt;script&gt;" in html
    assert "<script" not in html
