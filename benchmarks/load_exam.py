"""A timed test: 500 students start five problems within ten seconds, and finish together.

Run from the project's root: python -m benchmarks.load_exam
It starts its own PostgreSQL and Redis on loopback. Each student saves every answer, types the last
problem in their final seconds, and submits nothing, so the server must hand it all in. It exits
with 1 if an answer is lost, or if anyone has over a second less than the limit once started.
"""

import argparse
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from datetime import datetime
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from sqlalchemy import func, select

from benchmarks.load_class import EMBEDDED, PROBLEMS, PRODUCTION, Client, Site, print_table, typed
from grader.store.database import Database
from grader.store.tables import Assignment
from tests.support.homework import reply
from tests.support.processes import Deployment
from tests.support.services import Postgres, Redis

DRAW = 5
START_WITHIN_SECONDS = 10
LAST_SAVE_SECONDS = 2
MOST_SECONDS_LOST = 1
MOST_SECONDS_PREPARING, MOST_SECONDS_MARKING = 1800, 240


@contextmanager
def serving(embedded):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        settings = {"web_processes": None, "lint_seconds": None}
        if not embedded:
            settings["database_url"] = stack.enter_context(Postgres(durable=True)).create_database()
            settings["broker_url"] = stack.enter_context(Redis()).url()
        deployment = stack.enter_context(Deployment(folder / "site", **settings))
        if not embedded:
            deployment.worker()
        deployment.serve()
        token = deployment.run("token", "create").stdout.strip()
        yield Site(EMBEDDED if embedded else PRODUCTION, deployment, token, ())


def set_test(site, students, minutes, enrolled):
    api = site.deployment.client(site.token)
    course = reply(api.post("/api/v1/courses", json={"title": "Exam"}), 201)["id"]
    if enrolled:
        roster = "\n".join(["Student ID", *students])
        reply(api.post(f"/api/v1/courses/{course}/roster", content=roster), 200)
    body = {
        "title": "Exam",
        "course_id": course,
        "problems": [{"pool": PROBLEMS, "draw": DRAW}],
        "rules": {"time_limit_minutes": minutes, "feedback": "on_release", "scoring": "last"},
    }
    return f"/api/v1/assignments/{reply(api.post('/api/v1/assignments', json=body), 201)['id']}"


def seconds_until(is_done, patience):
    began = time.monotonic()
    while not is_done() and time.monotonic() - began < patience:
        time.sleep(1)
    return time.monotonic() - began


def is_prepared(database):
    with database.read() as connection:
        return not connection.scalar(select(func.count(Assignment.prepare_at)))


def sleep_until(moment):
    time.sleep(max(0.0, moment - time.time()))


def sit(site, test, student, start_at, minutes):
    """The seconds waited for the start, the seconds of test time lost, and the end."""

    def call(method, path, **body):
        # A connection left idle for as long as a student thinks would be closed by the server.
        return Client(site)(method, path, json.dumps(body) if body else None)

    sleep_until(start_at)
    started = call("POST", f"{test}/start", student=student)
    told_at, ends_at = time.time(), datetime.fromisoformat(started["ends_at"]).timestamp()
    for number, problem in enumerate(started["problems"], start=1):
        variant = call("POST", f"{test}/variants", student=student, problem=problem)
        path = f"/api/v1/variants/{variant['id']}"
        key = call("GET", f"{path}/key")["answers"]
        answers = {name: typed(one) for name, one in key.items()}
        sleep_until(told_at + (ends_at - LAST_SAVE_SECONDS - told_at) * number / DRAW)
        call("PATCH", f"{path}/draft", answers=answers)
    return told_at - start_at, 60 * minutes - (ends_at - told_at), ends_at


def full_marks(site, test):
    rows = Client(site)("GET", f"{test}/gradebook?per_page=1000")["rows"]["items"]
    return sum(row["total"] == DRAW for row in rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=500)
    parser.add_argument("--minutes", type=int, default=4)
    parser.add_argument("--embedded", action="store_true", help="on SQLite, with no worker")
    parser.add_argument(
        "--unenrolled",
        action="store_true",
        help="enrol at the start, with nothing prepared",
    )
    given = parser.parse_args()
    students = [f"s{number:04}" for number in range(given.students)]
    with serving(given.embedded) as site:
        test = set_test(site, students, given.minutes, enrolled=not given.unenrolled)
        with closing(Database(site.deployment.database_url)) as database:
            preparing = seconds_until(lambda: is_prepared(database), MOST_SECONDS_PREPARING)
        first, gap = time.time() + 1, START_WITHIN_SECONDS / len(students)
        with ThreadPoolExecutor(len(students)) as pool:
            sittings = [
                pool.submit(sit, site, test, student, first + number * gap, given.minutes)
                for number, student in enumerate(students)
            ]
            waits, losses, ends = zip(*(one.result() for one in sittings), strict=True)
        seconds_until(lambda: full_marks(site, test) == len(students), MOST_SECONDS_MARKING)
        marked_after, whole = time.time() - max(ends), full_marks(site, test)
    print_table(
        [
            *("Stack", "Prepared ahead in, s", "Wait to start, s (median / longest)"),
            *("Most test time lost, s", "All marked after the end, s", "Students with every mark"),
        ],
        [
            [
                *(site.name, f"{preparing:.0f}", f"{median(waits):.2f} / {max(waits):.2f}"),
                *(f"{max(losses):.2f}", f"{marked_after:.0f}", f"{whole} of {len(students)}"),
            ]
        ],
    )
    return int(whole < len(students) or max(losses) > MOST_SECONDS_LOST)


if __name__ == "__main__":
    sys.exit(main())
