"""Checks of a student's working, and guided steps."""

from grader.course.attempts import working
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web.api.routing import Body, PageQuery, Routes, service

routes = Routes("Working")


class WorkingLines(Body):
    lines: list[str]
    """All of the working so far, in order: each line is judged with those before it."""


class StepAnswers(Body):
    answers: dict[str, str]
    """What is in each box, by the step's id. A blank one is left out of the reply."""


@routes("POST /variants/<variant_id>/working")
def check_working(actor: Actor, variant_id: str, body: WorkingLines) -> working.CheckResult:
    """Judge each line of working

    It uses one check and no attempt. A line that gives an answer that still counts is `unchecked`.
    """
    return working.check_working(service(), actor, variant_id, body.lines)


@routes("GET /variants/<variant_id>/working")
def list_checks(actor: Actor, variant_id: str, query: PageQuery) -> Page[working.Check]:
    """List the checks of working and of guided steps, newest first"""
    return working.list_checks(service(), actor, variant_id, query.paging)


@routes("GET /variants/<variant_id>/steps")
def guided_steps(actor: Actor, variant_id: str) -> working.Steps:
    """Read the guided steps, using no check"""
    return working.guided_steps(service(), actor, variant_id)


@routes("POST /variants/<variant_id>/steps")
def check_steps(actor: Actor, variant_id: str, body: StepAnswers) -> working.CheckResult:
    """Judge the boxes of the guided steps, as one check"""
    return working.check_steps(service(), actor, variant_id, body.answers)
