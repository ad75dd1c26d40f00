from itertools import permutations

import pytest
from pytest import approx

from grader.course.assignments import assignments, overview
from grader.course.assignments.assignments import ProblemChoice
from grader.course.attempts import extensions
from grader.course.gradebook import overrides
from grader.course.grading import grading
from grader.course.scoring import scores
from grader.course.service.errors import Invalid
from grader.store.tables import Assignment
from tests.support.classroom import (
    CANTILEVER,
    DAY,
    HOUR,
    START,
    UNREADABLE,
    WRONG,
    right,
    tip_deflection,
)


def totals(room, assignment_id):
    with room.service.read() as tx:
        return scores.totals(tx, assignment_id)


def test_a_problems_score_is_the_weighted_mean_of_its_questions(room):
    student, variant = room.start()
    assert room.answer(student, variant, reaction=right(variant)["reaction"]).score == 0.25
    assert room.answer(student, variant, tip=right(variant)["tip"]).score == 1


@pytest.mark.parametrize(("scoring", "expected"), [("best", 0.75), ("last", 0)])
def test_the_best_attempt_counts_unless_the_instructor_chooses_the_last(room, scoring, expected):
    student, variant = room.start(scoring=scoring)
    for text in (right(variant)["tip"], WRONG, UNREADABLE):
        submission = room.answer(student, variant, tip=text)
    assert submission.score == room.variant(variant).score == expected


def test_an_invalid_answer_is_never_the_last_attempt(room):
    student, variant = room.start(scoring="last")
    room.answer(student, variant, **right(variant))
    assert room.answer(student, variant, tip=UNREADABLE).score == 1


def test_changing_to_the_last_attempt_rescores_what_is_stored(any_room):
    student, variant = any_room.start()
    any_room.answer(student, variant, **right(variant))
    last = any_room.answer(student, variant, tip=WRONG)
    any_room.change(variant.assignment_id, scoring="last")
    assert any_room.variant(variant).score == any_room.submission(last.id).score == 0.25


@pytest.mark.parametrize(
    ("scoring", "expected"), [("best", [0.75, 1, 1]), ("last", [0.75, 0.25, 0.25])]
)
def test_the_order_in_which_jobs_finish_changes_no_score(room, scoring, expected):
    assignment = room.assign(scoring=scoring)
    for order in permutations(range(3)):
        student = room.member()
        variant = room.draw(student, assignment)
        sent = [
            room.submit(student, variant, tip=right(variant)["tip"]),
            room.submit(student, variant, tip=WRONG, reaction=right(variant)["reaction"]),
            room.submit(student, variant, tip=UNREADABLE),
        ]
        for index in order:
            grading.grade(room.service, sent[index].id)
        assert [room.submission(one.id).score for one in sent] == expected
        final = room.variant(variant)
        assert (final.score, final.pending) == (expected[-1], 0)
        assert final.questions["tip"].attempts_used == 2


def test_lateness_goes_by_receipt_and_not_by_grading(room):
    student, variant = room.start(due_at=START + HOUR, late_penalty=0.5)
    sent = room.submit(student, variant, **right(variant))
    room.now += DAY
    room.run_jobs()
    assert room.submission(sent.id).score == 1


@pytest.mark.parametrize(
    ("delay", "expected"), [(HOUR, 0.7), (DAY, 0.7), (DAY + HOUR, 0.6), (30 * DAY, 0)]
)
def test_the_penalty_grows_with_each_day_begun(room, delay, expected):
    student, variant = room.start(due_at=START, late_penalty=0.2, late_penalty_per_day=0.1)
    room.now += delay
    late = room.answer(student, variant, **right(variant))
    assert (late.late, late.score) == (True, approx(expected))
    assert late.marks["tip"].score == 1


def test_a_late_attempt_takes_nothing_from_one_made_in_time(room):
    student, variant = room.start(due_at=START, late_penalty=0.5)
    room.answer(student, variant, tip=right(variant)["tip"])
    room.now += HOUR
    assert room.answer(student, variant, **right(variant)).score == 0.75 + 0.25 * 0.5


def test_the_penalty_is_the_one_in_force_when_the_attempt_was_received(room):
    student, variant = room.start(due_at=START, late_penalty=0.25)
    room.now += HOUR
    room.submit(student, variant, **right(variant))
    room.change(variant.assignment_id, late_penalty=0.9, scoring="last")
    room.run_jobs()
    assert room.variant(variant).score == 0.75


