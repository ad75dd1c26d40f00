"""People, and the identities by which the outside world knows them."""

from sqlalchemy import exists, or_, select

from grader.course.access import Actor, role_in
from grader.course.errors import NotFound
from grader.course.inputs import checked_email, checked_id, checked_line
from grader.course.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import Course, Identity, Member, Person, ProblemVersion

EMAIL = "email"
INSTALLATION = "installation"
_FIRST_INSTRUCTOR = "first-instructor"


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


def add_identity(tx: Transaction, scope: str, value: str, person_id: str) -> str:
    """Returns who holds the identity, which is someone else if they had it first."""
    tx.session.execute(
        tx.service.database.insert(Identity)
        .values(scope=scope, value=value, person_id=person_id)
        .on_conflict_do_nothing()
    )
    return find_person(tx, scope, value) or person_id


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
        Member(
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
        .order_by(Identity.value)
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
    courses = tx.session.scalars(select(Member.course_id).where(Member.person_id == person_id))
    return all(role_in(tx, actor, course_id) == "instructor" for course_id in courses.all())


def first_instructor(service: Service) -> Actor:
    return _instructor(service, INSTALLATION, _FIRST_INSTRUCTOR, "Instructor")


def instructor_by_email(service: Service, email: str, name: str = "") -> Actor:
    """For the operator: makes the account, or lets an existing one teach."""
    email = checked_email(email)
    return _instructor(service, EMAIL, email, checked_line(name or email, "name"))


def _instructor(service: Service, scope: str, value: str, name: str) -> Actor:
    with service.write() as tx:
        person = tx.session.get_one(Person, find_or_add_person(tx, scope, value, name))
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
