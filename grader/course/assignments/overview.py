"""Assignments as one person sees them, with their own terms, attempts and scores."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal, cast

from sqlalchemy import and_, func, or_, select

from grader.course.assignments.fairness import fairness_warnings
from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.pools import dealt
from grader.course.attempts.solution_warnings import assignment_warnings
from grader.course.attempts.student_work import IS_BEGUN, releases
from grader.course.attempts.withholding import concealed
from grader.course.rules.rules import Rules, Terms, rules_of, terms_of
from grader.course.scoring.scores import rounded
from grader.course.scoring.standing import Standing
from grader.course.service.access import (
    STAFF,
    Actor,
    Role,
    check_role,
    require_assignment,
    require_member,
    require_role,
)
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    Course,
    CourseMember,
    Extension,
    IssuedVariant,
    ProblemVersion,
)

State = Literal["upcoming", "open", "late", "closed"]


@dataclass(frozen=True)
class ProblemProgress:
    id: str
    title: str
    version: int
    points: float
    variant_id: str | None
    """Unset until the person first opens the problem, or is given a score for it."""
    score: float | None
    """From 0 to 1; unset until there is a mark or an override."""
    submissions: int
    attempts_left: int | None
    """The most that any unsolved question has; unset when there is no limit."""
    finished: bool
    practice_available: bool
    regraded_at: datetime | None
    """When a regrade last changed its marks."""
    has_draft: bool
    """Whether an unsolved question has an answer that was typed and never submitted."""
    pool: int | None = None
    """The number of the pool that it is in, from 1."""


@dataclass(frozen=True)
class Pool:
    pool: list[str]
    draw: int
    points: float
    """For each problem drawn."""


@dataclass(frozen=True)
class AssignmentView:
    id: str
    course_id: str
    course_title: str
    title: str
    role: Role
    """The caller's."""
    rules: Rules
    terms: Terms
    state: State
    problems: list[ProblemProgress]
    """A student's own, and none until it opens or they start the test. Staff see every pool's."""
    problem_count: int
    """How many each student has."""
    pools: list[Pool]
    """Empty for a student."""
    points: float | None
    """Earned so far; unset until the person has started."""
    maximum: float
    withheld: bool
    """Whether the person's marks are withheld. If so, a student gets no score or points."""
    released_at: datetime | None
    added_minutes: int
    """The extra time that the whole class has been given."""


@dataclass(frozen=True)
class AssignmentDetail(AssignmentView):
    warnings: list[str]
    """For staff: what the rules lead to that the instructor may not intend."""


def get_assignment(
    service: Service, actor: Actor, assignment_id: str, person_id: str | None = None
) -> AssignmentDetail:
    """Staff may name a member, to see that person's terms and progress."""
    with service.read() as tx:
        assignment, role = require_assignment(tx, actor, assignment_id)
        if person_id is not None and person_id != actor.person_id:
            check_role(role, STAFF)
            require_member(tx, assignment.course_id, person_id)
        course = tx.session.get_one(Course, assignment.course_id)
        found = [(assignment, course, role)]
        (view,) = _views(tx, person_id or actor.person_id, found, actor)
        warnings = []
        if role != "student":
            warnings = assignment_warnings(tx, assignment) + fairness_warnings(tx, assignment)
        return AssignmentDetail(**vars(view), warnings=warnings)


def list_assignments(
    service: Service, actor: Actor, course_id: str | None = None, paging: Paging = FIRST_PAGE
) -> Page[AssignmentView]:
    """Of one course or of all the caller's, soonest due first."""
    is_actor = and_(
        CourseMember.course_id == Assignment.course_id, CourseMember.person_id == actor.person_id
    )
    query = (
        select(Assignment, Course, CourseMember.role)
        .join(Course, Course.id == Assignment.course_id)
        .join(CourseMember, is_actor)
        .where(CourseMember.active, or_(~Assignment.hidden, CourseMember.role != "student"))
    )
    with service.read() as tx:
        if course_id is not None:
            require_role(tx, actor, course_id)
        if only := course_id or actor.only_course_id:
            query = query.where(Assignment.course_id == only)
        total = tx.session.execute(select(func.count()).select_from(query.subquery())).scalar_one()
        rows = tx.session.execute(
            query.order_by(Assignment.due_at.nulls_last(), Assignment.created_at, Assignment.id)
            .offset(paging.offset)
            .limit(paging.per_page)
        )
        found = [(assignment, course, role) for assignment, course, role in rows]
        return paging.holding(_views(tx, actor.person_id, found, actor), total)


