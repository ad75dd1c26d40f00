"""Expected values are textbook formulas, worked here in floats."""

import math

import pytest

from tests.support.cases import formula_value, same_formula
from tests.support.templates import asking, template

UNIFORM = ("{type: force, at: C, down: P}", "{type: distributed, down: P/L}")
POINT = {"P": 3.0, "a": 1.3, "L": 5.1, "EI": 7.0, "E": 2.0, "I": 3.5, "g": 0.01}


def si(variant):
    return (float(variant.parameters[name].si) for name in ("P", "a", "L", "EI"))


def test_a_number_is_in_the_unit_asked_for():
    variant, key = asking("{ask: deflection(C), unit: in}")
    P, a, L, EI = si(variant)
    assert key.value == pytest.approx(-P * a**2 * (L - a) ** 2 / (3 * EI * L) / 0.0254)
    variant, key = asking("{ask: slope(B), unit: deg}")
    assert key.value == pytest.approx(math.degrees(P * a * (L**2 - a**2) / (6 * EI * L)))


@pytest.mark.parametrize(
    ("ask", "unit", "flips", "up", "down"),
    [
        ("deflection(C)", "mm", True, "up", "down"),
        ("EI*slope(A)", "kN*m^2", True, "counterclockwise", "clockwise"),
        ("reaction(A)", "kN", False, "up", "up"),
        ("'tangential_deviation(B, A)'", "mm", False, "up", "up"),
        ("moment(C)", "kN*m", False, None, None),
        ("abs(deflection(C))", "mm", False, "up", "down"),
    ],
)
def test_the_convention_turns_slopes_and_deflections_only(ask, unit, flips, up, down):
    question = f"{{ask: {ask}, unit: {unit}}}"
    _, upward = asking(question)
    _, downward = asking(question, "title: A span", "convention: down")
    assert downward.exact == (-upward.exact if flips else upward.exact)
    assert (upward.positive, downward.positive) == (up, down)


def test_a_zero_answer_takes_its_tolerance_from_the_same_quantity_elsewhere():
    variant, key = asking("{ask: slope(L/2), unit: rad}", *UNIFORM)
    P, _, L, EI = si(variant)
    end_slope = P * L**2 / (24 * EI)
    assert key.exact == 0
    assert variant.mark({"sag": f"{0.009 * end_slope:.3e}"})["sag"].verdict == "correct"
    assert variant.mark({"sag": f"{0.011 * end_slope:.3e}"})["sag"].verdict == "incorrect"


def test_a_zero_found_through_an_irrational_root_is_zero():
    _, key = asking("{ask: slope(max_deflection_at()), unit: rad}")
    assert key.exact == 0
    assert key.zero_scale > 0


def test_numbers_left_in_a_formula_are_in_the_units_stated():
    variant, key = asking("{ask: moment(x), in_terms_of: [P], units: [kip, ft]}")
    _, a, L, _ = (value / 0.3048 for value in si(variant))
    expected = f"P*{(L - a) / L}*x - P*<x - {a}>"
    assert same_formula(key.formula, expected, [{"P": 2, "x": x} for x in (1, a + 1, L - 1)])
    assert key.units == ("kip", "ft")
    assert formula_value(key.domain["x"][1], {}) == pytest.approx(L)


def test_units_are_stated_only_when_numbers_carry_them():
    assert asking("{ask: moment(x), in_terms_of: [P, a, L]}")[1].units is None
    assert asking("{ask: moment(x), in_terms_of: [P, L]}")[1].units == ("N", "m")
    assert asking("{ask: reaction(B), in_terms_of: [a, L]}")[1].units == ("N", "m")


@pytest.mark.parametrize(
    "edits",
    [
        ("  EI: 65 MN*m^2", "  E: 200 GPa\n  I: 8e-5 m^4", "EI: EI", "EI: E*I"),
        ("  EI: 65 MN*m^2", "  E: 200 GPa\n  I: 8e-5 m^4\nlet: {EI: E*I}"),
    ],
)
def test_a_formula_may_be_in_a_rigidity_that_is_made_of_two_parameters(edits):
    _, key = asking("{ask: deflection(C), in_terms_of: [P, a, L, EI]}", *edits)
    assert same_formula(key.formula, "-P*a^2*(L - a)^2/(3*EI*L)", [POINT])


