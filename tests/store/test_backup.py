"""Backup, restore and the move to PostgreSQL, through their commands."""

import sqlite3
import stat
import sys
from contextlib import closing

import psycopg
import pytest
from click.testing import CliRunner
from sqlalchemy import event

from grader.cli import main
from grader.store.backup import back_up
from grader.store.base import Base
from grader.store.database import Database
from grader.store.migrate import migrate
from tests.support.releases import contents, unpack


def grader(*arguments, data_dir, url=None, input=None):
    environment = {"GRADER_DATA_DIR": str(data_dir), "GRADER_DATABASE_URL": url}
    return CliRunner().invoke(
        main, list(map(str, arguments)), env=environment, input=input, catch_exceptions=False
    )


def succeeds(*arguments, **options):
    result = grader(*arguments, **options)
    assert result.exit_code == 0, result.stderr
    return result


def refusal(*arguments, **options):
    result = grader(*arguments, **options)
    assert result.exit_code == 1
    return result.stderr


@pytest.fixture
def original(tmp_path):
    """A database with a row in every table."""
    file = unpack(tmp_path / "original")
    succeeds("migrate", data_dir=file.parent)
    return file


def test_a_restored_sqlite_database_is_the_same_row_for_row(original, tmp_path):
    backup = tmp_path / "a backup #1 ?100%.sqlite3"
    succeeds("backup", backup, data_dir=original.parent)
    untouched = backup.read_bytes()
    succeeds("restore", backup, data_dir=tmp_path / "new")

    assert contents(tmp_path / "new" / "grader.sqlite3") == contents(original)
    assert backup.read_bytes() == untouched
    assert {path.name for path in tmp_path.iterdir()} == {"original", "new", backup.name}
    assert sys.platform == "win32" or stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_a_move_to_postgresql_and_a_backup_of_that_change_nothing(original, postgres_url, tmp_path):
    before = contents(original)
    succeeds("move", postgres_url, data_dir=original.parent)
    with psycopg.connect(postgres_url) as connection:
        for table, rows in before.items():
            assert connection.execute(f"SELECT count(*) FROM {table}").fetchone() == (len(rows),)

    piped = succeeds("backup", "-", data_dir=tmp_path / "web", url=postgres_url).stdout_bytes
    succeeds("restore", "-", "--replace", data_dir=tmp_path / "web", url=postgres_url, input=piped)
    succeeds("backup", tmp_path / "backup", data_dir=tmp_path / "web", url=postgres_url)
    assert contents(tmp_path / "backup") == contents(original) == before


def test_a_backup_of_a_busy_postgresql_is_of_one_instant(original, postgres_url, tmp_path):
    succeeds("move", postgres_url, data_dir=original.parent)
    erased = []
    with closing(Database(postgres_url)) as database:

        @event.listens_for(database.engine, "before_cursor_execute")
        def erase_everyone_half_way(_connection, _cursor, statement, *_):
            if "FROM variants" in statement and not erased:
                with psycopg.connect(postgres_url) as other:
                    erased.append(other.execute("DELETE FROM people").rowcount)

        back_up(database, tmp_path / "backup")
    assert erased[0] > 0
    assert contents(tmp_path / "backup") == contents(original)


def test_a_backup_holds_what_a_running_server_has_not_yet_checkpointed(original, tmp_path):
    with closing(sqlite3.connect(original, isolation_level=None)) as server:
        server.execute("UPDATE courses SET title = 'Just renamed'")
        succeeds("backup", tmp_path / "backup", data_dir=original.parent)
    assert all("Just renamed" in row for row in contents(tmp_path / "backup")["courses"])


def test_a_backup_from_before_a_migration_is_brought_up_to_date(tmp_path):
    (tmp_path / "old").mkdir()
    file = tmp_path / "old" / "grader.sqlite3"
    with closing(Database(f"sqlite:///{file}")) as database:
        migrate(database, "0001")
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("INSERT INTO installation_values VALUES ('signing-key', 'kept')")
    succeeds("backup", tmp_path / "backup", data_dir=file.parent)
    succeeds("restore", tmp_path / "backup", data_dir=tmp_path / "new")
    restored = contents(tmp_path / "new" / "grader.sqlite3")
    assert restored["installation_values"] == [("signing-key", "kept")]
    assert "lti_keys" in restored


def test_restoring_over_a_database_in_use_needs_to_be_asked_for(original, tmp_path):
    target = tmp_path / "target"
    succeeds("token", "create", data_dir=target)
    before = contents(target / "grader.sqlite3")
    assert "--replace" in refusal("restore", original, data_dir=target)
    assert contents(target / "grader.sqlite3") == before
    succeeds("restore", original, "--replace", data_dir=target)
    assert contents(target / "grader.sqlite3") == contents(original)


def orphan_the_drafts(file):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("UPDATE drafts SET variant_id = 'gone'")


def date_it_later(file):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute("UPDATE alembic_version SET version_num = '9999'")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda file: file.write_bytes(b""), "Cannot copy"),
        (lambda file: file.write_text("name,score\n" * 500), "Cannot copy"),
        (lambda file: file.write_bytes(file.read_bytes()[:100_000]), "Cannot copy"),
        (orphan_the_drafts, "A row of drafts was refused"),
        (date_it_later, "this release does not know"),
    ],
)
def test_a_damaged_backup_is_refused_and_nothing_is_lost(original, tmp_path, damage, message):
    before = contents(original)
    backup = unpack(tmp_path / "damaged")
    damage(backup)
    assert message in refusal("restore", backup, "--replace", data_dir=original.parent)
    assert contents(original) == before


def test_a_backup_never_overwrites_and_needs_a_database_and_a_folder(original, tmp_path):
    assert "never overwrites" in refusal("backup", original, data_dir=original.parent)
    assert "no folder" in refusal("backup", tmp_path / "no" / "file", data_dir=original.parent)
    assert "no database" in refusal("backup", tmp_path / "file", data_dir=tmp_path / "empty")
    assert not (tmp_path / "file").exists()


def test_a_move_waits_for_the_server_to_be_stopped(original, postgres_url):
    with closing(sqlite3.connect(original)) as server:
        server.execute("SELECT count(*) FROM people").fetchall()
        assert "Stop `grader serve`" in refusal("move", postgres_url, data_dir=original.parent)


def test_the_tables_are_of_a_kind_that_copying_in_order_can_handle():
    earlier = set()
    for table in Base.metadata.sorted_tables:
        assert table.autoincrement_column is None, "copying would have to move its sequence on"
        assert {key.column.table for key in table.foreign_keys} <= earlier
        earlier.add(table)
