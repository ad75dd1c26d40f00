"""The status of a course's LMS connection, and the repairs that staff can make."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from sqlalchemy import ColumnElement, Select, and_, func, select

from grader.course.people.members import BY_NAME
from grader.course.service.access import (
    INSTRUCTORS,
    STAFF,
    Actor,
    require_assignment,
    require_member,
    require_role,
)
from grader.course.service.errors import Conflict
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.lms import links, outbox
from grader.lms.contexts import context_of_course
from grader.lms.protocol.products import LmsProduct
from grader.lms.schools import product_of
from grader.store.lms_tables import (
    LtiContext,
    LtiLink,
    LtiPlatform,
    LtiScore,
    LtiTenant,
    queue_scores,
)
from grader.store.tables import Assignment, CourseMember

_SWITCHED_OFF = "This server's operator has switched the connection off."


@dataclass(frozen=True)
class LinkStatus:
    assignment_id: str
    assignment_title: str
    title: str
    sends_scores: bool
    delivered: int
    undelivered: int
    problem: str | None = None
    """Why its column is taking no scores, as when it is locked."""


@dataclass(frozen=True)
class RosterStatus:
    available: bool
    syncing: bool
    synced_at: datetime | None
    problem: str | None


@dataclass(frozen=True)
class Connection:
    issuer: str
    deployment_id: str
    ended: bool
    """Whether a new class has taken this one's place in the LMS."""
    outage: str | None
    links: list[LinkStatus]
    roster: RosterStatus
    product: LmsProduct | None = None
    """Unset for any other LMS."""


@dataclass(frozen=True)
class Undelivered:
    assignment_id: str
    assignment_title: str
    person_id: str
    name: str
    state: Literal["waiting", "stopped"]
    """A waiting score goes by itself. A stopped one needs its problem put right, and a resend."""
    problem: str | None
    waiting_since: datetime
    next_try_at: datetime | None


def connection_of(service: Service, actor: Actor, course_id: str) -> Connection | None:
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        context = context_of_course(tx, course_id)
        if context is None:
            return None
        tenant = tx.session.get_one(LtiTenant, context.tenant_id)
        statuses = _link_statuses(tx, context)
        waiting = any(status.undelivered for status in statuses)
        return Connection(
            issuer=tx.session.get_one(LtiPlatform, tenant.platform_id).issuer,
            deployment_id=tenant.deployment_id,
            ended=context.ended,
            outage=_outage(tenant) if waiting or not tenant.enabled else None,
            links=statuses,
            roster=RosterStatus(
                available=context.roster_url is not None and not context.ended,
                syncing=context.roster_due_at is not None,
                synced_at=context.roster_synced_at,
                problem=context.roster_problem,
            ),
            product=product_of(tx, tenant.id),
        )


def product_of_course(service: Service, actor: Actor, course_id: str) -> LmsProduct | None:
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        context = context_of_course(tx, course_id)
        return product_of(tx, context.tenant_id) if context and not context.ended else None


def list_undelivered(
    service: Service, actor: Actor, course_id: str, paging: Paging = FIRST_PAGE
) -> Page[Undelivered]:
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        context = context_of_course(tx, course_id)
        if context is None:
            return paging.cut([])
        tenant = tx.session.get_one(LtiTenant, context.tenant_id)
        query = _undelivered(select(LtiScore, LtiLink, Assignment, CourseMember.name)).where(
            LtiLink.context_id == context.id
        )
        total = tx.session.scalar(query.with_only_columns(func.count())) or 0
        rows = tx.session.execute(
            query.order_by(LtiScore.due_at.is_not(None), Assignment.created_at, *BY_NAME)
            .offset(paging.offset)
            .limit(paging.per_page)
        )
        return paging.holding([_view(tenant, *row) for row in rows], total)


def count_undelivered(service: Service, actor: Actor, assignment_id: str) -> int:
    """Those that have met a problem. A score that is merely on its way is not news."""
    with service.read() as tx:
        require_assignment(tx, actor, assignment_id, STAFF)
        query = (
            _undelivered(select(func.count()))
            .join(LtiContext, LtiContext.id == LtiLink.context_id)
            .join(LtiTenant, LtiTenant.id == LtiContext.tenant_id)
            .where(
                Assignment.id == assignment_id,
                LtiScore.problem.is_not(None)
                | LtiLink.outage.is_not(None)
                | (LtiTenant.outages > 0)
                | ~LtiTenant.enabled,
            )
        )
        return tx.session.scalar(query) or 0


