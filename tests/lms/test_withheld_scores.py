from datetime import timedelta

from grader.lms.withheld_scores import queue_those_now_shown
from tests.support.lms.school import Lesson


def lesson_with(school, **rules):
    lms = school.lms()
    lesson = Lesson(school, lms, lms.course(), school.homework(**rules))
    lesson.arrive("5")
    lesson.answer_half("5")
    return lesson


def grades_after(lesson, seconds):
    lesson.school.wait(seconds)
    queue_those_now_shown(lesson.school.service)
    lesson.school.deliver()
    return lesson.grades


def test_a_score_goes_at_the_close_and_is_not_called_undelivered_meanwhile(school):
    due_at = school.service.clock() + timedelta(hours=1)
    lesson = lesson_with(school, feedback="after_close", due_at=due_at.isoformat())
    assert (grades_after(lesson, 60), grades_after(lesson, 60)) == ({}, {})
    assert lesson.undelivered() == []
    assert grades_after(lesson, 3600) == {"5": 50}


def test_a_score_that_was_sent_is_taken_back_while_marks_are_withheld(school):
    lesson = lesson_with(school)
    path = f"/api/v1/assignments/{lesson.homework.id}"
    assert grades_after(lesson, 5) == {"5": 50}
    school.api.patch(path, json={"rules": {"feedback": "on_release"}})
    assert grades_after(lesson, 5).get("5") is None
    school.api.patch(path, json={"rules": {"feedback": "immediate"}})
    assert grades_after(lesson, 5) == {"5": 50}
