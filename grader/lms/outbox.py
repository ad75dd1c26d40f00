"""Reads and settles the rows of the score outbox."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import TypeVarTuple

from sqlalchemy import ColumnElement, Select, delete, func, literal, or_, select, update

from grader.course.scoring.scores import Total, totals
from grader.course.service.service import Service, Transaction
from grader.lms.protocol.errors import ServiceError, Trouble
from grader.lms.submission_times import earned_at
from grader.lms.withheld_scores import is_withheld
from grader.store.base import UtcDateTime
from grader.store.lms_tables import (
    LtiContext,
    LtiLink,
    LtiMember,
    LtiPlatform,
    LtiScore,
    LtiTenant,
)
from grader.store.tables import CourseMember, Identity

_Columns = TypeVarTuple("_Columns")

_QUICK_TRIES = 25
_QUICK_WAIT = 20
_SLOW_WAIT = 300
_LONGEST_WAIT = 3600


@dataclass(frozen=True)
class Pending:
    """An outbox row as it stood when read, with what is needed to send it."""

    row: LtiScore
    link: LtiLink
    tenant: LtiTenant
    sub: str | None
    total: Total | None
    """Unset for staff, for a student who has not started, and for work that is worth no points."""
    is_student: bool
    was_staff: bool
    withheld_at: datetime | None
    """Set if `total` is unset only because its student may not see it yet."""


@dataclass(frozen=True)
class OutboxBacklog:
    waiting: int
    stopped: int
    """Refused for a reason that needs a person."""
    oldest_seconds: float
    """Of those still being tried."""


def back_off(failures: int, asked: float | None = None) -> timedelta:
    """1, 2, 4 ... seconds; 20 for the first minutes, so a blip is soon over; then 5 minutes."""
    own = min(2**failures, _QUICK_WAIT) if failures < _QUICK_TRIES else _SLOW_WAIT
    return timedelta(seconds=max(own, min(asked or 0, _LONGEST_WAIT)))


def backlog(service: Service) -> OutboxBacklog:
    with service.read() as tx:
        undelivered = LtiScore.waiting_since.is_not(None)
        everything = tx.session.scalar(select(func.count()).where(undelivered)) or 0
        waiting, oldest = tx.session.execute(
            select(func.count(), func.min(LtiScore.waiting_since)).where(
                LtiScore.due_at.is_not(None)
            )
        ).one()
    age = (tx.now - oldest).total_seconds() if oldest else 0.0
    return OutboxBacklog(waiting, max(0, everything - waiting), max(0.0, age))


def platforms_with_work(service: Service) -> list[LtiPlatform]:
    """Those that no worker holds, starting with the one served longest ago."""
    with service.read() as tx:
        due = _only_due(select(LtiTenant.platform_id).select_from(LtiScore), tx.now)
        query = select(LtiPlatform).where(
            LtiPlatform.id.in_(due), LtiPlatform.lease_until <= tx.now
        )
        return list(tx.session.scalars(query.order_by(LtiPlatform.lease_until)))


def next_pending(service: Service, platform_id: str) -> Pending | None:
    with service.read() as tx:
        query = _only_due(select(LtiScore, LtiLink, LtiTenant).select_from(LtiScore), tx.now)
        found = tx.session.execute(
            query.where(LtiTenant.platform_id == platform_id)
            # A column that has been failing waits for all that have not.
            .order_by(LtiLink.outages > 0, LtiScore.due_at)
            .limit(1)
        ).first()
        if found is None:
            return None
        row, link, tenant = found
        # Read after the row, so that the total is at least as new as the row's revision.
        total = totals(tx, link.assignment_id, [row.person_id]).get(row.person_id)
        member = tx.session.scalar(
            select(CourseMember)
            .join(LtiContext, LtiContext.course_id == CourseMember.course_id)
            .where(LtiContext.id == link.context_id, CourseMember.person_id == row.person_id)
        )
        withheld_at = None
        if total is None or total.maximum <= 0 or member is None or member.role != "student":
            total = None
        elif is_withheld(tx, link.assignment_id, row.person_id):
            total, withheld_at = None, tx.now
        else:
            total = replace(total, submitted_at=earned_at(tx, link.assignment_id, row.person_id))
        seen = _seen(tx, link, row.person_id)
        enrolled = member is not None and member.role == "student" and member.active
        staff = seen is not None and seen.was_staff
        sub = seen.sub if seen else None
        return Pending(row, link, tenant, sub, total, enrolled, staff, withheld_at)


def note_posting(service: Service, pending: Pending, stamp: datetime) -> None:
    """Written first, since the LMS may take a score and the reply be lost."""
    with service.write() as tx:
        _change(tx, pending, stamp=stamp, sent_at=None)


def note_sent(service: Service, pending: Pending) -> None:
    total = pending.total
    with service.write() as tx:
        # A row that has moved on may now stand for another column, which has nothing yet.
        _change_if_current(
            tx,
            pending,
            sent_at=tx.now,
            sent_points=total.points if total else None,
            sent_maximum=total.maximum if total else None,
            due_at=None,
            waiting_since=None,
            failures=0,
            withheld_at=pending.withheld_at,
        )
        _change(tx, pending, sent_submitted_at=total.submitted_at if total else None, problem=None)
        if pending.tenant.outages:
            _change_tenant(tx, pending, outages=0, outage=None, paused_until=None)
        if pending.link.outages:
            _change_link(tx, pending, outages=0, outage=None, paused_until=None)


def note_nothing_to_send(service: Service, pending: Pending) -> None:
    with service.write() as tx:
        if pending.row.stamp is None and pending.withheld_at is None:
            tx.session.execute(delete(LtiScore).filter_by(**_current(pending)))
        else:
            _change_if_current(
                tx,
                pending,
                due_at=None,
                waiting_since=None,
                problem=None,
                withheld_at=pending.withheld_at,
            )


def forget(service: Service, pending: Pending) -> None:
    if pending.withheld_at is not None:
        note_nothing_to_send(service, pending)
        return
    with service.write() as tx:
        tx.session.execute(delete(LtiScore).filter_by(**_current(pending)))


def postpone(service: Service, pending: Pending, until: datetime) -> None:
    with service.write() as tx:
        _change(tx, pending, due_at=until)


def note_failure(service: Service, pending: Pending, error: ServiceError) -> None:
    failures = pending.row.failures
    with service.write() as tx:
        again = tx.now + back_off(failures)
        lasting = error.trouble in (Trouble.GONE, Trouble.REFUSED)
        _change_if_current(
            tx,
            pending,
            due_at=None if lasting else again,
            failures=failures + 1,
            problem=str(error),
        )
        if error.trouble is not Trouble.OUTAGE:
            return
        _note_column_failure(tx, pending, error)
        if not error.one_column:
            outages = pending.tenant.outages
            # Kept short: one score that the LMS chokes on must not hold the others for minutes.
            until = tx.now + back_off(min(outages, _QUICK_TRIES - 1), error.retry_after)
            _change_tenant(tx, pending, outages=outages + 1, outage=str(error), paused_until=until)


def _note_column_failure(tx: Transaction, pending: Pending, error: ServiceError) -> None:
    outages = pending.link.outages
    _change_link(tx, pending, outages=outages + 1, outage=str(error) if error.one_column else None)
    failing = select(func.count()).where(
        LtiScore.link_id == pending.link.id, LtiScore.failures > 0, LtiScore.due_at.is_not(None)
    )
    # One failure may be one student's locked grade, which is no reason to hold their classmates.
    if error.one_column and (tx.session.scalar(failing) or 0) > 1:
        _change_link(tx, pending, paused_until=tx.now + back_off(min(outages, _QUICK_TRIES - 1)))


def retry_undelivered(tx: Transaction, context_id: str, person_id: str) -> None:
    tx.session.execute(
        update(LtiScore)
        .where(
            LtiScore.link_id.in_(select(LtiLink.id).filter_by(context_id=context_id)),
            LtiScore.person_id == person_id,
            LtiScore.waiting_since.is_not(None),
        )
        .values(revision=LtiScore.revision + 1, due_at=tx.now, failures=0)
    )


def send_afresh(tx: Transaction, link: LtiLink, *among: ColumnElement[bool]) -> None:
    """Forgets what the LMS was thought to hold, so that these rows are all posted again."""
    link.paused_until = None
    tx.session.execute(
        update(LtiScore)
        .where(LtiScore.link_id == link.id, *among)
        .values(
            revision=LtiScore.revision + 1,
            due_at=tx.now,
            waiting_since=func.coalesce(LtiScore.waiting_since, literal(tx.now, UtcDateTime)),
            failures=0,
            problem=None,
            sent_at=None,
        )
    )


def _only_due(query: Select[*_Columns], now: datetime) -> Select[*_Columns]:
    return (
        query.join(LtiLink, LtiLink.id == LtiScore.link_id)
        .join(LtiContext, LtiContext.id == LtiLink.context_id)
        .join(LtiTenant, LtiTenant.id == LtiContext.tenant_id)
        .where(
            LtiScore.due_at <= now,
            LtiTenant.enabled,
            or_(LtiTenant.paused_until.is_(None), LtiTenant.paused_until <= now),
            or_(LtiLink.paused_until.is_(None), LtiLink.paused_until <= now),
        )
    )


def _seen(tx: Transaction, link: LtiLink, person_id: str) -> LtiMember | None:
    return tx.session.scalar(
        select(LtiMember)
        .join(Identity)
        .where(LtiMember.context_id == link.context_id, Identity.person_id == person_id)
        .order_by(LtiMember.launched_at.desc().nulls_last())
        .limit(1)
    )


def _key(pending: Pending) -> dict[str, object]:
    return {"link_id": pending.row.link_id, "person_id": pending.row.person_id}


def _current(pending: Pending) -> dict[str, object]:
    return _key(pending) | {"revision": pending.row.revision}


def _change(tx: Transaction, pending: Pending, **values: object) -> None:
    tx.session.execute(update(LtiScore).filter_by(**_key(pending)).values(values))


def _change_if_current(tx: Transaction, pending: Pending, **values: object) -> None:
    tx.session.execute(update(LtiScore).filter_by(**_current(pending)).values(values))


def _change_link(tx: Transaction, pending: Pending, **values: object) -> None:
    tx.session.execute(update(LtiLink).filter_by(id=pending.link.id).values(values))


def _change_tenant(tx: Transaction, pending: Pending, **values: object) -> None:
    tx.session.execute(update(LtiTenant).filter_by(id=pending.tenant.id).values(values))
