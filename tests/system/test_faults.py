"""PostgreSQL, Redis, a server and a worker, with one of them broken while students submit."""

import sys
from contextlib import closing
from dataclasses import dataclass

import psycopg
import pytest

from grader.jobs.broker import Broker
from grader.jobs.job import Lane
from grader.settings import Settings
from tests.support.crowd import Crowd
from tests.support.homework import Homework, right_answers, verdicts, wrong_answers
from tests.support.processes import QUICK_RECOVERY, Deployment, Process, metrics
from tests.support.services import Postgres, Redis, installed, wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@dataclass
class Site:
    deployment: Deployment
    postgres: Postgres
    redis: Redis
    server: Process
    worker: Process
    homework: Homework

    def connect(self):
        return closing(psycopg.connect(self.deployment.database_url, autocommit=True))

    def rows(self, query, *values):
        with self.connect() as connection:
            return connection.execute(query, values or None).fetchall()


@pytest.fixture(scope="module")
def running_site(tmp_path_factory):
    with installed(Postgres) as postgres, installed(Redis) as redis:
        addresses = {"database_url": postgres.create_database(), "broker_url": redis.url()}
        folder = tmp_path_factory.mktemp("faults")
        with Deployment(folder, **addresses, **QUICK_RECOVERY) as deployment:
            worker, server = deployment.worker(), deployment.serve()
            homework = Homework.assign(deployment.instructor())
            yield Site(deployment, postgres, redis, server, worker, homework)


@pytest.fixture
def site(running_site):
    """Mended before each test, so that one failure does not bring others."""
    site = running_site
    site.postgres.start()
    site.redis.start()
    site.redis.thaw()
    if site.server.popen.poll() is not None:
        site.server = site.deployment.serve()
    if site.worker.popen.poll() is not None:
        site.worker = site.deployment.worker()
    return site


def test_the_default_intervals_resume_grading_well_within_a_minute():
    settings = Settings()
    longest = settings.job_grace_seconds + settings.job_lease_seconds + settings.sweep_seconds
    assert longest <= 30


def test_the_worker_is_killed_in_the_middle_of_a_job(site):
    homework = site.homework
    variant = homework.draw("caught-in-the-middle")
    with Crowd(homework) as crowd, site.connect() as holder:
        # Holding the variant's row stops the job after it has marked and before it has stored.
        with site.worker.frozen("marking"):
            caught = homework.submit(variant, right_answers(variant))
            holder.execute("BEGIN")
            holder.execute("SELECT 1 FROM variants WHERE id = %s FOR UPDATE", [variant["id"]])
        blocked = "SELECT 1 FROM pg_stat_activity WHERE %s = ANY(pg_blocking_pids(pid))"
        wait_until(lambda: site.rows(blocked, holder.info.backend_pid), "the job to reach the row")
        site.worker.kill_all()
        holder.execute("ROLLBACK")

        crowd.wait_for_more()
        assert homework.look(caught)["status"] == "queued"
        waiting = metrics(site.deployment.client())
        assert waiting["grader_backlog_submissions"] > 12
        assert waiting["grader_oldest_job_age_seconds"] > 0

        site.worker = site.deployment.worker()
        assert homework.result(caught)["score"] == 1
    assert homework.attempts_used(variant) == 1
    assert metrics(site.deployment.client())["grader_backlog_submissions"] == 0


def test_killed_children_of_the_worker_and_the_server_are_replaced(site):
    with Crowd(site.homework) as crowd:
        for parent, role in [
            (site.worker, "marking"),
            (site.worker, "diagnosis"),
            (site.server, "web"),
            (site.server, "relay"),
        ]:
            victim = parent.child(role)
            victim.kill()
            wait_until(lambda: parent.child(role) != victim, f"a new {role} process")  # noqa: B023
            crowd.wait_for_more()


def test_the_web_process_is_killed(site):
    with Crowd(site.homework) as crowd:
        site.server.kill_all()
        site.server = site.deployment.serve()
        crowd.wait_for_more()
    assert "no answer" in crowd.setbacks


def test_redis_goes_down_and_comes_back_empty(site):
    with Crowd(site.homework) as crowd:
        site.redis.stop()
        during = crowd.wait_for_more()
        assert site.homework.result(during[-1])["status"] == "graded"
        assert site.deployment.client().get("/readyz").status_code == 200
        site.redis.start()
        wait_until(
            lambda: site.redis.calls("lpush") and site.redis.calls("zadd"), "messages to flow"
        )
    assert crowd.setbacks == []


def test_redis_hangs(site):
    with Crowd(site.homework) as crowd:
        site.redis.freeze()
        during = crowd.wait_for_more(30)
        assert site.homework.result(during[-1])["status"] == "graded"
        site.redis.thaw()
        crowd.wait_for_more()
    assert crowd.setbacks == []


@pytest.mark.parametrize("ending", [Postgres.stop, Postgres.crash])
def test_postgresql_is_restarted(site, ending):
    probe = site.deployment.client()
    with Crowd(site.homework) as crowd:
        ending(site.postgres)
        wait_until(lambda: 503 in crowd.setbacks, "a submission to be turned away")
        assert probe.get("/healthz").status_code == 200
        assert probe.get("/readyz").status_code == 503
        assert metrics(probe) == {"grader_database_up": 0}
        site.postgres.start()
        crowd.wait_for_more(24)
    assert probe.get("/readyz").status_code == 200


def test_every_message_is_delivered_again_to_two_workers(site):
    second_worker = site.deployment.worker()
    second_worker.child("background")
    everything = "SELECT id, status, marks::text, score, graded_at FROM submissions ORDER BY id"

    with closing(Broker(site.redis.url())) as broker:

        def repeat(submission_ids):
            broker.send(Lane.MARKING, "grade", submission_ids)
            broker.send(Lane.DIAGNOSIS, "diagnose", submission_ids)

        with Crowd(site.homework) as crowd:
            for _ in range(15):
                fresh = crowd.wait_for_more(2)
                repeat(fresh)
                repeat(fresh)
        before = site.rows(everything)
        repeat([*crowd.acknowledged, "no-such-row"])
        variant = crowd.variants[0]
        last = site.homework.marked(variant, wrong_answers(variant))
    assert [row for row in site.rows(everything) if row[0] != last["id"]] == before
    assert second_worker.stop() == 0


def test_stalled_diagnosis_regrades_and_score_delivery_do_not_hold_up_marking(site):
    homework = site.homework
    hard, easy = homework.draw("hard-to-diagnose"), homework.draw("right-first-time")
    with site.worker.frozen("background"):
        with site.worker.frozen("diagnosis"):
            wrong = homework.submit(hard, wrong_answers(hard))
            assert homework.marked(easy, right_answers(easy))["score"] == 1
        assert verdicts(homework.result(wrong))["tip"] == "incorrect"
