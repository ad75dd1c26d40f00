"""What makes a solution fit to hand out. The values were worked out by hand, in kN and m."""

import re
from itertools import pairwise

import pytest

from grader.bank import find_template
from grader.presenting.present import diagrams, present
from grader.worked import worked_solution
from tests.support.solutions import as_text
from tests.support.textbook_beams import (
    CANTILEVER,
    PROPPED,
    SPAN,
    UNIFORM,
    WALL,
    assert_says,
    lines_of,
    variant_of,
)

SAG = "ask: deflection(D), unit: mm"
LARGEST = "ask: max_deflection(), unit: mm"


def described(html):
    return re.findall("<desc>(.*?)</desc>", html)


def text_of(name):
    return as_text(worked_solution(find_template(name).variant(0)).html).replace(" ", "")


@pytest.mark.parametrize(("method", "cuts"), [("integration", 2), ("macaulay", 1), ("energy", 2)])
def test_a_moment_in_x_is_written_beside_its_cut_free_body(method, cuts):
    html = worked_solution(variant_of(SPAN, SAG), method).html
    pieces = [each for each in described(html) if each.startswith("The piece of the beam")]
    assert len(pieces) == cuts
    assert "from A to a cut at x" in pieces[0] and "20 kN" in pieces[0]
    assert "V, drawn downward" in pieces[0] and "M, drawn counterclockwise" in pieces[0]


def test_conditions_are_stated_as_equations():
    text = lines_of("integration", SPAN, SAG)
    assert_says(text, "so y(0) = 0", "θ_left(2 m) = θ_right(2 m)", "so y(6 m) = 0")


@pytest.mark.parametrize("method", ["integration", "macaulay", "moment-area"])
def test_a_symmetric_beam_shares_its_load_and_is_level_at_midspan(method):
    text = lines_of(method, SPAN, LARGEST, loads=UNIFORM)
    assert_says(text, "R_B = R_A", "R_A = 36 kN", "θ(3 m) = 0", "= −3.375 mm")


def test_symmetry_halves_the_unknowns_of_a_built_in_beam():
    walls = f"{WALL}, {{type: fixed, at: B}}"
    text = lines_of("integration", CANTILEVER, "ask: moment(A), unit: kN*m", supports=walls)
    assert_says(text, "M_RB = −M_RA", "R_A = 24 kN", "θ(2 m) = 0", "= −16 kN·m")


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"loads": "{type: couple, at: D, clockwise: P*L}"},
        {"loads": "{type: distributed, down: w*x/L}"},
        {"loads": UNIFORM, "EI": "[{to: D, value: 2*EI}, {to: L, value: EI}]"},
        {"loads": UNIFORM, "supports": "{type: pin, at: A}, {type: spring, at: B, stiffness: w}"},
    ],
)
def test_symmetry_is_not_claimed_of_a_beam_that_lacks_it(changes):
    assert "ymmetr" not in lines_of("macaulay", SPAN, SAG, **changes)


def test_a_root_off_its_stretch_is_rejected_with_the_reason():
    # 6 ± √(32/3).
    text = lines_of("macaulay", SPAN, LARGEST)
    assert_says(text, "x = 2.734 m", "Reject x = 9.266 m: this formula holds only between C and B")


def test_a_root_that_breaks_a_requirement_is_rejected_by_it():
    text = text_of("overhang-best-support-position")
    assert text.count("theproblemneeds") >= 2


def test_an_estimate_stands_beside_the_exact_value_with_its_error():
    # Two segments give wL⁴/64, which is 1.2 times 5wL⁴/384.
    variant = variant_of(SPAN, 'ask: "fd_deflection(D, 2)", unit: mm', loads=UNIFORM)
    text = as_text(worked_solution(variant).html).replace(" ", "")
    assert_says(text, "y_D = −0.00405 m", "y_D = −0.003375 m", "20% too large", "[figure]")
    assert all(described(svg)[0].startswith("Exact") for svg in diagrams(variant).values())


def test_a_frame_is_drawn_swaying():
    # The column carries 7 kN × 3.25 m all the way down, and sways by ML²/2EI.
    variant = find_template("beam-resting-on-frame").variant(0)
    figures = described(worked_solution(variant).html)
    assert any("D moves 0.01896 mm down and 4.806 mm left" in each for each in figures)
    (column,) = {each for each in figures if each.startswith("Member DG has length 3.25 m")}
    assert "H_G" in column and "fixed" not in column
    assert "Sway of DG" in diagrams(variant)["deflection"]
    assert "Edropshalfasfar" in text_of("beam-resting-on-frame")


def test_members_that_touch_are_not_joined_by_a_rod():
    shown = present(find_template("cantilever-resting-on-simple-span").variant(0))
    assert "touch but are drawn apart" in shown.figure_svg


def test_an_authors_way_of_using_a_found_value_is_not_printed():
    # R = 3wL/8 gives w = 8 kN/m, and then wL³/48EI.
    text = lines_of(
        None,
        PROPPED,
        "ask: q_found, unit: kN/m, prompt: Find the load.",
        "ask: slope(B)/q*q_found, unit: rad, prompt: Find the slope.",
        parameters="q: {unit: kN/m}",
        loads="{type: distributed, down: q}",
        more="let:\n  q_found: solve(reaction(B) = 12 kN, q)",
    )
    assert_says(text, "Answer to part (a)", "With q = 8 kN/m", "part (b)", "θ_B = 0.0001778 rad")
    assert "_found" not in text


def test_a_moment_over_a_modulus_is_named_as_the_flexure_formula():
    text = text_of("simple-span-allowable-central-load")
    assert_says(text, "flexure formula", "σ = (M_max)/(Z)", "97.17 MPa")


def test_each_part_has_its_own_hints():
    variant = variant_of(SPAN, "ask: reaction(A), unit: kN", SAG, "ask: slope(A), unit: rad")
    solution = worked_solution(variant, "macaulay")
    first, second, third = (as_text("".join(solution.hints_for(f"q{n}"))) for n in range(3))
    assert "Equilibrium" in first and "Integrate" not in first
    assert "same as for part (a)" in second and "Deflection at D" in second
    assert "part (a) and part (b)" in third and "Slope at A" in third
    assert "20" not in first + second + third


@pytest.mark.parametrize(
    ("name", "words", "formula"),
    [
        ("cantilever-mid-load-and-tip-couple", "theloadathalfthatlength", "(5PL^3)/(48)"),
        ("cantilever-outer-half-loaded", "theloadoverhalfthatlength", "(7wL^4)/(384)"),
        ("propped-cantilever-uniform-load", "thepointhalfwayalong", "(17wL^4)/(384)"),
    ],
)
def test_a_formula_narrower_than_the_sheets_says_what_was_put_in(name, words, formula):
    lines = text_of(name).splitlines()
    assert any(words in said and formula in shown for said, shown in pairwise(lines))
