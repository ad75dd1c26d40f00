"""Opens the deployment that the environment names, for the commands that need its database."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from grader.course.service import Service
    from grader.settings import Settings
    from grader.store.database import Database

DATABASE_PATIENCE_SECONDS = 60.0
"""How long a server waits for a database that is starting beside it."""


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
def opened(settings: Settings, patience: float = 0.0) -> Iterator[Service]:
    """The service, on a database that has been brought up to date."""
    from grader.course.service import Service

    with plain_errors(), closing(Service(settings)) as service:
        _migrate_when_up(service.database, patience)
        yield service


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turns what an operator can put right into a message and exit status 1."""
    from sqlalchemy.exc import DBAPIError

    from grader.course.errors import Refusal
    from grader.logs import redact
    from grader.store.copying import CopyError
    from grader.store.migrate import NewerDatabaseError

    try:
        yield
    except (Refusal, CopyError, NewerDatabaseError, OSError) as error:
        raise click.ClickException(redact(str(error))) from None
    except DBAPIError as error:
        raise click.ClickException(redact(f"Cannot use the database: {error.orig}")) from None


def _migrate_when_up(database: Database, patience: float) -> None:
    import logging
    import time

    from sqlalchemy.exc import OperationalError

    from grader.store.migrate import migrate

    deadline = time.monotonic() + patience
    told = False
    while True:
        try:
            migrate(database)
            return
        except OperationalError as error:
            if database.is_sqlite or time.monotonic() >= deadline:
                raise
            if not told:
                log = logging.getLogger(__name__)
                log.warning("waiting for the database", extra={"error": error.orig})
            told = True
        time.sleep(0.5)
