import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from itertools import islice

import pytest

from grader.course.service.errors import Busy
from grader.course.service.sandbox_queue import SandboxLane, Turns
from tests.support.services import PATIENCE_SECONDS

SLOW, OTHER = SandboxLane("slow", patience=1), SandboxLane("other", patience=1)


def work(turns, lane, cost=0.01, until=None):
    with turns.take(lane, PATIENCE_SECONDS) as turn:
        turn.spent = lambda: cost
        if until is not None:
            until.wait(PATIENCE_SECONDS)
    return "done"


def crowd(turns, lanes, cost, refusals):
    """How each caller fares, if another lane's work must be done while they are all held up."""
    finish = threading.Event()
    with ThreadPoolExecutor(len(lanes)) as pool:
        calls = [pool.submit(work, turns, lane, cost, finish) for lane in lanes]
        try:
            refused = list(islice(as_completed(calls, PATIENCE_SECONDS), refusals))
            assert work(turns, OTHER) == "done"
        finally:
            finish.set()
    assert all(isinstance(call.exception(), Busy) for call in refused)
    return [call.result() for call in calls if call not in refused]


def test_only_four_wait_for_a_template_that_proves_slow_and_others_go_past_them():
    assert crowd(Turns(), [SLOW] * 12, cost=5, refusals=8) == ["done"] * 4


def test_many_slow_templates_together_hold_only_eight_threads():
    lanes = [SandboxLane(f"slow {n % 4}", patience=1, presumed_slow=True) for n in range(12)]
    assert crowd(Turns(), lanes, cost=5, refusals=4) == ["done"] * 8


def test_work_that_is_a_little_slow_every_time_counts_as_slow():
    turns = Turns()
    for _ in range(2):
        work(turns, SLOW, cost=0.6)
    assert crowd(turns, [SLOW] * 12, cost=0.6, refusals=8) == ["done"] * 4


def test_a_whole_class_asking_for_quick_work_is_never_turned_away():
    turns = Turns()
    work(turns, OTHER, cost=0.9)
    with ThreadPoolExecutor(40) as pool:
        assert list(pool.map(work, [turns] * 200, [OTHER] * 200)) == ["done"] * 200


def test_nobody_waits_for_ever():
    turns = Turns()
    with turns.take(SLOW, 0), pytest.raises(Busy, match="Try again"), turns.take(SLOW, 0):
        pytest.fail("Two of one lane ran together")
