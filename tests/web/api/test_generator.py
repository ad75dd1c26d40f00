import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from grader.course.problems import topic_practice
from grader.course.service.errors import Conflict
from grader.generator.wish import Wish
from grader.web import practice_tickets

EASY = {"kind": "cantilever", "difficulty": 1}


def stored(folder):
    with closing(sqlite3.connect(folder / "grader.sqlite3")) as database:
        return [line for line in database.iterdump() if "credentials" not in line]


def test_a_generated_template_is_saved_only_when_it_is_published(api):
    instructor = api.room.instructor
    made = api(instructor, "POST", "/templates/generate", {**EASY, "units": "us", "seed": 4}).json
    assert (made["seed"], "unit: ft" in made["source"]) == (4, True)
    assert api(instructor, "GET", f"/problems/{made['id']}").status_code == 404
    kept = api(instructor, "POST", "/problems", {"id": made["id"], "source": made["source"]})
    assert (kept.status_code, kept.json["topic"]) == (201, "cantilevers")


@pytest.mark.parametrize("path", ["/templates/generate", "/practice"])
def test_an_impossible_combination_is_refused_with_its_reason(api, path):
    reply = api(api.room.instructor, "POST", path, {**EASY, "method": "three-moment"})
    assert (reply.status_code, reply.json["errors"][0]["field"]) == (422, "method")
    assert "statically determinate" in reply.json["detail"]


def test_practice_is_marked_for_its_own_student_and_stores_nothing(api, tmp_path):
    student, classmate = api.room.member(), api.room.member()
    before = stored(tmp_path)
    first, second = (api(student, "POST", "/practice", EASY).json for _ in range(2))
    assert first["id"] != second["id"]
    path = f"/practice/{first['id']}"
    name, key = next(iter(api(student, "GET", f"{path}/solution").json["answers"].items()))

    def marked(value):
        reply = api(student, "POST", f"{path}/answers", {"answers": {name: str(value)}})
        return reply.json["marks"][name]

    assert marked(key["value"])["verdict"] == "correct"
    assert marked(-key["value"])["verdict"] == "incorrect"
    assert api(student, "POST", f"{path}/answers", {"answers": {"z": "1"}}).status_code == 422
    assert api(classmate, "GET", f"{path}/solution").status_code == 404
    assert api(student, "POST", "/practice", {"seed": 1}).status_code == 422
    assert stored(tmp_path) == before


def test_practice_is_limited_for_each_student(api, monkeypatch):
    monkeypatch.setattr(
        practice_tickets, "NEW_PROBLEMS", replace(practice_tickets.NEW_PROBLEMS, most=1)
    )
    student, classmate = api.room.member(), api.room.member()
    replies = [api(who, "POST", "/practice", EASY) for who in (student, student, classmate)]
    assert [reply.status_code for reply in replies] == [200, 429, 200]
    assert "Retry-After" in replies[1].headers


def test_an_answer_is_never_marked_against_a_problem_other_than_the_one_shown(api):
    ticket = topic_practice.new_ticket(api.room.service, Wish(**EASY))
    with pytest.raises(Conflict, match="upgraded"):
        topic_practice.mark(api.room.service, replace(ticket, digest="00000000"), {})
