"""Walks every page's route as each role, and as members of another course."""

import io
import sqlite3
from contextlib import closing
from types import SimpleNamespace

import pytest

from grader.course.attempts import hints_and_solutions, submissions
from grader.course.attempts.extensions import grant_extension
from grader.course.gradebook import overrides
from grader.course.grading import grading
from grader.course.people import members
from grader.course.people.sign_in import credentials
from grader.course.people.sign_in.accounts import get_account
from grader.course.queries import asking
from grader.course.regrading import regrades
from tests.support.practice import practice_id
from tests.support.site import CANTILEVER, FIXED_SOURCE, Site

STAFF = {"instructor", "assistant"}
MEMBERS = STAFF | {"owner", "classmate"}
SIGNED_IN = MEMBERS | {"other instructor", "other student"}
TEACHERS = {"instructor", "other instructor"}
INSTRUCTOR = {"instructor"}
READERS = STAFF | {"owner"}
WRITERS = {"instructor", "owner"}

# Every endpoint that needs a sign-in, with who may use it. A new route must be added here.
ALLOWED = {
    "pages.account.show": SIGNED_IN,
    "pages.account.update": SIGNED_IN,
    "pages.account.set_password": SIGNED_IN,
    "pages.account.create_token": SIGNED_IN,
    "pages.account.revoke_token": INSTRUCTOR,
    "pages.answering.open_problem": MEMBERS,
    "pages.answering.practise": MEMBERS,
    "pages.answering.show": READERS,
    "pages.answering.preview": READERS,
    "pages.answering.progress": READERS,
    "pages.answering.save_draft": WRITERS,
    "pages.answering.submit": WRITERS,
    "pages.answering.submit_form": WRITERS,
    "pages.answering.next_hint": WRITERS,
    "pages.answering.solution": STAFF,
    "pages.assigning.new": INSTRUCTOR,
    "pages.assigning.create": INSTRUCTOR,
    "pages.assigning.edit": INSTRUCTOR,
    "pages.assigning.update": INSTRUCTOR,
    "pages.assigning.copy": INSTRUCTOR,
    "pages.assigning.delete": INSTRUCTOR,
    "pages.assignments.show": MEMBERS,
    "pages.assignments.trial": STAFF,
    "pages.assignments.reset_trial": STAFF,
    "pages.assignments.statistics": STAFF,
    "pages.assignments.papers": STAFF,
    "pages.assignments.key": STAFF,
    "pages.courses.home": SIGNED_IN,
    "pages.courses.create": TEACHERS,
    "pages.courses.show": MEMBERS,
    "pages.courses.settings": INSTRUCTOR,
    "pages.courses.rename": INSTRUCTOR,
    "pages.courses.failed": STAFF,
    "pages.courses.retry": STAFF,
    "pages.editor.show": TEACHERS,
    "pages.editor.edit": TEACHERS,
    "pages.editor.preview": TEACHERS,
    "pages.editor.lint": TEACHERS,
    "pages.editor.save": TEACHERS,
    "pages.exams.start": MEMBERS,
    "pages.exams.clock": MEMBERS,
    "pages.exams.invigilate": STAFF,
    "pages.exams.add_time": STAFF,
    "pages.exams.release": INSTRUCTOR,
    "pages.exams.set_allowance": INSTRUCTOR,
    "pages.generator.show": TEACHERS,
    "pages.generator.draw": TEACHERS,
    "pages.generator.keep": TEACHERS,
    "pages.generator.edit": TEACHERS,
    "pages.generator.download": TEACHERS,
    "pages.gradebook.course": STAFF,
    "pages.gradebook.course_csv": STAFF,
    "pages.gradebook.course_topics": MEMBERS,
    "pages.gradebook.assignment": STAFF,
    "pages.gradebook.assignment_csv": STAFF,
    "pages.gradebook.student": STAFF,
    "pages.gradebook.extend": STAFF,
    "pages.gradebook.remove_extension": STAFF,
    "pages.gradebook.draw": STAFF,
    "pages.gradebook.work": STAFF,
    "pages.gradebook.override": STAFF,
    "pages.guide.show": TEACHERS,
    "pages.guide.formula_sheet": SIGNED_IN,
    "pages.library.gallery": TEACHERS,
    "pages.library.upload": TEACHERS,
    "pages.library.show": INSTRUCTOR,
    "pages.library.figure": INSTRUCTOR,
    "pages.library.download": INSTRUCTOR,
    "pages.library.share": INSTRUCTOR,
    "pages.library.unshare": INSTRUCTOR,
    "pages.library.share_with_everyone": INSTRUCTOR,
    "pages.picker.matches": TEACHERS,
    "pages.picker.figure": INSTRUCTOR,
    "pages.picker.preview": INSTRUCTOR,
    "pages.people.index": STAFF,
    "pages.people.add": INSTRUCTOR,
    "pages.people.import_roster": INSTRUCTOR,
    "pages.people.invite": INSTRUCTOR,
    "pages.people.set_join_link": INSTRUCTOR,
    "pages.people.show": INSTRUCTOR,
    "pages.people.update": INSTRUCTOR,
    "pages.people.make_link": INSTRUCTOR,
    "pages.people.join_duplicate": INSTRUCTOR,
    "pages.people.export": INSTRUCTOR,
    "pages.people.erase": INSTRUCTOR,
    "pages.practice.choose": SIGNED_IN,
    "pages.practice.draw": SIGNED_IN,
    "pages.practice.show": {"owner"},
    "pages.practice.preview": {"owner"},
    "pages.practice.submit": {"owner"},
    "pages.practice.submit_form": {"owner"},
    "pages.practice.progress": {"owner"},
    "pages.practice.solution": {"owner"},
    "pages.queries.of_variant": READERS,
    "pages.queries.ask": WRITERS,
    "pages.queries.of_course": MEMBERS,
    "pages.queries.show": STAFF,
    "pages.queries.reply": STAFF,
    "pages.regrades.prepare": INSTRUCTOR,
    "pages.regrades.start": INSTRUCTOR,
    "pages.regrades.show": STAFF,
    "pages.regrades.confirm": INSTRUCTOR,
    "pages.regrades.cancel": INSTRUCTOR,
    "pages.term.show": INSTRUCTOR,
    "pages.term.copy": INSTRUCTOR,
    "pages.term.archive": INSTRUCTOR,
    "pages.term.export": INSTRUCTOR,
    "pages.term.delete": INSTRUCTOR,
    "pages.working.show": READERS,
    "pages.working.check_working": WRITERS,
    "pages.working.check_steps": WRITERS,
}
TAKES_JSON = {"preview", "save_draft", "submit", "lint", "save"}
NEED_WHOLE_ACCOUNT = ("pages.account.", "pages.courses.create", "pages.term.copy")
OPEN_TO_ALL = ("static", "pages.entry.", "lti.", "operations.")
OWNERS_ANSWER = "271.828"


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    with Site(folder) as site:
        school = _populated(site)
        with (
            closing(sqlite3.connect(folder / "grader.sqlite3")) as school.live,
            closing(sqlite3.connect(":memory:")) as school.saved,
        ):
            school.live.backup(school.saved)
            yield school


