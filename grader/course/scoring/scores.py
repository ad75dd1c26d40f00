"""Scores, derived from stored marks, and the totals that an LMS is sent."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, func, select, update

from grader.course.rules.rules import RECEIPT_COLUMNS, Receipt, terms_of
from grader.course.scoring.marks import free_questions, marks_from_json
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.store.lms_tables import queue_scores
from grader.store.tables import (
    WORTH,
    AssignedProblem,
    Assignment,
    Extension,
    IssuedVariant,
    Submission,
)

Item = TypeVar("Item")

_CHUNK = 500


@dataclass(frozen=True)
class Total:
    points: float
    maximum: float
    submitted_at: datetime | None
    """When the student last submitted; unset if they have only overrides."""


@dataclass(frozen=True)
class ScoredSubmission:
    """The fields of a stored submission that scoring needs."""

    id: str
    number: int
    status: str
    answers: dict[str, str]
    marks: dict[str, Any] | None
    score: float | None
    receipt: Receipt
    original: dict[str, Any] | None = None


def chunks(items: Sequence[Item], size: int = _CHUNK) -> Iterator[Sequence[Item]]:
    for start in range(0, len(items), size):
        yield items[start : start + size]


def totals(
    tx: Transaction, assignment_id: str, person_ids: Collection[str] | None = None
) -> dict[str, Total]:
    """Holds only those who have started: a mark that is not `invalid`, or an override."""
    maximum = tx.session.scalar(
        select(func.sum(WORTH)).where(AssignedProblem.assignment_id == assignment_id)
    )
    query = (
        select(
            IssuedVariant.person_id,
            func.sum(IssuedVariant.score * AssignedProblem.points),
            func.max(IssuedVariant.submitted_at),
        )
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .where(
            IssuedVariant.assignment_id == assignment_id,
            IssuedVariant.practice_number == 0,
            IssuedVariant.score.is_not(None),
        )
        .group_by(IssuedVariant.person_id)
    )
    queries = [query]
    if person_ids is not None:
        queries = [
            query.where(IssuedVariant.person_id.in_(some)) for some in chunks(list(person_ids))
        ]
    return {
        person_id: Total(rounded(points), rounded(maximum), submitted_at)
        for one_query in queries
        for person_id, points, submitted_at in tx.session.execute(one_query)
    }


def rounded(points: float | None) -> float:
    """Drops the noise of binary sums, so that the order of adding cannot show."""
    return round(points or 0.0, 9)


def report_scores(
    tx: Transaction, assignment: Assignment, person_ids: Collection[str] | None
) -> None:
    """Call in the transaction that changes these people's scores. `None` is everyone."""
    if assignment.reports_scores:
        write_outbox(tx, assignment.id, person_ids)


def write_outbox(tx: Transaction, assignment_id: str, person_ids: Collection[str] | None) -> None:
    tx.session.flush()
    queue_scores(tx.session, assignment_id, person_ids)


def entries_of(tx: Transaction, variant_ids: Sequence[str]) -> dict[str, list[ScoredSubmission]]:
    rows = tx.session.execute(
        select(
            Submission.variant_id,
            Submission.id,
            Submission.number,
            Submission.status,
            Submission.answers,
            Submission.marks,
            Submission.score,
            Submission.original,
            *RECEIPT_COLUMNS,
        )
        .where(Submission.variant_id.in_(variant_ids))
        .order_by(Submission.variant_id, Submission.number)
    )
    entries: dict[str, list[ScoredSubmission]] = defaultdict(list)
    for row in rows:
        entries[row.variant_id].append(
            ScoredSubmission(
                row.id,
                row.number,
                row.status,
                row.answers,
                row.marks,
                row.score,
                Receipt.of(row),
                row.original,
            )
        )
    return entries


def due_dates(
    tx: Transaction, assignment: Assignment, person_ids: Collection[str]
) -> dict[str, datetime | None]:
    extensions = tx.session.scalars(
        select(Extension).where(
            Extension.assignment_id == assignment.id, Extension.person_id.in_(person_ids)
        )
    )
    by_person = {extension.person_id: extension for extension in extensions}
    return {person: terms_of(assignment, by_person.get(person)).due_at for person in person_ids}


def replay(
    cleared: Standing, entries: Sequence[ScoredSubmission], scoring: str, due_at: datetime | None
) -> tuple[Standing, dict[str, float]]:
    """The standing that these submissions lead to, and the score after each graded one."""
    standing = cleared
    running: dict[str, float] = {}
    for entry in entries:
        if entry.status == "queued":
            standing = standing.reserved(entry.answers)
        elif entry.status == "graded":
            marks, penalty = marks_from_json(entry.marks), entry.receipt.penalty(due_at)
            standing = standing.counted(entry.number, marks, penalty, free_questions(entry.marks))
            running[entry.id] = standing.score(scoring) or 0.0
    return standing, running


def recount(tx: Transaction, assignment: Assignment, variants: Sequence[IssuedVariant]) -> None:
    """Works out the standing of variants that the caller has locked, from their submissions."""
    entries = entries_of(tx, [variant.id for variant in variants])
    due = due_dates(tx, assignment, {variant.person_id for variant in variants})
    corrections: list[Mapping[str, Any]] = []
    for variant in variants:
        cleared = Standing.from_json(variant.standing).cleared()
        own = entries[variant.id]
        standing, running = replay(cleared, own, assignment.scoring, due[variant.person_id])
        variant.standing = standing.to_json()
        variant.score = standing.score(assignment.scoring)
        corrections += [
            {"id": entry.id, "score": running.get(entry.id)}
            for entry in own
            if entry.score != running.get(entry.id)
        ]
    if corrections:
        tx.session.execute(update(Submission), corrections)


def rescore(tx: Transaction, assignment: Assignment, person_id: str | None = None) -> None:
    """After a change of terms for one student, or for all. The caller has locked the assignment."""
    affected: list[ColumnElement[bool]] = [IssuedVariant.assignment_id == assignment.id]
    if person_id is not None:
        affected.append(IssuedVariant.person_id == person_id)
    # Locks the rows, and makes a job that read the old terms start again.
    tx.session.execute(
        update(IssuedVariant).where(*affected).values(revision=IssuedVariant.revision + 1)
    )
    started = select(IssuedVariant.id).where(*affected, IssuedVariant.submitted_at.is_not(None))
    changed: set[str] = set()
    for some in chunks(tx.session.scalars(started).all()):
        variants = tx.session.scalars(select(IssuedVariant).where(IssuedVariant.id.in_(some))).all()
        before = {variant.id: variant.score for variant in variants}
        recount(tx, assignment, variants)
        changed |= {one.person_id for one in variants if one.score != before[one.id]}
    for people in chunks(sorted(changed)):
        report_scores(tx, assignment, people)
