import random
import re
from xml.etree import ElementTree

import pytest

from grader.working.checker import check_working
from grader.working.limits import LONGEST_LINE, MOST_LINES, WorkingTooLongError
from tests.working.test_working_cases import PIECES


def verdicts(variant, *lines):
    return [each.verdict for each in check_working(variant, lines)]


@pytest.mark.parametrize(
    ("line", "verdict"),
    [
        ("B_y = 15", "correct"),
        ("V_B = 15000 N", "correct"),
        ("R_B = 15 kN down", "incorrect"),
        ("R_B = 15 N", "incorrect"),
        ("R_B = 15 m", "unchecked"),
        ("R_B(8 m) - (40 kN)(3 m) = 0", "correct"),
        ("δ_C = 18.75 mm down", "correct"),
        ("y(3) = -19 mm", "correct"),
        ("y(3) = -19.1 mm", "incorrect"),
        ("y(3) = -375/20000 = -0.01875 mm", "incorrect"),
        ("y(3) = -375/EI*1000 = -18.75 mm", "correct"),
        ("y(3) = 0", "incorrect"),
        ("y_C = 18.75 mm", "unchecked"),
        ("y = 0 at x = 0 and x = 8", "correct"),
        ("at x = 0, dy/dx = 0", "incorrect"),
        ("θ_A = 0.4655° clockwise", "correct"),
        ("M = 25x", "incorrect"),
        ("M = 25x (0 < x < 3)", "correct"),
        ("M = 25x - 40<x-3> - 0.5<x-7>", "incorrect"),
        ("V = 25 - 40<x-3>^0", "correct"),
        ("EIy'' = M", "correct"),
        ("EIy' = 12.5x^2 - 20<x-3>^2", "incorrect"),
        ("EIy = 25x^3/6 - 20<x-3>^3/3 + Ax", "correct"),
        ("EIy = 25x^3/6 - 20<x-3>^3/3 + A + B", "incorrect"),
        ("Z_1 = 7", "unchecked"),
        ("With only half the load: R_B = 7.5", "unchecked"),
        ("R_B = 15 +", "unchecked"),
        ("", "unchecked"),
    ],
)
def test_a_line_alone_is_judged_against_the_beam(span, line, verdict):
    assert verdicts(span, line) == [verdict]


def test_rounding_that_is_carried_is_still_correct(span):
    lines = ("EIy = 4.2x^3 - 6.7<x-3>^3 + Ax", "A = -(2150 - 837.5)/8 = -164", "EIy(7) = -136")
    assert verdicts(span, *lines) == ["correct"] * 3


def test_a_true_line_is_correct_after_a_wrong_one_and_a_second_slip_is_blamed(span):
    lines = ("R_B = 20", "R_A = 20", "R_A + R_B = 40", "M = 20x - 20<x-3>")
    assert verdicts(span, *lines) == ["incorrect", "follows", "correct", "incorrect"]


def test_equations_keep_one_sense_of_a_fixing_moment(propped):
    assert verdicts(propped, "M_A = -54", "M_A = 54") == ["correct", "correct"]
    assert verdicts(propped, "M_A = 54 kN m clockwise") == ["incorrect"]
    assert verdicts(propped, "M_A + 6R_B = 216", "M = M_A + 45x - 6x^2")[1] == "incorrect"


def test_the_other_end_is_an_origin_only_when_the_student_says_so(span):
    (alone,) = check_working(span, ["M = 15x - 40<x-5>"])
    assert (alone.verdict, "right end" in alone.message) == ("incorrect", True)
    assert verdicts(span, "x from the right", "M = 15x - 40<x-5>")[1] == "correct"


@pytest.mark.parametrize(
    ("line", "stage"),
    [
        ("EI = 200*100 = 2000 kN m^2", "givens"),
        ("8R_B = 40*5", "equilibrium"),
        ("R_B = 120/8 = 12", "arithmetic"),
        ("M = 25x + 40<x-3>", "moment"),
        ("EIy' = 25x^2 - 20<x-3>^2 + C1", "slope"),
        ("y'(8) = 0", "conditions"),
        ("θ_A = 0.02 rad", "values"),
    ],
)
def test_a_wrong_line_names_its_stage_and_gives_no_value(span, line, stage):
    (result,) = check_working(span, [line])
    assert (result.verdict, result.stage) == ("incorrect", stage)
    assert not re.search("[0-9]", result.message)


def test_working_past_a_limit_is_refused_with_the_limit(span):
    with pytest.raises(WorkingTooLongError, match=f"up to {MOST_LINES} lines"):
        check_working(span, ["R_B = 15"] * (MOST_LINES + 1))
    with pytest.raises(WorkingTooLongError, match=f"Line 2 .* {LONGEST_LINE} is the most"):
        check_working(span, ["R_B = 15", "1" * (LONGEST_LINE + 1)])


def test_names_defined_by_names_cannot_grow_without_bound(span):
    lines = ["z1 = 2", *(f"z{n + 1} = z{n} + z{n} + z{n}" for n in range(1, 50)), "R_B = z50"]
    assert set(verdicts(span, *lines)) == {"unchecked"}


def test_any_text_gets_a_verdict_and_is_typeset_as_text(span, propped):
    draw = random.Random(15)
    lines = [line for piece in PIECES for line in piece["lines"]]
    marks = [
        *"=()<>^/x0'_,:|",
        "<b>",
        "1e999",
        "^999",
        "/0",
        " kN",
        "\\frac",
        "\0",
        "一",
        "y(",
        " at ",
    ]
    for _ in range(40):
        piece = []
        for line in draw.sample(lines, 6):
            cut = draw.randrange(len(line))
            piece.append(line[:cut] + draw.choice(marks) + line[cut + draw.randrange(2) :])
        for result in check_working(draw.choice((span, propped)), piece):
            tags = {node.tag for node in ElementTree.fromstring(f"<p>{result.html}</p>").iter()}
            assert all(tag in ("p", "span", "sub") or tag.startswith("m") for tag in tags)
