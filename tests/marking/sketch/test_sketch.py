"""Diagrams here are worked by statics and from the standard tables."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.marking.answers import key_from_json, key_to_json, mark_answer, preview
from grader.template_loader import read_template
from grader.templates.faults import TemplateError
from tests.support.diagnosed import CANTILEVER, POINT_LOAD, SIMPLE, UNIFORM_LOAD, beam
from tests.support.sketches import sketch

PATCH = "[{type: distributed, to: B, down: w}]"


def key_for(supports, loads, question, **options):
    return beam(supports, loads, f"q: {{{question}}}", **options).answers["q"]


@pytest.fixture(scope="module")
def shear():
    """30 kN at B, 4 m along a span of 10 m."""
    return key_for(SIMPLE, POINT_LOAD, "sketch: shear")


@pytest.fixture(scope="module")
def moment():
    """6 kN/m from A to B. The reaction at A is 19.2 kN, so the shear is zero at 3.2 m."""
    return key_for(SIMPLE, PATCH, "sketch: moment")


RIGHT_SHEAR = sketch((18, "constant", 18), (-12, "constant", -12))
ARCH, FALL = (0, "concave-down", 28.8, (3.2, 30.72)), (28.8, "linear", 0)


def test_right_sketches(shear, moment):
    assert mark_answer(shear, RIGHT_SHEAR).verdict == "correct"
    assert mark_answer(moment, sketch(ARCH, FALL)).verdict == "correct"


def test_values_are_read_as_typed_answers_are(shear):
    typed = sketch(("18 kN", "constant", "18000 N"), ("−12,0", "linear", "-36/3"))
    assert mark_answer(shear, typed).verdict == "correct"


def test_the_tolerance_is_a_share_of_the_greatest_value(shear):
    assert mark_answer(shear, sketch((18, "constant", 18), (-12.18, "linear", -11.82))).score == 1
    assert mark_answer(shear, sketch((18, "constant", 18), (-12.19, "constant", -12.19))).score < 1


def test_a_tolerance_may_be_a_quantity():
    key = key_for(SIMPLE, POINT_LOAD, "sketch: shear, unit: N, tolerance: 1 kN")
    drawn = sketch((17000, "constant", 17000), (-12900, "constant", -12900))
    assert mark_answer(key, drawn).verdict == "correct"


@pytest.mark.parametrize(
    ("segments", "remark"),
    [
        ([(18, "constant", 18), (18, "constant", 18)], "The shear should jump at B."),
        ([(18, "constant", 18), (48, "constant", 48)], "The jump at B goes the wrong way."),
        ([(18, "constant", 18), (-2, "constant", -2)], "Check the size of the jump at B."),
        ([(18, "constant", 18), (-12, "linear", 0)], "between B and C should be level"),
        ([(18, "concave-up", 18), (-12, "constant", -12)], "between A and B should be straight"),
        ([(21, "constant", 21), (-9, "constant", -9)], "Check the shear just left of B."),
    ],
)
def test_feedback_on_a_shear_diagram_names_the_place(shear, segments, remark):
    mark = mark_answer(shear, sketch(*segments))
    assert (mark.verdict, 0 < mark.score < 1) == ("partial", True)
    assert remark in mark.message
    assert not any(letter.isdigit() for letter in mark.message)


@pytest.mark.parametrize(
    ("segments", "remark"),
    [
        ([(0, "concave-down", 28.8), FALL], "The moment has a peak between A and B."),
        ([(0, "concave-down", 28.8, (2, 30.72)), FALL], "Check where the peak between A and B"),
        ([(0, "concave-down", 28.8, (3.2, 35)), FALL], "at the peak between A and B."),
        ([(0, "concave-up", *ARCH[2:]), FALL], "between A and B does not curve like that"),
        ([(0, "linear", 28.8), FALL], "between A and B should be curved"),
        ([ARCH, (20, "linear", 0)], "The moment should not jump at B"),
        ([ARCH, (28.8, "linear", 40)], "between B and C slopes the wrong way"),
        ([ARCH, (28.8, "constant", 28.8)], "between B and C should not be level"),
        ([ARCH, (*FALL, (7, 40))], "between B and C has no such peak"),
    ],
)
def test_feedback_on_a_moment_diagram_names_the_place(moment, segments, remark):
    mark = mark_answer(moment, sketch(*segments))
    assert mark.verdict == "partial"
    assert remark in mark.message
    assert not any(letter.isdigit() for letter in mark.message)


def test_part_marks_count_the_features_that_a_flat_line_misses(shear):
    # There are four values and a jump to get.
    assert mark_answer(shear, sketch((21, "constant", 21), (-9, "constant", -9))).score == 1 / 5
    assert mark_answer(shear, sketch((18, "constant", 18), (-2, "constant", -2))).score == 2 / 5


@pytest.mark.parametrize("shape", ["constant", "linear", "concave-down"])
@pytest.mark.parametrize("level", [0, 1])
def test_a_flat_sketch_earns_nothing(shear, moment, shape, level):
    for key in (shear, moment):
        mark = mark_answer(key, sketch(*[(level, shape, level)] * 2))
        assert (mark.verdict, mark.score) == ("incorrect", 0)


def test_a_diagram_that_is_truly_flat():
    key = key_for(CANTILEVER, "[{type: couple, at: C, clockwise: M}]", "sketch: shear")
    assert mark_answer(key, sketch(*[(0, "constant", 0)] * 2)).verdict == "correct"
    assert mark_answer(key, sketch((0, "constant", 0), (5, "constant", 5))).score == 0


def test_an_upside_down_diagram_is_told_so(moment):
    mark = mark_answer(
        moment, sketch((0, "concave-up", -28.8, (3.2, -30.72)), (-28.8, "linear", 0))
    )
    assert mark.mistake == "sign"
    assert "upside down" in mark.message


@pytest.mark.parametrize(("convention", "sign"), [("up", -1), ("down", 1)])
def test_a_deflected_shape_looks_the_same_in_both_conventions(convention, sign):
    key = key_for(CANTILEVER, POINT_LOAD, "sketch: deflection", top=f"convention: {convention}")
    drawn = sketch((0, "concave-down", 32 * sign), (32 * sign, "linear", "104 mm down"))
    assert mark_answer(key, drawn).verdict == "correct"
    assert (key.layout()["positive"], key.unit) == (convention, "mm")


def test_the_slope_jumps_at_a_hinge():
    supports = "[{type: fixed, at: A}, {type: roller, at: C}]"
    key = key_for(supports, POINT_LOAD, "sketch: slope, unit: mrad", more="EI: EI\n  hinges: [B]")
    # The cantilever carries the load, and the other part turns back through 32 mm in 6 m.
    drawn = sketch((0, "concave-up", -12), (5.333, "constant", 5.333))
    assert mark_answer(key, drawn).verdict == "correct"


def test_a_curve_that_bends_both_ways():
    supports = "[{type: fixed, at: A}, {type: fixed, at: C}]"
    key = key_for(supports, UNIFORM_LOAD, "sketch: deflection")
    drawn = sketch((0, "inflected", -7.2), (-7.2, "inflected", 0, (5, -7.8125)))
    assert mark_answer(key, drawn).verdict == "correct"


@pytest.mark.parametrize("peak", [(), ((4, 48),)])
def test_a_peak_on_a_key_point_may_be_marked_or_not(peak):
    parameters = "L: 8 m, a: 4 m, w: 6 kN/m, EI: {unit: kN*m^2}"
    key = key_for(SIMPLE, UNIFORM_LOAD, "sketch: moment", parameters=parameters)
    drawn = sketch((0, "concave-down", 48, *peak), (48, "concave-down", 0))
    assert mark_answer(key, drawn).verdict == "correct"


def test_the_layout_has_the_key_points_and_no_value():
    parameters = "L: 20 ft, a: 5 ft, P: 8 kip, EI: 1e6 kip*in^2"
    loads = "[{type: force, at: 12.5 ft, down: P}]"
    key = key_for(SIMPLE, loads, "sketch: moment, over: [B, C]", parameters=parameters)
    assert key.layout() == {
        "diagram": "moment",
        "unit": "kip*ft",
        "length_unit": "ft",
        "positive": "up",
        "points": [
            {"name": "B", "at": 5},
            {"name": "12.5 ft", "at": 12.5},
            {"name": "C", "at": 20},
        ],
    }
    assert mark_answer(key, sketch((15, "linear", 37.5), (37.5, "linear", 0))).verdict == "correct"


TWO_MEMBERS = """
parameters: {EI: 9 MN*m^2}
beams:
  AB: {length: 3 m, EI: EI, direction: up, points: {A: 0, B: 3 m}, supports: [{type: fixed, at: A}]}
  CD: {length: 4 m, EI: EI, points: {C: 0, D: 4 m}, loads: [{type: force, at: D, down: 5 kN}]}
