import json

import pytest
from sqlalchemy import select

from grader.course.attempts import answering, extensions
from grader.course.gradebook import overrides
from grader.course.people import members, merging, people, privacy
from grader.course.roster import roster
from grader.course.service.errors import Conflict, Invalid, NotFound
from grader.store.base import Base
from tests.support.classroom import WRONG, right

HEADINGS = "Name,Student ID,E-mail\n"


def upload(room, rows, **options):
    data = (HEADINGS + rows).encode()
    done = roster.import_roster(room.service, room.instructor, room.course_id, data, **options)
    return done.added, done.updated, done.unchanged, done.dropped


def students(room):
    listed = members.list_members(room.service, room.instructor, room.course_id, role="student")
    return [(one.name, one.student_id, one.email) for one in listed.items if one.active]


def test_importing_again_updates_people_and_never_joins_them_by_name(any_room):
    assert upload(any_room, "Student,1,\nStudent,2,two@example.edu\n") == (2, 0, 0, 0)
    again = "Student 1,1,one@example.edu\nStudent,2,\nStudent,3,\n"
    assert upload(any_room, again) == (1, 1, 1, 0)
    assert upload(any_room, ",,one@example.edu\n", drop_absent=True) == (0, 0, 1, 2)
    assert students(any_room) == [("Student 1", "1", "one@example.edu")]


def test_one_bad_row_imports_nobody(room):
    upload(room, "Student 1,1,one@example.edu\nStudent 2,2,two@example.edu\n")
    with pytest.raises(Invalid, match=r"Line 3: .* two people"):
        upload(room, "Student 3,3,\nStudent 1,1,two@example.edu\n")
    assert len(students(room)) == 2


def test_a_roster_never_demotes_staff(room):
    assistant = room.member("assistant", email="ta@example.edu")
    assert upload(room, "Assistant,9,ta@example.edu\n") == (0, 0, 0, 0)
    whom = (room.service, room.instructor, room.course_id, assistant.person_id)
    assert members.get_member(*whom).role == "assistant"


def test_a_roster_joins_a_student_known_only_by_id_to_their_account(any_room):
    room = any_room
    variant = room.draw(room.instructor, room.assign(), student="101")
    room.answer(room.instructor, variant, **right(variant))
    account = room.member(email="one@example.edu")
    upload(room, "Student 1,101,one@example.edu\n")
    assert students(room) == [("Student 1", "101", "one@example.edu")]
    assert room.draw(account, variant.assignment_id).score == 1


def test_a_large_roster_takes_no_more_statements_than_a_small_one(room):
    def cost(numbers):
        rows = "".join(f"Student {n},{n},s{n}@example.edu\n" for n in numbers)
        return len(room.statements(lambda: upload(room, rows)))

    assert cost(range(3)) == cost(range(100, 400))


@pytest.mark.parametrize("keep_is_better", [True, False])
def test_joining_two_students_keeps_all_their_work_and_counts_the_better(any_room, keep_is_better):
    room = any_room
    assignment = room.assign(max_attempts=2)
    keep, duplicate = room.member(), room.member(student_id="7", email="old@example.edu")
    better, worse = (keep, duplicate) if keep_is_better else (duplicate, keep)
    good, bad = room.draw(better, assignment), room.draw(worse, assignment)
    room.answer(better, good, **right(good))
    room.answer(worse, bad, tip=WRONG)
    extensions.grant_extension(
        room.service, room.instructor, assignment, duplicate.person_id, extra_attempts=1
    )
    merging.join_members(
        room.service, room.instructor, room.course_id, keep.person_id, duplicate.person_id
    )
    counted = room.draw(room.instructor, assignment, student="7")
    assert (counted.id, counted.person_id, counted.terms.max_attempts) == (
        good.id,
        keep.person_id,
        3,
    )
    assert (room.variant(bad).person_id, room.variant(bad).practice) == (keep.person_id, True)
    assert people.actor_by_email(room.service, "old@example.edu") == keep
    assert len(students(room)) == 1


def test_joining_gives_no_way_into_an_account_that_belongs_elsewhere(room):
    room.other_instructor()
    victim = room.member(email="other@example.edu")
    puppet = room.member(email="puppet@example.edu")
    merging.join_members(
        room.service, room.instructor, room.course_id, victim.person_id, puppet.person_id
    )
    assert people.actor_by_email(room.service, "puppet@example.edu") == puppet


def test_a_course_keeps_an_instructor(room):
    whom = (room.service, room.instructor, room.course_id, room.instructor.person_id)
    with pytest.raises(Conflict, match="at least one instructor"):
        members.update_member(*whom, role="student")
    room.member()
    with pytest.raises(Conflict, match="only instructor"):
        privacy.erase_person(room.service, room.instructor.person_id)


def busy_student(room):
    student = room.member(name="Unusual Name", email="unusual@example.edu", student_id="U-77")
    variant = room.draw(student, room.assign(max_attempts=5))
    room.answer(student, variant, tip="unusual answer")
    answering.save_draft(room.service, student, variant.id, {"tip": "unusual draft"})
    overrides.override_score(room.service, room.instructor, variant.id, score=1, reason="unusual")
    extensions.grant_extension(
        room.service,
        room.instructor,
        variant.assignment_id,
        student.person_id,
        extra_attempts=1,
        reason="unusual illness",
    )
    return student, variant


def test_an_export_holds_a_students_own_data_and_no_key(any_room):
    student, variant = busy_student(any_room)
    any_room.draw(any_room.member(name="Classmate"), variant.assignment_id)
    text = json.dumps(privacy.export_person(any_room.service, student.person_id))
    for held in ("U-77", "unusual answer", "unusual draft", "unusual illness", "A cantilever"):
        assert held in text
    for withheld in ("seed", "answer_key", "Classmate", "password"):
        assert withheld not in text


def test_erasure_leaves_no_trace_in_any_table(any_room):
    room = any_room
    student, variant = busy_student(room)
    classmate = room.draw(room.member(), variant.assignment_id)
    privacy.erase_member(room.service, room.instructor, room.course_id, student.person_id)
    with room.service.read() as tx:
        rows = [tx.session.execute(select(table)).all() for table in Base.metadata.sorted_tables]
    everything = str([[tuple(row) for row in table] for table in rows]).lower()
    for trace in ("unusual", "u-77", student.person_id, variant.id):
        assert trace not in everything
    assert room.variant(classmate) == classmate


def test_an_instructor_erases_only_their_own_courses_part(room):
    student, _ = busy_student(room)
    colleague, their_course = room.other_instructor()
    members.add_member(room.service, colleague, their_course, email="unusual@example.edu")
    privacy.erase_member(room.service, room.instructor, room.course_id, student.person_id)
    left = privacy.export_person(room.service, student.person_id)
    assert [course["course_id"] for course in left["courses"]] == [their_course]
    privacy.erase_person(room.service, student.person_id)
    with pytest.raises(NotFound):
        people.actor_for(room.service, student.person_id)
