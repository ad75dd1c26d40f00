from datetime import UTC, datetime, timedelta

import pytest

from grader.lms import registrations
from grader.lms.protocol.messages import CUSTOM_VARIABLES
from grader.store.tables import Assignment, CourseMember, IssuedVariant
from tests.support.homework import PROBLEM, RIGHT_SLOPE, reply
from tests.support.lms.browsing import words
from tests.support.lms.quirks import BLACKBOARD, CANVAS, CANVAS_DUE, DUE, MOODLE
from tests.support.lms.school import Lesson


def opened_id(page):
    assert page.status_code == 200, words(page)
    return page.url.path.removeprefix("/assignments/")


def copy_course(lesson, lms_id, *history):
    course = lesson.lms.course(lms_id, history=history)
    return course, lesson.lms.copy(lesson.link, course)


def test_only_an_instructor_s_launch_binds_an_assignment(school):
    lms, homework = school.lms(), school.homework()
    course = lms.course()
    link = lms.link(course, assignment=homework.id)
    early = school.launch(lms, course.student("5"), link)
    assert early.status_code == 403
    assert "Ask your instructor to open this link once" in words(early)
    assert opened_id(school.launch(lms, course.instructor(), link)) == homework.id
    assert opened_id(school.launch(lms, course.student("5"), link)) == homework.id


def test_binding_shows_the_lms_nothing_else_of_the_author_s(school):
    other = school.homework(title="Another class's exam")
    other.draw("someone-else")
    lesson = school.lesson()
    assert set(lesson.members()) == {"Instructor", "Demo instructor"}
    assert lesson.staff.get(f"{school.url}/assignments/{other.id}").status_code == 404


@pytest.mark.parametrize("first", ["instructor", "student"])
def test_a_copied_course_has_its_own_assignment_attempts_and_grades(school, first):
    lms = school.lms()
    due = (datetime.now(UTC) + timedelta(days=1)).isoformat()
    lesson = Lesson(school, lms, lms.course(), school.homework(due_at=due, max_attempts=3))
    lesson.arrive("5")
    lesson.answer_all("5")
    course, link = copy_course(lesson, "8")
    users = [course.instructor("3"), course.student("5")]
    if first == "student":
        users.reverse()
    (copy_id,) = {opened_id(school.launch(lms, user, link)) for user in users}
    (copy,) = school.rows(Assignment, id=copy_id)
    assert copy.course_id != lesson.course_id
    assert (copy.title, copy.max_attempts, copy.due_at) == ("Homework 1", 3, None)
    assert [one for one in school.rows(IssuedVariant, assignment_id=copy_id) if one.score] == []
    school.deliver()
    assert (lesson.grades, link.column.grades) == ({"5": 100}, {})


def test_a_copy_of_a_copy_carries_last_term_s_edits(school):
    lesson = school.lesson()
    lms = lesson.lms
    lms.tool_custom = CUSTOM_VARIABLES
    second, second_link = copy_course(lesson, "8", "7")
    second_id = opened_id(school.launch(lms, second.instructor(), second_link))
    with school.service.write() as tx:
        tx.session.get_one(Assignment, second_id).title = "Edited last term"
    third, third_link = copy_course(lesson, "9", "8", "7")
    page = school.launch(lms, third.instructor(), third_link)
    assert opened_id(page) not in (lesson.homework.id, second_id)
    assert "Edited last term" in page.text


def test_copies_outlive_their_original(school):
    lesson = school.lesson()
    second, second_link = copy_course(lesson, "8")
    second_id = opened_id(school.launch(lesson.lms, second.instructor(), second_link))
    assert school.api.delete(f"/api/v1/assignments/{lesson.homework.id}").status_code == 204
    assert opened_id(school.launch(lesson.lms, second.student("5"), second_link)) == second_id
    third, third_link = copy_course(lesson, "9")
    assert "Homework 1" in school.launch(lesson.lms, third.student("5"), third_link).text


def second_tenant(school, first, kind):
    if kind == "site":
        return school.lms(MOODLE, key=1)
    if kind == "client id":
        return school.lms(first.quirks, client_id="client-2", issuer=first.issuer, key=1)
    first.deployment_id = "2"
    registrations.add_platform(school.service, first.platform, ["2"])
    return first


