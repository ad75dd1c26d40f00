"""The classmates whose answer to a question comes to the same as a queried one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import select

from grader.course.attempts.student_work import AnyRow
from grader.course.gradebook.performance import IS_PRESENT_STUDENTS
from grader.course.queries.asking import marked_answers
from grader.course.scoring.scores import ScoredSubmission, chunks, entries_of
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.marking.answers import Key, key_from_json
from grader.marking.equivalence import Likeness, likeness
from grader.store.tables import Assignment, CourseMember, IssuedVariant, VariantContent

Ground = Literal["same", "in_proportion", "same_mistake"]


@dataclass(frozen=True)
class Equivalent:
    variant_id: str
    person_id: str
    student: str
    answer: str
    ground: Ground
    """`in_proportion` is the same multiple of their own key, which has other values."""
    verdict: str
    score: float | None
    """What the question counts for now, which a later attempt may have raised."""


def equivalents(
    tx: Transaction, variant_id: str, question: str, key: Key, queried: ScoredSubmission
) -> list[Equivalent]:
    """For each present student, their latest such answer. Practice is left out."""
    text, mistake = queried.answers[question], (queried.marks or {})[question]["mistake"]
    # Many students type a formula alike, and comparing two is the costly part.
    compared: dict[tuple[str, str], Likeness | None] = {}
    found = []
    for row, entries in _classmates(tx, variant_id):
        if question not in row.answer_key:
            continue
        theirs = key_from_json(row.answer_key[question])
        for entry in reversed(marked_answers(entries, question)):
            answer, mark = entry.answers[question], (entry.marks or {})[question]
            pair = repr(theirs), answer
            if pair not in compared:
                compared[pair] = likeness(key, text, theirs, answer)
            ground: Ground | None = compared[pair]
            if ground is None and mistake and mark["mistake"] == mistake:
                ground = "same_mistake"
            if ground is not None:
                score = Standing.from_json(row.standing).questions[question].score(row.scoring)
                who = row.id, row.person_id, row.name
                found.append(Equivalent(*who, answer, ground, mark["verdict"], score))
                break
    return sorted(found, key=lambda one: (one.student.casefold(), one.variant_id))


def _classmates(
    tx: Transaction, variant_id: str
) -> Iterator[tuple[AnyRow, list[ScoredSubmission]]]:
    assigned_id = tx.session.get_one(IssuedVariant, variant_id).assigned_problem_id
    rows = tx.session.execute(
        select(
            IssuedVariant.id,
            IssuedVariant.person_id,
            IssuedVariant.standing,
            CourseMember.name,
            Assignment.scoring,
            VariantContent.answer_key,
        )
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(CourseMember, IS_PRESENT_STUDENTS)
        .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
        .where(IssuedVariant.assigned_problem_id == assigned_id, IssuedVariant.id != variant_id)
        .where(IssuedVariant.practice_number == 0, IssuedVariant.submitted_at.is_not(None))
    ).all()
    for some in chunks(rows):
        entries = entries_of(tx, [row.id for row in some])
        yield from ((row, entries[row.id]) for row in some)
