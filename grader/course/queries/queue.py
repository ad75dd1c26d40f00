"""A course's queries: the queue for staff, and a student's own."""

from collections import Counter
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Select, and_, func, select

from grader.course.attempts.student_work import AnyRow
from grader.course.queries.asking import QueryView, query_view
from grader.course.rules.rules import OWN_EXTENSION, SCHEDULE_COLUMNS, Schedule
from grader.course.service.access import Actor, require_role
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.presenting.presentation import Presentation
from grader.store.tables import (
    Assignment,
    CourseMember,
    Extension,
    IssuedVariant,
    MarkQuery,
    ProblemVersion,
    VariantContent,
)

QueryStatus = Literal["open", "answered"]


@dataclass(frozen=True)
class ListedQuery(QueryView):
    person_id: str
    student: str
    assignment_id: str
    assignment_title: str
    problem_title: str
    prompt: str | None
    """Unset if a regrade has since removed or renamed the question."""
    prompt_html: str | None


def course_queries(
    service: Service,
    actor: Actor,
    course_id: str,
    status: QueryStatus | None = None,
    paging: Paging = FIRST_PAGE,
) -> Page[ListedQuery]:
    """The open ones first, longest waiting at the head; then the latest replies."""
    with service.read() as tx:
        role = require_role(tx, actor, course_id)
        query = _listing().where(Assignment.course_id == course_id)
        if status is not None:
            query = query.where(
                MarkQuery.reply.is_(None) if status == "open" else MarkQuery.reply.is_not(None)
            )
        if role == "student":
            query = query.where(IssuedVariant.person_id == actor.person_id, ~Assignment.hidden)
        rows = [
            row
            for row in tx.session.execute(query)
            if role != "student" or not Schedule.ending(row).terms().withholds_marks(tx.now)
        ]
        page = paging.cut(rows)
        return paging.holding([_listed(tx, row) for row in page.items], page.total)


def listed_query(tx: Transaction, query_id: str) -> ListedQuery:
    return _listed(tx, tx.session.execute(_listing().where(MarkQuery.id == query_id)).one())


def queries_to_read(service: Service, actor: Actor) -> Counter[str]:
    """By course: for staff, the queries that wait; for a student, the replies that they have."""
    is_actor = and_(
        CourseMember.course_id == Assignment.course_id, CourseMember.person_id == actor.person_id
    )
    waits = and_(CourseMember.role != "student", MarkQuery.reply.is_(None))
    is_reply = and_(IssuedVariant.person_id == actor.person_id, MarkQuery.reply.is_not(None))
    counts = (
        select(Assignment.course_id, func.count())
        .select_from(MarkQuery)
        .join(IssuedVariant, IssuedVariant.id == MarkQuery.variant_id)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(CourseMember, is_actor)
        .where(CourseMember.active, waits | is_reply)
        .group_by(Assignment.course_id)
    )
    with service.read() as tx:
        found = tx.session.execute(counts)
        return Counter({course: count for course, count in found if actor.reaches(course)})


def _listing() -> Select[*tuple[Any, ...]]:
    is_asker = and_(
        CourseMember.course_id == Assignment.course_id,
        CourseMember.person_id == IssuedVariant.person_id,
    )
    about = (
        IssuedVariant.person_id,
        IssuedVariant.assignment_id,
        CourseMember.name,
        Assignment.title.label("assignment_title"),
        ProblemVersion.title.label("problem_title"),
    )
    return (
        select(MarkQuery, *about, *SCHEDULE_COLUMNS)
        .select_from(MarkQuery)
        .join(IssuedVariant, IssuedVariant.id == MarkQuery.variant_id)
        .join(Assignment, Assignment.id == IssuedVariant.assignment_id)
        .join(ProblemVersion, ProblemVersion.id == IssuedVariant.version_id)
        .join(CourseMember, is_asker)
        .outerjoin(Extension, OWN_EXTENSION)
        .order_by(MarkQuery.replied_at.desc().nulls_first(), MarkQuery.created_at, MarkQuery.id)
    )


def _listed(tx: Transaction, row: AnyRow) -> ListedQuery:
    query: MarkQuery = row[0]
    shown = select(VariantContent.presentation).where(VariantContent.variant_id == query.variant_id)
    prompts = Presentation.from_json(tx.session.execute(shown).scalar_one()).questions
    prompt = prompts.get(query.question)
    return ListedQuery(
        **vars(query_view(query)),
        person_id=row.person_id,
        student=row.name,
        assignment_id=row.assignment_id,
        assignment_title=row.assignment_title,
        problem_title=row.problem_title,
        prompt=prompt.text if prompt else None,
        prompt_html=prompt.html if prompt else None,
    )
