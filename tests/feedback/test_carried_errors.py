"""Each later answer is worked out here, in kN and m, from the wrong early one."""

import pytest

from grader.feedback import explain
from grader.marking.answers import mark_answer
from grader.template_loader import read_template
from tests.support.diagnosed import (
    CANTILEVER,
    CARRYING,
    POINT_LOAD,
    PROPPED,
    SIMPLE,
    UNIFORM_LOAD,
    beam,
)
from tests.support.sketches import sketch

EI = 20_000
LEFT, RIGHT = "RA: {ask: reaction(A), unit: kN}", "RC: {ask: reaction(C), unit: kN}"
WALL = "MA: {ask: reaction_moment(A), unit: kN*m}"
DROP = "y: {ask: deflection(B), unit: mm}"
TIP = "y: {ask: deflection(C), unit: mm}"


def scores(variant, **answers):
    typed = {name: a if isinstance(a, str) else f"{a:.4g}" for name, a in answers.items()}
    return [mark.score for mark in variant.mark(typed, CARRYING).values()]


def drop_from_left(reaction):
    """30 kN at 4 m on a span of 10 m; the true reaction is 18 kN."""
    constant = -(reaction * 10**3 / 6 - 30 * 6**3 / 6) / 10
    return (reaction * 4**3 / 6 + constant * 4) / EI * 1000


def drop_from_right(reaction):
    constant = -(reaction * 10**3 / 6 - 30 * 4**3 / 6) / 10
    return (reaction * 6**3 / 6 + constant * 6) / EI * 1000


@pytest.fixture(scope="module")
def span():
    return beam(SIMPLE, POINT_LOAD, LEFT, RIGHT, "M: {ask: moment(B), unit: kN*m}", DROP)


def test_marks_are_lost_once(span):
    assert scores(span, RA=15, RC=15.0, M=60, y=drop_from_left(15)) == [0, 1, 1, 1]
    assert scores(span, RA=21, RC=9, M=84, y=drop_from_left(21)) == [0, 1, 1, 1]


def test_the_mark_is_partial_and_says_why(span):
    mark = span.mark({"RA": "21", "M": "84"}, CARRYING)["M"]
    assert (mark.verdict, mark.score, mark.mistake) == ("partial", 1, None)
    assert "earlier" in mark.message


def test_nothing_is_carried_unless_it_is_turned_on(span):
    assert span.mark({"RA": "21", "M": "84"})["M"].score == 0


def test_working_may_start_from_either_end(span):
    assert scores(span, RA=21, M=54, y=drop_from_right(9)) == [0, 1, 1]
    assert scores(span, RA=18, RC=9, y=drop_from_right(9)) == [1, 0, 1]


def test_a_second_slip_in_the_later_step_is_not_excused(span):
    assert scores(span, RA=21, M=88, y=drop_from_left(21) * 1.04) == [0, 0, 0]


def test_the_true_answer_is_still_right(span):
    assert span.mark({"RA": "21", "M": "72"}, CARRYING)["M"].verdict == "correct"


def test_a_right_or_missing_early_answer_excuses_nothing(span):
    assert scores(span, RA=18, M=84) == [1, 0]
    assert scores(span, M=84) == [0]
    assert scores(span, RA="twenty-one", M=84) == [0, 0]


@pytest.mark.parametrize("reaction", [0, 1e-9, 0.01, 1e6])
def test_a_trivial_early_answer_earns_nothing(span, reaction):
    answers = {"RC": 30 - reaction, "M": 4 * reaction, "y": drop_from_left(reaction)}
    assert scores(span, RA=reaction, **answers) == [0, 0, 0, 0]


def test_one_is_a_trivial_answer_too(span):
    assert scores(span, RA=1, M=4, y=drop_from_left(1)) == [0, 0, 0]


def test_a_zero_cannot_be_slipped_in_through_the_other_reaction(span):
    assert scores(span, RC=30, y=drop_from_left(0)) == [0, 0]


def test_an_early_answer_chosen_to_make_the_later_one_zero_earns_nothing(span):
    assert scores(span, RA=30, RC=0) == [0, 0]


def test_copying_an_early_answer_earns_nothing():
    variant = beam(SIMPLE, UNIFORM_LOAD, LEFT, "V: {ask: shear(A), unit: N}")
    assert scores(variant, RA=37, V=37000) == [0, 0]


def test_a_guess_seldom_hits(span):
    guesses = [-14 * 1.02**n for n in range(-60, 60) if abs(n) > 5]
    hits = sum(scores(span, RA=21, y=guess)[1] for guess in guesses)
    assert hits <= 0.04 * len(guesses)


def test_the_order_of_working_counts_and_not_that_of_the_questions():
    variant = beam(SIMPLE, POINT_LOAD, DROP, LEFT)
    assert scores(variant, y=drop_from_left(21), RA=21) == [1, 0]


