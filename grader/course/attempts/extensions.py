"""More time or more attempts for one student, from staff or from the LMS."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import and_, or_, select

from grader.course.attempts.solution_warnings import reader_warnings, solutions_read
from grader.course.people.members import BY_NAME
from grader.course.rules.rules import MOST_ATTEMPTS, MOST_MINUTES, Terms, terms_of
from grader.course.scoring.scores import rescore
from grader.course.service.access import STAFF, Actor, require_assignment, require_member
from grader.course.service.errors import Forbidden, Invalid, NotFound
from grader.course.service.inputs import LONGEST_REASON, check_range, checked_line, checked_time
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.tables import Assignment, CourseMember, Extension


@dataclass(frozen=True)
class ExtensionView:
    person_id: str
    name: str
    due_at: datetime | None
    closes_at: datetime | None
    extra_attempts: int
    extra_minutes: int
    reason: str
    granted_by: str
    warnings: list[str]
    """One for each problem whose worked solution the student has read."""


def grant_extension(
    service: Service,
    actor: Actor,
    assignment_id: str,
    person_id: str,
    *,
    due_at: datetime | None = None,
    closes_at: datetime | None = None,
    extra_attempts: int = 0,
    extra_minutes: int = 0,
    reason: str = "",
) -> ExtensionView:
    """Replaces any earlier extension. Work already received is forgiven up to the new date."""
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF, lock=True)
        member = require_member(tx, assignment.course_id, person_id)
        extension = extension_row(tx, assignment_id, person_id)
        _check_dates(assignment, extension, due_at, closes_at)
        check_range(extra_attempts, "extra_attempts", 0, MOST_ATTEMPTS)
        check_range(extra_minutes, "extra_minutes", 0, MOST_MINUTES)
        if extra_minutes:
            require_an_end(terms_of(assignment, extension), "extra_minutes")
        elif due_at is None and closes_at is None and not extra_attempts:
            raise Invalid("Give a later date or extra attempts, or extra minutes.", field="due_at")
        extension.due_at, extension.closes_at = due_at, closes_at
        extension.extra_attempts, extension.extra_minutes = extra_attempts, extra_minutes
        extension.reason = checked_line(reason, "reason", required=False, longest=LONGEST_REASON)
        extension.granted_by = actor.name
        rescore(tx, assignment, person_id)
        return _view(extension, member.name, solutions_read(tx, assignment_id, person_id))


def extension_warnings(
    service: Service, actor: Actor, assignment_id: str, person_id: str
) -> list[str]:
    """The warnings that an extension would come with, to show before one is granted."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        member = require_member(tx, assignment.course_id, person_id)
        read = solutions_read(tx, assignment_id, person_id)
        return reader_warnings(member.name, read.get(person_id, []))


def remove_extension(service: Service, actor: Actor, assignment_id: str, person_id: str) -> None:
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF, lock=True)
        require_member(tx, assignment.course_id, person_id)
        extension = tx.session.get(Extension, (assignment_id, person_id))
        if extension is None or extension.granted_by is None:
            raise NotFound("extension")
        _withdraw(extension)
        rescore(tx, assignment, person_id)


def list_extensions(
    service: Service, actor: Actor, assignment_id: str, paging: Paging = FIRST_PAGE
) -> Page[ExtensionView]:
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        is_theirs = and_(
            CourseMember.course_id == assignment.course_id,
            CourseMember.person_id == Extension.person_id,
        )
        rows = tx.session.execute(
            select(Extension, CourseMember.name)
            .join(CourseMember, is_theirs)
            .where(Extension.assignment_id == assignment_id, Extension.granted_by.is_not(None))
            .order_by(*BY_NAME)
        )
        read = solutions_read(tx, assignment_id)
        return paging.cut([_view(extension, name, read) for extension, name in rows])


def class_terms(tx: Transaction, assignment: Assignment) -> dict[str, Terms]:
    """By member, with their extension and their standing allowance."""
    is_theirs = and_(
        Extension.assignment_id == assignment.id, Extension.person_id == CourseMember.person_id
    )
    rows = tx.session.execute(
        select(CourseMember.person_id, Extension, CourseMember.time_factor)
        .outerjoin(Extension, is_theirs)
        .where(CourseMember.course_id == assignment.course_id)
    )
    return {person: terms_of(assignment, own, factor) for person, own, factor in rows}


