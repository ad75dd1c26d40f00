"""A client that holds every reply to the OpenAPI document, and a request for every route."""

from dataclasses import dataclass

from jsonschema import Draft202012Validator
from werkzeug.exceptions import HTTPException

from grader.course.attempts import extensions
from grader.course.grading import grading
from grader.course.people import courses
from grader.course.people.sign_in import credentials
from grader.course.queries import asking
from grader.course.regrading import regrades
from grader.web.app import create_app
from tests.support.classroom import CANTILEVER, DAY, START, WRONG, Classroom, warm_sandbox
from tests.support.practice import practice_id

_documents = []


class Api:
    def __init__(self, settings):
        self.app = create_app(settings)
        self.room = Classroom(self.app.extensions["service"])
        self.room.service.sandbox = warm_sandbox()
        self._client = self.app.test_client(use_cookies=False)
        self._tokens = {}
        if not _documents:
            _documents.append(self._client.get("/api/v1/openapi.json").json)
        self.document = _documents[0]
        self.operations = {
            operation["operationId"]: (method.upper(), path.removeprefix("/api/v1"), operation)
            for path, item in self.document["paths"].items()
            for method, operation in item.items()
        }

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.room.service.database.close()

    def __call__(self, actor, method, path, body=None, headers=None, **options):
        headers = dict(headers or {})
        if actor is not None:
            if actor not in self._tokens:
                self._tokens[actor] = credentials.create_token(self.room.service, actor).token
            headers["Authorization"] = f"Bearer {self._tokens[actor]}"
        if body is not None:
            options["data" if isinstance(body, bytes) else "json"] = body
        reply = self._client.open(f"/api/v1{path}", method=method, headers=headers, **options)
        self._check(reply)
        return reply

    def _check(self, reply):
        try:
            endpoint, _ = self.app.url_map.bind_to_environ(reply.request.environ).match()
        except HTTPException:
            assert reply.mimetype == "application/problem+json"
            return
        described = self.operations[endpoint.rpartition(".")[2]][2]["responses"]
        assert str(reply.status_code) in described, (endpoint, reply.text)
        if reply.status_code == 204:
            assert reply.data == b""
            return
        schema = described[str(reply.status_code)]["content"][reply.mimetype]["schema"]
        if reply.is_json:
            whole = {**schema, "components": self.document["components"]}
            Draft202012Validator(whole).validate(reply.json)


@dataclass(frozen=True)
class Request:
    operation: str
    allowed: str
    """The initials of: instructor, assistant, student (whose work it is), classmate, outsider."""
    body: object = None


def scene(api):
    """People in every role, the ids for every path, and a sound request for every route.

    The requests are in an order in which each can succeed.
    """
    room = api.room
    service, instructor = room.service, room.instructor
    student, variant = room.start(
        max_attempts=9, due_at=START + DAY, hints="always", working="always", guided_steps="always"
    )
    people = {
        "instructor": instructor,
        "assistant": room.member("assistant"),
        "student": student,
        "classmate": room.member(),
        "outsider": room.other_instructor()[0],
    }
    room.answer(student, variant, tip=WRONG)
    failed = room.submit(student, variant, tip="1")
    grading.give_up(service, failed.id, "A fault")
    assignment_id, person_id = variant.assignment_id, student.person_id
    extensions.grant_extension(service, instructor, assignment_id, person_id, extra_attempts=1)
    regrade = regrades.start_regrade(service, instructor, assignment_id, "tip")
    room.run_jobs()
    elective = courses.create_course(service, instructor, "Elective")
    join_url = courses.set_join_link(service, instructor, elective.id, True).join_url
    ids = {
        "course_id": room.course_id,
        "assignment_id": assignment_id,
        "person_id": person_id,
        "problem_id": "tip",
        "variant_id": variant.id,
        "submission_id": failed.id,
        "practice_id": practice_id(api.app, student),
        "query_id": asking.ask(service, student, variant.id, "tip", "Why?")[0].id,
        "regrade_id": regrade.id,
        "token_id": credentials.create_token(service, student).id,
    }
    link = credentials.make_link(service, room.member()).token
    others = room.member().person_id, people["outsider"].person_id
    return people, ids, _requests(ids, join_url.rpartition("/")[2], link, *others)


