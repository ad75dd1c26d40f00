"""What a student sees of their work while its marks are withheld.

None of it depends on how far marking has got, because a wrong answer takes longer to mark.
"""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from grader.course.scoring.marks import marks_from_json
from grader.course.scoring.standing import QuestionStanding, Standing
from grader.course.service.service import Transaction
from grader.marking.answers import key_from_json, preview
from grader.marking.mark import Mark, invalid
from grader.store.tables import IssuedVariant, Submission, VariantContent


def unreadable(
    tx: Transaction, variant_id: str, answers: Mapping[str, str], marks: Mapping[str, Any] | None
) -> dict[str, Mark]:
    """A submission's `invalid` marks, whether or not its `marks` are in yet."""
    if marks is not None:
        marked = marks_from_json(marks).items()
        return {name: invalid(one.message) for name, one in marked if one.verdict == "invalid"}
    query = select(VariantContent.answer_key).where(VariantContent.variant_id == variant_id)
    readings = {
        name: preview(key_from_json(key), answers[name])
        for name, key in tx.connection.execute(query).scalar_one().items()
        if name in answers
    }
    return {name: invalid(reading.message) for name, reading in readings.items() if not reading.ok}


def concealed(tx: Transaction, variant_id: str, standing: Standing) -> Standing:
    """Only the attempts, as they will stand once everything has been marked."""
    if standing.pending:
        standing = _with_unreadable_given_back(tx, variant_id) or standing
    questions = {
        name: QuestionStanding(question.weight, question.used)
        for name, question in standing.questions.items()
    }
    return Standing(questions, standing.submissions)


def _with_unreadable_given_back(tx: Transaction, variant_id: str) -> Standing | None:
    # One statement, so that the standing and the queue are of the same moment.
    is_queued = (Submission.variant_id == IssuedVariant.id) & (Submission.status == "queued")
    rows = tx.connection.execute(
        select(IssuedVariant.standing, Submission.answers)
        .outerjoin(Submission, is_queued)
        .where(IssuedVariant.id == variant_id)
    ).all()
    if not rows:
        return None
    standing = Standing.from_json(rows[0].standing)
    for row in rows:
        if row.answers:
            standing = standing.released(unreadable(tx, variant_id, row.answers, None))
    return standing
