"""Making and changing assignments."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any, assert_never

from sqlalchemy import ColumnElement, and_, func, or_, select

from grader.course.assignments.overview import AssignmentDetail, get_assignment
from grader.course.attempts.student_work import IS_BEGUN, assigned_problem
from grader.course.people.courses import default_course_id
from grader.course.problems.problems import Problem, author_of, stored_problem, version_to_pin
from grader.course.problems.shared import is_borrowed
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
_PREPARED_AHEAD = timedelta(days=1)


@dataclass(frozen=True)
class ProblemChoice:
    id: str
    points: float | None = None
    """Unset, a new problem is worth 1 and one already assigned keeps its points."""


@dataclass(frozen=True)
class PoolChoice:
    problems: Sequence[str]
    draw: int = 1
    points: float | None = None
    """For each problem drawn. Unset, as for the first of them that is already assigned, or 1."""


Entry = str | ProblemChoice | PoolChoice


@dataclass(frozen=True)
class _Place:
    problem: str
    points: float | None
    pool: int | None = None
    pool_draw: int = 1
    pool_size: int = 1


def create_assignment(
    service: Service,
    actor: Actor,
    title: str,
    problems: Sequence[Entry],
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
    problems: Sequence[Entry] | None = None,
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
        _plan_preparing(tx, assignment)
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
        copy = tx.session.get_one(Assignment, copy_id)
        copy.hidden = True
        _plan_preparing(tx, copy)
    return get_assignment(service, actor, copy_id)


def pinned_problem(service: Service, actor: Actor, assignment_id: str, problem: str) -> Problem:
    """The text that the assignment uses, for its staff, whoever wrote it."""
    with service.read() as tx:
        require_assignment(tx, actor, assignment_id, STAFF)
        assigned = assigned_problem(tx, assignment_id, problem)
        pinned = tx.session.get_one(ProblemVersion, assigned.version_id)
        if is_borrowed(assigned, pinned, author_of(actor)):
            return replace(stored_problem(pinned), id=assigned.problem, origin="shared")
        return stored_problem(pinned)


def add_assignment(tx: Transaction, course_id: str, title: str, rules: Rules) -> Assignment:
    assignment = Assignment(
        id=new_id(),
        course_id=course_id,
        title=checked_line(title, "title"),
        created_at=tx.now,
        **vars(checked_rules(rules)),
    )
    _plan_preparing(tx, assignment)
    tx.session.add(assignment)
    tx.session.flush()
    return assignment


def copy_into(
    tx: Transaction, assignment_id: str, course_id: str, rules: Rules | None = None
) -> str:
    """With the original's rules, unless others are given."""
    original = tx.session.get_one(Assignment, assignment_id)
    copy = add_assignment(tx, course_id, original.title, rules or rules_of(original))
    copied = set(AssignedProblem.__table__.columns.keys()) - {"id", "assignment_id"}
    tx.session.add_all(
        AssignedProblem(assignment_id=copy.id, **{name: getattr(assigned, name) for name in copied})
        for assigned in _assigned(tx, original).values()
    )
    tx.session.flush()
    return copy.id


def set_problems(
    tx: Transaction, actor: Actor, assignment: Assignment, problems: Sequence[Entry]
) -> bool:
    """Returns whether what any problem is worth has changed."""
    present = _assigned(tx, assignment)
    places = _checked_places(problems, present)
    points_before = {name: _worth(assigned) for name, assigned in present.items()}
    points_after = {}
    for position, place in enumerate(places):
        assigned = present.pop(place.problem, None)
        if assigned is None:
            assigned = AssignedProblem(
                assignment_id=assignment.id,
                problem=place.problem,
                version_id=version_to_pin(tx, author_of(actor), place.problem).id,
                points=1.0,
            )
        assigned.position, assigned.pool = position, place.pool
        assigned.pool_draw, assigned.pool_size = place.pool_draw, place.pool_size
        if place.points is not None:
            assigned.points = place.points
        tx.session.add(assigned)
        points_after[place.problem] = _worth(assigned)
    for removed in present.values():
        if _has_student_work(tx, assignment, IssuedVariant.assigned_problem_id == removed.id):
            raise Conflict(
                f"Students have work on “{removed.problem}”. Give it 0 points instead.",
                code="has-work",
            )
        tx.session.delete(removed)
    if any(place.pool for place in places):
        _require_draws_to_fit(tx, assignment)
    return points_after != points_before


def _worth(assigned: AssignedProblem) -> tuple[float, int, int]:
    return assigned.points, assigned.pool_draw, assigned.pool_size


