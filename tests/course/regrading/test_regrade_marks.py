"""What a regrade does to answers, attempts and marks, and how it is undone."""

import json

import pytest

from grader.course.attempts import answering, submissions
from grader.course.gradebook import overrides
from grader.course.grading import grading
from grader.course.regrading import regrades
from tests.support.classroom import CANTILEVER, DAY, HOUR, WRONG, right, tip_deflection
from tests.support.regrading import edited, preview, regrade_to

DOUBLED = edited(CANTILEVER, ("ask: deflection(B)", "ask: 2*deflection(B)"))
IN_METRES = edited(CANTILEVER, ("unit: mm", "unit: m"))
UNIT_NEEDED = edited(CANTILEVER, ("unit: mm", "unit: mm, unit_required: true"))
ONE_MORE = CANTILEVER + "  turn: {ask: slope(B), unit: rad, weight: 4}\n"


def started(room, source, **rules):
    room.save_problem("tip", source)
    return room.start(**rules)


def bare(variant, times=1):
    return f"{times * tip_deflection(variant.parameters):.5g}"


def override(room, variant, question, score):
    overrides.override_score(
        room.service, room.instructor, variant.id, question=question, score=score, reason="Seen"
    )


@pytest.mark.parametrize(
    "form", ["-{}", "{} down", "δ = -{}", "-({} + 0)", "-{} mm", "-{}e0", "-2*{}/2", "{} downward."]
)
def test_a_bare_number_keeps_the_unit_that_its_box_had(room, form):
    student, variant = started(room, DOUBLED)
    sent = room.answer(student, variant, tip=form.format(bare(variant, -1)))
    assert regrade_to(room, variant, IN_METRES).score == 0.75
    regrade_to(room, variant, version=2)
    assert room.submission(sent.id) == sent


def test_each_answer_keeps_the_unit_of_its_own_box(room):
    student, variant = room.start()
    wrong_then = room.answer(student, variant, tip=bare(variant, 1e-3))
    regrade_to(room, variant, IN_METRES)
    right_later = room.answer(student, variant, tip=bare(variant, 1e-3))
    regrade_to(room, variant, version=1)
    verdicts = [room.submission(one.id).marks["tip"].verdict for one in (wrong_then, right_later)]
    assert verdicts == ["incorrect", "correct"]


def test_a_draft_and_a_waiting_submission_keep_their_unit_too(room):
    student, variant = room.start()
    answering.save_draft(room.service, student, variant.id, {"tip": "-2.50"})
    queued = room.submit(student, variant, tip=bare(variant))
    room.woken.clear()
    regrade_to(room, variant, IN_METRES)
    grading.grade(room.service, queued.id)
    assert room.variant(variant).score == 0.75
    assert answering.read_draft(room.service, student, variant.id).answers == {"tip": "-2.50 mm"}


def test_an_answer_from_a_page_left_open_is_read_as_that_page_asked(room):
    student, variant = room.start()
    regrade_to(room, variant, edited(IN_METRES, ("  tip:", "  end:")))
    typed = {"tip": bare(variant)}
    submissions.submit(room.service, student, variant.id, typed, edition=variant.edition)
    room.run_jobs()
    assert room.variant(variant).score == 0.75
    assert regrade_to(room, variant, version=1).score == 0.75


def test_a_waiting_submission_is_not_marked_on_a_load_that_was_added_meanwhile(room):
    student, variant = room.start()
    queued = room.submit(student, variant, **right(variant))
    room.woken.clear()
    regrade_to(
        room,
        variant,
        edited(CANTILEVER, ("loads: [", "loads: [{type: distributed, down: 9 kN/m}, ")),
    )
    assert grading.grade_together(room.service, [queued.id]).to_grade == [queued.id]
    grading.grade(room.service, queued.id)
    assert room.variant(variant).score == 1


def test_a_sketch_keeps_the_unit_of_its_axis(room):
    source = CANTILEVER.partition("  tip:")[0] + "  shear: {sketch: shear, unit: kN}\n"
    student, variant = started(room, source)
    load = variant.parameters["P"]["value"]
    sketch = {"points": [{"right": load}, {"left": load}], "segments": [{"shape": "constant"}]}
    room.answer(student, variant, shear=json.dumps(sketch))
    assert (
        regrade_to(room, variant, edited(source, ("shear, unit: kN", "shear, unit: N"))).score == 1
    )


def test_a_formula_follows_its_symbols_through_a_rename(room):
    source = edited(DOUBLED, ("unit: mm", "in_terms_of: [P, L, EI]"))
    student, variant = started(room, source)
    sent = room.answer(student, variant, tip="PL^3/3EI down")
    renames = [("2*", ""), ("  P:", "  F:"), ("{P}", "{F}"), ("down: P", "down: F"), ("[P,", "[F,")]
    assert regrade_to(room, variant, edited(source, *renames)).score == 0.75
    regrade_to(room, variant, version=2)
    assert room.submission(sent.id) == sent


@pytest.mark.parametrize("demand", ["unit_required: true", "significant_figures: 2"])
def test_a_demand_on_form_does_not_reach_back(room, demand):
    student, variant = started(room, DOUBLED)
    room.answer(student, variant, tip=f"{tip_deflection(variant.parameters):.6f}")
    stricter = edited(CANTILEVER, ("unit: mm", f"unit: mm, {demand}"))
    assert regrade_to(room, variant, stricter).score == 0.75


