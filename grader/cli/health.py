"""`grader health`: checks for a container or a service manager to run."""

import click

from grader.cli.deployment import read_settings

_TIMEOUT_SECONDS = 8


@click.group()
def health() -> None:
    """Check a server or worker on this machine. Exit status 0 means healthy."""


@health.command()
@click.option("--port", type=click.IntRange(1, 65535), default=8000, show_default=True)
def web(port: int) -> None:
    """Check that the server on 127.0.0.1 answers and can write to its database."""
    from contextlib import closing
    from http.client import HTTPConnection, HTTPException

    try:
        with closing(HTTPConnection("127.0.0.1", port, timeout=_TIMEOUT_SECONDS)) as connection:
            connection.request("GET", "/readyz")
            status = connection.getresponse().status
    except (OSError, HTTPException) as error:
        raise click.ClickException(f"No answer on port {port}: {error}") from None
    if status != 200:
        raise click.ClickException(f"The server is not ready: /readyz answered {status}.")


@health.command()
def worker() -> None:
    """Check that each of a worker's processes has swept in the last minute, and stays up."""
    from grader.jobs.heartbeat import trouble_with_lanes

    if trouble := trouble_with_lanes(read_settings()):
        raise click.ClickException(trouble)
