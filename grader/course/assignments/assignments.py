"""Making and changing assignments."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlalchemy import ColumnElement, and_, or_, select

from grader.course.assignments.overview import AssignmentDetail, get_assignment
from grader.course.attempts.student_work import assigned_problem
from grader.course.people.courses import default_course_id
from grader.course.problems.problems import Problem, author_of, stored_problem, version_to_pin
from grader.course.rules.rules import Rules, checked_rules, rules_of
from grader.course.scoring.scores import report_scores, rescore
from grader.course.service.access import INSTRUCTORS, STAFF, Actor, require_assignment, require_role
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.inputs import check_range, checked_line
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    IssuedVariant,
    ProblemVersion,
)

MOST_PROBLEMS = 200
MOST_POINTS = 100_000
_DEFAULT_RULES = Rules()


@dataclass(frozen=True)
class ProblemChoice:
    id: str
    points: float | None = None
    """Unset, a new problem is worth 1 and one already assigned keeps its points."""


def create_assignment(
    service: Service,
    actor: Actor,
    title: str,
    problems: Sequence[str | ProblemChoice],
    rules: Rules = _DEFAULT_RULES,
    course_id: str | None = None,
) -> AssignmentDetail:
    if course_id is None:
        course_id = default_course_id(service, actor)
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        assignment = add_assignment(tx, course_id, title, rules)
        set_problems(tx, actor, assignment, problems)
    return get_assignment(service, actor, assignment.id)


def update_assignment(
    service: Service,
    actor: Actor,
    assignment_id: str,
    *,
    title: str | None = None,
    problems: Sequence[str | ProblemChoice] | None = None,
    rules: Rules | Mapping[str, Any] | None = None,
) -> AssignmentDetail:
    """Changes what is given; a mapping changes only the rules that it names.

    A problem that stays keeps its pinned version.
    """
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS, lock=True)
        if title is not None:
            assignment.title = checked_line(title, "title")
        if problems is not None:
            points_changed = set_problems(tx, actor, assignment, problems)
        if rules is not None:
            _change_rules(tx, assignment, rules)
        if problems is not None and points_changed:
            report_scores(tx, assignment, None)
    return get_assignment(service, actor, assignment_id)


def delete_assignment(service: Service, actor: Actor, assignment_id: str) -> None:
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS, lock=True)
        if _has_student_work(tx, assignment, IssuedVariant.assignment_id == assignment.id):
            raise Conflict(
                "Students have work in this assignment. Hide it instead.", code="has-work"
            )
        tx.session.delete(assignment)


def copy_assignment(
    service: Service, actor: Actor, assignment_id: str, course_id: str | None = None
) -> AssignmentDetail:
    """A hidden copy with the same versions and rules, and no work."""
    with service.write() as tx:
        original, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS)
        course_id = original.course_id if course_id is None else course_id
        require_role(tx, actor, course_id, INSTRUCTORS)
        copy_id = copy_into(tx, assignment_id, course_id)
        tx.session.get_one(Assignment, copy_id).hidden = True
    return get_assignment(service, actor, copy_id)


def pinned_problem(service: Service, actor: Actor, assignment_id: str, problem: str) -> Problem:
    """The text that the assignment uses, for its staff, whoever wrote it."""
    with service.read() as tx:
        require_assignment(tx, actor, assignment_id, STAFF)
        version_id = assigned_problem(tx, assignment_id, problem).version_id
        return stored_problem(tx.session.get_one(ProblemVersion, version_id))


def add_assignment(tx: Transaction, course_id: str, title: str, rules: Rules) -> Assignment:
    assignment = Assignment(
        id=new_id(),
        course_id=course_id,
        title=checked_line(title, "title"),
        created_at=tx.now,
        **vars(checked_rules(rules)),
    )
    tx.session.add(assignment)
    tx.session.flush()
    return assignment


def copy_into(tx: Transaction, assignment_id: str, course_id: str) -> str:
    original = tx.session.get_one(Assignment, assignment_id)
    copy = add_assignment(tx, course_id, original.title, rules_of(original))
    tx.session.add_all(
        AssignedProblem(
            assignment_id=copy.id,
            problem=assigned.problem,
            version_id=assigned.version_id,
            position=assigned.position,
            points=assigned.points,
        )
        for assigned in _assigned(tx, original).values()
    )
    tx.session.flush()
    return copy.id


def set_problems(
    tx: Transaction, actor: Actor, assignment: Assignment, problems: Sequence[str | ProblemChoice]
) -> bool:
    """Returns whether what any problem is worth has changed."""
    choices = _checked_choices(problems)
    present = _assigned(tx, assignment)
    points_before = {name: assigned.points for name, assigned in present.items()}
    points_after = {}
    for position, choice in enumerate(choices):
        assigned = present.pop(choice.id, None)
        if assigned is None:
            assigned = AssignedProblem(
                assignment_id=assignment.id,
                problem=choice.id,
                version_id=version_to_pin(tx, author_of(actor), choice.id).id,
                points=1.0,
            )
        assigned.position = position
        if choice.points is not None:
            assigned.points = choice.points
        tx.session.add(assigned)
        points_after[choice.id] = assigned.points
    for removed in present.values():
        if _has_student_work(tx, assignment, IssuedVariant.assigned_problem_id == removed.id):
            raise Conflict(
                f"Students have answered “{removed.problem}”. Give it 0 points instead.",
                code="has-work",
            )
        tx.session.delete(removed)
    return points_after != points_before


def _change_rules(
    tx: Transaction, assignment: Assignment, rules: Rules | Mapping[str, Any]
) -> None:
    before = rules_of(assignment)
    after = checked_rules(rules if isinstance(rules, Rules) else replace(before, **rules))
    for name, value in vars(after).items():
        setattr(assignment, name, value)
    if (after.scoring, after.due_at) != (before.scoring, before.due_at):
        rescore(tx, assignment)


def _checked_choices(problems: Sequence[str | ProblemChoice]) -> list[ProblemChoice]:
    if not 1 <= len(problems) <= MOST_PROBLEMS:
        raise Invalid(f"Choose from 1 to {MOST_PROBLEMS} problems.", field="problems")
    choices: dict[str, ProblemChoice] = {}
    for problem in problems:
        choice = ProblemChoice(problem) if isinstance(problem, str) else problem
        shown = checked_line(choice.id, "problems")
        if choice.id in choices:
            raise Invalid(f"“{shown}” is chosen twice.", field="problems")
        if choice.points is not None:
            check_range(choice.points, "points", 0, MOST_POINTS)
        choices[choice.id] = choice
    return list(choices.values())


def _assigned(tx: Transaction, assignment: Assignment) -> dict[str, AssignedProblem]:
    query = select(AssignedProblem).where(AssignedProblem.assignment_id == assignment.id)
    return {assigned.problem: assigned for assigned in tx.session.scalars(query)}


def _has_student_work(tx: Transaction, assignment: Assignment, among: ColumnElement[bool]) -> bool:
    # Locked first, so that a submission arriving now is either seen here or refused.
    tx.session.execute(select(IssuedVariant.id).where(among).with_for_update())
    by_staff = and_(
        CourseMember.course_id == assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role != "student",
    )
    started = or_(IssuedVariant.submitted_at.is_not(None), IssuedVariant.score.is_not(None))
    query = select(IssuedVariant.id).where(
        among, started, ~select(CourseMember).where(by_staff).exists()
    )
    return tx.session.scalar(query.limit(1)) is not None
