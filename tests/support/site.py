"""The web application in this process, with a course to visit."""

import re
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from werkzeug.serving import WSGIRequestHandler, make_server

from grader.course.assignments import assignments
from grader.course.attempts import submissions, variants
from grader.course.grading import grading
from grader.course.people import courses, members, people
from grader.course.people.sign_in import credentials
from grader.course.regrading import regrade_job
from grader.course.rules.rules import Rules
from grader.course.service.access import Actor
from grader.course.service.service import GRADE_JOB, Service
from grader.settings import Settings
from grader.store.base import new_id
from grader.store.migrate import migrate
from grader.store.tables import ProblemVersion
from grader.web.app import create_app
from grader.web.framing import enter_course
from tests.support import homework
from tests.support.services import free_port

CANTILEVER = homework.PROBLEM
FIXED_SOURCE = """\
title: Cantilever with a load short of the tip
parameters: {L: 4 m, a: 3 m, P: 40 kN, EI: 65 MN*m^2}
require: [a < L]
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  tip: {ask: deflection(C), unit: mm}
  slope: {ask: slope(C), in_terms_of: [P, a, L, EI]}
"""
"""The tip moves Pa²(3L - a)/6EI = 8.308 mm down, and turns Pa²/2EI clockwise."""
SKETCH = "span-to-sketch"
SKETCH_SOURCE = """\
title: Shear and moment in a simple span
parameters: {L: 6 m, a: 2 m, P: 30 kN, EI: 40 MN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: pin, at: A}, {type: roller, at: C}]
  loads: [{type: force, at: B, down: P}]
questions:
  shear: {sketch: shear}
  deflection: {sketch: deflection}
"""


class _Quiet(WSGIRequestHandler):
    def log(self, *_):
        pass


class Site:
    def __init__(self, folder, public_url=None):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        settings = Settings(data_dir=folder, public_url=public_url or self.url, lint_seconds=0.2)
        setting_up = Service(settings)
        migrate(setting_up.database)
        setting_up.close()
        self._jobs = ThreadPoolExecutor(1)
        self._woken = []
        self.app = create_app(settings, self._wake)
        self.service = self.app.extensions["service"]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._jobs.shutdown()
        self.service.close()

    def _wake(self, job, row_id):
        work = grading.grade if job == GRADE_JOB else regrade_job.run_batch
        self._woken.append(self._jobs.submit(work, self.service, row_id))

    def settle(self):
        """Waits for the jobs woken so far, and for those that they wake."""
        while self._woken:
            self._woken.pop(0).result()

    @contextmanager
    def serving(self):
        server = make_server("127.0.0.1", self.port, self.app, True, request_handler=_Quiet)
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield self
        finally:
            server.shutdown()
            thread.join()

    def frame_pass(self, person, course_id):
        """The pass that a launch inside an LMS's frame would give."""
        with self.app.test_request_context():
            page = enter_course(person.person_id, course_id, "/", framed=True).get_data(
                as_text=True
            )
        return re.search('data-pass="([^"]*)"', page)[1]

    def cookie(self, person):
        """The session cookie that signing in would give."""
        contents = {"secret": credentials.start_session(self.service, person), "csrf": "token"}
        return self.app.session_interface.get_signing_serializer(self.app).dumps(contents)

    def visit(self, person=None):
        return Visit(self, person)

    def course(self, title="Mechanics of Materials", teacher="Demo instructor"):
        instructor = people.instructor_by_email(self.service, f"{new_id()}@example.edu", teacher)
        return Course(self, instructor, courses.create_course(self.service, instructor, title).id)


class Visit:
    """A browser with no scripts."""

    def __init__(self, site, person):
        self.client = site.app.test_client()
        self.get = self.client.get
        if person is not None:
            self.client.set_cookie("grader_session", site.cookie(person))

    def token(self):
        return re.search('data-csrf="([^"]*)"', self.get("/no-such-page").text)[1]

    def post(self, path, **fields):
        return self.client.post(path, data={"csrf_token": self.token(), **fields})

    def send(self, path, **body):
        headers = {"CSRF-Token": self.token(), "Accept": "application/json"}
        return self.client.post(path, json=body, headers=headers)


@dataclass
class Course:
    site: Site
    instructor: Actor
    id: str

    @property
    def service(self):
        return self.site.service

    def enrol(self, name, role="student", **details):
        details.setdefault("email", f"{new_id()[:8]}@example.edu")
        member = members.add_member(
            self.service, self.instructor, self.id, name=name, role=role, **details
        )
        return people.actor_for(self.service, member.person_id)

    def write(self, problem, source, version=1):
        """Stores a problem without the lint that publishing runs, which takes seconds."""
        title = re.search("^title: ['\"]?(.*?)['\"]?$", source, re.MULTILINE)[1]
        with self.service.write() as tx:
            tx.session.add(
                ProblemVersion(
                    owner=self.instructor.person_id,
                    problem=problem,
                    version=version,
                    source=source,
                    title=title,
                    warnings=[],
                    created_at=tx.now,
                )
            )

    def assign(self, sources=None, title="Homework 1", due_in=None, **rules):
        sources = sources or {CANTILEVER: FIXED_SOURCE}
        for problem, source in sources.items():
            if source is not None:
                self.write(problem, source)
        if due_in is not None:
            rules["due_at"] = self.service.clock() + timedelta(days=due_in)
        return assignments.create_assignment(
            self.service, self.instructor, title, list(sources), Rules(**rules), self.id
        ).id

    def draw(self, student, assignment_id, problem=CANTILEVER):
        return variants.draw_variant(self.service, student, assignment_id, problem)[0]

    def submit(self, student, variant, **answers):
        submission = submissions.submit(self.service, student, variant.id, answers)
        self.site.settle()
        return submission

    def submitted(self, student, variant):
        """Each submission's answers, oldest first."""
        found = submissions.list_submissions(self.service, student, variant.id).items
        return [submission.answers for submission in reversed(found)]


def tip(variant):
    return homework.tip_in_mm(variant.parameters)
