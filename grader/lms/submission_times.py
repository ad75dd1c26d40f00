"""The time at which a student's total was earned, from which Canvas judges lateness."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from sqlalchemy import func, select

from grader.course.scoring.marks import marks_from_json
from grader.course.scoring.scores import ScoredSubmission, due_dates, entries_of, replay, rounded
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.store.tables import AssignedProblem, Assignment, IssuedVariant, Override


def earned_at(tx: Transaction, assignment_id: str, person_id: str) -> datetime | None:
    """When the last submission that changed the total came, or the first if none has."""
    assignment = tx.session.get_one(Assignment, assignment_id)
    variants = tx.session.scalars(
        select(IssuedVariant)
        .filter_by(assignment_id=assignment_id, person_id=person_id, practice_number=0)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .where(AssignedProblem.points > 0)
    ).all()
    entries = entries_of(tx, [variant.id for variant in variants])
    due_at = due_dates(tx, assignment, [person_id])[person_id]
    tried: list[datetime] = []
    changed: list[datetime] = []
    for variant in variants:
        read = [entry for entry in entries[variant.id] if _was_read(entry)]
        tried += [entry.receipt.received_at for entry in read]
        overridden = Standing.from_json(variant.standing).cleared()
        bare = Standing.fresh(overridden.weights)
        # An override hides the work that comes after it, and not the work that came before.
        since = None if overridden == bare else _last_override(tx, variant)
        for standing, after in ((bare, False), (overridden, True)):
            for moment in _changes(standing, read, assignment.scoring, due_at):
                if after == (since is not None and moment > since):
                    changed.append(moment)
    return max(changed, default=min(tried, default=None))


def _was_read(entry: ScoredSubmission) -> bool:
    marks = marks_from_json(entry.marks).values()
    return entry.status == "graded" and any(mark.verdict != "invalid" for mark in marks)


def _last_override(tx: Transaction, variant: IssuedVariant) -> datetime | None:
    latest = select(func.max(Override.created_at)).where(
        Override.variant_id == variant.id, Override.score.is_not(None)
    )
    return tx.session.scalar(latest)


def _changes(
    cleared: Standing, entries: Sequence[ScoredSubmission], scoring: str, due_at: datetime | None
) -> Iterator[datetime]:
    _, running = replay(cleared, entries, scoring, due_at)
    score = cleared.score(scoring)
    for entry in entries:
        if rounded(running[entry.id]) != rounded(score):
            yield entry.receipt.received_at
        score = running[entry.id]
