"""The members of a course, and their roles."""

from dataclasses import dataclass, fields

from sqlalchemy import delete, select, update

from grader.course.people.address_changes import correct_address
from grader.course.people.addresses import (
    awaited_address,
    entry_with,
    listed_as,
    listed_as_staff,
    typed_by_holder,
)
from grader.course.people.name_order import BY_NAME as BY_NAME
from grader.course.people.name_order import folded, name_order
from grader.course.people.people import (
    EMAIL,
    add_identity,
    add_person,
    course_scope,
    email_of,
    find_or_add_person,
    find_person,
)
from grader.course.service.access import (
    EVERYONE,
    INSTRUCTORS,
    STAFF,
    Actor,
    Role,
    require_member,
    require_role,
)
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.inputs import checked_email, checked_line
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.tables import Course, CourseMember, Identity, Person


@dataclass(frozen=True)
class MemberView:
    person_id: str
    name: str
    role: Role
    active: bool
    student_id: str
    email: str
    section: str
    login: str
    lms_id: str
    surname: str = ""
    """Empty where it is not known. Lists are in its order."""


MEMBER_COLUMNS = tuple(getattr(CourseMember, field.name) for field in fields(MemberView))


def member_view(member: CourseMember) -> MemberView:
    return MemberView(*(getattr(member, field.name) for field in fields(MemberView)))


def enrol(
    tx: Transaction,
    course_id: str,
    person_id: str,
    role: Role,
    name: str,
    student_id: str = "",
    email: str = "",
) -> CourseMember:
    """Adds the person unless they are there already, and returns their row either way."""
    tx.session.execute(
        tx.service.database.insert(CourseMember)
        .values(
            course_id=course_id,
            person_id=person_id,
            role=role,
            name=name,
            student_id=student_id,
            email=email,
            joined_at=tx.now,
        )
        .on_conflict_do_nothing()
    )
    member = tx.session.get_one(CourseMember, (course_id, person_id))
    if member.role == "instructor":
        _let_teach(tx, person_id)
    return member


def students_of(tx: Transaction, course_id: str) -> list[MemberView]:
    rows = tx.session.execute(
        select(*MEMBER_COLUMNS).where(
            CourseMember.course_id == course_id, CourseMember.role == "student", CourseMember.active
        )
    )
    return sorted((MemberView(*row) for row in rows), key=name_order)


def find_student(tx: Transaction, course_id: str, identifier: str) -> str | None:
    """By the course's own student id or, failing that, by an address on its roster."""
    found = find_person(tx, course_scope(course_id), identifier)
    if found is None and "@" in identifier:
        return entry_with(tx, course_id, identifier.lower())
    return found


def enrol_by_student_id(tx: Transaction, course_id: str, student_id: str) -> str:
    person_id = find_or_add_person(tx, course_scope(course_id), student_id, student_id)
    enrol(tx, course_id, person_id, "student", student_id, student_id)
    return person_id


def list_members(
    service: Service,
    actor: Actor,
    course_id: str,
    *,
    role: Role | None = None,
    search: str = "",
    paging: Paging = FIRST_PAGE,
) -> Page[MemberView]:
    words = folded(checked_line(search, "search", required=False)).split()
    query = select(*MEMBER_COLUMNS).where(CourseMember.course_id == course_id)
    if role is not None:
        query = query.where(CourseMember.role == role)
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        members = sorted((MemberView(*row) for row in tx.session.execute(query)), key=name_order)
    return paging.cut([member for member in members if _matches(member, words)])


def get_member(service: Service, actor: Actor, course_id: str, person_id: str) -> MemberView:
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        return member_view(require_member(tx, course_id, person_id))


def address_note(service: Service, actor: Actor, course_id: str, person_id: str) -> str:
    """What staff should know before they trust a member's address, or nothing."""
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        member = require_member(tx, course_id, person_id)
        awaited = awaited_address(tx, course_id, person_id)
        if awaited and find_person(tx, EMAIL, awaited):
            return (
                f"Another account signs in as {awaited}, and nothing shows that it is theirs. "
                "Give them a sign-in link: if it is, the link adds this course to it."
            )
        signs_in = email_of(tx, person_id)
        if signs_in is None or not typed_by_holder(tx, person_id):
            return ""
        if find_person(tx, EMAIL, member.email) != person_id:
            return "They have changed the address that they sign in with."
        return "They typed this address themselves. Check who they are before you make them staff."


