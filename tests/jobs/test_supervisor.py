import signal
import sys
from contextlib import contextmanager

import psutil
import pytest

from tests.support.processes import Deployment
from tests.support.services import wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

SCRIPT = """
import os, signal, sys, time
from grader.jobs import supervisor
from grader.logs import configure_logs

def willing(lifeline):
    if os.fork() == 0:
        lifeline.hold()
    os.write(1, b"up\\n")
    time.sleep(600)

def stubborn(lifeline):
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.write(1, b"up\\n")
    time.sleep(600)

if __name__ == "__main__":
    configure_logs()
    supervisor.START_METHOD, supervisor.STOP_SECONDS = sys.argv[1], 0.2
    supervisor.supervise({"willing": willing, "stubborn": stubborn})
"""


@contextmanager
def supervising(folder, method):
    (folder / "script.py").write_text(SCRIPT)
    with Deployment(folder, program=[sys.executable, "script.py"]) as deployment:
        parent = deployment.start(method)
        wait_until(lambda: parent.check_alive() or parent.stdout.count("up") == 3, "the children")
        assert len(parent.family()) >= 4
        yield parent


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_no_child_or_grandchild_outlives_a_killed_supervisor(tmp_path, method):
    with supervising(tmp_path, method) as parent:
        parent.kill_parent()
        wait_until(lambda: not parent.family(), "the orphans to end")


@pytest.mark.parametrize("request_to_stop", [signal.SIGTERM, signal.SIGINT])
def test_stopping_ends_even_a_child_that_will_not_go(tmp_path, request_to_stop):
    with supervising(tmp_path, "fork") as parent:
        stubborn = parent.child("stubborn")
        parent.popen.send_signal(request_to_stop)
        assert parent.popen.wait() == 0
        assert not psutil.pid_exists(stubborn.pid)
        assert not parent.events("process ended")


def test_a_child_that_dies_is_reported_and_started_again(tmp_path):
    with supervising(tmp_path, "fork") as parent:
        willing, first = parent.child("willing"), parent.child("stubborn")
        first.kill()
        (report,) = parent.wait_for_event("process ended")
        assert (report["role"], report["status"]) == ("stubborn", -signal.SIGKILL)
        assert parent.child("stubborn") != first
        assert parent.child("willing") == willing
