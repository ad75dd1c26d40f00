"""A course to test against, with a clock that the test moves and jobs that it runs."""

import atexit
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import event

from grader.course.assignments import assignments
from grader.course.attempts import submissions, variants
from grader.course.grading import grading
from grader.course.people import courses, members, people
from grader.course.problems import problems
from grader.course.regrading import regrade_job
from grader.course.rules.rules import Rules
from grader.course.service.sandbox import Sandbox
from grader.course.service.service import GRADE_JOB, REGRADE_JOB, Service
from grader.settings import Settings
from grader.store.database import Database
from grader.store.migrate import migrate
from grader.store.tables import ProblemVersion

START = datetime(2030, 3, 1, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)

CANTILEVER = """\
title: Cantilever with a tip load
parameters:
  L: {min: 2, max: 4, step: 0.1, unit: m}
  P: {min: 10, max: 40, step: 1, unit: kN}
  EI: 50 MN*m^2
statement: A cantilever {L} long carries {P} at its tip. Take $EI$ = {EI}.
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  tip: {ask: deflection(B), unit: mm, weight: 3}
  reaction: {ask: reaction(A), unit: kN}
"""
WRONG = "987654"
UNREADABLE = "((("


def tip_deflection(parameters):
    """-PL³/3EI in mm, from the handbook and not from the solver."""
    load, length = parameters["P"]["value"] * 1e3, parameters["L"]["value"]
    return -load * length**3 / (3 * 50e6) * 1e3


def right(variant):
    """The right answers to a variant of `CANTILEVER`."""
    return {
        "tip": f"{tip_deflection(variant.parameters):.5g} mm",
        "reaction": f"{variant.parameters['P']['value']:g} kN",
    }


@cache
def warm_sandbox():
    """One for all tests, because its child takes seconds to load SymPy."""
    sandbox = Sandbox()
    atexit.register(sandbox.close)
    return sandbox


def migrated_settings(folder, database_url=None, **values):
    settings = Settings(data_dir=folder, database_url=database_url, **values)
    if database_url is None:
        Path(folder).mkdir(parents=True, exist_ok=True)
        (Path(folder) / "grader.sqlite3").write_bytes(_empty_database())
    else:
        _migrate(database_url)
    return settings


@cache
def _empty_database():
    with TemporaryDirectory() as folder:
        path = Path(folder) / "empty.sqlite3"
        _migrate(f"sqlite:///{path}")
        return path.read_bytes()


def _migrate(url):
    database = Database(url)
    migrate(database)
    database.close()


class Classroom:
    """The first instructor's default course, with `CANTILEVER` saved as the problem `tip`."""

    def __init__(self, service: Service):
        self.service = service
        self.now = START
        self.woken = []
        service.clock = lambda: self.now
        service.waker = lambda job, row_id: self.woken.append((job, row_id))
        self.instructor = people.first_instructor(service)
        self.course_id = courses.default_course_id(service, self.instructor)
        self._people = 0
        self.save_problem("tip", CANTILEVER)

    def save_problem(self, problem_id, source, owner=None):
        """Stores a version without the seconds that lint takes."""
        owner_id = (owner or self.instructor).person_id
        with self.service.write() as tx:
            latest = problems.stored_version(tx, owner_id, problem_id)
            tx.session.add(
                ProblemVersion(
                    owner=owner_id,
                    problem=problem_id,
                    version=latest.version + 1 if latest else 1,
                    source=source,
                    title=source.partition("\n")[0].removeprefix("title: "),
                    warnings=[],
                    created_at=tx.now,
                )
            )

    def member(self, role="student", **details):
        self._people += 1
        details = {
            "name": f"{role.title()} {self._people}",
            "email": f"{role}{self._people}@example.edu",
            **details,
        }
        added = members.add_member(
            self.service, self.instructor, self.course_id, role=role, **details
        )
        return people.actor_for(self.service, added.person_id)

    def other_instructor(self):
        """Someone who teaches another course, and that course's id."""
        actor = people.instructor_by_email(self.service, "other@example.edu", "Other instructor")
        return actor, courses.default_course_id(self.service, actor)

    def assign(self, problems=("tip",), title="Homework", **rules):
        return assignments.create_assignment(
            self.service, self.instructor, title, problems, Rules(**rules)
        ).id

    def change(self, assignment_id, **rules):
        assignments.update_assignment(self.service, self.instructor, assignment_id, rules=rules)

    def draw(self, actor, assignment_id, problem="tip", **options):
        return variants.draw_variant(self.service, actor, assignment_id, problem, **options)[0]

    def start(self, **rules):
        """A new student, and their variant in a new assignment."""
        student = self.member()
        return student, self.draw(student, self.assign(**rules))

    def submit(self, actor, variant, **answers):
        return submissions.submit(self.service, actor, variant.id, answers)

    def answer(self, actor, variant, **answers):
        """Submits, runs the job, and returns the graded submission."""
        submission = self.submit(actor, variant, **answers)
        self.run_jobs()
        return self.submission(submission.id)

    def submission(self, submission_id):
        return submissions.get_submission(self.service, self.instructor, submission_id)

    def variant(self, variant):
        return variants.get_variant(self.service, self.instructor, variant.id)

    def run_jobs(self):
        jobs = {GRADE_JOB: grading.grade, REGRADE_JOB: regrade_job.run_batch}
        while self.woken:
            job, row_id = self.woken.pop(0)
            jobs[job](self.service, row_id)

    def statements(self, action):
        """The SQL that `action()` runs, with its parameters."""
        seen = []

        def note(_connection, _cursor, statement, parameters, _context, _many):
            if not statement.startswith("BEGIN"):
                seen.append((statement, parameters))

        event.listen(self.service.database.engine, "before_cursor_execute", note)
        try:
            action()
        finally:
            event.remove(self.service.database.engine, "before_cursor_execute", note)
        return seen
