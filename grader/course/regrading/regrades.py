"""Regrading one problem of an assignment: preview first, then confirm."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, cast

from sqlalchemy import and_, delete, func, or_, select

from grader.bank import bank
from grader.corrections.given_change import GivenChange
from grader.course.attempts.student_work import assigned_problem
from grader.course.people.members import BY_NAME
from grader.course.problems.problems import BANK, author_of, stored_version, version_to_pin
from grader.course.problems.shared import is_borrowed, shared_with
from grader.course.service.access import (
    INSTRUCTORS,
    STAFF,
    Actor,
    Role,
    require_assignment,
    role_in,
)
from grader.course.service.errors import Conflict, NotFound
from grader.course.service.inputs import checked_id
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import REGRADE_JOB, Service, Transaction
from grader.store.base import new_id
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    IssuedVariant,
    ProblemVersion,
    Regrade,
    RegradeChange,
)

RegradeStatus = Literal["previewing", "ready", "applying", "applied", "cancelled", "failed"]


@dataclass(frozen=True)
class QuestionChange:
    question: str
    before: float | None
    after: float | None


@dataclass(frozen=True)
class QuestionTally:
    question: str
    raised: int
    lowered: int


@dataclass(frozen=True)
class RegradeView:
    id: str
    assignment_id: str
    problem: str
    version: int
    """The version that it moves to."""
    status: RegradeStatus
    done: int
    total: int
    """With `done`, the people dealt with so far in previewing, or in applying."""
    raised: int
    lowered: int
    skipped: int
    """Students whose values do not fit the new version. They keep the old one, and its marks."""
    requested_by: str
    created_at: datetime
    confirmed_at: datetime | None
    failure: str | None
    never_lower: bool
    recompute_penalties: bool
    questions: list[QuestionTally]
    """How many students' scores rise and fall, for each question on which any do."""
    givens: list[GivenChange]
    """Those that differ from the version that the assignment had."""


@dataclass(frozen=True)
class ScoreChange:
    person_id: str
    name: str
    student_id: str
    variant_id: str
    before: float | None
    after: float | None
    error: str | None
    questions: list[QuestionChange]
    """Those whose scores change."""


def start_regrade(
    service: Service,
    actor: Actor,
    assignment_id: str,
    problem: str,
    *,
    version: int | None = None,
    replacement: str | None = None,
    never_lower: bool = False,
    recompute_penalties: bool = False,
) -> RegradeView:
    """Starts the preview, which changes nothing.

    The target is the problem's latest version, or `version`, or that of another problem named as
    its `replacement`, such as a corrected copy of a bank problem.
    """
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, INSTRUCTORS, lock=True)
        assigned = assigned_problem(tx, assignment_id, problem)
        target = _target(tx, actor, assignment, assigned, replacement, version)
        unfinished = select(Regrade).where(
            Regrade.assigned_problem_id == assigned.id,
            Regrade.status.not_in(("applied", "cancelled")),
        )
        for earlier in tx.session.scalars(unfinished).all():
            _cancel(tx, earlier)
        regrade = Regrade(
            id=new_id(),
            assigned_problem_id=assigned.id,
            version_id=target.id,
            requested_by=actor.name,
            created_at=tx.now,
            never_lower=never_lower,
            recompute_penalties=recompute_penalties,
        )
        _begin(tx, regrade, "previewing")
        tx.session.add(regrade)
    return get_regrade(service, actor, regrade.id)


def confirm_regrade(service: Service, actor: Actor, regrade_id: str) -> RegradeView:
    """Moves the pin at once; scores follow in batches. Also resumes one that failed part way."""
    with service.write() as tx:
        regrade, assigned, _ = _load(tx, actor, regrade_id, INSTRUCTORS, lock=True)
        if regrade.status == "failed" and regrade.confirmed_at is not None:
            _wake(tx, regrade, "applying")
        elif regrade.status == "ready":
            assigned.version_id = regrade.version_id
            regrade.confirmed_at = tx.now
            _begin(tx, regrade, "applying")
        elif regrade.status not in ("applying", "applied"):
            raise Conflict(
                f"This regrade is {regrade.status}. Only a finished preview can be confirmed.",
                code="not-ready",
            )
    return get_regrade(service, actor, regrade_id)


