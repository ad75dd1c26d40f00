"""The stored database of each release, and the facts that were true of it."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

_FOLDER = Path(__file__).parents[1] / "store" / "releases"
RELEASES = sorted(
    (file.stem for file in _FOLDER.glob("*.json")),
    key=lambda name: [int(part) for part in name.split(".")],
)


def facts_of(release=RELEASES[-1]):
    return json.loads((_FOLDER / f"{release}.json").read_text())


def unpack(folder, release=RELEASES[-1]):
    """Makes `folder` a data folder that holds the release's database, and returns the file."""
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / "grader.sqlite3"
    file.write_bytes(gzip.decompress((_FOLDER / f"{release}.sqlite3.gz").read_bytes()))
    return file


def contents(file):
    """Every row of every table, read without any of our code."""
    with closing(sqlite3.connect(file)) as connection:
        names = connection.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
        ).fetchall()
        return {
            name: sorted(connection.execute(f"SELECT * FROM {name}"), key=repr) for (name,) in names
        }
