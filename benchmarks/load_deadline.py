"""Deadline night: 1,000 students each submit every 20 seconds, and wait for the verdict.

Run from the project's root: python -m benchmarks.load_deadline
It starts its own PostgreSQL and Redis on loopback, and exits with 1 if a backlog builds up.
Times run from when a student meant to submit, so a server that falls behind cannot hide it.
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import quantiles

from benchmarks.load_class import MEMORY_TARGET_MB, Client, print_table, sites, submissions
from tests.support.processes import metrics

EVERY_SECONDS = 20
SHARE_WRONG = 0.3
# As the problem page asks for its verdict.
FIRST_WAIT, WAIT_GROWTH, LONGEST_WAIT = 0.12, 1.5, 3.0
MOST_WAITING = 200
PATIENCE_SECONDS = 20


def submit_and_wait(client, request, due):
    """Seconds until the acknowledgement, and until the student sees the verdict."""
    submission = client("POST", *request)
    acknowledged = time.monotonic() - due
    wait = FIRST_WAIT
    while submission["status"] == "queued" and time.monotonic() - due < PATIENCE_SECONDS:
        time.sleep(wait)
        wait = min(LONGEST_WAIT, wait * WAIT_GROWTH)
        submission = client("GET", f"/api/v1/submissions/{submission['id']}")
    if submission["status"] == "failed":
        raise RuntimeError(f"marking failed: {submission}")
    return acknowledged, time.monotonic() - due


def night(site, students, seconds):
    """A row of the table, and whether the site kept up."""
    client, rate = Client(site), len(students) / EVERY_SECONDS
    for request in submissions(students, 20, share_wrong=0.5):
        submit_and_wait(client, request, time.monotonic())  # to load libraries
    requests = submissions(students, round(rate * seconds), SHARE_WRONG)
    cpu, started = site.cpu_seconds(), time.monotonic()
    with ThreadPoolExecutor(MOST_WAITING) as pool:
        waiting = []
        for number, request in enumerate(requests):
            due = started + number / rate
            time.sleep(max(0.0, due - time.monotonic()))
            waiting.append(pool.submit(submit_and_wait, client, request, due))
        backlog = metrics(site.deployment.client())["grader_backlog_submissions"]
        backlog += sum(not (one.running() or one.done()) for one in waiting)
        acknowledged, verdict = zip(*(one.result() for one in waiting), strict=True)
    cores = (site.cpu_seconds() - cpu) / (time.monotonic() - started)
    memory = site.largest_process_mb()
    row = [site.name, f"{rate:.0f}", _spread(acknowledged), _spread(verdict), f"{backlog:.0f}"]
    return [*row, f"{cores:.2f}", f"{memory:.0f}"], backlog < rate and memory < MEMORY_TARGET_MB


def _spread(seconds):
    percentiles = quantiles(seconds, n=100)
    return f"{1000 * percentiles[49]:.0f} / {1000 * percentiles[98]:.0f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--seconds", type=int, default=60, help="for each of the two sites")
    given = parser.parse_args()
    with sites(given.students) as (production, embedded, students):
        rows, kept_up = zip(
            *(night(site, students, given.seconds) for site in (production, embedded)), strict=True
        )
    print_table(
        [
            *("Stack", "Submissions a second"),
            *("Acknowledged, ms (median / 99th)", "Verdict seen, ms (median / 99th)"),
            *("Backlog at the end", "Cores used", "Largest process, MB"),
        ],
        rows,
    )
    print(f"\n{given.students:,} students for {given.seconds} s, {SHARE_WRONG:.0%} wrong.")
    print("Target: with PostgreSQL, less than a second's submissions are waiting at the end.")
    return int(not kept_up[0])


if __name__ == "__main__":
    sys.exit(main())
