"""The production WSGI server: gunicorn, or waitress on Windows, where gunicorn does not run."""

import logging
import os
import socket
import sys
from collections.abc import Callable
from typing import Any
from wsgiref.types import WSGIApplication

from grader.jobs.catalogue import waker
from grader.jobs.job import Transport
from grader.jobs.supervisor import Lifeline
from grader.logs import configure_logs
from grader.settings import Settings

USE_WAITRESS = sys.platform == "win32"
_THREADS = 12  # up to 8 may be waiting for a template to be checked
_MOST_PROCESSES_BY_DEFAULT = 4
_BACKLOG = 2048
_STOP_SECONDS = 15
# Longer than a proxy keeps an idle connection, so that the proxy is the one to close it.
_KEEP_ALIVE_SECONDS = 125
_LONGEST_REQUEST_LINE = 8190  # an LMS's login request can carry long hints


def listen(host: str, port: int) -> socket.socket:
    """Opened before any process starts, so connections wait, not fail, while one is replaced."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    return socket.create_server(address, family=family, backlog=_BACKLOG)


def run_web(
    settings: Settings, transport: Transport, on: socket.socket, lifeline: Lifeline
) -> None:
    """Serve until told to stop."""
    # Here, so that the supervisor's other children do not inherit it.
    from grader.web.app import create_app

    configure_logs(settings.log_level, settings.log_format)

    def make_app() -> WSGIApplication:
        lifeline.hold()  # gunicorn calls this in each process that it forks
        return create_app(settings, waker(transport))

    if USE_WAITRESS:
        _run_waitress(make_app, on)
    else:
        default = min(os.cpu_count() or 1, _MOST_PROCESSES_BY_DEFAULT)
        _run_gunicorn(make_app, on, settings.web_processes or default)


def _run_waitress(make_app: Callable[[], WSGIApplication], on: socket.socket) -> None:
    import waitress

    waitress.serve(
        make_app(),
        sockets=[on],
        threads=_THREADS,
        backlog=_BACKLOG,
        connection_limit=500,  # Windows' select() takes 512 sockets
        clear_untrusted_proxy_headers=False,  # the app decides which proxies to believe
    )


def _run_gunicorn(
    make_app: Callable[[], WSGIApplication], on: socket.socket, processes: int
) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.glogging import Logger

    class SharedLog(Logger):  # type: ignore[misc]
        def setup(self, cfg: Any) -> None:
            self.loglevel = logging.WARNING
            self.error_log.propagate = True

    options = {
        "bind": f"fd://{os.dup(on.fileno())}",
        "backlog": _BACKLOG,
        "workers": processes,
        "worker_class": "gthread",
        "threads": _THREADS,
        "worker_connections": 2000,
        "keepalive": _KEEP_ALIVE_SECONDS,
        "timeout": 120,
        "graceful_timeout": _STOP_SECONDS,
        "limit_request_line": _LONGEST_REQUEST_LINE,
        "logger_class": SharedLog,
        "forwarded_allow_ips": "",  # the app decides which proxies to believe
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                if name in self.cfg.settings:  # older releases have no control socket
                    self.cfg.set(name, value)

        def load(self) -> WSGIApplication:
            return make_app()

    _allow_many_connections()
    Server().run()


def _allow_many_connections() -> None:
    """The usual limit of 256 or 1,024 open files is fewer than a class's browsers."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 8192 if hard == resource.RLIM_INFINITY else min(8192, hard)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
