import pytest

from grader.course.assignments import printing
from grader.course.attempts import answering, hints_and_solutions, variants
from grader.course.gradebook import gradebook
from grader.course.people import members
from grader.course.service.errors import Conflict, Forbidden, NotFound
from tests.support.classroom import DAY, HOUR, START, UNREADABLE, WRONG, right, tip_deflection


def test_the_same_student_always_gets_the_same_variant_and_classmates_get_others(room):
    assignment = room.assign()
    drawn = [room.draw(room.instructor, assignment, student=f"s{number}") for number in range(20)]
    assert len({variant.statement for variant in drawn}) == 20
    assert room.draw(room.instructor, assignment, student="s7") == drawn[7]


def test_a_student_is_found_by_id_or_by_the_address_on_the_roster(room):
    student = room.member(student_id="007", email="ada@example.edu")
    assignment = room.assign()
    for identifier in ("007", "Ada@example.edu"):
        assert room.draw(room.instructor, assignment, student=identifier).person_id == (
            student.person_id
        )


def test_a_student_cannot_draw_for_another_or_learn_who_is_enrolled(room):
    room.member(student_id="007")
    student, assignment = room.member(), room.assign()
    messages = set()
    for identifier in ("007", "008"):
        with pytest.raises(Forbidden) as refusal:
            room.draw(student, assignment, student=identifier)
        messages.add(refusal.value.message)
    assert len(messages) == 1


def test_a_dropped_student_keeps_their_work_for_their_return(room):
    student, variant = room.start()
    room.answer(student, variant, **right(variant))
    whom = (room.service, room.instructor, room.course_id, student.person_id)
    members.update_member(*whom, active=False)
    with pytest.raises(Conflict, match="dropped"):
        room.draw(room.instructor, variant.assignment_id, person_id=student.person_id)
    members.update_member(*whom, active=True)
    assert room.draw(student, variant.assignment_id).score == 1


def test_practice_opens_once_graded_attempts_are_over_and_never_counts(room):
    student, variant = room.start(max_attempts=1)
    room.answer(student, variant, tip=WRONG)
    with pytest.raises(Conflict, match="graded attempts are over"):
        room.draw(student, variant.assignment_id, practice=True)
    room.answer(student, variant, reaction=right(variant)["reaction"])
    practice = room.draw(student, variant.assignment_id, practice=True)
    assert practice.statement != variant.statement
    room.answer(student, practice, tip=WRONG)
    assert room.answer(student, practice, **right(practice)).score == 1
    book = gradebook.assignment_gradebook(room.service, room.instructor, variant.assignment_id)
    assert book.rows.items[0].total == 0.25


def test_practice_shuts_again_when_graded_attempts_reopen(room):
    student, variant = room.start(due_at=START + HOUR)
    room.now += DAY
    practice = room.draw(student, variant.assignment_id, practice=True)
    room.change(variant.assignment_id, due_at=START + 2 * DAY)
    with pytest.raises(Conflict, match="Practice"):
        room.submit(student, practice, tip="1")


def test_a_last_attempt_still_being_marked_releases_nothing(room):
    student, variant = room.start(max_attempts=1, solutions="when_finished")
    room.submit(student, variant, tip=UNREADABLE, reaction=UNREADABLE)
    waiting = room.variant(variant)
    assert (waiting.solution_available, waiting.practice_available) == (False, False)


def test_by_default_the_solution_waits_until_late_work_closes_too(room):
    student, variant = room.start(due_at=START, closes_at=START + DAY)
    room.answer(student, variant, **right(variant))
    room.now += HOUR
    with pytest.raises(Forbidden):
        hints_and_solutions.solution(room.service, student, variant.id)
    room.now += DAY
    solution = hints_and_solutions.solution(room.service, student, variant.id)
    assert solution.answers["tip"].value == pytest.approx(tip_deflection(variant.parameters))
    assert solution.html and solution.methods[solution.method] is None


def test_a_practice_variant_does_not_give_the_solution_early(room):
    student, variant = room.start(practice="always", solutions="when_finished")
    practice = room.draw(student, variant.assignment_id, practice=True)
    room.answer(student, practice, **right(practice))
    with pytest.raises(Forbidden):
        hints_and_solutions.solution(room.service, student, practice.id)


def test_a_method_that_does_not_apply_says_why(room):
    _, variant = room.start()
    solution = hints_and_solutions.solution(
        room.service, room.instructor, variant.id, "three-moment"
    )
    assert solution.html == "" and solution.methods["three-moment"]


def test_hints_come_one_at_a_time_once_allowed(room):
    student, variant = room.start(hints="after_attempt")
    room.answer(student, variant, tip=UNREADABLE)
    with pytest.raises(Forbidden):
        hints_and_solutions.next_hint(room.service, student, variant.id)
    room.answer(student, variant, tip=WRONG)
    assert hints_and_solutions.shown_hints(room.service, student, variant.id).shown == []
    first = hints_and_solutions.next_hint(room.service, student, variant.id)
    assert len(first.shown) == 1
    assert hints_and_solutions.shown_hints(room.service, student, variant.id) == first


def test_each_part_keeps_its_own_count_of_hints(room):
    student, variant = room.start(hints="always")
    first, second = variant.questions
    for question in (first, first, second):
        hints_and_solutions.next_hint(room.service, student, variant.id, question)
    assert room.variant(variant).part_hints_shown == {first: 2, second: 1}
    counts = [
        len(hints_and_solutions.shown_hints(room.service, student, variant.id, question).shown)
        for question in (first, second, None)
    ]
    assert counts == [2, 1, 0]
    with pytest.raises(NotFound):
        hints_and_solutions.next_hint(room.service, student, variant.id, "no such part")


def test_a_preview_uses_no_attempt_and_is_the_same_whatever_the_key(room):
    student, variant = room.start(max_attempts=1)
    other = room.member()
    theirs = room.draw(other, variant.assignment_id)
    text = right(variant)["tip"]
    preview = answering.preview_answer(room.service, student, variant.id, "tip", text)
    assert preview.ok
    assert preview == answering.preview_answer(room.service, other, theirs.id, "tip", text)
    assert room.variant(variant).questions["tip"].attempts_left == 1


def test_a_draft_is_kept_and_replaced(any_room):
    student, variant = any_room.start()
    for text in ("8.", "8.31 mm"):
        answering.save_draft(any_room.service, student, variant.id, {"tip": text})
    assert answering.read_draft(any_room.service, student, variant.id).answers == {"tip": "8.31 mm"}


def test_staff_can_try_an_unopened_assignment_and_start_again(room):
    assignment = room.assign(hidden=True, opens_at=START + DAY, max_attempts=1)
    trial = room.draw(room.instructor, assignment)
    assert trial.trial and room.answer(room.instructor, trial, **right(trial)).score == 1
    assert gradebook.assignment_gradebook(room.service, room.instructor, assignment).rows.total == 0
    variants.reset_trial(room.service, room.instructor, assignment)
    assert room.draw(room.instructor, assignment).questions["tip"].attempts_left == 1


def test_a_printed_set_holds_each_students_own_variant_and_the_key_on_request(room):
    _, variant = room.start()
    latecomer = room.member()
    asked = (room.service, room.instructor, variant.assignment_id)
    first, second = (paper.problems[0] for paper in printing.printed_set(*asked).items)
    assert (first.variant_id, first.answers) == (variant.id, {})
    assert second.variant_id == room.draw(latecomer, variant.assignment_id).id
    keyed = printing.printed_set(*asked, with_key=True).items[0].problems[0]
    assert keyed.answers["tip"].value == pytest.approx(tip_deflection(variant.parameters))