def resend(
    service: Service,
    actor: Actor,
    course_id: str,
    *,
    assignment_id: str | None = None,
    person_id: str | None = None,
    everything: bool = False,
) -> None:
    """Tries again now. `everything` also repeats scores that arrived, as after a cleared column."""
    with service.write() as tx:
        require_role(tx, actor, course_id, STAFF)
        context = _connected(tx, course_id)
        among: list[ColumnElement[bool]] = []
        if not everything:
            among.append(LtiScore.waiting_since.is_not(None))
        if person_id is not None:
            among.append(LtiScore.person_id == require_member(tx, course_id, person_id).person_id)
        query = select(LtiLink).filter_by(context_id=context.id, graded=True).order_by(LtiLink.id)
        if assignment_id is not None:
            require_assignment(tx, actor, assignment_id, STAFF)
            query = query.filter_by(assignment_id=assignment_id)
        for link in tx.session.scalars(query).all():
            if not link.column_named:
                # Looked up again, and made again if someone has deleted it.
                link.column_url = None
            outbox.send_afresh(tx, link, *among)
            if everything:
                whose = None if person_id is None else [person_id]
                queue_scores(tx.session, link.assignment_id, whose, tx.now)
        tx.session.get_one(LtiTenant, context.tenant_id).paused_until = None


def start_new_class(service: Service, actor: Actor, course_id: str) -> None:
    """For an LMS course that was reset: its next launch gets a new course, as a copy would."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        context = _connected(tx, course_id)
        context.ended, context.roster_due_at = True, None
        for link in tx.session.scalars(select(LtiLink).filter_by(context_id=context.id)).all():
            links.stop_grading(tx, link)


def _connected(tx: Transaction, course_id: str) -> LtiContext:
    context = context_of_course(tx, course_id)
    if context is None or context.ended:
        raise Conflict("This course is not connected to an LMS.", code="no-lms")
    return context


def _outage(tenant: LtiTenant) -> str | None:
    return tenant.outage if tenant.enabled else _SWITCHED_OFF


def _link_statuses(tx: Transaction, context: LtiContext) -> list[LinkStatus]:
    arrived = LtiScore.waiting_since.is_(None) & LtiScore.sent_points.is_not(None)
    rows = tx.session.execute(
        select(LtiLink, Assignment.title)
        .add_columns(func.count().filter(arrived), func.count(LtiScore.waiting_since))
        .join(Assignment, Assignment.id == LtiLink.assignment_id)
        .outerjoin(LtiScore, LtiScore.link_id == LtiLink.id)
        .where(LtiLink.context_id == context.id)
        .group_by(LtiLink.id, Assignment.id)
        .order_by(Assignment.created_at, LtiLink.lms_id)
    )
    return [
        LinkStatus(
            link.assignment_id,
            title,
            link.title,
            link.graded,
            delivered,
            undelivered,
            link.outage if undelivered else None,
        )
        for link, title, delivered, undelivered in rows
    ]


def _undelivered(query: Select[*tuple[Any, ...]]) -> Select[*tuple[Any, ...]]:
    theirs = and_(
        CourseMember.course_id == Assignment.course_id, CourseMember.person_id == LtiScore.person_id
    )
    return (
        query.select_from(LtiScore)
        .join(LtiLink, LtiLink.id == LtiScore.link_id)
        .join(Assignment, Assignment.id == LtiLink.assignment_id)
        .join(CourseMember, theirs)
        .where(LtiScore.waiting_since.is_not(None))
    )


def _view(
    tenant: LtiTenant, row: LtiScore, link: LtiLink, assignment: Assignment, name: str
) -> Undelivered:
    assert row.waiting_since is not None
    pauses = [until for until in (tenant.paused_until, link.paused_until) if until]
    return Undelivered(
        assignment_id=assignment.id,
        assignment_title=assignment.title,
        person_id=row.person_id,
        name=name,
        state="waiting" if row.due_at else "stopped",
        problem=row.problem or _outage(tenant) or link.outage,
        waiting_since=row.waiting_since,
        next_try_at=max([row.due_at, *pauses]) if row.due_at else None,
    )
