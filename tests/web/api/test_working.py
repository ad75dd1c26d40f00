"""A cantilever of length L with a tip load P: its wall carries P and PL."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from grader.course.attempts import working
from grader.course.service.errors import Conflict
from grader.working.limits import LONGEST_LINE, MOST_LINES
from tests.support.classroom import DAY, START, WRONG, right


def givens(variant):
    return variant.parameters["P"]["value"], variant.parameters["L"]["value"]


def check(api, actor, variant, *lines):
    return api(actor, "POST", f"/variants/{variant.id}/working", {"lines": list(lines)})


def verdicts(reply):
    return [line["verdict"] for line in reply.json["lines"]]


def test_neither_help_is_released_by_default(api):
    student, variant = api.room.start()
    steps = f"/variants/{variant.id}/steps"
    replies = [
        check(api, student, variant, "M_A = PL"),
        check(api, api.room.instructor, variant, "M_A = PL"),
        api(student, "GET", steps),
        api(student, "POST", steps, {"answers": {"M_A": "PL"}}),
    ]
    assert {(each.status_code, each.json["code"]) for each in replies} == {(403, "not-released")}


def test_after_an_attempt_lines_are_judged_and_no_attempt_is_used(api):
    student, variant = api.room.start(working="after_attempt", max_attempts=3)
    assert check(api, student, variant, "M_A = PL").status_code == 403
    api.room.answer(student, variant, tip=WRONG)
    reply = check(api, student, variant, "Moments", "M_A = 2PL", "M = Px - 2PL", "y(0) = 0")
    assert verdicts(reply) == ["unchecked", "incorrect", "follows", "correct"]
    assert api.room.variant(variant).questions["tip"].attempts_left == 2


def test_an_answer_is_judged_only_once_its_question_stops_counting(api):
    room = api.room
    rules = {"working": "always", "max_attempts": 1, "due_at": START + DAY, "practice": "always"}
    student, variant = room.start(**rules)
    lines = ("R_A = P", "y_B = -PL^3/(3EI)")
    withheld = check(api, student, variant, *lines).json["lines"]
    assert [(each["verdict"], each["submit_as"]) for each in withheld] == [
        ("unchecked", "reaction"),
        ("unchecked", "tip"),
    ]
    practice = room.draw(student, variant.assignment_id, practice=True)
    assert verdicts(check(api, student, practice, *lines)) == ["correct", "correct"]
    room.submit(student, variant, reaction="(((")
    assert verdicts(check(api, student, variant, *lines)) == ["unchecked", "unchecked"]
    room.run_jobs()
    room.answer(student, variant, reaction=right(variant)["reaction"])
    assert verdicts(check(api, student, variant, *lines)) == ["correct", "unchecked"]
    room.change(variant.assignment_id, due_at=START - DAY)
    assert verdicts(check(api, student, variant, *lines)) == ["correct", "correct"]


def test_working_and_steps_share_one_limit_and_staff_see_every_check(api):
    student, variant = api.room.start(working="always", guided_steps="always", working_checks=2)
    load, length = givens(variant)
    steps = f"/variants/{variant.id}/steps"
    assert api(student, "GET", steps).json["steps"][0]["id"] == "R_A"
    boxes = {"R_A": f"{load}", "M_A": f"{load * length}", "moment": ""}
    reply = api(student, "POST", steps, {"answers": boxes})
    assert (verdicts(reply), reply.json["checks_left"]) == (["unchecked", "correct"], 1)
    assert check(api, student, variant, "M_A = PL/2").json["checks_left"] == 0
    refused = check(api, student, variant, "M_A = PL")
    assert (refused.status_code, refused.json["code"]) == (409, "no-checks-left")
    seen = api(api.room.member("assistant"), "GET", f"/variants/{variant.id}/working").json
    assert [each["lines"][0]["text"] for each in seen["items"]] == ["M_A = PL/2", f"{load}"]


def test_checks_made_at_once_cannot_pass_the_limit(api):
    student, variant = api.room.start(working="always", working_checks=2)

    def is_checked(_):
        try:
            return bool(working.check_working(api.room.service, student, variant.id, ["M_A = PL"]))
        except Conflict:
            return False

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(is_checked, range(4))) == 2


@pytest.mark.parametrize(
    ("path", "body", "said"),
    [
        ("working", {"lines": ["1 = 1"] * (MOST_LINES + 1)}, f"{MOST_LINES} lines"),
        ("working", {"lines": ["1" * (LONGEST_LINE + 1)]}, "Line 1"),
        ("working", {"lines": [" "]}, "nothing to check"),
        ("steps", {"answers": {"R_Z": "1"}}, "R_A, M_A, moment"),
    ],
)
def test_a_refusal_says_why_and_uses_no_check(api, path, body, said):
    student, variant = api.room.start(working="always", guided_steps="always")
    reply = api(student, "POST", f"/variants/{variant.id}/{path}", body)
    assert (reply.status_code, said in reply.json["detail"]) == (422, True)
    assert api(student, "GET", f"/variants/{variant.id}/working").json["total"] == 0


def test_staff_see_the_commonest_wrong_step_with_each_student_counted_once(api):
    room = api.room
    assignment = room.assign(working="always")
    for checks in (
        ["M = -Px^2"],
        ["M_A = 3PL", "M_A = 2PL", "M_A = PL"],
        ["M_A = 2PL"],
        ["M_A = PL"],
    ):
        student = room.member()
        variant = room.draw(student, assignment)
        for line in checks:
            check(api, student, variant, line)
    (problem,) = api(room.instructor, "GET", f"/assignments/{assignment}/statistics").json["items"]
    steps = [(each["stage"], each["students"]) for each in problem["wrong_steps"]]
    assert (problem["checked_working"], steps) == (4, [("equilibrium", 2), ("moment", 1)])
    path = f"/courses/{room.course_id}/members/{student.person_id}/data"
    assert "M_A = PL" in api(room.instructor, "GET", path).text
