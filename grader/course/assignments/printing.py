"""A paper for each student, holding the same variants that they have on line."""

import time
from dataclasses import dataclass

from sqlalchemy import select

from grader.course.attempts.extensions import class_terms
from grader.course.attempts.issuing import ensure_variant, missing_variants
from grader.course.attempts.pools import deal
from grader.course.people.members import MemberView, students_of
from grader.course.problems.solutions import Answer, answers_of
from grader.course.service.access import STAFF, Actor, require_assignment
from grader.course.service.errors import Busy
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service
from grader.presenting.presentation import Presentation
from grader.store.tables import AssignedProblem, IssuedVariant, ProblemVersion, VariantContent

_DRAWING_SECONDS = 50


@dataclass(frozen=True)
class PrintedProblem:
    variant_id: str
    problem: str
    title: str
    points: float
    presentation: Presentation
    answers: dict[str, Answer]
    """Empty unless the key is asked for."""


@dataclass(frozen=True)
class Paper:
    student: MemberView
    problems: list[PrintedProblem]
    minutes: float | None
    """The student's own time limit, if there is one."""


def printed_set(
    service: Service,
    actor: Actor,
    assignment_id: str,
    *,
    with_key: bool = False,
    paging: Paging = FIRST_PAGE,
) -> Page[Paper]:
    """Students by name. Draws the variants of those who have not opened the assignment."""
    with service.read() as tx:
        assignment, _ = require_assignment(tx, actor, assignment_id, STAFF)
        students = paging.cut(students_of(tx, assignment.course_id))
        terms = class_terms(tx, assignment)
    papers = {
        student.person_id: Paper(student, [], terms[student.person_id].time_limit_minutes)
        for student in students.items
    }
    hands = deal(service, assignment_id, list(papers))
    _draw_missing(service, assignment_id, hands)
    with service.read() as tx:
        rows = tx.session.execute(
            select(
                IssuedVariant.id,
                IssuedVariant.person_id,
                AssignedProblem.problem,
                AssignedProblem.points,
                ProblemVersion.title,
                VariantContent.presentation,
                VariantContent.answer_key,
            )
            .join(AssignedProblem, AssignedProblem.id == IssuedVariant.assigned_problem_id)
            .join(ProblemVersion, ProblemVersion.id == IssuedVariant.version_id)
            .join(VariantContent, VariantContent.variant_id == IssuedVariant.id)
            .where(IssuedVariant.assignment_id == assignment_id, IssuedVariant.practice_number == 0)
            .where(IssuedVariant.person_id.in_(papers))
            .order_by(AssignedProblem.position)
        ).all()
    for row in rows:
        if all(one.problem != row.problem for one in hands[row.person_id]):
            continue
        shown = Presentation.from_json(row.presentation)
        answers = answers_of(row.answer_key) if with_key else {}
        papers[row.person_id].problems.append(
            PrintedProblem(row.id, row.problem, row.title, row.points, shown, answers)
        )
    return paging.holding(list(papers.values()), students.total)


def _draw_missing(
    service: Service, assignment_id: str, hands: dict[str, list[AssignedProblem]]
) -> None:
    with service.read() as tx:
        missing = missing_variants(tx, assignment_id, hands)
    deadline = time.monotonic() + _DRAWING_SECONDS
    for assigned_id, person_id in missing:
        if time.monotonic() > deadline:
            raise Busy("The papers are still being drawn. Ask again to go on with them.")
        ensure_variant(service, assigned_id, person_id)
