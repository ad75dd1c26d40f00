"""Submissions graded a second, from HTTP request to stored mark, beside a bare stack.

Run from the project's root: python -m benchmarks.load
It starts its own PostgreSQL and Redis on loopback, and exits with 1 if a target is missed.
"""

import argparse
import os
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

from benchmarks.load_class import MEMORY_TARGET_MB, Client, Site, print_table, sites, submissions
from grader.store.database import Database
from tests.support.processes import Deployment
from tests.support.services import wait_until

CLIENTS = 16
ROUNDS = 3
STUDENTS = 600
SHARE_WRONG = 0.3
TARGET = 0.6
BARE = "Bare Flask, PostgreSQL, Celery, Redis"


@contextmanager
def bare_site(production):
    """As many web processes and threads as ours, and Celery's default of a process a core."""
    postgres, redis = production.services
    addresses = {"database_url": postgres.create_database(), "broker_url": redis.url(1)}
    with closing(Database(addresses["database_url"])) as database, database.write() as connection:
        connection.exec_driver_sql(
            "CREATE TABLE submissions"
            " (id text PRIMARY KEY, variant text, answers text, status text, marks text)"
        )
    folder = production.deployment.folder / "bare"
    here = Path(__file__).parent
    with Deployment(folder, [sys.executable, "-m"], **addresses) as bare:
        bare.start("celery", "--workdir", here, "--app", "load_bare.celery", "worker")
        server = bare.start(
            *("gunicorn", "--chdir", here, "--bind", f"127.0.0.1:{bare.port}"),
            *("--workers", min(os.cpu_count(), 4), "--threads", 12, "--keep-alive", 125),
            *("--no-control-socket", "load_bare:app"),
        )
        bare.wait_for(server)
        yield Site(BARE, bare, "none", production.services)


def measure(site, requests):
    """Seconds on the clock, and seconds of CPU, until the last mark is stored."""
    client = Client(site)
    with closing(Database(site.deployment.database_url)) as database:

        def count(status):
            with database.read() as connection:
                query = f"SELECT count(*) FROM submissions WHERE status = '{status}'"
                return connection.exec_driver_sql(query).scalar()

        expected = count("graded") + len(requests)
        cpu, started = site.cpu_seconds(), time.perf_counter()
        with ThreadPoolExecutor(CLIENTS) as pool:
            list(pool.map(lambda request: client("POST", *request), requests))
        wait_until(lambda: count("graded") == expected, "the last mark")
        return time.perf_counter() - started, site.cpu_seconds() - cpu


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=STUDENTS, help="each submits once a round")
    size = parser.parse_args().students
    with sites(size) as (production, embedded, students), bare_site(production) as bare:
        right, mixed = submissions(students, size, 0), submissions(students, size, SHARE_WRONG)
        runs = [(bare, "not marked", right)]
        for site in (production, embedded):
            runs += [(site, "right", right), (site, f"{SHARE_WRONG:.0%} wrong", mixed)]
        for site, _, requests in runs:
            measure(site, requests[:60])  # to open connections and load libraries

        # Taken in turns, so that a noisy moment does not fall on one of them alone.
        spent = defaultdict(list)
        for _ in range(ROUNDS):
            for site, answers, requests in runs:
                spent[site, answers].append(measure(site, requests))
        memory = {site: site.largest_process_mb() for site, _ in spent}

    rate = {run: ROUNDS * size / sum(clock for clock, _ in times) for run, times in spent.items()}
    share = {run: value / rate[bare, "not marked"] for run, value in rate.items()}
    print_table(
        ["Stack", "Answers", "Graded a second", "Of bare", "CPU ms each", "Largest process, MB"],
        [
            [
                site.name,
                answers,
                f"{rate[site, answers]:.0f}",
                f"{share[site, answers]:.0%}",
                f"{1000 * sum(cpu for _, cpu in times) / (ROUNDS * size):.1f}",
                f"{memory[site]:.0f}",
            ]
            for (site, answers), times in spent.items()
        ],
    )
    print(f"\nTargets: right answers at {TARGET:.0%} of bare; {MEMORY_TARGET_MB} MB a process.")
    return int(share[production, "right"] < TARGET or max(memory.values()) > MEMORY_TARGET_MB)


if __name__ == "__main__":
    sys.exit(main())
