"""Stories of real tests, told over HTTP. Each problem asks for 3 kN and for 6 kN."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import pytest
from sqlalchemy import update

from grader.course.exams import handing_in, outside_help, preparing, starting
from grader.course.people import courses, members, people
from grader.store.tables import ProblemVersion
from tests.support.api import Api
from tests.support.classroom import UNREADABLE, migrated_settings

SOURCE = """\
title: Hoist {name}
statement: A hoist lifts 3 kN, and another twice that.
questions:
  a: {{ask: 3 kN, unit: kN, prompt: What does the first carry?}}
  b: {{ask: 6 kN, unit: kN, prompt: What does the second carry?}}
"""
POOL = ["p1", "p2", "p3", "p4", "p5"]
POOLED = ["fixed", {"pool": POOL, "draw": 2, "points": 3}]
MINUTE, SECOND = timedelta(minutes=1), timedelta(seconds=1)


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    with Api(migrated_settings(tmp_path_factory.mktemp("exams"))) as api:
        for name in [*POOL, "fixed", "spare", "easy", "hard"]:
            api.room.save_problem(name, SOURCE.format(name=name))
        yield api


class Hall:
    """A course of its own, with one test in it."""

    def __init__(self, api):
        self.api, self.room, self.teacher = api, api.room, api.room.instructor
        self.course_id = courses.create_course(self.room.service, self.teacher, "Solids").id
        self.began = self.room.now

    def set(self, problems=("fixed",), **rules):
        body = {"title": "Test", "problems": problems, "course_id": self.course_id}
        reply = self.api(self.teacher, "POST", "/assignments", body | {"rules": self.timed(rules)})
        self.id = reply.json.get("id")
        return reply

    def timed(self, rules):
        return {
            name: (self.began + value * MINUTE).isoformat() if name.endswith("_at") else value
            for name, value in rules.items()
        }

    def student(self, name="Student"):
        service = self.room.service
        student_id = str(members.list_members(service, self.teacher, self.course_id).total)
        added = members.add_member(
            service, self.teacher, self.course_id, name=name, student_id=student_id
        )
        return people.actor_for(service, added.person_id)

    def ask(self, actor, method, path="", body=None):
        return self.api(actor, method, f"/assignments/{self.id}{path}", body)

    def start(self, actor, **body):
        return self.ask(actor, "POST", "/start", body or None)

    def end(self, student):
        """In minutes from the story's beginning."""
        return (datetime.fromisoformat(self.start(student).json["ends_at"]) - self.began) / MINUTE

    def open(self, actor, problem="fixed"):
        return self.ask(actor, "POST", "/variants", {"problem": problem})

    def sit(self, problem="fixed"):
        student = self.student()
        assert self.start(student).status_code == 200
        return student, f"/variants/{self.open(student, problem).json['id']}"

    def submit(self, student, variant, **answers):
        reply = self.api(student, "POST", f"{variant}/submissions", {"answers": answers})
        self.room.run_jobs()
        return reply

    def save(self, student, variant, **answers):
        return self.api(student, "PATCH", f"{variant}/draft", {"answers": answers})

    def score(self, actor, variant):
        return self.api(actor, "GET", variant).json["score"]

    def extend(self, student, **terms):
        return self.ask(self.teacher, "PUT", f"/extensions/{student.person_id}", self.timed(terms))

    def at(self, minutes, seconds=0):
        self.room.now = self.began + minutes * MINUTE + seconds * SECOND
        handing_in.hand_in(self.room.service)
        self.room.run_jobs()


@pytest.fixture
def hall(api):
    return Hall(api)


def test_a_student_keeps_their_draw_and_the_rest_of_the_pool_is_closed(hall):
    hall.set(POOLED, time_limit_minutes=30)
    student = hall.student()
    first = hall.start(student).json
    hall.at(5)
    assert hall.start(student).json == first
    assert (first["problems"][0], len(first["problems"])) == ("fixed", 3)
    opens = {name: hall.open(student, name).status_code for name in POOL}
    assert opens == {name: 200 if name in first["problems"] else 403 for name in POOL}
    seen = hall.ask(student, "GET")
    assert (seen.json["maximum"], [one["id"] for one in seen.json["problems"]]) == (
        7,
        first["problems"],
    )
    assert [name for name in POOL if f'"{name}"' in seen.text] == first["problems"][1:]


