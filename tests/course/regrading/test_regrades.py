from datetime import timedelta

import pytest

from grader.course.gradebook import overrides
from grader.course.grading import grading
from grader.course.regrading import regrade_job, regrades
from grader.course.service.errors import Conflict
from tests.support.classroom import CANTILEVER, right, tip_deflection
from tests.support.regrading import confirm, preview

DOUBLED = CANTILEVER.replace("ask: deflection(B)", "ask: 2*deflection(B)")


def faulty_assignment(room, **rules):
    """Pins a version whose key is twice the truth, then saves the correction."""
    room.save_problem("tip", DOUBLED)
    assignment = room.assign(**rules)
    room.save_problem("tip", CANTILEVER)
    return assignment


def changes(room, regrade):
    listed = regrades.list_changes(room.service, room.instructor, regrade.id).items
    return {one.name: (one.before, one.after) for one in listed}


def test_the_preview_shows_whose_scores_move_and_only_confirming_moves_them(any_room):
    room = any_room
    assignment = faulty_assignment(room)
    wronged, lucky, idle = room.member(), room.member(), room.member()
    first, second, _ = (room.draw(one, assignment) for one in (wronged, lucky, idle))
    sent = room.answer(wronged, first, **right(first))
    room.answer(lucky, second, tip=f"{2 * tip_deflection(second.parameters):.5g}")

    regrade = preview(room, assignment)
    expected = {wronged.name: (0.25, 1), lucky.name: (0.75, 0)}
    assert (regrade.status, regrade.done, regrade.raised, regrade.lowered) == ("ready", 3, 1, 1)
    assert changes(room, regrade) == expected
    assert (room.variant(first).score, room.draw(room.member(), assignment).version) == (0.25, 2)

    assert confirm(room, regrade).status == "applied"
    assert changes(room, regrade) == expected
    after = room.variant(first)
    assert (after.score, after.version, after.parameters) == (1, 3, first.parameters)
    assert room.submission(sent.id).marks["tip"].verdict == "correct"
    assert room.submission(sent.id).score == 1


def test_students_keep_their_values_when_the_ranges_change(room):
    _, variant = room.start()
    room.save_problem("tip", CANTILEVER.replace("min: 10, max: 40", "min: 50, max: 90"))
    confirm(room, preview(room, variant.assignment_id))
    assert room.variant(variant).parameters == variant.parameters
    assert room.draw(room.member(), variant.assignment_id).parameters["P"]["value"] >= 50


def test_work_that_arrives_after_the_preview_is_regraded_too(room):
    assignment = faulty_assignment(room)
    early, newcomer = room.member(), room.member()
    first = room.draw(early, assignment)
    regrade = preview(room, assignment)
    second = room.draw(newcomer, assignment)
    room.answer(early, first, **right(first))
    queued = room.submit(newcomer, second, **right(second))
    room.woken.clear()
    confirm(room, regrade)
    assert room.variant(second).pending == 1
    grading.grade(room.service, queued.id)
    assert (room.variant(first).score, room.variant(second).score) == (1, 1)


def test_an_override_and_a_late_penalty_outlast_a_regrade(room):
    assignment = faulty_assignment(room, due_at=room.now - timedelta(hours=1), late_penalty=0.5)
    student = room.member()
    variant = room.draw(student, assignment)
    room.answer(student, variant, **right(variant))
    overrides.override_score(
        room.service, room.instructor, variant.id, question="reaction", score=0, reason="Copied"
    )
    confirm(room, preview(room, assignment))
    assert room.variant(variant).score == 0.375


def test_questions_may_be_added_and_removed(room):
    student, variant = room.start(max_attempts=1)
    room.answer(student, variant, **right(variant))
    old, new = "reaction: {ask: reaction(A), unit: kN}", "turn: {ask: slope(B), unit: rad}"
    room.save_problem("tip", CANTILEVER.replace(old, new))
    confirm(room, preview(room, variant.assignment_id))
    after = room.variant(variant)
    assert {name: one.attempts_left for name, one in after.questions.items()} == {
        "tip": 0,
        "turn": 1,
    }
    assert after.score == 0.75


def test_a_student_whose_values_do_not_fit_keeps_the_old_version_and_is_listed(room):
    student, variant = room.start()
    room.answer(student, variant, **right(variant))
    longer = CANTILEVER.replace("min: 2, max: 4", "min: 6, max: 8")
    room.save_problem("tip", longer.replace("at: B, down", "at: 5 m, down"))
    regrade = confirm(room, preview(room, variant.assignment_id))
    assert (regrade.status, regrade.skipped) == ("applied", 1)
    assert (room.variant(variant).version, room.variant(variant).score) == (1, 1)


def test_a_regrade_can_be_undone_by_naming_the_earlier_version(room):
    student = room.member()
    assignment = faulty_assignment(room)
    variant = room.draw(student, assignment)
    room.answer(student, variant, **right(variant))
    confirm(room, preview(room, assignment))
    confirm(room, preview(room, assignment, version=2))
    assert room.variant(variant).score == 0.25


def test_part_marks_granted_later_reach_stored_work_through_a_regrade(room):
    student, variant = room.start()
    room.answer(student, variant, tip=f"{-tip_deflection(variant.parameters):.4g}")
    room.change(variant.assignment_id, mistake_credit={"sign": 0.5})
    confirm(room, preview(room, variant.assignment_id))
    assert room.variant(variant).score == 0.375


def test_only_a_finished_preview_can_be_confirmed(room):
    assignment = faulty_assignment(room)
    running = regrades.start_regrade(room.service, room.instructor, assignment, "tip")
    with pytest.raises(Conflict, match="previewing"):
        regrades.confirm_regrade(room.service, room.instructor, running.id)
    preview(room, assignment)
    with pytest.raises(Conflict, match="cancelled"):
        regrades.confirm_regrade(room.service, room.instructor, running.id)


def test_a_regrade_whose_worker_died_resumes_from_its_last_batch(any_room, monkeypatch):
    room = any_room
    monkeypatch.setattr(regrade_job, "_PEOPLE_A_BATCH", 2)
    assignment = faulty_assignment(room)
    drawn = [room.draw(room.instructor, assignment, student=f"s{number}") for number in range(5)]
    for variant in drawn:
        room.answer(room.instructor, variant, **right(variant))
    regrade = preview(room, assignment)
    regrades.confirm_regrade(room.service, room.instructor, regrade.id)
    regrade_job.run_batch(room.service, regrade.id)
    assert sorted(room.variant(one).score for one in drawn) == [0.25, 0.25, 0.25, 1, 1]

    room.woken.clear()
    for _ in range(room.service.settings.job_tries):
        room.now += timedelta(minutes=1)
        assert regrade_job.claim_overdue(room.service, 5) == [regrade.id]
        regrade_job.note_failure(room.service, regrade.id, MemoryError())
    assert regrades.get_regrade(room.service, room.instructor, regrade.id).status == "failed"

    finished = confirm(room, regrade)
    assert (finished.status, finished.done, finished.raised) == ("applied", 5, 5)
    assert [room.variant(one).score for one in drawn] == [1] * 5
