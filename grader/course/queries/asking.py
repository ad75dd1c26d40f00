"""A student's query on one question's mark, and the reply as they see it."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import select

from grader.course.attempts.student_work import StudentWork, load_work
from grader.course.attempts.submissions import ARCHIVED
from grader.course.scoring.scores import ScoredSubmission, entries_of
from grader.course.service.access import Actor
from grader.course.service.errors import Conflict, Invalid
from grader.course.service.inputs import checked_paragraphs
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import MarkQuery

MOST_FOR_A_QUESTION = 5


@dataclass(frozen=True)
class QueryView:
    id: str
    variant_id: str
    question: str
    submission_number: int | None
    """That of the answer in question. Unset where staff gave a score with no answer."""
    message: str
    created_at: datetime
    reply: str | None
    """Unset while the query is open."""
    score: float | None
    """The question's new score, if the reply set one."""
    replied_by: str | None
    replied_at: datetime | None


def ask(
    service: Service,
    actor: Actor,
    variant_id: str,
    question: str,
    message: str,
    submission_number: int | None = None,
) -> tuple[QueryView, bool]:
    """The query, and whether it is new. By default it is about the latest marked answer."""
    with service.write() as tx:
        work = load_work(tx, actor, variant_id, lock=True)
        work.require_own_or_instructor()
        if refusal := _why_not(tx, work):
            raise refusal
        if question not in work.standing.questions:
            names = ", ".join(work.standing.questions)
            raise Invalid(f"The questions are: {names}.", field="question")
        message = checked_paragraphs(message, "message")
        earlier = _queries_of(tx, variant_id)
        on_question = [one for one in earlier if one.question == question]
        if waiting := next((one for one in on_question if one.reply is None), None):
            if waiting.message == message:
                return query_view(waiting), False
            raise Conflict("Your query on this question is waiting for a reply.", code="query-open")
        if len(on_question) >= MOST_FOR_A_QUESTION:
            raise Conflict(
                f"A question takes up to {MOST_FOR_A_QUESTION} queries. Speak to your instructor.",
                code="too-many-queries",
            )
        query = MarkQuery(
            id=new_id(),
            variant_id=variant_id,
            number=len(earlier) + 1,
            question=question,
            submission_number=_answer_meant(tx, work, question, submission_number),
            message=message,
            created_at=tx.now,
        )
        tx.session.add(query)
        return query_view(query), True


def list_queries(
    service: Service, actor: Actor, variant_id: str, paging: Paging = FIRST_PAGE
) -> Page[QueryView]:
    """Newest first. A student sees none while the marks are withheld."""
    with service.read() as tx:
        work = load_work(tx, actor, variant_id)
        queries = [] if work.is_withheld(tx.now) else _queries_of(tx, variant_id)
        return paging.cut([query_view(query) for query in queries])


def why_not_asked(service: Service, actor: Actor, variant_id: str) -> str | None:
    with service.read() as tx:
        refusal = _why_not(tx, load_work(tx, actor, variant_id))
        return refusal.message if refusal else None


def query_view(query: MarkQuery) -> QueryView:
    return QueryView(
        id=query.id,
        variant_id=query.variant_id,
        question=query.question,
        submission_number=query.submission_number,
        message=query.message,
        created_at=query.created_at,
        reply=query.reply,
        score=query.score,
        replied_by=query.replier_name,
        replied_at=query.replied_at,
    )


def marked_answers(entries: list[ScoredSubmission], question: str) -> list[ScoredSubmission]:
    return [one for one in entries if one.status == "graded" and question in (one.marks or {})]


def _why_not(tx: Transaction, work: StudentWork) -> Conflict | None:
    if work.is_practice or work.is_trial:
        return Conflict("This is not scored, so it has no mark to query.", code="no-mark")
    if work.terms.withholds_marks(tx.now):
        return Conflict("A mark can be queried once it is shown.", code="withheld")
    return Conflict(ARCHIVED, code="archived") if work.is_archived else None


def _queries_of(tx: Transaction, variant_id: str) -> list[MarkQuery]:
    own = select(MarkQuery).where(MarkQuery.variant_id == variant_id)
    return list(tx.session.scalars(own.order_by(MarkQuery.number.desc())))


def _answer_meant(
    tx: Transaction, work: StudentWork, question: str, chosen: int | None
) -> int | None:
    entries = entries_of(tx, [work.variant_id])[work.variant_id]
    numbers = [one.number for one in marked_answers(entries, question)]
    if chosen is not None and chosen not in numbers:
        raise Invalid(
            "That submission holds no marked answer to this question.", field="submission_number"
        )
    if numbers:
        return chosen or numbers[-1]
    if work.standing.override is None and work.standing.questions[question].override is None:
        raise Conflict("This question has no mark yet.", code="no-mark")
    return None