def test_draws_differ_and_every_total_is_out_of_the_same_maximum(hall):
    hall.set(POOLED)
    students = [hall.student() for _ in range(12)]
    draws = [[one["id"] for one in hall.ask(s, "GET").json["problems"]] for s in students]
    assert len(set(map(tuple, draws))) > 1
    variant = hall.open(students[0], draws[0][1]).json["id"]
    hall.submit(students[0], f"/variants/{variant}", a="3", b="6")
    book = hall.api(hall.teacher, "GET", f"/courses/{hall.course_id}/gradebook").json
    assert book["columns"][0]["maximum"] == 7
    assert max(row["total"] for row in book["rows"]["items"]) == 3
    assert "Total (out of 7)" in hall.ask(hall.teacher, "GET", "/gradebook.csv").text


def test_nothing_is_shown_before_the_start_even_once_papers_are_printed(hall):
    hall.set(POOLED, time_limit_minutes=30)
    student = hall.student()
    (paper,) = hall.ask(hall.teacher, "POST", "/papers").json["items"]
    variant = f"/variants/{paper['problems'][0]['variant_id']}"
    assert hall.ask(student, "GET").json["problems"] == []
    refused = [hall.open(student), hall.api(student, "GET", variant)]
    refused += [hall.submit(who, variant, a="3") for who in (student, hall.teacher)]
    assert {reply.json["code"] for reply in refused} == {"not-started"}
    hall.at(60)
    assert hall.start(student).json["problems"] == [one["problem"] for one in paper["problems"]]
    assert hall.end(student) == 90


def test_two_devices_that_start_together_get_one_clock_and_one_draw(hall):
    hall.set(POOLED, time_limit_minutes=30)
    student = hall.student()

    def start(_):
        hall.room.now += SECOND
        return starting.start(hall.room.service, student, hall.id)

    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(start, range(3))
    assert others == [first, first]


def test_a_test_starts_only_while_it_is_open_and_ends_no_later_than_its_close(hall):
    hall.set(time_limit_minutes=60, opens_at=10, due_at=100)
    late, absent = hall.student(), hall.student()
    assert hall.start(late).json["code"] == "not-open"
    hall.at(90)
    assert hall.end(late) == 100
    hall.at(101)
    assert (hall.start(absent).status_code, hall.start(late).status_code) == (409, 200)


def test_an_answer_in_the_grace_is_taken_in_full_and_a_later_one_is_refused(hall):
    hall.set(time_limit_minutes=30, due_at=30, closes_at=30, late_penalty=0.5)
    student, variant = hall.sit()
    hall.at(30, 10)
    assert hall.submit(student, variant, a="3").json["late"] is False
    hall.at(30, 31)
    late = hall.submit(student, variant, b="6"), hall.save(student, variant, b="6")
    assert [reply.status_code for reply in late] == [409, 409]
    assert hall.score(student, variant) == 0.5


def test_extra_minutes_move_the_end_and_reopen_a_test_that_has_just_ended(hall):
    hall.set(time_limit_minutes=30)
    student, variant = hall.sit()
    hall.extend(student, extra_minutes=15)
    assert hall.end(student) == 45
    hall.at(50)
    hall.ask(hall.teacher, "POST", "/extra-time", {"minutes": 3, "person_id": student.person_id})
    assert hall.end(student) == 53
    hall.save(student, variant, a="3")
    hall.at(54)
    assert hall.score(student, variant) == 0.5


def test_time_and_a_half_holds_in_every_test_and_runs_past_the_close(hall):
    student = hall.student()
    path = f"/courses/{hall.course_id}/allowances/{student.person_id}"
    hall.api(hall.teacher, "PUT", path, {"time_factor": 1.5})
    hall.set(time_limit_minutes=20)
    assert hall.ask(student, "GET").json["terms"]["time_limit_minutes"] == hall.end(student) == 30
    hall.set(time_limit_minutes=60, due_at=60, late_penalty=0.5, closes_at=60)
    hall.extend(student, extra_minutes=10)
    assert hall.end(student) == 100
    hall.at(99)
    variant = f"/variants/{hall.open(student).json['id']}"
    hall.submit(student, variant, a="3", b="6")
    assert hall.score(student, variant) == 1


def test_practice_on_a_topic_is_closed_while_the_clock_runs(hall):
    hall.set(time_limit_minutes=30)
    student, _ = hall.sit()
    assert hall.api(student, "POST", "/practice", {}).json["code"] == "practice-closed"
    hall.at(31)
    outside_help.require_no_running_test(hall.room.service, student)


