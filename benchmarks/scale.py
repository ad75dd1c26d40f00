"""Pages, the gradebook, exports and a regrade with 500,000 submissions stored, and with a tenth.

Run from the project's root: python -m benchmarks.scale [--sqlite]
It starts its own PostgreSQL on loopback, and exits with 1 if a target is missed.
"""

import argparse
import sys
import time
from contextlib import ExitStack, closing
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.load_class import MEMORY_TARGET_MB, print_table
from benchmarks.scale_course import ATTEMPTS, PROBLEMS, REGRADED, StoredCourse
from grader.course.regrading import regrade_job, regrades
from grader.settings import Settings
from tests.support.processes import Deployment
from tests.support.services import Postgres

GROWTH = 10
# Allowances for noise: a student's page should take the same time, and the rest ten times as long.
FLAT, LINEAR = 1.3, 13
QUICK_REPEATS, SLOW_REPEATS = 40, 3


def requests_of(course):
    """What to time: a name, the most that it may grow, who asks, and for what."""
    student, staff = course.student_client, course.instructor_client
    assignment, variant = f"/assignments/{course.assignment_id}", f"/variants/{course.variant_id}"
    whole = f"/courses/{course.id}"
    submit = {"json": {"answers": course.right}}
    return [
        ("Student: first page", FLAT, partial(student.get, "/")),
        ("Student: assignment", FLAT, partial(student.get, assignment)),
        ("Student: problem and past attempts", FLAT, partial(student.get, variant)),
        ("Gradebook page", LINEAR, partial(staff.get, f"{whole}/gradebook")),
        ("Assignment's scores page", LINEAR, partial(staff.get, f"{assignment}/scores")),
        ("Assignment's statistics", LINEAR, partial(staff.get, f"{assignment}/statistics")),
        ("Gradebook as CSV", LINEAR, partial(staff.get, f"{whole}/gradebook.csv")),
        ("Gradebook for Canvas", LINEAR, partial(staff.get, f"{whole}/lms/canvas.csv")),
        (
            "One student's data",
            FLAT,
            partial(staff.get, f"{whole}/people/{course.person_id}/export"),
        ),
        ("Metrics", FLAT, partial(staff.get, "/metrics")),
        ("Submitting", FLAT, partial(staff.post, f"/api/v1{variant}/submissions", **submit)),
    ]


def timed(request):
    started = time.perf_counter()
    request().raise_for_status()
    return time.perf_counter() - started


def time_requests(small, large):
    """The two sizes take turns, so that a noisy moment falls on both."""
    for (name, limit, one), (_, _, other) in zip(
        requests_of(small), requests_of(large), strict=True
    ):
        timed(one), timed(other)
        repeats = QUICK_REPEATS if limit == FLAT else SLOW_REPEATS
        pairs = [(timed(one), timed(other)) for _ in range(repeats)]
        yield name, limit, *map(median, zip(*pairs, strict=True))


def time_regrade(course):
    """The preview and then the change, as a worker runs them."""
    service, instructor = course.service, course.instructor
    started = time.perf_counter()
    regrade = regrades.start_regrade(service, instructor, course.assignment_id, REGRADED)
    woken = []
    service.waker = lambda _job, row_id: woken.append(row_id)
    regrade_job.run_batch(service, regrade.id)
    while woken:
        regrade_job.run_batch(service, woken.pop())
    regrades.confirm_regrade(service, instructor, regrade.id)
    while woken:
        regrade_job.run_batch(service, woken.pop())
    if regrades.get_regrade(service, instructor, regrade.id).status != "applied":
        raise RuntimeError("the regrade did not finish")
    return time.perf_counter() - started


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=5000)
    parser.add_argument("--sqlite", action="store_true")
    given = parser.parse_args()
    sizes = (given.students // GROWTH, given.students)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()))
        postgres = None if given.sqlite else stack.enter_context(Postgres())
        courses, servers = [], []
        for size in sizes:
            url = postgres.create_database() if postgres else None
            deployment = stack.enter_context(Deployment(folder / str(size), database_url=url))
            settings = Settings(data_dir=deployment.settings["data_dir"], database_url=url)
            courses.append(stack.enter_context(closing(StoredCourse(settings, size))))
            servers.append(deployment.serve())
            courses[-1].sign_in(deployment)
        rows = list(time_requests(*courses))
        memory = max(process.memory_info().rss for process in servers[-1].family()) / 10**6
        for server in servers:
            server.stop()
        rows.append(("Regrade of one problem", LINEAR, *map(time_regrade, courses)))

    stored = [
        f"{size:,} students, {size * PROBLEMS * ATTEMPTS:,} submissions, ms" for size in sizes
    ]
    print_table(
        ["SQLite" if given.sqlite else "PostgreSQL", *stored, "Growth", "At most"],
        [
            [name, f"{1000 * small:,.1f}", f"{1000 * large:,.1f}", f"{large / small:.1f}", limit]
            for name, limit, small, large in rows
        ],
    )
    print(f"\nLargest server process: {memory:.0f} MB.")
    too_slow = any(large / small > limit for _, limit, small, large in rows)
    return int(too_slow or memory > MEMORY_TARGET_MB)


if __name__ == "__main__":
    sys.exit(main())
