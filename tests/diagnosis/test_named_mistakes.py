"""Each wrong answer here is worked from a textbook formula with the slip made."""

import math
import random
from collections import Counter
from dataclasses import replace

import pytest

from grader.diagnosis.catalogue import CHECKS, MESSAGES
from grader.feedback import MISTAKES
from grader.template_loader import read_template
from tests.support.diagnosed import CANTILEVER, POINT_LOAD, PROPPED, SIMPLE, UNIFORM_LOAD, beam
from tests.support.slipped_beams import random_problem, slipped_workings, solve, trials

TIP_LOAD = "[{type: force, at: C, down: P}]"
PATCH = "[{type: distributed, to: B, down: w}]"
FORCE_AND_COUPLE = "[{type: force, at: C, down: P}, {type: couple, at: C, clockwise: M}]"
CENTRAL = "[{type: force, at: L/2, down: P}]"
EVERY = "in_terms_of: [P, w, M, a, L, EI]"


def named(variant, answer):
    mark = variant.mark({"q": str(answer)})["q"]
    assert mark.verdict == "incorrect"
    return mark.mistake


@pytest.mark.parametrize(
    ("supports", "loads", "ask", "answer", "mistake"),
    [
        (CANTILEVER, TIP_LOAD, "deflection(C)", "PL^3/3EI", "sign"),
        (CANTILEVER, TIP_LOAD, "deflection(C)", "0.333PL^3/EI", "sign"),
        (CANTILEVER, TIP_LOAD, "deflection(C)", "-1000PL^3/(3EI)", "unit-prefix"),
        (CANTILEVER, TIP_LOAD, "slope(C)", "-90PL^2/(pi*EI)", "degrees"),
        (CANTILEVER, FORCE_AND_COUPLE, "deflection(C)", "-PL^3/3EI", "load-left-out"),
        (CANTILEVER, FORCE_AND_COUPLE, "deflection(C)", "ML^2/2EI - PL^3/3EI", "couple-sense"),
        (CANTILEVER, POINT_LOAD, "deflection(C)", "-Pa^3/3EI", "straight-part-left-out"),
        (CANTILEVER, PATCH, "moment(x)", "wax - wa^2/2 - wx^2/2", "load-not-stopped"),
        (SIMPLE, POINT_LOAD, "moment(x)", "P(L-a)x/L - P(x-a)", "bracket-not-dropped"),
        (SIMPLE, UNIFORM_LOAD, "deflection(x)", "(wLx^3/12 - wx^4/24)/EI", "constant-left-out"),
        (SIMPLE, UNIFORM_LOAD, "deflection(L/2)", "-5wL^3/384EI", "total-for-intensity"),
        (SIMPLE, UNIFORM_LOAD, "deflection(L/2)", "-wL^4/8EI", "wrong-standard-case"),
        (SIMPLE, UNIFORM_LOAD, "slope(C)", "wL^3/6EI", "wrong-standard-case"),
        (SIMPLE, UNIFORM_LOAD, "max_moment()", "wL^2/12", "wrong-standard-case"),
        (SIMPLE, CENTRAL, "abs(max_deflection())", "PL^3/192EI", "wrong-standard-case"),
        (PROPPED, UNIFORM_LOAD, "reaction(A)", "wL", "support-left-out"),
        (PROPPED, UNIFORM_LOAD, "reaction(C)", "wL/2", "support-left-out"),
        (PROPPED, UNIFORM_LOAD, "max_deflection()", "-wL^4/192EI", "midspan-for-maximum"),
        (PROPPED, UNIFORM_LOAD, "max_deflection_at()", "L/2", "midspan-for-maximum"),
        (SIMPLE, UNIFORM_LOAD, "deflection(L/2)", "-wL^4/50EI", None),
        (SIMPLE, UNIFORM_LOAD, "deflection(L/2)", "0", None),
        (SIMPLE, POINT_LOAD, "moment(x)", "Px - P<x-a>", "reaction"),
    ],
)
def test_formulas(supports, loads, ask, answer, mistake):
    assert named(beam(supports, loads, f"q: {{ask: {ask}, {EVERY}}}"), answer) == mistake


