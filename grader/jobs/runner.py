"""Runs one kind of job on a few threads: rows it is told about, and rows it finds overdue."""

import logging
import threading
import time
from collections.abc import Iterable, Sequence
from itertools import islice

from grader.jobs.job import Job
from grader.store.database import OUTAGES

log = logging.getLogger(__name__)

# Kept short, so that a backlog stays with the broker, where another worker can take it.
_MOST_WAITING = 50
# In a backlog most overdue rows have a message on its way, and a claim only adds to the work.
_TURNS_BETWEEN_CLAIMS = 10
_MOST_TOGETHER = 16


class Runner:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._changed = threading.Condition()
        self._waiting: dict[str, None] = {}
        self._started: dict[str, float] = {}
        self._called_again: set[str] = set()
        self._sweeping = False
        self._since_claim = 0
        self._stopping = False
        self._database_away = False
        self._threads = [
            threading.Thread(target=self._work, name=f"{job.name}-{number}", daemon=True)
            for number in range(job.threads)
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def accept(self, items: Iterable[str]) -> None:
        """Queue rows, first waiting until there is room."""
        with self._changed:
            self._changed.wait_for(lambda: len(self._waiting) < _MOST_WAITING or self._stopping)
            self._waiting.update(dict.fromkeys(items))
            self._changed.notify_all()

    def sweep(self) -> None:
        """Have free threads take overdue rows until there are none."""
        with self._changed:
            self._sweeping = True
            self._changed.notify_all()

    def stuck(self) -> list[str]:
        """The rows that have run past the job's time limit."""
        earliest = time.monotonic() - self.job.time_limit
        with self._changed:
            return [item for item, started in self._started.items() if started < earliest]

    def stop(self) -> None:
        """Start nothing more. Rows that still wait are left to a sweep."""
        with self._changed:
            self._stopping = True
            self._changed.notify_all()

    def join(self, deadline: float) -> None:
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))

    def _work(self) -> None:
        while not self._stopping:
            items = [item for item in self._next() if self._begin(item)]
            try:
                for item in self._run_together(items):
                    try:
                        self._run(item)
                    except Exception as error:
                        self._report(error)
            finally:
                for item in items:
                    self._end(item)

    def _next(self) -> list[str]:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._sweeping or self._stopping)
            if self._stopping:
                return []
            claim_is_due = not self._waiting or self._since_claim >= _TURNS_BETWEEN_CLAIMS
            if not (self._sweeping and claim_is_due):
                self._since_claim += 1
                items = list(islice(self._waiting, _MOST_TOGETHER if self.job.run_together else 1))
                for item in items:
                    del self._waiting[item]
                self._changed.notify_all()
                return items
            self._sweeping, self._since_claim = False, 0
        return self._claim()

    def _claim(self) -> list[str]:
        """One row at a time, by a thread that runs it at once: a backlog uses up nobody's tries."""
        try:
            claimed = self.job.claim_overdue()
        except Exception as error:
            self._report(error)
            return []
        if self._database_away:
            self._database_away = False
            log.info("the database is back", extra={"job": self.job.name})
        if claimed:
            self.sweep()
        return list(claimed)

    def _begin(self, item: str) -> bool:
        with self._changed:
            if item in self._started:
                self._called_again.add(item)  # a job in batches wakes itself before it returns
                return False
            self._started[item] = time.monotonic()
            return True

    def _end(self, item: str) -> None:
        with self._changed:
            del self._started[item]
            if item in self._called_again:
                self._called_again.remove(item)
                self._waiting[item] = None

    def _run_together(self, items: list[str]) -> Sequence[str]:
        """Returns the rows that are still to be run, one at a time."""
        if self.job.run_together is None or len(items) < 2:
            return items
        try:
            return self.job.run_together(items)
        except OUTAGES as error:
            self._report(error)
            return []
        except Exception:
            log.debug("running rows together raised", exc_info=True)
            return items  # so that the fault is counted against its own row alone

    def _run(self, item: str) -> None:
        try:
            self.job.run(item)
        except OUTAGES:
            raise  # it says nothing about the job
        except Exception as error:
            log.exception("job raised", extra={"job": self.job.name, "item": item})
            self.job.note_failure(item, error)

    def _report(self, error: Exception) -> None:
        """The row stays queued, and a later sweep takes it."""
        facts = {"job": self.job.name}
        if not isinstance(error, OUTAGES):
            log.error("cannot claim or fail a job", exc_info=error, extra=facts)
        elif not self._database_away:
            self._database_away = True
            log.warning("the database is away", extra={**facts, "error": error})
