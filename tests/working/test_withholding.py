import pytest

from grader.working.checker import check_working

SLOPE = "EIy' = 12.5x^2 - 20<x-3>^2 + C1"
TRIES = [
    ("sag", "y(3) = {} mm", -18.75),
    ("sag", "δ_C = {} mm down", 18.75),
    ("sag", "EIy(3) = {}", -375),
    ("sag", "at x = 3.01, 2y = {}", -0.0375),
    ("sag", "y_C + y(0) + R_A = 25 + ({})", -0.01875),
    ("sag", "z = y_C\nz*2 = {}", -0.0375),
    ("sag", "deflection at C = {} mm", -18.75),
    ("sag", "δ = {} mm down", 18.75),
    ("sag", "EIy = K + A(x-3) + B(x-3)^2 + C(x-3)^3 for 0<x<3\nK = {}", -375),
    ("prop", "R_B = {}", 15),
    ("prop", "8B_y - {} = 0", 120),
    ("prop", "R_B + 0.0001R_A = {}", 15),
    ("prop", "R_A = 40 - R_B = {}", 25),
    ("prop", "V(8) = {}", -15),
    ("prop", "V = {} for 3 < x < 8", -15),
    ("prop", "x from B\nR_B = {}", 15),
    ("tilt", "y'(0) = {}", -0.008125),
    ("tilt", SLOPE + "\nC1 = {}", -162.5),
    ("tilt", "EIy' = 12.5x^2 - 20<x-3>^2 + 2C1\nC1 = {}", -81.25),
    ("where", "x = {}", 3.718),
    ("where", "θ({}) = 0", 3.718),
    ("bending", "M = {}x - 40<x-3>", 25),
    ("bending", "EIy'' = {}x for 0 < x < 3", 25),
    ("held", "y({}) = 0", 8),
]


@pytest.mark.parametrize(("question", "text", "right"), TRIES)
def test_a_try_at_an_answer_that_counts_is_told_nothing(span, question, text, right):
    told = [
        check_working(span, text.format(value).split("\n"), [question])[-1]
        for value in (right, right * 0.8)
    ]
    assert {(each.verdict, each.submit_as) for each in told} == {("unchecked", question)}
    assert told[0].message == told[1].message


def test_the_steps_towards_an_answer_are_still_checked(span):
    lines = ["R_A + R_B = 40", "R_A = 25", "M = 25x - 40<x-3>", SLOPE, "y(8) = 0", "C1 = -162.5"]
    assert {each.verdict for each in check_working(span, lines, ["sag", "prop"])} == {"correct"}


def test_no_later_line_tells_whether_a_withheld_one_was_right(span):
    def later(guess):
        lines = [f"y_C = {guess} mm", "R_B = 15.4", "R_A = 24.6", "M_C = 75"]
        return check_working(span, lines, ["sag"])[1:]

    assert later(-18.75) == later(-12)


def test_only_a_value_of_the_quantity_itself_is_offered_as_the_answer(span):
    value, multiple = check_working(span, ["y_C = -375/EI = -18.75 mm", "EIy_C = -375"], ["sag"])
    assert (value.answer, multiple.answer) == ("-18.75 mm", None)
