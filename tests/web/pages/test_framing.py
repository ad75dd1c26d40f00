import re
import time

import pytest

from grader.web import framing


def policy(response):
    parts = response.headers["Content-Security-Policy"].split("; ")
    return dict(part.split(" ", 1) for part in parts)


def in_frame(site, frame_pass, path, **options):
    return site.visit().client.open("/framed" + path, headers={"Frame-Pass": frame_pass}, **options)


@pytest.mark.parametrize("path", ["/", "/sign-in", "/no-such-page", "/api/v1/courses"])
def test_an_ordinary_page_has_a_strict_policy_and_cannot_be_framed(site, course, path):
    response = site.visit(course.instructor).get(path)
    rules = policy(response)
    assert rules["default-src"] == rules["frame-ancestors"] == rules["base-uri"] == "'none'"
    assert rules.pop("img-src") == "'self' data:"  # An author's picture is part of the page.
    assert set(rules.values()) == {"'none'", "'self'"}
    assert response.headers["Referrer-Policy"] == "no-referrer"
    assert response.headers["Cache-Control"] == "no-store"


def test_a_site_that_frames_a_signed_in_browser_gets_an_empty_shell(site, course):
    visit = site.visit(course.instructor)
    shell = visit.get(f"/framed/courses/{course.id}")
    assert policy(shell)["frame-ancestors"] == "*"
    assert "Mechanics" not in shell.text
    assert 'data-pass=""' in shell.text
    assert "Set-Cookie" not in shell.headers
    assert visit.post(f"/framed/courses/{course.id}/settings", title="Taken").status_code == 401


@pytest.mark.parametrize("path", ["/sign-in", "/link/x", "/join/x"])
def test_nobody_can_be_signed_in_through_a_frame(site, course, path):
    assert site.visit().client.post("/framed" + path).status_code == 403


def test_a_pass_is_renewed_in_a_header_and_is_in_no_address(site, course):
    frame_pass = site.frame_pass(course.instructor, course.id)
    response = in_frame(site, frame_pass, f"/courses/{course.id}")
    assert "Mechanics of Materials" in response.text
    assert "Set-Cookie" not in response.headers
    assert frame_pass[:20] not in response.text
    links = re.findall('<a [^>]*href="([^"#]+)"', response.text)
    assert links and all(link.startswith("/framed/") for link in links)
    assert in_frame(site, response.headers["Frame-Pass"], "/").status_code == 204


def test_a_message_crosses_a_redirect_without_cookies(site, course):
    frame_pass = site.frame_pass(course.instructor, course.id)
    path = f"/courses/{course.id}/settings"
    saved = in_frame(site, frame_pass, path, method="POST", data={"title": "Statics"})
    assert saved.headers["Frame-Location"] == "/framed" + path
    assert "title is saved" in in_frame(site, saved.headers["Frame-Pass"], path).text


def test_a_pass_lapses_when_idle_and_however_often_it_is_renewed(site, course, monkeypatch):
    start, path = time.time(), f"/courses/{course.id}"
    first = renewed = site.frame_pass(course.instructor, course.id)

    def after(hours, frame_pass):
        monkeypatch.setattr(time, "time", lambda: start + hours * 3600)
        return in_frame(site, frame_pass, path)

    assert after(2.1, first).status_code == 401
    for hours in range(1, 12):
        renewed = after(hours, renewed).headers["Frame-Pass"]
    assert after(12.1, renewed).status_code == 401


def test_a_changed_pass_and_a_cookie_used_as_one_are_refused(site, course):
    frame_pass = site.frame_pass(course.instructor, course.id)
    for false_pass in (frame_pass[:5] + frame_pass[6:], site.cookie(course.instructor), "é"):
        assert in_frame(site, false_pass, f"/courses/{course.id}").status_code == 401
    visit = site.visit()
    visit.client.set_cookie("grader_session", frame_pass)
    assert visit.get(f"/courses/{course.id}").status_code == 303


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Sec-Fetch-Dest": "document"}, 303),
        ({"Sec-Fetch-Dest": "iframe", "Cookie": "state=1"}, 200),
        ({"Cookie": "state=1"}, 303),
        ({}, 200),
    ],
)
def test_a_launch_gives_a_cookie_only_where_one_will_be_kept(site, course, headers, status):
    with site.app.test_request_context(headers=headers):
        response = framing.enter_course(course.instructor.person_id, course.id, "/")
    assert response.status_code == status


def test_assets_are_kept_for_good_at_an_address_that_names_their_contents(site, course):
    visit = site.visit()
    address = re.search('href="([^"]*site.css)"', visit.get("/sign-in").text)[1]
    sheet = visit.get(address)
    assert "immutable" in sheet.headers["Cache-Control"]
    for name in re.findall(r'url\("([^"]*)"\)', sheet.text):
        assert visit.get(address.replace("site.css", name)).status_code == 200, name
    assert visit.get("/assets/earlier/site.css").headers["Cache-Control"] == "no-store"
    assert visit.get("/assets/x/../app.py").status_code == 404
