"""Every student's scores, for a course or for one assignment."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, func, select

from grader.course.attempts.drafts import unsubmitted
from grader.course.attempts.student_work import IS_BEGUN
from grader.course.people.members import MemberView, students_of
from grader.course.scoring.scores import rounded
from grader.course.scoring.standing import Standing
from grader.course.service.access import STAFF, Actor, require_assignment, require_role
from grader.course.service.paging import Page, Paging
from grader.course.service.service import Service, Transaction
from grader.course.service.spreadsheet import Cell, write_csv
from grader.store.tables import (
    WORTH,
    AssignedProblem,
    Assignment,
    Extension,
    IssuedVariant,
    ProblemVersion,
)


@dataclass(frozen=True)
class GradeColumn:
    id: str
    """An assignment's, or a problem's."""
    title: str
    maximum: float


@dataclass(frozen=True)
class CourseRow:
    student: MemberView
    points: dict[str, float]
    """By assignment id, for those that the student has started."""
    total: float


@dataclass(frozen=True)
class CourseGradebook:
    columns: list[GradeColumn]
    rows: Page[CourseRow]


@dataclass(frozen=True)
class ProblemCell:
    variant_id: str
    score: float | None
    points: float | None
    submissions: int
    pending: int
    overridden: bool
    submitted_at: datetime | None
    regraded_at: datetime | None
    has_draft: bool
    """Whether an unsolved question has an answer that was typed and never submitted."""


@dataclass(frozen=True)
class AssignmentRow:
    student: MemberView
    problems: dict[str, ProblemCell]
    """By problem id, for those that the student has opened or has a score for."""
    total: float | None
    extended: bool


@dataclass(frozen=True)
class AssignmentGradebook:
    columns: list[GradeColumn]
    rows: Page[AssignmentRow]
    maximum: float
    """Less than the sum of the columns where problems are drawn from pools."""


def course_gradebook(
    service: Service, actor: Actor, course_id: str, paging: Paging | None = None
) -> CourseGradebook:
    """Students by name; all of them unless a page is asked for."""
    with service.read() as tx:
        require_role(tx, actor, course_id, STAFF)
        students, on_page = _students(tx, course_id, paging)
        found = tx.session.execute(
            select(Assignment.id, Assignment.title, func.sum(WORTH))
            .join(AssignedProblem, AssignedProblem.assignment_id == Assignment.id)
            .where(Assignment.course_id == course_id)
            .group_by(Assignment.id)
            .order_by(Assignment.due_at.nulls_last(), Assignment.created_at, Assignment.id)
        )
        columns = [GradeColumn(key, title, rounded(maximum)) for key, title, maximum in found]
        sums = tx.session.execute(
            select(
                IssuedVariant.person_id,
                IssuedVariant.assignment_id,
                func.sum(IssuedVariant.score * AssignedProblem.points),
            )
            .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
            .where(IssuedVariant.assignment_id.in_([column.id for column in columns]), *on_page)
            .where(IssuedVariant.practice_number == 0, IssuedVariant.score.is_not(None))
            .group_by(IssuedVariant.person_id, IssuedVariant.assignment_id)
        )
        points: dict[str, dict[str, float]] = defaultdict(dict)
        for person_id, assignment_id, earned in sums:
            points[person_id][assignment_id] = rounded(earned)
    rows = [
        CourseRow(one, points[one.person_id], rounded(sum(points[one.person_id].values())))
        for one in students.items
    ]
    return CourseGradebook(columns, Page(rows, students.total, students.page, students.per_page))


def assignment_gradebook(
    service: Service, actor: Actor, assignment_id: str, paging: Paging | None = None
) -> AssignmentGradebook:
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        students, on_page = _students(tx, assignment.course_id, paging)
        columns = problem_columns(tx, assignment_id)
        worth = select(func.sum(WORTH)).where(AssignedProblem.assignment_id == assignment_id)
        maximum = rounded(tx.session.scalar(worth))
        cells = _cells(tx, assignment_id, on_page)
        extended = set(
            tx.session.scalars(
                select(Extension.person_id).where(
                    Extension.assignment_id == assignment_id, Extension.granted_by.is_not(None)
                )
            )
        )
    rows = []
    for student in students.items:
        own = cells[student.person_id]
        earned = [cell.points for cell in own.values() if cell.points is not None]
        total = rounded(sum(earned)) if earned else None
        rows.append(AssignmentRow(student, own, total, student.person_id in extended))
    page = Page(rows, students.total, students.page, students.per_page)
    return AssignmentGradebook(columns, page, maximum)


def gradebook_csv(service: Service, actor: Actor, course_id: str) -> bytes:
    """A column of points for each assignment. A cell is blank until the student has started."""
    book = course_gradebook(service, actor, course_id)
    lines = [
        [*_who(row.student), *(row.points.get(column.id) for column in book.columns), row.total]
        for row in book.rows.items
    ]
    whole = sum(column.maximum for column in book.columns)
    return write_csv([_heading(book.columns, whole), *lines])


def assignment_csv(service: Service, actor: Actor, assignment_id: str) -> bytes:
    """A column of points for each problem."""
    book = assignment_gradebook(service, actor, assignment_id)
    lines = []
    for row in book.rows.items:
        cells = [row.problems.get(column.id) for column in book.columns]
        points = [cell.points if cell else None for cell in cells]
        lines.append([*_who(row.student), *points, row.total])
    return write_csv([_heading(book.columns, book.maximum), *lines])


def problem_columns(tx: Transaction, assignment_id: str) -> list[GradeColumn]:
    rows = tx.session.execute(
        select(AssignedProblem.problem, ProblemVersion.title, AssignedProblem.points)
        .join(ProblemVersion, ProblemVersion.id == AssignedProblem.version_id)
        .where(AssignedProblem.assignment_id == assignment_id)
        .order_by(AssignedProblem.position)
    )
    return [GradeColumn(*row) for row in rows]


def _students(
    tx: Transaction, course_id: str, paging: Paging | None
) -> tuple[Page[MemberView], list[ColumnElement[bool]]]:
    """The students to show, and the condition that picks out their variants."""
    students = students_of(tx, course_id)
    if paging is None:
        return Page(students, len(students), 1, max(1, len(students))), []
    page = paging.cut(students)
    return page, [IssuedVariant.person_id.in_([student.person_id for student in page.items])]


def _cells(
    tx: Transaction, assignment_id: str, on_page: list[ColumnElement[bool]]
) -> dict[str, dict[str, ProblemCell]]:
    counting = (
        IssuedVariant.assignment_id == assignment_id,
        IssuedVariant.practice_number == 0,
        *on_page,
    )
    drafts = unsubmitted(tx, *counting)
    rows = tx.session.execute(
        select(
            IssuedVariant.id,
            IssuedVariant.person_id,
            IssuedVariant.score,
            IssuedVariant.standing,
            IssuedVariant.submitted_at,
            IssuedVariant.regraded_at,
            AssignedProblem.problem,
            AssignedProblem.points,
        )
        .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
        .where(*counting, IS_BEGUN)
    )
    cells: dict[str, dict[str, ProblemCell]] = defaultdict(dict)
    for row in rows:
        standing = Standing.from_json(row.standing)
        overrides = [standing.override, *(one.override for one in standing.questions.values())]
        cells[row.person_id][row.problem] = ProblemCell(
            variant_id=row.id,
            score=row.score,
            points=None if row.score is None else rounded(row.score * row.points),
            submissions=standing.submissions,
            pending=standing.pending,
            overridden=any(override is not None for override in overrides),
            submitted_at=row.submitted_at,
            regraded_at=row.regraded_at,
            has_draft=row.id in drafts,
        )
    return cells


def _heading(columns: list[GradeColumn], whole: float) -> list[Cell]:
    titles = [f"{column.title} (out of {column.maximum:g})" for column in columns]
    return ["Name", "Student ID", "E-mail", "Section", *titles, f"Total (out of {whole:g})"]


def _who(student: MemberView) -> list[Cell]:
    return [student.name, student.student_id, student.email, student.section]
