"""Passes wake-up calls on from a thread of its own, so that no request waits for the broker."""

import logging
import threading
import time
from collections import defaultdict

from grader.jobs.job import Accept

log = logging.getLogger(__name__)

# Calls that come this close together share a message, which is most of a broker's cost.
_GATHER_SECONDS = 0.025
_MOST_IN_A_MESSAGE = 25
_MOST_WAITING = 10_000
_PAUSE_AFTER_FAILURE_SECONDS = 1.0


class Waker:
    """`wake(job, id)`. A call that cannot be delivered is dropped: the sweep finds its row."""

    def __init__(self, send: Accept) -> None:
        self._send = send
        self._waiting: list[tuple[str, str]] = []
        self._changed = threading.Condition()
        self._failing = False
        threading.Thread(target=self._deliver_for_ever, name="waker", daemon=True).start()

    def __call__(self, job: str, item: str) -> None:
        with self._changed:
            if len(self._waiting) < _MOST_WAITING:
                self._waiting.append((job, item))
                self._changed.notify()

    def _deliver_for_ever(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting)
                calls, self._waiting = self._waiting, []
            try:
                self._deliver(calls)
            except Exception as error:
                if not self._failing:
                    log.warning("cannot wake workers; they will sweep", extra={"error": error})
                self._failing = True
            else:
                if self._failing:
                    log.info("waking workers again")
                self._failing = False
            time.sleep(_PAUSE_AFTER_FAILURE_SECONDS if self._failing else _GATHER_SECONDS)

    def _deliver(self, calls: list[tuple[str, str]]) -> None:
        by_job: defaultdict[str, list[str]] = defaultdict(list)
        for job, item in dict.fromkeys(calls):
            by_job[job].append(item)
        for job, items in by_job.items():
            for first in range(0, len(items), _MOST_IN_A_MESSAGE):
                self._send(job, items[first : first + _MOST_IN_A_MESSAGE])