def _requests(ids, code, link, duplicate_id, colleague_id):
    anyone, answers = "iasco", {"answers": {"tip": "1 mm"}}
    account = {"email": "new@example.edu", "password": "long enough"}
    rules = {"due_at": "2030-04-01T12:00:00+02:00", "max_attempts": 3, "late_penalty": 0.5}
    assignment = {"title": "T", "problems": ["tip"], "rules": rules}
    return [
        Request("sign_up", anyone, {**account, "name": "Student 9", "code": code}),
        Request("sign_in", anyone, account),
        Request("redeem_link", anyone, {"token": link}),
        Request("get_account", anyone),
        Request("list_tokens", anyone),
        Request("create_token", anyone, {"label": "script"}),
        Request("revoke_token", "s"),
        Request("list_courses", anyone),
        Request("create_course", "io", {"title": "Another"}),
        Request("get_course", "iasc"),
        Request("rename_course", "i", {"title": "Solids"}),
        Request("import_roster", "i", b"Student ID\n42\n"),
        Request("list_duplicates", "i"),
        Request("invite_students", "i"),
        Request("list_members", "ia"),
        Request("add_member", "i", {"email": "b@example.edu", "name": "B", "student_id": "9"}),
        Request("get_member", "ia"),
        Request("update_member", "i", {"section": "Lab"}),
        Request("make_link", "i", {"kind": "reset"}),
        Request("export_member", "i"),
        Request("list_problems", "io"),
        Request("get_problem", "i"),
        Request("download_problem", "i"),
        Request("download_figure", "i"),
        Request("list_versions", "i"),
        Request("copy_problem", "i", {"id": "tip-again"}),
        Request("get_sharing", "i"),
        Request("share_with_colleague", "i", {"colleague": colleague_id}),
        Request("stop_sharing_with_colleague", "i"),
        Request("share_with_everyone", "i"),
        Request("stop_sharing_with_everyone", "i"),
        Request("preview_template", "io", {"source": CANTILEVER, "seed": 1}),
        Request("lint_template", "io", {"source": CANTILEVER}),
        Request("publish_problem", "io", {"id": "new", "source": CANTILEVER}),
        Request("generate_template", "io", {"kind": "cantilever", "difficulty": 1, "seed": 4}),
        Request("draw_topic_practice", anyone, {"kind": "cantilever", "difficulty": 1}),
        Request("mark_topic_practice", "s", {"answers": {}}),
        Request("solve_topic_practice", "s"),
        Request("list_mistakes", anyone),
        Request("list_assignments", anyone),
        Request("create_assignment", "i", {**assignment, "course_id": ids["course_id"]}),
        Request("get_assignment", "iasc"),
        Request("update_assignment", "i", {**assignment, "problems": [{"id": "tip", "points": 2}]}),
        Request("copy_assignment", "i", {}),
        Request("get_pinned_problem", "ia"),
        Request("reset_trial", "ia"),
        Request("list_extensions", "ia"),
        Request("grant_extension", "ia", {"due_at": "2030-05-01T00:00:00Z", "reason": "Ill"}),
        Request("remove_extension", "ia"),
        Request("print_papers", "ia"),
        Request("start_test", "is", {"person_id": ids["person_id"]}),
        Request("read_clock", "iasc"),
        Request("list_sittings", "ia"),
        Request("add_time", "ia", {"minutes": 5, "person_id": ids["person_id"]}),
        Request("release_marks", "i"),
        Request("withhold_marks", "i"),
        Request("set_allowance", "i", {"time_factor": 1.5}),
        Request("list_allowances", "ia"),
        Request("draw_variant", "ias", {"problem": "tip", "person_id": ids["person_id"]}),
        Request("get_variant", "ias"),
        Request("preview_answer", "ias", {"question": "tip", "text": "1 mm"}),
        Request("save_draft", "is", answers),
        Request("change_draft", "is", answers),
        Request("read_draft", "ias"),
        Request("list_failed", "ia"),
        Request("retry_submission", "ia"),
        Request("submit", "is", answers),
        Request("list_submissions", "ias"),
        Request("get_submission", "ias"),
        Request("next_hint", "is"),
        Request("shown_hints", "ias"),
        Request("check_working", "is", {"lines": ["R_A = 1 kN"]}),
        Request("list_checks", "ias"),
        Request("guided_steps", "ias"),
        Request("check_steps", "is", {"answers": {"moment": "x"}}),
        Request("get_solution", "ia"),
        Request("get_key", "ia"),
        Request("query_mark", "is", {"question": "tip", "message": "Why?"}),
        Request("list_queries", "ias"),
        Request("course_queries", "iasc"),
        Request("get_query", "ia"),
        Request("reply_to_query", "ia", {"reply": "So.", "score": 0.5}),
        Request("score_spread", "ia"),
        Request("course_topics", "iasc"),
        Request("override_score", "ia", {"score": 1, "reason": "Sound", "question": "tip"}),
        Request("list_overrides", "ia"),
        Request("course_gradebook", "ia"),
        Request("course_gradebook_csv", "ia"),
        Request("assignment_gradebook", "ia"),
        Request("assignment_gradebook_csv", "ia"),
        Request("assignment_statistics", "ia"),
        Request("list_regrades", "ia"),
        Request("get_regrade", "ia"),
        Request("list_changes", "ia"),
        Request("cancel_regrade", "i"),
        Request("confirm_regrade", "i"),
        Request("start_regrade", "i", {"problem": "tip", "version": 1}),
        Request("join_members", "i", {"duplicate_id": duplicate_id}),
        Request("erase_member", "i"),
        Request("delete_assignment", "i"),
        Request("join_course", anyone, {"code": code}),
        Request("open_join_link", "i"),
        Request("close_join_link", "i"),
        Request("copy_course", "i", {"title": "Next", "shift_days": 7}),
        Request("restore_course", "i"),
        Request("archive_course", "i"),
        Request("export_course", "i"),
        Request("preview_deletion", "i"),
        Request("delete_course", "i"),
        Request("update_account", anyone, {"name": "Renamed", "email": "r@example.edu"}),
        Request("set_password", anyone, {"new": "long enough"}),
        Request("sign_out", anyone),
    ]
