"""Receiving a submission, and reading submissions back."""

from collections.abc import Collection, Mapping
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
from grader.course.attempts.withholding import concealed, unreadable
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

ARCHIVED = "This course is archived, and takes no more work."
TIME_IS_UP = "Time is up. The answers that were saved in time are handed in."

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
    withheld: bool = False
    """If so, `score` is unset and `marks` holds only the answers that could not be read."""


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
                return _view(tx, first, work.terms.due_at, work.is_withheld(tx.now))
        answers, original = as_meant_now(tx, work, answers, edition)
        given = checked_answers(work.standing, answers)
        if refusal := why_closed(tx, work):
            raise refusal
        _require_attempts(tx, work, given)
        stored = store_submission(tx, work, given, key, original)
        if not work.is_withheld(tx.now):
            return stored
    with service.read() as tx:
        return replace(stored, marks=unreadable(tx, variant_id, given, None), withheld=True)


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
    if work.is_archived:
        return Conflict(ARCHIVED, code="archived")
    if work.is_practice:
        if releases_of(tx, work).practice:
            return None
        return Conflict("Practice on this problem is not open.", code="practice-closed")
    if work.is_trial:
        return None
    if work.is_hidden or not work.terms.has_opened(tx.now):
        return Conflict("This assignment is not open yet.", code="not-open")
    if work.terms.is_out_of_time(tx.now):
        return Conflict(TIME_IS_UP, code="closed")
    if work.terms.has_closed(tx.now):
        return Conflict("This assignment has closed.", code="closed")
    if work.terms.awaits_start:
        return Conflict("This test has not been started.", code="not-started")
    return None


def out_of_attempts(tx: Transaction, work: StudentWork, answered: Collection[str]) -> list[str]:
    if work.max_attempts is None:
        return []
    standing = work.standing
    if work.is_timed or work.terms.withholds_marks(tx.now):
        # An unreadable answer that still waits in the queue must not cost the one after it.
        standing = concealed(tx, work.variant_id, standing)
    return [
        name
        for name, question in standing.questions.items()
        if name in answered and question.attempts_left(work.max_attempts) == 0
    ]


def _require_attempts(tx: Transaction, work: StudentWork, answers: Mapping[str, str]) -> None:
    if spent := out_of_attempts(tx, work, answers):
        raise Conflict(
            f"There are no attempts left for: {', '.join(spent)}. Nothing was submitted.",
            code="no-attempts-left",
            faults=[Fault("No attempts are left.", f"answers.{name}") for name in spent],
        )


def store_submission(
    tx: Transaction,
    work: StudentWork,
    answers: dict[str, str],
    key: str | None = None,
    original: dict[str, Any] | None = None,
    received_at: datetime | None = None,
) -> SubmissionView:
    """The caller has locked the work, and checked that it takes these answers."""
    at, due_at, ends_at = received_at or tx.now, work.terms.due_at, work.terms.ends_at
    # The grace is for answers on their way, and makes none of them late.
    if work.is_practice or (due_at and ends_at and ends_at <= due_at):
        due_at = None
    number = work.standing.submissions + 1
    standing = replace(work.standing.reserved(answers), submissions=number)
    receipt = Receipt(
        received_at=at,
        due_at=due_at,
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
    changes = {"standing": standing.to_json(), "submitted_at": at}
    tx.connection.execute(_RECEIVE, {"variant_id": variant_id, "now": tx.now, **changes})
    tx.wake(GRADE_JOB, submission_id)
    late, penalty = receipt.days_late(receipt.due_at) > 0, receipt.penalty(receipt.due_at)
    return SubmissionView(
        submission_id, variant_id, number, "queued", at, late, penalty, answers, None, {}
    )


def get_submission(service: Service, actor: Actor, submission_id: str) -> SubmissionView:
    values = {"submission_id": checked_id(submission_id, "submission"), "actor_id": actor.person_id}
    with service.read() as tx:
        found = tx.connection.execute(_FOR_CALLER, values).first()
        row, terms = admitted(tx, actor, found, "submission")
        withheld = row.role == "student" and terms.withholds_marks(tx.now)
        return _view(tx, row, terms.due_at, withheld)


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
        ).all()
        withheld = work.is_withheld(tx.now)
        views = [_view(tx, one, work.terms.due_at, withheld) for one in submissions]
        total = tx.connection.execute(select(func.count()).where(own)).scalar_one()
        return paging.holding(views, total)


def _view(
    tx: Transaction, submission: AnyRow, due_now: datetime | None, withheld: bool
) -> SubmissionView:
    receipt = Receipt.of(submission)
    view = SubmissionView(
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
    if not withheld or view.status == "failed":
        return replace(view, withheld=withheld)
    marks = unreadable(tx, view.variant_id, view.answers, submission.marks)
    return replace(view, status="graded", score=None, marks=marks, withheld=True)
