import threading
import time
from collections import deque
from dataclasses import replace

import pytest
from sqlalchemy.exc import OperationalError

from grader.jobs.job import Job
from grader.jobs.runner import Runner
from tests.support.services import PATIENCE_SECONDS, wait_until

OUTAGE = OperationalError("SELECT 1", {}, ConnectionError("refused"))


class Rows:
    """Rows named `slow…` run until released; `bad` raises; `outage` loses the database."""

    def __init__(self):
        self.overdue = deque()
        self.begun, self.done, self.failures = [], [], []
        self.release = threading.Event()

    def run(self, item):
        self.begun.append(item)
        if item.startswith("slow"):
            self.release.wait(PATIENCE_SECONDS)
        if item == "bad":
            raise ZeroDivisionError
        if item == "outage":
            raise OUTAGE
        self.done.append(item)

    def claim(self):
        try:
            row = self.overdue.popleft()
        except IndexError:
            return []
        if isinstance(row, Exception):
            raise row
        return [row]

    def note_failure(self, item, error):
        self.failures.append((item, type(error)))

    def wait_for(self, *items):
        wait_until(lambda: set(items) <= set(self.done), f"{items} to be done", every=0.002)

    def wait_until_begun(self, item):
        wait_until(lambda: item in self.begun, f"{item} to begin", every=0.002)


@pytest.fixture
def rows():
    return Rows()


@pytest.fixture
def start(rows):
    runners = []

    def start(**changes):
        job = Job("test", rows.run, rows.claim, rows.note_failure, threads=1, time_limit=3600)
        runners.append(Runner(replace(job, **changes)))
        runners[-1].start()
        return runners[-1]

    yield start
    rows.release.set()
    for runner in runners:
        runner.stop()
        runner.join(time.monotonic() + PATIENCE_SECONDS)


def test_rows_run_in_the_order_they_came(start, rows):
    start().accept(["a", "b", "c"])
    rows.wait_for("c")
    assert rows.done == ["a", "b", "c"]


def test_one_sweep_takes_every_overdue_row(start, rows):
    rows.overdue.extend(["a", "b", "c"])
    start().sweep()
    rows.wait_for("c")
    assert rows.done == ["a", "b", "c"]


def test_messages_come_first_but_do_not_starve_an_overdue_row(start, rows):
    rows.overdue.append("overdue")
    runner = start()
    runner.accept(["slow", *map(str, range(40))])
    rows.wait_until_begun("slow")
    runner.sweep()
    rows.release.set()
    rows.wait_for("39", "overdue")
    assert 1 < rows.done.index("overdue") < 20


def test_no_row_is_claimed_until_a_thread_is_free_to_run_it(start, rows):
    rows.overdue.extend(["slow", "next"])
    runner = start()
    runner.sweep()
    rows.wait_until_begun("slow")
    runner.sweep()
    time.sleep(0.05)
    assert list(rows.overdue) == ["next"]
    rows.release.set()
    rows.wait_for("next")


def test_quick_rows_overtake_a_slow_one_which_runs_again_only_when_it_has_ended(start, rows):
    runner = start(threads=2)
    runner.accept(["slow"])
    rows.wait_until_begun("slow")
    runner.accept(["slow", "quick"])
    rows.wait_for("quick")
    assert rows.begun == ["slow", "quick"]
    rows.release.set()
    wait_until(lambda: rows.done.count("slow") == 2, "the second call to be answered")


def test_an_exception_counts_against_its_own_row_alone(start, rows):
    start().accept(["bad", "good"])
    rows.wait_for("good")
    assert rows.failures == [("bad", ZeroDivisionError)]


def test_an_outage_counts_against_no_row(start, rows):
    start().accept(["outage", "good"])
    rows.wait_for("good")
    assert rows.failures == []


@pytest.mark.parametrize("error", [OUTAGE, KeyError("bug")])
def test_the_runner_outlives_a_sweep_that_raises(start, rows, error):
    rows.overdue.extend([error, "a"])
    runner = start()
    wait_until(lambda: runner.sweep() or rows.done, "a later sweep", every=0.002)
    assert rows.done == ["a"]


def test_the_runner_outlives_a_failure_that_cannot_be_recorded(start, rows):
    def refuse(_item, _error):
        raise OUTAGE

    start(note_failure=refuse).accept(["bad", "good"])
    rows.wait_for("good")
    assert rows.begun == ["bad", "good"]


def test_a_row_past_the_time_limit_is_reported_as_stuck(start, rows):
    patient, hasty = start(), start(time_limit=0.01)
    patient.accept(["slow-1"])
    rows.wait_until_begun("slow-1")
    hasty.accept(["slow-2"])
    assert wait_until(hasty.stuck, "the limit to pass") == ["slow-2"]
    assert patient.stuck() == []


def test_stopping_finishes_the_running_row_and_starts_no_other(start, rows):
    runner = start()
    runner.accept(["slow", "later"])
    rows.wait_until_begun("slow")
    runner.stop()
    rows.release.set()
    runner.join(time.monotonic() + PATIENCE_SECONDS)
    assert rows.done == ["slow"]


def test_a_busy_runner_leaves_further_messages_with_the_broker(start, rows):
    runner = start()
    runner.accept(["slow", *map(str, range(100))])
    more = threading.Thread(target=runner.accept, args=(["more"],))
    more.start()
    more.join(0.05)
    assert more.is_alive()
    rows.release.set()
    rows.wait_for("more")


def test_rows_that_wait_together_are_run_together_and_the_rest_alone(start, rows):
    groups = []
    runner = start(run_together=lambda items: groups.append(items) or items[-1:])
    runner.accept(["alone"])
    rows.wait_for("alone")
    runner.accept(["a", "b", "c"])
    rows.wait_for("c")
    assert (groups, rows.done) == ([["a", "b", "c"]], ["alone", "c"])


def test_a_fault_in_a_group_is_traced_to_its_own_row(start, rows):
    start(run_together=lambda _: 1 / 0).accept(["a", "bad", "c"])
    rows.wait_for("a", "c")
    assert rows.failures == [("bad", ZeroDivisionError)]
