"""Open edX's lti-consumer-xblock, as its source has it."""

import pytest

from tests.support.lms.browsing import forms_in, words
from tests.support.lms.quirks import AGS_CLAIM, LIS, MOODLE, NRPS_CLAIM, OPEN_EDX


@pytest.mark.parametrize("services", [{}, {AGS_CLAIM: None, NRPS_CLAIM: None}])
def test_a_launch_with_no_course_roles_names_the_version_that_sends_them(school, services):
    lesson = school.lesson(OPEN_EDX)
    student = lesson.course.enrol("5", LIS + "institution/person#Student")
    page = school.launch(lesson.lms, student, lesson.link, **services)
    assert (page.status_code, "before version 11.1" in words(page)) == (403, True)


def test_another_known_lms_is_not_told_of_open_edx(school):
    lesson = school.lesson(MOODLE)
    page = school.launch(lesson.lms, lesson.course.enrol("5"), lesson.link)
    assert (page.status_code, "Open edX" in words(page)) == (403, False)


def test_one_assignment_is_taken_though_open_edx_offers_to_take_several(school):
    lesson = school.lesson(OPEN_EDX)
    page = lesson.staff.launch(lesson.lms, lesson.instructor, lesson.course)
    assert 'type="radio" name="assignment"' in page.text
    both = [lesson.homework.id, school.homework().id]
    assert lesson.staff.send_form(page, action="choose", assignment=both).status_code == 422


def test_cancelling_sends_open_edx_nothing(school):
    lesson = school.lesson(OPEN_EDX)
    page = lesson.staff.launch(lesson.lms, lesson.instructor, lesson.course)
    cancelled = lesson.staff.send_form(page, action="cancel")
    assert ("Nothing was changed" in words(cancelled), forms_in(cancelled)) == (True, [])


def test_instructors_are_warned_that_a_zero_may_not_be_recorded(school):
    lesson = school.lesson(OPEN_EDX)
    assert "Before version 11.4.2" in lesson.status_page()
    picker = lesson.staff.launch(lesson.lms, lesson.instructor, lesson.course)
    assert "Before version 11.4.2" in words(picker)
