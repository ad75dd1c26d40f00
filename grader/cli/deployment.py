"""Opens the deployment that the environment names, for the commands that need its database."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from grader.course.service.service import Service
    from grader.settings import Settings
    from grader.store.database import Database

_DATABASE_PATIENCE_SECONDS = 60.0
"""How long a server waits for a database that is starting beside it."""


def tell(message: str) -> None:
    click.echo(message, err=True)


def read_settings(**given: Any) -> Settings:
    from pydantic import ValidationError

    from grader.settings import Settings

    try:
        return Settings(**given)
    except ValidationError as error:
        faults = [
            f"GRADER_{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        ]
        raise click.ClickException("\n".join(faults)) from None


@contextmanager
def opened(
    settings: Settings,
    patience: float = 0.0,
    *,
    create: bool = True,
    say: Callable[[str], None] = tell,
) -> Iterator[Service]:
    """The service, on a database that has been brought up to date.

    A command that only reads or erases gives `create=False`, so that a mistyped setting is not
    taken for an empty site.
    """
    from grader.course.service.service import Service
    from grader.store.requirements import require_existing, require_recent_sqlite

    with plain_errors(), closing(Service(settings)) as service:
        require_recent_sqlite(service.database)
        if notice := misplacement(settings):
            say(" ".join(notice))
        if not create:
            require_existing(service.database)
        if _migrate_when_up(service.database, patience):
            say(novelty(service.database))
        yield service


def start_logging(settings: Settings) -> None:
    """For a server or worker: sets up the log, and warns of settings that are unsafe."""
    import logging

    from grader.jobs.broker_tls import overlooks_check
    from grader.logs import configure_logs

    configure_logs(settings.log_level, settings.log_format)
    if settings.broker_url and overlooks_check(settings.broker_url):
        logging.getLogger(__name__).warning(
            "GRADER_BROKER_URL does not ask for the broker's certificate to be checked; "
            "add ssl_cert_reqs=required and ssl_check_hostname=true to its query"
        )


def opened_to_run(settings: Settings) -> AbstractContextManager[Service]:
    """As `opened`, for a server or worker, whose stderr is its log."""
    import logging

    notices = logging.getLogger("grader.database")
    notices.setLevel(logging.INFO)  # whatever GRADER_LOG_LEVEL says
    return opened(settings, _DATABASE_PATIENCE_SECONDS, say=notices.info)


def novelty(database: Database) -> str:
    return f"Made a new database at {database.place}"


def misplacement(settings: Settings) -> tuple[str, str] | None:
    """That the database is not in the data folder, and how to mend that."""
    from grader.data_folder import DATABASE_NAME, misplaced_file

    stray = None if settings.database_url else misplaced_file(settings.data_folder)
    if stray is None:
        return None
    return (
        f"Using the database at {stray}, where an earlier release put it by mistake.",
        f"Stop the site, run `grader migrate`, and move that file to "
        f"{settings.data_folder / DATABASE_NAME}",
    )


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turns what an operator can put right into a message and exit status 1."""
    from sqlalchemy.exc import DBAPIError

    from grader.course.service.errors import Refusal
    from grader.logs import redact
    from grader.store.copying import CopyError
    from grader.store.migrate import NewerDatabaseError
    from grader.store.requirements import UnusableDatabaseError

    try:
        yield
    except (Refusal, CopyError, NewerDatabaseError, UnusableDatabaseError, OSError) as error:
        raise click.ClickException(redact(str(error))) from None
    except DBAPIError as error:
        raise click.ClickException(redact(f"Cannot use the database: {error.orig}")) from None


def _migrate_when_up(database: Database, patience: float) -> bool:
    import logging
    import time

    from sqlalchemy.exc import OperationalError

    from grader.store.migrate import migrate

    deadline = time.monotonic() + patience
    told = False
    while True:
        try:
            return migrate(database)
        except OperationalError as error:
            if database.is_sqlite or time.monotonic() >= deadline:
                raise
            if not told:
                log = logging.getLogger(__name__)
                log.warning("waiting for the database", extra={"error": error.orig})
            told = True
        time.sleep(0.5)
