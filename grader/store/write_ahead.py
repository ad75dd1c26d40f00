"""SQLite's write-ahead log, which holds the newest work, and pages as they were before."""

import sqlite3
import time
from contextlib import closing, suppress

from grader.store.database import Database

# Writers wait while a try waits for readers, so the tries are short and have gaps between them.
_TRY_SECONDS = 0.2


def empty_log(database: Database, patience: float = 5.0) -> bool:
    """Moves the log into the database file. False if a long reader or a full disk prevents it."""
    if database.file is None or not database.file.is_file():
        return True
    deadline = time.monotonic() + patience
    while True:
        with (
            suppress(sqlite3.OperationalError),
            closing(sqlite3.connect(database.file, timeout=_TRY_SECONDS)) as connection,
        ):
            connection.execute("PRAGMA synchronous = FULL")
            busy, *_ = connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
            if not busy:
                return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(_TRY_SECONDS)
