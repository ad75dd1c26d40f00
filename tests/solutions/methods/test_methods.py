"""The intermediate values of each method. All were worked out by hand, in kN and m."""

import re

import pytest

from grader.worked import worked_solution
from tests.support.textbook_beams import (
    CANTILEVER,
    ENDS,
    OVERHANG,
    PROPPED,
    SPAN,
    TWO_SPANS,
    UNIFORM,
    assert_says,
    lines_of,
    variant_of,
)

SAG = "ask: deflection(C), unit: mm"
TIP = "ask: deflection(B), unit: mm"
PROP = "ask: reaction(B), unit: kN"


def test_integration_finds_two_constants_for_each_segment():
    text = lines_of("integration", SPAN, SAG)
    assert_says(text, "M(x) = 20x", "= 60 − 10x", "C_2 = 0", "C_1 = −66.667 kN·m^2")
    assert_says(text, "C_3 = −126.67 kN·m^2", "C_4 = 40 kN·m^3", "= −106.67 kN·m^3")


def test_load_integration_finds_the_reactions_from_its_constants():
    # 5wL/8, wL²/8 and 3wL/8.
    text = lines_of("load-integration", PROPPED, PROP)
    assert_says(text, "V = −12x + C_1", "C_1 = 30 kN", "C_2 = −24 kN·m", "R_B = 18 kN")


def test_load_integration_stops_at_the_moment_if_nothing_need_bend():
    text = lines_of("load-integration", SPAN, "ask: moment(D), unit: kN*m", loads=UNIFORM)
    assert_says(text, "C_1 = 36 kN", "−(12 × 3^2)/(2) + 36 × 3 = 54 kN·m")
    assert "EI" not in text


def test_macaulay_has_one_expression_and_two_constants():
    text = lines_of("macaulay", SPAN, SAG, "ask: moment(D), unit: kN*m")
    assert_says(text, "M(x) = 20x − 30⟨x − 2⟩", "C_2 = 0", "C_1 = −66.667 kN·m^2")
    assert_says(text, "M_D = 20 × 3 − 30 × 1 = 30 kN·m")
    assert "C_3" not in text


def test_macaulay_cancels_a_load_that_stops_short():
    patch = "{type: distributed, from: C, to: D, down: w}"
    text = lines_of(None, SPAN, "ask: moment(x), in_terms_of: [], units: [kN, m]", loads=patch)
    assert_says(text, "M(x) = 7x − (12⟨x − 2⟩^2)/(2) + (12⟨x − 3⟩^2)/(2)")


def test_macaulay_opens_brackets_at_a_step_in_the_rigidity():
    # M = −6(4 − x)², which is −24 + 24(x − 2) − 6(x − 2)².
    steps = "[{to: C, value: 2*EI}, {to: B, value: EI}]"
    text = lines_of("macaulay", CANTILEVER, TIP, EI=steps)
    assert_says(text, "changes by 0.5", "−24⟨x − 2⟩^0 + 24⟨x − 2⟩ − (12⟨x − 2⟩^2)/(2)")
    assert_says(text, "− 12⟨x − 2⟩^0 + 12⟨x − 2⟩ − (6⟨x − 2⟩^2)/(2)", "= −204 kN·m^3")


def test_superposition_adds_the_cases_of_a_table():
    loads = UNIFORM + ", {type: force, at: B, down: P}"
    text = lines_of("superposition", CANTILEVER, TIP, loads=loads)
    assert_says(text, "−(wL^4)/(8)", "= −384 kN·m^3", "−(PL^3)/(3)", "= −640 kN·m^3")
    assert_says(text, "EIy_B = −384 − 640 = −1024 kN·m^3")


def test_rigidized_parts_swings_the_overhang_and_then_bends_it():
    text = lines_of("rigidized-parts", OVERHANG, SAG)
    assert_says(text, "M_B = −30 × 2 = −60 kN·m", "−(M_0ℓ)/(3)", "= −120 kN·m^2")
    assert_says(
        text, "C drops by this angle times an arm of 2 m", "EIy_C = −240 − 80 = −320 kN·m^3"
    )


def test_moment_area_finds_areas_centroids_and_the_tangent():
    text = lines_of("moment-area", SPAN, SAG)
    assert_says(text, "= 40 kN·m^2", "= 1.3333 m", "= 80 kN·m^2", "= 3.3333 m")
    assert_says(text, "EIt_B/A", "= 400 kN·m^3", "EIθ_A = −66.667 kN·m^2", "EIt_C/A", "26.667")


def test_moment_area_knows_a_spandrel():
    text = lines_of("moment-area", CANTILEVER, TIP)
    assert_says(text, "parabolic spandrel", "−(1)/(3) × 96 × 4 = −128 kN·m^2", "= 1 m")


