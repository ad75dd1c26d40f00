"""Moves one person's work and rights in a course to another person."""

from sqlalchemy import delete, or_, select, update

from grader.course.people.people import course_scope
from grader.course.rules.problem_list import assigned_in_order, pools_of
from grader.course.scoring.scores import report_scores, rescore
from grader.course.service.service import Transaction
from grader.store.tables import Assignment, Credential, Extension, Identity, IssuedVariant, PoolDraw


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
        _keep_one_draw(tx, assignment, keep_id, duplicate_id)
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


def _keep_one_draw(
    tx: Transaction, assignment: Assignment, keep_id: str, duplicate_id: str
) -> None:
    """Where the two drew more of a pool than one student has, only the best count."""
    for pool in pools_of(assigned_in_order(tx, assignment.id)):
        ids = [one.id for one in pool]
        theirs = (PoolDraw.person_id == duplicate_id, PoolDraw.assigned_problem_id.in_(ids))
        tx.session.execute(delete(PoolDraw).where(*theirs))
        variants = tx.session.scalars(
            select(IssuedVariant).where(
                IssuedVariant.person_id == keep_id, IssuedVariant.assigned_problem_id.in_(ids)
            )
        ).all()
        spare_number = max((one.practice_number for one in variants), default=0) + 1
        begun = [
            one
            for one in variants
            if one.practice_number == 0 and (one.opened_at or one.score is not None)
        ]
        for variant in sorted(begun, key=_progress, reverse=True)[pool[0].pool_draw :]:
            variant.practice_number = spare_number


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
    kept.time_factor = max(kept.time_factor, theirs.time_factor)
    for column in Extension.__table__.columns.keys():  # noqa: SIM118
        setattr(kept, column, getattr(kept, column) or getattr(theirs, column))
    tx.session.delete(theirs)
    return True
