"""`/readyz` says whether a submission could be stored."""

import sqlite3
from contextlib import closing, contextmanager

import psycopg
import pytest
from sqlalchemy import event, insert
from sqlalchemy.exc import OperationalError

from grader.store import probing
from grader.store.tables import InstallationValue
from grader.web.app import create_app
from tests.support.classroom import migrated_settings
from tests.support.releases import contents

READY = (200, {"status": "ok", "database": "up"})
UNWRITABLE = (503, {"status": "unavailable", "database": "unwritable"})


@contextmanager
def site(folder, url=None):
    app = create_app(migrated_settings(folder, url))

    def readiness():
        reply = app.test_client().get("/readyz")
        return reply.status_code, reply.json

    with closing(app.extensions["service"]) as service:
        yield service.database, readiness


@contextmanager
def room_for(database, pages):
    """SQLite then fails as on a full disk."""
    with closing(sqlite3.connect(database.file)) as connection:
        (used,) = connection.execute("PRAGMA page_count").fetchone()

    def limit(connection, _record):
        connection.execute(f"PRAGMA max_page_count = {used + pages}")

    database.close()
    event.listen(database.engine, "connect", limit)
    yield
    event.remove(database.engine, "connect", limit)
    database.close()


def test_a_full_disk_is_noticed_before_anyone_writes_and_so_is_its_end(tmp_path):
    with site(tmp_path) as (database, readiness):
        before = contents(database.file)
        with room_for(database, pages=2):
            assert readiness() == UNWRITABLE
        assert readiness() == READY
        assert contents(database.file) == before


def test_a_disk_with_room_for_small_writes_only_is_noticed_once_one_fails(tmp_path):
    with site(tmp_path) as (database, readiness), room_for(database, pages=100):
        assert readiness() == READY
        with pytest.raises(OperationalError, match="full"), database.write() as connection:
            connection.execute(insert(InstallationValue).values(name="big", value="x" * 800_000))
        assert readiness() == UNWRITABLE


def test_a_read_only_postgresql_is_not_ready(tmp_path, postgres_url):
    with site(tmp_path, postgres_url) as (database, readiness):
        assert readiness() == READY
        with psycopg.connect(postgres_url) as connection:
            name = connection.info.dbname
            connection.execute(f"ALTER DATABASE {name} SET default_transaction_read_only = on")
        database.close()
        assert readiness() == UNWRITABLE


def test_a_flood_of_probes_makes_few_writes(tmp_path, monkeypatch):
    with site(tmp_path) as (database, readiness):
        commits = []
        event.listen(database.engine, "commit", commits.append)
        monkeypatch.setattr(probing.time, "monotonic", lambda: 1000.0)
        assert all(readiness() == READY for _ in range(50))
        assert len(commits) == 5
