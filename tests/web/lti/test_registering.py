import json

import pytest

from grader.lms import registrations
from tests.support.lms.browsing import words
from tests.support.lms.quirks import BRIGHTSPACE, CANVAS, CORE, MOODLE
from tests.support.lms.school import Lesson


def register(school, lms, link=None, **changed):
    query = {"openid_configuration": f"{lms.url}/openid-configuration"}
    if lms.quirks.gives_registration_token:
        query["registration_token"] = "registration-token"
    link = link or registrations.invite(school.service)
    return school.browser().get(link, params=query | changed)


def offering(lms, **changed):
    def change(response):
        if response.is_json and "issuer" in response.json:
            response.data = json.dumps(response.json | changed)
        return response

    lms.afterwards = change


@pytest.mark.parametrize("quirks", [MOODLE, CANVAS, BRIGHTSPACE], ids=lambda quirks: quirks.name)
def test_an_lms_registers_itself_and_then_gets_scores(school, quirks):
    lms = school.lms(quirks, registered=False)
    assert 'id="lti-registered"' in register(school, lms).text
    lesson = Lesson(school, lms, lms.course(), school.homework())
    lesson.arrive("5")
    lesson.answer_all("5")
    assert school.deliver() == 1
    other = lms.link(lesson.course)
    page = school.launch(lms, lesson.instructor, other, **{CORE + "deployment_id": "unnamed"})
    assert page.status_code == (403 if quirks is MOODLE else 200)


def test_nothing_is_fetched_without_a_live_invitation(school):
    first, second = school.lms(registered=False), school.lms(registered=False)
    used, old = registrations.invite(school.service), registrations.invite(school.service)
    assert "still good" in words(school.browser().get(used))
    assert register(school, first, used).status_code == 200
    assert register(school, second, used).status_code == 403
    school.wait(8 * 24 * 3600)
    for link in (old, f"{school.url}/lti/register", f"{school.url}/lti/register/guess"):
        assert register(school, second, link).status_code == 403
    assert second.requests == []


def test_a_failed_registration_says_why_and_keeps_the_link(school):
    lms, link = school.lms(registered=False), registrations.invite(school.service)
    assert "answered 401" in words(register(school, lms, link, registration_token="used"))
    assert "cannot be sent" in words(register(school, lms, link, registration_token="a\r\nb"))
    for changed, said in [
        ({"issuer": "https://other.example.edu"}, "comes from elsewhere"),
        ({"jwks_uri": "http://lms.example.edu/keys"}, "must use https"),
        ({"token_endpoint": None}, "no token_endpoint"),
    ]:
        offering(lms, **changed)
        assert said in words(register(school, lms, link))
    assert lms.registered is None
    offering(lms)
    assert register(school, lms, link).status_code == 200


def test_a_registration_never_replaces_another(school):
    first = school.lms(CANVAS)
    assert register(school, school.lms(CANVAS, registered=False, key=1)).status_code == 409
    assert [one.platform for one in registrations.list_registrations(school.service)] == [
        first.platform
    ]


def test_a_public_server_is_not_sent_to_its_own_loopback(open_school):
    school = open_school(public_url="https://grader.example.edu")
    lms = school.lms(registered=False)
    page = register(school, lms, registrations.invite(school.service, private_network=True))
    assert "this server's own address" in words(page)
    assert lms.requests == []


def test_canvas_s_configuration_names_our_addresses_and_placements(school):
    configuration = school.api.get("/lti/canvas.json").json()
    assert configuration["oidc_initiation_url"] == f"{school.url}/lti/login"
    assert configuration["public_jwk_url"] == f"{school.url}/lti/jwks"
    assert "$Canvas.assignment.dueAt.iso8601" in configuration["custom_fields"].values()
    (canvas,) = configuration["extensions"]
    assert canvas["privacy_level"] == "public"
    placements = {one["placement"] for one in canvas["settings"]["placements"]}
    assert {"assignment_selection", "course_assignments_menu"} <= placements
