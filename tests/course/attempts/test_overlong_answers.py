import json

import pytest

from grader.course.attempts import answering
from grader.course.regrading import regrades
from grader.marking.sketch.reading import LONGEST_SKETCH
from tests.support.classroom import CANTILEVER, right


@pytest.mark.parametrize("filler", ["1", " ", "é", "\x00"])
def test_a_huge_answer_is_invalid_and_free_and_is_not_stored_whole(room, filler):
    student, variant = room.start()
    marked = room.answer(student, variant, tip="2" + filler * 899_999)
    assert marked.marks["tip"].verdict == "invalid"
    assert "too long: 900,000 characters" in marked.marks["tip"].message
    assert len(json.dumps(marked.answers)) < 5000
    assert room.variant(variant).questions["tip"].attempts_used == 0


def test_the_start_of_a_huge_answer_earns_nothing_on_a_regrade(room):
    student, variant = room.start()
    answers = right(variant)
    sent = room.answer(student, variant, **answers | {"tip": answers["tip"] + " " * 50_000 + "+ 1"})
    room.save_problem("tip", CANTILEVER)
    started = regrades.start_regrade(room.service, room.instructor, variant.assignment_id, "tip")
    room.run_jobs()
    regrades.confirm_regrade(room.service, room.instructor, started.id)
    room.run_jobs()
    verdicts = {name: mark.verdict for name, mark in room.submission(sent.id).marks.items()}
    assert verdicts == {"tip": "invalid", "reaction": "correct"}
    assert room.variant(variant).version == 2


def test_a_huge_draft_is_cut_and_costs_the_other_answers_nothing(room):
    student, variant = room.start()
    answering.save_draft(room.service, student, variant.id, {"tip": "1" * 900_000, "reaction": "3"})
    kept = answering.read_draft(room.service, student, variant.id).answers
    assert len(kept["tip"]) < 1000
    assert kept["reaction"] == "3"
    assert not answering.preview_answer(room.service, student, variant.id, "tip", kept["tip"]).ok


def test_an_answer_as_long_as_the_longest_sketch_is_stored_whole(room):
    student, variant = room.start()
    text = "1" * LONGEST_SKETCH
    assert room.answer(student, variant, tip=text).answers == {"tip": text}
