"""Commands use the database that was meant, and say so when they make one."""

import sqlite3
import sys

import pytest

from tests.support.commands import grader
from tests.support.releases import contents, unpack

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows forbids such names")
ODD_NAMES = [
    "a?b",
    "a?mode=ro",
    "a%20b",
    "100%",
    "%2e%2e",
    "a#b",
    "a b+c",
    "a@b:c",
    "δ'\";",
    "a\nb",
]
if sys.platform == "linux":
    ODD_NAMES.append("caf\udce9")  # Latin-1, and no UTF-8
MAKERS = ["migrate", "token create", "link", "instructor add a@example.edu", "lti invite"]
READERS_AND_ERASERS = [
    "backup -",
    "token list",
    "token revoke 0123",
    "link --email a@example.edu",
    "student export a@example.edu",
    "student erase a@example.edu --yes",
    "lti list",
    "lti disable --issuer a --client-id b",
]


@pytest.mark.parametrize("command", MAKERS)
def test_a_command_that_makes_a_database_says_where_once(tmp_path, command):
    notice = f"Made a new database at {tmp_path / 'new' / 'grader.sqlite3'}\n"
    first, second = (grader(*command.split(), data_dir=tmp_path / "new") for _ in range(2))
    assert notice in first.stderr
    assert "new database" not in first.stdout + second.output


def test_restoring_and_moving_say_that_they_made_a_database(tmp_path, postgres_url):
    backup, folder = unpack(tmp_path / "old"), tmp_path / "new"
    assert f"new database at {folder}" in grader("restore", backup, data_dir=folder).stderr
    assert "new database" not in grader("restore", backup, "--replace", data_dir=folder).stderr
    told = grader("move", postgres_url.replace("@", ":SECRET@"), data_dir=folder).stderr
    assert f"new database at {postgres_url.replace('@', ':***@')}" in told


@pytest.mark.parametrize("command", READERS_AND_ERASERS)
def test_a_command_that_reads_or_erases_refuses_a_missing_database(tmp_path, command):
    refusal = grader(*command.split(), status=1, data_dir=tmp_path / "typo").stderr
    assert f"There is no database at {tmp_path / 'typo' / 'grader.sqlite3'}" in refusal
    assert not list(tmp_path.rglob("grader.*"))


def test_an_empty_postgresql_database_counts_as_missing(postgres_url):
    for _ in range(2):
        assert "no database" in grader("token", "list", status=1, database_url=postgres_url).stderr


@posix_only
@pytest.mark.parametrize("name", ODD_NAMES)
def test_the_database_is_in_the_data_folder_whatever_its_name(tmp_path, name):
    folder = tmp_path / name
    grader("token", "create", "--label", "kept", data_dir=folder)
    grader("backup", folder / "copy", data_dir=folder)
    grader("restore", folder / "copy", "--replace", data_dir=folder)
    assert "kept" in grader("token", "list", data_dir=folder).stdout
    assert set(tmp_path.rglob("*")) == {folder, folder / "grader.sqlite3", folder / "copy"}


@posix_only
@pytest.mark.parametrize(
    ("name", "misplaced"),
    [("site?2030", "site"), ("a%20b", "a b/grader.sqlite3"), ("a%20b?c/d", "a b")],
)
def test_a_database_that_was_misplaced_is_used_until_it_is_moved(tmp_path, name, misplaced):
    folder, stray = tmp_path / name, tmp_path / misplaced
    folder.mkdir(parents=True)
    stray.parent.mkdir(exist_ok=True)
    unpack(tmp_path / "release").rename(stray)
    people = len(contents(stray)["people"])

    told = grader("instructor", "add", "new@example.edu", data_dir=folder).stderr
    assert f"Using the database at {stray}," in told and str(folder / "grader.sqlite3") in told
    grader("backup", tmp_path / "backup", data_dir=folder)
    assert len(contents(tmp_path / "backup")["people"]) == people + 1

    grader("migrate", data_dir=folder)
    stray.rename(folder / "grader.sqlite3")
    assert grader("migrate", data_dir=folder).stderr == "The database is up to date.\n"
    assert contents(folder / "grader.sqlite3") == contents(tmp_path / "backup")


@pytest.mark.parametrize("neighbour_has_run", [False, True])
def test_a_new_site_does_not_take_its_neighbours_database(tmp_path, neighbour_has_run):
    theirs, folder = unpack(tmp_path / "a b"), tmp_path / "a%20b"
    before = theirs.read_bytes()
    if neighbour_has_run:
        (theirs.parent / "heartbeats").mkdir()
        folder.mkdir()
    assert "new database" in grader("token", "create", data_dir=folder).stderr
    assert theirs.read_bytes() == before


@posix_only
def test_a_file_of_another_kind_is_not_taken_for_a_misplaced_database(tmp_path):
    (tmp_path / "notes").write_text("not a database\n" * 100)
    (tmp_path / "notes?").mkdir()
    assert "new database" in grader("migrate", data_dir=tmp_path / "notes?").stderr


def test_an_old_sqlite_is_named_before_anything_is_made(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    refusal = grader("migrate", status=1, data_dir=tmp_path).stderr
    assert "SQLite 3.34.1" in refusal and "3.35" in refusal
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 35, 0))
    grader("migrate", data_dir=tmp_path)