@pytest.mark.parametrize("kind", ["site", "client id", "deployment"])
def test_two_tenants_with_the_same_ids_share_nothing(school, kind):
    first = school.lesson()
    first.arrive("5")
    first.answer_all("5")
    school.deliver()
    lms = second_tenant(school, first.lms, kind)
    course = lms.course("7")
    stolen = school.launch(lms, course.instructor(), lms.link(course, assignment=first.homework.id))
    assert stolen.status_code == 403
    assert "Homework 1" not in stolen.text

    second = Lesson(school, lms, course, school.homework())
    second.arrive("5")
    second.answer_half("5")
    school.deliver()
    assert (first.grades, second.grades) == ({"5": 100}, {"5": 50})
    people = [{one.person_id for one in each.members().values()} for each in (first, second)]
    assert people[0] & people[1] == {school.teacher.person_id}
    assert second.staff.get(f"{school.url}/courses/{first.course_id}").status_code == 404


def test_work_done_before_the_link_existed_comes_along(school):
    lms, homework = school.lms(), school.homework()
    homework.submit(homework.draw("5"), {"slope": RIGHT_SLOPE})
    lesson = Lesson(school, lms, lms.course(), homework)
    school.deliver()
    assert "has not said who this student is" in lesson.undelivered()[0]["problem"]
    lesson.arrive("5")
    school.deliver()
    assert lesson.grades == {"5": 50}


def test_work_on_a_second_assignment_finds_the_student_who_is_already_here(school):
    first = school.lesson()
    first.arrive("5")
    homework = school.homework()
    homework.submit(homework.draw("5"), {"slope": RIGHT_SLOPE})
    second = Lesson(school, first.lms, first.course, homework)
    school.deliver()
    assert second.grades == {"5": 50}
    assert len(school.rows(CourseMember, course_id=first.course_id, role="student")) == 1


def test_a_reset_course_can_start_a_new_class(school):
    lesson = school.lesson()
    student = lesson.arrive("5")
    lesson.answer_all("5")
    assert reply(school.api.post(f"{lesson.path}/new-class"), 200)["ended"]
    assert opened_id(school.launch(lesson.lms, student, lesson.link)) != lesson.homework.id
    school.deliver()
    assert lesson.grades == {}


def test_a_hidden_assignment_does_not_open_for_students(school):
    lms = school.lms()
    lesson = Lesson(school, lms, lms.course(), school.homework(hidden=True))
    page = school.launch(lms, lesson.course.student("5"), lesson.link)
    assert (page.status_code, "not open yet" in words(page)) == (403, True)


@pytest.mark.parametrize(("quirks", "variable"), [(CANVAS, CANVAS_DUE), (BLACKBOARD, DUE)])
def test_each_student_has_the_due_date_that_the_lms_sent_for_them(school, quirks, variable):
    lesson = school.lesson(quirks)
    lesson.lms.tool_custom = CUSTOM_VARIABLES
    past, future = ((datetime.now(UTC) + timedelta(days=n)).isoformat() for n in (-1, 1))
    lesson.link.variables = {None: {variable: past}, "6": {variable: future}}
    school.launch(lesson.lms, lesson.instructor, lesson.link)

    def status_of(sub):
        variant = lesson.homework.draw(sub)
        return lesson.homework.post(variant, {"slope": RIGHT_SLOPE}).status_code

    late = lesson.arrive("5")
    lesson.arrive("6")
    assert (status_of("5"), status_of("6"), status_of("never-launched")) == (409, 202, 202)

    undated = lesson.lms.link(lesson.course, graded=False, assignment=lesson.homework.id)
    school.launch(lesson.lms, late, undated)
    assert status_of("5") == 409

    lesson.link.variables = {}
    lesson.arrive("5")
    assert status_of("5") == 202


def test_coming_in_by_another_link_is_no_way_round_the_lms_s_due_date(school):
    lesson = school.lesson(CANVAS)
    lms, course = lesson.lms, lesson.course
    lms.tool_custom = CUSTOM_VARIABLES
    past = (datetime.now(UTC) - timedelta(days=1)).isoformat()
    lesson.link.variables = {None: {CANVAS_DUE: past}, "undated": {CANVAS_DUE: ""}}
    lesson.arrive("on-time")
    next_week = Lesson(school, lms, course, school.homework("Homework 2"))
    problem = f"{school.url}/assignments/{lesson.homework.id}/problems/{PROBLEM}"

    for sub, is_closed in (("late", True), ("undated", False)):
        student, browser = course.student(sub), school.browser()
        browser.launch(lms, student, next_week.link)
        for address in (problem, f"{school.url}/variants/{lesson.homework.draw(sub)['id']}"):
            page = browser.get(address)
            assert (page.status_code, "course site" in words(page)) == (403, True)
        browser.launch(lms, student, lesson.link)
        page = browser.get(problem)
        assert (page.status_code, "has closed" in words(page)) == (200, is_closed)
