"""`grader serve`."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

import click

from grader.cli.deployment import opened_to_run, read_settings, start_logging

if TYPE_CHECKING:
    import socket

    from grader.settings import Settings

log = logging.getLogger(__name__)


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    show_default=True,
    help="0 takes any free port.",
)
@click.option("--no-demo", is_flag=True, help="Do not load the demo assignment.")
def serve(host: str, port: int, no_demo: bool) -> None:
    """Run the web application.

    It migrates the database first. Unless GRADER_BROKER_URL is set, it marks submissions too.
    On a loopback address it loads a demo assignment and prints the first instructor's sign-in link.
    """
    from functools import partial
    from ipaddress import ip_address

    from grader.jobs.preloading import preload

    settings = read_settings()
    preload()

    from grader.jobs.embedded import LocalSockets
    from grader.jobs.lanes import lane_processes
    from grader.jobs.lifecycle import run_until_stopped
    from grader.jobs.relay import run_relay
    from grader.jobs.supervisor import Child, run_apart
    from grader.web.server import run_web

    start_logging(settings)
    with _listen(host, port) as listener:
        address, port = listener.getsockname()[:2]
        if settings.public_url is None:
            settings = settings.model_copy(update={"public_url": _own_url(host, address, port)})
        link = run_apart(partial(_prepare, settings, ip_address(address).is_loopback, not no_demo))

        calls = LocalSockets()
        children: dict[str, Child] = {"web": partial(run_web, settings, calls, listener)}
        if settings.broker_url:
            children["relay"] = partial(run_relay, settings, calls, settings.broker_url)
        else:
            children |= lane_processes(settings, calls)
        log.info("serving", extra={"url": settings.base_url, "port": port})
        if link:
            click.echo(f"Sign in: {link}")
        run_until_stopped(settings, "serve", children)


def _listen(host: str, port: int) -> socket.socket:
    from grader.web.server import listen

    try:
        return listen(host, port)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        raise click.ClickException(
            f"Cannot listen on {host}, port {port}: {cause}. "
            "Choose another with --host or --port (with make: PORT=8001)."
        ) from None


def _own_url(host: str, address: str, port: int) -> str:
    from ipaddress import ip_address

    if ip_address(address).is_unspecified:
        log.warning("set GRADER_PUBLIC_URL, or links will work on this machine only")
        host = "::1" if ":" in address else "127.0.0.1"
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _prepare(settings: Settings, is_local: bool, demo: bool) -> str | None:
    """Migrates, and returns the sign-in link."""
    from grader.course.assignments.demo import load_demo
    from grader.course.people.people import first_instructor
    from grader.course.people.sign_in.credentials import make_link

    with opened_to_run(settings) as service:
        if not is_local:
            return None
        if demo:
            load_demo(service)
        return make_link(service, first_instructor(service)).url
