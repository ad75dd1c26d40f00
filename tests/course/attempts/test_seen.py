"""What a student has opened, read and left in draft, and the warnings that follow."""

import pytest

from grader.course.assignments import overview, printing
from grader.course.attempts import answering, extensions, hints_and_solutions, variants
from grader.course.gradebook import gradebook, overrides, statistics
from tests.support.classroom import DAY, HOUR, START, WRONG, right


def progress(room, student, assignment):
    return overview.get_assignment(room.service, student, assignment).problems[0]


def cell(room, assignment):
    (row,) = gradebook.assignment_gradebook(room.service, room.instructor, assignment).rows.items
    return row.problems.get("tip")


def opened(room, assignment):
    """As the statistics, the gradebook and the only student's own page have it."""
    (counts,) = statistics.assignment_statistics(room.service, room.instructor, assignment)
    (row,) = gradebook.assignment_gradebook(room.service, room.instructor, assignment).rows.items
    theirs = overview.get_assignment(
        room.service, room.instructor, assignment, row.student.person_id
    )
    return counts.opened, len(row.problems), int(theirs.problems[0].variant_id is not None)


def printed_variant_id(room, assignment):
    (paper,) = printing.printed_set(room.service, room.instructor, assignment).items
    return paper.problems[0].variant_id


def warnings(room, assignment, actor=None):
    return overview.get_assignment(room.service, actor or room.instructor, assignment).warnings


def extend(room, variant):
    return extensions.grant_extension(
        room.service,
        room.instructor,
        variant.assignment_id,
        variant.person_id,
        due_at=room.now + DAY,
    )


@pytest.mark.parametrize("way", ["draw", "link", "script", "submission"])
def test_a_printed_paper_is_not_opened_until_its_student_opens_it(any_room, way):
    room = any_room
    student, assignment = room.member(student_id="s1"), room.assign()
    printed = variants.get_variant(
        room.service, room.instructor, printed_variant_id(room, assignment)
    )
    assert opened(room, assignment) == (0, 0, 0)
    ways = {
        "draw": lambda: room.draw(student, assignment),
        "link": lambda: variants.get_variant(room.service, student, printed.id),
        "script": lambda: room.draw(room.instructor, assignment, student="s1"),
        "submission": lambda: room.submit(room.instructor, printed, tip=WRONG),
    }
    ways[way]()
    assert opened(room, assignment) == (1, 1, 1)
    assert progress(room, student, assignment).variant_id == printed.id


def test_staff_who_look_at_a_students_problem_do_not_open_it(room):
    student, assignment = room.member(), room.assign()
    room.draw(room.member("assistant"), assignment, person_id=student.person_id)
    room.draw(room.instructor, assignment, person_id=student.person_id, for_staff=True)
    assert opened(room, assignment) == (0, 0, 0)


def test_a_score_given_for_a_paper_counts_though_it_was_never_opened(room):
    student, assignment = room.member(), room.assign()
    variant_id = printed_variant_id(room, assignment)
    overrides.override_score(room.service, room.instructor, variant_id, score=0.5, reason="Paper")
    assert cell(room, assignment).points == progress(room, student, assignment).score == 0.5


@pytest.mark.parametrize("practice", [False, True])
def test_extending_a_student_who_read_the_solution_warns(any_room, practice):
    room = any_room
    student, variant = room.start(due_at=START + HOUR)
    room.now += DAY
    read = room.draw(student, variant.assignment_id, practice=practice)
    hints_and_solutions.solution(room.service, student, read.id)
    expected = ["Student 1 has already read the worked solution to “Cantilever with a tip load”."]
    assert extend(room, variant).warnings == expected
    listed = extensions.list_extensions(room.service, room.instructor, variant.assignment_id)
    assert listed.items[0].warnings == expected


def test_a_solution_read_only_by_staff_or_a_classmate_brings_no_warning(room):
    _, variant = room.start(due_at=START + HOUR)
    classmate = room.member()
    room.now += DAY
    hints_and_solutions.solution(room.service, room.instructor, variant.id)
    hints_and_solutions.solution(
        room.service, classmate, room.draw(classmate, variant.assignment_id).id
    )
    assert extend(room, variant).warnings == []


def test_reopening_for_the_class_warns_of_readers_who_can_still_gain(any_room):
    room = any_room
    assignment = room.assign(due_at=START + HOUR)
    work = [(one, room.draw(one, assignment)) for one in (room.member(), room.member())]
    room.answer(*work[0], **right(work[0][1]))
    room.now += DAY
    for student, variant in work:
        hints_and_solutions.solution(room.service, student, variant.id)
    assert warnings(room, assignment) == []
    room.change(assignment, due_at=room.now + DAY)
    (warning,) = warnings(room, assignment)
    assert warning.startswith("1 student has read the worked solution")


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"due_at": START, "late_penalty": 0.1}, "a late penalty and no closing date"),
        ({"due_at": START, "late_penalty": 0}, "a late penalty and no closing date"),
        ({"due_at": START, "late_penalty_per_day": 0.1}, "a late penalty and no closing date"),
        ({}, "no due date"),
        ({"due_at": START}, None),
        ({"closes_at": START}, None),
        ({"due_at": START, "late_penalty": 0.1, "closes_at": START + DAY}, None),
        ({"due_at": START, "late_penalty": 0.1, "solutions": "when_finished"}, None),
        ({"due_at": START, "late_penalty": 0.1, "solutions": "never"}, None),
    ],
)
def test_staff_are_warned_just_when_solutions_wait_for_a_close_that_never_comes(room, rules, cause):
    assignment = room.assign(**rules)
    assert [cause in one for one in warnings(room, assignment)] == ([True] if cause else [])
    assert warnings(room, assignment, room.member()) == []


def test_a_date_from_the_lms_releases_solutions_and_so_needs_no_warning(room):
    student, variant = room.start()
    with room.service.write() as tx:
        extensions.set_lms_dates(tx, variant.assignment_id, student.person_id, None, START, None)
    assert warnings(room, variant.assignment_id) == []


def test_a_draft_is_flagged_until_it_is_submitted(any_room):
    room = any_room
    student, variant = room.start()

    def flagged():
        names = answering.read_draft(room.service, room.instructor, variant.id).unsubmitted
        assert progress(room, student, variant.assignment_id).has_draft == bool(names)
        assert cell(room, variant.assignment_id).has_draft == bool(names)
        room.now += HOUR
        return names

    def type_in(**answers):
        answering.save_draft(room.service, student, variant.id, answers)

    assert flagged() == []
    type_in(tip="1", reaction="2")
    assert flagged() == ["tip", "reaction"]
    room.answer(student, variant, tip="12")
    assert flagged() == ["reaction"]
    type_in(tip="12 ", reaction=" ")
    assert flagged() == []
    room.answer(student, variant, reaction=right(variant)["reaction"])
    type_in(tip="13", reaction="2")
    assert flagged() == ["tip"]