def test_an_earlier_due_date_makes_nothing_late_that_was_in_time(room):
    student, variant = room.start(due_at=START + DAY, late_penalty=0.5)
    room.answer(student, variant, **right(variant))
    room.change(variant.assignment_id, due_at=START - DAY)
    assert room.variant(variant).score == 1


def test_an_extension_granted_afterwards_lifts_the_penalty_until_taken_back(any_room):
    room = any_room
    student, variant = room.start(due_at=START, late_penalty=0.5)
    room.now += HOUR
    sent = room.answer(student, variant, **right(variant))
    whose = (room.service, room.instructor, variant.assignment_id, student.person_id)
    extensions.grant_extension(*whose, due_at=START + DAY)
    assert (room.variant(variant).score, room.submission(sent.id).late) == (1, False)
    extensions.remove_extension(*whose)
    assert room.variant(variant).score == 0.5


def test_an_assignments_total_is_the_sum_of_points_times_scores(any_room):
    room = any_room
    room.save_problem("second", CANTILEVER)
    assignment = room.assign([ProblemChoice("tip", 4), ProblemChoice("second", 6)])
    student, idle = room.member(), room.member()
    first, second = room.draw(student, assignment), room.draw(student, assignment, "second")
    room.answer(student, first, **right(first))
    room.answer(student, second, reaction=right(second)["reaction"])
    room.answer(idle, room.draw(idle, assignment), tip=UNREADABLE)
    assert totals(room, assignment) == {student.person_id: scores.Total(5.5, 10, START)}
    view = overview.get_assignment(room.service, student, assignment)
    assert (view.points, view.maximum) == (5.5, 10)


def test_part_marks_for_a_mistake_are_off_until_granted(room):
    for credit, verdict, score in [({}, "incorrect", 0), ({"sign": 0.5}, "partial", 0.375)]:
        student, variant = room.start(mistake_credit=credit)
        graded = room.answer(student, variant, tip=f"{-tip_deflection(variant.parameters):.4g}")
        assert (graded.marks["tip"].verdict, graded.marks["tip"].mistake) == (verdict, "sign")
        assert graded.score == score


def test_an_override_records_who_and_why_and_can_be_taken_back(room):
    student, variant = room.start()
    assistant = room.member("assistant")
    room.answer(student, variant, tip=WRONG)

    def override(**given):
        overrides.override_score(room.service, assistant, variant.id, **given)
        return room.variant(variant).score

    assert override(question="tip", score=0.5, reason="Sound method") == 0.375
    assert room.answer(student, variant, **right(variant)).score == 0.625
    assert override(score=0.0, reason="Copied") == 0
    assert override(score=None, reason="Cleared") == 0.625
    assert override(question="tip", score=None, reason="Solved since") == 1
    record = overrides.list_overrides(room.service, room.instructor, variant.id).items
    assert [(one.author, one.reason) for one in record[-2:]] == [
        (assistant.name, "Copied"),
        (assistant.name, "Sound method"),
    ]
    with pytest.raises(Invalid, match="reason"):
        override(score=1, reason=" ")


def test_each_change_of_score_writes_the_outbox_in_its_own_transaction(room, monkeypatch):
    student, variant = room.start(due_at=START, late_penalty=0.5)
    assignment, queued = variant.assignment_id, []

    def queue(session, assignment_id, person_ids):
        tx = type("Tx", (), {"session": session})
        queued.append(scores.totals(tx, assignment_id, person_ids)[student.person_id].points)

    monkeypatch.setattr(scores, "queue_scores", queue)
    with room.service.write() as tx:
        tx.session.get(Assignment, assignment).reports_scores = True
    room.now += HOUR
    room.answer(student, variant, tip=UNREADABLE)
    room.answer(student, variant, **right(variant))
    room.change(assignment, due_at=START + DAY)
    assignments.update_assignment(
        room.service, room.instructor, assignment, problems=[ProblemChoice("tip", 8)]
    )
    overrides.override_score(room.service, room.instructor, variant.id, score=0.25, reason="r")
    assert queued == [0.5, 1, 8, 2]


def test_a_mark_is_not_stored_if_the_outbox_cannot_be_written(room, monkeypatch):
    student, variant = room.start()
    with room.service.write() as tx:
        tx.session.get(Assignment, variant.assignment_id).reports_scores = True
    monkeypatch.setattr(scores, "queue_scores", lambda *_: 1 / 0)
    sent = room.submit(student, variant, **right(variant))
    with pytest.raises(ZeroDivisionError):
        room.run_jobs()
    assert (room.submission(sent.id).status, room.variant(variant).score) == ("queued", None)
