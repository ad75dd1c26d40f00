"""Choices, conditions and diagrams, marked by the jobs and then regraded."""

import json

from tests.support.regrading import edited, regrade_to

SOURCE = """\
title: Cantilever
parameters: {L: 2 m, P: 10 kN, EI: 80 MN*m^2}
beam:
  length: L
  EI: EI
  points: {A: 0, B: L}
  supports: [{type: fixed, at: A}]
  loads: [{type: force, at: B, down: P}]
questions:
  wall: {ask: reaction(A), unit: kN}
  bend: {options: {p: It sags, q: It hogs}, correct: p}
  safe: {options: {m: Moment under 30 kN m, r: Reaction under 5 kN},
         correct: {m: abs(moment(A)) < 30 kN*m, r: reaction(A) < 5 kN}}
  bc: {conditions: boundary}
  body: {sketch: free-body}
  moment: {sketch: moment, in_terms_of: [P, L]}
"""
DRAWN = {"points": [{"right": "-PL"}, {"left": "0"}], "segments": [{"shape": "linear"}]}
RIGHT = {
    "wall": "10",
    "bend": "q",
    "safe": "m",
    "bc": "y_A = 0, y'(0) = 0, y''(L) = 0",
    "body": "A:up,A:clockwise",
    "moment": json.dumps(DRAWN),
}


def scores(variant):
    return {name: question.score for name, question in variant.questions.items()}


def test_a_mended_key_gains_its_mark_and_renaming_loses_none(room, caplog):
    room.save_problem("tip", SOURCE)
    student = room.member()
    variant = room.draw(student, room.assign())
    room.answer(student, variant, wall="3", safe="r", bc="y(L) = 0", body="B:up")
    room.answer(student, variant, **RIGHT)
    assert scores(room.variant(variant)) == dict.fromkeys(RIGHT, 1) | {"bend": 0}
    assert "Diagnosis failed" not in caplog.text

    corrected = edited(
        SOURCE,
        ("{p: It sags, q: It hogs}, correct: p", "{s: It sags, h: It hogs}, correct: h"),
        ("L", "S"),
        ("A", "C"),
    )
    assert scores(regrade_to(room, variant, corrected)) == dict.fromkeys(RIGHT, 1)
