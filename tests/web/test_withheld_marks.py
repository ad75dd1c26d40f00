"""Walks every route as a student whose marks are withheld, in worlds that differ only in marks.

Whatever differs between the worlds' replies is a leak, whichever feature it comes from.
"""

import re
from datetime import UTC, datetime, timedelta

import pytest

from grader.course.attempts import answering, submissions
from grader.course.exams import starting
from grader.course.people import privacy
from grader.course.people.sign_in import credentials
from grader.course.scoring.marks import marks_to_json
from grader.course.scoring.scores import recount
from grader.marking.mark import CORRECT, Mark
from grader.store.tables import Assignment, IssuedVariant, Submission
from tests.support.classroom import warm_sandbox
from tests.support.site import CANTILEVER, Site

NOW = datetime.now(UTC)
ALL_HELP = {
    "hints": "always",
    "working": "always",
    "guided_steps": "always",
    "solutions": "when_finished",
    "practice": "when_finished",
    "carried_errors": True,
}
WORLDS = {
    "right": CORRECT,
    "wrong": Mark("incorrect", 0.0, "sign", "Check the sign."),
    "carried": Mark("partial", 0.5, None, "This follows from your reaction."),
    "not yet marked": None,
}
BODIES = (
    {},
    {"problem": CANTILEVER},
    {"problem": CANTILEVER, "practice": True},
    {"question": "tip", "text": "-8.308"},
    {"lines": ["R_A = 40"]},
    {"answers": {"tip": "-8.308"}},
)
OF_THE_WORK = {"assignment_id", "variant_id", "submission_id", "course_id"}
RANDOM = re.compile(r"[0-9a-f]{32}")


class World:
    def __init__(self, site, mark, feedback):
        self.site, service = site, site.service
        self.course = course = site.course()
        rules = {"feedback": feedback, "time_limit_minutes": 30, "max_attempts": 9, **ALL_HELP}
        assignment = course.assign(due_in=1, **rules)
        self.student = student = course.enrol("Student 1", email="", student_id="1")
        starting.start(service, student, assignment)
        variant = course.draw(student, assignment)
        sent = submissions.submit(service, student, variant.id, {"tip": "1", "slope": "P"})
        answering.save_draft(service, student, variant.id, {"tip": "2"})
        if mark is not None:
            self._give(sent.id, mark)
        self.arguments = {
            "course_id": course.id,
            "assignment_id": assignment,
            "variant_id": variant.id,
            "submission_id": sent.id,
            "person_id": student.person_id,
            "problem": CANTILEVER,
            "problem_id": CANTILEVER,
            "lms": "canvas",
        }

    def _give(self, submission_id, mark):
        with self.site.service.write() as tx:
            submission = tx.session.get_one(Submission, submission_id)
            submission.status = "graded"
            submission.marks = marks_to_json(dict.fromkeys(submission.answers, mark))
            variant = tx.session.get_one(IssuedVariant, submission.variant_id)
            variant.regraded_at = NOW if mark is CORRECT else None
            recount(tx, tx.session.get_one(Assignment, variant.assignment_id), [variant])

    def walk(self):
        service, app = self.site.service, self.site.app
        client = self.site.visit(self.student).client
        token = credentials.create_token(service, self.student).token
        headers = {"Authorization": f"Bearer {token}", "CSRF-Token": "token"}
        exported = privacy.export_person(service, self.student.person_id)["courses"]
        seen = {("export", 0): (200, RANDOM.sub("", str(exported)))}
        for rule in sorted(app.url_map.iter_rules(), key=lambda rule: "GET" not in rule.methods):
            is_list = rule.rule in ("/", "/api/v1/assignments") and "GET" in rule.methods
            if not (is_list or rule.arguments & OF_THE_WORK):
                continue
            path = rule.build({name: self.arguments.get(name, "0" * 32) for name in rule.arguments})
            (method,) = rule.methods - {"HEAD", "OPTIONS"}
            for number, body in enumerate([None] if method == "GET" else BODIES):
                reply = client.open(path[1], method=method, headers=headers, json=body)
                seen[rule.endpoint, number] = reply.status_code, RANDOM.sub("", reply.text)
                if reply.status_code in (403, 404) and "variant" not in rule.endpoint:
                    break
        return seen


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("withheld")) as site:
        site.service.sandbox, site.service.waker = warm_sandbox(), None
        site.service.clock = lambda: NOW
        yield site


def test_no_route_tells_a_right_answer_from_a_wrong_one_or_from_one_in_the_queue(site):
    seen, *others = (World(site, mark, "on_release").walk() for mark in WORLDS.values())
    for other in others:
        for route, reply in seen.items():
            assert other[route] == reply, route
    assert "Its mark is shown later" in seen["pages.answering.show", 0][1]
    helps = ("hint", "solution", "steps", "check_working", "practise")
    given = [
        route
        for route, (status, _) in seen.items()
        if any(word in route[0] for word in helps) and status < 400
    ]
    assert given == []


def test_the_page_shows_the_marks_once_it_has_closed(site):
    world = World(site, WORLDS["wrong"], "after_close")
    path = f"/variants/{world.arguments['variant_id']}"
    visit = site.visit(world.student)
    assert "Check the sign" not in visit.get(path).text
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(site.service, "clock", lambda: NOW + timedelta(days=2))
        assert "Check the sign" in visit.get(path).text
