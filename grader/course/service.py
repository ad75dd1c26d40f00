"""The one object that use cases are given, and the transactions that it opens."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from sqlalchemy.orm import Session

from grader.course.sandbox import Sandbox
from grader.settings import Settings
from grader.store.database import Database

_log = logging.getLogger(__name__)

GRADE_JOB = "grade"
REGRADE_JOB = "regrade"

Waker = Callable[[str, str], None]
"""Given a job's name and its row's id, gets a runner to look at that row."""


def _utc_now() -> datetime:
    return datetime.now(UTC)


@dataclass
class Transaction:
    service: "Service"
    session: Session
    now: datetime
    wakes: list[tuple[str, str]] = field(default_factory=list)

    def wake(self, job: str, row_id: str) -> None:
        """Held back until the commit, so that a job never looks for a row that is not there."""
        if (job, row_id) not in self.wakes:
            self.wakes.append((job, row_id))


class Service:
    """One for each process. Making it opens no connection and starts nothing."""

    def __init__(
        self,
        settings: Settings,
        waker: Waker | None = None,
        clock: Callable[[], datetime] = _utc_now,
    ) -> None:
        self.settings = settings
        self.clock = clock
        self.database = Database(settings.database_address())
        self.sandbox = Sandbox()
        self.waker = waker

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        with self.database.read() as session:
            yield Transaction(self, session, self.clock())

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commits if the block ends normally. Keep slow work outside: SQLite has one writer."""
        # Read before waiting for any lock, so that a busy server makes nobody late.
        now = self.clock()
        with self.database.write() as session:
            transaction = Transaction(self, session, now)
            yield transaction
        for job, row_id in transaction.wakes:
            self.wake(job, row_id)

    def wake(self, job: str, row_id: str) -> None:
        if self.waker is None:
            return
        try:
            self.waker(job, row_id)
        except Exception as error:
            # The row is committed, and the sweep will find it.
            _log.warning("Could not wake a %s job: %s", job, type(error).__name__)

    def close(self) -> None:
        self.sandbox.close()
        self.database.close()
