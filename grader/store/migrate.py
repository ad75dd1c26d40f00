"""Brings a database up to this release's tables."""

import threading

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, func, select

from grader.resources import shipped_folder
from grader.store.database import Database

_ADVISORY_LOCK = int.from_bytes(b"grader", "big")
# Alembic keeps the running migration in a module global.
_ONE_AT_A_TIME = threading.Lock()


class NewerDatabaseError(Exception):
    """A later release has migrated this database."""


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(shipped_folder("migrations")).replace("%", "%%"))
    return config


def migrate(database: Database, revision: str = "head") -> bool:
    """All or nothing. Of processes that start together, one migrates while the others wait.

    Returns whether it made the database from nothing.
    """
    with _ONE_AT_A_TIME, database.engine.connect() as connection:
        try:
            _lock(connection, database.is_sqlite)
            found = _revision(connection)
            refuse_newer(found)
            command.upgrade(alembic_config(connection), revision)
            connection.commit()
            return found is None
        finally:
            # Its settings were changed for the migration, so it must not return to the pool.
            connection.invalidate()


def revision_of(database: Database) -> str | None:
    """None if there is no database yet. Asking makes no file."""
    if database.file is not None and not database.file.is_file():
        return None
    with database.engine.connect() as connection:
        return _revision(connection)


def is_current(database: Database) -> bool:
    return revision_of(database) == ScriptDirectory.from_config(alembic_config()).get_current_head()


def _revision(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def _lock(connection: Connection, is_sqlite: bool) -> None:
    if is_sqlite:
        # SQLite alters a table by copying and dropping it, and the drop must not cascade.
        connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
        connection.exec_driver_sql("PRAGMA busy_timeout = 600000")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
    else:
        connection.execute(select(func.pg_advisory_xact_lock(_ADVISORY_LOCK)))


def refuse_newer(found: str | None) -> None:
    scripts = ScriptDirectory.from_config(alembic_config())
    if found is not None and found not in {script.revision for script in scripts.walk_revisions()}:
        raise NewerDatabaseError(
            f"The database is at revision {found}, which this release does not know. "
            "Run the release that last used it, or a later one."
        )
