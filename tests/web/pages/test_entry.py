import re
import time
from datetime import UTC, datetime
from urllib.parse import urlsplit

import pytest

from grader.course.people import members
from grader.course.people.sign_in import accounts, credentials
from tests.support.site import Site

PASSWORD = "neutral axis"


def with_password(course, name="Student 1"):
    person = course.enrol(name)
    accounts.set_password(course.service, person, PASSWORD)
    return accounts.get_account(course.service, person).email, person


def is_signed_in(visit):
    return visit.get("/").status_code != 303


def link_in(response):
    return urlsplit(re.search(r'value="(http[^"]*/(?:link|join)/[^"]*)"', response.text)[1]).path


def test_signing_in_leads_back_to_the_page_that_was_asked_for(site, course):
    email, _ = with_password(course)
    visit = site.visit()
    asked = visit.get(f"/courses/{course.id}", follow_redirects=True)
    onward = re.search('name="next" value="([^"]*)"', asked.text)[1]
    response = visit.post("/sign-in", email=email.upper(), password=PASSWORD, next=onward)
    assert response.location == f"/courses/{course.id}"
    assert "Mechanics of Materials" in visit.get(response.location).text


@pytest.mark.parametrize(
    "onward", ["https://example.org", "//example.org", "/\\example.org", "/\t/example.org", "/\n"]
)
def test_signing_in_never_leads_to_another_site(site, course, onward):
    email, _ = with_password(course)
    response = site.visit().post("/sign-in", email=email, password=PASSWORD, next=onward)
    assert response.location == "/"


def test_a_wrong_password_keeps_the_address_and_not_the_password(site, course):
    email, _ = with_password(course)
    visit = site.visit()
    response = visit.post("/sign-in", email=email, password="plane sections")
    assert response.status_code == 401
    assert f'value="{email}"' in response.text
    assert "plane sections" not in response.text
    assert not is_signed_in(visit)


@pytest.mark.parametrize("has_account", [True, False])
def test_guessing_is_stopped_alike_whether_or_not_the_account_exists(site, course, has_account):
    email = with_password(course)[0] if has_account else "nobody@example.edu"
    visit = site.visit()
    statuses = [visit.post("/sign-in", email=email, password=n).status_code for n in "0123456789"]
    assert statuses == [401] * 10
    refused = visit.post("/sign-in", email=email, password=PASSWORD)
    assert refused.status_code == 429
    assert int(refused.headers["Retry-After"]) > 0
    neighbour, _ = with_password(course, "Student 2")
    assert site.visit().post("/sign-in", email=neighbour, password=PASSWORD).status_code == 303


@pytest.mark.parametrize("way", ["page", "api", "page after api"])
def test_retry_after_is_the_true_wait_for_a_paused_sign_in(site, course, monkeypatch, way):
    email, _ = with_password(course)
    visit, now = site.visit(), float(int(time.time()))
    monkeypatch.setattr(time, "time", lambda: now)
    monkeypatch.setattr(site.service, "clock", lambda: datetime.fromtimestamp(now, UTC))

    def attempt(password, on_page):
        if on_page:
            return visit.post("/sign-in", email=email, password=password)
        return visit.client.post("/api/v1/sessions", json={"email": email, "password": password})

    for _ in range(10):
        now += 20
        attempt("wrong", way == "page")
    for passed, left in ((40, "260"), (259, "1")):
        now += passed
        refused = attempt(PASSWORD, way != "api")
        assert (refused.status_code, refused.headers["Retry-After"]) == (429, left)
    now += 1
    assert attempt(PASSWORD, way != "api").status_code in (201, 303)


def test_a_link_adds_its_course_to_the_account_that_is_signed_in_with_the_address(site, course):
    student, other = course.enrol("Student 1"), site.course()
    accounts.update_account(site.service, student, email=f"{student.person_id}@example.org")
    asking = (site.service, other.instructor, other.id)
    entry = members.add_member(*asking, email=f"{student.person_id}@example.org").person_id
    path, visit = f"/link/{credentials.make_member_link(*asking, entry).token}", site.visit(student)
    assert "Add the course" in visit.get(path).text
    assert visit.get(f"/courses/{other.id}").status_code == 404
    visit.post(path)
    assert [visit.get(f"/courses/{one.id}").status_code for one in (course, other)] == [200, 200]


