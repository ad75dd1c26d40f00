"""Who has started a test, how long each has left, and what is in."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from sqlalchemy import select

from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.extensions import class_terms
from grader.course.attempts.student_work import IS_BEGUN
from grader.course.people.members import MemberView, students_of
from grader.course.rules.rules import Terms
from grader.course.scoring.standing import Standing
from grader.course.service.access import STAFF, Actor, require_assignment
from grader.course.service.service import Service, Transaction
from grader.store.tables import Draft, IssuedVariant

SittingState = Literal["not_started", "sitting", "ended", "missed"]


@dataclass
class _WorkIn:
    questions: int = 0
    submitted: int = 0
    saved: int = 0
    last_at: datetime | None = None


@dataclass(frozen=True)
class Sitting:
    student: MemberView
    state: SittingState
    started_at: datetime | None
    ends_at: datetime | None
    seconds_left: float | None
    minutes: float | None
    """Their time limit, with all extra time."""
    questions: int
    """In the problems that they have been given."""
    submitted: int
    """Questions with an answer that has been submitted."""
    saved: int
    """Questions whose newest answer is saved and not yet submitted."""
    last_work_at: datetime | None


def list_sittings(service: Service, actor: Actor, assignment_id: str) -> list[Sitting]:
    """Students by name. It holds no marks, so it can be on a screen in the room."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        all_terms, work = class_terms(tx, assignment), _work_in(tx, assignment_id)
        sittings = []
        for student in students_of(tx, assignment.course_id):
            terms, own = all_terms[student.person_id], work[student.person_id]
            sittings.append(
                Sitting(
                    student=student,
                    state=_state(terms, own, tx.now),
                    started_at=terms.started_at,
                    ends_at=terms.ends_at,
                    seconds_left=terms.seconds_left(tx.now),
                    minutes=terms.time_limit_minutes,
                    questions=own.questions,
                    submitted=own.submitted,
                    saved=own.saved,
                    last_work_at=own.last_at,
                )
            )
        return sittings


def _state(terms: Terms, work: _WorkIn, now: datetime) -> SittingState:
    if terms.awaits_start or not (terms.started_at or work.questions):
        return "missed" if terms.has_closed(now) else "not_started"
    return "ended" if terms.has_closed(now) or terms.is_out_of_time(now) else "sitting"


def _work_in(tx: Transaction, assignment_id: str) -> dict[str, _WorkIn]:
    counting = (IssuedVariant.assignment_id == assignment_id, IssuedVariant.practice_number == 0)
    drafts = unsubmitted(tx, *counting)
    rows = tx.session.execute(
        select(
            IssuedVariant.id,
            IssuedVariant.person_id,
            IssuedVariant.standing,
            IssuedVariant.submitted_at,
            Draft.saved_at,
        )
        .outerjoin(Draft, Draft.variant_id == IssuedVariant.id)
        .where(*counting, IS_BEGUN)
    )
    work: dict[str, _WorkIn] = defaultdict(_WorkIn)
    for row in rows:
        own, questions = work[row.person_id], Standing.from_json(row.standing).questions.values()
        own.questions += len(questions)
        own.submitted += sum(question.used > 0 for question in questions)
        own.saved += len(drafts.get(row.id, ()))
        own.last_at = max(filter(None, (own.last_at, row.submitted_at, row.saved_at)), default=None)
    return work
