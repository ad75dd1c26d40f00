"""The job that marks a submission. It is safe to run twice, at once or in any order."""

import logging
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Literal

from sqlalchemy import bindparam, func, select, update

from grader.course.inputs import is_id, storable
from grader.course.marks import (
    diagnosed,
    keys_from_json,
    latest_readable,
    mark_answers,
    marks_to_json,
    needs_diagnosis,
)
from grader.course.rules import RECEIPT_COLUMNS, SCHEDULE_COLUMNS, Receipt, Schedule
from grader.course.scores import recount, write_outbox
from grader.course.service import Service, Transaction
from grader.course.standing import Standing
from grader.course.submissions import SAVE_VARIANT
from grader.course.work import OWN_EXTENSION, AnyRow, recipe_of
from grader.marking.answers import Key
from grader.marking.mark import Mark
from grader.store.tables import Assignment, Extension, Submission, Variant, VariantContent

_log = logging.getLogger(__name__)

Stage = Literal["marking", "diagnosis"]

_RETRY_AFTER = timedelta(seconds=1)
_LONGEST_FAILURE = 500

_IS_QUEUED = (Submission.id == bindparam("submission_id"), Submission.status == "queued")
_LOAD = (
    select(
        Submission.id,
        Submission.variant_id,
        Submission.number,
        Submission.answers,
        Submission.tries,
        Submission.failure,
        *RECEIPT_COLUMNS,
        Variant.revision,
        Variant.assignment_id,
        VariantContent.answer_key,
        Assignment.scoring,
        Assignment.mistake_credit,
        Assignment.carried_errors,
        *SCHEDULE_COLUMNS,
    )
    .select_from(Submission)
    .join(Variant, Variant.id == Submission.variant_id)
    .join(VariantContent, VariantContent.variant_id == Variant.id)
    .join(Assignment, Assignment.id == Variant.assignment_id)
    .outerjoin(Extension, OWN_EXTENSION)
    .where(*_IS_QUEUED)
)
_LOCK = (
    select(
        Variant.standing,
        Variant.revision,
        Variant.person_id,
        Variant.practice_number,
        Assignment.reports_scores,
    )
    .join(Assignment, Assignment.id == Variant.assignment_id)
    .where(Variant.id == bindparam("variant_id"))
    .with_for_update(of=Variant, key_share=True)
)
_CHANGE_QUEUED = update(Submission).where(*_IS_QUEUED)
_CHANGE_UNDIAGNOSED = _CHANGE_QUEUED.where(Submission.stage == "marking")


@dataclass(frozen=True)
class Backlog:
    queued: int
    oldest_seconds: float
    failed: int


def grade(service: Service, submission_id: str, diagnose: bool = True) -> bool:
    """With `diagnose` off, returns False and stores no mark if a wrong answer needs explaining."""
    tries_allowed = service.settings.job_tries
    while job := _load(service, submission_id):
        if job.tries > tries_allowed:
            give_up(service, submission_id, job.failure or "Marking stopped part way.")
            break
        keys = keys_from_json(job.answer_key)
        marks = mark_answers(keys, job.answers)
        # If diagnosis has hung or killed its worker this often, the verdict goes in without it.
        if job.tries < tries_allowed - 1 and needs_diagnosis(marks, job.carried_errors):
            if not diagnose:
                _hand_to_diagnosis(service, submission_id)
                return False
            marks = _diagnose(service, job, keys, marks)
        with service.write() as tx:
            if _store(tx, job, marks):
                break
    return True


def claim_overdue(service: Service, stage: Stage, limit: int) -> list[str]:
    """Takes queued submissions whose wake-up was lost or whose worker died, for a lease.

    Each claim counts as a try, so claim only what will be run at once.
    """
    now = service.clock()
    overdue = (
        select(Submission.id)
        .where(Submission.stage == stage, Submission.wake_at <= now)
        .order_by(Submission.wake_at)
        .limit(limit)
    )
    # An idle sweep must not take SQLite's write lock.
    with service.read() as tx:
        if tx.session.scalar(overdue.limit(1)) is None:
            return []
    with service.write() as tx:
        claimed = list(tx.session.scalars(overdue.with_for_update(skip_locked=True)))
        lease = timedelta(seconds=service.settings.job_lease_seconds)
        tx.session.execute(
            update(Submission)
            .where(Submission.id.in_(claimed))
            .values(tries=Submission.tries + 1, wake_at=now + lease)
        )
        return claimed


