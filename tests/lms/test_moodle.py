"""What Moodle 5.1.3 was seen to do, replayed by the strict platform."""

import csv
import io

import pytest
from flask import request
from sqlalchemy import update

from grader.course.people import members
from grader.lms.protocol.messages import CUSTOM_VARIABLES
from grader.lms.roster import sync_due_rosters
from grader.store.lms_tables import LtiMember, LtiScore
from grader.store.tables import Assignment, CourseMember
from tests.support.homework import PROBLEM, reply
from tests.support.lms.browsing import words
from tests.support.lms.quirks import BRIGHTSPACE, INSTRUCTOR, LEARNER, MEMBERS, MOODLE
from tests.support.lms.school import Lesson


def with_work(lesson, subs):
    for sub in subs:
        lesson.arrive(sub)
        lesson.answer_half(sub)
    return lesson


def fetch_class_list(lesson):
    reply(lesson.school.api.post(f"{lesson.path}/sync"), 202)
    sync_due_rosters(lesson.school.service)


def test_a_locked_column_holds_up_no_other_and_staff_are_told_why(school):
    locked = with_work(school.lesson(), "3456")
    other = Lesson(school, locked.lms, locked.lms.course("8"), school.homework())
    locked.link.column.locked = {None}
    assert not any(school.deliver(after=20) for _ in range(8))
    with_work(other, "7")
    school.deliver()
    assert other.grades == {"7": 50}
    assert "is locked" in locked.status_page()
    assert all("is locked" in one["problem"] for one in locked.undelivered())
    assert reply(school.api.get(other.path), 200)["outage"] is None

    locked.link.column.locked = set()
    assert school.deliver(after=21) == 4
    assert "is locked" not in locked.status_page()


@pytest.mark.parametrize("status", [500, 502, 504])
def test_a_failing_column_is_probed_with_one_score_and_not_the_whole_class(school, status):
    failing = with_work(school.lesson(), "345678")
    other = Lesson(school, failing.lms, failing.course, school.homework())
    with_work(other, "3")
    path = f"/lineitems/{failing.link.column.id}/scores"
    failing.lms.interrupt = lambda: ("", status) if request.path.endswith(path) else None
    assert school.deliver() == 1
    before = failing.lms.count(path)
    school.deliver(after=30)
    assert (before, failing.lms.count(path)) == (2, 3)


def test_one_student_s_locked_grade_does_not_hold_their_classmates(school):
    lesson = with_work(school.lesson(), "5")
    lesson.link.column.locked = {"5"}
    assert not any(school.deliver(after=20) for _ in range(6))
    with_work(lesson, "6")
    assert (school.deliver(), lesson.grades) == (1, {"6": 50})


@pytest.mark.parametrize(
    ("quirks", "points", "maximum"),
    [(MOODLE, *pair) for pair in [(0.2, 1), (2.5, 3), (7.25, 7), (20, 20), (120, 100)]]
    + [(BRIGHTSPACE, 2.5, 2.5), (BRIGHTSPACE, 120, 120)],
)
def test_only_moodle_s_maximum_is_made_a_whole_number_up_to_100(school, quirks, points, maximum):
    lesson = school.lesson(quirks)
    worth = {"problems": [{"id": PROBLEM, "points": points}]}
    reply(school.api.patch(f"/api/v1/assignments/{lesson.homework.id}", json=worth), 200)
    browser = lesson.staff
    page = browser.launch(lesson.lms, lesson.instructor, lesson.course)
    assert (f"scaled to {maximum} in Moodle" in words(page)) == (points != maximum)
    browser.send_form(browser.send_form(page, action="choose", assignment=lesson.homework.id))
    lesson.link = lesson.lms.link_from(lesson.course, *lesson.lms.chosen)
    with_work(lesson, "5")
    school.deliver()
    assert lesson.grades == {"5": maximum / 2}


def test_an_ungraded_activity_gets_no_column_until_it_is_given_a_grade(school):
    lesson = school.lesson()
    lesson.course.columns.clear()
    lesson.homework = school.homework("Practice only")
    lesson.link = lesson.lms.link(lesson.course, graded=False, assignment=lesson.homework.id)
    lesson.link.takes_grades = False
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    with_work(lesson, "5")
    lesson.resend(everything=True)
    assert (school.deliver(), lesson.course.columns, lesson.undelivered()) == (0, {}, [])
    assert "Not graded in the LMS" in lesson.status_page()

    lesson.link.takes_grades, lesson.link.column = True, lesson.lms.column(lesson.course)
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    school.deliver()
    assert lesson.grades == {"5": 50}