@pytest.mark.parametrize("answer", ["-PL^3/3EI", "-PL^3/6EI"])
def test_either_rigidity_of_a_stepped_beam_may_be_the_one_used(answer):
    steps = "EI: [{to: L/2, value: 2*EI}, {to: L, value: EI}]"
    variant = beam(CANTILEVER, TIP_LOAD, f"q: {{ask: deflection(C), {EVERY}}}", more=steps)
    assert named(variant, answer) == "step-ignored"


def test_a_gap_ignored_in_a_formula():
    supports = "[{type: fixed, at: A}, {type: roller, at: C, gap: g}]"
    source = f"""
parameters: {{L: 4 m, w: 9 kN/m, EI: 5 MN*m^2, g: 2 mm}}
require: [g < w*L^4/(8*EI)]
beam: {{length: L, EI: EI, points: {{A: 0, C: L}}, supports: {supports}, loads: {UNIFORM_LOAD}}}
questions: {{q: {{ask: reaction(C), in_terms_of: [w, L, EI, g]}}}}
"""
    assert named(read_template(source, "gap").variant(0), "3wL/8") == "gap-ignored"


def test_a_function_with_numbers_in_the_questions_units():
    # The load is 24 kN, 2 m from A, so A carries 19.2 kN.
    variant = beam(SIMPLE, PATCH, "q: {ask: moment(x), in_terms_of: [], units: [kN, m]}")
    assert named(variant, "19.2x - 3x^2") == "load-not-stopped"
    assert named(variant, "4.8x - 0.75x^2 + 0.75<x-4>^2") == "total-for-intensity"
    assert named(variant, "19200x - 3000x^2 + 3000<x-4>^2") == "unit-prefix"


def test_a_formula_of_the_wrong_dimension_still_says_so():
    variant = beam(SIMPLE, UNIFORM_LOAD, f"q: {{ask: reaction(A), {EVERY}}}")
    mark = variant.mark({"q": "w/2"})["q"]
    assert mark.mistake == "total-for-intensity"
    assert "is a force" in mark.message


@pytest.mark.parametrize(
    ("intensity", "per_total"), [("2 kip/ft", 1 / 20), ("2 klf", 1 / 20), ("0.2 kip/in", 1 / 240)]
)
def test_the_total_is_spread_by_the_length_in_the_loads_own_unit(intensity, per_total):
    parameters = f"L: 20 ft, a: 5 ft, w: {intensity}, EI: 6e6 kip*in^2"
    variant = beam(SIMPLE, UNIFORM_LOAD, "q: {ask: reaction(A), unit: kip}", parameters=parameters)
    right = 24 if "in" in intensity else 20
    assert named(variant, right * per_total) == "total-for-intensity"


def test_twelve_is_a_conversion_only_in_us_units():
    question = "q: {ask: deflection(C), unit: in}"
    customary = "L: 10 ft, a: 5 ft, P: 3 kip, EI: 2e6 kip*in^2"
    right = -3 * 120**3 / (3 * 2e6)
    variant = beam(CANTILEVER, TIP_LOAD, question, parameters=customary)
    assert {named(variant, right * f) for f in (1 / 1728, 12, 1000)} == {"unit-prefix"}
    assert named(beam(CANTILEVER, TIP_LOAD, "q: {ask: deflection(C), unit: mm}"), -6000) is None


@pytest.mark.parametrize(
    ("unit", "answer"),
    [("rad", -math.degrees(0.075)), ("mrad", -4.297), ("deg", -0.075), ("rad", "-0.075 deg")],
)
def test_degrees_and_radians_either_way_round(unit, answer):
    variant = beam(CANTILEVER, TIP_LOAD, f"q: {{ask: slope(C), unit: {unit}}}")
    assert named(variant, answer) == "degrees"


