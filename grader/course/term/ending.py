"""Archiving a course, and deleting one that has been archived and exported."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import delete, func, select

from grader.course.people.courses import CourseView, get_course
from grader.course.people.members import lock_roster
from grader.course.people.people import course_scope, has_own_things
from grader.course.rules.rules import terms_of
from grader.course.service.access import INSTRUCTORS, Actor, require_role
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.service import Service, Transaction
from grader.store.lms_tables import LtiContext
from grader.store.ownership import owned_rows
from grader.store.tables import (
    Assignment,
    Course,
    CourseMember,
    Extension,
    Identity,
    MarkQuery,
    Override,
    Person,
    Regrade,
    Submission,
)
from grader.store.write_ahead import empty_log

# What staff and jobs can still add to an archived course, and an earlier export would lack.
_CHANGES = (
    Assignment.created_at,
    Submission.graded_at,
    Override.created_at,
    Regrade.confirmed_at,
    MarkQuery.replied_at,
)


@dataclass(frozen=True)
class Deletion:
    """What deleting a course would remove, and whether it can be done yet."""

    students: int
    assignments: int
    submissions: int
    in_lms: bool
    archived: bool
    exported: bool
    """Whether it has been exported since it was archived, and since any mark changed."""


def set_archived(service: Service, actor: Actor, course_id: str, archived: bool) -> CourseView:
    """An archived course can be read, and takes no more work. Its join link stops working."""
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        course = tx.session.get_one(Course, course_id)
        if not archived:
            course.archived_at = course.exported_at = None
        elif course.archived_at is None:
            _require_no_sitting(tx, course_id)
            course.archived_at, course.join_code, course.default_for_id = tx.now, None, None
    return get_course(service, actor, course_id)


def preview_deletion(service: Service, actor: Actor, course_id: str) -> Deletion:
    with service.read() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        course, owned = tx.session.get_one(Course, course_id), owned_rows(Course, course_id)
        assignments, submissions, contexts = (
            tx.session.execute(select(func.count()).where(owned[table.__tablename__])).scalar_one()
            for table in (Assignment, Submission, LtiContext)
        )
        students = tx.session.execute(
            select(func.count())
            .select_from(CourseMember)
            .filter_by(course_id=course_id, role="student")
        ).scalar_one()
        archived, exported = course.archived_at is not None, _is_exported(tx, course)
        return Deletion(students, assignments, submissions, contexts > 0, archived, exported)


def delete_course(service: Service, actor: Actor, course_id: str, confirm: str) -> None:
    """`confirm` is the course's title. Students' accounts go too, if this was all that they had."""
    with service.write() as tx:
        lock_roster(tx, actor, course_id)
        course = tx.session.get_one(Course, course_id)
        if course.archived_at is None:
            raise Conflict("Archive the course first, then export it.", code="not-archived")
        if not _is_exported(tx, course):
            raise Conflict("Export the course as it is now, first.", code="not-exported")
        if confirm.split() != course.title.split():
            raise Invalid(
                f"Nothing was deleted. To confirm, give the title: “{course.title}”.",
                field="confirm",
            )
        leaving = tx.session.scalars(
            select(Person.id).where(
                Person.id.in_(select(CourseMember.person_id).filter_by(course_id=course_id)),
                Person.id.not_in(
                    select(CourseMember.person_id).where(CourseMember.course_id != course_id)
                ),
                ~Person.can_teach,
            )
        ).all()
        tx.session.execute(delete(Identity).where(Identity.scope == course_scope(course_id)))
        tx.session.execute(delete(Course).where(Course.id == course_id))
        for person_id in leaving:
            if not has_own_things(tx, person_id):
                tx.session.execute(delete(Person).where(Person.id == person_id))
    empty_log(service.database)


def _require_no_sitting(tx: Transaction, course_id: str) -> None:
    """A student's clock would run on while nothing that they typed was taken."""
    started = tx.session.execute(
        select(Assignment, Extension)
        .join(Extension, Extension.assignment_id == Assignment.id)
        .where(Assignment.course_id == course_id, Extension.started_at.is_not(None))
    )
    for assignment, extension in started:
        terms = terms_of(assignment, extension)
        if terms.ends_at is not None and not terms.is_out_of_time(tx.now):
            raise Conflict(
                f"A student is sitting “{assignment.title}”. Archive the course once time is up.",
                code="test-running",
            )


def _is_exported(tx: Transaction, course: Course) -> bool:
    exported_at: datetime | None = course.exported_at
    if exported_at is None:
        return False
    owned = owned_rows(Course, course.id)
    return not any(
        tx.session.scalar(
            select(changed)
            .where(owned[changed.class_.__tablename__], changed > exported_at)
            .limit(1)
        )
        for changed in _CHANGES
    )