def _populated(site):
    course, other = site.course("Statics"), site.course("Another course")
    service, instructor = site.service, course.instructor
    helps = dict.fromkeys(("hints", "practice", "working", "guided_steps"), "always")
    assignment = course.assign(due_in=7, max_attempts=5, **helps)
    owner, classmate = course.enrol("Student 1"), course.enrol("Student 2")
    variant = course.draw(owner, assignment)
    course.submit(owner, variant, tip=OWNERS_ANSWER)
    query, _ = asking.ask(service, owner, variant.id, "tip", f"Why not {OWNERS_ANSWER}?")
    overrides.override_score(service, instructor, variant.id, score=0.5, reason="Staff eyes only")
    grant_extension(
        service, instructor, assignment, owner.person_id, extra_attempts=1, reason="Staff eyes only"
    )
    regrade = regrades.start_regrade(service, instructor, assignment, CANTILEVER)
    site.settle()
    waker, service.waker = service.waker, None
    failed = submissions.submit(service, owner, variant.id, {"slope": "P"})
    grading.give_up(service, failed.id, "Staff eyes only")
    service.waker = waker
    people = {
        "instructor": instructor,
        "assistant": course.enrol("Assistant", "assistant"),
        "owner": owner,
        "classmate": classmate,
        "other instructor": other.instructor,
        "other student": other.enrol("Student 3"),
    }
    members.add_member(
        service, other.instructor, other.id, email=get_account(service, instructor).email
    )
    return SimpleNamespace(
        site=site,
        people=people,
        cookies={role: site.cookie(person) for role, person in people.items()},
        other=other,
        seed=hints_and_solutions.answer_key(service, instructor, variant.id).seed,
        arguments={
            "course_id": course.id,
            "assignment_id": assignment,
            "problem": CANTILEVER,
            "problem_id": CANTILEVER,
            "variant_id": variant.id,
            "person_id": owner.person_id,
            "submission_id": failed.id,
            "query_id": query.id,
            "regrade_id": regrade.id,
            "token_id": credentials.create_token(service, instructor).id,
            "practice_id": practice_id(site.app, owner),
            "lms": "canvas",
            "topic": "templates",
        },
    )


def _body(school, rule):
    """One request that every route would accept from someone who is allowed."""
    if "POST" not in rule.methods:
        return {"method": "GET"}
    if rule.endpoint.rpartition(".")[2] in TAKES_JSON:
        sent = {"answers": {"tip": "1"}, "question": "tip", "text": "1", "source": "", "id": "new"}
        return {"method": "POST", "json": sent}
    fields = {
        "title": "Title",
        "name": "Name",
        "email": "new@example.edu",
        "password": "long enough",
        "role": "student",
        "kind": "sign-in",
        "question": "tip",
        "answer": "1",
        "score": "50",
        "reason": "Reason",
        "message": "Message",
        "reply": "Reply",
        "extra_attempts": "2",
        "problem": CANTILEVER,
        "points": "1",
        "scoring": "best",
        "hints": "never",
        "working": "never",
        "guided_steps": "never",
        "text": "R_A = P",
        "step:moment": "Px",
        "solutions": "always",
        "practice": "never",
        "colleague": school.other.instructor.person_id,
        "duplicate_id": school.people["classmate"].person_id,
        "file": (io.BytesIO(b"Name,Email\nStudent 4,four@example.edu\n"), "roster.csv"),
    }
    return {"method": "POST", "data": fields}