def test_compatibility_finds_a_flexibility_coefficient():
    text = lines_of("compatibility", PROPPED, PROP)
    assert_says(text, "EIδ_1,0", "= −384 kN·m^3", "EIf_1,1", "= 21.333 m^3", "R_B = 18 kN")


def test_three_moment_writes_and_solves_its_equation():
    text = lines_of("three-moment", TWO_SPANS, "ask: reaction(A), unit: kN")
    assert_says(text, "T_1 = (wℓ^3)/(4)", "= 192 kN·m^2", "= 648 kN·m^2")
    assert_says(text, "2 × M_B × (4 + 6) + 192 + 648 = 0", "M_B = −42 kN·m", "R_A = 13.5 kN")


def test_three_moment_needs_no_reactions_for_a_moment_over_a_support():
    text = lines_of("three-moment", TWO_SPANS, "ask: moment(B), unit: kN*m")
    assert_says(text, "M_B = −42 kN·m")
    assert "R_A" not in text


def test_finite_differences_writes_an_equation_for_each_node():
    question = 'ask: "fd_deflection(C, 4)", unit: mm'
    text = lines_of("finite-differences", CANTILEVER, question, supports=ENDS)
    assert_says(text, "h = (4)/(4) = 1 m", "= 18 kN·m", "= 24 kN·m", "= 18 kN·m")
    assert_says(text, "EIy_1 − 2EIy_2 + EIy_3 = 24", "EIy_1 = −30 kN·m^3", "EIy_2 = −42 kN·m^3")


def test_energy_integrates_the_two_moments_on_each_segment():
    text = lines_of("energy", SPAN, SAG)
    assert_says(text, "m = −0.66667x", "= −35.556 kN·m^3", "m = −2 + 0.33333x", "= −71.111 kN·m^3")


def test_reciprocity_loads_the_point_and_reads_at_the_load():
    # a(3L² − 4a²)/48 under a central unit load.
    text = lines_of("reciprocity", SPAN, "ask: deflection(D), unit: mm")
    assert_says(text, "unit upward force at D", "EIy_C,unit", "= 3.8333 m^3", "= −115 kN·m^3")


def test_the_conjugate_of_an_overhang_has_a_hinge_and_a_wall():
    text = lines_of("conjugate-beam", OVERHANG, SAG)
    assert_says(text, "B | roller | hinge", "C | free end | fixed end", "[figure]")
    assert_says(text, "EIR′_A = 60 kN·m^2", "EIM′_C", "= −320 kN·m^3", "EIR′_C = 180 kN·m^2")


def test_a_real_hinge_is_a_support_of_the_conjugate_beam():
    text = lines_of("conjugate-beam", PROPPED, SAG, hinges="C")
    assert_says(text, "C | hinge | roller", "EIR′_C = 64 kN·m^2", "= −56 kN·m^3")


def test_the_conjugate_beam_is_drawn_on_its_own_supports():
    html = worked_solution(variant_of(CANTILEVER, TIP), "conjugate-beam").html
    assert re.search(r"a fixed support at B\. It carries an upward load of intensity M/EI", html)


def test_the_balance_of_a_conjugate_beam_gives_a_redundant():
    assert_says(lines_of("conjugate-beam", PROPPED, PROP), "Moments about B", "R_B = 18 kN")


def test_unit_load_tabulates_both_moments_before_it_integrates():
    text = lines_of("unit-load", OVERHANG, SAG)
    assert_says(text, "[figure]", "A to B | −10x | 0.33333x", "B to C | −240 + 30x | 8 − x")
    assert_says(text, "EIy_C = −240 − 80 = −320 kN·m^3")


def test_the_unit_load_is_drawn_as_one_of_the_working_unit():
    html = worked_solution(variant_of(SPAN, "ask: deflection(D), unit: mm"), "reciprocity").html
    labels = [re.sub(r"<[^>]*>", "", text) for text in re.findall(r"<text.*?</text>", html)]
    assert [label.split() for label in labels if "kN" in label] == [["1", "kN"]]


@pytest.mark.parametrize(
    "method", ["integration", "superposition", "moment-area", "energy", "conjugate-beam"]
)
def test_downward_positive_turns_the_movements_round(method):
    text = lines_of(method, CANTILEVER, TIP, more="convention: down")
    assert_says(text, "positive downward", "= 384 kN·m^3", "= 6.4 mm (downward)")


def test_the_conjugate_of_a_built_in_beam_balances_with_no_support():
    # wL⁴/384 at midspan.
    walls = "{type: fixed, at: A}, {type: fixed, at: B}"
    assert_says(lines_of("conjugate-beam", CANTILEVER, SAG, supports=walls), "= −8 kN·m^3")
