"""Canvas's deployments and its idea of lateness, as its source has them."""

from contextlib import closing
from datetime import datetime, timedelta

import pytest
from sqlalchemy import text, update

from grader.lms import registrations
from grader.lms.protocol.messages import CUSTOM_VARIABLES
from grader.store.database import Database
from grader.store.lms_tables import LtiContext, LtiTenant
from grader.store.migrate import migrate
from grader.store.tables import Assignment, IssuedVariant, Submission
from tests.support.homework import PROBLEM, RIGHT_SLOPE, Homework, reply
from tests.support.lms.browsing import words
from tests.support.lms.quirks import CANVAS, CANVAS_SUBMISSION, MOODLE
from tests.support.lms.school import Lesson
from tests.support.releases import unpack

WRONG = {"tip": "123456 mm"}


def registered_dynamically(school):
    """With `lti_registrations_next`: the reply names a deployment that never launches."""
    lms = school.lms(CANVAS, registered=False, deployment_id="1:root")
    lms.registration_names_deployment = True
    query = {
        "openid_configuration": f"{lms.url}/openid-configuration",
        "registration_token": lms.registration_token,
    }
    assert school.browser().get(registrations.invite(school.service), params=query).is_success
    lms.deployment_id = "2:course-7"
    return Lesson(school, lms, lms.course(), school.homework())


def registered_by_hand(school):
    lesson = school.lesson(CANVAS)
    lesson.lms.tool_custom = CUSTOM_VARIABLES
    return lesson


def copied_with_its_own_app(lesson):
    lesson.lms.deployment_id = "3:course-8"
    course = lesson.lms.course("8", history=["7"])
    return course, lesson.lms.copy(lesson.link, course)


each_registration = pytest.mark.parametrize("start", [registered_dynamically, registered_by_hand])


@each_registration
def test_a_copied_course_with_a_deployment_of_its_own_gets_a_copy(school, start):
    lesson = start(school)
    course, link = copied_with_its_own_app(lesson)
    page = school.launch(lesson.lms, course.instructor(), link)
    (copy,) = school.rows(Assignment, id=page.url.path.removeprefix("/assignments/"))
    assert (copy.title, copy.course_id != lesson.course_id) == ("Homework 1", True)
    picker = school.launch(lesson.lms, course.instructor(), course)
    assert "copied from Mechanics of materials" in words(picker)


@each_registration
def test_another_school_on_the_same_registration_gets_nothing(school, start):
    lesson = start(school)
    course, link = copied_with_its_own_app(lesson)
    lesson.lms.guid = "another-school"
    page = school.launch(lesson.lms, course.instructor(), link)
    assert (page.status_code, "Homework 1" in page.text) == (403, False)
    assert "Homework 1" not in school.launch(lesson.lms, course.instructor(), course).text


def test_a_registration_by_hand_lets_in_an_unrelated_course_only_when_asked_to(school):
    lesson = registered_by_hand(school)
    lms = lesson.lms
    lms.deployment_id, course = "4:course-9", lms.course("9")
    assert school.launch(lms, course.instructor(), course).status_code == 403
    registrations.add_platform(school.service, lms.platform, [], any_deployment=True)
    assert school.launch(lms, course.instructor(), course).status_code == 200


@pytest.mark.parametrize("old_one_disabled", [False, True])
def test_installing_the_app_again_keeps_a_course_s_work(school, old_one_disabled):
    lesson = registered_dynamically(school)
    lms = lesson.lms
    lesson.arrive("5")
    lesson.answer_half("5")
    if old_one_disabled:
        registrations.disable_platform(school.service, lms.issuer, lms.client_id, ["2:course-7"])
    lms.deployment_id = "9:course-7"
    page = school.launch(lms, lesson.course.users["5"], lesson.link)
    school.deliver()
    assert page.url.path == f"/assignments/{lesson.homework.id}"
    assert (lesson.grades, len(school.rows(LtiContext))) == ({"5": 50}, 1)
    assert len(lesson.members()) == 3
    picker = lesson.staff.launch(lms, lesson.instructor, lesson.course)
    assert lesson.staff.send_form(lesson.staff.send_form(picker, action="cancel")).is_success


@pytest.mark.parametrize(("same_domain", "status"), [(True, 200), (False, 403)])
def test_a_course_not_opened_since_the_upgrade_is_placed_by_its_domain(school, same_domain, status):
    lesson = registered_dynamically(school)
    with school.service.write() as tx:
        tx.session.execute(update(LtiTenant).values(school=None, product=None))
    course, link = copied_with_its_own_app(lesson)
    if not same_domain:
        lesson.lms.services_url = "https://another-school.example.edu"
    assert school.launch(lesson.lms, course.instructor(), link).status_code == status