def add_member(
    service: Service,
    actor: Actor,
    course_id: str,
    *,
    role: Role = "student",
    name: str = "",
    email: str = "",
    student_id: str = "",
    section: str = "",
    surname: str = "",
) -> MemberView:
    _check_role(role)
    email = checked_email(email) if email.strip() else ""
    student_id = checked_line(student_id, "student_id", required=False)
    name = checked_line(name, "name", required=False) or email or student_id
    section = checked_line(section, "section", required=False)
    surname = checked_line(surname, "surname", required=False)
    if not email and not student_id:
        raise Invalid("Give an e-mail address or a student id.", field="email")
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        if email:
            person_id = _person_with_address(tx, actor, course_id, role, email, name)
        else:
            person_id = find_or_add_person(tx, course_scope(course_id), student_id, name)
        if present := tx.session.get(CourseMember, (course_id, person_id)):
            state = "in this course" if present.active else "on the roster, as dropped"
            message = f"{present.name} is already {state}."
            if role != "student" and typed_by_holder(tx, person_id):
                message += " They typed this address themselves, so check who they are."
            raise Conflict(message, code="already-a-member")
        member = enrol(tx, course_id, person_id, role, name, email=email)
        member.section, member.surname = section, surname
        _set_student_id(tx, member, student_id)
        return member_view(member)


def update_member(
    service: Service,
    actor: Actor,
    course_id: str,
    person_id: str,
    *,
    role: Role | None = None,
    active: bool | None = None,
    name: str | None = None,
    email: str | None = None,
    student_id: str | None = None,
    section: str | None = None,
    surname: str | None = None,
) -> MemberView:
    """Changes what is given. `active=False` drops someone, and keeps their work.

    A corrected address can give the entry a new `person_id`.
    """
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        member = require_member(tx, course_id, person_id)
        if email is not None:
            named_by_address = member.name == member.email
            address = checked_email(email) if email.strip() else ""
            member = correct_address(tx, actor, member, address)
            if named_by_address and name in (None, member.name):
                name = address or member.name
        if name is not None:
            rename(member, checked_line(name, "name"))
        if surname is not None:
            member.surname = checked_line(surname, "surname", required=False)
        if section is not None:
            member.section = checked_line(section, "section", required=False)
        if student_id is not None:
            _set_student_id(tx, member, checked_line(student_id, "student_id", required=False))
        if role is not None:
            member.role = _check_role(role)
        if active is not None:
            member.active = active
        if member.role == "instructor" and member.active:
            _let_teach(tx, member.person_id)
        else:
            _after_stepping_down(tx, member)
        return member_view(member)


def rename(member: CourseMember, name: str) -> None:
    """Forgets a surname that the new name does not hold, which would file them out of sight."""
    if name != member.name and folded(member.surname) not in folded(name):
        member.surname = ""
    member.name = name


def lock_roster(tx: Transaction, actor: Actor, course_id: str) -> None:
    """Makes an instructor's changes to one course's members happen one after another."""
    require_role(tx, actor, course_id, INSTRUCTORS)
    tx.session.execute(
        select(Course.id).where(Course.id == course_id).with_for_update(key_share=True)
    )


def _person_with_address(
    tx: Transaction, actor: Actor, course_id: str, role: Role, email: str, name: str
) -> str:
    if find_person(tx, EMAIL, email) is None:
        return entry_with(tx, course_id, email) or find_or_add_person(tx, EMAIL, email, name)
    if role == "student":
        found = listed_as(tx, actor, course_id, [email]).get(email)
    else:
        found = listed_as_staff(tx, actor, course_id, email)
    return found or add_person(tx, name)


def _after_stepping_down(tx: Transaction, member: CourseMember) -> None:
    instructors = select(CourseMember.person_id).where(
        CourseMember.course_id == member.course_id,
        CourseMember.role == "instructor",
        CourseMember.active,
    )
    if tx.session.scalar(instructors.limit(1)) is None:
        raise Conflict("A course needs at least one instructor.", code="last-instructor")
    tx.session.execute(
        update(Course)
        .where(Course.id == member.course_id, Course.default_for_id == member.person_id)
        .values(default_for_id=None)
    )


def _set_student_id(tx: Transaction, member: CourseMember, student_id: str) -> None:
    if student_id == member.student_id:
        return
    scope = course_scope(member.course_id)
    if student_id and add_identity(tx, scope, student_id, member.person_id) != member.person_id:
        raise Conflict(
            f"Another member has the student id {student_id}. If they are one person, join them.",
            code="identity-taken",
        )
    _remove_identity(tx, member.person_id, scope, member.student_id)
    member.student_id = student_id


def _remove_identity(tx: Transaction, person_id: str, scope: str, value: str) -> None:
    tx.session.execute(
        delete(Identity).where(
            Identity.person_id == person_id, Identity.scope == scope, Identity.value == value
        )
    )


def _let_teach(tx: Transaction, person_id: str) -> None:
    tx.session.execute(update(Person).where(Person.id == person_id).values(can_teach=True))


def _check_role(role: str) -> Role:
    if role not in EVERYONE:
        raise Invalid("The role is instructor, assistant or student.", field="role")
    return role


def _matches(member: MemberView, words: list[str]) -> bool:
    text = folded(
        f"{member.name} {member.surname} {member.email} {member.student_id} {member.section}"
    )
    return all(word in text for word in words)
