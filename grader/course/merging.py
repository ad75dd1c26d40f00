"""Joining two entries in a course that turn out to be one person."""

from sqlalchemy import delete, func, select, update

from grader.course.access import Actor, require_member
from grader.course.errors import Conflict, Invalid
from grader.course.members import MemberView, enrol, lock_roster, member_view
from grader.course.people import belongs_wholly_to, course_scope, has_own_things
from grader.course.scores import report_scores, rescore
from grader.course.service import Service, Transaction
from grader.store.tables import (
    Assignment,
    Credential,
    Extension,
    Identity,
    Member,
    Person,
    Variant,
)

_DETAILS = ("student_id", "email", "section", "login", "lms_id", "surname")


def join_members(
    service: Service, actor: Actor, course_id: str, keep_id: str, duplicate_id: str
) -> MemberView:
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        pair = [require_member(tx, course_id, person_id) for person_id in (keep_id, duplicate_id)]
        if keep_id == duplicate_id:
            raise Invalid("Choose two different people.", field="duplicate_id")
        if any(member.role != "student" for member in pair):
            raise Conflict("Only students can be joined.")
        # Otherwise a sign-in that the instructor controls could come to open another course.
        with_sign_ins = all(belongs_wholly_to(tx, actor, member.person_id) for member in pair)
        merge_people(tx, course_id, keep_id, duplicate_id, with_sign_ins=with_sign_ins)
        return member_view(pair[0])


def merge_people(
    tx: Transaction, course_id: str, keep_id: str, duplicate_id: str, *, with_sign_ins: bool = True
) -> None:
    """Moves the duplicate's work and student ids in this course to the one who is kept.

    If that leaves the duplicate in no course, their other identities follow, `with_sign_ins`.
    """
    _move_membership(tx, course_id, keep_id, duplicate_id)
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
    elsewhere = tx.session.scalar(select(func.count()).where(Member.person_id == duplicate_id))
    if elsewhere or has_own_things(tx, duplicate_id):
        return
    duplicate = tx.session.get_one(Person, duplicate_id)
    if with_sign_ins:
        tx.session.execute(their_identities.values(person_id=keep_id))
        kept = tx.session.get_one(Person, keep_id)
        kept.password_hash = kept.password_hash or duplicate.password_hash
    elif tx.session.scalar(select(func.count()).where(Identity.person_id == duplicate_id)):
        return
    tx.session.delete(duplicate)
    tx.session.flush()


def _move_membership(tx: Transaction, course_id: str, keep_id: str, duplicate_id: str) -> None:
    duplicate = tx.session.get(Member, (course_id, duplicate_id))
    if duplicate is None:
        return
    kept = enrol(tx, course_id, keep_id, "student", duplicate.name)
    if kept.name in (kept.student_id, kept.email):
        kept.name = duplicate.name
    for detail in _DETAILS:
        setattr(kept, detail, getattr(kept, detail) or getattr(duplicate, detail))
    tx.session.delete(duplicate)
    tx.session.execute(
        delete(Credential).where(
            Credential.person_id == duplicate_id, Credential.course_id == course_id
        )
    )


def _move_variants(
    tx: Transaction, assignment: Assignment, keep_id: str, duplicate_id: str
) -> bool:
    """Where both drew a problem, the better score counts and the other is kept as practice."""
    variants = tx.session.scalars(
        select(Variant)
        .where(
            Variant.assignment_id == assignment.id, Variant.person_id.in_((keep_id, duplicate_id))
        )
        .order_by(Variant.practice_number)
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


def _progress(variant: Variant) -> tuple[float, bool]:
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
