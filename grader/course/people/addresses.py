"""Finds the person behind an e-mail address that an instructor lists.

No address is ever proved by mail. One that its holder typed signs them in, and earns nothing else.
An entry whose address rests with such an account waits, apart from it, for the instructor's link.
"""

from collections.abc import Iterable

from sqlalchemy import ColumnElement, exists, select
from sqlalchemy.orm import aliased

from grader.course.people.people import (
    BY_HOLDER,
    BY_OPERATOR,
    EMAIL,
    belongs_wholly_to,
    course_scope,
)
from grader.course.scoring.scores import chunks
from grader.course.service.access import Actor, role_in
from grader.course.service.errors import Conflict
from grader.course.service.service import Transaction
from grader.store.tables import CourseMember, Credential, Identity, Person


def listed_as(
    tx: Transaction, actor: Actor, course_id: str, addresses: Iterable[str]
) -> dict[str, str]:
    """The person whom this instructor means by each address of a student, where there is one."""
    wanted = sorted(set(addresses) - {""})
    found = _entries(tx, course_id, wanted)
    held = select(Identity.value, Identity.person_id, Identity.given_by, _is_shown()).where(
        Identity.scope == EMAIL
    )
    for some in chunks([address for address in wanted if address not in found]):
        for address, person_id, given_by, shown in tx.session.execute(
            held.where(Identity.value.in_(some))
        ).all():
            # The instructor already has this student under this address, in another course.
            if given_by != BY_HOLDER or (shown and belongs_wholly_to(tx, actor, person_id)):
                found[address] = person_id
    return found


def listed_as_staff(tx: Transaction, actor: Actor, course_id: str, address: str) -> str | None:
    """Stricter than for a student, since whoever can open the account will see everyone's work."""
    if here := entry_with(tx, course_id, address):
        return here
    identity = tx.session.get(Identity, (EMAIL, address))
    if identity is None:
        return None
    person = tx.session.get_one(Person, identity.person_id)
    if identity.given_by == BY_OPERATOR:
        return person.id
    staff_in = select(CourseMember.course_id).where(
        CourseMember.person_id == person.id, CourseMember.role != "student"
    )
    colleague = any(role_in(tx, actor, one) for one in tx.session.scalars(staff_in).all())
    if person.password_hash is not None and not (person.can_teach or colleague):
        raise Conflict(
            f"Someone already signs in as {address}. Add them as a student, and change their role "
            "once the person you mean tells you that they can see the course.",
            code="unproven-account",
        )
    if identity.given_by != BY_HOLDER and (colleague or not _has_own_way_in(tx, person)):
        return person.id
    return None


def entry_with(tx: Transaction, course_id: str, address: str) -> str | None:
    """The member of this course whom the address names."""
    return _entries(tx, course_id, [address]).get(address)


def taken(tx: Transaction, addresses: Iterable[str]) -> set[str]:
    """Those of the addresses that some account signs in with."""
    held = select(Identity.value).where(Identity.scope == EMAIL)
    return {
        address
        for some in chunks(sorted(set(addresses)))
        for address in tx.session.scalars(held.where(Identity.value.in_(some)))
    }


def typed_by_holder(tx: Transaction, person_id: str) -> bool:
    """Whether the account has an address, and only its holder's word for it."""
    givers = select(Identity.given_by).filter_by(scope=EMAIL, person_id=person_id)
    return set(tx.session.scalars(givers)) == {BY_HOLDER}


def awaited_address(tx: Transaction, course_id: str, person_id: str) -> str | None:
    """The address that the roster shows for an entry that has none to sign in with."""
    return tx.session.scalar(
        select(CourseMember.email).where(
            CourseMember.course_id == course_id,
            CourseMember.person_id == person_id,
            _is_waiting(course_id),
        )
    )


def may_take(tx: Transaction, actor: Actor, address: str) -> bool:
    """Whether the address is free, or was typed by one of this instructor's own people."""
    identity = tx.session.get(Identity, (EMAIL, address))
    return identity is None or (
        identity.given_by == BY_HOLDER and belongs_wholly_to(tx, actor, identity.person_id)
    )


def _entries(tx: Transaction, course_id: str, addresses: list[str]) -> dict[str, str]:
    holding = (
        select(Identity.value, Identity.person_id)
        .join(CourseMember, CourseMember.person_id == Identity.person_id)
        .where(CourseMember.course_id == course_id, Identity.scope == EMAIL)
        .where((Identity.given_by != BY_HOLDER) | (Identity.value == CourseMember.email))
    )
    waiting = select(CourseMember.email, CourseMember.person_id).where(
        CourseMember.course_id == course_id, _is_waiting(course_id)
    )
    # A waiting entry comes last and so wins: the instructor made it, and a holder may have joined.
    return {
        address: person_id
        for query, column in ((holding, Identity.value), (waiting, CourseMember.email))
        for some in chunks(addresses)
        for address, person_id in tx.session.execute(query.where(column.in_(some)))
    }


def _is_waiting(course_id: str) -> ColumnElement[bool]:
    """An LMS's user never waits: many can edit the address that their LMS sends."""
    other = aliased(Identity)
    known = exists().where(
        other.person_id == CourseMember.person_id, other.scope != course_scope(course_id)
    )
    return (CourseMember.email != "") & ~known


def _is_shown() -> ColumnElement[bool]:
    return exists().where(
        CourseMember.person_id == Identity.person_id,
        CourseMember.email == Identity.value,
        CourseMember.role == "student",
    )


def _has_own_way_in(tx: Transaction, person: Person) -> bool:
    """One that would open a course to which the person is added later."""
    unbounded = exists().where(
        Credential.person_id == person.id,
        Credential.course_id.is_(None),
        Credential.issuer_id.is_(None),
    )
    return person.password_hash is not None or bool(tx.session.scalar(select(unbounded)))