def test_a_renamed_question_keeps_its_answers_attempts_and_override(room):
    student, variant = room.start(max_attempts=2)
    room.answer(student, variant, tip=bare(variant), reaction=WRONG)
    override(room, variant, "reaction", 0.5)
    after = regrade_to(room, variant, edited(CANTILEVER, ("  tip:", "  a:"), ("reaction:", "b:")))
    assert (after.score, after.regraded_at) == (0.875, None)
    assert {name: one.attempts_left for name, one in after.questions.items()} == {"a": 1, "b": 1}


def test_going_back_restores_a_removed_question_with_its_override(room):
    student, variant = room.start()
    sent = room.answer(student, variant, tip=WRONG, reaction=WRONG)
    override(room, variant, "reaction", 1)
    marks = room.submission(sent.id)
    assert regrade_to(room, variant, CANTILEVER.partition("  reaction:")[0]).score == 0
    assert regrade_to(room, variant, version=1).score == 0.25
    assert room.submission(sent.id) == marks


@pytest.mark.parametrize("scoring", ["best", "last"])
def test_an_answer_that_was_invalid_never_spends_an_attempt(room, scoring):
    student, variant = started(room, UNIT_NEEDED, max_attempts=1, scoring=scoring)
    assert room.answer(student, variant, tip=WRONG).marks["tip"].verdict == "invalid"
    after = regrade_to(room, variant, CANTILEVER)
    assert (after.score, after.questions["tip"].attempts_left) == (None, 1)
    assert room.answer(student, variant, tip=bare(variant)).score == 0.75


def test_an_answer_that_was_invalid_and_is_right_earns_its_mark_for_free(room):
    student, variant = started(room, UNIT_NEEDED, max_attempts=1)
    room.answer(student, variant, tip=bare(variant))
    regrade_to(room, variant, CANTILEVER)
    room.change(variant.assignment_id, scoring="last")
    after = room.variant(variant)
    assert (after.score, after.questions["tip"].attempts_left) == (0.75, 1)


def test_only_students_whose_marks_changed_are_told_of_a_regrade(room):
    wronged, first = started(room, DOUBLED)
    lost = room.member()
    second = room.draw(lost, first.assignment_id)
    room.answer(wronged, first, **right(first))
    room.answer(lost, second, tip=WRONG)
    room.now += DAY
    assert regrade_to(room, first, CANTILEVER).regraded_at == room.now
    assert room.variant(second).regraded_at is None


def test_the_preview_shows_each_question_even_where_the_total_stands(room):
    even = edited(DOUBLED, (", weight: 3", ""))
    student, variant = started(room, even)
    room.answer(student, variant, **right(variant))
    room.save_problem("tip", edited(even, ("2*", ""), ("reaction(A)", "2*reaction(A)")))
    regrade = preview(room, variant.assignment_id)
    (change,) = regrades.list_changes(room.service, room.instructor, regrade.id).items
    assert (change.before, change.after) == (0.5, 0.5)
    assert [tuple(vars(one).values()) for one in change.questions] == [
        ("tip", 0, 1),
        ("reaction", 1, 0),
    ]
    assert [(one.raised, one.lowered) for one in regrade.questions] == [(1, 0), (0, 1)]


def test_a_kept_mark_lasts_until_the_instructor_goes_back(any_room):
    room = any_room
    student, variant = started(room, DOUBLED)
    sent = room.answer(student, variant, tip=bare(variant, 2))
    assert regrade_to(room, variant, CANTILEVER, never_lower=True).score == 0.75
    assert regrade_to(room, variant, IN_METRES).score == 0.75
    assert regrade_to(room, variant, version=3).score == 0.75
    regrade_to(room, variant, version=2)
    assert room.submission(sent.id) == sent
    assert regrade_to(room, variant, version=3).score == 0


def test_never_lower_holds_the_score_when_a_question_is_added(room):
    student, variant = room.start()
    room.answer(student, variant, **right(variant))
    assert regrade_to(room, variant, ONE_MORE, never_lower=True).score == 1
    assert room.answer(student, variant, turn=WRONG).score == 1
    override(room, variant, "reaction", 0)
    assert room.variant(variant).score == 0.875
    assert regrade_to(room, variant, version=1).score == 0.75


def test_penalties_are_recomputed_only_when_that_is_asked_for(any_room):
    room = any_room
    student, variant = room.start(due_at=room.now - HOUR, late_penalty=0.5)
    sent = room.answer(student, variant, **right(variant))
    room.change(variant.assignment_id, late_penalty=0.05)
    assert regrade_to(room, variant).score == 0.5
    after = regrade_to(room, variant, recompute_penalties=True)
    assert (after.score, after.regraded_at) == (0.95, room.now)
    room.change(variant.assignment_id, scoring="last", late_penalty=0.2)
    assert room.submission(sent.id).penalty == 0.05
    assert regrade_to(room, variant, recompute_penalties=True, never_lower=True).score == 0.95
    assert regrade_to(room, variant, recompute_penalties=True).score == 0.8
