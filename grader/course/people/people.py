"""People, and the identities by which the outside world knows them."""

from dataclasses import dataclass

from sqlalchemy import delete, exists, or_, select

from grader.course.service.access import Actor, role_in
from grader.course.service.errors import NotFound
from grader.course.service.inputs import checked_email, checked_id, checked_line
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import Course, CourseMember, Credential, Identity, Person, ProblemVersion

EMAIL = "email"
INSTALLATION = "installation"
_FIRST_INSTRUCTOR = "first-instructor"

# Whose word an address rests on.
BY_OPERATOR = "operator"
BY_STAFF = "staff"
BY_HOLDER = "holder"


@dataclass(frozen=True)
class Appointment:
    actor: Actor
    note: str = ""
    """What the operator should know of the account that had the address."""


def course_scope(course_id: str) -> str:
    """The scope of a course's own student ids."""
    return f"course:{course_id}"


def find_person(tx: Transaction, scope: str, value: str) -> str | None:
    return tx.session.scalar(
        select(Identity.person_id).where(Identity.scope == scope, Identity.value == value)
    )


def add_person(tx: Transaction, name: str, can_teach: bool = False) -> str:
    person = Person(id=new_id(), name=name, can_teach=can_teach, created_at=tx.now)
    tx.session.add(person)
    tx.session.flush()
    return person.id


def add_identity(
    tx: Transaction, scope: str, value: str, person_id: str, given_by: str = BY_STAFF
) -> str:
    """Returns who holds the identity, which is someone else if they had it first."""
    tx.session.execute(
        tx.service.database.insert(Identity)
        .values(scope=scope, value=value, person_id=person_id, given_by=given_by)
        .on_conflict_do_nothing()
    )
    return find_person(tx, scope, value) or person_id


def give_address(tx: Transaction, address: str, person_id: str, given_by: str) -> None:
    """Whoever had it goes back to signing in with the address on their roster, if that is free."""
    holder_id = add_identity(tx, EMAIL, address, person_id, given_by)
    identity = tx.session.get_one(Identity, (EMAIL, address))
    identity.person_id = person_id
    if identity.given_by != BY_OPERATOR:
        identity.given_by = given_by
    if holder_id != person_id and email_of(tx, holder_id) is None:
        listed = select(CourseMember.email).where(
            CourseMember.person_id == holder_id, CourseMember.email != ""
        )
        for earlier in tx.session.scalars(listed.order_by(CourseMember.joined_at.desc())).all():
            if add_identity(tx, EMAIL, earlier, holder_id, BY_HOLDER) == holder_id:
                break


def find_or_add_person(tx: Transaction, scope: str, value: str, name: str) -> str:
    """Simultaneous callers all get the same person."""
    if found := find_person(tx, scope, value):
        return found
    person_id = add_person(tx, name)
    holder = add_identity(tx, scope, value, person_id)
    if holder != person_id:
        tx.session.delete(tx.session.get_one(Person, person_id))
    return holder


def default_course(tx: Transaction, person_id: str) -> str:
    """Where an instructor's assignments go when they name no course. Made on first use."""
    find = select(Course.id).where(Course.default_for_id == person_id)
    if found := tx.session.scalar(find):
        return found
    person = tx.session.get_one(Person, person_id, with_for_update={"key_share": True})
    if found := tx.session.scalar(find):
        return found
    course = Course(id=new_id(), title="My course", default_for_id=person_id, created_at=tx.now)
    tx.session.add(course)
    tx.session.flush()
    tx.session.add(
        CourseMember(
            course_id=course.id,
            person_id=person_id,
            role="instructor",
            name=person.name,
            email=email_of(tx, person_id) or "",
            joined_at=tx.now,
        )
    )
    return course.id


def email_of(tx: Transaction, person_id: str) -> str | None:
    return tx.session.scalar(
        select(Identity.value)
        .where(Identity.person_id == person_id, Identity.scope == EMAIL)
        .order_by(Identity.given_by == BY_HOLDER, Identity.value)
        .limit(1)
    )


