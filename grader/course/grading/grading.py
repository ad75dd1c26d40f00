"""The job that marks a submission. It is safe to run twice, at once or in any order."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from sqlalchemy import bindparam, func, select, update

from grader.course.attempts.student_work import AnyRow, recipe_of
from grader.course.attempts.submissions import SAVE_VARIANT
from grader.course.grading.recording import (
    CHANGE_QUEUED,
    AlreadySettled,
    Marked,
    lock_variants,
    record,
)
from grader.course.rules.rules import OWN_EXTENSION, RECEIPT_COLUMNS, SCHEDULE_COLUMNS
from grader.course.scoring.editions import Edition, Original, editions_from_json
from grader.course.scoring.marks import (
    diagnosed,
    keys_from_json,
    latest_wrong,
    mark_answers,
    marks_from_json,
    marks_to_json,
    needs_diagnosis,
)
from grader.course.scoring.standing import Standing
from grader.course.service.inputs import is_id, storable
from grader.course.service.service import Service
from grader.marking.answers import Key
from grader.marking.mark import Mark
from grader.store.tables import Assignment, Extension, IssuedVariant, Submission, VariantContent

_log = logging.getLogger(__name__)

GradingStage = Literal["marking", "diagnosis"]

_RETRY_AFTER = timedelta(seconds=1)
_LONGEST_FAILURE = 500

_LOAD = (
    select(
        Submission.id,
        Submission.variant_id,
        Submission.number,
        Submission.answers,
        Submission.original,
        Submission.tries,
        Submission.failure,
        *RECEIPT_COLUMNS,
        IssuedVariant.revision,
        IssuedVariant.assignment_id,
        VariantContent.answer_key,
        Assignment.scoring,
        Assignment.mistake_credit,
        Assignment.carried_errors,
        *SCHEDULE_COLUMNS,
    )
    .select_from(Submission)
    .join(IssuedVariant, IssuedVariant.id == Submission.variant_id)
    .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
    .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
    .outerjoin(Extension, OWN_EXTENSION)
    .where(
        Submission.id.in_(bindparam("submission_ids", expanding=True)),
        Submission.status == "queued",
    )
)
_CHANGE_UNDIAGNOSED = CHANGE_QUEUED.where(Submission.stage == "marking")


@dataclass(frozen=True)
class GradingBacklog:
    queued: int
    oldest_seconds: float
    failed: int


@dataclass(frozen=True)
class Remainder:
    to_diagnose: list[str]
    to_grade: list[str]


def grade(service: Service, submission_id: str, diagnose: bool = True) -> bool:
    """With `diagnose` off, returns False and stores no mark if a wrong answer needs explaining."""
    while jobs := _load(service, [submission_id]):
        (job,) = jobs
        if job.tries > service.settings.job_tries:
            give_up(service, submission_id, job.failure or "Marking stopped part way.")
            break
        keys = keys_from_json(job.answer_key)
        if edition := _edition_sent_under(service, job):
            keys = edition.lenient(keys)
        marks = mark_answers(keys, job.answers)
        if _goes_to_diagnosis(service, job, marks):
            if not diagnose:
                _hand_to_diagnosis(service, submission_id)
                return False
            marks = _diagnose(service, job, keys, marks)
        if edition:
            original = Original.from_json(job.original)
            marks = marks_from_json(edition.fair_marks(original, marks_to_json(marks), keys))
        with suppress(AlreadySettled), service.write() as tx:
            if not record(tx, [Marked(job, marks)]):
                break
    return True


def grade_together(service: Service, submission_ids: Sequence[str]) -> Remainder:
    """Does what `grade` does with `diagnose` off, with one commit for all that it can."""
    marked, wrong, left = [], [], []
    for job in _load(service, submission_ids):
        # One that has been tried may be what stopped a worker, and must not take others with it.
        if job.tries or job.original:
            left.append(job.id)
            continue
        marks = mark_answers(keys_from_json(job.answer_key), job.answers)
        if _goes_to_diagnosis(service, job, marks):
            wrong.append(job.id)
        else:
            marked.append(Marked(job, marks))
    if marked:
        try:
            with service.write() as tx:
                left += record(tx, marked)
        except AlreadySettled:
            left += [one.job.id for one in marked]
    for submission_id in wrong:
        _hand_to_diagnosis(service, submission_id)
    return Remainder(to_diagnose=wrong, to_grade=left)


def claim_overdue(service: Service, stage: GradingStage, limit: int) -> list[str]:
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
        locked = lock_variants(tx, [submission.variant_id]).get(submission.variant_id)
        ending = {
            "submission_id": submission_id,
            "status": "failed",
            "failed_at": tx.now,
            "failure": describe_failure(reason),
            "wake_at": None,
        }
        if locked is None or not tx.connection.execute(CHANGE_QUEUED, ending).rowcount:
            return
        standing = Standing.from_json(locked.standing).released(submission.answers)
        tx.connection.execute(
            SAVE_VARIANT, {"variant_id": submission.variant_id, "standing": standing.to_json()}
        )
    _log.error("Gave up on submission %s", submission_id)


def describe_failure(error: BaseException | str) -> str:
    text = error if isinstance(error, str) else f"{type(error).__name__}: {error}"
    return storable(text)[:_LONGEST_FAILURE]


def backlog(service: Service) -> GradingBacklog:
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
        return GradingBacklog(queued, waited, failed)


def _load(service: Service, submission_ids: Sequence[str]) -> list[AnyRow]:
    """Those that are still queued, each variant's in the order in which they came."""
    values = {"submission_ids": list(filter(is_id, submission_ids))}
    with service.read() as tx:
        return sorted(tx.connection.execute(_LOAD, values), key=lambda job: job.number)


def _edition_sent_under(service: Service, job: AnyRow) -> Edition | None:
    """For a submission that a regrade has overtaken."""
    if job.original is None:
        return None
    query = select(VariantContent.editions).where(VariantContent.variant_id == job.variant_id)
    with service.read() as tx:
        edition = editions_from_json(tx.session.scalar(query))[job.original["version_id"]]
    # Another regrade has come since the job was read, so its marks will not be stored.
    return edition if job.answer_key.keys() >= set(edition.questions.values()) else None


def _goes_to_diagnosis(service: Service, job: AnyRow, marks: dict[str, Mark]) -> bool:
    # If diagnosis has hung or killed its worker this often, the verdict goes in without it.
    may_try: bool = job.tries < service.settings.job_tries - 1
    return may_try and needs_diagnosis(marks, job.carried_errors)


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
        earlier=latest_wrong(keys, earlier),
    )
