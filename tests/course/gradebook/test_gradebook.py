import csv
import io

import pytest

from grader.course.assignments.assignments import ProblemChoice
from grader.course.gradebook import gradebook, statistics
from grader.course.service.paging import Paging
from grader.course.service.spreadsheet import inert
from tests.support.classroom import UNREADABLE, WRONG, right, tip_deflection


def test_the_export_has_points_for_those_who_started_and_keeps_text_as_text(any_room):
    room = any_room
    assignment = room.assign([ProblemChoice("tip", 10)], title="=1+1")
    student = room.member(name='=HYPERLINK("x")', email="a@example.edu", student_id="+7")
    room.member(name="Étudiant 2", email="b@example.edu")
    variant = room.draw(student, assignment)
    room.answer(student, variant, tip=right(variant)["tip"])
    data = gradebook.gradebook_csv(room.service, room.instructor, room.course_id)
    assert data.startswith(b"\xef\xbb\xbf")
    heading, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert heading[4:] == ["'=1+1 (out of 10)", "Total (out of 10)"]
    assert sorted(rows) == [
        ['\'=HYPERLINK("x")', "'+7", "a@example.edu", "", "7.5", "7.5"],
        ["Étudiant 2", "", "b@example.edu", "", "", "0"],
    ]


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        ("@SUM(A1)", "'@SUM(A1)"),
        (" -2", "' -2"),
        ("＝1", "'＝1"),
        ("a;=1+1", "a;'=1+1"),
        ("Jean-Luc", "Jean-Luc"),
    ],
)
def test_no_cell_starts_a_formula(text, cell):
    assert inert(text) == cell


def test_a_page_of_the_gradebook_leads_to_each_students_variant(room):
    assignment = room.assign()
    drawn = [room.draw(room.member(), assignment) for _ in range(3)]
    room.submit(room.instructor, drawn[2], tip="1")
    book = gradebook.assignment_gradebook(room.service, room.instructor, assignment, Paging(2, 2))
    (row,) = book.rows.items
    cell = row.problems["tip"]
    assert (book.rows.total, cell.variant_id, cell.pending, row.total) == (3, drawn[2].id, 1, None)


def test_statistics_count_each_student_once_for_a_mistake_and_leave_out_staff(any_room):
    room = any_room
    assignment = room.assign()
    for actor, texts in [
        (room.member(), ["right"]),
        (room.member(), ["flipped", "flipped", "right"]),
        (room.member(), [UNREADABLE, WRONG]),
        (room.member(), []),
        (room.instructor, ["flipped"]),
    ]:
        variant = room.draw(actor, assignment)
        value = tip_deflection(variant.parameters)
        named = {"right": f"{value:.4g}", "flipped": f"{-value:.4g}"}
        for text in texts:
            room.answer(actor, variant, tip=named.get(text, text))
    (problem,) = statistics.assignment_statistics(room.service, room.instructor, assignment)
    tip, reaction = problem.questions
    assert (problem.opened, problem.started, problem.mean_score) == (4, 3, 0.5)
    assert (tip.students, tip.solved, tip.solved_first_time, tip.invalid_answers) == (3, 2, 1, 1)
    assert tip.mean_attempts == pytest.approx(5 / 3)
    assert [(one.mistake, one.students) for one in tip.mistakes] == [("sign", 1)]
    assert (reaction.students, reaction.mean_score) == (0, None)


def test_statistics_count_the_suspects_of_an_answer_that_names_no_mistake(room):
    assignment, actor = room.assign(), room.member()
    variant = room.draw(actor, assignment)
    for _ in range(2):
        room.answer(actor, variant, tip=f"{-1000 * tip_deflection(variant.parameters):.6g}")
    (problem,) = statistics.assignment_statistics(room.service, room.instructor, assignment)
    tip = problem.questions[0]
    assert not tip.mistakes
    assert {(one.mistake, one.students) for one in tip.suspects} >= {
        ("sign", 1),
        ("unit-prefix", 1),
    }
