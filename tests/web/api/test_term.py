"""Copying a course, and archiving, exporting and deleting it."""

import csv
import io
import json
from zipfile import ZipFile

import pytest
from sqlalchemy import func, select

from grader.course.queries import asking
from grader.store.base import Base
from tests.support.classroom import CANTILEVER, HOUR, WRONG, right


def as_instructor(api, method, path, body=None):
    return api(api.room.instructor, method, path.format(course=api.room.course_id), body)


def assign(api, problems=("tip",), title="Homework", **rules):
    body = {"title": title, "problems": list(problems), "rules": rules}
    return as_instructor(api, "POST", "/assignments", body).json["id"]


def copied(api, **body):
    reply = as_instructor(api, "POST", "/courses/{course}/copies", {"title": "Spring", **body})
    assert reply.status_code == 201, reply.text
    listed = as_instructor(api, "GET", f"/assignments?course_id={reply.json['id']}")
    return reply.json, listed.json["items"]


def rows(api):
    with api.room.service.read() as tx:
        return {
            name: tx.session.scalar(select(func.count()).select_from(table))
            for name, table in Base.metadata.tables.items()
        }


def test_a_copy_keeps_the_rules_and_the_local_hour_and_has_no_students_or_work(api):
    room = api.room
    as_instructor(api, "PATCH", "/courses/{course}", {"time_zone": "America/New_York"})
    rules = {"max_attempts": 3, "late_penalty": 0.2, "mistake_credit": {}, "hints": "always"}
    original = assign(
        api, [{"id": "tip", "points": 4}], due_at="2030-10-15T23:59:00-04:00", **rules
    )
    student = room.member()
    room.answer(student, room.draw(student, original), tip=WRONG)

    course, (copy,) = copied(api, shift_days=91)

    assert (course["title"], course["time_zone"]) == ("Spring", "America/New_York")
    before = as_instructor(api, "GET", f"/assignments/{original}").json["rules"]
    assert copy["rules"] == before | {"due_at": "2031-01-15T04:59:00Z"}
    assert copy["maximum"] == 4
    assert as_instructor(api, "GET", f"/courses/{course['id']}/members").json["total"] == 1
    assert (rows(api)["variants"], rows(api)["submissions"]) == (1, 1)


def test_a_copy_bears_the_clocks_changing_and_refuses_a_senseless_shift(api):
    as_instructor(api, "PATCH", "/courses/{course}", {"time_zone": "America/New_York"})
    assign(api, opens_at="2030-03-03T02:30:00-05:00", due_at="2030-03-03T03:10:00-05:00")
    undated = [f"Sheet {number}" for number in range(5)]
    for title in undated:
        api.room.now += HOUR
        assign(api, title=title)

    # New York has no 02:30 on 10 March 2030. It becomes 03:30, which is past 03:10.
    first, *others = copied(api, shift_days=7)[1]
    assert first["rules"]["opens_at"] == first["rules"]["due_at"] == "2030-03-10T07:30:00Z"
    assert [(one["title"], one["rules"]["due_at"]) for one in others] == [
        (t, None) for t in undated
    ]
    assert copied(api, shift_days=-182)[1][0]["rules"]["due_at"] == "2029-09-02T07:10:00Z"
    assert copied(api)[1][0]["rules"]["due_at"] == "2030-03-03T08:10:00Z"
    before = rows(api)
    for body in ({"shift_days": 10**9}, {"shift_days": 1.5}, {"title": " "}, {"time_zone": "Mars"}):
        reply = as_instructor(api, "POST", "/courses/{course}/copies", {"title": "T", **body})
        assert reply.status_code == 422
    assert rows(api) == before


def test_a_copied_test_has_its_pool_and_withholds_its_marks_again(api):
    api.room.save_problem("other", CANTILEVER)
    pool = {"pool": ["tip", "other"], "draw": 1, "points": 2}
    original = assign(api, [pool], time_limit_minutes=50, feedback="on_release")
    as_instructor(api, "POST", f"/assignments/{original}/release")

    _, (copy,) = copied(api, shift_days=364)

    assert (copy["pools"], copy["maximum"], copy["withheld"]) == ([pool], 2, True)
    started = as_instructor(api, "POST", f"/assignments/{copy['id']}/start", {"student": "s1"}).json
    assert (len(started["problems"]), started["ends_at"]) == (1, "2030-03-01T12:50:00Z")


