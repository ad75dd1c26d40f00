"""The service that every use case is given, and the transactions that it opens."""

import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from typing import Self

from sqlalchemy import Connection
from sqlalchemy.orm import Session

from grader.course.service.sandbox import Sandbox
from grader.settings import Settings
from grader.store.database import Database

_log = logging.getLogger(__name__)

GRADE_JOB = "grade"
REGRADE_JOB = "regrade"

Wake = Callable[[str, str], None]
"""Given a job's name and its row's id, gets a runner to look at that row."""


def _utc_now() -> datetime:
    return datetime.now(UTC)


class Transaction:
    def __init__(self, service: "Service", connection: Connection, now: datetime) -> None:
        self.service = service
        self.connection = connection
        self.now = now
        self.wakes: list[tuple[str, str]] = []
        self._session: Session | None = None

    @property
    def session(self) -> Session:
        """Made on first use. The few statements run for every submission use `connection`."""
        if self._session is None:
            self._session = Session(self.connection, join_transaction_mode="rollback_only")
        return self._session

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._session is not None:
            with closing(self._session):
                if failure is None:
                    self._session.flush()

    def wake(self, job: str, row_id: str) -> None:
        """Held back until the commit, so that a job never looks for a row that is not there."""
        if (job, row_id) not in self.wakes:
            self.wakes.append((job, row_id))


class Service:
    """One for each process. Making it opens no connection and starts nothing."""

    def __init__(
        self,
        settings: Settings,
        waker: Wake | None = None,
        clock: Callable[[], datetime] = _utc_now,
    ) -> None:
        self.settings = settings
        self.clock = clock
        self.database = Database(settings.database_address())
        self.sandbox = Sandbox()
        self.waker = waker

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        with self.database.read() as connection, Transaction(self, connection, self.clock()) as tx:
            yield tx

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commits if the block ends normally. Keep slow work outside: SQLite has one writer."""
        # Read before waiting for any lock, so that a busy server makes nobody late.
        now = self.clock()
        with self.database.write() as connection, Transaction(self, connection, now) as tx:
            yield tx
        for job, row_id in tx.wakes:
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
