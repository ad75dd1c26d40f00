"""Minutes added to a test as it runs, and a student's standing allowance across a course."""

import math
from dataclasses import dataclass

from sqlalchemy import select

from grader.course.attempts.extensions import extension_row, require_an_end
from grader.course.people.members import BY_NAME
from grader.course.rules.rules import MOST_MINUTES, terms_of
from grader.course.scoring.scores import rescore
from grader.course.service.access import (
    INSTRUCTORS,
    STAFF,
    Actor,
    require_assignment,
    require_member,
    require_role,
)
from grader.course.service.errors import Invalid
from grader.course.service.inputs import check_range
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service
from grader.store.tables import Assignment, CourseMember, Extension

LARGEST_FACTOR = 10


@dataclass(frozen=True)
class TimeAllowance:
    person_id: str
    name: str
    time_factor: float
    """What each time limit in the course is multiplied by: 1.5 is time and a half."""


@dataclass(frozen=True)
class AddedTime:
    person_id: str | None
    """Unset for the whole class."""
    extra_minutes: int
    """All that they have been added so far."""


def add_time(
    service: Service, actor: Actor, assignment_id: str, minutes: int, person_id: str | None = None
) -> AddedTime:
    """For one student or for all. One student whose time is up gets the minutes from now."""
    with service.write() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF, lock=True)
        check_range(minutes, "minutes", -MOST_MINUTES, MOST_MINUTES)
        if person_id is None:
            total = assignment.added_minutes = _total(assignment.added_minutes, minutes)
        else:
            require_member(tx, assignment.course_id, person_id)
            extension = extension_row(tx, assignment_id, person_id)
            terms = terms_of(assignment, extension)
            require_an_end(terms, "minutes")
            if minutes > 0 and terms.ends_at is not None and terms.ends_at < tx.now:
                minutes += math.ceil((tx.now - terms.ends_at).total_seconds() / 60)
            total = extension.extra_minutes = _total(extension.extra_minutes, minutes)
            extension.granted_by = extension.granted_by or actor.name
        rescore(tx, assignment, person_id)
        return AddedTime(person_id, total)


def set_allowance(
    service: Service, actor: Actor, course_id: str, person_id: str, time_factor: float
) -> TimeAllowance:
    """It reaches a test that the student is sitting, and none that they have sat."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        member = require_member(tx, course_id, person_id)
        check_range(time_factor, "time_factor", 1, LARGEST_FACTOR)
        member.time_factor = time_factor
        started = tx.session.execute(
            select(Assignment, Extension)
            .join(Extension, Extension.assignment_id == Assignment.id)
            .where(Assignment.course_id == course_id, Extension.person_id == person_id)
            .where(Extension.started_at.is_not(None))
            .order_by(Assignment.id)
            .with_for_update(of=Assignment, key_share=True)
        )
        for assignment, extension in started.all():
            terms = terms_of(assignment, extension)
            if terms.ends_at is not None and not terms.is_out_of_time(tx.now):
                extension.time_factor = time_factor
                rescore(tx, assignment, person_id)
        return TimeAllowance(person_id, member.name, time_factor)


def list_allowances(
    service: Service, actor: Actor, course_id: str, paging: Paging = FIRST_PAGE
) -> Page[TimeAllowance]:
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        rows = tx.session.execute(
            select(CourseMember.person_id, CourseMember.name, CourseMember.time_factor)
            .where(CourseMember.course_id == course_id, CourseMember.time_factor > 1)
            .order_by(*BY_NAME)
        )
        return paging.cut([TimeAllowance(*row) for row in rows])


def _total(before: int, minutes: int) -> int:
    if minutes == 0:
        raise Invalid("Give the minutes to add.", field="minutes")
    if before + minutes < 0:
        raise Invalid(f"Only the {before} added so far can be taken back.", field="minutes")
    if before + minutes > MOST_MINUTES:
        raise Invalid(f"That would make over {MOST_MINUTES} extra minutes.", field="minutes")
    return before + minutes
