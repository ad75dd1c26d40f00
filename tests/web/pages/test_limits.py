import io
import time

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import TooManyRequests
from werkzeug.test import encode_multipart

from grader.course.people.sign_in import credentials
from grader.web import limits


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


@pytest.fixture
def request_from(site, course):
    """Runs the guards that come before a view, and gives what refused the request, if any."""

    def meet_guards(path, **options):
        with site.app.test_request_context(path, **options):
            return site.app.preprocess_request()

    return meet_guards


def test_one_token_may_act_for_a_whole_class(request_from):
    for _ in range(6000):
        assert request_from("/api/v1/courses", headers=bearer("instructor")) is None


def test_500_students_may_each_join_and_mistype_a_password_from_one_address(site, course):
    with site.app.app_context():
        for _ in range(500):
            limits.NEW_ACCOUNTS.spend("campus")
            limits.FAILED_SIGN_INS.spend("campus")
            for _ in range(200):
                limits.ADDRESS.spend("campus")
        limits.FAILED_SIGN_INS.spend("campus")


def test_guesses_spread_over_many_accounts_are_stopped(site, course, monkeypatch):
    monkeypatch.setattr(limits, "FAILED_SIGN_INS", limits.Limit("failures", 3))
    visit = site.visit()
    statuses = [visit.post("/sign-in", email=f"{n}@example.edu").status_code for n in range(4)]
    assert statuses == [401, 401, 401, 429]


def test_a_runaway_browser_is_refused_and_its_neighbour_is_not(site, course, monkeypatch):
    monkeypatch.setattr(limits, "BROWSER", limits.Limit("requests", 3))
    runaway, neighbour = site.visit(), site.visit()
    assert [runaway.get("/sign-in").status_code for _ in range(5)] == [200] * 4 + [429]
    assert [neighbour.get("/sign-in").status_code for _ in range(2)] == [200, 200]


def test_bad_tokens_are_slowed_without_shutting_out_a_good_one(site, course, monkeypatch):
    monkeypatch.setattr(limits, "BAD_TOKENS", limits.Limit("bad tokens", 2))
    visit = site.visit()
    replies = [visit.get("/api/v1/courses", headers=bearer(guess)) for guess in "abc"]
    assert [reply.status_code for reply in replies] == [401, 401, 429]
    assert replies[-1].mimetype == "application/problem+json"
    assert replies[-1].headers["X-Content-Type-Options"] == "nosniff"
    good = credentials.create_token(site.service, course.instructor).token
    assert visit.get("/api/v1/courses", headers=bearer(good)).status_code == 200


def test_a_limit_lifts_when_its_window_ends(site, course, monkeypatch):
    limit = limits.Limit("tries", 1, seconds=60)
    with site.app.app_context():
        monkeypatch.setattr(time, "time", lambda: 1000)
        limit.spend("key")
        monkeypatch.setattr(time, "time", lambda: 1045)
        with pytest.raises(TooManyRequests, match="in 15 seconds"):
            limit.spend("key")
        monkeypatch.setattr(time, "time", lambda: 1060)
        limit.spend("key")


def test_a_body_over_1_mb_is_refused_as_a_page_or_as_a_problem_document(site, course):
    visit = site.visit(course.instructor)
    page = visit.post("/courses", title="x" * 1_000_001)
    assert (page.status_code, page.mimetype) == (413, "text/html")
    assert "1 MB" in page.text
    reply = visit.client.post("/api/v1/problems", json={"source": "x" * 1_000_001})
    assert (reply.status_code, reply.mimetype) == (413, "application/problem+json")


def test_a_roster_may_be_larger_than_other_bodies(site, course):
    rows = "".join(f"Student {n},{n}@{course.id}.example.edu,{'x' * 60_000}\n" for n in range(20))
    file = io.BytesIO(f"Name,Email,Notes\n{rows}".encode())
    # As bytes, because the test client would leave a temporary file open.
    boundary, body = encode_multipart({"csrf_token": "token", "file": FileStorage(file, "a.csv")})
    response = site.visit(course.instructor).client.post(
        f"/courses/{course.id}/roster",
        data=body,
        content_type=f"multipart/form-data; boundary={boundary}",
    )
    assert "20 added" in response.text
