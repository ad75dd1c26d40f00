from grader.course.people import members, people
from grader.store.tables import CourseMember
from tests.support.homework import reply
from tests.support.lms.browsing import words
from tests.support.lms.quirks import ASSISTANT, INSTRUCTOR, LEARNER, LIS
from tests.support.lms.school import Lesson


def add_to_roster(lesson, **details):
    school = lesson.school
    return members.add_member(school.service, school.teacher, lesson.course_id, **details).person_id


def students(lesson):
    return lesson.school.rows(CourseMember, course_id=lesson.course_id, role="student")


def test_roles_follow_the_lms(school):
    lesson = school.lesson()
    gradebook = f"{school.url}/courses/{lesson.course_id}/lms"
    for roles, role, status in [
        ([INSTRUCTOR, ASSISTANT], "assistant", 200),
        ([LEARNER, LIS + "institution/person#Administrator"], "student", 403),
        ([INSTRUCTOR], "instructor", 200),
    ]:
        browser = school.browser()
        browser.launch(lesson.lms, lesson.course.enrol("9", *roles, name="Changer"), lesson.link)
        assert lesson.members()["Changer"].role == role
        assert browser.get(gradebook).status_code == status


def test_a_role_given_here_outlasts_a_launch(school):
    lesson = school.lesson()
    lesson.arrive("5")
    person_id = lesson.members()["Student 5"].person_id
    members.update_member(
        school.service, school.teacher, lesson.course_id, person_id, role="assistant"
    )
    lesson.arrive("5")
    assert lesson.members()["Student 5"].role == "assistant"


def test_an_observer_is_not_enrolled(school):
    lesson = school.lesson()
    parent = lesson.course.enrol("9", LIS + "membership#Mentor", name="Observer 1")
    assert "in the gradebook" in words(school.launch(lesson.lms, parent, lesson.link))
    assert "Observer 1" not in lesson.members()


def test_a_student_with_no_name_gets_one_when_the_lms_sends_it(school):
    lesson = school.lesson()
    student = lesson.arrive("5", name=None)
    assert "LMS user 5" in lesson.members()
    student.name = "Student <b>5</b>"
    assert "<b>5" not in school.launch(lesson.lms, student, lesson.link).text
    assert [one.name for one in students(lesson)] == ["Student <b>5</b>"]


def test_the_api_knows_a_student_by_either_id_that_the_lms_sent(school):
    lesson = school.lesson()
    lesson.arrive("5", student_id="S-100")
    assert lesson.homework.draw("5")["id"] == lesson.homework.draw("S-100")["id"]


def test_a_matching_student_id_joins_a_launch_to_the_roster(school):
    lesson = school.lesson()
    listed = add_to_roster(lesson, name="From the roster", student_id="S-100")
    lesson.answer_half("S-100")
    lesson.arrive("5", student_id="S-100")
    school.deliver()
    assert [one.person_id for one in students(lesson)] == [listed]
    assert lesson.grades == {"5": 50}


def test_someone_known_from_another_course_is_joined_to_this_roster(school):
    first = school.lesson()
    first.arrive("5", student_id="S-100")
    second = Lesson(school, first.lms, first.lms.course("8"), school.homework())
    second.answer_half("S-100")
    second.arrive("5", student_id="S-100")
    school.deliver()
    assert [one.person_id for one in students(second)] == [students(first)[0].person_id]
    assert (first.grades, second.grades) == ({}, {"5": 50})


def test_neither_a_name_nor_an_address_nor_a_like_number_joins_people(school):
    lesson = school.lesson()
    listed = add_to_roster(lesson, name="Student 17", email="s@example.edu", student_id="17")
    account = people.instructor_by_email(school.service, "head@example.edu").person_id
    lesson.arrive("17", email="s@example.edu")
    lesson.arrive("18", email="head@example.edu")
    person_ids = {one.person_id for one in students(lesson)}
    assert len(person_ids) == 3
    assert account not in person_ids
    assert lesson.homework.draw("17")["person_id"] == listed


def test_one_student_s_id_is_not_another_s_user_number(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.arrive("6", student_id="5")
    lesson.arrive("7", student_id="5")
    lesson.answer_all("5")
    school.deliver()
    assert len(students(lesson)) == 3
    assert lesson.grades == {"6": 100}


def test_a_launch_opens_one_course_only(school):
    first = school.lesson()
    second = Lesson(school, first.lms, first.lms.course("8"), school.homework())
    assert second.staff.get(f"{school.url}/courses/{first.course_id}").status_code == 404
    assert reply(school.api.get(first.path), 200)["issuer"] == first.lms.issuer
