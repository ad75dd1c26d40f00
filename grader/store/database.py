"""Connections to SQLite or PostgreSQL, set up so that the same code is safe on both."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.exc import DisconnectionError, InterfaceError, OperationalError
from sqlalchemy.exc import TimeoutError as WaitTimeoutError

from grader.data_folder import DATABASE_NAME, path_in
from grader.store.base import Base

OUTAGES = (OperationalError, InterfaceError, WaitTimeoutError)
"""What is raised when the database is down or too busy. Trying again later may work."""

_LOCK_WAIT_SECONDS = 30
_PING_AFTER_IDLE_SECONDS = 0.5
_USES_BEFORE_PREPARING = 5


class Database:
    """Connects on first use, so it may be made before a server forks."""

    def __init__(self, address: str) -> None:
        url = make_url(address)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        if self.is_sqlite:
            url = url.set(database=path_in(address))
        self.engine = _sqlite_engine(url) if self.is_sqlite else _postgresql_engine(url)
        self.file = Path(url.database or "").absolute() if self.is_sqlite else None
        self.write_failed = False
        """Whether a write has met an outage since `probing` last found all well."""
        self._writer_turn = threading.Lock()

    @property
    def place(self) -> str:
        """The file or the server, for messages. It holds no password."""
        url = self.engine.url.set(drivername="postgresql", query={})
        return str(self.file or url.render_as_string())

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """For queries only: each sees what is committed when it starts, and blocks nobody."""
        with self.engine.connect() as connection:
            connection.begin()
            if self.is_sqlite:
                yield connection
                return
            # Saves the round trips of BEGIN and ROLLBACK, which buy nothing at READ COMMITTED.
            # Set on the driver, which costs a third of what the `isolation_level` option does.
            driver: Any = connection.connection.driver_connection
            driver.autocommit = True
            try:
                yield connection
            finally:
                if not connection.invalidated:
                    driver.autocommit = False

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits if the block ends normally. Never nest two: SQLite has one writer."""
        with (
            self._noting_failure(),
            self._take_turn() if self.is_sqlite else nullcontext(),
            self.engine.begin() as connection,
        ):
            if self.is_sqlite:
                # SQLite ignores FOR UPDATE; taking the write lock first gives the same promise.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    def insert(self, table: type[Base]) -> postgresql.Insert | sqlite.Insert:
        """An INSERT that has `on_conflict_do_nothing` and `on_conflict_do_update`."""
        return sqlite.insert(table) if self.is_sqlite else postgresql.insert(table)

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        try:
            yield
        except OperationalError:
            self.write_failed = True
            raise

    @contextmanager
    def _take_turn(self) -> Iterator[None]:
        # SQLite's own waiting sleeps and polls, which starves threads under load.
        if not self._writer_turn.acquire(timeout=_LOCK_WAIT_SECONDS):
            raise WaitTimeoutError("the database stayed busy")
        try:
            yield
        finally:
            self._writer_turn.release()


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(
        url,
        connect_args={"timeout": _LOCK_WAIT_SECONDS, "isolation_level": None},
        pool_size=8,
        max_overflow=-1,
        hide_parameters=True,
    )

    @event.listens_for(engine, "do_connect")
    def make_data_folder(*_: Any) -> None:
        file = Path(url.database or "")
        if file.name == DATABASE_NAME:
            file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: Any) -> None:
        _switch_to_wal(connection)
        # An acknowledged submission must outlast a power cut, not only a crash.
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA foreign_keys = ON")
        # Erased work must not linger in free pages.
        connection.execute("PRAGMA secure_delete = ON")

    return engine


def _switch_to_wal(connection: sqlite3.Connection) -> None:
    # This one statement does not wait its turn when two processes open a new file together.
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if "locked" not in str(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _postgresql_engine(url: URL) -> Engine:
    if "connect_timeout" not in url.query:
        url = url.update_query_dict({"connect_timeout": "5"})
    engine = create_engine(
        url.set(drivername="postgresql+psycopg"),
        connect_args={"client_encoding": "utf8", "prepare_threshold": None},
        pool_size=12,  # one for each web thread: a connection past these is closed after one use
        max_overflow=4,
        pool_timeout=_LOCK_WAIT_SECONDS,
        pool_use_lifo=True,
        hide_parameters=True,
    )

    # A prepared statement lives in one server process, and a pooler such as PgBouncer may give
    # each transaction another. A pooler shows itself by greeting us with a made-up process id.
    @event.listens_for(engine, "connect")
    def prepare_if_direct(connection: Any, _record: Any) -> None:
        (process,) = connection.execute("SELECT pg_backend_pid()").fetchone()
        connection.rollback()
        if process == connection.info.backend_pid:
            connection.prepare_threshold = _USES_BEFORE_PREPARING

    # `pool_pre_ping` would add a round trip to every request. A connection that was in use a
    # moment ago has not seen the server restart.
    @event.listens_for(engine, "checkin")
    def note_use(_connection: Any, record: Any) -> None:
        record.info["used_at"] = time.monotonic()

    @event.listens_for(engine, "checkout")
    def ping_if_idle(connection: Any, record: Any, _proxy: Any) -> None:
        used_at = record.info.pop("used_at", None)
        if used_at is None or time.monotonic() - used_at < _PING_AFTER_IDLE_SECONDS:
            return
        try:
            engine.dialect.do_ping(connection)
        except engine.dialect.loaded_dbapi.Error as error:
            raise DisconnectionError from error

    return engine