def test_an_archived_course_can_be_read_and_copied_and_takes_no_work_until_restored(api):
    room = api.room
    student, variant = room.start()
    test = assign(api, time_limit_minutes=30)
    room.answer(student, variant, tip=right(variant)["tip"])
    link = as_instructor(api, "POST", "/courses/{course}/join-link").json["join_url"]
    submit = (student, "POST", f"/variants/{variant.id}/submissions", {"answers": {"tip": "1"}})

    assert as_instructor(api, "POST", "/courses/{course}/archive").json["archived_at"]

    assert api(student, "GET", f"/variants/{variant.id}").json["score"] == 0.75
    assert api(student, "GET", f"/assignments/{test}").json["state"] == "closed"
    query = {"question": "tip", "message": "Why?"}
    for reply in (
        api(*submit),
        api(student, "POST", f"/assignments/{test}/start"),
        api(student, "POST", f"/variants/{variant.id}/queries", query),
        as_instructor(api, "POST", "/courses/{course}/join-link"),
    ):
        assert (reply.status_code, reply.json["code"]) == (409, "archived")
    assert api.app.test_client().get(link).status_code == 404
    assert copied(api)[0]["archived_at"] is None
    as_instructor(api, "DELETE", "/courses/{course}/archive")
    assert api(*submit).status_code == 202


@pytest.mark.parametrize("database", ["api", "postgres_api"])
def test_a_course_is_deleted_only_once_archived_exported_and_named(request, database):
    api = request.getfixturevalue(database)
    room, stays = api.room, api.room.member()
    room.save_problem("other", CANTILEVER)
    test = assign(api, [{"pool": ["tip", "other"], "draw": 2}], time_limit_minutes=50)
    other, _ = copied(api)
    as_instructor(api, "POST", f"/courses/{other['id']}/members", {"email": "student1@example.edu"})
    student = room.member(name="=Leaver", student_id="77")
    api(student, "POST", f"/assignments/{test}/start")
    variant = room.draw(student, test)
    room.answer(student, variant, tip=WRONG)
    asking.ask(room.service, student, variant.id, "tip", "Is my sign right?")

    def delete(title="My course"):
        reply = as_instructor(api, "DELETE", "/courses/{course}?confirm=" + title)
        return reply.json["code"] if reply.data else reply.status_code

    as_instructor(api, "POST", "/courses/{course}/export")
    assert as_instructor(api, "POST", "/courses/{course}/archive").json["code"] == "test-running"
    assert delete() == "not-archived"
    room.now += HOUR
    as_instructor(api, "POST", "/courses/{course}/archive")
    assert delete() == "not-exported"
    as_instructor(api, "POST", "/courses/{course}/export")
    room.now += HOUR
    as_instructor(api, "POST", f"/variants/{variant.id}/overrides", {"score": 1, "reason": "Late"})
    assert delete() == "not-exported"
    export = ZipFile(io.BytesIO(as_instructor(api, "POST", "/courses/{course}/export").data))
    assert [delete(""), delete("Spring")] == ["invalid", "invalid"]
    before = rows(api)
    assert delete() == 204

    kept = {
        name.removeprefix("records/").removesuffix(".jsonl"): export.read(name).splitlines()
        for name in export.namelist()
        if name.startswith("records/")
    }
    removed = {name: count - rows(api)[name] for name, count in before.items()}
    assert [removed.pop(name) for name in ("people", "identities", "credentials")] == [1, 2, 1]
    assert {name: len(kept.get(name, ())) for name in removed} == removed
    assert (removed["pool_draws"], removed["extensions"], removed["overrides"]) == (2, 1, 1)
    assert json.loads(kept["mark_queries"][0])["message"] == "Is my sign right?"
    (answer,) = csv.DictReader(io.StringIO(export.read("answers.csv").decode("utf-8-sig")))
    assert (answer["Name"], answer["Answer"], answer["Verdict"]) == ("'=Leaver", WRONG, "incorrect")
    templates = [export.read(name).decode() for name in export.namelist() if name.endswith(".yaml")]
    assert templates == [CANTILEVER] * 2
    assert as_instructor(api, "GET", f"/variants/{variant.id}").status_code == 404
    assert [one["title"] for one in api(stays, "GET", "/courses").json["items"]] == ["Spring"]
    assert api(stays, "GET", "/assignments").json["total"] == 1
