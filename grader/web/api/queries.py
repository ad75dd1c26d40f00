"""Students' queries on their marks."""

from pydantic import Field

from grader.course.queries import asking, queue, replying
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web.api.routing import Body, FoundOrMade, PageQuery, Routes, service

routes = Routes("Queries")


class NewQuery(Body):
    question: str
    message: str
    submission_number: int | None = None
    """By default, the latest with a marked answer to the question."""


class QueryReply(Body):
    reply: str
    """The student reads it."""
    score: float | None = Field(default=None, ge=0, le=1)
    """Overrides the question's score."""
    also: list[str] = Field(default_factory=list)
    """Classmates' variants to be given that score too, where it is more than they have."""


class QueueQuery(PageQuery):
    status: queue.QueryStatus | None = None


@routes("POST /variants/<variant_id>/queries")
def query_mark(actor: Actor, variant_id: str, body: NewQuery) -> FoundOrMade[asking.QueryView]:
    """Query one question's mark"""
    return FoundOrMade(*asking.ask(service(), actor, variant_id, **dict(body)))


@routes("GET /variants/<variant_id>/queries")
def list_queries(actor: Actor, variant_id: str, query: PageQuery) -> Page[asking.QueryView]:
    """List a variant's queries and their replies"""
    return asking.list_queries(service(), actor, variant_id, query.paging)


@routes("GET /courses/<course_id>/queries")
def course_queries(actor: Actor, course_id: str, query: QueueQuery) -> Page[queue.ListedQuery]:
    """List a course's queries, or a student's own"""
    return queue.course_queries(service(), actor, course_id, query.status, query.paging)


@routes("GET /queries/<query_id>")
def get_query(actor: Actor, query_id: str) -> replying.QueryDetail:
    """Read a query with its variant, answer, reading and key, and who answered alike"""
    return replying.get_query(service(), actor, query_id)


@routes("POST /queries/<query_id>/reply")
def reply_to_query(actor: Actor, query_id: str, body: QueryReply) -> asking.QueryView:
    """Reply to a query, and override the score if need be"""
    return replying.reply_to_query(service(), actor, query_id, **dict(body))
