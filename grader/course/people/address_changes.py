"""Correcting a member's address, so that the new one signs in and the old one is let go."""

from sqlalchemy import delete, or_, select

from grader.course.people.addresses import listed_as, may_take
from grader.course.people.handover import hand_over
from grader.course.people.name_order import folded
from grader.course.people.people import (
    BY_HOLDER,
    BY_OPERATOR,
    BY_STAFF,
    EMAIL,
    add_identity,
    add_person,
    belongs_wholly_to,
    course_scope,
    email_of,
    find_person,
    give_address,
    has_own_things,
)
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict
from grader.course.service.service import Transaction
from grader.store.tables import Course, CourseMember, Credential, Identity, Person


def correct_address(tx: Transaction, actor: Actor, member: CourseMember, new: str) -> CourseMember:
    """Returns the entry, which has a new `person_id` if the old address was someone else's.

    Call it before changing the entry's name or student id: they tell whose the account is.
    """
    if new == member.email:
        return member
    if member.person_id == actor.person_id:
        # Nobody vouches for their own address.
        member.email = new
        return member
    others = _other_entries(tx, member)
    if _holds(tx, member, member.email) and not _is_their_account(tx, member, others):
        return _part_from_account(tx, actor, member, new)
    if belongs_wholly_to(tx, actor, member.person_id):
        _correct_account(tx, actor, member, others, new)
    elif not tx.session.get_one(Person, member.person_id).can_teach:
        _correct_shared_account(tx, actor, member, others, new)
    member.email = new
    return member


def follow_lms(tx: Transaction, member: CourseMember, before: str, new: str) -> None:
    """`before` is the address that the LMS last sent for this user in this course, if any.

    Many users can edit their own in the LMS, so the new one counts as typed.
    """
    if not new or new == member.email:
        return
    if not member.email or email_of(tx, member.person_id) is None:
        member.email = new
    elif before == member.email:
        # An instructor's address stands unless it is the very one that the LMS has replaced.
        if _holds(tx, member, before) and member.role == "student":
            _follow_on_account(tx, member, before, new)
        member.email = new


def _follow_on_account(tx: Transaction, member: CourseMember, old: str, new: str) -> None:
    if tx.session.get_one(Person, member.person_id).can_teach:
        return
    signs_in = add_identity(tx, EMAIL, new, member.person_id, BY_HOLDER) == member.person_id
    still_listed = any(other.email == old for other in _other_entries(tx, member))
    _let_go(tx, member, old, wholly=signs_in and not still_listed)


def _correct_account(
    tx: Transaction, actor: Actor, member: CourseMember, others: list[CourseMember], new: str
) -> None:
    old = member.email
    _give(tx, actor, member, new)
    if _holds(tx, member, old):
        _let_go(tx, member, old, wholly=True)
    for other in others:
        if other.email == old:
            other.email = new


def _correct_shared_account(
    tx: Transaction, actor: Actor, member: CourseMember, others: list[CourseMember], new: str
) -> None:
    """One course cannot take away the address by which another lets its student in."""
    if email_of(tx, member.person_id) is None:
        return
    _give(tx, actor, member, new)
    if _holds(tx, member, member.email):
        agreed = bool(new) and all(other.email == new for other in others)
        _let_go(tx, member, member.email, wholly=agreed)


def _give(tx: Transaction, actor: Actor, member: CourseMember, new: str) -> None:
    if not new:
        return
    if listed_as(tx, actor, member.course_id, [new]).get(new) not in (None, member.person_id):
        raise _taken(new)
    if _holds(tx, member, new) or may_take(tx, actor, new):
        give_address(tx, new, member.person_id, BY_STAFF)
    elif email_of(tx, member.person_id) is not None:
        raise _taken(new)


def _let_go(tx: Transaction, member: CourseMember, old: str, *, wholly: bool) -> None:
    """Links may have gone to the old address, so they end, with the sign-ins that came of them."""
    identity = tx.session.get_one(Identity, (EMAIL, old))
    theirs = delete(Credential).where(Credential.person_id == member.person_id)
    if wholly:
        tx.session.delete(identity)
        exposed = or_(Credential.kind != "token", Credential.issuer_id.is_not(None))
    else:
        # It still signs in, but no later listing finds the account by it.
        identity.given_by = BY_HOLDER
        exposed = or_(
            Credential.issuer_course_id == member.course_id,
            Credential.course_id == member.course_id,
        )
    tx.session.execute(theirs.where(exposed))


