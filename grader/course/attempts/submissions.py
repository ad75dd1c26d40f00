"""Receiving a submission, and reading submissions back."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, Literal

from sqlalchemy import bindparam, func, insert, select, update

from grader.course.attempts.open_pages import as_meant_now
from grader.course.attempts.student_work import (
    AnyRow,
    StudentWork,
    admitted,
    for_caller,
    load_work,
    releases_of,
)
from grader.course.rules.rules import RECEIPT_COLUMNS, Receipt
from grader.course.scoring.marks import marks_from_json
from grader.course.scoring.standing import Standing
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict, Fault, Invalid
from grader.course.service.inputs import checked_id, checked_line, storable
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import GRADE_JOB, Service, Transaction
from grader.marking.mark import Mark
from grader.marking.overlong import shortened
from grader.store.base import new_id
from grader.store.tables import IssuedVariant, Submission

SubmissionStatus = Literal["queued", "graded", "failed"]

_ADD = insert(Submission)
SAVE_VARIANT = update(IssuedVariant).where(IssuedVariant.id == bindparam("variant_id"))
_RECEIVE = SAVE_VARIANT.values(
    opened_at=func.coalesce(
        IssuedVariant.opened_at, bindparam("now", type_=IssuedVariant.opened_at.type)
    )
)
_SHOWN = (
    Submission.id,
    Submission.variant_id,
    Submission.number,
    Submission.status,
    Submission.answers,
    Submission.score,
    Submission.marks,
    *RECEIPT_COLUMNS,
)
_REPEATED = select(*_SHOWN).where(
    Submission.variant_id == bindparam("variant_id"),
    Submission.idempotency_key == bindparam("key"),
)
_FOR_CALLER = (
    for_caller(*_SHOWN)
    .join(Submission, Submission.variant_id == IssuedVariant.id)
    .where(Submission.id == bindparam("submission_id"))
)


@dataclass(frozen=True)
class SubmissionView:
    id: str
    variant_id: str
    number: int
    """Its place among the variant's submissions, from 1."""
    status: SubmissionStatus
    received_at: datetime
    late: bool
    penalty: float
    """The share of each mark that lateness takes from the score."""
    answers: dict[str, str]
    score: float | None
    """The problem's score with this submission and those before it counted, once graded."""
    marks: dict[str, Mark]


def submit(
    service: Service,
    actor: Actor,
    variant_id: str,
    answers: Mapping[str, str],
    idempotency_key: str | None = None,
    edition: str | None = None,
) -> SubmissionView:
    """Returns once the submission is committed, with its attempts reserved."""
    key = checked_line(idempotency_key or "", "idempotency_key", required=False) or None
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        work.require_own_or_instructor()
        # Before the other checks: a repeat gets its first reply even if that took the last attempt.
        if key is not None:
            first = tx.connection.execute(_REPEATED, {"variant_id": variant_id, "key": key}).first()
            if first is not None:
                return _view(first, work.terms.due_at)
        answers, original = as_meant_now(tx, work, answers, edition)
        given = checked_answers(work.standing, answers)
        if refusal := why_closed(tx, work):
            raise refusal
        _require_attempts(work, given)
        return _store(tx, work, given, key, original)


def checked_answers(standing: Standing, answers: Mapping[str, str]) -> dict[str, str]:
    """Those that are not blank, as they are stored."""
    for name in answers:
        if name not in standing.questions:
            raise Invalid(
                f"There is no question “{storable(name)[:100]}”. "
                f"The questions are: {', '.join(standing.questions)}.",
                field="answers",
            )
    return {name: storable(shortened(text)) for name, text in answers.items() if text.strip()}


def why_closed(tx: Transaction, work: StudentWork) -> Conflict | None:
    if work.is_practice:
        if releases_of(tx, work).practice:
            return None
        return Conflict("Practice on this problem is not open.", code="practice-closed")
    if work.is_trial:
        return None
    if work.is_hidden or not work.terms.has_opened(tx.now):
        return Conflict("This assignment is not open yet.", code="not-open")
    if work.terms.has_closed(tx.now):
        return Conflict("This assignment has closed.", code="closed")
    return None


def _require_attempts(work: StudentWork, answers: Mapping[str, str]) -> None:
    if spent := work.out_of_attempts(answers):
        raise Conflict(
            f"There are no attempts left for: {', '.join(spent)}. Nothing was submitted.",
            code="no-attempts-left",
            faults=[Fault("No attempts are left.", f"answers.{name}") for name in spent],
        )


def _store(
    tx: Transaction,
    work: StudentWork,
    answers: dict[str, str],
    key: str | None,
    original: dict[str, Any] | None,
) -> SubmissionView:
    number = work.standing.submissions + 1
    standing = replace(work.standing.reserved(answers), submissions=number)
    receipt = Receipt(
        received_at=tx.now,
        due_at=None if work.is_practice else work.terms.due_at,
        late_penalty=work.schedule.late_penalty or 0.0,
        late_penalty_per_day=work.schedule.late_penalty_per_day,
        time_zone=work.time_zone,
    )
    submission_id, variant_id = new_id(), work.variant_id
    tx.connection.execute(
        _ADD,
        {
            "id": submission_id,
            "variant_id": variant_id,
            "number": number,
            "idempotency_key": key,
            "answers": answers,
            "original": original,
            "status": "queued",
            "wake_at": tx.now + timedelta(seconds=tx.service.settings.job_grace_seconds),
            **vars(receipt),
        },
    )
    changes = {"standing": standing.to_json(), "submitted_at": tx.now}
    tx.connection.execute(_RECEIVE, {"variant_id": variant_id, "now": tx.now, **changes})
    tx.wake(GRADE_JOB, submission_id)
    late, penalty = receipt.days_late(receipt.due_at) > 0, receipt.penalty(receipt.due_at)
    return SubmissionView(
        submission_id, variant_id, number, "queued", tx.now, late, penalty, answers, None, {}
    )


def get_submission(service: Service, actor: Actor, submission_id: str) -> SubmissionView:
    values = {"submission_id": checked_id(submission_id, "submission"), "actor_id": actor.person_id}
    with service.read() as tx:
        found = tx.connection.execute(_FOR_CALLER, values).first()
        row, terms = admitted(tx, actor, found, "submission")
    return _view(row, terms.due_at)


def list_submissions(
    service: Service, actor: Actor, variant_id: str, paging: Paging = FIRST_PAGE
) -> Page[SubmissionView]:
    """Newest first."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        own = Submission.variant_id == variant_id
        submissions = tx.connection.execute(
            select(*_SHOWN)
            .where(own)
            .order_by(Submission.number.desc())
            .offset(paging.offset)
            .limit(paging.per_page)
        )
        views = [_view(submission, work.terms.due_at) for submission in submissions]
        total = tx.connection.execute(select(func.count()).where(own)).scalar_one()
        return paging.holding(views, total)


def _view(submission: AnyRow, due_now: datetime | None) -> SubmissionView:
    receipt = Receipt.of(submission)
    return SubmissionView(
        id=submission.id,
        variant_id=submission.variant_id,
        number=submission.number,
        status=submission.status,
        received_at=submission.received_at,
        late=receipt.days_late(due_now) > 0,
        penalty=receipt.penalty(due_now),
        answers=submission.answers,
        score=submission.score,
        marks=marks_from_json(submission.marks),
    )