def _views(
    tx: Transaction, person_id: str, found: Sequence[tuple[Assignment, Course, str]], caller: Actor
) -> list[AssignmentView]:
    assignments = {assignment.id: assignment for assignment, _, _ in found}
    own_extensions = tx.session.scalars(select(Extension).where(Extension.person_id == person_id))
    extensions = {extension.assignment_id: extension for extension in own_extensions}
    terms = {
        key: terms_of(one, extensions.get(key), _time_factor(tx, one, person_id))
        for key, one in assignments.items()
    }
    hidden = {
        one.id
        for one, _, role in found
        if role == "student" and terms[one.id].withholds_marks(tx.now)
    }
    problems, pools = _progress(tx, person_id, assignments, terms, hidden)
    views = []
    for assignment, course, role in found:
        own, state = problems[assignment.id], _state(terms[assignment.id], tx.now)
        own_pools, rules = pools[assignment.id], rules_of(assignment)
        points = [one.points for one in own if one.pool is None]
        points += [pool.points for pool in own_pools for _ in range(pool.draw)]
        if own_pools and (role == "student" or person_id != caller.person_id):
            drawn = {one.problem for one in dealt(tx, assignment.id, [person_id])[person_id]}
            own = [one for one in own if one.id in drawn]
        is_shut = state == "upcoming" or terms[assignment.id].awaits_start
        earned = [one.score * one.points for one in own if one.score is not None]
        views.append(
            AssignmentView(
                id=assignment.id,
                course_id=assignment.course_id,
                course_title=course.title,
                title=assignment.title,
                role=cast(Role, role),
                rules=replace(rules, access_code=None) if role == "student" else rules,
                terms=terms[assignment.id],
                state="closed" if course.archived_at else state,
                problems=[] if role == "student" and is_shut else own,
                problem_count=len(points),
                pools=[] if role == "student" else own_pools,
                points=rounded(sum(earned)) if earned else None,
                maximum=rounded(sum(points)),
                withheld=terms[assignment.id].withholds_marks(tx.now),
                released_at=assignment.released_at,
                added_minutes=assignment.added_minutes,
            )
        )
    return views


def _time_factor(tx: Transaction, assignment: Assignment, person_id: str) -> float:
    if assignment.time_limit_minutes is None:
        return 1.0
    return tx.session.get_one(CourseMember, (assignment.course_id, person_id)).time_factor


def _progress(
    tx: Transaction,
    person_id: str,
    assignments: dict[str, Assignment],
    terms: dict[str, Terms],
    hidden: set[str],
) -> tuple[dict[str, list[ProblemProgress]], dict[str, list[Pool]]]:
    """By assignment, every problem and the pools. Those `hidden` are given without marks."""
    own_variant = and_(
        IssuedVariant.assigned_problem_id == AssignedProblem.id,
        IssuedVariant.person_id == person_id,
        IssuedVariant.practice_number == 0,
        IS_BEGUN,
    )
    drafts = unsubmitted(
        tx, IssuedVariant.person_id == person_id, IssuedVariant.assignment_id.in_(assignments)
    )
    rows = tx.session.execute(
        select(
            AssignedProblem.assignment_id,
            AssignedProblem.problem,
            AssignedProblem.points,
            AssignedProblem.pool,
            AssignedProblem.pool_draw,
            ProblemVersion.title,
            ProblemVersion.version,
            IssuedVariant.id,
            IssuedVariant.score,
            IssuedVariant.standing,
            IssuedVariant.regraded_at,
        )
        .join(ProblemVersion, ProblemVersion.id == AssignedProblem.version_id)
        .outerjoin(IssuedVariant, own_variant)
        .where(AssignedProblem.assignment_id.in_(assignments))
        .order_by(AssignedProblem.position)
    ).all()
    pools: dict[str, list[Pool]] = defaultdict(list)
    problems: dict[str, list[ProblemProgress]] = defaultdict(list)
    for row in rows:
        own_terms = terms[row.assignment_id]
        standing = None if row.standing is None else Standing.from_json(row.standing)
        is_hidden, own_pools = row.assignment_id in hidden, pools[row.assignment_id]
        if standing is not None and is_hidden:
            standing = concealed(tx, row.id, standing)
        if row.pool is not None:
            if row.pool > len(own_pools):
                own_pools.append(Pool([], row.pool_draw, row.points))
            own_pools[-1].pool.append(row.problem)
        released = releases(assignments[row.assignment_id], own_terms, standing, tx.now)
        problems[row.assignment_id].append(
            ProblemProgress(
                id=row.problem,
                title=row.title,
                version=row.version,
                points=row.points,
                variant_id=row.id,
                score=None if is_hidden else row.score,
                submissions=standing.submissions if standing else 0,
                attempts_left=_attempts_left(standing, own_terms.max_attempts),
                finished=standing is not None
                and not is_hidden
                and standing.is_finished(own_terms.max_attempts),
                practice_available=released.practice,
                regraded_at=None if is_hidden else row.regraded_at,
                has_draft=row.id in drafts,
                pool=row.pool,
            )
        )
    return problems, pools


def _attempts_left(standing: Standing | None, max_attempts: int | None) -> int | None:
    if standing is None or max_attempts is None:
        return max_attempts
    questions = list(standing.questions.values())
    unsolved = [question for question in questions if not question.solved] or questions
    return max(question.attempts_left(max_attempts) or 0 for question in unsolved)


def _state(terms: Terms, now: datetime) -> State:
    if not terms.has_opened(now):
        return "upcoming"
    if terms.has_closed(now) or terms.is_out_of_time(now):
        return "closed"
    return "late" if terms.due_at is not None and now > terms.due_at else "open"
