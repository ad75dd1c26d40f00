"""A 100 by 200 mm cantilever: M = 6 kN m, V = 3 kN, and I = 66.67e6 mm^4."""

import pytest

from grader import FeedbackPolicy
from tests.support.templates import template

CARRYING = FeedbackPolicy(carried_errors=True)
CANTILEVER = """\
cross_section: {shape: rectangle, width: 100 mm, depth: 200 mm}
beam:
  length: 2 m
  E: 10 GPa
  supports: [{type: fixed, at: 0}]
  loads: [{type: force, at: 2 m, down: 3 kN}]
questions:
  axis: {ask: centroid(), unit: mm}
  I: {ask: second_moment(), unit: mm^4}
  S: {ask: section_modulus(), unit: mm^3}
  Q: {ask: first_moment(150 mm), unit: mm^3}
  M: {ask: max_moment(), unit: kN*m}
  peak: {ask: max_bending_stress(), unit: MPa}
  upper: {ask: 'bending_stress(top, 0)', unit: MPa}
  tau: {ask: 'shear_stress(150 mm, 1 m)', unit: MPa}
  tip: {ask: deflection(2 m), unit: mm}
"""


@pytest.mark.parametrize(
    ("earlier", "name", "value"),
    [
        ({"I": "50e6"}, "peak", 6e6 * 100 / 50e6),
        ({"I": "50e6"}, "S", 50e6 / 100),
        ({"I": "50e6"}, "tip", -3e3 * 2000**3 / (3 * 10e3 * 50e6)),
        ({"I": "50e6", "Q": "300e3"}, "tau", 3e3 * 300e3 / (50e6 * 100)),
        ({"axis": "80"}, "I", 2e8 / 3 + 20_000 * 20**2),
        ({"axis": "80", "I": "50e6", "M": "-7"}, "upper", 7e6 * 120 / 50e6),
        ({"S": "480e3"}, "peak", 6e6 / 480e3),
    ],
)
def test_an_answer_that_follows_from_a_wrong_property_loses_no_more(earlier, name, value):
    variant = template(CANTILEVER).variant(0)

    def score(answers, typed):
        return variant.mark(answers | {name: f"{typed:.5g}"}, CARRYING)[name].score

    assert (score(earlier, value), score(earlier, value * 1.07), score({}, value)) == (1, 0, 0)