def test_a_formula_that_holds_drawn_numbers_is_not_shared_between_variants():
    variant, _ = asking("{ask: reaction(B), in_terms_of: [P]}")
    for seed in range(8):
        other = variant.template.variant(seed)
        _, a, L, _ = si(other)
        assert formula_value(other.answers["sag"].formula, {"P": 1}) == pytest.approx(a / L)


def test_a_condition_on_a_reaction_settles_a_gap_in_symbols():
    _, key = asking(
        "{ask: reaction(L/2), in_terms_of: [P, L, EI, g]}",
        *UNIFORM,
        *("  EI: 65", "  g: 0.1 mm\n  EI: 65"),
        *("[a < L]", "[reaction(L/2) > 0]"),
        *("    - {type: pin", "    - {type: roller, at: L/2, gap: g}\n    - {type: pin"),
    )
    assert same_formula(key.formula, "5*P/8 - 48*EI*g/L^3", [POINT])


def test_the_peak_under_a_triangular_load_is_where_the_tables_put_it():
    ramp = (UNIFORM[0], "{type: distributed, down: [0, P/L]}")
    _, key = asking("{ask: max_deflection_at(), in_terms_of: [L]}", *ramp)
    assert same_formula(key.formula, "L*sqrt(1 - sqrt(8/15))", [POINT])


LEVEL_ENDS = """
parameters: {w: 2 kN/m, L: 10 m, EI: 5 MN*m^2, a: {unit: m}}
require: [a < L/2]
beam:
  length: L
  EI: EI
  supports: [{type: pin, at: a}, {type: roller, at: L - a}]
  loads: [{type: distributed, down: w}]
questions:
  airy: {ask: 'solve(slope(0) = 0, a)', in_terms_of: [L]}
  least_sag: {ask: 'solve(deflection(0) = deflection(L/2), a)', unit: m}
  least_sag_formula: {ask: 'solve(deflection(0) = deflection(L/2), a)', in_terms_of: [w, L, EI]}
  balanced: {ask: 'solve(abs(moment(a)) = moment(L/2), a)', in_terms_of: [L]}
"""


def test_solve_finds_the_classic_support_points():
    answers = template(LEVEL_ENDS).variant(0).answers
    assert same_formula(answers["airy"].formula, "L*(1 - 1/sqrt(3))/2", [POINT])
    assert same_formula(answers["balanced"].formula, "L*(sqrt(2) - 1)/2", [POINT])
    assert answers["least_sag"].value == pytest.approx(2.2315, abs=1e-4)
    assert formula_value(answers["least_sag_formula"].formula, {"L": 1}) == pytest.approx(
        0.22315, abs=1e-5
    )


def test_solve_copes_when_the_unknown_moves_the_maximum():
    variant, key = asking(
        "{ask: 'solve(max_deflection() = -(0.3 mm), a)', unit: m}", "[a < L]", "[a < L/2]"
    )
    P, _, L, EI = si(variant)
    a = key.value
    assert P * a * (L**2 - a**2) ** 1.5 / (9 * math.sqrt(3) * L * EI) == pytest.approx(3e-4)


def test_solve_refuses_to_choose_between_two_roots():
    with pytest.raises(ValueError, match="2 positive values of a"):
        asking("{ask: 'solve(moment(C) = P*L/5, a)', unit: m}")


def test_a_point_and_a_parameter_may_share_a_name():
    variant, key = asking("{ask: reaction(P)/P, unit: percent}", "B: L}", "P: L}", "at: B", "at: P")
    _, a, L, _ = si(variant)
    assert key.value == pytest.approx(100 * a / L)


def test_a_formula_key_does_not_depend_on_which_variant_was_drawn_first():
    variant, _ = asking("{ask: deflection(x), in_terms_of: [P, a, L, EI]}")
    fresh = template(variant.template.source)
    assert variant.template.variant(5).answers == fresh.variant(5).answers


def test_a_maximum_is_found_when_a_coefficient_vanishes_at_the_typical_values():
    source = """
parameters: {P: {unit: N}, M: {unit: N*m}, a: {unit: m}, EI: {unit: N*m^2}}
beam:
  length: a
  EI: EI
  supports: [{type: fixed, at: 0}]
  loads: [{type: force, at: a, down: P}, {type: couple, at: a, counterclockwise: M}]
require: [M > 0.9*P*a]
questions:
  peak: {ask: max_deflection(), in_terms_of: [P, M, a, EI]}
"""
    formula = template(source).variant(0).answers["peak"].formula
    assert same_formula(formula, "M*a^2/(2*EI) - P*a^3/(3*EI)", [POINT | {"M": 9.0}])
