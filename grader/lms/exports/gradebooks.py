"""A course's scores as the CSV that Canvas or Moodle imports."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from sqlalchemy import select

from grader.course.gradebook.gradebook import CourseGradebook, GradeColumn, course_gradebook
from grader.course.service.access import Actor
from grader.course.service.errors import NotFound
from grader.course.service.service import Service
from grader.course.service.spreadsheet import Cell, write_csv
from grader.store.lms_tables import LtiContext, LtiMember
from grader.store.tables import Identity

GradebookFormat = Literal["canvas", "moodle"]

# Canvas takes a column with these words for one of its own totals, and skips it.
_LIKE_A_TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade|Status)", re.IGNORECASE)
# And a number in brackets at the end for the id of one of its assignments.
_LIKE_AN_ID = re.compile(r"\((\d+)\)")


def lms_gradebook(
    service: Service,
    actor: Actor,
    course_id: str,
    lms: GradebookFormat,
    *,
    decimal_comma: bool = False,
    assignment_id: str | None = None,
) -> bytes:
    """Whoever has not started an assignment has an empty cell, never a zero.

    Both LMSs erase a grade under an empty cell, so the file for one assignment has none.
    """
    book = course_gradebook(service, actor, course_id)
    if assignment_id is not None:
        book = _scored_in(book, assignment_id)
    if lms == "canvas":
        return write_csv(_canvas_rows(book))
    return write_csv(_moodle_rows(book, _subs(service, course_id), decimal_comma))


def _scored_in(book: CourseGradebook, assignment_id: str) -> CourseGradebook:
    columns = [column for column in book.columns if column.id == assignment_id]
    if not columns:
        raise NotFound("assignment")
    rows = [row for row in book.rows.items if assignment_id in row.points]
    return CourseGradebook(columns, replace(book.rows, items=rows))


def _canvas_rows(book: CourseGradebook) -> list[list[Cell]]:
    titles = [
        _LIKE_AN_ID.sub(r"[\1]", _LIKE_A_TOTAL.sub(r"\1-\2", column.title))
        for column in book.columns
    ]
    maxima = [_points(column.maximum, 2) for column in book.columns]
    rows: list[list[Cell]] = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *_distinct(titles)],
        ["    Points Possible", "", "", "", "", *maxima],
    ]
    for row in book.rows.items:
        who = row.student
        login = who.login or who.email
        scores = [_points(row.points.get(column.id), 2) for column in book.columns]
        rows.append([who.name, who.lms_id, who.student_id, login, who.section, *scores])
    return rows


def _moodle_rows(book: CourseGradebook, subs: dict[str, str], comma: bool) -> list[list[Cell]]:
    titles = _distinct([_with_maximum(column) for column in book.columns])
    rows: list[list[Cell]] = [
        ["Name", "User id", "Username", "ID number", "Email address", *titles]
    ]
    for row in book.rows.items:
        who = row.student
        scores = [_points(row.points.get(column.id), 5) for column in book.columns]
        if comma:
            scores = [score.replace(".", ",") for score in scores]
        sub = subs.get(who.person_id, "")
        rows.append([who.name, sub, who.login, who.student_id, who.email, *scores])
    return rows


def _with_maximum(column: GradeColumn) -> str:
    """Moodle does not rescale an import, so the teacher needs to see what it is out of."""
    return f"{column.title} (out of {column.maximum:g})"


def _points(points: float | None, decimals: int) -> str:
    return "" if points is None else f"{points:.{decimals}f}"


def _distinct(titles: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for title in titles:
        seen[title] += 1
        distinct.append(title if seen[title] == 1 else f"{title} #{seen[title]}")
    return distinct


def _subs(service: Service, course_id: str) -> dict[str, str]:
    """Moodle's user id is the `sub` of its launches."""
    query = select(Identity.person_id, LtiMember.sub).join(LtiMember).join(LtiContext)
    with service.read() as tx:
        rows = tx.session.execute(query.where(LtiContext.course_id == course_id))
        return {row.person_id: row.sub for row in rows}