def test_signing_out_ends_the_session_even_for_a_copy_of_its_cookie(site, course):
    visit, copy = site.visit(course.instructor), site.visit()
    copy.client.set_cookie("grader_session", visit.client.get_cookie("grader_session").value)
    assert is_signed_in(copy)
    visit.post("/sign-out")
    assert not is_signed_in(copy)


def test_a_local_link_signs_in_at_once_and_only_once(site, course):
    path = f"/link/{credentials.make_link(site.service, course.instructor).token}"
    first, second = site.visit(), site.visit()
    assert first.client.head(path).status_code == 200
    assert first.get(path).location == "/"
    assert is_signed_in(first)
    assert second.get(path).status_code == 410
    assert second.post(path).status_code in (401, 410)
    assert not is_signed_in(second)


def test_a_link_asks_before_it_takes_the_place_of_another_sign_in(site, course):
    link = credentials.make_link(site.service, course.enrol("Student 1"))
    visit = site.visit(course.instructor)
    assert "present sign-in, as Demo instructor" in visit.get(f"/link/{link.token}").text


def test_a_public_link_outlasts_a_mail_scanner_and_gives_a_secure_cookie(tmp_path):
    with Site(tmp_path, public_url="https://grader.example.edu") as site:
        path = f"/link/{credentials.make_link(site.service, site.course().instructor).token}"
        assert site.visit().get(path).status_code == 200
        response = site.visit().post(path)
    assert response.location == "/"
    attributes = set(response.headers["Set-Cookie"].split("; "))
    assert {"Secure", "HttpOnly", "SameSite=Lax"} <= attributes
    assert "max-age" in response.headers["Strict-Transport-Security"]


def test_an_instructor_resets_a_password_without_e_mail(site, course):
    email, student = with_password(course)
    earlier = site.visit(student)
    made = site.visit(course.instructor).post(
        f"/courses/{course.id}/people/{student.person_id}/link", kind="reset"
    )
    visit, path = site.visit(), link_in(made)
    assert "Choose a password" in visit.get(path).text
    assert visit.post(path, password="short").status_code == 422
    assert visit.post(path, password="second moment").status_code == 303
    assert is_signed_in(visit)
    assert not is_signed_in(earlier)
    assert site.visit().post("/sign-in", email=email, password=PASSWORD).status_code == 401
    assert site.visit().post("/sign-in", email=email, password="second moment").status_code == 303


def test_a_join_link_enrols_until_it_is_turned_off(site, course):
    staff, address = site.visit(course.instructor), f"/courses/{course.id}"
    staff.post(f"{address}/join-link", state="open")
    path = link_in(staff.get(f"{address}/people"))
    newcomer = {"name": "Student 1", "email": f"{course.id}@example.edu", "password": PASSWORD}
    assert site.visit().post(path, **newcomer).location == address
    assert site.visit().post(path, **newcomer).status_code == 422
    assert site.visit(site.course().enrol("Student 2")).post(path).location == address
    students = members.list_members(site.service, course.instructor, course.id, role="student")
    assert [one.name for one in students.items] == ["Student 1", "Student 2"]
    staff.post(f"{address}/join-link", state="closed")
    assert site.visit().get(path).status_code == 404


def test_a_new_password_signs_out_every_browser_but_this_one(site, course):
    _, student = with_password(course)
    here, elsewhere = site.visit(student), site.visit(student)
    assert here.post("/account/password", current="no", password="second moment").status_code == 422
    here.post("/account/password", current=PASSWORD, password="second moment")
    assert (is_signed_in(here), is_signed_in(elsewhere)) == (True, False)


def test_a_token_is_shown_once_and_works_until_it_is_revoked(site, course):
    visit = site.visit(course.instructor)
    made = visit.post("/account/tokens", label="Scripts").text
    token = re.search('aria-label="New token" value="([^"]*)"', made)[1]
    account = visit.get("/account").text
    assert token not in account

    def status():
        headers = {"Authorization": f"Bearer {token}"}
        return site.visit().get("/api/v1/courses", headers=headers).status_code

    assert status() == 200
    visit.post(re.search('action="(/account/tokens/[^"]*)"', account)[1])
    assert status() == 401


def test_the_api_takes_no_notice_of_a_session_cookie(site, course):
    assert site.visit(course.instructor).get("/api/v1/courses").status_code == 401
