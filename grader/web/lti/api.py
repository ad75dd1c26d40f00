"""The JSON API for the actions of the LMS pages."""

from typing import Literal

from pydantic import Field

from grader.course.problems.previews import LARGEST_SEED
from grader.course.service.access import Actor
from grader.course.service.errors import NotFound
from grader.course.service.paging import Page
from grader.lms import roster, status
from grader.lms.exports.gradebooks import GradebookFormat, lms_gradebook
from grader.web.api.routing import Body, Download, PageQuery, Query, Routes, service

routes = Routes("LMS")


class Resend(Body):
    assignment_id: str | None = None
    """By default, every assignment."""
    person_id: str | None = None
    """By default, every student."""
    everything: bool = False
    """Also repeats the scores that have arrived."""


class GradebookQuery(Query):
    format: GradebookFormat
    decimal_comma: bool = False
    """For a Moodle user whose language writes 7,5."""
    assignment_id: str | None = None
    """Only this assignment, and only students with a score in it, so that no grade is erased."""


class QuizQuery(Query):
    variants: int = Field(default=10, ge=1)
    """Of each problem."""
    seed: int = Field(default=1, ge=0, le=LARGEST_SEED)
    solutions: bool = True
    essays: bool = False
    """Keeps formulas and sketches, as questions to mark by hand."""


@routes("GET /courses/<course_id>/lms")
def get_lms_connection(actor: Actor, course_id: str) -> status.Connection:
    """Read the state of a course's links, scores and class list"""
    return _connection(actor, course_id)


@routes("GET /courses/<course_id>/lms/undelivered")
def list_undelivered(actor: Actor, course_id: str, query: PageQuery) -> Page[status.Undelivered]:
    """List the scores that have not reached the LMS, and why"""
    return status.list_undelivered(service(), actor, course_id, query.paging)


@routes("POST /courses/<course_id>/lms/resend", 202)
def resend_scores(actor: Actor, course_id: str, body: Resend) -> status.Connection:
    """Send scores to the LMS again"""
    status.resend(service(), actor, course_id, **dict(body))
    return _connection(actor, course_id)


@routes("POST /courses/<course_id>/lms/sync", 202)
def sync_lms_roster(actor: Actor, course_id: str) -> status.Connection:
    """Fetch the class list from the LMS, and drop students who have left"""
    roster.request_sync(service(), actor, course_id)
    return _connection(actor, course_id)


@routes("POST /courses/<course_id>/lms/new-class")
def start_new_class(actor: Actor, course_id: str) -> status.Connection:
    """Close this class, after its course was reset in the LMS"""
    status.start_new_class(service(), actor, course_id)
    return _connection(actor, course_id)


@routes("GET /courses/<course_id>/lms/gradebook.csv", media_type="text/csv")
def lms_gradebook_csv(actor: Actor, course_id: str, query: GradebookQuery) -> Download:
    """Download the gradebook in the form that Canvas or Moodle imports"""
    contents = lms_gradebook(
        service(),
        actor,
        course_id,
        query.format,
        decimal_comma=query.decimal_comma,
        assignment_id=query.assignment_id,
    )
    return Download(contents, f"gradebook-{query.format}.csv")


@routes("GET /assignments/<assignment_id>/exports/moodle.xml", media_type="application/xml")
def export_moodle_xml(actor: Actor, assignment_id: str, query: QuizQuery) -> Download:
    """Download variants of an assignment's problems as Moodle XML"""
    return _quiz(actor, assignment_id, "moodle", query, "questions.xml")


@routes("GET /assignments/<assignment_id>/exports/qti.zip", media_type="application/zip")
def export_qti(actor: Actor, assignment_id: str, query: QuizQuery) -> Download:
    """Download variants of an assignment's problems as QTI 1.2 for Canvas"""
    return _quiz(actor, assignment_id, "qti", query, "quiz.zip")


def _connection(actor: Actor, course_id: str) -> status.Connection:
    connection = status.connection_of(service(), actor, course_id)
    if connection is None:
        raise NotFound("connection to an LMS")
    return connection


def _quiz(
    actor: Actor, assignment_id: str, kind: Literal["moodle", "qti"], query: QuizQuery, name: str
) -> Download:
    # Imported here, as it brings in the solver.
    from grader.lms.exports.assignments import export_assignment
    from grader.lms.exports.quizzes import QuizOptions

    made = export_assignment(service(), actor, assignment_id, kind, QuizOptions(**dict(query)))
    return Download(made.contents, name)
