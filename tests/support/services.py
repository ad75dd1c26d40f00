"""Throw-away PostgreSQL, PgBouncer and Redis servers on free loopback ports.

They never touch a server that the machine already runs, and can be stopped and started again on
the same port, which is what the fault tests need.
"""

import os
import random
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg
import pytest
import redis

PATIENCE_SECONDS = 120
# Below the range that systems hand to clients, so no client takes a stopped server's port.
_PORTS = range(15_000, 30_000)
_POSTGRES_FOLDERS = (
    "usr/lib/postgresql/*/bin",
    "usr/pgsql-*/bin",
    "opt/homebrew/opt/postgresql*/bin",
    "usr/local/opt/postgresql*/bin",
)


class ServiceMissing(Exception):
    """The server's programs are not installed."""


def installed(server):
    """Make a server, or skip the test on a machine without it. CI must have them all."""
    try:
        return server()
    except ServiceMissing as missing:
        if os.environ.get("CI") == "true":
            raise
        pytest.skip(str(missing))


def free_port():
    while True:
        port = random.SystemRandom().choice(_PORTS)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port


def wait_until(condition, what, seconds=PATIENCE_SECONDS, every=0.05):
    """Poll until `condition()` is true, and return its value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        time.sleep(every)
    return value


class _Server:
    ready_line = ""
    stop_signal = signal.SIGTERM

    def __init__(self, name):
        # Not pytest's tmp_path: when root runs the tests, PostgreSQL's account cannot enter it.
        self.folder = Path(tempfile.mkdtemp(prefix=f"grader-{name}-"))
        self.port = free_port()
        self.process = None
        self.more_options = []
        self._account = {}

    def command(self):
        raise NotImplementedError

    def start(self):
        if self.process is not None:
            return
        log = self.folder / "server.log"
        with log.open("w") as output:
            self.process = subprocess.Popen(
                [*self.command(), *self.more_options],
                stdout=output,
                stderr=subprocess.STDOUT,
                cwd=self.folder,
                env={**os.environ, "LC_ALL": "C"},
                **self._account,
            )

        def ready():
            if self.process.poll() is not None:
                raise RuntimeError(f"{self.command()[0]} stopped:\n{log.read_text()}")
            return self.ready_line in log.read_text().lower()

        wait_until(ready, f"{self.command()[0]} to start")

    def stop(self):
        self._end(self.stop_signal)

    def restart(self):
        self.stop()
        self.start()

    def _end(self, how):
        if self.process is not None:
            self.process.send_signal(how)
            self.process.wait(PATIENCE_SECONDS)
            self.process = None

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder, ignore_errors=True)


class Postgres(_Server):
    """`durable` waits for the disk at each commit, as production does; benchmarks want that."""

    ready_line = "ready to accept connections"
    stop_signal = signal.SIGINT  # a fast shutdown: open connections are cut

    def __init__(self, durable=False):
        self._programs = _postgres_programs()
        super().__init__("postgres")
        self._durable = durable
        self._account = _unprivileged_account()
        if self._account:
            os.chown(self.folder, self._account["user"], self._account["group"])
        options = ["--username=grader", "--auth=trust", "--encoding=UTF8", "--locale=C"]
        subprocess.run(
            [self._programs / "initdb", "--no-sync", *options, "data"],
            cwd=self.folder,
            check=True,
            capture_output=True,
            **self._account,
        )

    def command(self):
        return [
            self._programs / "postgres",
            *("-D", "data", "-p", str(self.port)),
            *("-c", "listen_addresses=127.0.0.1", "-c", "unix_socket_directories="),
            *("-c", f"fsync={'on' if self._durable else 'off'}"),
        ]

    def crash(self):
        """Stop with no checkpoint, so that the next start must recover from the log."""
        self._end(signal.SIGQUIT)

    def url(self, database="postgres"):
        return f"postgresql://grader@127.0.0.1:{self.port}/{database}"

    def create_database(self):
        """Make an empty database and return its URL."""
        name = f"test_{secrets.token_hex(6)}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def drop_database(self, url):
        name = url.rpartition("/")[2]
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


class PgBouncer(_Server):
    """In transaction mode, handing its few server connections round so that clients share them."""

    ready_line = "process up"
    stop_signal = getattr(signal, "SIGKILL", signal.SIGTERM)  # versions differ on the others

    def __init__(self, postgres, connections=3):
        self._program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
        if self._program is None:
            raise ServiceMissing("pgbouncer is not installed")
        super().__init__("pgbouncer")
        self._account = _unprivileged_account()
        if self._account:
            os.chown(self.folder, self._account["user"], self._account["group"])
        (self.folder / "users.txt").write_text('"grader" ""\n')
        (self.folder / "pgbouncer.ini").write_text(
            f"[databases]\n* = host=127.0.0.1 port={postgres.port}\n"
            f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {self.port}\n"
            "unix_socket_dir =\nauth_type = trust\nauth_file = users.txt\n"
            f"pool_mode = transaction\ndefault_pool_size = {connections}\n"
            "server_round_robin = 1\n"
        )

    def command(self):
        return [self._program, "pgbouncer.ini"]

    def in_front_of(self, url):
        return f"postgresql://grader@127.0.0.1:{self.port}/{url.rpartition('/')[2]}"


class Redis(_Server):
    """Keeps nothing on disk, so it always comes back empty."""

    ready_line = "ready to accept connections"
    stop_signal = getattr(signal, "SIGKILL", signal.SIGTERM)  # ends a frozen server too

    def __init__(self):
        self._program = shutil.which("redis-server") or shutil.which("valkey-server")
        if self._program is None:
            raise ServiceMissing("redis-server is not installed")
        super().__init__("redis")

    def command(self):
        return [self._program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def url(self, database=0):
        return f"redis://127.0.0.1:{self.port}/{database}"

    def calls(self, command):
        """How often a command has run since the server started."""
        with redis.Redis("127.0.0.1", self.port) as client:
            return client.info("commandstats").get(f"cmdstat_{command}", {}).get("calls", 0)

    def freeze(self):
        """Hang: connections are accepted and never answered."""
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)


def _postgres_programs():
    on_path = shutil.which("initdb")
    found = [Path(on_path).resolve().parent] if on_path else []
    for pattern in _POSTGRES_FOLDERS:
        found += sorted(Path("/").glob(pattern), reverse=True)
    for folder in found:
        if shutil.which("postgres", path=folder):
            return folder
    raise ServiceMissing("the PostgreSQL server (initdb, postgres) is not installed")


def _unprivileged_account():
    """PostgreSQL refuses to run as root."""
    if not hasattr(os, "geteuid") or os.geteuid() != 0:
        return {}
    import pwd

    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
