import re
from dataclasses import replace
from html import unescape

import pytest

from grader.lms import registrations, tickets
from grader.lms.protocol.platform import Platform
from grader.store.lms_tables import LtiContext, LtiTicket
from tests.support.lms.browsing import forms_in, words
from tests.support.lms.quirks import ALL, BLACKBOARD, CANVAS, CORE, MOODLE, OPEN_EDX
from tests.support.lms.strict import StrictLms

OWN_PAGE = {"Sec-Fetch-Site": "same-origin", "Sec-Fetch-Dest": "document"}


def signed_page(lesson, browser, **changed):
    login = lesson.lms.login(lesson.course.student("5"), lesson.link, **changed)
    return browser.log_in(lesson.lms, login)


def assert_refused(page, reason):
    assert 400 <= page.status_code < 500
    assert reason in words(page)
    assert "Homework 1" not in page.text
    assert "frame-ancestors *" in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize("quirks", ALL, ids=lambda quirks: quirks.name)
def test_a_student_s_launch_ends_in_a_score(school, quirks):
    lesson = school.lesson(quirks)
    page = school.launch(lesson.lms, lesson.course.student("5"), lesson.link)
    assert page.url.path == f"/assignments/{lesson.homework.id}"
    assert "Homework 1" in page.text
    lesson.answer_half("5")
    assert school.deliver() == 1
    assert lesson.grades == {"5": 50}


def test_login_needs_neither_client_nor_deployment_and_redirects_at_once(school):
    lesson = school.lesson()
    login = lesson.lms.login(lesson.instructor, lesson.link)
    del login["client_id"], login["lti_deployment_id"]
    reply = school.browser().post(f"{school.url}/lti/login", data=login, follow_redirects=False)
    assert reply.status_code == 302
    assert reply.headers["Location"].startswith(f"{lesson.lms.url}/auth?")


def test_without_a_client_id_the_deployment_tells_schools_apart(school):
    school.lms(CANVAS, client_id="first", deployment_id="1:a")
    lesson = school.lesson(CANVAS, client_id="second", deployment_id="2:b")
    browser, login = school.browser(), lesson.lms.login(lesson.instructor, lesson.link)
    del login["client_id"]
    assert browser.send_form(browser.log_in(lesson.lms, login)).status_code == 200
    del login["deployment_id"]
    assert_refused(browser.log_in(lesson.lms, login), "did not send its client id")


def test_a_replayed_launch_is_refused_even_with_its_cookie(school):
    lesson, browser = school.lesson(), school.browser()
    signed = signed_page(lesson, browser)
    cookies = dict(browser.cookies)
    assert browser.send_form(signed).status_code == 200
    browser.cookies = cookies
    assert_refused(browser.send_form(signed), "used already")


def test_a_token_does_not_work_with_another_login_s_state(school):
    lesson, browser = school.lesson(), school.browser()
    first, second = signed_page(lesson, browser), signed_page(lesson, browser)
    token = forms_in(first)[0].fields["id_token"]
    assert_refused(browser.send_form(second, id_token=token), "another sign-in")
    assert browser.send_form(first).status_code == 200


def test_an_expired_token_or_login_is_refused(school):
    lesson, browser = school.lesson(), school.browser()
    signed = signed_page(lesson, browser)
    school.wait(120)
    assert_refused(browser.send_form(signed), "has expired")
    school.wait(600)
    assert_refused(browser.send_form(signed), "waited too long")
    tickets.remove_expired(school.service)
    assert school.rows(LtiTicket) == []


def test_a_wrongly_signed_or_addressed_launch_is_refused(school):
    lesson, browser = school.lesson(), school.browser()
    for changed, reason in [
        ({"aud": "consumer-key"}, "LTI 1.1 consumer key"),
        ({"iss": "https://other.example.edu"}, "another LMS"),
        ({CORE + "deployment_id": "2"}, "grader lti add"),
        ({CORE + "roles": []}, "no role in this course"),
        ({"sub": None}, "Sign in to your LMS"),
    ]:
        assert_refused(browser.send_form(signed_page(lesson, browser, **changed)), reason)
    lesson.lms.sign = lambda claims: StrictLms.sign(lesson.lms, claims)[:-8] + "A" * 8
    assert_refused(browser.send_form(signed_page(lesson, browser)), "not signed by the LMS")
    assert "Student 5" not in lesson.members()