def _is_their_account(tx: Transaction, member: CourseMember, others: list[CourseMember]) -> bool:
    """A mistyped address may have been a real one, and have put a stranger in this entry."""
    if tx.session.get_one(Course, member.course_id).default_for_id == member.person_id:
        return True
    return _has_launched(tx, member) or all(_look_alike(member, other) for other in others)


def _has_launched(tx: Transaction, member: CourseMember) -> bool:
    """A launch makes the LMS's id for a student one of their ids in the course."""
    theirs = select(Identity.value).filter_by(person_id=member.person_id)
    here = theirs.filter_by(scope=course_scope(member.course_id))
    from_lms = theirs.where(Identity.scope != EMAIL, ~Identity.scope.startswith(course_scope("")))
    return not set(tx.session.scalars(here)).isdisjoint(tx.session.scalars(from_lms))


def _look_alike(member: CourseMember, other: CourseMember) -> bool:
    ids = {one.student_id.lstrip("0") for one in (member, other) if one.student_id}
    if member.student_id and other.student_id and len(ids) == 1:
        return True
    ours, theirs = _name_words(member), _name_words(other)
    if ours and theirs:
        return ours <= theirs or theirs <= ours
    return len(ids) < 2 and member.role == "student"


def _name_words(member: CourseMember) -> set[str]:
    stands_in = member.name == member.student_id or "@" in member.name
    return set() if stands_in else set(folded(member.name.replace(",", " ")).split())


def _part_from_account(
    tx: Transaction, actor: Actor, member: CourseMember, new: str
) -> CourseMember:
    """The entry and its work go to the new address. The account keeps all else that it had."""
    course_id, stranger_id = member.course_id, member.person_id
    person_id = listed_as(tx, actor, course_id, [new]).get(new)
    if person_id == stranger_id or (new and find_person(tx, EMAIL, new) == stranger_id):
        # Both addresses are the account's, so it was no stranger after all.
        member.email = new
        return member
    if person_id and (
        member.role != "student" or tx.session.get(CourseMember, (course_id, person_id))
    ):
        raise _taken(new)
    if person_id is None:
        name = member.name if _name_words(member) else new or member.name
        person_id = add_person(tx, name, can_teach=member.role == "instructor")
        if new:
            add_identity(tx, EMAIL, new, person_id)
    details = {column.key: getattr(member, column.key) for column in CourseMember.__table__.columns}
    moved = CourseMember(**details | {"person_id": person_id, "email": new})
    tx.session.add(moved)
    tx.session.delete(member)
    hand_over(tx, course_id, person_id, stranger_id)
    if moved.role == "instructor":
        _stop_teaching(tx, stranger_id)
    return moved


def _stop_teaching(tx: Transaction, person_id: str) -> None:
    """Unless the right to teach rests on more than the mistaken entry."""
    grounds = (
        select(CourseMember.course_id).filter_by(person_id=person_id, role="instructor"),
        select(Identity.value).filter_by(person_id=person_id, given_by=BY_OPERATOR),
    )
    if not has_own_things(tx, person_id) and not any(map(tx.session.scalar, grounds)):
        tx.session.get_one(Person, person_id).can_teach = False


def _other_entries(tx: Transaction, member: CourseMember) -> list[CourseMember]:
    theirs = select(CourseMember).filter_by(person_id=member.person_id)
    return list(tx.session.scalars(theirs.where(CourseMember.course_id != member.course_id)))


def _holds(tx: Transaction, member: CourseMember, address: str) -> bool:
    return find_person(tx, EMAIL, address) == member.person_id


def _taken(address: str) -> Conflict:
    return Conflict(
        f"Another account has the address {address}. If they are one person, have both in the "
        "course, then join the two.",
        code="identity-taken",
    )
