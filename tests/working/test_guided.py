import pytest

from grader.template_loader import load_template
from grader.working.guided import check_steps, guided_steps
from tests.support.cases import CASES

SPAN = {
    "R_A": "25 kN",
    "R_B": "15",
    "moment": "25x - 40<x-3>",
    "slope": "12.5x^2 - 20<x-3>^2 + C1",
    "deflection": "25x^3/6 - 20<x-3>^3/3 + C1 x + C2",
    "conditions": "y(0) = 0, y(8) = 0",
    "C2": "0",
    "C1": "-162.5",
}
PROPPED = {
    "moment": "R_A x - M_A - 6x^2",
    "slope": "R_A x^2/2 - M_A x - 2x^3 + C1",
    "deflection": "R_A x^3/6 - M_A x^2/2 - x^4/2 + C1 x + C2",
    "conditions": "y(0) = 0, y'(0) = 0, y(L) = 0",
    "C2": "0",
    "C1": "0",
    "R_A": "5wL/8",
    "M_A": "54 kN m",
    "R_B": "27",
}


def verdicts(variant, answers, counting=()):
    return {name: each.verdict for name, each in check_steps(variant, answers, counting).items()}


def test_reactions_come_first_where_statics_gives_them_and_otherwise_last(span, propped):
    for variant, answers in ((span, SPAN), (propped, PROPPED)):
        assert [step.id for step in guided_steps(variant)] == list(answers)
        assert verdicts(variant, answers) == dict.fromkeys(answers, "correct")


def test_a_step_is_checked_alone_or_against_the_students_earlier_ones(span):
    assert verdicts(span, {"C1": "-162.5"}) == {"C1": "correct"}
    assert verdicts(span, {"C1": "162.5"}) == {"C1": "incorrect"}
    carried = {"R_A": "20", "moment": "20x - 40<x-3>"}
    assert verdicts(span, carried) == {"R_A": "incorrect", "moment": "follows"}


@pytest.mark.parametrize(
    "answers", [{"R_A": "R_A"}, {"moment": "M"}, {"C1": "C1"}, {"conditions": "y(0) = 0"}]
)
def test_a_true_line_that_does_not_finish_the_step_is_not_called_correct(span, answers):
    assert set(verdicts(span, answers).values()) == {"unchecked"}


def test_a_box_that_would_answer_a_question_is_withheld(span):
    told = verdicts(span, SPAN, ["prop", "tilt"])
    assert [name for name, verdict in told.items() if verdict != "correct"] == ["R_B", "C1"]


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("hinged-beam-cantilever-and-suspended-span", "R_A M_A R_C moment conditions"),
        ("beam-resting-on-frame", ""),
        ("three-point-bend-rectangular-bar", ""),
    ],
)
def test_only_steps_that_can_be_checked_are_offered(name, steps):
    variant = load_template(CASES / "structures" / f"{name}.yaml").variant(0)
    assert [step.id for step in guided_steps(variant)] == steps.split()
