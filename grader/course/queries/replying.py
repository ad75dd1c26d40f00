"""All that staff need to judge a query, and their reply."""

from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import select

from grader.course.attempts.student_work import StudentWork, load_work
from grader.course.attempts.variants import VariantView, get_variant
from grader.course.gradebook.overrides import set_override
from grader.course.problems.solutions import Answer, answers_of
from grader.course.queries.asking import QueryView, marked_answers, query_view
from grader.course.queries.equivalents import Equivalent, equivalents
from grader.course.queries.queue import ListedQuery, listed_query
from grader.course.scoring.marks import marks_from_json
from grader.course.scoring.scores import entries_of
from grader.course.service.access import STAFF, Actor, check_role
from grader.course.service.errors import Conflict, Invalid, NotFound
from grader.course.service.inputs import (
    LONGEST_REASON,
    check_range,
    checked_id,
    checked_paragraphs,
)
from grader.course.service.service import Service, Transaction
from grader.marking.answers import Preview, key_from_json, preview
from grader.marking.mark import Mark
from grader.store.tables import Assignment, IssuedVariant, MarkQuery, VariantContent


@dataclass(frozen=True)
class QueriedAnswer:
    text: str
    reading: Preview
    mark: Mark
    penalty: float
    """The share of the mark that lateness took."""


@dataclass(frozen=True)
class QueryDetail(ListedQuery):
    variant: VariantView
    answer: QueriedAnswer | None
    """Unset if nothing was submitted, or a regrade has removed or renamed the question."""
    key: Answer | None
    equivalents: list[Equivalent]


def get_query(service: Service, actor: Actor, query_id: str) -> QueryDetail:
    with service.read() as tx:
        work = _queried_work(tx, actor, query_id)
        query = listed_query(tx, query_id)
        name, variant_id = query.question, query.variant_id
        stored = tx.session.get_one(VariantContent, variant_id).answer_key.get(name)
        marked = marked_answers(entries_of(tx, [variant_id])[variant_id], name)
        queried = next((one for one in marked if one.number == query.submission_number), None)
        answer, alike = None, []
        if stored and queried:
            key, text = key_from_json(stored), queried.answers[name]
            mark = marks_from_json(queried.marks)[name]
            penalty = queried.receipt.penalty(work.terms.due_at)
            answer = QueriedAnswer(text, preview(key, text), mark, penalty)
            alike = equivalents(tx, variant_id, name, key, queried)
    return QueryDetail(
        **vars(query),
        variant=get_variant(service, actor, variant_id),
        answer=answer,
        key=answers_of({name: stored})[name] if stored else None,
        equivalents=alike,
    )


def reply_to_query(
    service: Service,
    actor: Actor,
    query_id: str,
    reply: str,
    score: float | None = None,
    also: Collection[str] = (),
) -> QueryView:
    """Closes the query. A `score` overrides the question's, and raises that of variants `also`."""
    with service.write() as tx:
        work = _queried_work(tx, actor, query_id)
        reply = checked_paragraphs(reply, "reply")
        if score is not None:
            check_range(score, "score", 0, 1)
        elif also:
            raise Invalid("Give the score that the others are to have too.", field="score")
        works = _locked(tx, actor, work.variant_id, also)
        query = tx.session.get_one(MarkQuery, query_id)
        if query.reply is not None:
            raise Conflict(f"{query.replier_name} has already replied to this.", code="answered")
        if score is not None:
            _override(tx, actor, query, works, score, reply)
        query.reply, query.score, query.replied_at = reply, score, tx.now
        query.replier_id, query.replier_name = actor.person_id, actor.name
        return query_view(query)


def _queried_work(tx: Transaction, actor: Actor, query_id: str) -> StudentWork:
    owner = select(MarkQuery.variant_id).where(MarkQuery.id == checked_id(query_id, "query"))
    try:
        work = load_work(tx, actor, tx.session.scalar(owner) or "")
    except NotFound:
        raise NotFound("query") from None
    check_role(work.role, STAFF)
    return work


def _locked(
    tx: Transaction, actor: Actor, variant_id: str, also: Collection[str]
) -> list[StudentWork]:
    assigned = select(IssuedVariant.assigned_problem_id).where(IssuedVariant.id == variant_id)
    graded = select(IssuedVariant.id).filter_by(
        assigned_problem_id=tx.session.scalar(assigned), practice_number=0
    )
    if also and not set(also) <= set(tx.session.scalars(graded)):
        raise Invalid("The others must be graded variants of the same problem.", field="also")
    # One order for all, so that two replies cannot each wait for the other.
    return [load_work(tx, actor, one, lock=True) for one in sorted({variant_id, *also})]


def _override(
    tx: Transaction,
    actor: Actor,
    query: MarkQuery,
    works: list[StudentWork],
    score: float,
    reply: str,
) -> None:
    scoring = tx.session.get_one(Assignment, works[0].assignment_id).scoring
    for work in works:
        standing = work.standing.questions.get(query.question)
        if work.variant_id != query.variant_id:
            # The reply may name the student who asked, and is in nobody else's record.
            if standing is not None and (standing.score(scoring) or 0.0) < score:
                reason = "After a classmate's query on an equivalent answer"
                set_override(tx, actor, work, score, reason, query.question)
        elif standing is None:
            raise Conflict("A regrade has changed this question. Set the score on their work.")
        elif work.standing.override is not None:
            raise Conflict(
                "Staff have set the whole problem's score, so this would change nothing. "
                "Change that score on their work, or take it back."
            )
        else:
            reason = f"After a query: {reply}"[:LONGEST_REASON]
            set_override(tx, actor, work, score, reason, query.question)
