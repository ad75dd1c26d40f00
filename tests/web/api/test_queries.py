"""A student's query on a mark, and what staff do with it."""

import json

from grader.course.people import privacy
from grader.store.backup import back_up
from tests.support.classroom import WRONG, right, tip_deflection
from tests.support.releases import contents


def ask(api, student, variant, **body):
    body = {"question": "tip", "message": "I think that this is right.", **body}
    return api(student, "POST", f"/variants/{variant.id}/queries", body)


def answered(room, assignment, written):
    """A new student, who gives what `written` makes of their right answer in mm."""
    student = room.member()
    variant = room.draw(student, assignment)
    room.answer(student, variant, tip=written(tip_deflection(variant.parameters)))
    return student, variant


def test_staff_see_the_variant_answer_reading_and_key_and_the_student_only_the_reply(api):
    room, assistant = api.room, api.room.member("assistant")
    student, variant = room.start()
    room.answer(student, variant, tip="2 m")
    room.answer(student, variant, tip=WRONG)
    query = ask(api, student, variant, submission_number=1).json

    (listed,) = api(assistant, "GET", f"/courses/{room.course_id}/queries?status=open").json[
        "items"
    ]
    assert (listed["student"], listed["prompt"]) == (student.name, variant.questions["tip"].prompt)
    seen = api(assistant, "GET", f"/queries/{query['id']}").json
    assert seen["variant"]["statement"] == variant.statement
    assert seen["answer"]["text"] == "2 m"
    assert "2000 mm" in seen["answer"]["reading"]["message"]
    assert abs(seen["key"]["value"] - tip_deflection(variant.parameters)) < 1e-9

    reply = (assistant, "POST", f"/queries/{query['id']}/reply", {"reply": "See your units."})
    assert [api(*reply).status_code, api(*reply).status_code] == [200, 409]
    (own,) = api(student, "GET", f"/courses/{room.course_id}/queries").json["items"]
    assert (own["reply"], own["score"], "key" in own) == ("See your units.", None, False)
    assert api(student, "GET", f"/queries/{query['id']}").status_code == 403
    assert api(room.member(), "GET", f"/courses/{room.course_id}/queries").json["total"] == 0


def test_staff_are_shown_who_was_out_by_as_much_with_other_values_and_units(api):
    room, assignment = api.room, api.room.assign()
    asker, variant = answered(room, assignment, lambda mm: f"{mm * 1.37:.4g} mm")
    alike = [
        answered(room, assignment, lambda mm: f"{mm * 1.37 / 1000:.3g} m")[0],
        answered(room, assignment, lambda mm: f"{-mm * 1.37:.3g} mm down")[0],
    ]
    for factor in (1, -1.37, 1.41):
        answered(room, assignment, lambda mm, factor=factor: f"{mm * factor:.4g}")

    query = ask(api, asker, variant).json
    found = api(room.instructor, "GET", f"/queries/{query['id']}").json["equivalents"]
    assert [one["student"] for one in found] == [one.name for one in alike]


def test_a_reply_overrides_one_question_and_lowers_no_classmate(api):
    room, assignment = api.room, api.room.assign()
    (asker, variant), (_, alike), (_, left) = (
        answered(room, assignment, lambda _: WRONG) for _ in range(3)
    )
    _, better = answered(room, assignment, lambda mm: f"{mm:.4g}")
    path = f"/queries/{ask(api, asker, variant).json['id']}/reply"
    elsewhere = room.start()[1]

    for faulty in ({"also": [alike.id]}, {"score": 1, "also": [elsewhere.id]}, {"score": 2}):
        assert api(room.instructor, "POST", path, {"reply": "Yes", **faulty}).status_code == 422
    api(
        room.instructor, "POST", path, {"reply": "Yes", "score": 0.5, "also": [alike.id, better.id]}
    )

    # The tip is three of the problem's four marks.
    scores = [room.variant(one).score for one in (variant, alike, left, better)]
    assert scores == [0.375, 0.375, 0, 0.75]
    assert api(asker, "GET", f"/assignments/{assignment}").json["points"] == 0.375
    assert api(asker, "GET", f"/variants/{variant.id}/queries").json["items"][0]["score"] == 0.5