def test_an_earlier_submission_counts_until_another_wrong_answer_replaces_it(span):
    def score(answers):
        marks = {name: mark_answer(span.answers[name], text) for name, text in answers.items()}
        return explain(span, marks, answers, CARRYING, {"RA": "21"}, span.answers)["M"].score

    assert score({"M": "84"}) == score({"RA": "", "M": "84"}) == 1
    assert score({"RA": "18", "M": "84"}) == 1
    assert score({"RA": "15", "M": "84"}) == 0


def test_a_wrong_wall_moment():
    # EI y = -M x²/2 + 30 x³/6 - 30<x-4>³/6
    variant = beam(CANTILEVER, POINT_LOAD, LEFT, WALL, TIP)
    assert scores(variant, RA=30, MA=150, y=(-7500 + 5000 - 1080) / EI * 1000) == [1, 0, 1]


def test_a_wrong_redundant():
    variant = beam(PROPPED, UNIFORM_LOAD, RIGHT, LEFT, WALL, DROP)
    # A cantilever under the load, and under 20 kN upward at its tip.
    drop = (-6 * 4**2 * (600 - 160 + 16) / 24 + 20 * 4**2 * (30 - 4) / 6) / EI * 1000
    assert scores(variant, RC=20, RA=40, MA=100, y=drop) == [0, 1, 1, 1]


def test_a_wrong_support_moment_from_the_three_moment_equation():
    supports = "[{type: pin, at: A}, {type: roller, at: B}, {type: roller, at: C}]"
    variant = beam(supports, UNIFORM_LOAD, "MB: {ask: moment(B), unit: kN*m}", LEFT, RIGHT)
    assert scores(variant, MB=-18, RA=12 - 18 / 4, RC=18 - 18 / 6) == [0, 1, 1]


@pytest.mark.parametrize(("convention", "sign"), [("up", 1), ("down", -1)])
def test_a_wrong_constant_of_integration(convention, sign):
    constant = "C1: {ask: EI*slope(A), unit: kN*m^2}"
    variant = beam(SIMPLE, POINT_LOAD, constant, DROP, top=f"convention: {convention}")
    drop = (18 * 4**3 / 6 - 160 * 4) / EI * 1000
    assert scores(variant, C1=-160 * sign, y=drop * sign) == [0, 1]


def test_a_wrong_reaction_and_then_a_wrong_slope():
    variant = beam(SIMPLE, POINT_LOAD, LEFT, "slope: {ask: abs(slope(A)), unit: rad}", DROP)
    drop = (21 * 4**3 / 6 / EI - 0.011 * 4) * 1000
    assert scores(variant, RA=21, slope=0.011, y=drop) == [0, 0, 1]


def test_a_straight_part_from_a_wrong_slope_or_deflection():
    early = ["slope: {ask: slope(B), unit: rad}", "yB: {ask: deflection(B), unit: mm}"]
    variant = beam(CANTILEVER, POINT_LOAD, *early, TIP)
    assert scores(variant, slope=-0.015, yB=-32, y=-32 - 90) == [0, 1, 1]
    assert scores(variant, slope=-0.012, yB=-40, y=-40 - 72) == [1, 0, 1]


@pytest.mark.parametrize("rigidity", ["EI: 20 MN*m^2", "E: 200 GPa, I: 1e-4 m^4"])
def test_formulas_are_carried(rigidity):
    symbols = "in_terms_of: [w, L, EI]"
    variant = beam(
        PROPPED,
        UNIFORM_LOAD,
        f"RC: {{ask: reaction(C), {symbols}}}",
        f"MA: {{ask: reaction_moment(A), {symbols}}}",
        LEFT,
        f"slope: {{ask: slope(C), {symbols}}}",
        parameters=f"L: 10 m, a: 4 m, w: 6 kN/m, {rigidity}",
        more="EI: EI" if "EI" in rigidity else "EI: E*I",
    )
    assert scores(variant, RC="wL/4", MA="wL^2/4", RA=45, slope="-wL^3/24EI") == [0, 1, 1, 1]
    assert scores(variant, RC="0", MA="wL^2/2", RA=60, slope="-wL^3/6EI") == [0, 0, 0, 0]


def test_a_wrong_moment_equation_rightly_integrated():
    numbers = "in_terms_of: [], units: [kN, m]"
    questions = [
        f"M: {{ask: moment(x), {numbers}}}",
        f"curve: {{ask: EI*deflection(x), {numbers}}}",
    ]
    variant = beam(SIMPLE, POINT_LOAD, *questions, DROP)
    answers = {"curve": "3.5x^3 - 5<x-4>^3 - 242x", "y": drop_from_left(21)}
    assert scores(variant, M="21x - 30<x-4>", **answers) == [0, 1, 1]
    assert scores(variant, M="60 + 0x", curve="30x^2 - 300x") == [0, 0]


def test_a_wrong_formula_rightly_worked_out():
    formula = "f: {ask: deflection(C), in_terms_of: [w, L, EI]}"
    variant = beam(CANTILEVER, UNIFORM_LOAD, formula, TIP)
    assert scores(variant, f="-wL^4/6EI", y=-500) == [0, 1]
    assert scores(variant, f="-L/50", y=-200) == [0, 0]