def _ask(school, rule, role=None, frame_pass=None):
    """The response, and whether the request changed anything. It is then undone."""
    client = school.site.app.test_client()
    school.site.app.extensions["limits"].clear()
    path = rule.build({name: school.arguments[name] for name in rule.arguments})[1]
    headers = {"CSRF-Token": "token"}
    if frame_pass:
        path, headers = "/framed" + path, {"Frame-Pass": frame_pass}
    elif role:
        client.set_cookie("grader_session", school.cookies[role])
    else:
        with client.session_transaction() as session:
            session["csrf"] = "token"
    before = school.live.execute("PRAGMA data_version").fetchone()
    response = client.open(path, headers=headers, **_body(school, rule))
    school.site.settle()
    changed = school.live.execute("PRAGMA data_version").fetchone() != before
    if changed:
        school.saved.backup(school.live)
    return response, changed


def _rules(school):
    return [
        rule
        for rule in school.site.app.url_map.iter_rules()
        if not rule.rule.startswith("/api/") and not rule.endpoint.startswith(OPEN_TO_ALL)
    ]


def _may(role, rule):
    """The LMS pages decide among staff for themselves, which their own tests hold."""
    if rule.endpoint.startswith("lms."):
        return None if role in STAFF else False
    return role in ALLOWED[rule.endpoint]


def test_the_table_names_exactly_the_routes_that_there_are(school):
    endpoints = {rule.endpoint for rule in _rules(school)}
    assert {name for name in endpoints if not name.startswith("lms.")} == set(ALLOWED)


@pytest.mark.parametrize("framed", [False, True], ids=["cookie", "frame pass"])
@pytest.mark.parametrize("role", sorted(SIGNED_IN))
def test_each_role_reaches_its_routes_and_no_others(school, role, framed):
    frame_pass = None
    if framed:
        course_id = school.arguments["course_id"] if role in MEMBERS else school.other.id
        frame_pass = school.site.frame_pass(school.people[role], course_id)
    for rule in _rules(school):
        allowed = _may(role, rule)
        if framed and rule.endpoint.startswith(NEED_WHOLE_ACCOUNT):
            allowed = False
        response, changed = _ask(school, rule, role, frame_pass)
        status, where = response.status_code, f"{rule.endpoint} gave {response.status_code}"
        assert status < 500, where
        if allowed:
            assert status not in (400, 401, 403, 404), where
        elif allowed is False:
            assert status in (403, 404), where
            assert not changed, where
        # A practice problem's solution is its student's to read, and its numbers are random.
        if role not in STAFF and not (allowed and "practice_id" in rule.arguments):
            _check_for_leaks(school, role, response.text, rule)


def _check_for_leaks(school, role, text, rule):
    secrets = ["8.308", "8.307", "8.31", str(school.seed), "Staff eyes only"]
    if role not in TEACHERS:
        secrets.append("deflection(C)")
    # The formula sheet is the same for everyone, and is made of fractions.
    if role not in TEACHERS and rule.endpoint != "pages.guide.formula_sheet":
        secrets.append("<mfrac>")
    if role != "owner":
        secrets += [OWNERS_ANSWER, "Student 1"]
    if role != "classmate":
        secrets.append("Student 2")
    if role not in MEMBERS:
        secrets += ["Homework 1", FIXED_SOURCE.splitlines()[1]]
    assert [secret for secret in secrets if secret in text] == [], rule.endpoint


def test_someone_not_signed_in_is_sent_to_sign_in(school):
    for rule in _rules(school):
        response, changed = _ask(school, rule)
        assert (response.status_code, changed) == (303, False), rule.endpoint
        assert response.location.startswith("/sign-in"), rule.endpoint


def test_a_pass_for_one_course_opens_nothing_in_another_of_the_same_person(school):
    frame_pass = school.site.frame_pass(school.people["instructor"], school.other.id)
    for rule in _rules(school):
        if rule.arguments - {"topic"}:
            response, changed = _ask(school, rule, frame_pass=frame_pass)
            assert (response.status_code in (403, 404), changed) == (True, False), rule.endpoint


def test_no_form_is_taken_without_its_token(school):
    client = school.site.app.test_client()
    client.set_cookie("grader_session", school.cookies["instructor"])
    arguments = school.arguments | {"token": "x", "code": "x"}
    for rule in school.site.app.url_map.iter_rules():
        if "POST" in rule.methods and not rule.rule.startswith(("/api/", "/lti/")):
            path = rule.build({name: arguments[name] for name in rule.arguments})[1]
            for token in ({}, {"csrf_token": "another"}, {"csrf_token": "é"}):
                assert client.post(path, data=token).status_code == 400, rule.endpoint
