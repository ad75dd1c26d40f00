"""A right answer, added anywhere, never lowers the mark for another question.

A span of 10 m carries 30 kN at 4 m. Every answer here is worked by hand from the left reaction.
"""

import random

import pytest

from grader.course.service.service import Service
from tests.support.classroom import Classroom, migrated_settings
from tests.support.sketches import sketch

SOURCE = """\
title: A span worked from its reactions
parameters: {L: 10 m, a: 4 m, P: 30 kN, EI: 20000 kN*m^2}
require: [a < L]
beam:
  length: L
  EI: EI
  points: {A: 0, B: a, C: L}
  supports: [{type: pin, at: A}, {type: roller, at: C}]
  loads: [{type: force, at: B, down: P}]
questions:
  left: {ask: reaction(A), unit: kN}
  left_formula: {ask: reaction(A), in_terms_of: [P, a, L]}
  right: {ask: reaction(C), unit: kN}
  right_formula: {ask: reaction(C), in_terms_of: [P, a, L]}
  shear: {sketch: shear}
  moment: {ask: moment(B), unit: kN*m}
  equation: {ask: moment(x), in_terms_of: [], units: [kN, m]}
  diagram: {sketch: moment}
  slope: {ask: slope(A), unit: rad}
  drop: {ask: deflection(B), unit: mm}
"""


def worked_from(reaction):
    constant = -(reaction * 10**3 / 6 - 30 * 6**3 / 6) / 10
    left = f"{reaction / 18:.6g}*P*(L - a)/L"
    answers = {
        "left": reaction,
        "left_formula": left,
        "right": 30 - reaction,
        "right_formula": f"P - {left}",
        "shear": sketch(
            (reaction, "constant", reaction), (reaction - 30, "constant", reaction - 30)
        ),
        "moment": 4 * reaction,
        "equation": f"{reaction}x - 30<x-4>",
        "diagram": sketch(
            (0, "linear", 4 * reaction), (4 * reaction, "linear", 10 * reaction - 180)
        ),
        "slope": constant / 20_000,
        "drop": (reaction * 4**3 / 6 + constant * 4) / 20,
    }
    return {
        name: each if isinstance(each, str) else f"{each:.5g}" for name, each in answers.items()
    }


RIGHT = worked_from(18)


@pytest.fixture(scope="module")
def play(tmp_path_factory):
    """Marks a new student's submissions in turn."""
    service = Service(migrated_settings(tmp_path_factory.mktemp("right-work")))
    room = Classroom(service)
    room.save_problem("span", SOURCE)
    assignment = room.assign(
        ["span"], carried_errors=True, max_attempts=None, mistake_credit={"sign": 0.5}
    )

    def scores(*submissions):
        student = room.member()
        variant = room.draw(student, assignment, "span")
        marks = [
            room.answer(student, variant, **each).marks if each else {} for each in submissions
        ]
        return [{name: mark.score for name, mark in each.items()} for each in marks]

    yield scores
    service.close()


def test_the_hand_working_is_right_and_is_carried_into_every_kind_of_question(play):
    assert set(play(RIGHT)[0].values()) == {1}
    assert play(worked_from(21))[0] == dict.fromkeys(RIGHT, 1) | {"left": 0, "left_formula": 0}


def test_a_right_second_reaction_leaves_the_credit_carried_into_a_sketch(play):
    slipped = {name: worked_from(21)[name] for name in ("left", "shear")}
    (scores,) = play(slipped | {"right_formula": RIGHT["right_formula"]})
    assert scores == {"left": 0, "right_formula": 1, "shear": 1}


def test_putting_a_reaction_right_leaves_the_credit_for_what_followed_from_it(play):
    later = {"moment": "84"}
    assert play({"left": "21"}, {"left": "18"}, later)[-1] == {"moment": 1}
    assert play({"left": "21", **later}, {"left": "18", **later})[-1] == {"left": 1, "moment": 1}


@pytest.mark.parametrize("seed", range(12))
def test_more_right_answers_lower_no_mark_in_any_submission(play, seed):
    chance = random.Random(seed)
    slip, other = chance.sample([12, 15, 21, 24], 2)
    fewer = [{"left": str(slip)}, {}, {}]
    for name in list(RIGHT)[1:]:
        if chance.random() < 0.5:
            reaction = chance.choice([slip, slip, slip, other])
            chance.choice(fewer)[name] = worked_from(reaction)[name]
    more = [
        {name: text for name, text in RIGHT.items() if chance.random() < 0.4} | each
        for each in fewer
    ]
    for before, after in zip(play(*fewer), play(*more), strict=True):
        assert {name: after[name] for name in before} == before
