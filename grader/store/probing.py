"""Finds out whether the database takes writes, by making one that changes nothing."""

import secrets
import threading
import time
from collections import deque
from enum import StrEnum

from sqlalchemy import delete, insert, select
from sqlalchemy.exc import DBAPIError

from grader.store.base import new_id
from grader.store.database import OUTAGES, Database
from grader.store.tables import InstallationValue, Person

# A nearly full disk takes a small write and refuses a student's. SQLite logs whole pages, of which
# a submission touches many.
_SQLITE_BYTES = 128 * 1024
_POSTGRESQL_BYTES = 8 * 1024
_BYTES_AFTER_A_FAILURE = 1024 * 1024
_TRIALS_A_SECOND = 5
_WAIT_SECONDS = 5


class DatabaseCondition(StrEnum):
    UP = "up"
    DOWN = "down"
    UNWRITABLE = "unwritable"
    BUSY = "busy"


def try_writing(database: Database) -> None:
    """Raises what a real write would. It commits, since only that reaches the disk."""
    size = _SQLITE_BYTES if database.is_sqlite else _POSTGRESQL_BYTES
    filling = secrets.token_hex((_BYTES_AFTER_A_FAILURE if database.write_failed else size) // 2)
    name = f"trial:{new_id()}"
    with database.write() as connection:
        connection.execute(insert(InstallationValue).values(name=name, value=filling))
        connection.execute(delete(InstallationValue).where(InstallationValue.name == name))
    database.write_failed = False


class WriteProbe:
    """Anyone may ask for readiness, so past a few trials a second the last result is repeated."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._turn = threading.Lock()
        self._tried: deque[float] = deque([float("-inf")], maxlen=_TRIALS_A_SECOND)
        self._last = DatabaseCondition.DOWN

    def condition(self) -> DatabaseCondition:
        if not self._turn.acquire(timeout=_WAIT_SECONDS):
            return DatabaseCondition.BUSY
        try:
            if time.monotonic() - self._tried[0] >= 1:
                self._tried.append(time.monotonic())
                self._last = self._try()
            return self._last
        finally:
            self._turn.release()

    def _try(self) -> DatabaseCondition:
        try:
            with self._database.read() as connection:
                connection.execute(select(Person.id).limit(1))
        except (DBAPIError, *OUTAGES):
            return DatabaseCondition.DOWN
        try:
            try_writing(self._database)
        except (DBAPIError, *OUTAGES):
            return DatabaseCondition.UNWRITABLE
        return DatabaseCondition.UP
