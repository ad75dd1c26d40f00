"""The servers and workers that are using a PostgreSQL database, on any machine.

Each keeps a row fresh. Sessions and their locks would tell nothing behind a connection pooler.
SQLite needs none of this: its users share a machine, and hold the file open.
"""

import json
import time
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, delete, func, select

from grader.store.database import Database
from grader.store.tables import InstallationValue

RENEW_SECONDS = 2.0
_LAPSE_SECONDS = 12.0
_PREFIX = "running:"

IS_PRESENCE: ColumnElement[bool] = InstallationValue.name.startswith(_PREFIX)


@dataclass(frozen=True)
class Presence:
    host: str
    command: str
    runs_jobs: bool
    trouble: str | None
    """What is wrong with its job processes."""


def announce(database: Database, instance: str, presence: Presence) -> None:
    with database.write() as connection:
        value = json.dumps([database_time(connection), asdict(presence)])
        connection.execute(
            database.insert(InstallationValue)
            .values(name=_PREFIX + instance, value=value)
            .on_conflict_do_update(index_elements=["name"], set_={"value": value})
        )


def withdraw(database: Database, instance: str) -> None:
    """Takes along the rows of any that were killed."""
    with database.write() as connection:
        others = [name for name in _fresh(connection) if name != _PREFIX + instance]
        connection.execute(
            delete(InstallationValue).where(IS_PRESENCE, InstallationValue.name.not_in(others))
        )


def present(database: Database) -> list[Presence]:
    """It includes any that was killed in the last few seconds."""
    with database.read() as connection:
        return [presence for _, presence in _fresh(connection).values()]


def still_running(database: Database) -> list[Presence]:
    """Waits until a row is renewed or all have lapsed, so a killed site does not count."""
    with database.read() as connection:
        first = latest = _fresh(connection)
        while latest and latest.items() <= first.items():
            time.sleep(RENEW_SECONDS / 4)
            latest = _fresh(connection)
    return [presence for _, presence in latest.values()]


def database_time(connection: Connection) -> float:
    """PostgreSQL's clock, which all machines share, in seconds since 1970."""
    now: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
    return now.timestamp()


def _fresh(connection: Connection) -> dict[str, tuple[float, Presence]]:
    rows = connection.execute(
        select(InstallationValue.name, InstallationValue.value).where(IS_PRESENCE)
    )
    stored = {name: json.loads(value) for name, value in rows}
    now = database_time(connection)
    return {
        name: (renewed, Presence(**facts))
        for name, (renewed, facts) in stored.items()
        if abs(now - renewed) < _LAPSE_SECONDS
    }
