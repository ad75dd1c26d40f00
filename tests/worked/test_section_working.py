"""The working for sections and stresses. The values were worked out by hand, in N and mm."""

import re

import pytest

from grader.template_loader import read_template
from grader.worked import worked_solution
from tests.support.calculator import calculator
from tests.support.solutions import as_text, assert_equal_to_key
from tests.support.textbook_beams import assert_says

TEE = "{shape: tee, width: 120 mm, depth: 140 mm, web: 20 mm, flange: 20 mm"
OVERHANG = """
beam:
  length: 5 m
  E: 200 GPa
  supports: [{type: pin, at: 0}, {type: roller, at: 4 m}]
  loads: [{type: force, at: 2 m, down: 12 kN}, {type: force, at: 5 m, down: 6 kN}]
"""


def solved(source, *asks):
    questions = "".join(f"\n  q{n}: {{{ask}}}" for n, ask in enumerate(asks))
    variant = read_template(f"title: A section\n{source}\nquestions:{questions}", "s").variant(0)
    with calculator() as lines:
        solution = worked_solution(variant)
        assert solution.html
    assert lines.false == []
    assert_equal_to_key(variant, solution)
    return solution


def text_of(solution):
    return as_text(solution.html).replace(" ", "").replace("\xa0", "")


def test_a_built_up_section_is_tabulated():
    solution = solved(f"cross_section: {TEE}}}", "ask: second_moment(), unit: mm^4")
    assert_says(
        text_of(solution),
        "web | 2400 | 60 | 144000",
        "flange | 2400 | 130 | 312000",
        "= 95 mm",
        "web | 35 | 2940000 | (20 × 120^3)/(12) = 2880000",
        "I = 2960000 + 5880000 = 8840000 mm^4",
    )
    hints = as_text("".join(solution.hints_for("q0")))
    assert "parallel-axis" in hints and not re.search(r"\d\d", hints)


def test_shear_stress_comes_from_the_area_above_the_cut_and_is_plotted():
    source = f"cross_section: {TEE}, shear: 8.84 kN}}"
    solution = solved(source, "ask: shear_stress(120 mm), unit: MPa")
    assert_says(text_of(solution), "120 × 20 × 35 = 84000", "t = 20 mm", "= 4.2 N/mm^2")
    assert "4.2 N/mm² at the height 120 mm" in solution.html


def test_an_unsymmetric_section_is_tried_under_sagging_and_hogging():
    # 9 kN·m sags at midspan and 6 kN·m hogs over the roller; the underside is 95 mm from the axis.
    source = f"cross_section: {TEE}}}{OVERHANG}"
    text = text_of(solved(source, "ask: max_compressive_stress(), unit: MPa"))
    assert_says(text, "−45.814 N/mm^2 at the top", "−64.48 N/mm^2 at the underside", "64.48 MPa")


def test_no_hint_tells_where_the_neutral_axis_or_the_greatest_moment_is():
    beam = OVERHANG.replace(
        "{type: force, at: 2 m, down: 12 kN}", "{type: distributed, down: 8 kN/m}"
    )
    asks = "ask: max_shear_stress(), unit: MPa", "ask: max_tensile_stress(), unit: MPa"
    solution = solved(f"cross_section: {TEE}}}{beam}", *asks)
    hints = as_text("".join(solution.hints_for("q0") + solution.hints_for("q1")))
    assert "1.6875" in as_text(solution.html)  # 13.5 kN over 8 kN/m.
    assert "1.6875" not in hints and "95" not in hints


def test_a_rigidity_is_worked_out_from_the_section():
    source = f"cross_section: {TEE}}}{OVERHANG}"
    solution = solved(source, "ask: deflection(2 m), unit: mm")
    assert_says(text_of(solution), "= 8840000 mm^4", "Flexural rigidity", "= 1768 kN·m^2")


def test_two_materials_are_transformed_into_the_first():
    # The strap becomes 1000 mm wide: ȳ = 75 mm, and I = 140.25e6 mm⁴.
    source = """
cross_section:
  moment: 14.025 kN*m
  parts:
    - {shape: rectangle, width: 100 mm, depth: 200 mm, bottom: 10 mm, E: 10 GPa}
    - {shape: rectangle, width: 50 mm, depth: 10 mm, E: 200 GPa}
"""
    solution = solved(source, "ask: max_tensile_stress(), unit: MPa")
    assert_says(text_of(solution), "Transform", "= 20", "= 75 mm", "150 N/mm^2 at the underside")
    assert "The transformed section" in solution.html


@pytest.mark.parametrize("shape", ["circle, diameter: 80 mm", "triangle, width: 6 in, depth: 9 in"])
def test_a_curved_or_sloping_section_is_cut_anywhere(shape):
    source = f"cross_section: {{shape: {shape}, shear: 5 kN}}"
    solved(source, "ask: shear_stress(0.7*top), unit: MPa", "ask: max_shear_stress(), unit: MPa")


def test_a_size_is_solved_for_with_its_negative_root_rejected():
    source = """
parameters: {h: {unit: mm}}
cross_section: {shape: rectangle, width: 60 mm, depth: h, moment: 4 kN*m}
"""
    text = text_of(solved(source, "ask: 'solve(max_bending_stress() = 10 MPa, h)', unit: mm"))
    assert_says(text, "= 5h^3", "Reject h = −200 mm: h must be positive", "h = 200 mm")


def test_the_lightest_section_is_found_from_the_modulus_that_is_needed():
    limits = "max_bending_stress() <= 100 MPa, max_shear_stress() <= 60 MPa"
    source = f"title: A joist{OVERHANG}questions:\n  pick:\n    such_that: [{limits}]\n"
    variant = read_template(source + "    lightest: [IPE180, IPE140, IPE160]", "s").variant(0)
    text = text_of(worked_solution(variant))
    assert_says(text, "IPE140 does not meet", "S_needed", "= 90000 mm^3", "| no |", "IPE160", "yes")
    assert "I_needed" not in text