@pytest.mark.parametrize(
    ("answer", "is_named"),
    [
        ("-19.67", True),
        ("-19.7", True),
        ("-19.6", True),
        ("-19.6667", True),
        ("-0.01967 m", True),
        ("19.67 mm down", True),
        ("-59/3", True),
        ("-19.60", False),
        ("-19.9", False),
        ("-19", False),
    ],
)
def test_a_match_is_to_the_precision_typed(answer, is_named):
    # Pa³/3EI is 59/3 mm.
    parameters = "L: 3 m, a: 1 m, P: 59 kN, EI: 1000 kN*m^2"
    question = "q: {ask: deflection(C), unit: mm}"
    variant = beam(CANTILEVER, POINT_LOAD, question, parameters=parameters)
    assert named(variant, answer) == ("straight-part-left-out" if is_named else None)


@pytest.mark.parametrize(
    ("ask", "answer", "mistake"),
    [
        # 7 kN at 2 m from the wall: M = 7x - 14 - 7<x-2>, which is zero without its bracket.
        ("moment(x)", "7x - 14 - 7(x-2)", "bracket-not-dropped"),
        ("shear(x)", "7 - 7(x-2)^0", "bracket-not-dropped"),
        ("EI*deflection(x)", "1.17x^3 - 7x^2 - 1.17(x-2)^3", "bracket-not-dropped"),
        ("EI*deflection(x)", "1.17x^3 - 7x^2 - 1.5(x-2)^3", None),
    ],
)
def test_round_brackets_are_named_though_their_terms_cancel(ask, answer, mistake):
    question = f"q: {{ask: {ask}, in_terms_of: [], units: [kN, m]}}"
    parameters = "L: 5 m, a: 2 m, P: 7 kN, EI: 1000 kN*m^2"
    assert named(beam(CANTILEVER, POINT_LOAD, question, parameters=parameters), answer) == mistake


@pytest.mark.parametrize(
    ("second", "answer", "mistake"),
    [
        ("34.4", "-34", "load-left-out"),
        ("34.04", "-34", None),
        ("34.04", "-34.00", "load-left-out"),
    ],
)
def test_slips_are_told_apart_at_three_figures_or_those_typed(second, answer, mistake):
    # Over 3 m with this EI, each kN at the tip gives 1 mm, and each kN m gives 0.5 mm. Without the
    # couple the tip drops 34 mm; with it reversed, it drops `second`.
    couple = 2 * (float(second) - 34)
    loads = "[{type: force, at: C, down: P}, {type: couple, at: C, counterclockwise: M}]"
    parameters = f"L: 3 m, a: 1 m, P: 34 kN, M: {couple:.2f} kN*m, EI: 9000 kN*m^2"
    question = "q: {ask: deflection(C), unit: mm, tolerance: 0.01%}"
    assert named(beam(CANTILEVER, loads, question, parameters=parameters), answer) == mistake


def test_the_right_answer_rounded_too_far_gets_no_name():
    # The maximum is 16.25 mm, and the midspan value 15.63 mm; both round to 16.
    variant = beam(PROPPED, UNIFORM_LOAD, "q: {ask: max_deflection(), unit: mm}")
    assert named(variant, "-15.6") == "midspan-for-maximum"
    assert named(variant, "-16") is None


def test_a_tie_names_nothing():
    couple = "[{type: couple, at: C, clockwise: M}]"
    assert named(beam(CANTILEVER, couple, "q: {ask: deflection(C), unit: mm}"), 125) is None


def test_a_tie_with_the_wrong_table_case_names_the_other_slip():
    # With no prop, the tip drops wL⁴/8EI, which is also the table's value for a cantilever.
    variant = beam(PROPPED, UNIFORM_LOAD, "q: {ask: max_deflection(), unit: mm}")
    assert named(variant, -375) == "support-left-out"


