import time
from dataclasses import replace

import pytest

from grader.bank import bank
from grader.course.assignments import assignments, demo, overview
from grader.course.assignments.assignments import ProblemChoice
from grader.course.problems import previews, problems
from grader.course.regrading import regrades
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound
from grader.course.service.sandbox import Overran, Sandbox
from tests.support.classroom import CANTILEVER, DAY, START, tip_deflection


def publish(room, source, problem_id="new"):
    return problems.publish(room.service, room.instructor, problem_id, source)


def test_each_save_is_a_version_and_an_assignment_keeps_the_one_it_pinned(room):
    first = publish(room, CANTILEVER)
    assignment = room.assign(["new"])
    second = publish(room, CANTILEVER.replace("with a tip load", "corrected").encode("utf-16"))
    assert (first.version, second.version, second.title) == (1, 2, "Cantilever corrected")
    assert problems.get_problem(room.service, room.instructor, "new", 1).source == CANTILEVER
    assignments.update_assignment(
        room.service, room.instructor, assignment, problems=["tip", ProblemChoice("new", 5)]
    )
    assert room.draw(room.member(), assignment, "new").version == 1


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [("down: P", "down: Q", 11), ("type: fixed", "type: roller", 10), ("carries", "\x00", 6)],
)
def test_a_fault_refuses_the_problem_and_names_its_line(room, old, new, line):
    with pytest.raises(Invalid) as refusal:
        publish(room, CANTILEVER.replace(old, new))
    assert abs(refusal.value.faults[0].line - line) <= 1
    with pytest.raises(NotFound):
        problems.get_problem(room.service, room.instructor, "new")


def test_warnings_come_back_with_the_problem(room):
    floppy = publish(room, CANTILEVER.replace("50 MN*m^2", "50 kN*m^2"))
    assert floppy.warnings and all(one.severity == "warning" for one in floppy.warnings)
    assert problems.get_problem(room.service, room.instructor, "new").warnings == floppy.warnings


def test_work_that_overruns_is_killed_and_refused(room, monkeypatch):
    sandbox = Sandbox()
    sandbox.run("ready", {}, 60)
    started = time.monotonic()
    with pytest.raises(Overran):
        sandbox.run("check", {"problem": "p", "source": CANTILEVER, "seconds": 600}, 0.01)
    assert time.monotonic() - started < 30

    def overrun(*_):
        raise Overran

    monkeypatch.setattr(room.service.sandbox, "run", overrun)
    with pytest.raises(Invalid, match="took over"):
        publish(room, CANTILEVER)


def test_a_preview_shows_one_seeds_statement_answers_and_solution(room):
    preview = previews.preview_source(room.service, room.instructor, CANTILEVER, seed=7)
    expected = tip_deflection(preview.presentation.parameters)
    assert preview.answers["tip"].value == pytest.approx(expected)
    assert "<svg" in preview.presentation.figure_svg and preview.solution.html
    broken = previews.preview_source(room.service, room.instructor, "title: [", seed=7)
    assert broken.presentation is None and broken.findings[0].severity == "fault"


def test_problems_are_private_to_their_owner_and_closed_to_other_roles(room):
    colleague, _ = room.other_instructor()
    with pytest.raises(NotFound):
        problems.get_problem(room.service, colleague, "tip")
    with pytest.raises(Forbidden):
        problems.list_problems(room.service, room.member("assistant"))


def test_an_own_problem_comes_before_the_banks_for_its_owner_only(room):
    bank_id = next(iter(bank()))
    room.save_problem(bank_id, CANTILEVER)
    colleague, _ = room.other_instructor()
    assert problems.get_problem(room.service, room.instructor, bank_id).origin == "own"
    assert problems.get_problem(room.service, colleague, bank_id).origin == "bank"
    listed = problems.list_problems(room.service, room.instructor, search=bank_id).items
    assert [one.origin for one in listed if one.id == bank_id] == ["own"]


def test_a_changed_bank_reaches_an_assignment_only_by_a_regrade(room, tmp_path, monkeypatch):
    path = tmp_path / "shipped.yaml"
    path.write_text(CANTILEVER)
    entry = replace(next(iter(bank().values())), id="shipped", path=path)
    for module in (problems, regrades):
        monkeypatch.setattr(module, "bank", lambda: {"shipped": entry})
    assignment = room.assign(["shipped"])
    path.write_text(CANTILEVER.replace("A cantilever", "An upgraded cantilever"))
    variant = room.draw(room.member(), assignment, "shipped")
    assert "upgraded" not in variant.statement

    regrade = regrades.start_regrade(room.service, room.instructor, assignment, "shipped")
    room.run_jobs()
    regrades.confirm_regrade(room.service, room.instructor, regrade.id)
    room.run_jobs()
    assert "upgraded" in room.variant(variant).statement


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"problems": ["tipp"]}, "Did you mean “tip”"),
        ({"problems": ["tip", "tip"]}, "twice"),
        ({"problems": [ProblemChoice("tip", float("nan"))]}, "points"),
        ({"opens_at": START + DAY, "due_at": START}, "before it opens"),
        ({"due_at": START.replace(tzinfo=None)}, "zone"),
        ({"late_penalty": 20}, "from 0 to 1"),
        ({"title": " "}, "title is empty"),
    ],
)
def test_a_faulty_assignment_is_refused_with_the_cause(room, given, message):
    with pytest.raises(Invalid, match=message):
        room.assign(**given)
    assert overview.list_assignments(room.service, room.instructor).total == 0


def test_work_that_students_have_done_cannot_be_deleted_with_its_problem(any_room):
    room = any_room
    room.save_problem("other", CANTILEVER)
    student, variant = room.start()
    room.submit(student, variant, tip="1")
    target = (room.service, room.instructor, variant.assignment_id)
    with pytest.raises(Conflict, match="0 points"):
        assignments.update_assignment(*target, problems=["other"])
    with pytest.raises(Conflict, match="Hide it"):
        assignments.delete_assignment(*target)

    copy = assignments.copy_assignment(*target)
    room.submit(room.instructor, room.draw(room.instructor, copy.id), tip="1")
    assignments.delete_assignment(room.service, room.instructor, copy.id)
    assert overview.list_assignments(room.service, room.instructor).total == 1


def test_the_demo_can_be_tried_at_once_and_stays_deleted(room):
    assignment = demo.load_demo(room.service)
    view = overview.get_assignment(room.service, room.instructor, assignment)
    drawn = [room.draw(room.instructor, assignment, problem.id) for problem in view.problems]
    assert drawn and all(one.solution_available and one.closed_reason is None for one in drawn)
    assignments.delete_assignment(room.service, room.instructor, assignment)
    demo.load_demo(room.service)
    assert overview.list_assignments(room.service, room.instructor).total == 0
