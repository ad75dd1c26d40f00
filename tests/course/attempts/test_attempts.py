import pytest

from grader.course.attempts import extensions, submissions, variants
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound
from tests.support.classroom import DAY, HOUR, START, UNREADABLE, WRONG, right


def used(room, variant):
    return {name: one.attempts_used for name, one in room.variant(variant).questions.items()}


def test_right_wrong_and_unreadable_answers_get_their_verdicts(any_room):
    student, variant = any_room.start()
    for text, verdict in [
        (WRONG, "incorrect"),
        (UNREADABLE, "invalid"),
        (right(variant)["tip"], "correct"),
    ]:
        assert any_room.answer(student, variant, tip=text).marks["tip"].verdict == verdict


def test_a_question_left_out_or_blank_is_not_marked_and_costs_nothing(room):
    student, variant = room.start(max_attempts=1)
    assert list(room.answer(student, variant, tip=WRONG, reaction="  ").marks) == ["tip"]
    assert used(room, variant) == {"tip": 1, "reaction": 0}
    blank = room.answer(student, variant, tip="")
    assert (blank.status, blank.marks) == ("graded", {})


def test_an_attempt_is_reserved_on_receipt_and_given_back_if_invalid(room):
    student, variant = room.start(max_attempts=1)
    room.submit(student, variant, tip=UNREADABLE)
    with pytest.raises(Conflict):
        room.submit(student, variant, tip=WRONG)
    room.run_jobs()
    assert used(room, variant)["tip"] == 0
    assert room.variant(variant).score is None


def test_a_submission_that_answers_a_spent_question_is_refused_whole(room):
    student, variant = room.start(max_attempts=1)
    room.answer(student, variant, tip=WRONG)
    with pytest.raises(Conflict, match="tip") as refusal:
        room.submit(student, variant, **right(variant))
    assert refusal.value.code == "no-attempts-left"
    assert used(room, variant) == {"tip": 1, "reaction": 0}


def test_a_repeated_key_returns_the_first_submission_even_after_the_close(room):
    student, variant = room.start(max_attempts=1, due_at=START + HOUR)
    first = submissions.submit(room.service, student, variant.id, {"tip": WRONG}, "k")
    room.now += DAY
    again = submissions.submit(room.service, student, variant.id, {"tip": "1"}, "k")
    assert (again.id, again.answers) == (first.id, {"tip": WRONG})


def test_two_students_may_use_the_same_key(room):
    student, variant = room.start()
    other = room.member()
    theirs = room.draw(other, variant.assignment_id)
    first = submissions.submit(room.service, student, variant.id, {"tip": "1"}, "k")
    assert submissions.submit(room.service, other, theirs.id, {"tip": "1"}, "k").id != first.id


def test_an_unknown_question_is_refused_with_the_real_ones(room):
    student, variant = room.start()
    with pytest.raises(Invalid, match="tip, reaction"):
        room.submit(student, variant, tpi="1")


def test_an_answer_with_unstorable_characters_is_kept_and_invalid(any_room):
    student, variant = any_room.start()
    graded = any_room.answer(student, variant, tip="1\x002", reaction="\ud800")
    assert {mark.verdict for mark in graded.marks.values()} == {"invalid"}


def test_a_job_is_woken_only_after_its_submission_is_committed(room):
    student, variant = room.start()
    seen = []
    room.service.waker = lambda _, row_id: seen.append(room.submission(row_id).status)
    room.submit(student, variant, tip="1")
    assert seen == ["queued"]


def test_a_submission_is_accepted_when_the_broker_is_down(room):
    student, variant = room.start()

    def broken(*_):
        raise ConnectionError

    room.service.waker = broken
    assert room.submission(room.submit(student, variant, tip="1").id).status == "queued"


def test_with_no_late_policy_the_due_date_closes_the_assignment(room):
    student, variant = room.start(due_at=START + HOUR)
    room.now += HOUR
    assert not room.submit(student, variant, tip="1").late
    room.now += HOUR / 3600
    with pytest.raises(Conflict, match="closed"):
        room.submit(student, variant, tip="1")


def test_a_student_sees_no_problem_before_the_assignment_opens(room):
    student, assignment = room.member(), room.assign(opens_at=START + HOUR)
    printed = room.draw(room.instructor, assignment, person_id=student.person_id)
    with pytest.raises(Forbidden):
        room.draw(student, assignment)
    with pytest.raises(Forbidden):
        variants.get_variant(room.service, student, printed.id)
    with pytest.raises(Conflict, match="not open"):
        room.submit(room.instructor, printed, tip="1")
    room.now += HOUR
    assert room.draw(student, assignment).id == printed.id


def test_a_hidden_assignment_does_not_exist_for_students(room):
    student, variant = room.start()
    room.change(variant.assignment_id, hidden=True)
    with pytest.raises(NotFound):
        room.submit(student, variant, tip="1")


def test_an_extension_gives_one_student_more_time_and_attempts(room):
    student, variant = room.start(due_at=START + HOUR, max_attempts=1)
    other = room.member()
    theirs = room.draw(other, variant.assignment_id)
    room.answer(student, variant, tip=WRONG)
    extensions.grant_extension(
        room.service,
        room.member("assistant"),
        variant.assignment_id,
        student.person_id,
        due_at=START + 2 * DAY,
        extra_attempts=1,
    )
    room.now += DAY
    assert room.answer(student, variant, **right(variant)).score == 1
    with pytest.raises(Conflict, match="closed"):
        room.submit(other, theirs, tip="1")


def test_an_extension_cannot_take_time_away(room):
    student, variant = room.start(due_at=START + DAY)
    grant = (room.service, room.instructor, variant.assignment_id, student.person_id)
    with pytest.raises(Invalid, match="earlier"):
        extensions.grant_extension(*grant, due_at=START + HOUR)
    extensions.grant_extension(*grant, due_at=START + 2 * DAY)
    room.change(variant.assignment_id, due_at=START + 5 * DAY)
    assert room.variant(variant).terms.due_at == START + 5 * DAY
    room.change(variant.assignment_id, due_at=None)
    assert room.variant(variant).terms.closes_at is None


def test_an_extension_outlasts_the_dates_that_the_lms_sends(room):
    student, variant = room.start(due_at=START + 9 * DAY)
    whose = (variant.assignment_id, student.person_id)

    def launch(due_at):
        with room.service.write() as tx:
            extensions.set_lms_dates(tx, *whose, None, due_at, None)
        return room.variant(variant).terms.due_at

    assert launch(START + DAY) == START + DAY
    extensions.grant_extension(room.service, room.instructor, *whose, due_at=START + 3 * DAY)
    assert launch(START + 2 * DAY) == START + 3 * DAY
    extensions.remove_extension(room.service, room.instructor, *whose)
    assert room.variant(variant).terms.due_at == START + 2 * DAY


def test_an_instructor_may_submit_for_a_student_and_an_assistant_may_not(room):
    _, variant = room.start()
    assert room.answer(room.instructor, variant, **right(variant)).score == 1
    with pytest.raises(Forbidden):
        room.submit(room.member("assistant"), variant, tip="1")
