import re

import pytest

from grader.store.tables import Assignment
from tests.support.lms.browsing import forms_in, words
from tests.support.lms.quirks import ALL, CANVAS, CORE, DL, MOODLE

BANK_PROBLEMS = ["cantilever-uniform-load", "simple-span-central-load"]
NEW = {"action": "make", "title": "Week <3>", "problem": BANK_PROBLEMS, "points": "2,5"}


class Picker:
    def __init__(self, school, lms, place, user, **changed):
        self.lms, self.browser = lms, school.browser()
        self.page = self.browser.launch(lms, user, place, **changed)

    def send(self, **fields):
        return self.browser.send_form(self.page, **fields)

    def choose(self, **fields):
        returning = self.send(**fields)
        assert returning.status_code == 200, words(returning)
        assert self.lms.url in returning.headers["Content-Security-Policy"]
        assert self.browser.send_form(returning).status_code == 200
        return self.lms.chosen


def picker_in(lesson, **changed):
    return Picker(lesson.school, lesson.lms, lesson.course, lesson.instructor, **changed)


@pytest.mark.parametrize("quirks", ALL, ids=lambda quirks: quirks.name)
def test_an_instructor_makes_an_assignment_and_a_student_opens_it(school, quirks):
    lms = school.lms(quirks)
    course = lms.course()
    (item,) = Picker(school, lms, course, course.instructor()).choose(**NEW, max_attempts="3")
    (made,) = school.rows(Assignment, id=item["custom"]["assignment"])
    assert (made.title, made.max_attempts) == ("Week <3>", 3)
    assert item["url"] == f"{school.url}/lti/launch"
    assert item["lineItem"] == {
        "scoreMaximum": 5,
        "label": "Week <3>",
        "resourceId": made.id,
        "tag": "beam-grader",
    }
    page = school.launch(lms, course.student("5"), lms.link_from(course, item))
    assert page.url.path == f"/assignments/{made.id}"


def test_an_assignment_made_earlier_is_chosen_by_id_with_its_dates(school):
    lesson = school.lesson(CANVAS)
    dates = {"opens_at": "2031-01-01T08:00:00Z", "due_at": "2031-02-01T17:00:00Z"}
    earlier = school.homework(title="Dated", **dates)
    picker = picker_in(lesson)
    assert "Homework 1" in picker.page.text
    assert "Dated" not in picker.page.text
    (item,) = picker.choose(action="choose", assignment=f" {earlier.id} ")
    assert item["available"] == {"startDateTime": "2031-01-01T08:00:00+00:00"}
    assert item["submission"] == {"endDateTime": "2031-02-01T17:00:00+00:00"}


def test_an_instructor_is_offered_copies_from_their_own_courses_only(school):
    lesson = school.lesson()
    course = lesson.lms.course("8")
    colleague = Picker(school, lesson.lms, course, course.instructor("3"))
    assert "Homework 1" not in colleague.page.text
    own = Picker(school, lesson.lms, course, course.instructor("2"))
    assert "copied from Mechanics of materials" in words(own.page)
    (item,) = own.choose(action="choose", assignment=lesson.homework.id)
    assert item["custom"]["assignment"] != lesson.homework.id


@pytest.mark.parametrize(("quirks", "status"), [(MOODLE, 200), (CANVAS, 422)])
def test_several_are_taken_only_where_the_lms_accepts_them(school, quirks, status):
    lesson = school.lesson(quirks)
    both = [lesson.homework.id, school.homework().id]
    assert picker_in(lesson).send(action="choose", assignment=both).status_code == status


def test_a_fault_keeps_what_was_typed_and_a_success_works_once(school):
    picker = picker_in(school.lesson())
    for fields, said in [
        (NEW | {"problem": []}, "Choose from 1"),
        (NEW | {"points": "ten"}, "not a number"),
        ({"action": "choose"}, "Choose an assignment first"),
        ({"action": "choose", "assignment": "f" * 32}, "has that id"),
    ]:
        refused = picker.send(**fields)
        assert (refused.status_code, said in words(refused)) == (422, True)
    assert 'value="Week &lt;3&gt;"' in picker.send(**NEW | {"points": "-1"}).text
    assert len(picker.choose(**NEW)) == 1
    assert picker.send(**NEW).status_code == 401
    assert len(school.rows(Assignment)) == 2


def test_cancelling_returns_no_items(school):
    assert picker_in(school.lesson()).choose(action="cancel") == []


def test_students_cannot_pick_and_nor_can_a_place_that_takes_no_links(school):
    lesson = school.lesson()
    assert school.launch(lesson.lms, lesson.course.student("5"), lesson.course).status_code == 403
    files_only = {"deep_link_return_url": lesson.lms.url, "accept_types": ["file"]}
    page = picker_in(lesson, **{DL + "deep_linking_settings": files_only}).page
    assert "does not take links" in words(page)


def test_a_choice_made_outside_any_course_opens_in_one(school):
    lms = school.lms()
    course = lms.course()
    picker = Picker(school, lms, course, course.instructor(), **{CORE + "context": None})
    (item,) = picker.choose(**NEW)
    assert "Week <3>" in words(school.launch(lms, course.student("5"), lms.link_from(course, item)))


def test_a_link_that_names_nothing_is_given_its_assignment_at_an_instructor_s_launch(school):
    lesson = school.lesson()
    bare, student = lesson.lms.link(lesson.course), lesson.course.student("5")
    assert school.launch(lesson.lms, student, bare).url.path == f"/courses/{lesson.course_id}"
    picker = Picker(school, lesson.lms, bare, lesson.instructor)
    picker.send(action="choose", assignment=lesson.homework.id)
    assert school.launch(lesson.lms, student, bare).url.path.endswith(lesson.homework.id)
    lesson.answer_all("5")
    school.deliver()
    assert bare.column.grades == {"5": 100}


def test_the_ticket_in_a_figure_s_address_opens_only_figures(school):
    picker = picker_in(school.lesson())
    address, ticket = re.search(r'src="(/lti/figures/([^/]+)/[^"]+)"', picker.page.text).groups()
    assert picker.browser.get(school.url + address).text.startswith("<svg")
    assert picker.send(**NEW, ticket=ticket).status_code == 401
    main_ticket = forms_in(picker.page)[0].fields["ticket"]
    assert picker.browser.get(school.url + address.replace(ticket, main_ticket)).status_code == 401