def test_an_activity_that_loses_its_grade_leaves_no_score_waiting(school):
    lesson = with_work(school.lesson(), "5")
    lesson.course.columns.clear()
    lesson.link.column, lesson.link.takes_grades = None, False
    school.deliver()
    assert "gone" in lesson.undelivered()[0]["problem"]
    lesson.arrive("5")
    assert (school.deliver(after=2), lesson.course.columns, lesson.undelivered()) == (0, {}, [])


def test_a_link_pointed_at_another_assignment_keeps_none_of_the_old_grades(school):
    lesson = with_work(school.lesson(), "567")
    first_link = lesson.link
    lesson.link = lesson.lms.copy(first_link, lesson.course)
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    school.deliver()
    assert lesson.grades == dict.fromkeys("567", 50)

    lesson.homework = school.homework("Week 6")
    lesson.answer_all("6")
    lesson.link.custom["assignment"] = lesson.homework.id
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    school.deliver(after=2)
    assert (lesson.grades, lesson.undelivered()) == ({"6": 100}, [])
    assert first_link.column.grades == dict.fromkeys("567", 50)


def test_a_link_with_new_content_and_a_new_column_erases_nothing_in_it(school):
    lesson = with_work(school.lesson(), "5")
    school.deliver()
    lesson.link.column = lesson.lms.column(lesson.course)
    lesson.link.custom["assignment"] = school.homework().id
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    school.deliver(after=2)
    assert lesson.link.column.posts == []


def test_a_teacher_who_switches_role_to_student_leaves_no_undelivered_score(school):
    lesson = school.lesson()
    lesson.instructor.switched_to = [LEARNER]
    with_work(lesson, "2")
    school.deliver()
    assert (lesson.grades, lesson.undelivered()) == ({}, [])
    lesson.instructor.switched_to = None
    lesson.arrive("2")
    lesson.resend(everything=True)
    school.deliver(after=2)
    assert (lesson.members()["Demo instructor"].role, lesson.undelivered()) == ("instructor", [])


@pytest.mark.parametrize("shown_by", ["launch", "class list"])
def test_a_refused_score_clears_once_its_owner_is_shown_to_be_a_teacher(school, shown_by):
    lesson = school.lesson()
    teacher = lesson.course.enrol("9", INSTRUCTOR, switched_to=[LEARNER])
    with_work(lesson, "9")
    school.deliver()
    assert [one["state"] for one in lesson.undelivered()] == ["stopped"]
    if shown_by == "launch":
        teacher.switched_to = None
        lesson.arrive("9")
    else:
        fetch_class_list(lesson)
    school.deliver(after=2)
    assert school.rows(LtiScore) == []


def test_a_teacher_who_has_really_become_a_student_gets_their_grade(school):
    lesson = school.lesson()
    lesson.instructor.roles = [LEARNER]
    with_work(lesson, "2")
    school.deliver()
    assert lesson.grades == {"2": 50}


def non_editing_teacher(lesson):
    return lesson.course.enrol("9", INSTRUCTOR, name="Tutor", roster_roles=[LEARNER])


def test_a_non_editing_teacher_is_an_assistant_from_their_first_launch(school):
    lesson = school.lesson()
    tutor, browser = non_editing_teacher(lesson), school.browser()
    for _ in range(2):
        assert browser.launch(lesson.lms, tutor, lesson.link).status_code == 200
        assert lesson.members()["Tutor"].role == "assistant"
    assert lesson.lms.count("/members") == 2
    tutor.roster_roles = None
    fetch_class_list(lesson)
    assert lesson.members()["Tutor"].role == "instructor"


def test_a_role_given_here_to_a_non_editing_teacher_holds(school):
    lesson = school.lesson()
    non_editing_teacher(lesson)
    lesson.arrive("9")
    person_id = lesson.members()["Tutor"].person_id
    members.update_member(
        school.service, school.teacher, lesson.course_id, person_id, role="instructor"
    )
    fetch_class_list(lesson)
    lesson.arrive("9")
    assert lesson.members()["Tutor"].role == "instructor"