def test_a_size_is_matched_whatever_its_sign():
    variant = beam(CANTILEVER, POINT_LOAD, "q: {ask: deflection(C), unit: mm, size_only: true}")
    assert named(variant, 32) == named(variant, -32) == "straight-part-left-out"


def test_the_straight_part_of_one_load_among_several():
    loads = "[{type: force, at: B, down: P}, {type: distributed, down: w}]"
    variant = beam(CANTILEVER, loads, "q: {ask: deflection(C), unit: mm}")
    assert named(variant, -32 - 375) == "straight-part-left-out"


def test_a_slip_is_followed_through_a_design():
    parameters = "L: 10 m, a: 4 m, P: {unit: kN}, EI: 20000 kN*m^2"
    question = "q: {ask: 'solve(deflection(L/2) = -(25 mm), P)', unit: kN}"
    variant = beam(SIMPLE, CENTRAL, question, parameters=parameters)
    assert named(variant, 0.025 * 3 * 20000 / 10**3) == "wrong-standard-case"


def test_a_result_printed_in_the_statement_is_not_slipped():
    top = "let: {drop: abs(deflection(C))}\nstatement: The tip drops {drop}."
    question = "q: {ask: drop*slope(C)/deflection(C), unit: rad}"
    variant = beam(CANTILEVER, POINT_LOAD, question, top=top)
    # The tip drops 104 mm, of which 32 mm is at the load.
    assert named(variant, f"{0.012 * 104 / 32:.4f}") == "straight-part-left-out"


def test_the_message_names_the_load_that_is_missing():
    loads = "[{type: force, at: B, down: P}, {type: force, at: C, down: 2*P}]"
    variant = beam(CANTILEVER, loads, "q: {ask: reaction(A), unit: kN}")
    assert "point load at B" in variant.mark({"q": "60"})["q"].message


def test_every_mistake_has_a_message_with_no_number_in_it():
    assert len(MISTAKES) == 36
    assert MESSAGES.keys() == CHECKS.keys() == MISTAKES.keys()
    assert not any(letter.isdigit() for message in MESSAGES.values() for letter in message)


def test_on_random_beams_slips_are_named_and_arbitrary_values_are_not():
    chance = random.Random(2)
    slips, arbitrary, suspected = Counter(), Counter(), 0
    for _ in range(120):
        problem = random_problem(chance)
        variant = read_template(problem.template(), "random").variant(0)
        for mistake, answer in trials(problem, chance):
            mark = variant.mark({"q": f"{answer:.{chance.choice([3, 4, 6])}g}"})["q"]
            assert mark.verdict == "incorrect"
            found = mark.mistake
            if mistake is None:
                suspected += bool(mark.suspects)
                arbitrary[found is None] += 1
            else:
                slips["right" if found == mistake else "wrong" if found else "none"] += 1
    assert slips["right"] >= 0.9 * slips.total() > 350
    assert slips["wrong"] <= 0.01 * slips.total()
    assert arbitrary[False] <= 0.05 * arbitrary.total()
    assert suspected <= 0.15 * arbitrary.total()


def test_on_random_beams_slips_are_named_in_the_elastic_curve():
    chance = random.Random(3)
    outcomes = Counter()
    while outcomes.total() < 50:
        problem = replace(random_problem(chance), downward=False)
        if len(problem.beam.steps) > 1 or len(problem.beam.loads) < 2:
            continue
        units = "[kip, ft]" if problem.customary else "[kN, m]"
        question = f"q: {{ask: deflection(x), in_terms_of: [], units: {units}}}"
        source = problem.template().partition("q: ")[0] + question
        variant = read_template(source, "random").variant(0)
        for mistake, working in slipped_workings(solve(problem.beam), chance).items():
            mark = variant.mark({"q": working.elastic_curve()})["q"]
            if mark.verdict != "correct":
                outcomes[mark.mistake and mark.mistake == mistake] += 1
    assert outcomes[True] >= 0.9 * outcomes.total()
    assert not outcomes[False]