links: [{type: rigid, between: [AB.B, CD.C]}]
questions: {q: {sketch: moment%s}}
"""


def test_over_picks_the_member():
    key = read_template(TWO_MEMBERS % ", over: [CD.C, CD.D]", "frame").variant(0).answers["q"]
    assert mark_answer(key, sketch((-20, "linear", 0))).verdict == "correct"


def test_authors_are_told_what_cannot_be_sketched():
    with pytest.raises(TemplateError, match="which one is to be sketched"):
        _ = read_template(TWO_MEMBERS % "", "frame").variant(0).answers
    parameters = "L: 10 m, a: 4 m, P: 30 kN, EI: {unit: kN*m^2}"
    with pytest.raises(TemplateError, match="depends on EI, for which there is no value"):
        key_for(SIMPLE, POINT_LOAD, "sketch: slope", parameters=parameters)
    loads = ", ".join(f"{{type: force, at: {n / 5} m, down: P}}" for n in range(1, 50))
    with pytest.raises(TemplateError, match="51 key points"):
        key_for(SIMPLE, f"[{loads}]", "sketch: shear")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "No answer"),
        ("18, -12", "cannot be read"),
        ("[]", "cannot be read"),
        ("[" * 10_000, "cannot be read"),
        ("{}" + " " * 30_000, "too long"),
        ("{}", "needs a list of points"),
        (sketch((18, "constant", 18)), "has 3 key points"),
        (sketch((18, "constant", ""), (-12, "constant", -12)), "Give the value just left of B"),
        (sketch((18, "constant", 18), (-12, "constant", None)), "Give the value at C"),
        (sketch((True, "constant", 18), (-12, "constant", -12)), "as a number"),
        (sketch((float("nan"), "constant", 18), (-12, "constant", -12)), "Check the value at A"),
        (sketch(("1e200", "constant", 18), (-12, "constant", -12)), "Check the value at A"),
        (sketch(("18 m", "constant", 18), (-12, "constant", -12)), "must be a force"),
        (sketch((18, "wavy", 18), (-12, "constant", -12)), "Give the shape between A and B"),
        (sketch((18, "inflected", 18, ("", 20)), (1, "linear", 2)), "Give the position"),
        (sketch((18, "inflected", 18, (9, 20)), (1, "linear", 2)), "outside that part"),
    ],
    ids=lambda text: text[:24],
)
def test_a_blank_or_malformed_sketch_is_invalid(shear, text, cause):
    mark = mark_answer(shear, text)
    assert (mark.verdict, mark.score) == ("invalid", 0)
    assert cause in mark.message
    assert preview(shear, text).message == mark.message


def test_a_blank_right_side_follows_the_left(moment):
    assert mark_answer(moment, sketch(ARCH, ("", "linear", 0))).verdict == "correct"


def test_a_key_survives_being_stored(moment):
    assert key_from_json(json.loads(json.dumps(key_to_json(moment)))) == moment
    assert mark_answer(moment, moment.model_answer()).verdict == "correct"


VALUES = st.sampled_from([0, 28.8, "30.72", 3.2, -1, 1e-300, "", "x", None, [], {}])
SHAPES = st.sampled_from(["constant", "linear", "concave-down", "inflected", None, ["linear"]])
SEGMENTS = st.tuples(VALUES, SHAPES, VALUES) | st.tuples(
    VALUES, SHAPES, VALUES, st.tuples(VALUES, VALUES)
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(first=SEGMENTS, second=SEGMENTS)
def test_any_sketch_gets_a_verdict_that_fits_its_score(moment, first, second):
    mark = mark_answer(moment, sketch(first, second))
    assert 0 <= mark.score <= 1
    assert (mark.verdict == "correct") == (mark.score == 1)
    assert (mark.verdict == "partial") == (0 < mark.score < 1)
    assert preview(moment, sketch(first, second)).ok == (mark.verdict != "invalid")
