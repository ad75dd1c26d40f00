import pytest

from grader.course.attempts import hints_and_solutions
from grader.course.problems import previews, problems
from grader.course.service import sandbox
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.service import Service
from grader.lms.exports import assignments as exports
from grader.lms.exports.quizzes import QuizOptions
from tests.support.classroom import Classroom, migrated_settings
from tests.support.viaduct import VIADUCT


@pytest.fixture
def room(tmp_path):
    service = Service(migrated_settings(tmp_path, lint_seconds=10, preview_seconds=2))
    room = Classroom(service)
    room.save_problem("viaduct", VIADUCT)
    yield room
    service.close()


def test_slow_working_is_refused_in_words_once_and_its_author_is_told(room, monkeypatch):
    assignment = room.assign(["viaduct"], hints="always")
    variant = room.draw(room.instructor, assignment, "viaduct")
    with pytest.raises(Conflict, match="takes too long to work through") as refusal:
        hints_and_solutions.next_hint(room.service, room.instructor, variant.id)
    assert refusal.value.code == "too-slow"
    assert room.variant(variant).hints_shown == 0

    monkeypatch.setattr(sandbox, "_ask", lambda *_: pytest.fail("It was worked again"))
    solution = hints_and_solutions.solution(room.service, room.instructor, variant.id)
    assert "takes too long" in solution.html and solution.answers["end"].formula
    (warning,) = problems.get_problem(room.service, room.instructor, "viaduct").warnings
    assert warning.code == "too-slow" and "students will not get" in warning.message


def test_a_preview_keeps_its_statement_and_answers_when_the_solution_is_too_slow(room, monkeypatch):
    # Only the solution is to run out of time, however busy the machine is.
    run = previews._run
    monkeypatch.setattr(previews, "_run", lambda *call: run(*call[:-1], 120))
    preview = previews.preview_source(room.service, room.instructor, VIADUCT)
    assert preview.presentation and preview.answers["end"].formula and preview.solution is None
    assert [(each.severity, each.code) for each in preview.findings] == [("warning", "too-slow")]


def test_an_export_is_stopped_inside_a_slow_solution(room, monkeypatch):
    monkeypatch.setattr(exports, "_SECONDS", 3)
    options = QuizOptions(variants=1, essays=True)
    with pytest.raises(Invalid, match="Leaving out the worked solutions"):
        exports.export_assignment(
            room.service, room.instructor, room.assign(["viaduct"]), "moodle", options
        )