def test_a_repeat_makes_one_query_and_a_faulty_one_is_refused(api):
    room = api.room
    student, variant = room.start()
    room.answer(student, variant, tip=WRONG)
    for status, faulty in (
        (422, {"message": " \n"}),
        (422, {"message": "x" * 2001}),
        (422, {"message": "a\0"}),
        (422, {"question": "nose"}),
        (422, {"submission_number": 10**30}),
        (409, {"question": "reaction"}),
    ):
        assert ask(api, student, variant, **faulty).status_code == status, faulty
    assert ask(api, room.member(), variant).status_code == 404

    first, again = (ask(api, student, variant, message="One\r\n<b>two") for _ in range(2))
    assert (first.status_code, again.status_code, again.json) == (201, 200, first.json)
    assert first.json["message"] == "One\n<b>two"
    assert ask(api, student, variant).json["code"] == "query-open"


def test_a_score_given_for_a_paper_can_be_queried(api):
    room = api.room
    student, variant = room.start()
    override = {"score": 0.5, "reason": "On paper", "question": "tip"}
    api(room.instructor, "POST", f"/variants/{variant.id}/overrides", override)
    seen = api(room.instructor, "GET", f"/queries/{ask(api, student, variant).json['id']}").json
    assert (seen["answer"], seen["equivalents"], seen["key"]["unit"]) == (None, [], "mm")


def test_neither_a_query_nor_the_topics_give_away_a_withheld_mark(api):
    room, assignment = api.room, api.room.assign(feedback="on_release")
    pair = [answered(room, assignment, written) for written in (lambda _: WRONG, "{:.4g}".format)]
    course, release = f"/courses/{room.course_id}", f"/assignments/{assignment}/release"

    def seen(student, variant):
        return (
            ask(api, student, variant).json["code"],
            api(student, "GET", f"/variants/{variant.id}/queries").json["items"],
            api(student, "GET", f"{course}/queries").json["items"],
            api(student, "GET", f"{course}/topics").json["rows"]["items"][0]["topics"],
        )

    assert [seen(*one) for one in pair] == [("withheld", [], [], [])] * 2
    api(room.instructor, "POST", release)
    query = ask(api, *pair[0]).json
    api(room.instructor, "POST", f"/queries/{query['id']}/reply", {"reply": "Half", "score": 0.5})
    assert api(pair[0][0], "GET", f"{course}/topics").json["rows"]["items"][0]["topics"]
    api(room.instructor, "DELETE", release)
    assert seen(*pair[0]) == ("withheld", [], [], [])
    assert "Half" not in json.dumps(privacy.export_person(room.service, pair[0][0].person_id))


def test_a_query_is_backed_up_exported_and_erased_with_its_people(api, tmp_path):
    room, assistant = api.room, api.room.member("assistant")
    student, variant = room.start()
    room.answer(student, variant, **right(variant))
    query = ask(api, student, variant, message="My own words").json
    api(assistant, "POST", f"/queries/{query['id']}/reply", {"reply": "Noted"})
    api(room.instructor, "POST", f"/courses/{room.course_id}/archive")
    member, live = f"/courses/{room.course_id}/members/{student.person_id}", room.service.database

    back_up(live, tmp_path / "backup")
    for table in ("mark_queries", "courses"):
        assert contents(tmp_path / "backup")[table] == contents(live.file)[table] != []
    privacy.erase_person(room.service, assistant.person_id)
    record = json.dumps(api(room.instructor, "GET", f"{member}/data").json)
    assert ("My own words" in record, assistant.name in record) == (True, False)
    api(room.instructor, "DELETE", f"{member}/data")
    assert b"My own words" not in live.file.read_bytes()
