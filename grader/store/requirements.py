"""The checks that a database must pass before it is used."""

import sqlite3

from grader.store.database import Database
from grader.store.migrate import revision_of

_OLDEST_SQLITE = (3, 35)  # the first with RETURNING


class UnusableDatabaseError(Exception):
    """The message tells the operator why, and what to do."""


def require_recent_sqlite(database: Database) -> None:
    if database.is_sqlite and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        found, needed = (
            ".".join(map(str, version)) for version in (sqlite3.sqlite_version_info, _OLDEST_SQLITE)
        )
        raise UnusableDatabaseError(
            f"This Python has SQLite {found}, and Beam Grader needs {needed} or later. "
            "Use a Python with a newer SQLite, or set GRADER_DATABASE_URL to a PostgreSQL database."
        )


def require_existing(database: Database) -> None:
    if revision_of(database) is None:
        settings = "GRADER_DATA_DIR and " if database.is_sqlite else ""
        raise UnusableDatabaseError(
            f"There is no database at {database.place}. Check {settings}GRADER_DATABASE_URL."
        )
