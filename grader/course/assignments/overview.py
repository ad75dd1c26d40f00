"""Assignments as one person sees them, with their own terms, attempts and scores."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal, cast

from sqlalchemy import and_, func, or_, select

from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.solution_warnings import assignment_warnings
from grader.course.attempts.student_work import IS_BEGUN, releases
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
    """Empty for a student until it opens."""
    points: float | None
    """Earned so far; unset until the person has started."""
    maximum: float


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
        (view,) = _views(tx, person_id or actor.person_id, [(assignment, course.title, role)])
        warnings = [] if role == "student" else assignment_warnings(tx, assignment)
        return AssignmentDetail(**vars(view), warnings=warnings)


def list_assignments(
    service: Service, actor: Actor, course_id: str | None = None, paging: Paging = FIRST_PAGE
) -> Page[AssignmentView]:
    """Of one course or of all the caller's, soonest due first."""
    is_actor = and_(
        CourseMember.course_id == Assignment.course_id, CourseMember.person_id == actor.person_id
    )
    query = (
        select(Assignment, Course.title, CourseMember.role)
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
        found = [(assignment, title, role) for assignment, title, role in rows]
        return paging.holding(_views(tx, actor.person_id, found), total)


def _views(
    tx: Transaction, person_id: str, found: Sequence[tuple[Assignment, str, str]]
) -> list[AssignmentView]:
    assignments = {assignment.id: assignment for assignment, _, _ in found}
    own_extensions = tx.session.scalars(select(Extension).where(Extension.person_id == person_id))
    extensions = {extension.assignment_id: extension for extension in own_extensions}
    terms = {key: terms_of(one, extensions.get(key)) for key, one in assignments.items()}
    problems = _progress(tx, person_id, assignments, terms)
    views = []
    for assignment, course_title, role in found:
        own, state = problems[assignment.id], _state(terms[assignment.id], tx.now)
        earned = [one.score * one.points for one in own if one.score is not None]
        views.append(
            AssignmentView(
                id=assignment.id,
                course_id=assignment.course_id,
                course_title=course_title,
                title=assignment.title,
                role=cast(Role, role),
                rules=rules_of(assignment),
                terms=terms[assignment.id],
                state=state,
                problems=[] if role == "student" and state == "upcoming" else own,
                points=rounded(sum(earned)) if earned else None,
                maximum=rounded(sum(one.points for one in own)),
            )
        )
    return views


def _progress(
    tx: Transaction, person_id: str, assignments: dict[str, Assignment], terms: dict[str, Terms]
) -> dict[str, list[ProblemProgress]]:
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
    )
    problems: dict[str, list[ProblemProgress]] = defaultdict(list)
    for row in rows:
        own_terms = terms[row.assignment_id]
        standing = None if row.standing is None else Standing.from_json(row.standing)
        released = releases(assignments[row.assignment_id], own_terms, standing, tx.now)
        problems[row.assignment_id].append(
            ProblemProgress(
                id=row.problem,
                title=row.title,
                version=row.version,
                points=row.points,
                variant_id=row.id,
                score=row.score,
                submissions=standing.submissions if standing else 0,
                attempts_left=_attempts_left(standing, own_terms.max_attempts),
                finished=standing is not None and standing.is_finished(own_terms.max_attempts),
                practice_available=released.practice,
                regraded_at=row.regraded_at,
                has_draft=row.id in drafts,
            )
        )
    return problems


def _attempts_left(standing: Standing | None, max_attempts: int | None) -> int | None:
    if standing is None or max_attempts is None:
        return max_attempts
    questions = list(standing.questions.values())
    unsolved = [question for question in questions if not question.solved] or questions
    return max(question.attempts_left(max_attempts) or 0 for question in unsolved)


def _state(terms: Terms, now: datetime) -> State:
    if not terms.has_opened(now):
        return "upcoming"
    if terms.has_closed(now):
        return "closed"
    return "late" if terms.due_at is not None and now > terms.due_at else "open"
