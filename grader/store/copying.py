"""Copies every row from one database to another, of either kind, as the tables describe them."""

from sqlalchemy import Connection, Table, delete, func, select
from sqlalchemy.exc import DataError, IntegrityError

from grader.store import lms_tables, sharing_tables, tables  # noqa: F401  (they fill the metadata)
from grader.store.base import Base
from grader.store.database import Database
from grader.store.presence import IS_PRESENCE

_ROWS_AT_A_TIME = 500


class CopyError(Exception):
    """Nothing was changed. The message is for the operator."""


def copy_database(source: Database, target: Database, replace: bool = False) -> dict[str, int]:
    """Copies one instant of `source` in one transaction, and counts the rows of each table.

    Both must be at this release's revision.
    """
    with source.engine.connect() as reading, target.write() as writing:
        _hold_still(reading, source.is_sqlite)
        if not replace and _count(writing, Base.metadata.tables["people"]):
            raise CopyError("The target database is in use. Give --replace to erase what it holds.")
        for table in reversed(Base.metadata.sorted_tables):
            writing.execute(table.delete())
        counts = {
            table.name: _copy_table(reading, writing, table)
            for table in Base.metadata.sorted_tables
        }
        # Those who use the source are not using its copy.
        left_out = writing.execute(delete(tables.InstallationValue).where(IS_PRESENCE)).rowcount
        counts[tables.InstallationValue.__tablename__] -= left_out
        writing.exec_driver_sql("ANALYZE")  # or the first queries are planned for empty tables
    return counts


def _hold_still(connection: Connection, is_sqlite: bool) -> None:
    if is_sqlite:
        connection.exec_driver_sql("BEGIN")
    else:
        connection.execution_options(isolation_level="REPEATABLE READ")


def _copy_table(reading: Connection, writing: Connection, table: Table) -> int:
    rows = reading.execute(select(table), execution_options={"yield_per": _ROWS_AT_A_TIME})
    with rows:
        for batch in rows.mappings().partitions(_ROWS_AT_A_TIME):
            try:
                writing.execute(table.insert(), [dict(row) for row in batch])
            except (DataError, IntegrityError) as error:
                raise CopyError(f"A row of {table.name} was refused: {error.orig}") from error
    copied, expected = _count(writing, table), _count(reading, table)
    if copied != expected:
        raise CopyError(f"{table.name} has {expected} rows, but its copy has {copied}.")
    return copied


def _count(connection: Connection, table: Table) -> int:
    return connection.execute(select(func.count()).select_from(table)).scalar_one()
