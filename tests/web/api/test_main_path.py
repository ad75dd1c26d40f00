"""The requests and replies that users' scripts rely on."""

import re
from functools import partial
from pathlib import Path

import httpx
import pytest

from grader.course.grading import grading
from grader.course.people.sign_in import credentials
from tests.support.classroom import CANTILEVER, UNREADABLE, WRONG, tip_deflection

WITH_FORMULA = CANTILEVER + "  formula: {ask: deflection(B), in_terms_of: [P, L, EI]}\n"


def test_a_template_in_and_a_marked_submission_out(api):
    def post(path, body, status, **options):
        reply = api(api.room.instructor, "POST", path, body, **options)
        assert reply.status_code == status, reply.text
        return reply.json

    problem = post("/problems", {"id": "mine", "source": WITH_FORMULA}, 201)
    assert (problem["id"], problem["version"]) == ("mine", 1)
    assignment = post("/assignments", {"title": "Week 1", "problems": ["mine"]}, 201)["id"]
    whose = {"student": "s/1 é", "problem": "mine"}
    variant = post(f"/assignments/{assignment}/variants", whose, 201)
    assert post(f"/assignments/{assignment}/variants", whose, 200) == variant
    assert variant["parameters"]["EI"] == {"value": 50, "unit": "MN*m^2"}
    assert list(variant["questions"]) == ["tip", "reaction", "formula"]
    assert variant["questions"]["tip"]["unit"] == "mm"
    assert variant["questions"]["formula"]["symbols"] == ["P", "L", "EI"]

    down = f"{-tip_deflection(variant['parameters']):.3g} mm down"
    body = {"answers": {"tip": down, "reaction": WRONG, "formula": UNREADABLE}}
    path, key = f"/variants/{variant['id']}/submissions", {"Idempotency-Key": "first"}
    sent = post(path, body, 202, headers=key)
    assert (sent["status"], post(path, body, 202, headers=key)["id"]) == ("queued", sent["id"])
    api.room.run_jobs()
    graded = api(api.room.instructor, "GET", f"/submissions/{sent['id']}").json
    assert (graded["status"], graded["score"]) == ("graded", pytest.approx(3 / 5))
    assert [mark["verdict"] for mark in graded["marks"].values()] == [
        "correct",
        "incorrect",
        "invalid",
    ]
    assert set(graded["marks"]["tip"]) == {"verdict", "score", "mistake", "message", "suspects"}


def test_a_script_may_send_numbers_and_null_where_a_student_would_type(api):
    post = partial(api, api.room.instructor, "POST")
    path = f"/assignments/{api.room.assign()}/variants"
    variant = post(path, {"student": 17, "problem": "tip"}).json
    assert post(path, {"student": "17", "problem": "tip"}).json["id"] == variant["id"]
    path = f"/variants/{variant['id']}/submissions"
    answers = {"tip": tip_deflection(variant["parameters"]), "reaction": None}
    sent = post(path, {"answers": answers}).json
    api.room.run_jobs()
    marks = api.room.submission(sent["id"]).marks
    assert {name: mark.verdict for name, mark in marks.items()} == {"tip": "correct"}
    as_object = post(path, {"answers": {"tip": {"points": []}}}).json
    assert as_object["answers"] == {"tip": '{"points": []}'}
    faults = post(path, {"answers": {"tip": ["1"]}}).json["errors"]
    assert [fault["field"] for fault in faults] == ["answers.tip"]


def test_a_faulty_template_gets_a_problem_document_with_lines(api):
    source = CANTILEVER.replace("length: L", "lenght: L")
    reply = api(api.room.instructor, "POST", "/problems", {"id": "p", "source": source})
    assert (reply.status_code, reply.json["status"], reply.json["type"]) == (
        422,
        422,
        "about:blank",
    )
    assert any(one["line"] == 8 and "length" in one["message"] for one in reply.json["errors"])


def test_a_patch_changes_only_the_rules_that_it_names(api):
    assignment = api.room.assign(max_attempts=2, late_penalty=0.5, scoring="last")
    changes = {"rules": {"max_attempts": None, "due_at": "2030-04-01T14:00:00+02:00"}}
    rules = api(api.room.instructor, "PATCH", f"/assignments/{assignment}", changes).json["rules"]
    assert (rules["max_attempts"], rules["due_at"]) == (None, "2030-04-01T12:00:00Z")
    assert (rules["late_penalty"], rules["scoring"]) == (0.5, "last")


def test_a_misspelt_field_is_refused_and_named(api):
    body = {"title": "T", "problems": ["tip"], "rules": {"due": "2030-04-01T12:00:00Z"}}
    reply = api(api.room.instructor, "POST", "/assignments", body)
    assert (reply.status_code, reply.json["errors"][0]["field"]) == (422, "rules.due")


def test_lists_are_paged(api):
    made = {api.room.assign() for _ in range(3)}
    pages = [
        api(api.room.instructor, "GET", f"/assignments?per_page=2&page={page}").json
        for page in (1, 2, 3)
    ]
    assert [(len(page["items"]), page["total"]) for page in pages] == [(2, 3), (1, 3), (0, 3)]
    assert {item["id"] for page in pages for item in page["items"]} == made


def test_a_session_is_a_bearer_token_until_it_is_ended(api):
    room = api.room
    path = f"/courses/{room.course_id}/members/{room.member().person_id}/links"
    link = api(room.instructor, "POST", path, {}).json
    token = api(None, "POST", "/sessions/from-link", {"token": link["token"]}).json["token"]
    bearer = {"Authorization": f"Bearer {token}"}
    assert api(None, "DELETE", "/sessions/current", headers=bearer).status_code == 204
    assert api(None, "GET", "/account", headers=bearer).status_code == 401


def test_the_script_in_the_manual_runs(api, monkeypatch, capsys):
    page = (Path(__file__).parents[3] / "docs" / "api.md").read_text(encoding="utf-8")
    script = page.partition("```python\n")[2].partition("```")[0]
    room = api.room
    room.service.waker = lambda _, submission_id: grading.grade(room.service, submission_id)
    monkeypatch.setenv("TOKEN", credentials.create_token(room.service, room.instructor).token)
    in_process = partial(httpx.Client, transport=httpx.WSGITransport(api.app))
    monkeypatch.setattr(httpx, "Client", in_process)
    exec(script, {})
    assert re.search("'verdict': '(in)?correct'", capsys.readouterr().out)