@pytest.mark.parametrize(
    ("by_hand", "enabled", "learns"), [(0, 1, True), (1, 1, False), (0, 0, False)]
)
def test_a_stored_dynamic_registration_learns_deployments_again(tmp_path, by_hand, enabled, learns):
    with closing(Database(f"sqlite:///{unpack(tmp_path, '0.1.0')}")) as database:
        with database.write() as connection:
            platform = f"issuer = '{CANVAS.issuer}', learns_deployments = 0"
            connection.execute(
                text(f"UPDATE lti_platforms SET {platform}, private_network = {by_hand}")
            )
            connection.execute(text(f"UPDATE lti_tenants SET enabled = {enabled}"))
        migrate(database)
        with database.read() as connection:
            assert connection.scalar(text("SELECT learns_deployments FROM lti_platforms")) == learns


def submit(lesson, answers, variant=None):
    """Submits an hour later, and returns when it was received."""
    lesson.school.wait(3600)
    lesson.homework.submit(variant or lesson.homework.draw("5"), answers)
    return max(one.received_at for one in lesson.school.rows(Submission))


def assert_resent_as_of(lesson, moment):
    lesson.resend(everything=True)
    lesson.school.deliver(after=2)
    sent = datetime.fromisoformat(lesson.link.column.posts[-1]["submission"]["submittedAt"])
    assert abs(sent - moment) < timedelta(seconds=1)


def test_the_time_sent_is_that_of_the_last_submission_that_changed_the_score(school):
    lesson = school.lesson(CANVAS)
    lesson.arrive("5")
    first = submit(lesson, WRONG)
    submit(lesson, WRONG)
    assert_resent_as_of(lesson, first)
    earned = submit(lesson, {"slope": RIGHT_SLOPE})
    school.deliver()
    for unchanging in (WRONG, {"tip": "3 +* ("}, {"slope": RIGHT_SLOPE}):
        submit(lesson, unchanging)
    assert_resent_as_of(lesson, earned)
    assert lesson.link.column.posts[-1][CANVAS_SUBMISSION] == {"new_submission": False}
    lesson.override("5", 0.9)
    assert_resent_as_of(lesson, earned)
    school.wait(3600)
    lesson.answer_all("5")
    assert_resent_as_of(lesson, earned)
    lesson.override("5", None)
    assert_resent_as_of(lesson, max(one.received_at for one in school.rows(Submission)))


def test_a_wrong_first_attempt_at_another_problem_does_not_move_the_time(school):
    other = "cantilever-uniform-load"
    body = {"title": "Two problems", "problems": [PROBLEM, other]}
    made = reply(school.api.post("/api/v1/assignments", json=body), 201)
    lms = school.lms(CANVAS)
    lesson = Lesson(school, lms, lms.course(), Homework(school.api, made["id"]))
    lesson.arrive("5")
    earned = submit(lesson, {"slope": RIGHT_SLOPE})
    drawn = {"student": "5", "problem": other}
    variant = reply(school.api.post(f"/api/v1/assignments/{made['id']}/variants", json=drawn), 201)
    submit(lesson, dict.fromkeys(variant["questions"], "123456"), variant)
    assert [one.score for one in school.rows(IssuedVariant, id=variant["id"])] == [0]
    assert_resent_as_of(lesson, earned)


def test_when_the_last_attempt_counts_one_that_lowers_the_score_moves_the_time(school):
    lms = school.lms(CANVAS)
    lesson = Lesson(school, lms, lms.course(), school.homework(scoring="last"))
    lesson.arrive("5")
    submit(lesson, {"slope": RIGHT_SLOPE})
    assert_resent_as_of(lesson, submit(lesson, {"slope": "123456*P*L^2/EI"}))


@pytest.mark.parametrize("quirks", [CANVAS, MOODLE], ids=lambda quirks: quirks.name)
def test_only_canvas_s_instructors_are_warned_of_its_late_policy(school, quirks):
    lesson = school.lesson(quirks)
    pages = [
        lesson.status_page(),
        words(lesson.staff.get(f"{school.url}/assignments/{lesson.homework.id}/settings")),
        words(lesson.staff.launch(lesson.lms, lesson.instructor, lesson.course)),
    ]
    assert {"its own late policy on top" in page for page in pages} == {quirks is CANVAS}
