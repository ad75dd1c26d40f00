"""Records when a student first saw a variant, and when they first read its solution."""

from datetime import datetime

from sqlalchemy import select, update
from sqlalchemy.orm import InstrumentedAttribute

from grader.course.attempts.student_work import StudentWork
from grader.course.service.service import Service
from grader.store.tables import IssuedVariant


def note_opened(service: Service, variant_id: str) -> None:
    _note_first(service, variant_id, IssuedVariant.opened_at)


def note_solution_read(service: Service, work: StudentWork) -> None:
    """Staff who read a student's solution leave no trace."""
    if work.role == "student":
        _note_first(service, work.variant_id, IssuedVariant.solution_read_at)


def _note_first(
    service: Service, variant_id: str, column: InstrumentedAttribute[datetime | None]
) -> None:
    is_first = (IssuedVariant.id == variant_id, column.is_(None))
    # A repeat must not take SQLite's write lock.
    with service.read() as tx:
        if tx.session.scalar(select(IssuedVariant.id).where(*is_first)) is None:
            return
    with service.write() as tx:
        tx.session.execute(update(IssuedVariant).where(*is_first).values({column: tx.now}))
