import subprocess
import sys
from datetime import timedelta

import pytest

from grader.course.attempts import extensions
from grader.course.grading import failures, grading
from grader.course.problems import variant_content
from grader.course.service.errors import Conflict, Forbidden
from tests.support.classroom import CANTILEVER, HOUR, WRONG, right


def claim(room, stage="marking"):
    room.now += timedelta(minutes=1)
    return grading.claim_overdue(room.service, stage, 10)


def test_grading_twice_changes_nothing(any_room):
    student, variant = any_room.start(max_attempts=3)
    first = any_room.answer(student, variant, tip=WRONG)
    before = any_room.variant(variant)
    assert grading.grade(any_room.service, first.id)
    grading.give_up(any_room.service, first.id, "too late to matter")
    assert (any_room.submission(first.id), any_room.variant(variant)) == (first, before)


def test_the_verdict_comes_from_the_stored_key_whatever_diagnosis_does(room, monkeypatch):
    student, variant = room.start()
    monkeypatch.setattr(variant_content.Recipe, "variant", lambda _: 1 / 0)
    marks = room.answer(student, variant, tip=WRONG, reaction=right(variant)["reaction"]).marks
    assert (marks["tip"].verdict, marks["reaction"].verdict) == ("incorrect", "correct")


def test_a_wrong_answer_waits_for_diagnosis_and_a_right_one_does_not(room):
    student, variant = room.start()
    good = room.submit(student, variant, **right(variant))
    bad = room.submit(student, variant, tip=WRONG)
    assert grading.grade(room.service, good.id, diagnose=False)
    assert not grading.grade(room.service, bad.id, diagnose=False)
    assert (claim(room), claim(room, "diagnosis")) == ([], [bad.id])


def test_diagnosis_that_keeps_killing_its_worker_does_not_cost_the_verdict(room, monkeypatch):
    student, variant = room.start()
    sent = room.submit(student, variant, tip=WRONG)
    grading.grade(room.service, sent.id, diagnose=False)

    def die(_):
        raise SystemExit

    monkeypatch.setattr(variant_content.Recipe, "variant", die)
    for _ in range(room.service.settings.job_tries - 2):
        assert claim(room, "diagnosis") == [sent.id]
        with pytest.raises(SystemExit):
            grading.grade(room.service, sent.id)
    claim(room, "diagnosis")
    grading.grade(room.service, sent.id)
    assert room.submission(sent.id).marks["tip"].verdict == "incorrect"


def test_a_sweep_finds_only_what_has_waited_and_leases_it(any_room):
    student, variant = any_room.start()
    sent = any_room.submit(student, variant, tip="1")
    assert grading.claim_overdue(any_room.service, "marking", 10) == []
    assert claim(any_room) == [sent.id]
    assert grading.claim_overdue(any_room.service, "marking", 10) == []
    assert grading.backlog(any_room.service) == grading.GradingBacklog(1, 60, 0)
    assert claim(any_room) == [sent.id]


def test_a_job_that_always_fails_costs_no_attempt_and_can_be_retried(any_room):
    room = any_room
    student, variant = room.start(max_attempts=1, due_at=room.now, late_penalty=0.5)
    sent = room.submit(student, variant, **right(variant))
    while claim(room):
        grading.note_failure(room.service, sent.id, ValueError("bad\x00key"))
    assert room.submission(sent.id).status == "failed"
    assert room.variant(variant).questions["tip"].attempts_left == 1
    (listed,) = failures.list_failed(room.service, room.instructor, room.course_id).items
    assert (listed.id, listed.name, listed.failure) == (
        sent.id,
        student.name,
        "ValueError: bad�key",
    )

    with pytest.raises(Forbidden):
        failures.retry(room.service, student, sent.id)
    room.now += HOUR
    failures.retry(room.service, room.instructor, sent.id)
    room.run_jobs()
    assert room.submission(sent.id).score == 1
    assert room.variant(variant).questions["tip"].attempts_left == 0
    assert grading.backlog(room.service) == grading.GradingBacklog(0, 0, 0)


def test_a_job_that_always_kills_its_worker_ends_as_failed(room):
    student, variant = room.start()
    sent = room.submit(student, variant, tip="1")
    for _ in range(room.service.settings.job_tries + 1):
        claim(room)
    grading.grade(room.service, sent.id)
    assert room.submission(sent.id).status == "failed"


def test_a_retry_cannot_pass_the_attempt_limit(room):
    student, variant = room.start(max_attempts=1)
    lost = room.submit(student, variant, **right(variant))
    grading.give_up(room.service, lost.id, "fault")
    room.answer(student, variant, tip=WRONG)
    with pytest.raises(Conflict, match="extra attempt"):
        failures.retry(room.service, room.instructor, lost.id)
    extensions.grant_extension(
        room.service, room.instructor, variant.assignment_id, student.person_id, extra_attempts=1
    )
    failures.retry(room.service, room.instructor, lost.id)
    room.run_jobs()
    assert room.variant(variant).score == 1


def test_a_mark_worked_out_under_terms_that_then_changed_is_worked_out_again(room, monkeypatch):
    student, variant = room.start(due_at=room.now - HOUR, late_penalty=0.5)
    room.submit(student, variant, **right(variant))
    mark_answers = grading.mark_answers

    def mark_while_the_date_moves(*arguments):
        room.change(variant.assignment_id, due_at=room.now + HOUR)
        return mark_answers(*arguments)

    monkeypatch.setattr(grading, "mark_answers", mark_while_the_date_moves)
    room.run_jobs()
    assert room.variant(variant).score == 1


@pytest.mark.parametrize(("carried", "verdict"), [(False, "incorrect"), (True, "partial")])
def test_an_error_is_carried_from_an_earlier_submission_when_turned_on(room, carried, verdict):
    source = CANTILEVER + "  wall: {ask: reaction_moment(A), unit: kN*m}\n"
    room.save_problem("tip", source)
    student, variant = room.start(carried_errors=carried)
    load, length = (variant.parameters[name]["value"] for name in ("P", "L"))
    moment = 1.37 * load * length
    # EIy = RL³/6 - ML²/2, integrating from the wall with the student's own moment.
    tip = (load * length**3 / 6 - moment * length**2 / 2) / 50
    room.submit(student, variant, wall=f"{moment:.5g}", reaction=f"{load:g}")
    follow_on = room.submit(student, variant, tip=f"{tip:.5g}")
    grading.grade(room.service, follow_on.id)
    assert room.submission(follow_on.id).marks["tip"].verdict == verdict


def test_marking_does_not_load_sympy():
    check = "import sys, grader.course.grading.grading; sys.exit('sympy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
