"""The gradebook, overrides, statistics and regrades."""

from pydantic import Field

from grader.course.gradebook import gradebook, overrides, performance, statistics, topics
from grader.course.regrading import regrades
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web.api.routing import Body, Download, PageQuery, Routes, service

routes = Routes("Grades")


class NewOverride(Body):
    score: float | None = Field(ge=0, le=1)
    """Null takes an override back."""
    reason: str
    question: str | None = None
    """By default, the whole problem."""


class RegradeRequest(Body):
    problem: str
    version: int | None = None
    """By default, the latest."""
    replacement: str | None = None
    """Another problem to take its place, such as a corrected copy of one from the bank."""
    never_lower: bool = False
    """Keeps any mark that the corrected key would lower."""
    recompute_penalties: bool = False
    """Prices late work that is already in by the assignment's present penalties."""


@routes("GET /courses/<course_id>/gradebook")
def course_gradebook(actor: Actor, course_id: str, query: PageQuery) -> gradebook.CourseGradebook:
    """Read each student's points for each assignment"""
    return gradebook.course_gradebook(service(), actor, course_id, query.paging)


@routes("GET /courses/<course_id>/gradebook.csv", media_type="text/csv")
def course_gradebook_csv(actor: Actor, course_id: str) -> Download:
    """Download a course's gradebook"""
    return Download(gradebook.gradebook_csv(service(), actor, course_id), "gradebook.csv")


@routes("GET /assignments/<assignment_id>/gradebook")
def assignment_gradebook(
    actor: Actor, assignment_id: str, query: PageQuery
) -> gradebook.AssignmentGradebook:
    """Read each student's variant, submissions and score for each problem"""
    return gradebook.assignment_gradebook(service(), actor, assignment_id, query.paging)


@routes("GET /assignments/<assignment_id>/gradebook.csv", media_type="text/csv")
def assignment_gradebook_csv(actor: Actor, assignment_id: str) -> Download:
    """Download an assignment's gradebook"""
    return Download(gradebook.assignment_csv(service(), actor, assignment_id), "assignment.csv")


@routes("GET /assignments/<assignment_id>/statistics")
def assignment_statistics(
    actor: Actor, assignment_id: str, query: PageQuery
) -> Page[statistics.ProblemStatistics]:
    """Read how the class did on each question, and its commonest mistakes"""
    return query.paging.cut(statistics.assignment_statistics(service(), actor, assignment_id))


@routes("GET /assignments/<assignment_id>/spread")
def score_spread(actor: Actor, assignment_id: str) -> performance.Spread:
    """Read how the class's totals are spread"""
    return performance.score_spread(service(), actor, assignment_id)


@routes("GET /courses/<course_id>/topics")
def course_topics(actor: Actor, course_id: str, query: PageQuery) -> topics.CourseTopics:
    """Read the topics on which each student is weak, or a student's own"""
    return topics.course_topics(service(), actor, course_id, query.paging)


@routes("GET /variants/<variant_id>/overrides")
def list_overrides(actor: Actor, variant_id: str, query: PageQuery) -> Page[overrides.OverrideView]:
    """List who set a variant's scores by hand, and why"""
    return overrides.list_overrides(service(), actor, variant_id, query.paging)


@routes("POST /variants/<variant_id>/overrides", 201)
def override_score(actor: Actor, variant_id: str, body: NewOverride) -> overrides.OverrideView:
    """Set a score by hand"""
    return overrides.override_score(service(), actor, variant_id, **dict(body))


@routes("GET /assignments/<assignment_id>/regrades")
def list_regrades(actor: Actor, assignment_id: str, query: PageQuery) -> Page[regrades.RegradeView]:
    """List an assignment's regrades"""
    return regrades.list_regrades(service(), actor, assignment_id, query.paging)


@routes("POST /assignments/<assignment_id>/regrades", 202)
def start_regrade(actor: Actor, assignment_id: str, body: RegradeRequest) -> regrades.RegradeView:
    """Start a regrade's preview

    Nothing changes until it is `ready` and has been confirmed.
    """
    return regrades.start_regrade(service(), actor, assignment_id, **dict(body))


@routes("GET /regrades/<regrade_id>")
def get_regrade(actor: Actor, regrade_id: str) -> regrades.RegradeView:
    """Read a regrade's progress"""
    return regrades.get_regrade(service(), actor, regrade_id)


@routes("GET /regrades/<regrade_id>/changes")
def list_changes(actor: Actor, regrade_id: str, query: PageQuery) -> Page[regrades.ScoreChange]:
    """List whose scores a regrade changes"""
    return regrades.list_changes(service(), actor, regrade_id, query.paging)


@routes("POST /regrades/<regrade_id>/confirm", 202)
def confirm_regrade(actor: Actor, regrade_id: str) -> regrades.RegradeView:
    """Apply a previewed regrade"""
    return regrades.confirm_regrade(service(), actor, regrade_id)


@routes("POST /regrades/<regrade_id>/cancel")
def cancel_regrade(actor: Actor, regrade_id: str) -> regrades.RegradeView:
    """Drop a regrade that has not been confirmed"""
    return regrades.cancel_regrade(service(), actor, regrade_id)
