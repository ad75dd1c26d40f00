"""Moves one person's work and rights in a course to another person."""

from sqlalchemy import delete, or_, select, update

from grader.course.people.people import course_scope
from grader.course.scoring.scores import report_scores, rescore
from grader.course.service.service import Transaction
from grader.store.tables import Assignment, Credential, Extension, Identity, IssuedVariant


def hand_over(tx: Transaction, course_id: str, keep_id: str, duplicate_id: str) -> None:
    """Moves the duplicate's work, extensions and student ids, and ends this course's links."""
    assignments = tx.session.scalars(
        select(Assignment)
        .where(Assignment.course_id == course_id)
        .order_by(Assignment.id)
        .with_for_update(key_share=True)
    ).all()
    for assignment in assignments:
        moved_work = _move_variants(tx, assignment, keep_id, duplicate_id)
        if _move_extension(tx, assignment, keep_id, duplicate_id) or moved_work:
            rescore(tx, assignment, keep_id)
            report_scores(tx, assignment, [keep_id])
    their_identities = update(Identity).where(Identity.person_id == duplicate_id)
    in_course = their_identities.where(Identity.scope == course_scope(course_id))
    tx.session.execute(in_course.values(person_id=keep_id))
    tx.session.execute(
        delete(Credential).where(
            Credential.person_id == duplicate_id,
            or_(Credential.course_id == course_id, Credential.issuer_course_id == course_id),
        )
    )


def _move_variants(
    tx: Transaction, assignment: Assignment, keep_id: str, duplicate_id: str
) -> bool:
    """Where both drew a problem, the better score counts and the other is kept as practice."""
    variants = tx.session.scalars(
        select(IssuedVariant)
        .where(
            IssuedVariant.assignment_id == assignment.id,
            IssuedVariant.person_id.in_((keep_id, duplicate_id)),
        )
        .order_by(IssuedVariant.practice_number)
        .with_for_update()
    ).all()
    moving = [variant for variant in variants if variant.person_id == duplicate_id]
    for variant in moving:
        kept = [
            other
            for other in variants
            if (other.person_id, other.assigned_problem_id)
            == (keep_id, variant.assigned_problem_id)
        ]
        spare_number = max((other.practice_number for other in kept), default=0) + 1
        rival = next((other for other in kept if other.practice_number == 0), None)
        if variant.practice_number > 0 or (rival and _progress(rival) >= _progress(variant)):
            variant.practice_number = spare_number
        elif rival is not None:
            rival.practice_number = spare_number
            tx.session.flush()
        variant.person_id = keep_id
        tx.session.flush()
    return bool(moving)


def _progress(variant: IssuedVariant) -> tuple[float, bool]:
    return -1.0 if variant.score is None else variant.score, variant.submitted_at is not None


def _move_extension(
    tx: Transaction, assignment: Assignment, keep_id: str, duplicate_id: str
) -> bool:
    theirs = tx.session.get(Extension, (assignment.id, duplicate_id))
    if theirs is None:
        return False
    kept = tx.session.get(Extension, (assignment.id, keep_id))
    if kept is None:
        theirs.person_id = keep_id
        return True
    for column in Extension.__table__.columns.keys():  # noqa: SIM118
        setattr(kept, column, getattr(kept, column) or getattr(theirs, column))
    tx.session.delete(theirs)
    return True
