"""Backup, restore, and the move to another database.

A backup is a SQLite file, whichever database it came from. So it needs no tool of the right
version, restores into either kind, and is brought up to date by the ordinary migrations.
"""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from grader.data_folder import address_of
from grader.store.copying import CopyError, copy_database
from grader.store.database import Database
from grader.store.migrate import is_current, migrate, revision_of
from grader.store.presence import still_running


def back_up(database: Database, destination: Path) -> None:
    """Safe while the service runs. The file appears only when whole, for its owner alone."""
    with _scratch_file(destination.parent) as draft:
        if database.is_sqlite:
            _snapshot(_file_of(database), draft)
        else:
            _dump(database, draft)
        with closing(sqlite3.connect(draft)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")  # one file, with no log beside it
        draft.chmod(0o600)
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        draft.replace(destination)


def restore(backup: Path, database: Database, scratch: Path, replace: bool) -> dict[str, int]:
    """All or nothing. The backup itself is only read; a copy in `scratch` is migrated."""
    with _scratch_file(scratch) as draft:
        _snapshot(backup, draft)
        with _migrated(draft) as source:
            if replace:
                _refuse_if_running(database)
            migrate(database)
            return copy_database(source, database, replace)


def move(source: Database, target: Database, replace: bool) -> dict[str, int]:
    """Copies a SQLite database that nothing is using, so that no later work is left behind."""
    if not source.is_sqlite:
        raise CopyError("The database is PostgreSQL already. Use backup and restore instead.")
    file = _file_of(source)
    _refuse_if_open(file)
    return restore(file, target, file.parent, replace)


def _dump(database: Database, draft: Path) -> None:
    if not is_current(database):
        raise CopyError(
            "The database is empty, or its tables are another release's. "
            "Back it up with the release that last used it."
        )
    with _migrated(draft) as target:
        copy_database(database, target, replace=True)


def _snapshot(file: Path, draft: Path) -> None:
    address = f"{file.resolve().as_uri()}?mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True, timeout=30)) as connection:
            connection.execute(
                "SELECT version_num FROM alembic_version, people, submissions LIMIT 0"
            )
            # As bytes, since a folder's name need not be UTF-8.
            connection.execute("VACUUM INTO CAST(? AS TEXT)", (os.fsencode(draft.absolute()),))
    except sqlite3.Error as error:
        raise CopyError(f"Cannot copy {file} as a Beam Grader database: {error}.") from error


def _refuse_if_running(database: Database) -> None:
    """A running site would go on acknowledging work that the restore then erases."""
    if revision_of(database) is None:
        return
    if database.file is not None:
        database.close()  # our own connections would count as the site's
        _refuse_if_open(database.file)
    elif running := still_running(database):
        names = ", ".join(sorted({f"`grader {one.command}` on {one.host}" for one in running}))
        raise CopyError(f"The database is in use. Stop {names}, then try again.")


def _refuse_if_open(file: Path) -> None:
    with closing(sqlite3.connect(file, timeout=1)) as connection:
        try:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise CopyError(
                f"{file} is in use. Stop `grader serve` and any workers, then try again."
            ) from error


def _file_of(database: Database) -> Path:
    if database.file is None or not database.file.is_file():
        raise CopyError(f"There is no database at {database.place}. Check GRADER_DATA_DIR.")
    return database.file


@contextmanager
def _scratch_file(folder: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=".grader-", dir=folder) as private:
        yield Path(private) / "draft.sqlite3"


@contextmanager
def _migrated(file: Path) -> Iterator[Database]:
    with closing(Database(address_of(file))) as database:
        migrate(database)
        yield database
