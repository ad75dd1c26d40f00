"""Submits the answers that were saved in a timed test, once the student's time has run out."""

import logging

from sqlalchemy import ColumnElement, select

from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.student_work import lock_for_owner
from grader.course.attempts.submissions import out_of_attempts, store_submission
from grader.course.rules.rules import OWN_EXTENSION, SCHEDULE_COLUMNS, Schedule
from grader.course.service.service import Service, Transaction
from grader.store.database import OUTAGES
from grader.store.tables import Assignment, Draft, Extension, IssuedVariant

_log = logging.getLogger(__name__)

_WAITING = (
    select(Draft.variant_id, *SCHEDULE_COLUMNS)
    .select_from(Draft)
    .join(IssuedVariant, IssuedVariant.id == Draft.variant_id)
    .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
    .outerjoin(Extension, OWN_EXTENSION)
    .where(Draft.in_test_at.is_not(None))
)


def hand_in(service: Service, *among: ColumnElement[bool]) -> None:
    """Safe to run twice or at once. Each end is worked out afresh, since extra time moves it."""
    with service.read() as tx:
        waiting = tx.connection.execute(_WAITING.where(*among)).all()
    schedules = [Schedule.ending(row) for row in waiting]
    terms = {schedule: schedule.terms() for schedule in set(schedules)}
    for row, schedule in zip(waiting, schedules, strict=True):
        if terms[schedule].ends_at is None or terms[schedule].is_out_of_time(tx.now):
            try:
                with service.write() as writing:
                    _hand_in_draft(writing, row.variant_id)
            except OUTAGES:
                raise
            except Exception:
                # The draft stays waiting, and must not keep back the others.
                _log.exception("Could not hand in the draft of variant %s", row.variant_id)


def _hand_in_draft(tx: Transaction, variant_id: str) -> None:
    work = lock_for_owner(tx, variant_id)
    draft = tx.session.get(Draft, variant_id)
    if work is None or draft is None or draft.in_test_at is None:
        return
    if work.terms.is_out_of_time(tx.now):
        names = unsubmitted(tx, IssuedVariant.id == variant_id).get(variant_id, [])
        spent = out_of_attempts(tx, work, names)
        if answers := {name: draft.answers[name] for name in names if name not in spent}:
            store_submission(tx, work, answers, received_at=draft.saved_at)
        draft.in_test_at = None
    elif work.terms.ends_at is None:
        # The time limit has been lifted, so this is an ordinary draft again.
        draft.in_test_at = None
