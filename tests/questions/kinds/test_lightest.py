"""S and I are from the AISC tables: W14x22 29 and 199, W12x26 33.4 and 204, W16x26 38.4 and 301."""

import pytest

from grader import TemplateError
from grader.lint import lint
from grader.presenting.present import present
from tests.support.templates import changed, template

FLOOR = """\
parameters: {w: 1.25 kip/ft, allowed: 24 ksi}
beam:
  length: 20 ft
  E: 29000 ksi
  supports: [{type: pin, at: 0}, {type: roller, at: 20 ft}]
  loads: [{type: distributed, down: w}]
questions:
  pick:
    lightest: [W14x30, W12x26, W16x26, W14x22]
    such_that: [max_bending_stress() <= allowed]
"""


def floor(*replacements):
    return template(changed(*replacements, source=FLOOR))


@pytest.mark.parametrize(
    ("replacements", "name"),
    [
        # M = 750 kip in needs S = 31.25, and of the two at 26 lb/ft the first wins.
        ((), "W12x26"),
        # A sag of 0.6 in needs I = 259.
        (("allowed]", "allowed, abs(max_deflection()) <= (0.6 in)]"), "W16x26"),
        # 26 lb/ft is 38.7 kg/m, and an IPE270, with S = 26.2 in^3, is lighter but too weak.
        (("W14x30, W12x26", "IPE300, IPE270"), "W16x26"),
        (("w: 1.25", "w: 1"), "W14x22"),
    ],
)
def test_the_lightest_section_that_meets_every_condition_is_right(replacements, name):
    problem = floor(*replacements)
    assert problem.variant(0).answers["pick"].correct == [name]
    assert not [each for each in lint(problem, 1) if each.severity == "fault"]


def test_an_indeterminate_beam_has_its_moment_before_it_has_a_section():
    moment = "questions:\n  M: {ask: max_moment(), unit: kip*ft}"
    problem = floor("type: pin", "type: fixed", "questions:", moment)
    answers = problem.variant(0).answers
    assert (answers["M"].value, answers["pick"].correct) == (-1.25 * 20**2 / 8, ["W12x26"])
    assert not [each for each in lint(problem, 1) if each.severity == "fault"]


def test_the_student_is_told_the_limit_and_each_row_of_the_table():
    prompt = present(floor().variant(0)).questions["pick"]
    assert "the greatest bending stress is at most 24 ksi" in prompt.text
    assert prompt.kind == "choice"
    assert prompt.layout["options"][0]["text"] == (
        "W14×30: 30 lb/ft, depth 13.8 in, A = 8.85 in², I = 291 in⁴, S = 42 in³"
    )


def test_it_is_a_fault_when_no_section_serves():
    with pytest.raises(TemplateError, match=":9: with these values none of the sections"):
        _ = floor("w: 1.25", "w: 5").variant(0).answers


def test_lint_warns_when_rounding_could_change_the_choice():
    assert "unfair-choice" in {each.code for each in lint(floor("w: 1.25", "w: 1.33"), 1)}
