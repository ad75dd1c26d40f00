"""Warnings to staff: solutions that will never be released, or that were read too soon."""

from collections.abc import Iterator

from sqlalchemy import and_, or_, select
from sqlalchemy.orm import aliased

from grader.course.rules.rules import OWN_EXTENSION, SCHEDULE_COLUMNS, Schedule, terms_of
from grader.course.scoring.standing import Standing
from grader.course.service.service import Transaction
from grader.store.tables import (
    AssignedProblem,
    Assignment,
    CourseMember,
    Extension,
    IssuedVariant,
    ProblemVersion,
)


def assignment_warnings(tx: Transaction, assignment: Assignment) -> list[str]:
    return [*_never_released(tx, assignment), *_reopened(tx, assignment)]


def solutions_read(
    tx: Transaction, assignment_id: str, person_id: str | None = None
) -> dict[str, list[str]]:
    """By student, the titles of the problems whose solution they have read, in practice or not."""
    query = (
        select(IssuedVariant.person_id, AssignedProblem.position, ProblemVersion.title)
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .join(ProblemVersion, ProblemVersion.id == AssignedProblem.version_id)
        .where(
            IssuedVariant.assignment_id == assignment_id,
            IssuedVariant.solution_read_at.is_not(None),
        )
        .distinct()
        .order_by(AssignedProblem.position)
    )
    if person_id is not None:
        query = query.where(IssuedVariant.person_id == person_id)
    titles: dict[str, list[str]] = {}
    for reader, _, title in tx.session.execute(query):
        titles.setdefault(reader, []).append(title)
    return titles


def reader_warnings(name: str, titles: list[str]) -> list[str]:
    return [f"{name} has already read the worked solution to “{title}”." for title in titles]


def _never_released(tx: Transaction, assignment: Assignment) -> Iterator[str]:
    if assignment.solutions != "after_close" or terms_of(assignment, None).closes_at is not None:
        return
    dated_by_lms = select(Extension).where(
        Extension.assignment_id == assignment.id,
        or_(Extension.lms_due_at.is_not(None), Extension.lms_closes_at.is_not(None)),
    )
    own_terms = [terms_of(assignment, one) for one in tx.session.scalars(dated_by_lms)]
    if own_terms and all(terms.closes_at for terms in own_terms):
        return
    if assignment.due_at or own_terms:
        cause, cure = (
            "it has a late penalty and no closing date",
            "Say until when late work is taken",
        )
    else:
        cause, cure = "it has no due date", "Give it a date, here or in your LMS"
    yield (
        f"Students will never see the worked solutions: those wait for the assignment to close, "
        f"and {cause}. {cure}, or release them at another point."
    )


def _reopened(tx: Transaction, assignment: Assignment) -> Iterator[str]:
    """A later date or more attempts for the whole class extends every student at once."""
    if assignment.solutions == "always" or terms_of(assignment, None).has_closed(tx.now):
        return
    graded = aliased(IssuedVariant)
    same_problem = and_(
        graded.assigned_problem_id == IssuedVariant.assigned_problem_id,
        graded.person_id == IssuedVariant.person_id,
        graded.practice_number == 0,
    )
    is_student = and_(
        CourseMember.course_id == assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
        CourseMember.role == "student",
        CourseMember.active,
    )
    rows = tx.session.execute(
        select(IssuedVariant.person_id, graded.standing, *SCHEDULE_COLUMNS)
        .select_from(IssuedVariant)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(CourseMember, is_student)
        .outerjoin(graded, same_problem)
        .outerjoin(Extension, OWN_EXTENSION)
        .where(
            IssuedVariant.assignment_id == assignment.id,
            IssuedVariant.solution_read_at.is_not(None),
        )
    )
    readers = set()
    for row in rows:
        terms = Schedule.ending(row).terms()
        finished = row.standing and Standing.from_json(row.standing).is_finished(terms.max_attempts)
        if not finished and not terms.has_closed(tx.now):
            readers.add(row.person_id)
    if readers:
        who = "1 student has" if len(readers) == 1 else f"{len(readers)} students have"
        yield f"{who} read the worked solution to a problem that they can still answer for marks."
