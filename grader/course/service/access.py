"""The caller, and the rights that their role in a course gives them."""

from dataclasses import dataclass, field
from typing import Literal, cast

from sqlalchemy import and_, select

from grader.course.service.errors import Forbidden, NotFound
from grader.course.service.inputs import checked_id
from grader.course.service.service import Transaction
from grader.store.tables import Assignment, CourseMember

Role = Literal["instructor", "assistant", "student"]

EVERYONE: tuple[Role, ...] = ("instructor", "assistant", "student")
STAFF: tuple[Role, ...] = ("instructor", "assistant")
INSTRUCTORS: tuple[Role, ...] = ("instructor",)


@dataclass(frozen=True)
class Issuer:
    """The instructor who made a link, and the course in which they made it."""

    person_id: str
    course_id: str


@dataclass(frozen=True)
class Actor:
    person_id: str
    name: str
    can_teach: bool = False
    only_course_id: str | None = None
    """Set when whoever vouched for this sign-in, an instructor or an LMS, speaks for one course."""
    issuer: Issuer | None = field(default=None, compare=False)
    """Set when this sign-in came of an instructor's link, which the instructor could have used."""
    credential_id: str | None = field(default=None, compare=False)

    def reaches(self, course_id: str) -> bool:
        return self.only_course_id in (None, course_id)


def role_in(tx: Transaction, actor: Actor, course_id: str) -> Role | None:
    if not actor.reaches(course_id):
        return None
    role = tx.session.scalar(
        select(CourseMember.role).where(
            CourseMember.course_id == course_id,
            CourseMember.person_id == actor.person_id,
            CourseMember.active,
        )
    )
    return cast(Role | None, role)


def require_role(
    tx: Transaction, actor: Actor, course_id: str, allowed: tuple[Role, ...] = EVERYONE
) -> Role:
    role = role_in(tx, actor, checked_id(course_id, "course"))
    if role is None:
        raise NotFound("course")
    return check_role(role, allowed)


def require_assignment(
    tx: Transaction,
    actor: Actor,
    assignment_id: str,
    allowed: tuple[Role, ...] = EVERYONE,
    *,
    lock: bool = False,
) -> tuple[Assignment, Role]:
    is_actor = and_(
        CourseMember.course_id == Assignment.course_id, CourseMember.person_id == actor.person_id
    )
    query = (
        select(Assignment, CourseMember.role)
        .join(CourseMember, is_actor)
        .where(Assignment.id == checked_id(assignment_id, "assignment"), CourseMember.active)
    )
    if lock:
        query = query.with_for_update(of=Assignment, key_share=True)
    row = tx.session.execute(query).first()
    if row is None:
        raise NotFound("assignment")
    assignment, role = row
    if not actor.reaches(assignment.course_id) or (assignment.hidden and role == "student"):
        raise NotFound("assignment")
    return assignment, check_role(role, allowed)


def check_role(role: str, allowed: tuple[Role, ...]) -> Role:
    if role not in allowed:
        who = "instructors and assistants" if "assistant" in allowed else "instructors"
        raise Forbidden(f"Only the course's {who} can do this.")
    return role


def require_member(tx: Transaction, course_id: str, person_id: str) -> CourseMember:
    """Someone in the course, or dropped from it."""
    member = tx.session.get(CourseMember, (course_id, checked_id(person_id, "member")))
    if member is None:
        raise NotFound("member")
    return member


def require_teacher(actor: Actor) -> None:
    if not actor.can_teach:
        raise Forbidden("Only instructors can do this.")


def require_whole_account(actor: Actor) -> None:
    """Stops a sign-in that opens one course from being traded for one that opens them all."""
    if actor.only_course_id is not None:
        raise Forbidden("This sign-in opens one course only. Sign in with a password to do this.")
