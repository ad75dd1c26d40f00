from flask import request

from grader.lms.roster import sync_due_rosters
from tests.support.homework import reply
from tests.support.lms.quirks import CANVAS, INSTRUCTOR, LEARNER, MEMBERS
from tests.support.lms.school import Lesson


def ask_for_sync(lesson):
    reply(lesson.school.api.post(f"{lesson.path}/sync"), 202)
    sync_due_rosters(lesson.school.service)
    return reply(lesson.school.api.get(lesson.path), 200)["roster"]


def students(lesson):
    members = lesson.members().values()
    return {one.name for one in members if one.role == "student" and one.active}


def test_an_instructor_s_launch_fetches_every_page_of_the_class(school):
    lesson = school.lesson(CANVAS)
    for number in range(100, 160):
        lesson.course.student(str(number))
    sync_due_rosters(school.service)
    assert students(lesson) == {f"Student {number}" for number in range(100, 160)}
    school.launch(lesson.lms, lesson.instructor, lesson.link)
    sync_due_rosters(school.service)
    assert lesson.lms.count("/members") == 2


def test_only_a_sync_that_was_asked_for_drops_a_student(school):
    lesson = school.lesson()
    leaver = lesson.arrive("5")
    lesson.arrive("6")
    lesson.homework.draw("not-in-the-lms")
    leaver.active = False
    sync_due_rosters(school.service)
    assert "Student 5" in students(lesson)
    assert ask_for_sync(lesson)["synced_at"]
    assert students(lesson) == {"Student 6", "not-in-the-lms"}
    leaver.active = True
    ask_for_sync(lesson)
    assert "Student 5" in students(lesson)


def test_moodle_s_non_editing_teacher_is_not_made_a_student_by_the_roster(school):
    lesson = school.lesson()
    teacher = lesson.course.enrol("9", INSTRUCTOR, name="Teacher 9", roster_roles=[LEARNER])
    ask_for_sync(lesson)
    school.launch(lesson.lms, teacher, lesson.link)
    ask_for_sync(lesson)
    assert lesson.members()["Teacher 9"].role == "assistant"


def test_the_roster_lets_a_score_go_for_a_student_who_never_launched(school):
    lesson = school.lesson()
    lesson.course.student("5", student_id="S-100")
    lesson.answer_all("S-100")
    assert school.deliver() == 0
    ask_for_sync(lesson)
    school.deliver()
    assert lesson.grades == {"5": 100}


def test_a_list_that_breaks_off_drops_nobody_and_says_why(school):
    lesson = school.lesson(CANVAS)
    for number in range(50):
        lesson.course.student(f"early-{number}")
    lesson.arrive("5")
    lesson.lms.interrupt = lambda: ("", 503) if "Bookmark" in request.args else None
    roster = ask_for_sync(lesson)
    assert (roster["syncing"], "out of service" in roster["problem"]) == (False, True)
    assert students(lesson) == {"Student 5"}


def test_a_roster_that_the_lms_withholds_does_not_stop_scores(school):
    lms = school.lms()
    lms.allowed_scopes.remove(MEMBERS)
    lesson = Lesson(school, lms, lms.course(), school.homework())
    assert "contextmembership.readonly" in ask_for_sync(lesson)["problem"]
    lesson.arrive("5")
    lesson.answer_all("5")
    assert school.deliver() == 1
