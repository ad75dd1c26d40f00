"""What a running site forbids, and what it leaves when it stops."""

import shutil
import sys

import pytest

from tests.support.commands import grader
from tests.support.homework import Homework, right_answers
from tests.support.processes import Deployment
from tests.support.releases import contents, unpack
from tests.support.services import wait_until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


def test_after_a_clean_stop_the_file_alone_holds_everything_and_may_be_replaced(tmp_path):
    folder, backup = tmp_path / "term?year=2030%20", unpack(tmp_path / "backup")
    with Deployment(tmp_path, data_dir=folder, log_level="WARNING") as deployment:
        server = deployment.serve()
        assert server.events(f"Made a new database at {folder / 'grader.sqlite3'}")
        homework = Homework.assign(deployment.instructor())
        variant = homework.draw("last-to-submit")
        assert "in use" in deployment.run("restore", backup, "--replace", check=False).stderr
        marked = homework.marked(variant, right_answers(variant))
        assert server.stop() == 0

    assert [file.name for file in folder.glob("grader.*")] == ["grader.sqlite3"]
    (row,) = contents(shutil.copy(folder / "grader.sqlite3", tmp_path / "copy"))["submissions"]
    assert marked["id"] in row and "graded" in row
    grader("health", "worker", status=1, data_dir=folder)
    grader("restore", backup, "--replace", data_dir=folder)


def test_a_worker_whose_lane_keeps_dying_is_unhealthy(tmp_path, redis):
    with Deployment(tmp_path, broker_url=redis.url()) as deployment:
        worker = deployment.worker()
        folder = deployment.settings["data_dir"]
        wait_until(lambda: len(list(folder.glob("heartbeats/*"))) == 3, "each lane to beat")
        grader("health", "worker", data_dir=folder)
        for deaths in (1, 2):
            worker.child("marking").kill()
            wait_until(lambda: len(worker.events("process started")) == 3 + deaths, "a new lane")  # noqa: B023
        assert "dying: marking" in grader("health", "worker", status=1, data_dir=folder).stderr
