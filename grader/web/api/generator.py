"""Generated problems: templates for instructors, and practice for anyone."""

from dataclasses import dataclass

from pydantic import Field

from grader.course.problems import generating, previews, topic_practice
from grader.course.service.access import Actor
from grader.generator.wish import BeamKind, UnitSystem
from grader.marking.mark import Mark
from grader.presenting.presentation import Presentation
from grader.web import practice_tickets
from grader.web.api.routing import Body, Query, Routes, service

routes = Routes("Generator")


class WantedProblem(Body):
    kind: BeamKind | None = None
    method: str | None = None
    """As a template's `method` names it."""
    difficulty: int | None = Field(default=None, ge=1, le=3)
    units: UnitSystem = "si"


class WantedTemplate(WantedProblem):
    seed: int | None = Field(default=None, ge=0, le=previews.LARGEST_SEED)
    """By default, a new one."""


class PracticeAnswers(Body):
    answers: dict[str, str]
    """By question name, as typed."""


class PracticeMethod(Query):
    method: str | None = None


@dataclass(frozen=True)
class Practice:
    id: str
    title: str
    presentation: Presentation


@dataclass(frozen=True)
class PracticeMarks:
    marks: dict[str, Mark]


@routes("POST /templates/generate")
def generate_template(actor: Actor, body: WantedTemplate) -> generating.GeneratedProblem:
    """Draw a new template, layout and all, saving nothing

    Options left out are drawn. To keep it, send its `id` and `source` to `POST /problems`.
    """
    wish = generating.checked_wish(**body.model_dump(exclude={"seed"}))
    return generating.generate_problem(service(), actor, wish, body.seed)


@routes("POST /practice")
def draw_topic_practice(actor: Actor, body: WantedProblem) -> Practice:
    """Draw a new practice problem on a topic

    Nothing is stored or scored. Its id works only for you.
    """
    wish = generating.checked_wish(**body.model_dump())
    practice_id = practice_tickets.issue(service(), actor, wish)
    shown = topic_practice.problem(service(), practice_tickets.ticket_of(actor, practice_id))
    return Practice(practice_id, shown.title, shown.presentation)


@routes("POST /practice/<practice_id>/answers")
def mark_topic_practice(actor: Actor, practice_id: str, body: PracticeAnswers) -> PracticeMarks:
    """Mark answers to a practice problem"""
    ticket = practice_tickets.ticket_for_checking(actor, practice_id)
    return PracticeMarks(topic_practice.mark(service(), ticket, body.answers))


@routes("GET /practice/<practice_id>/solution")
def solve_topic_practice(
    actor: Actor, practice_id: str, query: PracticeMethod
) -> topic_practice.PracticeSolution:
    """Read a practice problem's answers and worked solution"""
    ticket = practice_tickets.ticket_for_checking(actor, practice_id)
    return topic_practice.solution(service(), ticket, query.method)