def has_own_things(tx: Transaction, person_id: str) -> bool:
    """Whether the person has a default course or problems, beyond any roster."""
    has_course = exists().where(Course.default_for_id == person_id)
    has_problems = exists().where(ProblemVersion.owner == person_id)
    return bool(tx.session.scalar(select(or_(has_course, has_problems))))


def belongs_wholly_to(tx: Transaction, actor: Actor, person_id: str) -> bool:
    """Whether taking over this account would show the actor nothing that they cannot see now.

    Anyone can put any address on a roster, so being someone's instructor is not enough.
    """
    if has_own_things(tx, person_id):
        return False
    courses = tx.session.scalars(
        select(CourseMember.course_id).where(CourseMember.person_id == person_id)
    )
    return all(role_in(tx, actor, course_id) == "instructor" for course_id in courses.all())


def first_instructor(service: Service) -> Actor:
    with service.write() as tx:
        return _let_teach(tx, find_or_add_person(tx, INSTALLATION, _FIRST_INSTRUCTOR, "Instructor"))


def instructor_by_email(service: Service, email: str, name: str = "") -> Actor:
    return appoint_instructor(service, email, name).actor


def appoint_instructor(
    service: Service, email: str, name: str = "", *, same_person: bool = False
) -> Appointment:
    """For the operator. No sign-in that was there before gains the right to teach.

    `same_person` is the operator's word that whoever typed this address is the one meant.
    """
    email = checked_email(email)
    name = checked_line(name or email, "name")
    with service.write() as tx:
        person = tx.session.get_one(Person, find_or_add_person(tx, EMAIL, email, name))
        typed = tx.session.get_one(Identity, (EMAIL, email)).given_by == BY_HOLDER
        person_id, note = person.id, ""
        if person.can_teach:
            if not same_person:
                note = f"This is the account of {person.name}, who teaches and typed the address."
                return Appointment(_let_teach(tx, person_id), note if typed else "")
        elif typed and not same_person:
            person_id = add_person(tx, name)
            note = (
                f"{person.name} had typed this address into their own account, which keeps its "
                "work and loses the address. The instructor's account is new."
            )
        elif _end_sign_ins(tx, person):
            note = (
                f"The password, sessions and tokens that {person.name} had no longer work. "
                "A reset link sets a new password."
            )
        give_address(tx, email, person_id, BY_OPERATOR)
        return Appointment(_let_teach(tx, person_id), note)


def _end_sign_ins(tx: Transaction, person: Person) -> bool:
    """Returns whether there were any."""
    had_password, person.password_hash = person.password_hash is not None, None
    theirs = delete(Credential).where(Credential.person_id == person.id)
    return bool(tx.session.scalars(theirs.returning(Credential.id)).all()) or had_password


def _let_teach(tx: Transaction, person_id: str) -> Actor:
    person = tx.session.get_one(Person, person_id)
    person.can_teach = True
    default_course(tx, person.id)
    return as_actor(person)


def actor_for(service: Service, person_id: str, course_id: str | None = None) -> Actor:
    """For a caller that has itself made sure who this is. `course_id` confines them to it."""
    with service.read() as tx:
        person = tx.session.get(Person, checked_id(person_id, "person"))
        if person is None:
            raise NotFound("person")
        if course_id is None:
            return as_actor(person)
        teaches_it = role_in(tx, as_actor(person), course_id) == "instructor"
        return Actor(person.id, person.name, person.can_teach and teaches_it, course_id)


def actor_by_email(service: Service, email: str) -> Actor:
    with service.read() as tx:
        person_id = find_person(tx, EMAIL, checked_email(email))
    if person_id is None:
        raise NotFound("person")
    return actor_for(service, person_id)


def as_actor(person: Person) -> Actor:
    return Actor(person.id, person.name, person.can_teach)
