"""Students whose variants have different questions."""

from grader.course.gradebook.statistics import assignment_statistics
from tests.support.either_end import EITHER, handbook
from tests.support.regrading import edited, regrade_to


def test_students_with_different_questions_are_scored_counted_and_regraded_on_their_own(room):
    room.save_problem("tip", edited(EITHER, ("ask: reaction(0)", "ask: 2*reaction(0)")))
    assignment, drawn = room.assign(), {}
    while len(drawn) < 2:
        student = room.member()
        variant = room.draw(student, assignment)
        drawn.setdefault("couple" in variant.questions, (student, variant))
    for is_clamped, (student, variant) in drawn.items():
        right = handbook(variant.parameters["w"]["value"], is_clamped)
        room.answer(student, variant, **{name: f"{value:.6g}" for name, value in right.items()})
        assert room.variant(variant).score == (0.75 if is_clamped else 0.5)
    (problem,) = assignment_statistics(room.service, room.instructor, assignment)
    counts = {each.question: each.students for each in problem.questions}
    assert counts == {"left": 2, "couple": 1, "turn": 1}

    # The switch is renamed and can no longer be drawn as it was.
    corrected = edited(EITHER, ("clamped", "wall"), ("[0, 1]", "[1]"))
    regrade_to(room, drawn[True][1], corrected)
    for _, variant in drawn.values():
        now = room.variant(variant)
        assert (list(now.questions), now.score) == (list(variant.questions), 1)
