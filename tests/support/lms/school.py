"""The whole tool beside one or more LMSs, with a clock that a test can move on."""

import shutil
import time
from contextlib import ExitStack, closing
from datetime import UTC, datetime

import httpx
import pytest
from jinja2 import BytecodeCache
from sqlalchemy import select

from grader.course.grading import grading
from grader.course.people import people
from grader.course.people.sign_in import credentials
from grader.course.service.service import GRADE_JOB, Service
from grader.lms import registrations, tool_keys
from grader.lms.delivery import deliver_due_scores
from grader.settings import Settings
from grader.store.migrate import migrate
from grader.store.tables import Assignment, CourseMember, ProblemVersion
from grader.web.app import create_app
from tests.support.homework import PROBLEM, RIGHT_SLOPE, SOURCE, Homework, reply, right_answers
from tests.support.lms.browsing import Browser, words
from tests.support.lms.quirks import MOODLE
from tests.support.lms.strict import StrictLms

TOOL_URL = "http://127.0.0.1:8000"


class _CompiledTemplates(BytecodeCache):
    """Compiling the pages afresh for each test would take half of its time."""

    def __init__(self):
        self._kept = {}

    def load_bytecode(self, bucket):
        bucket.code = self._kept.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self._kept[bucket.key, bucket.checksum] = bucket.code


_COMPILED_TEMPLATES = _CompiledTemplates()


class School:
    def __init__(self, **settings):
        self._stack = ExitStack()
        self._ahead = 0.0
        self.lmss = []
        self.app = create_app(Settings(**{"public_url": TOOL_URL, **settings}))
        self.app.jinja_env.bytecode_cache = _COMPILED_TEMPLATES
        self.service = self._stack.enter_context(closing(self.app.extensions["service"]))
        self.url = self.service.settings.base_url
        self.service.clock = lambda: datetime.fromtimestamp(self.time(), UTC)
        self.service.waker = self._mark_at_once
        self.teacher = people.first_instructor(self.service)
        token = credentials.create_token(self.service, self.teacher).token
        self.api = httpx.Client(
            transport=httpx.WSGITransport(self.app),
            base_url=self.url,
            headers={"Authorization": f"Bearer {token}"},
        )

    def close(self):
        self._stack.close()
        assert [complaint for lms in self.lmss for complaint in lms.complaints] == []

    def time(self):
        return time.time() + self._ahead

    def wait(self, seconds):
        self._ahead += seconds

    def _mark_at_once(self, job, row_id):
        if job == GRADE_JOB:
            grading.grade(self.service, row_id)

    def lms(self, quirks=MOODLE, registered=True, **options):
        lms = StrictLms(quirks, **options)
        self._stack.callback(lms.server.close)
        lms.tool_url, lms.clock = self.url, self.time
        lms.fetch_tool_keys = lambda: self.api.get("/lti/jwks").json()
        if registered:
            registrations.add_platform(self.service, lms.platform, [lms.deployment_id])
        self.lmss.append(lms)
        return lms

    def browser(self):
        return Browser({self.url: self.app} | {lms.url: lms.server.app for lms in self.lmss})

    def launch(self, lms, user, place, **changed_claims):
        return self.browser().launch(lms, user, place, **changed_claims)

    def homework(self, title="Homework 1", **rules):
        """Worth one point: half for a deflection, and half for a slope."""
        body = {"title": title, "problems": [PROBLEM], "rules": rules}
        return Homework(self.api, reply(self.api.post("/api/v1/assignments", json=body), 201)["id"])

    def lesson(self, quirks=MOODLE, graded=True, **options):
        lms = self.lms(quirks, **options)
        return Lesson(self, lms, lms.course(), self.homework(), graded)

    def deliver(self, after=0):
        self.wait(after)
        return deliver_due_scores(self.service)

    def rows(self, table, **where):
        with self.service.read() as tx:
            return list(tx.session.scalars(select(table).filter_by(**where)))


class Lesson:
    """An assignment made through the API, and a link to it that an instructor has opened."""

    def __init__(self, school, lms, course, homework, graded=True):
        self.school, self.lms, self.course, self.homework = school, lms, course, homework
        self.link = lms.link(course, graded, assignment=homework.id)
        self.instructor = course.instructor()
        self.staff = school.browser()
        opened = self.staff.launch(lms, self.instructor, self.link)
        assert opened.status_code == 200, opened.text
        self.course_id = school.rows(Assignment, id=homework.id)[0].course_id
        self.path = f"/api/v1/courses/{self.course_id}/lms"

    @property
    def grades(self):
        return self.link.column.grades

    def arrive(self, sub, **details):
        user = self.course.users.get(sub) or self.course.student(sub, **details)
        opened = self.school.launch(self.lms, user, self.link)
        assert opened.status_code == 200, opened.text
        return user

    def answer_half(self, student):
        self.homework.submit(self.homework.draw(student), {"slope": RIGHT_SLOPE})

    def answer_all(self, student):
        variant = self.homework.draw(student)
        self.homework.submit(variant, right_answers(variant))

    def override(self, student, score):
        path = f"/api/v1/variants/{self.homework.draw(student)['id']}/overrides"
        reply(self.school.api.post(path, json={"score": score, "reason": "Seen on paper"}), 201)

    def members(self):
        return {one.name: one for one in self.school.rows(CourseMember, course_id=self.course_id)}

    def status_page(self):
        return words(self.staff.get(f"{self.school.url}/courses/{self.course_id}/lms"))

    def undelivered(self):
        return reply(self.school.api.get(f"{self.path}/undelivered"), 200)["items"]

    def resend(self, **body):
        reply(self.school.api.post(f"{self.path}/resend", json=body), 202)


def prepare(settings):
    """Tables, a signing key and the problem, which is stored without the wait for its lint."""
    with closing(Service(settings)) as service:
        migrate(service.database)
        tool_keys.signing_key(service)
        owner = people.first_instructor(service).person_id
        about = {"title": "Cantilever homework", "warnings": [], "version": 1, "source": SOURCE}
        with service.write() as tx:
            tx.session.add(ProblemVersion(owner=owner, problem=PROBLEM, created_at=tx.now, **about))


@pytest.fixture(scope="session")
def prepared_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    prepare(Settings(data_dir=folder))
    return folder


@pytest.fixture
def open_school(prepared_folder, tmp_path):
    with ExitStack() as stack:

        def open_one(**settings):
            folder = shutil.copytree(prepared_folder, tmp_path / "data")
            return stack.enter_context(closing(School(data_dir=folder, **settings)))

        yield open_one


@pytest.fixture
def school(open_school):
    return open_school()
