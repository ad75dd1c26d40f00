"""What the picker on an assignment's form asks for: matches, figures and previews."""

from flask import Blueprint, get_template_attribute, request
from flask.typing import ResponseReturnValue

from grader.course.assignments import assignments
from grader.course.problems import previews, problems
from grader.course.problems.problems import Problem
from grader.course.problems.sandbox_calls import sample_figure
from grader.course.service.access import require_teacher
from grader.web.pages.forms import EVERYTHING
from grader.web.visitor import actor, services

blueprint = Blueprint("picker", __name__, url_prefix="/picker")


@blueprint.get("/matches")
def matches() -> ResponseReturnValue:
    search = request.args.get("search", "")
    found = problems.list_problems(services(), actor(), search=search, paging=EVERYTHING)
    return {"ids": [problem.id for problem in found.items]}


@blueprint.get("/figures/<problem_id>")
def figure(problem_id: str) -> ResponseReturnValue:
    problem = _problem(problem_id)
    return {"svg": sample_figure(services(), problem.id, problem.source)}


@blueprint.get("/previews/<problem_id>")
def preview(problem_id: str) -> ResponseReturnValue:
    seed = request.args.get("seed", 1, type=int)
    source = _problem(problem_id).source
    shown = previews.preview_source(services(), actor(), source, seed, solve=False)
    markup = get_template_attribute("assignments/picker.html", "preview")(shown)
    return {"regions": {"picker-preview": markup}}


def _problem(problem_id: str) -> Problem:
    """One that is already assigned is shown as its students have it."""
    require_teacher(actor())
    if assignment_id := request.args.get("assignment"):
        return assignments.pinned_problem(services(), actor(), assignment_id, problem_id)
    return problems.get_problem(services(), actor(), problem_id)
