"""`grader serve` alone, on SQLite, as `make run` starts it."""

import signal
import socket
import sqlite3
import sys
from contextlib import closing

import pytest

from tests.support.crowd import Crowd
from tests.support.homework import Homework, check_main_job, reply, right_answers
from tests.support.processes import NO_RECOVERY, QUICK_RECOVERY, Deployment, check_demo, metrics
from tests.support.services import wait_until

LARGEST_PROCESS = 200 * 10**6

# What `grader serve` does on Windows and macOS, which do not fork.
WITHOUT_FORK = """
from grader.jobs import supervisor
from grader.web import server

supervisor.START_METHOD = "spawn"
server.USE_WAITRESS = True

if __name__ == "__main__":
    from grader.cli import main
    main()
"""


def is_closed(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) != 0


def test_the_main_job_and_the_demo_work_and_ctrl_c_stops_everything(tmp_path):
    with Deployment(tmp_path, web_processes=None, **NO_RECOVERY) as deployment:
        server = deployment.serve(demo=True)
        instructor = deployment.instructor()
        check_main_job(instructor)
        link = check_demo(deployment, server)
        assert deployment.client().get("/api/v1/openapi.json").json()["paths"]

        for process in server.family():
            assert process.memory_info().rss < LARGEST_PROCESS, process.cmdline()

        if sys.platform != "win32":
            for process in server.family():
                process.send_signal(signal.SIGINT)
            assert server.popen.wait() == 0
            wait_until(lambda: not server.family(), "every process to end")
    assert [event for event in server.events() if event["level"] != "info"] == []
    assert "Traceback" not in server.stderr
    assert link.rpartition("/")[2] not in server.stderr
    assert instructor.headers["Authorization"].split()[1] not in server.stderr


def test_it_works_with_waitress_and_without_fork(tmp_path):
    (tmp_path / "start.py").write_text(WITHOUT_FORK)
    with Deployment(tmp_path, [sys.executable, "start.py"], **NO_RECOVERY) as deployment:
        server = deployment.serve()
        assert deployment.client().get("/healthz").headers["Server"] == "waitress"
        check_main_job(deployment.instructor())
        server.kill_parent()
        wait_until(lambda: not server.family(), "every process to end")


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("embedded"), **QUICK_RECOVERY) as deployment:
        deployment.serve()
        yield deployment, Homework.assign(deployment.instructor())


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_killed_server_leaves_no_process_and_loses_no_submission(embedded):
    deployment, homework = embedded
    server = deployment.processes[-1]
    with Crowd(homework) as crowd:
        server.child("diagnosis").suspend()  # so that some are certainly unmarked
        crowd.wait_for_more()
        server.child("diagnosis").kill()
        server.kill_parent()
        wait_until(lambda: not server.family(), "every process to end")
        assert is_closed(deployment.port)
        deployment.serve()
        crowd.wait_for_more()


def test_a_second_server_on_the_port_says_so(embedded):
    deployment, _ = embedded
    done = deployment.run("serve", "--port", deployment.port, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert f"Cannot listen on 127.0.0.1, port {deployment.port}" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_job_that_always_fails_costs_no_attempt_is_shown_and_can_be_retried(tmp_path):
    with Deployment(tmp_path, **{**QUICK_RECOVERY, "job_tries": 2}) as deployment:
        deployment.serve()
        client = deployment.instructor()
        homework = Homework.assign(client, max_attempts=1)
        variant = homework.draw("unlucky")
        file = deployment.settings["data_dir"] / "grader.sqlite3"
        with closing(sqlite3.connect(file, isolation_level=None, timeout=60)) as database:
            (key,) = database.execute("SELECT answer_key FROM variant_contents").fetchone()
            database.execute("UPDATE variant_contents SET answer_key = ?", ['{"tip": {}}'])
            failed = homework.marked(variant, right_answers(variant))
            database.execute("UPDATE variant_contents SET answer_key = ?", [key])

        assert failed["status"] == "failed"
        assert homework.attempts_used(variant) == 0
        assert metrics(client)["grader_failed_submissions"] == 1
        assert [one["id"] for one in homework.failures()] == [failed["id"]]

        reply(client.post(f"/api/v1/submissions/{failed['id']}/retry"), 202)
        assert homework.result(failed["id"])["score"] == 1
        assert homework.attempts_used(variant) == 1
        assert metrics(client)["grader_failed_submissions"] == 0