def note_failure(service: Service, submission_id: str, error: BaseException | str) -> None:
    """For an exception from `grade` that is no outage: tries again soon, or gives up."""
    reason = describe_failure(error)
    with service.write() as tx:
        tries = tx.session.scalar(
            update(Submission)
            .where(Submission.id == submission_id, Submission.status == "queued")
            .values(failure=reason, wake_at=tx.now + _RETRY_AFTER)
            .returning(Submission.tries)
        )
    if tries is not None and tries >= service.settings.job_tries:
        give_up(service, submission_id, reason)


def give_up(service: Service, submission_id: str, reason: BaseException | str) -> None:
    """Ends a queued submission as `failed`, and gives its attempts back."""
    with service.write() as tx:
        submission = tx.session.get(Submission, submission_id)
        if submission is None:
            return
        locked = tx.connection.execute(_LOCK, {"variant_id": submission.variant_id}).first()
        ending = {"status": "failed", "failed_at": tx.now, "failure": describe_failure(reason)}
        if locked is None or not _change_queued(tx, submission_id, wake_at=None, **ending):
            return
        standing = Standing.from_json(locked.standing).released(submission.answers)
        tx.connection.execute(
            SAVE_VARIANT, {"variant_id": submission.variant_id, "standing": standing.to_json()}
        )
    _log.error("Gave up on submission %s", submission_id)


def describe_failure(error: BaseException | str) -> str:
    text = error if isinstance(error, str) else f"{type(error).__name__}: {error}"
    return storable(text)[:_LONGEST_FAILURE]


def backlog(service: Service) -> Backlog:
    with service.read() as tx:
        queued, oldest = tx.session.execute(
            select(func.count(), func.min(Submission.received_at)).where(
                Submission.wake_at.is_not(None)
            )
        ).one()
        failed = tx.session.execute(
            select(func.count()).where(Submission.failed_at.is_not(None))
        ).scalar_one()
        waited = 0.0 if oldest is None else max(0.0, (tx.now - oldest).total_seconds())
        return Backlog(queued, waited, failed)


def _load(service: Service, submission_id: str) -> AnyRow | None:
    if not is_id(submission_id):
        return None
    with service.read() as tx:
        return tx.connection.execute(_LOAD, {"submission_id": submission_id}).first()


def _hand_to_diagnosis(service: Service, submission_id: str) -> None:
    with service.write() as tx:
        grace = timedelta(seconds=service.settings.job_grace_seconds)
        tx.connection.execute(
            _CHANGE_UNDIAGNOSED,
            {
                "submission_id": submission_id,
                "stage": "diagnosis",
                "tries": 0,
                "wake_at": tx.now + grace,
            },
        )


def _diagnose(
    service: Service, job: AnyRow, keys: dict[str, Key], marks: dict[str, Mark]
) -> dict[str, Mark]:
    earlier: list[dict[str, str]] = []
    with service.read() as tx:
        recipe = recipe_of(tx, job.variant_id)
        if job.carried_errors:
            earlier += tx.connection.scalars(
                select(Submission.answers)
                .where(Submission.variant_id == job.variant_id, Submission.number < job.number)
                .order_by(Submission.number.desc())
            )
    return diagnosed(
        recipe,
        keys,
        job.answers,
        marks,
        mistake_credit=job.mistake_credit,
        carried_errors=job.carried_errors,
        earlier=latest_readable(keys, earlier),
    )


def _store(tx: Transaction, job: AnyRow, marks: dict[str, Mark]) -> bool:
    """False if the key or the terms have changed since they were read."""
    locked = tx.connection.execute(_LOCK, {"variant_id": job.variant_id}).first()
    if locked is None or locked.revision != job.revision:
        return False
    before = Standing.from_json(locked.standing)
    penalty = Receipt.of(job).penalty(Schedule.ending(job).terms().due_at)
    standing = before.released(job.answers).counted(job.number, marks, penalty)
    score = standing.score(job.scoring)
    was_queued = _change_queued(
        tx,
        job.id,
        status="graded",
        marks=marks_to_json(marks),
        score=score or 0.0,
        graded_at=tx.now,
        wake_at=None,
        failure=None,
    )
    if not was_queued:
        return True
    if job.number < before.last_counted:
        assignment = tx.session.get_one(Assignment, job.assignment_id)
        recount(tx, assignment, [tx.session.get_one(Variant, job.variant_id)])
    else:
        tx.connection.execute(
            SAVE_VARIANT,
            {"variant_id": job.variant_id, "standing": standing.to_json(), "score": score},
        )
    counts = locked.practice_number == 0 and any(one.verdict != "invalid" for one in marks.values())
    if counts and locked.reports_scores:
        write_outbox(tx, job.assignment_id, [locked.person_id])
    return True


def _change_queued(tx: Transaction, submission_id: str, **values: Any) -> bool:
    changed = tx.connection.execute(_CHANGE_QUEUED, {"submission_id": submission_id, **values})
    return changed.rowcount == 1
