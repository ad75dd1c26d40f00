"""A site behind a real PgBouncer in transaction mode."""

import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from sqlalchemy import text

from grader.store import presence
from grader.store.database import Database
from tests.support.commands import grader
from tests.support.crowd import Crowd
from tests.support.homework import Homework, check_main_job
from tests.support.processes import Deployment
from tests.support.releases import contents, unpack
from tests.support.services import PgBouncer, installed, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def pooled_url(postgres, postgres_url):
    with installed(lambda: PgBouncer(postgres)) as pooler:
        yield pooler.in_front_of(postgres_url)


def prepared_after_many_queries(url):
    with closing(Database(url)) as database:

        def double(number):
            with (database.read if number % 2 else database.write)() as connection:
                return connection.scalar(text("SELECT 2 * CAST(:n AS integer)"), {"n": number})

        with ThreadPoolExecutor(8) as threads:
            assert list(threads.map(double, range(400))) == list(range(0, 800, 2))
        for _ in range(10):
            double(1)
        with database.read() as connection:
            return connection.scalar(text("SELECT count(*) FROM pg_prepared_statements"))


def test_statements_are_prepared_on_a_direct_connection_only(postgres_url, pooled_url):
    assert prepared_after_many_queries(pooled_url) == 0
    assert prepared_after_many_queries(postgres_url) > 0


def test_a_class_works_and_is_not_restored_over_until_the_site_stops(tmp_path, pooled_url, redis):
    backup, settings = tmp_path / "backup", {"database_url": pooled_url, "broker_url": redis.url()}
    with Deployment(tmp_path, **settings) as deployment:
        worker, server = deployment.worker(), deployment.serve()
        instructor = deployment.instructor()
        check_main_job(instructor)
        with Crowd(Homework.assign(instructor)) as crowd:
            crowd.wait_for_more(60)
        assert crowd.setbacks == []
        assert "FAILED" not in grader("doctor", public_url=deployment.url, **settings).stdout

        grader("backup", backup, **settings)
        assert "running" not in str(contents(backup)["installation_values"])
        for process, command in ((server, "serve"), (worker, "worker")):
            refusal = grader("restore", backup, "--replace", status=1, **settings).stderr
            assert f"`grader {command}` on" in refusal
            assert process.stop() == 0
            assert [event for event in process.events() if event["level"] != "info"] == []
    grader("restore", backup, "--replace", **settings)
    grader("backup", tmp_path / "again", **settings)
    assert contents(tmp_path / "again") == contents(backup)


def test_a_site_that_was_killed_does_not_prevent_a_restore(tmp_path, pooled_url, monkeypatch):
    with Deployment(tmp_path, database_url=pooled_url) as deployment:
        deployment.serve()
        with closing(Database(pooled_url)) as database:
            wait_until(lambda: presence.present(database), "the site to show itself")
    monkeypatch.setattr(presence, "_LAPSE_SECONDS", 3.0)
    grader("restore", unpack(tmp_path / "backup"), "--replace", database_url=pooled_url)