def test_what_is_not_a_launch_gets_a_page_that_says_what_to_do(school):
    browser, lms = school.browser(), school.lms()
    launch, login = f"{school.url}/lti/launch", f"{school.url}/lti/login"
    for page, reason in [
        (browser.get(launch), "only when an LMS opens it"),
        (browser.get(login), "only when an LMS opens it"),
        (browser.post(launch, data={"state": "\0", "id_token": "x"}), "open the link again"),
        (browser.post(launch, data={"error": "login_required"}), "not signed in"),
        (browser.post(launch, data={"error": "launch_no_longer_valid"}), "open the link again"),
        (browser.post(login, data={"iss": "<b>\0", "login_hint": "1"}), "issuer “<b>”"),
        (browser.post(login, data={"iss": lms.issuer, "login_hint": "1" * 20_000}), "too long"),
    ]:
        assert_refused(page, reason)


def test_a_refused_launch_leaves_nothing_behind(school):
    lms = school.lms()
    course = lms.course()
    page = school.launch(lms, course.instructor(), lms.link(course, assignment="0" * 32))
    assert_refused(page, "choose its content again")
    assert school.rows(LtiContext) == []


def test_a_disabled_deployment_is_shut_out_until_it_is_added_again(school):
    lesson = school.lesson()
    lms = lesson.lms
    lesson.arrive("5")
    registrations.disable_platform(school.service, lms.issuer, lms.client_id)
    assert_refused(school.launch(lms, lesson.instructor, lesson.link), "not registered")
    lesson.answer_all("5")
    assert school.deliver() == 0
    registrations.add_platform(school.service, lms.platform, ["1"])
    assert school.deliver() == 1


def test_the_login_cookie_suits_a_frame_over_https(open_school):
    school = open_school(public_url="https://grader.example.edu")
    lesson = school.lesson()
    login = lesson.lms.login(lesson.instructor, lesson.link)
    reply = school.browser().post(f"{school.url}/lti/login", data=login, follow_redirects=False)
    (cookie,) = reply.headers.get_list("Set-Cookie")
    assert {"Secure", "HttpOnly", "SameSite=None", "Partitioned"} <= set(cookie.split("; "))


def test_an_auth_url_keeps_its_own_query(school):
    urls = [f"https://lms.example.edu/{name}" for name in ("auth?site=a%20b", "token", "jwks")]
    registrations.add_platform(school.service, Platform("lms", "client", *urls), ["1"])
    reply = school.api.get("/lti/login", params={"iss": "lms", "login_hint": "5"})
    assert reply.headers["Location"].startswith("https://lms.example.edu/auth?site=a%20b&scope=")


def test_without_cookies_a_new_window_opens_the_launch_once(school):
    lesson, cookieless = school.lesson(), school.browser()
    offer = cookieless.send_form(signed_page(lesson, school.browser()))
    assert_refused(offer, "Open in a new window")
    assert forms_in(offer)[0].target == "_blank"
    assert "Student 5" not in lesson.members()
    assert "Homework 1" in cookieless.send_form(offer, headers=OWN_PAGE).text
    assert_refused(school.browser().send_form(offer, headers=OWN_PAGE), "used already")


@pytest.mark.parametrize("headers", [{}, {"Origin": "null"}, {"Origin": "https://example.com"}])
def test_a_launch_that_the_lms_s_page_did_not_send_must_begin_again(school, headers):
    lesson, other = school.lesson(OPEN_EDX), school.browser()
    offer = other.send_form(signed_page(lesson, school.browser()), headers=headers)
    assert_refused(offer, "Open in a new window")
    assert forms_in(offer) == []
    again = unescape(re.search(r'href="(/lti/login[^"]*)"', offer.text)[1])
    assert "Homework 1" in other.send_form(other.get(school.url + again)).text


def test_another_site_cannot_finish_a_held_launch(school):
    lesson, victim = school.lesson(), school.browser()
    offer = school.browser().send_form(signed_page(lesson, school.browser()))
    for headers in ({"Sec-Fetch-Site": "cross-site"}, {"Origin": "https://example.com"}):
        assert_refused(victim.send_form(offer, headers=headers), "Another site")


@pytest.mark.parametrize("proof", [{"proof": "guess"}, {"proof": ""}, {}])
def test_a_held_launch_needs_the_proof_from_the_lms_s_storage(school, proof):
    lesson, other = school.lesson(BLACKBOARD), school.browser()
    asking = other.send_form(signed_page(lesson, school.browser()), headers={})
    assert 'data-frame="_parent"' in asking.text
    assert f'data-origin="{lesson.lms.url}"' in asking.text
    assert_refused(other.send_form(asking, headers=OWN_PAGE, **proof), "another browser")


def test_a_hint_that_was_used_says_to_reopen_the_link(school):
    lesson, browser = school.lesson(replace(MOODLE, login_method="GET")), school.browser()
    login = lesson.lms.login(lesson.instructor, lesson.link)
    browser.log_in(lesson.lms, login)
    assert_refused(browser.send_form(browser.log_in(lesson.lms, login)), "open the link again")
