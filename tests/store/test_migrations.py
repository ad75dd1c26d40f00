import subprocess
import sys
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from pydantic import ValidationError
from sqlalchemy import text

import grader.store.lms_tables  # noqa: F401
from grader.settings import Settings
from grader.store.base import Base
from grader.store.database import Database
from grader.store.migrate import NewerDatabaseError, is_current, migrate

MIGRATE_ON_CUE = """
import sys
from grader.store.database import Database
from grader.store.migrate import migrate
print(flush=True)
input()
migrate(Database(sys.argv[1]))
"""


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    if request.param == "sqlite":
        return Settings(data_dir=tmp_path / "100% new").database_address()
    return request.getfixturevalue("postgres_url")


def test_models_and_migrations_agree(url):
    with closing(Database(url)) as database:
        assert not is_current(database)
        migrate(database)
        with database.engine.connect() as connection:
            assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_processes_that_start_together_migrate_once(url):
    command = [sys.executable, "-c", MIGRATE_ON_CUE, url]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    processes = [subprocess.Popen(command, **pipes) for _ in range(3)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
        process.stdin.flush()
    assert [process.communicate()[1] for process in processes] == [b""] * 3
    with closing(Database(url)) as database:
        assert is_current(database)


def test_a_database_from_a_later_release_is_refused(tmp_path):
    with closing(Database(f"sqlite:///{tmp_path}/db")) as database:
        migrate(database)
        with database.write() as connection:
            connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
        with pytest.raises(NewerDatabaseError, match="9999"):
            migrate(database)


def test_sqlite_is_durable_and_enforces_foreign_keys_after_migrating(tmp_path):
    with closing(Database(f"sqlite:///{tmp_path}/db")) as database:
        migrate(database)
        with database.read() as connection:
            names = ("journal_mode", "synchronous", "foreign_keys")
            assert [connection.scalar(text(f"PRAGMA {name}")) for name in names] == ["wal", 2, 1]


def test_a_connection_that_the_server_dropped_is_replaced_unnoticed(postgres_url, monkeypatch):
    monkeypatch.setattr("grader.store.database._PING_AFTER_IDLE_SECONDS", 0)
    with closing(Database(postgres_url)) as database, closing(Database(postgres_url)) as admin:
        with database.read() as connection:
            backend = connection.scalar(text("SELECT pg_backend_pid()"))
        with admin.read() as connection:
            connection.execute(text("SELECT pg_terminate_backend(:pid, 5000)"), {"pid": backend})
        with database.write() as connection:
            assert connection.scalar(text("SELECT pg_backend_pid()")) != backend


@pytest.mark.parametrize("given", [{"public_url": "grader.edu"}, {"database_url": "my://u:pw@h"}])
def test_a_faulty_setting_is_named_without_its_value(given):
    with pytest.raises(ValidationError, match=next(iter(given))) as error:
        Settings(**given)
    assert "u:pw" not in str(error.value)