def cancel_regrade(service: Service, actor: Actor, regrade_id: str) -> RegradeView:
    with service.write() as tx:
        regrade, _, _ = _load(tx, actor, regrade_id, INSTRUCTORS, lock=True)
        if regrade.confirmed_at is not None:
            raise Conflict("It is confirmed. To undo it, regrade to the earlier version.")
        _cancel(tx, regrade)
    return get_regrade(service, actor, regrade_id)


def get_regrade(service: Service, actor: Actor, regrade_id: str) -> RegradeView:
    with service.read() as tx:
        return _view(tx, *_load(tx, actor, regrade_id, STAFF))


def list_regrades(
    service: Service, actor: Actor, assignment_id: str, paging: Paging = FIRST_PAGE
) -> Page[RegradeView]:
    """Newest first."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        rows = tx.session.execute(
            select(Regrade, AssignedProblem)
            .join(AssignedProblem, AssignedProblem.id == Regrade.assigned_problem_id)
            .where(AssignedProblem.assignment_id == assignment_id)
            .order_by(Regrade.created_at.desc(), Regrade.id)
        ).all()
        shown = paging.cut(rows).items
        views = [_view(tx, regrade, assigned, assignment) for regrade, assigned in shown]
        return paging.holding(views, len(rows))


def list_changes(
    service: Service, actor: Actor, regrade_id: str, paging: Paging = FIRST_PAGE
) -> Page[ScoreChange]:
    """The students whose scores change, or who are skipped."""
    with service.read() as tx:
        regrade, _, assignment = _load(tx, actor, regrade_id, STAFF)
        return paging.cut(_changes(tx, regrade, assignment))


def _load(
    tx: Transaction, actor: Actor, regrade_id: str, allowed: tuple[Role, ...], lock: bool = False
) -> tuple[Regrade, AssignedProblem, Assignment]:
    assigned = tx.session.scalar(
        select(AssignedProblem)
        .join(Regrade, Regrade.assigned_problem_id == AssignedProblem.id)
        .where(Regrade.id == checked_id(regrade_id, "regrade"))
    )
    if assigned is None:
        raise NotFound("regrade")
    try:
        assignment, _ = require_assignment(tx, actor, assigned.assignment_id, allowed, lock=lock)
    except NotFound:
        raise NotFound("regrade") from None
    return tx.session.get_one(Regrade, regrade_id), assigned, assignment


def _target(
    tx: Transaction,
    actor: Actor,
    assignment: Assignment,
    assigned: AssignedProblem,
    replacement: str | None,
    version: int | None,
) -> ProblemVersion:
    pinned = tx.session.get_one(ProblemVersion, assigned.version_id)
    author = author_of(actor)
    if replacement is None and is_borrowed(assigned, pinned, author):
        # A problem of the caller's that only has the owner's id for it is another problem.
        name = assigned.problem
        if stored_version(tx, author, name):
            return version_to_pin(tx, author, name, version)
        if version == pinned.version or not (version or shared_with(tx, author, name)):
            return pinned
        return version_to_pin(tx, author, name, version)
    if replacement is not None or stored_version(tx, author, pinned.problem):
        return version_to_pin(tx, author, replacement or pinned.problem, version)
    if pinned.owner == BANK:
        if version is None and pinned.problem not in bank():
            return pinned
        return version_to_pin(tx, author if version is None else BANK, pinned.problem, version)
    # A colleague's corrections are the course's to use for as long as they teach it.
    if role_in(tx, Actor(pinned.owner, ""), assignment.course_id) == "instructor":
        return version_to_pin(tx, pinned.owner, pinned.problem, version)
    return pinned


def _begin(tx: Transaction, regrade: Regrade, status: RegradeStatus) -> None:
    people = select(func.count(IssuedVariant.person_id.distinct())).where(
        IssuedVariant.assigned_problem_id == regrade.assigned_problem_id
    )
    regrade.total = tx.session.execute(people).scalar_one()
    regrade.position, regrade.done = "", 0
    _wake(tx, regrade, status)


def _wake(tx: Transaction, regrade: Regrade, status: RegradeStatus) -> None:
    regrade.status, regrade.tries, regrade.failure = status, 0, None
    regrade.wake_at = tx.now + timedelta(seconds=tx.service.settings.job_grace_seconds)
    tx.wake(REGRADE_JOB, regrade.id)


def _cancel(tx: Transaction, regrade: Regrade) -> None:
    if regrade.status == "applying":
        raise Conflict("A regrade of this problem is being applied. Wait for it to finish.")
    regrade.status, regrade.wake_at = "cancelled", None
    tx.session.execute(
        delete(RegradeChange).where(
            RegradeChange.regrade_id == regrade.id, RegradeChange.prepared.is_not(None)
        )
    )


def _changes(tx: Transaction, regrade: Regrade, assignment: Assignment) -> list[ScoreChange]:
    is_student = and_(
        CourseMember.course_id == assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role == "student",
    )
    before, after = RegradeChange.score_before, RegradeChange.score_after
    rows = tx.session.execute(
        select(
            CourseMember.person_id,
            CourseMember.name,
            CourseMember.student_id,
            IssuedVariant.id,
            before,
            after,
            RegradeChange.error,
            RegradeChange.questions,
        )
        .select_from(RegradeChange)
        .join(IssuedVariant, IssuedVariant.id == RegradeChange.variant_id)
        .join(CourseMember, is_student)
        .where(RegradeChange.regrade_id == regrade.id, IssuedVariant.practice_number == 0)
        .where(
            or_(
                before.is_distinct_from(after),
                RegradeChange.error.is_not(None),
                RegradeChange.questions.is_not(None),
            )
        )
        .order_by(*BY_NAME)
    )
    return [
        ScoreChange(
            *row[:-1], [QuestionChange(name, *pair) for name, pair in (row.questions or {}).items()]
        )
        for row in rows
    ]


def _gain(change: ScoreChange | QuestionChange) -> float:
    return (change.after or 0.0) - (change.before or 0.0)


def _tallies(changes: list[ScoreChange]) -> list[QuestionTally]:
    gains: defaultdict[str, list[float]] = defaultdict(list)
    for question in (one for change in changes for one in change.questions):
        gains[question.question].append(_gain(question))
    return [
        QuestionTally(name, sum(gain > 0 for gain in own), sum(gain < 0 for gain in own))
        for name, own in gains.items()
        if any(own)
    ]


def _view(
    tx: Transaction, regrade: Regrade, assigned: AssignedProblem, assignment: Assignment
) -> RegradeView:
    changes = _changes(tx, regrade, assignment)
    moves = [_gain(change) for change in changes]
    return RegradeView(
        id=regrade.id,
        assignment_id=assignment.id,
        problem=assigned.problem,
        version=tx.session.get_one(ProblemVersion, regrade.version_id).version,
        status=cast(RegradeStatus, regrade.status),
        done=regrade.done,
        total=max(regrade.total, regrade.done),
        raised=sum(move > 0 for move in moves),
        lowered=sum(move < 0 for move in moves),
        skipped=sum(change.error is not None for change in changes),
        requested_by=regrade.requested_by,
        created_at=regrade.created_at,
        confirmed_at=regrade.confirmed_at,
        failure=regrade.failure,
        never_lower=regrade.never_lower,
        recompute_penalties=regrade.recompute_penalties,
        questions=_tallies(changes),
        givens=[GivenChange(**one) for one in (regrade.differences or {}).get("givens", ())],
    )
