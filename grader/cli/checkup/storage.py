"""Checks of the database and the disk."""

import os
import shutil
from collections.abc import Iterator

from sqlalchemy.exc import DBAPIError

from grader.cli.checkup.findings import CheckupFinding, failed, ok, warning
from grader.cli.deployment import misplacement
from grader.course.service.service import Service
from grader.settings import Settings
from grader.store.database import Database
from grader.store.migrate import NewerDatabaseError, is_current, refuse_newer, revision_of
from grader.store.probing import try_writing
from grader.store.requirements import UnusableDatabaseError, require_recent_sqlite

_MB = 10**6
_LEAST_FREE = 50 * _MB
_COMFORTABLY_FREE = 1000 * _MB
_RESTORE = "Stop the site, move the file aside, and run `grader restore` on the latest backup."


def obstacle(database: Database) -> CheckupFinding | None:
    """Why the database cannot be read, if it cannot."""
    try:
        require_recent_sqlite(database)
        revision = revision_of(database)
        refuse_newer(revision)
    except (UnusableDatabaseError, NewerDatabaseError) as error:
        fact, _, remedy = str(error).partition(". ")
        return failed(f"{fact}.", remedy)
    except (DBAPIError, OSError) as error:
        remedy = (
            f"Check its permissions and free space. If it is damaged: {_RESTORE}"
            if database.is_sqlite
            else "Start PostgreSQL, or correct GRADER_DATABASE_URL."
        )
        return failed(f"Cannot use {database.place}: {getattr(error, 'orig', error)}", remedy)
    if revision is None:
        return failed(
            f"There is no database at {database.place}.",
            "Check GRADER_DATA_DIR and GRADER_DATABASE_URL. For a new site, run `grader serve`.",
        )
    if not is_current(database):
        return failed(
            f"{database.place} has an earlier release's tables.",
            "Run `grader backup FILE`, stop the site, and run `grader migrate`.",
        )
    return None


def check_database(service: Service) -> Iterator[CheckupFinding]:
    database = service.database
    if notice := misplacement(service.settings):
        yield warning(*notice)
    if database.is_sqlite:
        with database.read() as connection:
            verdict = connection.exec_driver_sql("PRAGMA quick_check(1)").scalar()
        if verdict != "ok":
            yield failed(f"{database.place} is damaged: {verdict}", _RESTORE)
            return
    try:
        try_writing(database)
    except DBAPIError as error:
        yield failed(
            f"{database.place} refuses writes: {error.orig}",
            "Free space on its disk, and check that it is not read-only for this account.",
        )
    else:
        yield ok(f"{database.place} is up to date and takes writes.")


def check_disk(settings: Settings, database: Database) -> Iterator[CheckupFinding]:
    folders = [settings.data_folder, *([database.file.parent] if database.file else [])]
    for folder in dict.fromkeys(folders):
        nearest = next(path for path in (folder, *folder.parents) if os.path.exists(path))  # noqa: PTH110 (it never raises)
        if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
            yield failed(
                f"{nearest} is not a folder that this account can write to.",
                "Change its owner, or set GRADER_DATA_DIR to another.",
            )
            continue
        free = shutil.disk_usage(nearest).free
        fact = f"{free // _MB:,} MB free at {folder}."
        remedy = "Free some space there, or enlarge the disk."
        if free < _LEAST_FREE:
            yield failed(fact, remedy)
        elif free < _COMFORTABLY_FREE:
            yield warning(fact, remedy)
        else:
            yield ok(fact if database.is_sqlite else f"{fact} PostgreSQL's own is not measured.")