def test_a_formula_too_costly_to_carry_is_passed_over():
    formula = "f: {ask: reaction(A), in_terms_of: [w, L, P, a]}"
    variant = beam(SIMPLE, UNIFORM_LOAD, formula, "M: {ask: moment(B), in_terms_of: [w, L, P, a]}")
    assert scores(variant, f="wL((wL+P+wa)/(wL+P+2wa))^12/2", M="wa^2") == [0, 0]


def test_a_derived_value_is_carried_into_the_beam():
    variant = beam(
        CANTILEVER,
        UNIFORM_LOAD,
        "I: {ask: I, unit: mm^4}",
        TIP,
        parameters="L: 2 m, a: 1 m, w: 6 kN/m, b: 50 mm, d: 100 mm, E: 200 GPa",
        top="let: {I: b*d^3/12}",
        more="EI: E*I",
    )
    assert scores(variant, I=5e6, y=-6 * 2000**4 / (8 * 200e3 * 5e6)) == [0, 1]


def test_an_earlier_result_is_carried_into_a_longer_formula():
    variant = beam(
        SIMPLE,
        UNIFORM_LOAD,
        "M: {ask: max_moment(), unit: kN*m}",
        "stress: {ask: abs(max_moment())/(500e3 mm^3), unit: MPa}",
    )
    assert scores(variant, M=60, stress=120) == [0, 1]


def test_with_no_beam():
    source = """
parameters: {b: 20 mm, d: 30 mm, F: 6 kN}
let: {area: b*d}
questions: {area: {ask: area, unit: mm^2}, stress: {ask: F/area, unit: MPa}}
"""
    assert scores(read_template(source, "bar").variant(0), area=500, stress=12) == [0, 1]


def test_a_wrong_force_between_members():
    source = """
parameters: {EI: 20000 kN*m^2}
beams:
  AB: {length: 4 m, EI: EI, points: {A: 0, B: 4 m}, supports: [{type: fixed, at: A}],
       loads: [{type: force, at: B, down: 30 kN}]}
  CE: {length: 6 m, EI: EI, points: {C: 0, D: 3 m, E: 6 m},
       supports: [{type: pin, at: C}, {type: roller, at: E}]}
links: [{type: contact, between: [AB.B, CE.D]}]
questions:
  F: {ask: link_force(AB.B), unit: kN}
  RC: {ask: reaction(CE.C), unit: kN}
  y: {ask: deflection(CE.D), unit: mm}
"""
    variant = read_template(source, "resting").variant(0)
    assert scores(variant, F=20, RC=10, y=-20 * 6**3 / (48 * EI) * 1000) == [0, 1, 1]


def test_a_wrong_redundant_of_a_frame():
    source = """
parameters: {EI: 20000 kN*m^2}
beams:
  AB: {length: 3 m, EI: EI, direction: up, points: {A: 0, B: 3 m}, supports: [{type: fixed, at: A}]}
  CD: {length: 4 m, EI: EI, points: {C: 0, D: 4 m}, supports: [{type: roller, at: D}],
       loads: [{type: distributed, down: 6 kN/m}]}
links: [{type: rigid, between: [AB.B, CD.C]}]
questions:
  RD: {ask: reaction(CD.D), unit: kN}
  MA: {ask: reaction_moment(AB.A), unit: kN*m}
"""
    assert scores(read_template(source, "frame").variant(0), RD=9, MA=48 - 36) == [0, 1]


def test_a_diagram_drawn_from_a_wrong_reaction():
    variant = beam(SIMPLE, POINT_LOAD, LEFT, "V: {sketch: shear}")
    drawn = sketch((21, "constant", 21), (-9, "constant", -9))
    assert scores(variant, RA=21, V=drawn) == [0, 1]
    assert scores(variant, RA=18, V=drawn)[1] < 0.5


def test_in_us_units_into_a_function_of_x():
    variant = beam(
        SIMPLE,
        POINT_LOAD,
        "RA: {ask: reaction(A), unit: lb}",
        "M: {ask: moment(x), in_terms_of: [], units: [kip, ft]}",
        "y: {ask: deflection(B), unit: in}",
        parameters="L: 10 ft, a: 4 ft, P: 30 kip, EI: 20000 kip*ft^2",
    )
    inches = drop_from_left(21) * 12 / 1000
    assert scores(variant, RA="21 kip", M="21x - 30<x-4>", y=inches) == [0, 1, 1]
    assert scores(variant, M="21x - 30<x-4>", y=inches) == [0, 1]


def test_into_a_maximum():
    variant = beam(SIMPLE, UNIFORM_LOAD, LEFT, "M: {ask: max_moment(), unit: kN*m}")
    assert scores(variant, RA=36, M=36**2 / (2 * 6)) == [0, 1]
