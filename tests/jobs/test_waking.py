import queue
import threading

from grader.jobs.embedded import LocalSockets
from grader.jobs.job import Lane
from grader.jobs.waking import Waker
from tests.support.services import PATIENCE_SECONDS


def test_calls_do_not_wait_for_a_hung_broker_and_then_share_messages():
    sent, thawed = queue.Queue(), threading.Event()

    def send(job, items):
        sent.put((job, list(items)))
        thawed.wait(PATIENCE_SECONDS)

    wake = Waker(send)
    wake("grade", "first")
    assert sent.get(timeout=PATIENCE_SECONDS) == ("grade", ["first"])
    for job, item in [("grade", "a"), ("regrade", "r"), ("grade", "b"), ("grade", "a")]:
        wake(job, item)
    assert sent.empty()
    thawed.set()
    assert sent.get(timeout=PATIENCE_SECONDS) == ("grade", ["a", "b"])
    assert sent.get(timeout=PATIENCE_SECONDS) == ("regrade", ["r"])


def test_calls_flow_again_after_the_broker_refused_one():
    tried = queue.Queue()

    def send(_job, items):
        tried.put(list(items))
        if "lost" in items:
            raise ConnectionRefusedError

    wake = Waker(send)
    wake("grade", "lost")
    assert tried.get(timeout=PATIENCE_SECONDS) == ["lost"]
    wake("grade", "next")
    assert tried.get(timeout=PATIENCE_SECONDS) == ["next"]


def test_a_stalled_lane_holds_up_neither_the_sender_nor_another_lane():
    class Received(Exception):
        pass

    def accept(job, items):
        raise Received(job, items)

    with LocalSockets() as sockets:
        for _ in range(5000):
            sockets.send(Lane.DIAGNOSIS, "diagnose", ["0" * 32] * 25)
        sockets.send(Lane.MARKING, "grade", ["a", "b"])
        try:
            sockets.receive(Lane.MARKING, accept)
        except Received as received:
            call = received.args
    assert call == ("grade", ["a", "b"])
