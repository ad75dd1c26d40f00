import io
from xml.etree import ElementTree
from zipfile import ZipFile

from grader.course.people import people
from grader.course.people.sign_in import credentials
from tests.support.lms.browsing import forms_in, words
from tests.support.lms.quirks import ASSISTANT, INSTRUCTOR


def test_each_route_is_open_only_to_its_roles(school):
    lesson = school.lesson()
    course, exports = (
        f"/courses/{lesson.course_id}/lms",
        f"/assignments/{lesson.homework.id}/exports",
    )
    for_staff = [
        ("GET", course),
        ("GET", f"{course}/undelivered"),
        ("GET", f"{course}/gradebook.csv?format=canvas"),
        ("POST", f"{course}/resend"),
    ]
    for_instructors = [
        ("POST", f"{course}/sync"),
        ("POST", f"{course}/new-class"),
        ("GET", f"{exports}/moodle.xml"),
        ("GET", f"{exports}/qti.zip"),
    ]
    lesson.arrive("5")
    assistant = lesson.course.enrol("9", INSTRUCTOR, ASSISTANT, name="Assistant 1")
    school.launch(lesson.lms, assistant, lesson.link)

    def statuses(actor, routes):
        token = credentials.create_token(school.service, actor).token
        sent = {"json": {}, "headers": {"Authorization": f"Bearer {token}"}}
        return {
            school.api.request(how, f"/api/v1{path}", **sent).status_code for how, path in routes
        }

    student, helper = (
        people.actor_for(school.service, lesson.members()[name].person_id)
        for name in ("Student 5", "Assistant 1")
    )
    stranger = people.instructor_by_email(school.service, "other@example.edu")
    assert statuses(stranger, for_staff + for_instructors) == {404}
    assert statuses(student, for_staff + for_instructors) == {403}
    assert statuses(helper, for_instructors) == {403}
    assert statuses(helper, for_staff) == {200, 202}


def test_the_page_shows_an_outage_as_text_and_its_buttons_work(school):
    lesson = school.lesson()
    lesson.arrive("5")
    lesson.answer_all("5")
    lesson.lms.interrupt = lambda: ({"error": "<img src=x>"}, 400)
    school.deliver()
    page = lesson.staff.get(f"{school.url}/courses/{lesson.course_id}/lms")
    assert "The LMS gave no access token" in words(page)
    assert "<img src=x>" not in page.text
    lesson.lms.interrupt = lambda: None
    buttons = {form.action.rpartition("/")[2]: form for form in reversed(forms_in(page))}
    lesson.staff.send_form(page, buttons["resend"])
    assert school.deliver(after=1) == 1
    assert "Being fetched now" in words(lesson.staff.send_form(page, buttons["sync"]))
    assert "taken this one's place" in words(lesson.staff.send_form(page, buttons["new-class"]))
    assert lesson.staff.send_form(page, buttons["resend"]).status_code == 409
    assert "Points Possible" in lesson.staff.get(f"{page.url}/canvas.csv").text


def test_an_assignment_is_exported_through_the_api_within_a_limit(school):
    path = f"/api/v1/assignments/{school.homework().id}/exports"
    few = {"variants": 2, "solutions": "false"}
    quiz = ElementTree.fromstring(school.api.get(f"{path}/moodle.xml", params=few).content)
    assert [question.get("type") for question in quiz] == ["category", "numerical", "numerical"]
    package = ZipFile(io.BytesIO(school.api.get(f"{path}/qti.zip", params=few).content))
    assert "imsmanifest.xml" in package.namelist()
    refused = school.api.get(f"{path}/qti.zip", params={"variants": 301})
    assert (refused.status_code, "grader export" in refused.text) == (422, True)
