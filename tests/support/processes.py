"""Real `grader` processes on a data folder and a port of their own."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families

from tests.support.services import PATIENCE_SECONDS, free_port, wait_until

GRADER = (sys.executable, "-m", "grader")
# Compiling the package afresh would double the time that each process takes to start.
_NOT_INHERITED = ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
_QUICK_START = {"web_processes": 1, "lint_seconds": 0.2}
# The defaults are for people. These make recovery take moments, with tries to spare.
QUICK_RECOVERY = {
    "sweep_seconds": 0.1,
    "job_grace_seconds": 0.3,
    "job_lease_seconds": 1.5,
    "job_tries": 50,
}
# For proving that wake-up messages work: no sweep will come to the rescue.
NO_RECOVERY = {"job_grace_seconds": 3600}


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Process:
    """A command in the background, with its output in files."""

    def __init__(self, command, environment, folder, name):
        self._stdout, self._stderr = folder / f"{name}.out", folder / f"{name}.err"
        with self._stdout.open("w") as stdout, self._stderr.open("w") as stderr:
            self.popen = subprocess.Popen(
                command,
                env=environment,
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
            )
        self._top = psutil.Process(self.popen.pid)
        self._seen = {self._top}

    @property
    def stdout(self):
        return self._stdout.read_text(encoding="utf-8")

    @property
    def stderr(self):
        return self._stderr.read_text(encoding="utf-8")

    def events(self, message=None):
        """The whole JSON lines of its log."""
        lines = [line for line in self.stderr.split("\n")[:-1] if line.startswith("{")]
        return [event for event in map(json.loads, lines) if message in (None, event["message"])]

    def family(self):
        """It and its descendants that still run, including those seen before it died."""
        with suppress(psutil.NoSuchProcess):
            self._seen.update(self._top.children(recursive=True))
        return [process for process in self._seen if is_running(process)]

    def child(self, role):
        """The running child with this role: web, relay, marking, diagnosis or background."""

        def find():
            self.check_alive()
            pids = [
                event["child"] for event in self.events("process started") if event["role"] == role
            ]
            return next((process for process in self.family() if process.pid in pids), None)

        return wait_until(find, f"the {role} process")

    @contextmanager
    def frozen(self, role):
        child = self.child(role)
        child.suspend()
        try:
            yield
        finally:
            child.resume()

    def wait_for_event(self, message):
        return wait_until(lambda: self.check_alive() or self.events(message), repr(message))

    def check_alive(self):
        if self.popen.poll() is not None:
            raise RuntimeError(
                f"{self.popen.args} ended with {self.popen.returncode}:\n{self.stderr}"
            )

    def kill_parent(self):
        """As `kill -9` does. Its children are left to notice."""
        self.family()
        self.popen.kill()
        self.popen.wait(PATIENCE_SECONDS)

    def kill_all(self):
        """As a power cut does."""
        self.kill_parent()
        for process in self.family():
            with suppress(psutil.NoSuchProcess):
                process.kill()
        wait_until(lambda: not self.family(), "the killed processes to end")

    def stop(self):
        self.family()
        self.popen.terminate()
        return self.popen.wait(PATIENCE_SECONDS)


class Deployment:
    """Keywords are settings. Leaving the `with` block ends whatever it started."""

    def __init__(self, folder, program=GRADER, **settings):
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        self.program = program
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.settings = {"data_dir": self.folder / "data", **_QUICK_START, **settings}
        self.processes = []
        self._clients = []

    @property
    def database_url(self):
        default = f"sqlite:///{self.settings['data_dir'] / 'grader.sqlite3'}"
        return self.settings.get("database_url", default)

    def environment(self):
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("GRADER_") and name not in _NOT_INHERITED
        }
        ours = {
            f"GRADER_{name.upper()}": str(value)
            for name, value in self.settings.items()
            if value is not None
        }
        if self.program[0] == sys.executable:
            # The checkout under test, which need not be the one that is installed.
            ours["PYTHONPATH"] = str(Path(__file__).parents[2])
        return inherited | ours

    def run(self, *arguments, check=True, text=True, input=None):
        done = subprocess.run(
            [*self.program, *map(str, arguments)],
            env=self.environment(),
            cwd=self.folder,
            capture_output=True,
            text=text,
            input=input,
            timeout=PATIENCE_SECONDS,
        )
        if check and done.returncode:
            raise RuntimeError(f"{done.args} ended with {done.returncode}:\n{done.stderr}")
        return done

    def start(self, *arguments):
        command = [*self.program, *map(str, arguments)]
        name = f"{len(self.processes)}-{arguments[0]}"
        self.processes.append(Process(command, self.environment(), self.folder, name))
        return self.processes[-1]

    def serve(self, demo=False):
        server = self.start("serve", "--port", self.port, *([] if demo else ["--no-demo"]))
        self.wait_for(server)
        return server

    def wait_for(self, server):
        client = self.client(timeout=1)

        def answers():
            server.check_alive()
            with suppress(httpx.TransportError):
                return client.get("/healthz").status_code == 200

        wait_until(answers, "the server to answer")

    def worker(self):
        return self.start("worker")

    def client(self, token=None, timeout=PATIENCE_SECONDS):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        # Plain HTTP on loopback needs no proxy, nor the time that loading certificates takes.
        options = {"trust_env": False, "verify": False}
        self._clients.append(
            httpx.Client(base_url=self.url, headers=headers, timeout=timeout, **options)
        )
        return self._clients[-1]

    def instructor(self):
        return self.client(self.run("token", "create", "--role", "instructor").stdout.strip())

    def __enter__(self):
        return self

    def __exit__(self, error_type, *_):
        for client in self._clients:
            client.close()
        for process in self.processes:
            process.kill_all()
            if error_type is not None:
                print(process.popen.args, process.stderr[-2500:], sep="\n", file=sys.stderr)


def check_demo(deployment, server):
    """The printed link leads to the demo, and every file that page needs is served."""
    link = re.fullmatch(rf"Sign in: ({deployment.url}/\S+)\n", server.stdout).group(1)
    browser = deployment.client()
    home = browser.get(link, follow_redirects=True)
    assert "Demo assignment" in home.text
    files = re.findall(r'<(?:link|script)\b[^>]*\b(?:href|src)="([^"]+)"', home.text)
    assert files
    assert all(browser.get(file).status_code == 200 for file in files)
    return link


def metrics(client):
    families = text_string_to_metric_families(client.get("/metrics").raise_for_status().text)
    return {sample.name: sample.value for family in families for sample in family.samples}
