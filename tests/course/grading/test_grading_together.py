"""Several submissions marked with one commit end as each would have alone."""

import pytest
from sqlalchemy import select

from grader.course.grading import grading
from grader.store.tables import IssuedVariant
from tests.support.classroom import HOUR, UNREADABLE, WRONG, right


def class_of(room, count, **rules):
    assignment = room.assign(**rules)
    students = [room.member() for _ in range(count)]
    return [(student, room.draw(student, assignment)) for student in students]


def statuses(room, sent):
    return [room.submission(one).status for one in sent]


def test_each_gets_its_own_marks_and_a_wrong_one_goes_to_diagnosis(any_room):
    room = any_room
    starts = class_of(room, 4, due_at=room.now - HOUR, late_penalty=0.2)
    first, second, third, fourth = starts
    sent = [
        room.submit(*first, **right(first[1])).id,
        room.submit(*second, reaction=right(second[1])["reaction"]).id,
        room.submit(*third, tip=UNREADABLE).id,
        room.submit(*fourth, tip=WRONG).id,
    ]
    remainder = grading.grade_together(room.service, [*sent, "no such row"])
    assert remainder == grading.Remainder(to_diagnose=sent[3:], to_grade=[])
    assert statuses(room, sent) == ["graded", "graded", "graded", "queued"]
    ends = [room.variant(variant) for _, variant in starts]
    assert [end.score for end in ends] == pytest.approx([0.8, 0.2, None, None])
    assert [end.questions["tip"].attempts_used for end in ends] == [1, 0, 0, 1]
    assert grading.grade_together(room.service, sent[:3]) == grading.Remainder([], [])


def test_a_second_submission_to_one_variant_is_left_for_its_own_turn(any_room):
    room = any_room
    student, variant = room.start()
    sent = [
        room.submit(student, variant, **{name: text}).id for name, text in right(variant).items()
    ]
    assert grading.grade_together(room.service, sent[::-1]).to_grade == sent[1:]
    room.run_jobs()
    assert [room.submission(one).score for one in sent] == [0.75, 1]


def test_one_that_another_worker_stores_meanwhile_is_counted_once(any_room, monkeypatch):
    room = any_room
    starts = class_of(room, 3)
    sent = [room.submit(student, variant, **right(variant)).id for student, variant in starts]
    mark_answers = grading.mark_answers

    def mark_while_another_worker_does(*arguments):
        monkeypatch.undo()
        grading.grade(room.service, sent[1])
        return mark_answers(*arguments)

    monkeypatch.setattr(grading, "mark_answers", mark_while_another_worker_does)
    assert sorted(grading.grade_together(room.service, sent).to_grade) == sorted(sent)
    assert statuses(room, sent) == ["queued", "graded", "queued"]
    room.run_jobs()
    ends = [room.variant(variant) for _, variant in starts]
    assert [(end.score, end.pending, end.questions["tip"].attempts_used) for end in ends] == [
        (1, 0, 1)
    ] * 3


@pytest.mark.parametrize("any_room", ["postgresql"], indirect=True)
def test_a_busy_variant_holds_up_no_other(any_room):
    room = any_room
    starts = class_of(room, 3)
    sent = [room.submit(student, variant, **right(variant)).id for student, variant in starts]
    with room.service.write() as tx:
        tx.session.execute(
            select(IssuedVariant).where(IssuedVariant.id == starts[0][1].id).with_for_update()
        )
        assert grading.grade_together(room.service, sent).to_grade == sent[:1]
    assert statuses(room, sent) == ["queued", "graded", "graded"]


def test_one_that_has_been_tried_before_is_marked_alone(room):
    starts = class_of(room, 2)
    suspect = room.submit(*starts[0], **right(starts[0][1])).id
    room.now += HOUR
    assert grading.claim_overdue(room.service, "marking", 1) == [suspect]
    fresh = room.submit(*starts[1], **right(starts[1][1])).id
    assert grading.grade_together(room.service, [suspect, fresh]).to_grade == [suspect]
    assert statuses(room, [suspect, fresh]) == ["queued", "graded"]
