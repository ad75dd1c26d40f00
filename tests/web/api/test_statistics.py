"""The spread of scores, the measures of each question, and weak topics."""

import pytest
from sqlalchemy import update

from grader.store.tables import ProblemVersion
from tests.support.classroom import WRONG, right


def test_a_class_s_figures_are_those_worked_by_hand(api):
    room, assignment = api.room, api.room.assign()
    statistics, spread = (f"/assignments/{assignment}/{part}" for part in ("statistics", "spread"))
    assert api(room.instructor, "GET", spread).json["mean"] is None
    assert api(room.instructor, "GET", statistics).json["items"][0]["questions"] == []
    students = [room.member() for _ in range(6)]
    for student, knows in zip(students, [(1, 1), (1, 1), (0, 1), (0, 0), (0, 0)], strict=False):
        variant = room.draw(student, assignment)
        answers = zip(right(variant).items(), knows, strict=True)
        room.answer(
            student, variant, **{name: text if ok else WRONG for (name, text), ok in answers}
        )
    room.answer(students[4], variant, tip=right(variant)["tip"])

    tip, reaction = api(room.instructor, "GET", statistics).json["items"][0]["questions"]
    assert tip["prompt"] == variant.questions["tip"].prompt
    assert (tip["difficulty"], reaction["difficulty"]) == pytest.approx((0.6, 0.4))
    # The phi coefficient: (2·2 - 0·1) / √(2·3·3·2).
    assert tip["discrimination"] == pytest.approx(2 / 3)
    assert tip["solved_at_attempt"] == [2, 1, 0, 0]
    # The totals are 1, 1, 0.25, 0 and 0.75.
    found = api(room.instructor, "GET", spread).json
    assert found["bands"] == [1, 0, 1, 0, 0, 0, 0, 1, 0, 2]
    assert (found["not_started"], found["mean"], found["median"]) == (1, 0.6, 0.75)

    with room.service.write() as tx:
        tx.session.execute(update(ProblemVersion).values(topic="deflection"))
    topics = api(room.instructor, "GET", f"/courses/{room.course_id}/topics").json
    assert [one["topic"] for one in topics["topics"]] == ["deflection"]
    weak = [[one["weak"] for one in row["topics"]] for row in topics["rows"]["items"]]
    assert weak == [[False], [False], [True], [True], [False], []]
    assert (topics["topics"][0]["weak_students"], topics["topics"][0]["students"]) == (2, 5)
    own = api(students[2], "GET", f"/courses/{room.course_id}/topics").json
    assert (own["topics"], own["rows"]["items"]) == ([], topics["rows"]["items"][2:3])