def test_a_dead_laptop_loses_nothing_that_was_saved(hall):
    hall.set(time_limit_minutes=30)
    student, variant = hall.sit()
    hall.save(student, variant, a="3")
    hall.save(student, variant, b="6")
    hall.at(29)
    assert hall.score(hall.teacher, variant) is None
    hall.at(31)
    hall.at(32)
    assert hall.score(hall.teacher, variant) == 1
    assert hall.api(student, "GET", f"{variant}/submissions").json["total"] == 1


def test_the_newest_answer_to_each_question_is_the_one_handed_in(hall):
    hall.set(time_limit_minutes=30, feedback="on_release", scoring="last")
    student, variant = hall.sit()
    hall.save(student, variant, a="1", b="6")
    hall.at(1)
    hall.submit(student, variant, a="3", b="6")
    hall.at(2)
    hall.save(student, variant, b="7")
    hall.at(31)
    newest = hall.api(student, "GET", f"{variant}/submissions").json["items"][0]
    assert (newest["answers"], hall.score(hall.teacher, variant)) == ({"b": "7"}, 0.5)


def test_marks_appear_at_each_students_own_close(hall):
    hall.set(feedback="after_close", due_at=60)
    (student, variant), (ill, theirs) = hall.sit(), hall.sit()
    hall.extend(ill, due_at=120)
    hall.submit(student, variant, a="3")
    hall.submit(ill, theirs, a="3")
    assert (hall.score(student, variant), hall.score(hall.teacher, variant)) == (None, 0.5)
    hall.at(61)
    assert (hall.score(student, variant), hall.score(ill, theirs)) == (0.5, None)
    hall.ask(hall.teacher, "POST", "/release")
    assert hall.score(ill, theirs) is None
    hall.at(121)
    assert hall.score(ill, theirs) == 0.5


def test_marks_wait_past_the_close_for_a_release_which_can_be_taken_back(hall):
    hall.set(feedback="on_release", due_at=60)
    student, variant = hall.sit()
    hall.submit(student, variant, a="3")
    hall.at(61)
    assert hall.ask(student, "POST", "/release").status_code == 403
    assert hall.api(student, "GET", f"{variant}/solution").status_code == 403
    assert hall.score(student, variant) is None
    hall.ask(hall.teacher, "POST", "/release")
    assert (hall.score(student, variant), hall.ask(student, "GET").json["points"]) == (0.5, 0.5)
    hall.ask(hall.teacher, "DELETE", "/release")
    assert hall.score(student, variant) is None


def test_an_unreadable_answer_is_named_at_once_and_costs_no_attempt(hall):
    hall.set(feedback="on_release", max_attempts=1)
    student, variant = hall.sit()
    answers = {"answers": {"a": UNREADABLE, "b": "5"}}
    marks = hall.api(student, "POST", f"{variant}/submissions", answers).json["marks"]
    assert {name: mark["verdict"] for name, mark in marks.items()} == {"a": "invalid"}
    assert hall.submit(student, variant, a="3").status_code == 202
    assert hall.submit(student, variant, b="6").status_code == 409
    assert hall.score(hall.teacher, variant) == 0.5


def test_a_right_answer_can_be_changed_and_staff_are_warned_if_guesses_would_pay(hall):
    assert "several guesses" in str(hall.set(feedback="on_release").json["warnings"])
    assert "guesses" not in str(hall.set(feedback="on_release", scoring="last").json["warnings"])
    student, variant = hall.sit()
    hall.submit(student, variant, a="3", b="6")
    assert hall.submit(student, variant, a="4").status_code == 202
    assert hall.score(hall.teacher, variant) == 0.5


def test_an_access_code_starts_the_clock_once_and_cannot_be_read_or_guessed(hall):
    hall.set(time_limit_minutes=30, access_code="Blue Heron")
    student, guesser = hall.student(), hall.student()
    assert hall.start(student).json["code"] == "wrong-access-code"
    assert "Heron" not in hall.ask(student, "GET").text
    hall.at(5)
    assert hall.start(student, access_code=" blueheron").status_code == 200
    assert hall.end(student) == 35
    assert hall.start(hall.teacher, student="new-1").json["problems"] == ["fixed"]
    tries = [hall.start(guesser, access_code=str(n)).status_code for n in range(11)]
    assert tries == [422] * 10 + [429]


