"""Courses, and the link by which students join one."""

import secrets
from dataclasses import dataclass
from datetime import datetime
from typing import cast

from sqlalchemy import select

from grader.course.people.members import enrol
from grader.course.people.people import (
    BY_HOLDER,
    EMAIL,
    add_identity,
    add_person,
    default_course,
    email_of,
)
from grader.course.people.sign_in.link_scope import keep_whole
from grader.course.people.sign_in.passwords import hash_password
from grader.course.rules.time_zones import checked_zone, known_zone
from grader.course.service.access import (
    INSTRUCTORS,
    Actor,
    Role,
    require_role,
    require_teacher,
    require_whole_account,
)
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound
from grader.course.service.inputs import checked_email, checked_id, checked_line
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import Course, CourseMember, Person


@dataclass(frozen=True)
class CourseView:
    id: str
    title: str
    role: Role
    """The caller's."""
    join_url: str | None
    """Shown to instructors only, while joining is open."""
    time_zone: str | None
    """An IANA name. Late days are counted on its clock; unset, each is 24 hours."""
    archived_at: datetime | None
    """If set, it can be read and takes no more work."""


@dataclass(frozen=True)
class JoinOffer:
    course_id: str
    title: str


def add_course(tx: Transaction, title: str) -> Course:
    course = Course(id=new_id(), title=title, created_at=tx.now)
    tx.session.add(course)
    tx.session.flush()
    return course


def create_course(
    service: Service, actor: Actor, title: str, time_zone: str | None = None
) -> CourseView:
    with service.write() as tx:
        return _view(service, start_course(tx, actor, title, time_zone), "instructor")


def start_course(tx: Transaction, actor: Actor, title: str, time_zone: str | None) -> Course:
    """With the actor as its instructor."""
    require_teacher(actor)
    require_whole_account(actor)
    course = add_course(tx, checked_line(title, "title"))
    course.time_zone = checked_zone(time_zone)
    email = email_of(tx, actor.person_id) or ""
    keep_whole(tx, actor)
    enrol(tx, course.id, actor.person_id, "instructor", actor.name, email=email)
    return course


def default_course_id(service: Service, actor: Actor) -> str:
    if actor.only_course_id is not None:
        return actor.only_course_id
    require_teacher(actor)
    with service.write() as tx:
        return default_course(tx, actor.person_id)


def list_courses(service: Service, actor: Actor, paging: Paging = FIRST_PAGE) -> Page[CourseView]:
    with service.read() as tx:
        rows = tx.session.execute(
            select(Course, CourseMember.role)
            .join(CourseMember, CourseMember.course_id == Course.id)
            .where(CourseMember.person_id == actor.person_id, CourseMember.active)
            .order_by(Course.created_at, Course.id)
        )
        views = [_view(service, course, role) for course, role in rows]
    return paging.cut([view for view in views if actor.reaches(view.id)])


def get_course(service: Service, actor: Actor, course_id: str) -> CourseView:
    with service.read() as tx:
        role = require_role(tx, actor, course_id)
        return _view(service, tx.session.get_one(Course, course_id), role)


def update_course(
    service: Service,
    actor: Actor,
    course_id: str,
    *,
    title: str | None = None,
    time_zone: str | None = None,
) -> CourseView:
    """Changes what is given. A blank zone unsets it; work already received keeps its own."""
    with service.write() as tx:
        role = require_role(tx, actor, course_id, INSTRUCTORS)
        course = tx.session.get_one(Course, course_id)
        if title is not None:
            course.title = checked_line(title, "title")
        if time_zone is not None:
            course.time_zone = checked_zone(time_zone)
        return _view(service, course, role)


def adopt_time_zone(service: Service, actor: Actor, course_id: str, offered: str) -> str | None:
    """Gives a course with no zone the one that a browser offers. Returns it if it was taken."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        course = tx.session.get_one(Course, course_id)
        if course.time_zone is not None:
            return None
        course.time_zone = known_zone(offered)
        return course.time_zone


def set_join_link(service: Service, actor: Actor, course_id: str, open: bool) -> CourseView:
    """Opening makes a new link each time, and the one before stops working."""
    with service.write() as tx:
        role = require_role(tx, actor, course_id, INSTRUCTORS)
        course = tx.session.get_one(Course, course_id)
        if open and course.archived_at is not None:
            raise Conflict("Nobody can join an archived course. Restore it first.", code="archived")
        course.join_code = secrets.token_hex(16) if open else None
        return _view(service, course, role)


def peek_join(service: Service, code: str) -> JoinOffer:
    with service.read() as tx:
        course = _joinable(tx, code)
        return JoinOffer(course.id, course.title)


def join(service: Service, actor: Actor, code: str) -> CourseView:
    require_whole_account(actor)
    with service.write() as tx:
        course = _joinable(tx, code)
        email = email_of(tx, actor.person_id) or ""
        keep_whole(tx, actor)
        member = enrol(tx, course.id, actor.person_id, "student", actor.name, email=email)
        if not member.active:
            raise Forbidden("You were dropped from this course. Ask its instructor to restore you.")
        return _view(service, course, member.role)


def sign_up(service: Service, code: str, name: str, email: str, password: str) -> Actor:
    """Makes an account and joins the course with it."""
    peek_join(service, code)
    name, email = checked_line(name, "name"), checked_email(email)
    password_hash = hash_password(password)
    with service.write() as tx:
        course = _joinable(tx, code)
        person_id = add_person(tx, name)
        # Nothing proves that the address is theirs, so it never claims an existing account.
        if add_identity(tx, EMAIL, email, person_id, BY_HOLDER) != person_id:
            raise Invalid(
                "That address already has an account. Sign in, or ask your instructor for a "
                "link that sets your password.",
                field="email",
            )
        tx.session.get_one(Person, person_id).password_hash = password_hash
        enrol(tx, course.id, person_id, "student", name, email=email)
    return Actor(person_id, name)


def _joinable(tx: Transaction, code: str) -> Course:
    query = select(Course).where(Course.join_code == checked_id(code, "join link"))
    course = tx.session.scalar(query)
    if course is None:
        raise NotFound("join link")
    return course


def _view(service: Service, course: Course, role: str) -> CourseView:
    join_url = None
    if role == "instructor" and course.join_code:
        join_url = f"{service.settings.base_url}/join/{course.join_code}"
    return CourseView(
        course.id, course.title, cast(Role, role), join_url, course.time_zone, course.archived_at
    )
