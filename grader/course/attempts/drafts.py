"""Finds the answers that students typed and never submitted."""

from datetime import datetime

from sqlalchemy import ColumnElement, or_, select

from grader.course.scoring.scores import chunks
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.store.tables import Assignment, Draft, IssuedVariant, Submission


def unsubmitted(tx: Transaction, *among: ColumnElement[bool]) -> dict[str, list[str]]:
    """By variant, the open questions whose draft is newer than the last answer, and differs.

    A solved question stays open where marks are withheld, since its student cannot know.
    """
    is_blind = Assignment.feedback != "immediate"
    rows = tx.session.execute(
        select(IssuedVariant.id, IssuedVariant.standing, Draft.answers, Draft.saved_at, is_blind)
        .select_from(IssuedVariant)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(Draft, Draft.variant_id == IssuedVariant.id)
        .where(*among, or_(IssuedVariant.score.is_(None), IssuedVariant.score < 1, is_blind))
    )
    drafts = [
        (variant_id, name, answers[name], saved_at)
        for variant_id, standing, answers, saved_at, blind in rows
        for name, question in Standing.from_json(standing).questions.items()
        if name in answers and (blind or not question.solved)
    ]
    latest = _latest_answers(tx, sorted({draft[0] for draft in drafts}))
    found: dict[str, list[str]] = {}
    for variant_id, name, text, saved_at in drafts:
        submitted, received_at = latest.get((variant_id, name), ("", saved_at))
        if received_at <= saved_at and text.strip() != submitted.strip():
            found.setdefault(variant_id, []).append(name)
    return found


def _latest_answers(
    tx: Transaction, variant_ids: list[str]
) -> dict[tuple[str, str], tuple[str, datetime]]:
    """By variant and question."""
    latest: dict[tuple[str, str], tuple[str, datetime]] = {}
    for some in chunks(variant_ids):
        rows = tx.session.execute(
            select(Submission.variant_id, Submission.answers, Submission.received_at)
            .where(Submission.variant_id.in_(some))
            .order_by(Submission.variant_id, Submission.number)
        )
        for variant_id, answers, received_at in rows:
            latest |= {(variant_id, name): (text, received_at) for name, text in answers.items()}
    return latest
