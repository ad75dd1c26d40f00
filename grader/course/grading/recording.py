"""Stores marks, with the scores and the outbox rows that follow from them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import bindparam, select, update

from grader.course.attempts.student_work import AnyRow
from grader.course.attempts.submissions import SAVE_VARIANT
from grader.course.rules.rules import Receipt, Schedule
from grader.course.scoring.marks import marks_to_json
from grader.course.scoring.scores import recount, write_outbox
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.marking.mark import Mark
from grader.store.tables import Assignment, IssuedVariant, Submission

CHANGE_QUEUED = update(Submission).where(
    Submission.id == bindparam("submission_id"), Submission.status == "queued"
)
_VARIANTS = (
    select(
        IssuedVariant.id,
        IssuedVariant.standing,
        IssuedVariant.revision,
        IssuedVariant.person_id,
        IssuedVariant.practice_number,
        Assignment.reports_scores,
    )
    .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
    .where(IssuedVariant.id.in_(bindparam("variant_ids", expanding=True)))
)
_LOCK = _VARIANTS.with_for_update(of=IssuedVariant, key_share=True)
_LOCK_FREE = _VARIANTS.with_for_update(of=IssuedVariant, key_share=True, skip_locked=True)


class AlreadySettled(Exception):
    """Another worker ended one of the submissions first. The transaction must be rolled back."""


@dataclass(frozen=True)
class Marked:
    job: AnyRow
    """The submission, with the key and the terms as they were when it was marked."""
    marks: dict[str, Mark]


def lock_variants(tx: Transaction, variant_ids: Sequence[str]) -> dict[str, AnyRow]:
    """Waits for one. Of several it takes those that are free, since waiting could deadlock."""
    query = _LOCK if len(variant_ids) == 1 else _LOCK_FREE
    return {row.id: row for row in tx.connection.execute(query, {"variant_ids": variant_ids})}


def record(tx: Transaction, marked: Sequence[Marked]) -> list[str]:
    """Returns the ids of the submissions that were left to be marked again.

    Those are the ones whose key or terms have changed since they were read and, of several, those
    whose variant is busy or comes a second time.
    """
    locked = lock_variants(tx, [one.job.variant_id for one in marked])
    left: list[str] = []
    submissions: list[dict[str, Any]] = []
    variants: list[dict[str, Any]] = []
    overtaken: list[AnyRow] = []
    to_report: defaultdict[str, set[str]] = defaultdict(set)
    for one in marked:
        job, variant = one.job, locked.pop(one.job.variant_id, None)
        if variant is None or variant.revision != job.revision:
            left.append(job.id)
            continue
        before = Standing.from_json(variant.standing)
        penalty = Receipt.of(job).penalty(Schedule.ending(job).terms().due_at)
        standing = before.released(job.answers).counted(job.number, one.marks, penalty)
        score = standing.score(job.scoring)
        submissions.append(_graded(tx, one, score))
        if job.number < before.last_counted:
            overtaken.append(job)
        else:
            variants.append(
                {"variant_id": variant.id, "standing": standing.to_json(), "score": score}
            )
        was_read = any(mark.verdict != "invalid" for mark in one.marks.values())
        if was_read and variant.practice_number == 0 and variant.reports_scores:
            to_report[job.assignment_id].add(variant.person_id)

    changed = tx.connection.execute(CHANGE_QUEUED, submissions).rowcount if submissions else 0
    if changed != len(submissions):
        raise AlreadySettled
    if variants:
        tx.connection.execute(SAVE_VARIANT, variants)
    for job in overtaken:
        assignment = tx.session.get_one(Assignment, job.assignment_id)
        recount(tx, assignment, [tx.session.get_one(IssuedVariant, job.variant_id)])
    for assignment_id, people in sorted(to_report.items()):
        write_outbox(tx, assignment_id, sorted(people))
    return left


def _graded(tx: Transaction, one: Marked, score: float | None) -> dict[str, Any]:
    return {
        "submission_id": one.job.id,
        "status": "graded",
        "marks": marks_to_json(one.marks),
        "score": score or 0.0,
        "graded_at": tx.now,
        "wake_at": None,
        "failure": None,
    }
