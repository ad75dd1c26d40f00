"""What the load benchmarks share: a class with its variants, a light client, and the meters."""

import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from tests.support.homework import reply
from tests.support.processes import Deployment
from tests.support.services import Postgres, Redis

PROBLEMS = (
    "anticlastic-curvature",
    "cantilever-parabolic-load-free-end-left",
    "cantilever-tip-couple-free-end-left",
    "double-overhang-loaded-overhangs",
    "left-overhang-two-loads-and-end-patch",
    "propped-cantilever-uniform-and-point-load",
    "simple-span-left-half-loaded",
    "simple-span-parabolic-load",
    "simple-span-two-patches",
    "stepped-shaft-overhung-pulley",
)
"""Hard ones and easy ones alike, and named so that runs compare as the bank grows."""
MEMORY_TARGET_MB = 200
PRODUCTION, EMBEDDED = "PostgreSQL, Redis, one worker", "Embedded, on SQLite"


@dataclass(frozen=True)
class Student:
    path: str
    right: bytes
    wrong: bytes
    """One answer is 37% out, which no known mistake explains, so diagnosis tries them all."""


@dataclass(frozen=True)
class Site:
    name: str
    deployment: Deployment
    token: str
    services: tuple

    def _processes(self):
        ours = [one for started in self.deployment.processes for one in started.family()]
        servers = [psutil.Process(service.process.pid) for service in self.services]
        return ours, servers + [child for server in servers for child in server.children()]

    def cpu_seconds(self):
        """Of every process on the serving side, the database and the broker included."""
        total = 0.0
        for group in self._processes():
            for process in group:
                with suppress(psutil.NoSuchProcess):
                    total += sum(process.cpu_times()[:4])
        return total

    def largest_process_mb(self):
        return max(process.memory_info().rss for process in self._processes()[0]) / 10**6


class Client:
    """A connection for each thread. It shares the cores with the server, so it does little."""

    def __init__(self, site):
        self._port = site.deployment.port
        self._headers = {
            "Authorization": f"Bearer {site.token}",
            "Content-Type": "application/json",
        }
        self._local = threading.local()

    def __call__(self, method, path, body=None):
        if not hasattr(self._local, "connection"):
            self._local.connection = HTTPConnection("127.0.0.1", self._port, timeout=60)
        self._local.connection.request(method, path, body, self._headers)
        response = self._local.connection.getresponse()
        content = response.read()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {content!r}")
        return json.loads(content)


def submissions(students, count, share_wrong):
    """Each student in turn, with a path and a body."""
    chance = random.Random(1)
    turns = (students[number % len(students)] for number in range(count))
    return [(one.path, one.wrong if chance.random() < share_wrong else one.right) for one in turns]


@contextmanager
def sites(class_size):
    """Yields the production site, the embedded one with the same class, and the students."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        postgres = stack.enter_context(Postgres(durable=True))
        redis = stack.enter_context(Redis())
        defaults = {"web_processes": None, "lint_seconds": None}
        addresses = {"database_url": postgres.create_database(), "broker_url": redis.url()}
        production = stack.enter_context(Deployment(folder / "production", **addresses, **defaults))
        production.worker(), production.serve()
        token = production.run("token", "create").stdout.strip()
        students = _enrol(production.client(token), class_size)

        embedded = stack.enter_context(Deployment(folder / "embedded", **defaults))
        production.run("backup", folder / "class")
        embedded.run("restore", folder / "class")
        embedded.serve()
        yield (
            Site(PRODUCTION, production, token, (postgres, redis)),
            Site(EMBEDDED, embedded, token, ()),
            students,
        )


def _enrol(client, class_size):
    made = client.post("/api/v1/assignments", json={"title": "Load", "problems": PROBLEMS})
    draw = f"/api/v1/assignments/{reply(made, 201)['id']}/variants"

    def enrol(number):
        asked = {"student": f"student-{number}", "problem": PROBLEMS[number % len(PROBLEMS)]}
        path = f"/api/v1/variants/{reply(client.post(draw, json=asked), 201)['id']}"
        key = reply(client.get(f"{path}/key"), 200)["answers"]
        right = {name: typed(answer) for name, answer in key.items()}
        missed = list(key)[number // len(PROBLEMS) % len(key)]
        wrong = right | {missed: typed(key[missed], wrongly=True)}
        bodies = (json.dumps({"answers": answers}).encode() for answers in (right, wrong))
        return Student(f"{path}/submissions", *bodies)

    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(enrol, range(class_size)))


def typed(answer, wrongly=False):
    if answer["formula"] is not None:
        return f"1.37*({answer['formula']})" if wrongly else answer["formula"]
    value = (1.37 * answer["value"] or 1) if wrongly else answer["value"]
    return f"{value:.5g} {answer['unit']}"


def print_table(headings, rows):
    for row in (headings, ["---"] * len(headings), *rows):
        print("|", " | ".join(map(str, row)), "|")
