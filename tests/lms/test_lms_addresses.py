"""What an address that an LMS sends, or changes, does to accounts here."""

import pytest

from grader.course.people import courses, members, people
from grader.course.people.sign_in import accounts
from grader.course.service.errors import NotFound

OLD, NEW = "alhpa@example.edu", "alpha@example.edu"


def listed_and_launched(school, roster_address):
    lesson = school.lesson()
    asking = (school.service, school.teacher, lesson.course_id)
    person_id = members.add_member(*asking, email=roster_address, student_id="S-1").person_id
    return lesson, asking, person_id, lesson.arrive("5", student_id="S-1", email=OLD)


def test_an_address_corrected_in_the_lms_signs_in_and_the_old_one_is_let_go(school):
    lesson, asking, person_id, user = listed_and_launched(school, OLD)
    user.email = NEW
    school.launch(lesson.lms, user, lesson.link)
    assert people.actor_by_email(school.service, NEW).person_id == person_id
    assert members.get_member(*asking, person_id).email == NEW
    assert members.add_member(*asking, email=OLD).person_id != person_id
    # They may have typed it into the LMS themselves.
    other = courses.create_course(school.service, school.teacher, "Another").id
    staff = members.add_member(school.service, school.teacher, other, email=NEW, role="assistant")
    assert staff.person_id != person_id


def test_an_address_that_the_instructor_chose_outlasts_a_change_in_the_lms(school):
    lesson, asking, person_id, user = listed_and_launched(school, "chosen@example.edu")
    user.email = NEW
    school.launch(lesson.lms, user, lesson.link)
    assert members.get_member(*asking, person_id).email == "chosen@example.edu"
    with pytest.raises(NotFound):
        people.actor_by_email(school.service, NEW)


def test_a_launch_never_lands_in_an_account_whose_address_was_typed(school):
    lesson = school.lesson()
    asking = (school.service, school.teacher, lesson.course_id)
    code = courses.set_join_link(*asking, True).join_url.rpartition("/")[2]
    squatter = courses.sign_up(school.service, code, "Squatter", NEW, "long enough")
    members.update_member(*asking, squatter.person_id, student_id="S-1")
    lesson.arrive("5", student_id="S-1", email=NEW)
    again = accounts.sign_in(school.service, NEW, "long enough")
    assert courses.list_courses(school.service, again).items == []
    assert lesson.members()["Student 5"].student_id == "S-1"
