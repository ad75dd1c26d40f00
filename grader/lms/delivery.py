"""Sends each student's current total to the LMS, until it has arrived."""

import logging
import time
from contextlib import suppress
from datetime import timedelta

from sqlalchemy import select, update

from grader.course.service.service import Service
from grader.lms import outbox
from grader.lms.connections import connect
from grader.lms.leases import Lease, LeaseLost
from grader.lms.outbox import Pending
from grader.lms.protocol.errors import ServiceError, Trouble, UserRefused
from grader.lms.protocol.grades import Score, WantedColumn, find_or_make_column, post_score
from grader.lms.protocol.services import ServiceClient
from grader.lms.registrations import platform_of
from grader.store.database import OUTAGES
from grader.store.lms_tables import LtiCopy, LtiLink, LtiPlatform, LtiScore
from grader.store.tables import Assignment

_log = logging.getLogger(__name__)

_TURN_SECONDS = 5
_UNKNOWN_TO_THE_LMS = (
    "The LMS has not said who this student is. The score goes when they open the link, "
    "or when the class list is fetched and matches their student id."
)


def deliver_due_scores(service: Service, seconds: float = 20) -> int:
    """Sends what is due, for about `seconds` at most, and returns how many scores arrived.

    Any number of threads and workers may call this at once. No transaction is open while it
    waits for an LMS.
    """
    deadline = time.monotonic() + seconds
    arrived = 0
    while time.monotonic() < deadline and (platforms := outbox.platforms_with_work(service)):
        lease = Lease(service, platforms[0].id)
        if not lease.acquire():
            continue
        turn_ends = min(deadline, time.monotonic() + _TURN_SECONDS)
        try:
            arrived += _take_turn(service, platforms[0], lease, turn_ends)
        finally:
            lease.release()
    return arrived


def _take_turn(service: Service, platform: LtiPlatform, lease: Lease, ends: float) -> int:
    arrived = 0
    with connect(service, platform_of(platform), lease.renew) as client, suppress(LeaseLost):
        while time.monotonic() < ends and (pending := outbox.next_pending(service, platform.id)):
            try:
                lease.renew()
                arrived += _deliver(service, client, pending)
            except ServiceError as error:
                _log.warning("A score did not reach %s: %s", platform.issuer, error)
                outbox.note_failure(service, pending, error)
            except (LeaseLost, *OUTAGES):
                raise
            except Exception:
                # Left as it is, this row would stay first in line and starve the rest.
                _log.exception("A score for %s could not be sent", platform.issuer)
                message = "A fault of ours, which has been logged."
                fault = ServiceError(Trouble.OUTAGE, message, one_column=True)
                outbox.note_failure(service, pending, fault)
    return arrived


def _deliver(service: Service, client: ServiceClient, pending: Pending) -> bool:
    row, total = pending.row, pending.total
    if _lms_is_up_to_date(pending):
        outbox.note_nothing_to_send(service, pending)
        return False
    if pending.sub is None:
        raise ServiceError(Trouble.REFUSED, _UNKNOWN_TO_THE_LMS)
    column_url = pending.link.column_url or _column(service, client, pending)
    stamp = service.clock()
    if row.stamp is not None:
        # Moodle compares whole seconds, and a stamp from the future would block later scores.
        earliest = row.stamp.replace(microsecond=0) + timedelta(seconds=1)
        if stamp < earliest:
            outbox.postpone(service, pending, earliest)
            return False
    submitted_at = total.submitted_at if total else None
    score = Score(
        sub=pending.sub,
        points=total.points if total else None,
        maximum=total.maximum if total else 0,
        stamp=stamp,
        submitted_at=submitted_at,
        new_work=submitted_at not in (None, row.sent_submitted_at),
    )
    outbox.note_posting(service, pending, stamp)
    try:
        post_score(client, column_url, score)
    except UserRefused as refusal:
        if not _nothing_is_owed(pending, refusal):
            raise
        outbox.forget(service, pending)
        return False
    outbox.note_sent(service, pending)
    return True


def _nothing_is_owed(pending: Pending, refusal: UserRefused) -> bool:
    """Whether a refusal leaves nothing for anyone to put right."""
    if pending.total is None:
        # There was no grade to take back, or no student to take it from.
        return not pending.is_student or not _has_ever_arrived(pending.row)
    # Moodle shows a teacher who has switched role as a learner, but keeps no grades for them.
    switched = pending.was_staff and pending.tenant.product == "moodle"
    return switched and refusal.trouble is Trouble.REFUSED and not _has_ever_arrived(pending.row)


def _has_ever_arrived(row: LtiScore) -> bool:
    return row.sent_points is not None or row.sent_submitted_at is not None


def _lms_is_up_to_date(pending: Pending) -> bool:
    row, total = pending.row, pending.total
    if row.stamp is None:
        return total is None
    held = (row.sent_points, row.sent_maximum)
    wanted = (total.points, total.maximum) if total else (None, None)
    return row.sent_at is not None and held == wanted


def _column(service: Service, client: ServiceClient, pending: Pending) -> str:
    link = pending.link
    with service.read() as tx:
        title = tx.session.get_one(Assignment, link.assignment_id).title
        named_ids = tx.session.scalars(
            select(LtiCopy.named_id).filter_by(
                context_id=link.context_id, assignment_id=link.assignment_id
            )
        ).all()
    maximum = pending.total.maximum if pending.total else 1
    wanted = WantedColumn(link.lms_id, (link.assignment_id, *named_ids), title, maximum)
    url = find_or_make_column(client, link.columns_url or "", link.scopes, wanted)
    with service.write() as tx:
        unset = update(LtiLink).filter_by(id=link.id, column_url=None)
        tx.session.execute(unset.values(column_url=url))
    return url
