"""A beam with no supports, or on ground that pushes up uniformly."""

import pytest

from grader.feedback.explaining import FeedbackPolicy
from grader.mechanics.second_solver.confirmation import Confirmation
from grader.mechanics.solver import floating
from grader.presenting.present import diagrams
from grader.templates.faults import TemplateError
from tests.support.templates import changed
from tests.support.whole_problems import assert_sound, page_of, solutions_of, values_of, variant_of

FOOTING = """\
parameters: {L: 6 m, P: 300 kN}
beam:
  length: L
  supports: [{type: ground}]
  loads: [{type: force, at: L/10, down: P}, {type: force, at: 7*L/10, down: 2*P}]
questions:
  push: {ask: ground_pressure(), unit: kN/m}
  cut: {ask: moment(L/2), unit: kN*m}
  formula: {ask: ground_pressure(), in_terms_of: [P, L]}
  picture: {sketch: shear}
"""
BARGE = """\
parameters: {L: 12 m, w: 8 kN/m}
beam:
  length: L
  loads: [{type: distributed, up: w/2}, {type: distributed, from: L/4, to: 3*L/4, down: w}]
questions:
  peak: {ask: max_moment(), unit: kN*m}
"""
STIFF = ("  length: L\n", "  length: L\n  EI: 9000 kN*m^2\n")


def test_the_ground_pushes_by_the_load_over_the_length():
    variant = variant_of(FOOTING)
    assert values_of(variant) == pytest.approx({"push": 150, "cut": 150 * 3**2 / 2 - 300 * 2.4})
    assert variant.mark({"formula": "3P/L"})["formula"].verdict == "correct"
    assert "The ground pushes up on it uniformly" in page_of(variant)
    assert "load-integration" in solutions_of(variant)
    assert_sound(variant)


def test_a_wrong_pressure_is_carried_into_the_moment():
    answers = {"push": "100", "cut": f"{100 * 3**2 / 2 - 300 * 2.4}"}
    marks = variant_of(FOOTING).mark(answers, FeedbackPolicy(carried_errors=True))
    assert marks["push"].verdict == "incorrect"
    assert marks["cut"].verdict == "partial"


def test_loads_that_balance_need_no_supports():
    variant = variant_of(BARGE)
    assert values_of(variant) == pytest.approx({"peak": 8 * 12**2 / 32})
    assert "has no supports" in page_of(variant)
    assert "no reactions" in solutions_of(variant)[None]
    assert_sound(variant)


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("'tangential_deviation(L, L/2)', unit: m", "deviation"),
        ("strain_energy(), unit: kJ", "energy"),
    ],
)
def test_the_bent_shape_of_a_floating_beam_needs_no_datum(question, expected):
    source = changed(*STIFF, "max_moment(), unit: kN*m", question, source=BARGE)
    variant = variant_of(source)
    # From an end M = 2x², less 4(x − 3)² past the quarter point.
    steps = [(n + 0.5) / 1000 for n in range(6000)]
    moments = [(x, 2 * x**2 - 4 * max(x - 3, 0) ** 2) for x in steps]
    deviation = sum(x * moment for x, moment in moments) / 1000 / 9000
    energy = sum(moment**2 for _, moment in moments) / 1000 / 9000
    wanted = {"deviation": deviation, "energy": energy}[expected]
    assert values_of(variant) == pytest.approx({"peak": wanted})
    assert list(diagrams(variant)) == ["shear", "moment"]
    assert solutions_of(variant)
    assert_sound(variant)


@pytest.mark.parametrize(
    ("source", "change", "fault"),
    [
        (BARGE, ("w/2", "w/3"), "vertical loads do not balance"),
        (BARGE, ("L/4, to: 3*L/4", "0, to: L/2"), "moments do not balance"),
        (BARGE, ("w/2", "4 kN/m", "unit: kN*m", "in_terms_of: [w]"), "in `let`"),
        (BARGE, (*STIFF, "max_moment(), unit: kN*m", "slope(0), unit: rad"), "measured from"),
        (BARGE, ("max_moment(), unit: kN*m", "ground_pressure(), unit: kN/m"), "type: ground"),
        (FOOTING, ("2*P", "P"), r":4: .*mid-length, but it is at 2\.4 m"),
        (FOOTING, ("ground}", "ground}, {type: pin, at: 0}"), ":4: .*only support"),
        (FOOTING, ("ground}", "ground, at: 0}"), ":4: .*has no `at`"),
        (FOOTING, ("type: ground", "type: pin"), ":4: a pin needs `at`"),
        (FOOTING, ("moment(L/2)", "reaction_moment(0)"), ":8: .*ground_pressure"),
    ],
)
def test_what_cannot_float_is_told_why(source, change, fault):
    with pytest.raises(TemplateError, match=fault):
        _ = variant_of(changed(*change, source=source)).answers


def test_a_wrong_pressure_is_caught_by_the_second_solver(monkeypatch):
    right = floating._resultant
    monkeypatch.setattr(floating, "_resultant", lambda *a: (right(*a)[0] * 2, right(*a)[1]))
    monkeypatch.setattr("grader.mechanics.solver.solver._Sweep._explain_failure", lambda _: None)
    assert "ground" in next(Confirmation(variant_of(FOOTING).scope().analysis).disagreements())