def set_lms_dates(
    tx: Transaction,
    assignment_id: str,
    person_id: str,
    opens_at: datetime | None,
    due_at: datetime | None,
    closes_at: datetime | None,
) -> None:
    """The dates that an LMS sent with a launch. They replace the assignment's own."""
    dates = (opens_at, due_at, closes_at)
    known = tx.session.execute(
        select(Extension.lms_opens_at, Extension.lms_due_at, Extension.lms_closes_at).where(
            Extension.assignment_id == assignment_id, Extension.person_id == person_id
        )
    ).first()
    if known is None and not any(dates):
        # Records that the LMS has been heard on this student, for `require_no_lms_dates`.
        extension_row(tx, assignment_id, person_id)
        return
    if known is not None and tuple(known) == dates:
        return
    assignment = tx.session.get_one(Assignment, assignment_id, with_for_update={"key_share": True})
    extension = extension_row(tx, assignment_id, person_id)
    extension.lms_opens_at, extension.lms_due_at, extension.lms_closes_at = dates
    rescore(tx, assignment, person_id)


def require_no_lms_dates(tx: Transaction, assignment_id: str) -> None:
    """For a student with no row here. Dates come only with a launch of the assignment's own link,
    so coming in by another must not be a way round them.
    """
    dates = (Extension.lms_opens_at, Extension.lms_due_at, Extension.lms_closes_at)
    dated = select(Extension.person_id).where(
        Extension.assignment_id == assignment_id, or_(*(date.is_not(None) for date in dates))
    )
    if tx.session.scalar(dated.limit(1)):
        raise Forbidden(
            "Open this assignment from its own page in your course site, which sets your dates.",
            code="not-launched",
        )


def require_an_end(terms: Terms, field: str) -> None:
    if terms.time_limit_minutes is None and (terms.due_at or terms.closes_at) is None:
        raise Invalid("This assignment has no time limit or date to add minutes to.", field=field)


def _check_dates(
    assignment: Assignment,
    extension: Extension,
    due_at: datetime | None,
    closes_at: datetime | None,
) -> None:
    """An extension must give more time than the student has without it."""
    checked_time(due_at, "due_at")
    checked_time(closes_at, "closes_at")
    _withdraw(extension)
    usual = terms_of(assignment, extension)
    if due_at is not None and (usual.due_at or usual.closes_at) is None:
        raise Invalid("This assignment has no due date to extend.", field="due_at")
    if due_at is not None and usual.due_at is not None and due_at < usual.due_at:
        raise Invalid("That is earlier than the student's present due date.", field="due_at")
    if closes_at is not None and usual.closes_at is None:
        raise Invalid("This assignment never closes, so needs no later date.", field="closes_at")
    if closes_at and usual.closes_at and closes_at < max(usual.closes_at, due_at or closes_at):
        raise Invalid("That is earlier than it would close anyway.", field="closes_at")


def _withdraw(extension: Extension) -> None:
    extension.due_at = extension.closes_at = extension.granted_by = None
    extension.extra_attempts, extension.extra_minutes, extension.reason = 0, 0, ""


def extension_row(tx: Transaction, assignment_id: str, person_id: str) -> Extension:
    extension = tx.session.get(Extension, (assignment_id, person_id))
    if extension is None:
        # The student's start may be making the same row.
        insert = tx.service.database.insert(Extension).on_conflict_do_nothing()
        tx.session.execute(insert.values(assignment_id=assignment_id, person_id=person_id))
        extension = tx.session.get_one(Extension, (assignment_id, person_id))
    return extension


def _view(extension: Extension, name: str, read: dict[str, list[str]]) -> ExtensionView:
    return ExtensionView(
        person_id=extension.person_id,
        name=name,
        due_at=extension.due_at,
        closes_at=extension.closes_at,
        extra_attempts=extension.extra_attempts,
        extra_minutes=extension.extra_minutes,
        reason=extension.reason,
        granted_by=extension.granted_by or "",
        warnings=reader_warnings(name, read.get(extension.person_id, [])),
    )