def _require_draws_to_fit(tx: Transaction, assignment: Assignment) -> None:
    """Otherwise a student would lose a problem that they have begun, or earn over the maximum."""
    overdrawn = tx.session.execute(
        select(AssignedProblem.pool, func.count())
        .join(IssuedVariant, IssuedVariant.assigned_problem_id == AssignedProblem.id)
        .where(AssignedProblem.assignment_id == assignment.id, AssignedProblem.pool.is_not(None))
        .where(IssuedVariant.practice_number == 0, IS_BEGUN, _is_a_students(assignment))
        .group_by(AssignedProblem.pool, AssignedProblem.pool_draw, IssuedVariant.person_id)
        .having(func.count() > AssignedProblem.pool_draw)
        .limit(1)
    ).first()
    if overdrawn is not None:
        pool, begun = overdrawn
        raise Conflict(
            f"A student already has {begun} problems of pool {pool}, so it cannot draw fewer.",
            code="has-work",
        )


def _plan_preparing(tx: Transaction, assignment: Assignment) -> None:
    assignment.prepare_at = None
    if assignment.time_limit_minutes is not None and not assignment.hidden:
        assignment.prepare_at = (assignment.opens_at or tx.now) - _PREPARED_AHEAD


def _change_rules(
    tx: Transaction, assignment: Assignment, rules: Rules | Mapping[str, Any]
) -> None:
    before = rules_of(assignment)
    after = checked_rules(rules if isinstance(rules, Rules) else replace(before, **rules))
    for name, value in vars(after).items():
        setattr(assignment, name, value)
    if after.feedback != before.feedback:
        assignment.released_at = None
    # A limit moves the due date of a student who has an allowance.
    scored_by = ("scoring", "due_at", "time_limit_minutes")
    if any(getattr(after, name) != getattr(before, name) for name in scored_by):
        rescore(tx, assignment)
    if after != before and {before.feedback, after.feedback} != {"immediate"}:
        report_scores(tx, assignment, None)


def _checked_places(
    entries: Sequence[Entry], present: Mapping[str, AssignedProblem]
) -> list[_Place]:
    places: list[_Place] = []
    pools = 0
    for entry in entries:
        match entry:
            case str():
                places.append(_Place(entry, None))
            case ProblemChoice():
                places.append(_Place(entry.id, entry.points))
            case PoolChoice():
                pools += 1
                places += _pool_places(entry, pools, present)
            case _:
                assert_never(entry)
    if not 1 <= len(places) <= MOST_PROBLEMS:
        raise Invalid(f"Choose from 1 to {MOST_PROBLEMS} problems.", field="problems")
    chosen: set[str] = set()
    for place in places:
        shown = checked_line(place.problem, "problems")
        if place.problem in chosen:
            raise Invalid(f"“{shown}” is chosen twice.", field="problems")
        if place.points is not None:
            check_range(place.points, "points", 0, MOST_POINTS)
        chosen.add(place.problem)
    return places


def _pool_places(
    pool: PoolChoice, number: int, present: Mapping[str, AssignedProblem]
) -> list[_Place]:
    size, points = len(pool.problems), pool.points
    if not 1 <= pool.draw <= size:
        raise Invalid(
            f"Pool {number} holds {size}, so it cannot draw {pool.draw}.", field="problems"
        )
    if points is None:
        points = next((present[name].points for name in pool.problems if name in present), 1.0)
    return [_Place(name, points, number, pool.draw, size) for name in pool.problems]


def _assigned(tx: Transaction, assignment: Assignment) -> dict[str, AssignedProblem]:
    query = select(AssignedProblem).where(AssignedProblem.assignment_id == assignment.id)
    return {assigned.problem: assigned for assigned in tx.session.scalars(query)}


def _has_student_work(tx: Transaction, assignment: Assignment, among: ColumnElement[bool]) -> bool:
    # Locked first, so that a submission arriving now is either seen here or refused.
    tx.session.execute(select(IssuedVariant.id).where(among).with_for_update())
    started = or_(IssuedVariant.submitted_at.is_not(None), IssuedVariant.score.is_not(None))
    if assignment.time_limit_minutes is not None:
        # What they are typing will be handed in.
        started = IS_BEGUN
    query = select(IssuedVariant.id).where(among, started, _is_a_students(assignment))
    return tx.session.scalar(query.limit(1)) is not None


def _is_a_students(assignment: Assignment) -> ColumnElement[bool]:
    by_staff = and_(
        CourseMember.course_id == assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role != "student",
    )
    return ~select(CourseMember).where(by_staff).exists()
