"""`grader migrate`, `backup`, `restore` and `move`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli.deployment import misplacement, novelty, opened, plain_errors, read_settings, tell

if TYPE_CHECKING:
    from grader.settings import Settings
    from grader.store.database import Database

_PIPE = Path("-")
_replace_option = click.option(
    "--replace", is_flag=True, help="Erase what the target database holds."
)


@click.command()
def migrate() -> None:
    """Bring the database up to this release.

    `serve` and `worker` do this by themselves.
    """
    with opened(read_settings()):
        click.echo("The database is up to date.", err=True)


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path))
def backup(file: Path) -> None:
    """Write the whole database to a new FILE, or to stdout for -.

    The service may be running. The file holds students' work and the site's keys.
    """
    import shutil
    import sys

    from grader.store.backup import back_up

    if file == _PIPE and sys.stdout.isatty():
        raise click.UsageError("Send the output to a file: grader backup - > FILE")
    if file != _PIPE and file.exists():
        raise click.ClickException(f"{file} exists, and a backup never overwrites. Name another.")
    if not file.parent.is_dir():
        raise click.ClickException(f"There is no folder {file.parent}.")
    settings = read_settings()
    with _as_it_is(settings) as database:
        if file != _PIPE:
            back_up(database, file)
            click.echo(f"Wrote {file}.", err=True)
            return
        with _scratch(settings.data_dir) as scratch:
            back_up(database, scratch / "backup")
            with (scratch / "backup").open("rb") as written:
                shutil.copyfileobj(written, sys.stdout.buffer)


@click.command()
@click.argument(
    "file", type=click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
)
@_replace_option
def restore(file: Path, replace: bool) -> None:
    """Fill the database from a backup FILE, or from stdin for -.

    Stop the servers and workers first. The backup may be of an earlier release, and of either
    kind of database.
    """
    import shutil
    import sys

    from grader.store import backup as backups

    settings = read_settings()
    with (
        _as_it_is(settings) as database,
        _telling_if_made(database),
        _scratch(settings.data_dir) as scratch,
    ):
        if file == _PIPE:
            file = scratch / "stdin"
            with file.open("wb") as copy:
                shutil.copyfileobj(sys.stdin.buffer, copy)
        _report("Restored", backups.restore(file, database, scratch, replace))


@click.command()
@click.argument("url")
@_replace_option
def move(url: str, replace: bool) -> None:
    """Copy the SQLite database to the PostgreSQL database at URL.

    Stop the server first. The SQLite file is left as it is.
    """
    from grader.store import backup as backups

    if not url.startswith("postgres"):
        raise click.UsageError("Write URL as postgresql://USER:PASSWORD@HOST:PORT/NAME")
    with (
        _as_it_is(read_settings()) as source,
        _as_it_is(read_settings(database_url=url)) as target,
        _telling_if_made(target),
    ):
        _report("Moved", backups.move(source, target, replace))
    click.echo("Set GRADER_DATABASE_URL to that address, and start the server.", err=True)


@contextmanager
def _as_it_is(settings: Settings) -> Iterator[Database]:
    """The database, neither made nor migrated."""
    from grader.store.database import Database

    with plain_errors(), closing(Database(settings.database_address())) as database:
        if notice := misplacement(settings):
            tell(" ".join(notice))
        yield database


@contextmanager
def _telling_if_made(database: Database) -> Iterator[None]:
    from grader.store.migrate import revision_of

    was_missing = revision_of(database) is None
    try:
        yield
    finally:
        if was_missing and revision_of(database) is not None:
            tell(novelty(database))


@contextmanager
def _scratch(data_dir: Path) -> Iterator[Path]:
    """In the data folder, since a container's /tmp is memory."""
    from tempfile import TemporaryDirectory

    folder = data_dir.expanduser()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".grader-", dir=folder) as scratch:
        yield Path(scratch)


def _report(done: str, counts: Mapping[str, int]) -> None:
    details = ", ".join(
        f"{name}: {counts[name]:,}" for name in ("people", "courses", "submissions")
    )
    click.echo(f"{done} {sum(counts.values()):,} rows ({details}).", err=True)
