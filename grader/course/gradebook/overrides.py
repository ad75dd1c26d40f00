"""Scores set by hand, with a record of who and why. They outlast regrades."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import func, select

from grader.course.attempts.student_work import StudentWork, load_work
from grader.course.scoring.scores import recount, report_scores
from grader.course.service.access import STAFF, Actor, check_role
from grader.course.service.errors import Invalid
from grader.course.service.inputs import LONGEST_REASON, check_range, checked_line
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.tables import Assignment, IssuedVariant, Override


@dataclass(frozen=True)
class OverrideView:
    question: str | None
    """Unset for the whole problem."""
    score: float | None
    """Unset where an override was taken back."""
    reason: str
    author: str
    created_at: datetime


def override_score(
    service: Service,
    actor: Actor,
    variant_id: str,
    *,
    score: float | None,
    reason: str,
    question: str | None = None,
) -> OverrideView:
    """Sets one question's score, or the problem's, from 0 to 1. No late penalty applies to it."""
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        check_role(work.role, STAFF)
        return set_override(tx, actor, work, score, reason, question)


def set_override(
    tx: Transaction,
    actor: Actor,
    work: StudentWork,
    score: float | None,
    reason: str,
    question: str | None,
) -> OverrideView:
    """The caller has locked the work, and checked that the actor is staff."""
    if score is not None:
        check_range(score, "score", 0, 1)
    if question is not None and question not in work.standing.questions:
        names = ", ".join(work.standing.questions)
        raise Invalid(f"The questions are: {names}.", field="question")
    earlier = tx.session.execute(
        select(func.count()).where(Override.variant_id == work.variant_id)
    ).scalar_one()
    override = Override(
        variant_id=work.variant_id,
        number=earlier + 1,
        question=question,
        score=score,
        reason=checked_line(reason, "reason", longest=LONGEST_REASON),
        author_id=actor.person_id,
        author_name=actor.name,
        created_at=tx.now,
    )
    tx.session.add(override)
    variant = tx.session.get_one(IssuedVariant, work.variant_id)
    assignment = tx.session.get_one(Assignment, work.assignment_id)
    variant.standing = work.standing.overridden(question, score, assignment.scoring).to_json()
    recount(tx, assignment, [variant])
    report_scores(tx, assignment, [work.person_id])
    return override_view(override)


def list_overrides(
    service: Service, actor: Actor, variant_id: str, paging: Paging = FIRST_PAGE
) -> Page[OverrideView]:
    """Newest first. The reasons are for staff only."""
    with service.read() as tx:
        check_role(load_work(tx, actor, variant_id).role, STAFF)
        overrides = tx.session.scalars(
            select(Override)
            .where(Override.variant_id == variant_id)
            .order_by(Override.number.desc())
        )
        return paging.cut([override_view(override) for override in overrides])


def override_view(override: Override) -> OverrideView:
    return OverrideView(
        override.question,
        override.score,
        override.reason,
        override.author_name,
        override.created_at,
    )
