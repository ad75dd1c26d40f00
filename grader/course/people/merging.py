"""Joining two entries in a course that turn out to be one person."""

from typing import cast

from sqlalchemy import func, select, update

from grader.course.people.handover import hand_over
from grader.course.people.members import MemberView, enrol, lock_roster, member_view
from grader.course.people.people import BY_STAFF, belongs_wholly_to, give_address, has_own_things
from grader.course.service.access import Actor, Role, require_member
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.service import Service, Transaction
from grader.store.tables import CourseMember, Identity, Person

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


def claim_entry(tx: Transaction, course_id: str, account_id: str, entry_id: str) -> None:
    """Gives a waiting entry, with its role, to the account that signs in with its address."""
    entry = tx.session.get_one(CourseMember, (course_id, entry_id))
    role, active, address = cast(Role, entry.role), entry.active, entry.email
    kept = enrol(tx, course_id, account_id, role, entry.name)
    if kept.role == "student" or not kept.active:
        kept.role, kept.active = role, active
    if kept.role == "instructor":
        tx.session.get_one(Person, account_id).can_teach = True
    merge_people(tx, course_id, account_id, entry_id, with_sign_ins=False)
    give_address(tx, address, account_id, BY_STAFF)


def merge_people(
    tx: Transaction, course_id: str, keep_id: str, duplicate_id: str, *, with_sign_ins: bool = True
) -> None:
    """Moves the duplicate's work and student ids in this course to the one who is kept.

    If that leaves the duplicate in no course, their other identities follow, `with_sign_ins`.
    """
    _move_membership(tx, course_id, keep_id, duplicate_id)
    hand_over(tx, course_id, keep_id, duplicate_id)
    elsewhere = tx.session.scalar(
        select(func.count()).where(CourseMember.person_id == duplicate_id)
    )
    if elsewhere or has_own_things(tx, duplicate_id):
        return
    duplicate = tx.session.get_one(Person, duplicate_id)
    if with_sign_ins:
        theirs = update(Identity).where(Identity.person_id == duplicate_id)
        tx.session.execute(theirs.values(person_id=keep_id))
        kept = tx.session.get_one(Person, keep_id)
        kept.password_hash = kept.password_hash or duplicate.password_hash
    elif tx.session.scalar(select(func.count()).where(Identity.person_id == duplicate_id)):
        return
    tx.session.delete(duplicate)
    tx.session.flush()


def _move_membership(tx: Transaction, course_id: str, keep_id: str, duplicate_id: str) -> None:
    duplicate = tx.session.get(CourseMember, (course_id, duplicate_id))
    if duplicate is None:
        return
    kept = enrol(tx, course_id, keep_id, "student", duplicate.name)
    if kept.name in (kept.student_id, kept.email):
        kept.name = duplicate.name
    for detail in _DETAILS:
        setattr(kept, detail, getattr(kept, detail) or getattr(duplicate, detail))
    kept.time_factor = max(kept.time_factor, duplicate.time_factor)
    tx.session.delete(duplicate)