def test_a_class_list_that_was_down_at_the_launch_corrects_the_role_later(school):
    lesson = school.lesson()
    non_editing_teacher(lesson)
    lesson.lms.interrupt = lambda: ("", 503) if request.path.endswith("/members") else None
    lesson.arrive("9")
    assert lesson.members()["Tutor"].role == "instructor"
    lesson.lms.interrupt = lambda: None
    sync_due_rosters(school.service)
    assert lesson.members()["Tutor"].role == "assistant"


def test_the_class_list_never_takes_away_a_course_s_last_instructor(school):
    lesson = school.lesson()
    lesson.instructor.roster_roles = [LEARNER]
    with school.service.write() as tx:
        author = update(CourseMember).filter_by(person_id=school.teacher.person_id)
        tx.session.execute(author.values(active=False))
    sync_due_rosters(school.service)
    assert [one.role for one in school.rows(LtiMember)] == ["instructor"]


def test_teachers_get_in_when_moodle_withholds_the_class_list(school):
    lms = school.lms()
    lms.allowed_scopes.remove(MEMBERS)
    lesson = Lesson(school, lms, lms.course(), school.homework())
    assert lesson.members()["Demo instructor"].role == "instructor"


def bound_at_launch(lesson, title, assignment_id):
    lesson.lms.tool_custom = CUSTOM_VARIABLES
    link = lesson.lms.link(lesson.course)
    link.title = title
    page = lesson.staff.launch(lesson.lms, lesson.instructor, link)
    assert "finds it by the link's title" in words(page)
    lesson.staff.send_form(page, action="choose", assignment=assignment_id)
    return link


def assignment_at(school, page):
    (opened,) = school.rows(Assignment, id=page.url.path.removeprefix("/assignments/"))
    return opened


def test_a_link_bound_at_its_first_launch_keeps_its_assignment_in_each_copy(school):
    lesson = school.lesson()
    lms = lesson.lms
    bound_at_launch(lesson, "Week 1", lesson.homework.id)
    link = bound_at_launch(lesson, "Week 2", school.homework("Second").id)
    courses = {lesson.course_id}
    for lms_id, history in [("8", ["7"]), ("9", ["8", "7"]), ("11", ["10", "9", "8", "7"])]:
        course = lms.course(lms_id, history=history)
        link = lms.copy(link, course)
        opened = assignment_at(school, school.launch(lms, course.student("5"), link))
        assert (opened.title, opened.course_id in courses) == ("Second", False)
        courses.add(opened.course_id)


def test_a_copy_asks_again_when_the_title_leaves_a_doubt(school):
    lesson = school.lesson()
    bound_at_launch(lesson, "Beams", school.homework("First").id)
    link = bound_at_launch(lesson, "Beams", school.homework("Second").id)
    course = lesson.lms.course("8", history=["7"])
    page = school.launch(lesson.lms, course.instructor(), lesson.lms.copy(link, course))
    assert "Add an assignment" in words(page)


def test_a_link_bound_at_its_first_launch_keeps_its_assignment_after_a_reset(school):
    lesson = school.lesson()
    link = bound_at_launch(lesson, "Week 2", school.homework("Second").id)
    reply(school.api.post(f"{lesson.path}/new-class"), 200)
    link.title = "Renamed"
    opened = assignment_at(school, school.launch(lesson.lms, lesson.course.student("5"), link))
    assert (opened.title, opened.course_id != lesson.course_id) == ("Second", True)


def test_staff_are_told_that_a_grade_typed_in_moodle_stays(school):
    lesson = with_work(school.lesson(), "5")
    lesson.link.column.typed["5"] = 15
    assert (school.deliver(), lesson.grades) == (1, {"5": 15})
    assert "is not replaced by ours" in lesson.status_page()


def test_usernames_from_launches_and_the_class_list_reach_the_gradebook_file(school):
    lesson = school.lesson()
    lesson.course.student("6", username="s6")
    fetch_class_list(lesson)
    lesson.answer_half("6")
    lesson.arrive("5", username="s5")
    lesson.answer_half("5")
    file = school.api.get(f"{lesson.path}/gradebook.csv", params={"format": "moodle"})
    rows = csv.DictReader(io.StringIO(file.content.decode("utf-8-sig")))
    assert {row["Username"] for row in rows} == {"s5", "s6"}
