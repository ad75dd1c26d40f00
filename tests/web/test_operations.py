import logging
import re
from contextlib import ExitStack, closing
from datetime import timedelta

import httpx
import pytest

from grader.course.grading import grading
from grader.course.people import people
from grader.course.people.sign_in import credentials
from grader.web.app import create_app
from tests.support.classroom import Classroom, migrated_settings
from tests.support.processes import metrics

PUBLIC_URL = "https://grader.example.edu"
# What a proxy sends on when a client has put an address of its own choice in the header.
FORWARDED = {"X-Forwarded-For": "192.0.2.66, 198.51.100.7", "X-Forwarded-Proto": "https"}


@pytest.fixture
def open_app(tmp_path):
    with ExitStack() as stack:

        def open_one(**settings):
            app = create_app(migrated_settings(tmp_path, **settings))
            service = stack.enter_context(closing(app.extensions["service"]))
            return app, service

        yield open_one


@pytest.fixture
def logged(caplog):
    caplog.set_level(logging.INFO, "grader.requests")
    return lambda: [vars(record) for record in caplog.records if record.name == "grader.requests"]


def test_the_metrics_count_waiting_and_failed_submissions(open_app):
    app, service = open_app()
    room = Classroom(service)
    student, variant = room.start()
    first, *_ = [room.submit(student, variant, tip="1 mm") for _ in range(3)]
    grading.give_up(service, first.id, "broken")
    room.now += timedelta(seconds=42)
    client = httpx.Client(transport=httpx.WSGITransport(app), base_url="http://127.0.0.1")
    assert metrics(client) == {
        "grader_database_up": 1,
        "grader_backlog_submissions": 2,
        "grader_oldest_job_age_seconds": 42,
        "grader_failed_submissions": 1,
        "grader_undelivered_scores": 0,
        "grader_refused_scores": 0,
        "grader_oldest_undelivered_score_age_seconds": 0,
    }


@pytest.mark.parametrize(
    ("settings", "address", "headers", "status"),
    [
        ({}, "::1", {}, 200),
        ({}, "192.0.2.1", {}, 401),
        ({}, "127.0.0.1", FORWARDED, 401),
        ({"public_url": PUBLIC_URL}, "127.0.0.1", {}, 401),
        ({"trusted_proxies": 1}, "192.0.2.1", {"X-Forwarded-For": "127.0.0.1"}, 401),
        ({"metrics_token": "abc"}, "127.0.0.1", {}, 401),
        ({"metrics_token": "abc"}, "127.0.0.1", {"Authorization": "Bearer åbc"}, 401),
        ({"metrics_token": "abc"}, "192.0.2.1", {"Authorization": "Bearer abc"}, 200),
    ],
)
def test_the_metrics_need_the_token_or_a_local_caller(open_app, settings, address, headers, status):
    app, _ = open_app(**settings)
    reply = app.test_client().get(
        "/metrics", headers=headers, environ_base={"REMOTE_ADDR": address}
    )
    assert reply.status_code == status


@pytest.mark.parametrize(
    ("proxies", "client"), [(0, "127.0.0.1"), (1, "198.51.100.7"), (2, "192.0.2.66")]
)
def test_only_trusted_proxies_say_who_the_client_is(open_app, logged, proxies, client):
    app, _ = open_app(trusted_proxies=proxies)
    app.test_client().get("/sign-in", headers=FORWARDED)
    assert [event["client"] for event in logged()] == [client]


def test_behind_a_tls_proxy_cookies_are_secure_and_no_address_leads_inside(open_app):
    app, service = open_app(public_url=PUBLIC_URL, trusted_proxies=1)
    headers = {**FORWARDED, "Host": "web:8000", "X-Forwarded-Host": "elsewhere.example.com"}
    link = credentials.make_link(service, people.first_instructor(service))
    assert link.url.startswith(f"{PUBLIC_URL}/link/")

    def get(path):
        return app.test_client().get(path, headers=headers)

    offer = get(f"/link/{link.token}")
    assert "Secure" in offer.headers["Set-Cookie"]
    assert "max-age" in offer.headers["Strict-Transport-Security"]
    assert get("/").headers["Location"] == "/sign-in"
    assert get("/lti//jwks").headers["Location"] == f"{PUBLIC_URL}/lti/jwks"
    configuration = get("/lti/canvas.json")
    assert configuration.json["oidc_initiation_url"] == f"{PUBLIC_URL}/lti/login"
    assert "web:8000" not in configuration.text and "elsewhere" not in configuration.text


@pytest.mark.parametrize("passed_on", ["/beams", ""])
def test_the_site_can_stand_under_a_path(open_app, passed_on):
    app, _ = open_app(public_url=f"{PUBLIC_URL}/beams")
    client = app.test_client()
    assert client.get(f"{passed_on}/").headers["Location"] == "/beams/sign-in"
    addresses = re.findall(
        r'(?:href|src|action)="(/[^"]*)"', client.get(f"{passed_on}/sign-in").text
    )
    assert addresses and all(address.startswith("/beams/") for address in addresses)


def test_a_request_is_logged_by_its_route_and_our_ids_alone(open_app, logged):
    app, _ = open_app()
    client, ours = app.test_client(), "0123456789abcdef" * 2
    client.get(f"/api/v1/variants/{ours}?name=SECRET", headers={"Authorization": "Bearer SECRET"})
    for path in ("/link/SECRET", "/join/SECRET", "/lti/register/SECRET", "/SECRET"):
        client.get(path)
    client.get("/api/v1/variants/SECRET")
    client.get("/healthz")

    first, *others = logged()
    assert (first["route"], first["status"]) == ("/api/v1/variants/<variant_id>", 401)
    assert first["variant_id"] == ours
    assert len(others) == 5
    assert "SECRET" not in str(logged())


@pytest.mark.parametrize(("given", "kept"), [("proxy-id-0001", True), ("<script> é", False)])
def test_a_reply_carries_the_id_that_its_log_line_has(open_app, logged, given, kept):
    app, _ = open_app()
    returned = app.test_client().get("/", headers={"X-Request-ID": given}).headers["X-Request-ID"]
    assert [event["request_id"] for event in logged()] == [returned]
    assert (returned == given) is kept
