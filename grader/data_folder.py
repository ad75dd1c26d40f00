"""The place of the SQLite file in a data folder."""

import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import quote, unquote

DATABASE_NAME = "grader.sqlite3"
HEARTBEATS_NAME = "heartbeats"


def database_file(folder: Path) -> Path:
    return misplaced_file(folder) or folder / DATABASE_NAME


def address_of(file: Path) -> str:
    return "sqlite:///" + quote(str(file), safe="/\\: ", errors="surrogateescape")


def path_in(address: str) -> str:
    """SQLAlchemy's own reading differs by version, and spoils a name that is not UTF-8."""
    return unquote(address.partition(":///")[2].partition("?")[0], errors="surrogateescape")


def misplaced_file(folder: Path) -> Path | None:
    """The folder's database, if it is still where release 0.1.0 put it by mistake.

    That release read the path as a URL: it stopped at a `?`, and decoded `%20`. The file is used
    where it lies, since a folder with a similar name may have a claim to it too.
    """
    proper = folder / DATABASE_NAME
    stray = Path(unquote(str(proper).partition("?")[0]))
    # That release made the folder even so, and a site that ran left its heartbeats there.
    if stray == proper or proper.exists() or not folder.is_dir():
        return None
    is_a_neighbours = (
        stray.name == DATABASE_NAME
        and (stray.parent / HEARTBEATS_NAME).exists()
        and not (folder / HEARTBEATS_NAME).exists()
    )
    return stray if not is_a_neighbours and _is_our_database(stray) else None


def _is_our_database(file: Path) -> bool:
    if not file.is_file():
        return False
    try:
        with closing(sqlite3.connect(f"{file.as_uri()}?mode=ro", uri=True)) as connection:
            tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
    except sqlite3.Error as error:
        # One that is locked or damaged must be reported, not replaced by an empty one.
        return error.sqlite_errorcode != sqlite3.SQLITE_NOTADB
    return {"alembic_version", "installation_values", "submissions"} <= tables