def test_after_a_fire_alarm_everyone_has_longer_and_the_invigilator_sees_it(hall):
    hall.set(time_limit_minutes=60, due_at=60)
    student, variant = hall.sit()
    hall.student("Zero Shows")
    hall.submit(student, variant, a="3")
    hall.at(20)
    hall.save(student, variant, b="5")
    hall.ask(hall.teacher, "POST", "/extra-time", {"minutes": 10})
    rows = hall.ask(hall.teacher, "GET", "/sittings").json["items"]
    assert {(r["state"], r["seconds_left"], r["submitted"], r["saved"]) for r in rows} == {
        ("sitting", 50 * 60, 1, 1),
        ("not_started", None, 0, 0),
    }
    hall.at(69)
    assert hall.submit(student, variant, b="6").status_code == 202


def test_a_pool_can_grow_during_a_test_but_no_student_loses_a_problem(hall):
    hall.set(POOLED, time_limit_minutes=30)
    student = hall.student()
    drawn = hall.start(student).json["problems"]

    def change(pool, draw):
        problems = ["fixed", {"pool": pool, "draw": draw}]
        return hall.ask(hall.teacher, "PATCH", body={"problems": problems})

    assert change(["spare", *POOL], 2).json["maximum"] == 7
    assert change(POOL, 1).status_code == 409
    assert change([name for name in POOL if name != drawn[1]], 2).status_code == 409
    assert hall.start(student).json["problems"] == drawn
    copy = hall.ask(hall.teacher, "POST", "/copies", {}).json
    assert copy["pools"] == [{"pool": ["spare", *POOL], "draw": 2, "points": 3}]


@pytest.mark.parametrize(
    ("problems", "said"),
    [
        ([{"pool": POOL, "draw": 6}], "cannot draw 6"),
        ([{"pool": POOL, "draw": 0}], "draw"),
        (["p1", {"pool": POOL}], "chosen twice"),
        ([{"pool": ["p1", "nonesuch"]}], "nonesuch"),
    ],
)
def test_a_pool_that_makes_no_sense_is_refused_with_the_reason(hall, problems, said):
    reply = hall.set(problems)
    assert (reply.status_code, said in reply.json["detail"]) == (422, True)


def test_staff_are_warned_of_a_pool_that_is_uneven_in_rating_or_in_past_scores(hall):
    pool = [{"pool": ["easy", "hard"]}]
    assert "pool" not in str(hall.set(pool).json["warnings"])
    hall.set(["easy", "hard"])
    for student in [hall.student() for _ in range(5)]:
        for problem, answer in (("easy", "6"), ("hard", "5")):
            variant = f"/variants/{hall.open(student, problem).json['id']}"
            hall.submit(student, variant, a="3", b=answer)
    with hall.room.service.write() as tx:
        for problem, rating in (("easy", 1), ("hard", 3)):
            tx.session.execute(
                update(ProblemVersion).filter_by(problem=problem).values(difficulty=rating)
            )
    warnings = str(hall.set(pool).json["warnings"])
    assert "differ in difficulty" in warnings
    assert "100% on “Hoist easy” and 50% on “Hoist hard”" in warnings


def test_a_prepared_test_starts_without_solving_and_shows_nothing_sooner(hall, monkeypatch):
    student = hall.student()
    hall.set(POOLED, time_limit_minutes=30, opens_at=-(10**6))
    preparing.prepare_due_tests(hall.room.service)
    assert hall.ask(hall.teacher, "GET", "/gradebook").json["rows"]["items"][0]["problems"] == {}
    monkeypatch.setattr(hall.room.service, "sandbox", None)
    assert len(hall.start(student).json["problems"]) == 3


def test_joining_two_entries_who_both_sat_it_gives_no_more_than_the_maximum(hall):
    hall.set([{"pool": POOL, "draw": 1}], time_limit_minutes=30)
    kept, *duplicates = students = [hall.student() for _ in range(4)]
    for student in students:
        (problem,) = hall.start(student).json["problems"]
        hall.submit(student, f"/variants/{hall.open(student, problem).json['id']}", a="3", b="6")
    _, path, _ = hall.api.operations["join_members"]
    for duplicate in duplicates:
        where = path.format(course_id=hall.course_id, person_id=kept.person_id)
        hall.api(hall.teacher, "POST", where, {"duplicate_id": duplicate.person_id})
    (row,) = hall.ask(hall.teacher, "GET", "/gradebook").json["rows"]["items"]
    assert row["total"] == 1
