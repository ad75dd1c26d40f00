"""`grader doctor`, on installations with one thing wrong. Every server is the test's own."""

import json
import re
import shutil
import threading
import time
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest
from joserfc.jwk import RSAKey

from grader.course.service.service import Service
from grader.jobs.heartbeat import Heartbeat
from grader.jobs.job import Lane
from tests.support.classroom import Classroom, migrated_settings
from tests.support.commands import grader
from tests.support.processes import Deployment
from tests.support.releases import unpack
from tests.support.services import wait_until

SUBJECTS = {"database", "disk", "broker", "workers", "public URL", "registrations", "clock"}
KEY_SET = {"keys": [RSAKey.generate_key(2048, {"kid": "1"}).as_dict(private=False)]}


def failures(status=1, **settings):
    """What failed, by subject. Every subject must be reported, and every fault have a remedy."""
    report = grader("doctor", status=status, **settings).stdout
    assert "SECRET" not in report
    found = re.findall(r"^(\w+) +(.+?)  +(.*(?:\n +To mend: .+)?)", report, re.MULTILINE)
    assert {subject for _, subject, _ in found} == SUBJECTS
    assert all("To mend" in words for state, _, words in found if state in ("FAILED", "warning"))
    return {subject: words for state, subject, words in found if state == "FAILED"}


@pytest.fixture
def folder(tmp_path):
    """The data folder of a site with nothing wrong."""
    migrated_settings(tmp_path)
    for lane in Lane:
        Heartbeat(tmp_path, lane).beat()
    return tmp_path


@contextmanager
def answering(body, status=200, seconds_ahead=0):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response_only(status)
            self.send_header("Date", formatdate(time.time() + seconds_ahead, usegmt=True))
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def register(folder, url):
    names = ["--issuer", url, "--client-id", "c"]
    addresses = [f"--{name}-url={url}/{name}" for name in ("auth", "token", "jwks")]
    grader("lti", "add", *names, "--deployment-id", "1", *addresses, data_dir=folder)
    return names


def test_a_running_site_passes_and_a_stopped_one_does_not(tmp_path):
    with Deployment(tmp_path) as deployment:
        server, folder = deployment.serve(), deployment.settings["data_dir"]
        wait_until(lambda: len(list(folder.glob("heartbeats/*"))) == 3, "each lane to beat")
        assert failures(0, data_dir=folder, public_url=deployment.url) == {}
        server.stop()
        found = failures(data_dir=folder, public_url=deployment.url)
    assert set(found) == {"workers", "public URL"}
    assert "Start `grader serve`" in found["workers"]


def test_a_missing_database_is_not_made(tmp_path):
    assert "There is no database" in failures(data_dir=tmp_path / "typo")["database"]
    assert not list(tmp_path.iterdir())


def test_an_earlier_releases_database_is_not_migrated(tmp_path):
    unpack(tmp_path, "0.1.0")
    for _ in range(2):
        assert "grader migrate" in failures(data_dir=tmp_path)["database"]


@pytest.mark.parametrize("spared", [0, 100_000])
def test_a_damaged_file_calls_for_a_restore(folder, spared):
    file = folder / "grader.sqlite3"
    whole = file.read_bytes()
    file.write_bytes(whole[:spared] + b"\xff" * 20_000 + whole[spared + 20_000 :])
    assert "grader restore" in failures(data_dir=folder)["database"]


def test_servers_that_refuse_are_named_without_their_passwords(folder, postgres, redis):
    found = failures(
        data_dir=folder,
        database_url=postgres.url("missing").replace("@", ":SECRET@"),
        broker_url=redis.url().replace("//", "//nobody:SECRET@"),
    )
    assert set(found) == {"database", "broker"}
    assert "does not exist" in found["database"] and str(redis.port) in found["broker"]


def test_a_broker_that_is_down_fails(folder, redis):
    assert failures(0, data_dir=folder, broker_url=redis.url()) == {}
    redis.stop()
    assert set(failures(data_dir=folder, broker_url=redis.url())) == {"broker"}


def test_a_nearly_full_disk_fails(folder, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=7_000_000))
    assert failures(data_dir=folder)["disk"].startswith("7 MB free")


def test_a_lane_that_keeps_dying_fails(folder):
    for _ in range(2):
        Heartbeat(folder, Lane.MARKING).note_death()
    assert "keep dying: marking" in failures(data_dir=folder)["workers"]


@pytest.mark.parametrize(("hours", "subject"), [(-1, "workers"), (1, "clock")])
def test_a_submission_long_unmarked_or_from_the_future_fails(tmp_path, folder, hours, subject):
    with closing(Service(migrated_settings(tmp_path))) as service:
        room = Classroom(service)
        room.now = datetime.now(UTC) + timedelta(hours=hours)
        room.submit(*room.start(), tip="1 mm")
    assert set(failures(data_dir=folder)) == {subject}


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ("Welcome", 200, "not with this site's keys"),
        ("Bad gateway", 502, "answered 502"),
        (KEY_SET, 200, "another database"),
        ({"status": "unavailable", "database": "unwritable"}, 503, "database is unwritable"),
    ],
)
def test_the_public_url_must_lead_to_this_site(folder, body, status, words):
    with answering(body, status) as url:
        assert words in failures(data_dir=folder, public_url=url)["public URL"]


def test_an_lms_must_publish_keys_unless_it_is_disabled(folder):
    with answering({"keys": []}) as url:
        names = register(folder, url)
        assert "no RSA signing key" in failures(data_dir=folder)["registrations"]
    assert "could not be reached" in failures(data_dir=folder)["registrations"]
    grader("lti", "disable", *names, data_dir=folder)
    assert failures(0, data_dir=folder) == {}


@pytest.mark.parametrize(("seconds", "words"), [(600, "s behind"), (-600, "s ahead of")])
def test_a_clock_that_disagrees_with_an_lms_fails(folder, seconds, words):
    with answering(KEY_SET, seconds_ahead=seconds) as url:
        register(folder, url)
        found = failures(data_dir=folder)
    assert set(found) == {"clock"} and f"{words} {url}" in found["clock"]
