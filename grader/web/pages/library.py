"""The gallery of an instructor's own problems, shared ones and the bank's."""

from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import cast

from flask import Blueprint, get_template_attribute, jsonify, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.people import courses, sharing
from grader.course.problems import previews, problems
from grader.course.problems.problems import Problem, ProblemOrigin
from grader.course.service.errors import Invalid
from grader.web.pages import forms
from grader.web.pages.editor import editing_page
from grader.web.pages.forms import EVERYTHING, done, paging, shown_again_by, wants_json
from grader.web.pages.wording import named
from grader.web.visitor import actor, services

blueprint = Blueprint("library", __name__, url_prefix="/problems")


@blueprint.get("")
def gallery() -> ResponseReturnValue:
    found = problems.list_problems(
        services(),
        actor(),
        search=request.args.get("search", ""),
        topic=request.args.get("topic"),
        method=request.args.get("method"),
        difficulty=request.args.get("difficulty", type=int),
        origin=cast(ProblemOrigin | None, request.args.get("origin")),
        paging=paging(per_page=48),
    )
    if wants_json():
        return {
            "regions": {"results": get_template_attribute("library/parts.html", "results")(found)}
        }
    every = problems.list_problems(services(), actor(), paging=EVERYTHING).items
    return render_template(
        "library/gallery.html",
        found=found,
        sharing_code=actor().person_id,
        topics=_options(problem.topic for problem in every),
        methods=_options(problem.method for problem in every),
    )


@blueprint.post("")
@shown_again_by(gallery)
def upload() -> ResponseReturnValue:
    name, contents = forms.uploaded("file")
    problem_id = PurePosixPath(name.replace("\\", "/")).stem
    source = previews.source_text(contents)
    try:
        saved = problems.publish(services(), actor(), problem_id, source)
    except Invalid as refusal:
        return editing_page(problem_id, source, None, unsaved=refusal.message), 422
    return done(f"Saved as version {saved.version}.", ".show", problem_id=saved.id)


@blueprint.get("/<problem_id>")
def show(problem_id: str) -> ResponseReturnValue:
    problem = _problem(problem_id)
    seed = request.args.get("seed", 1, type=int)
    method = request.args.get("method")
    own_courses = courses.list_courses(services(), actor(), EVERYTHING).items
    is_own = problem.origin == "own"
    return render_template(
        "library/problem.html",
        sharing=sharing.get_sharing(services(), actor(), problem_id) if is_own else None,
        problem=problem,
        preview=previews.preview_source(services(), actor(), problem.source, seed, method=method),
        versions=problems.list_versions(services(), actor(), problem_id, EVERYTHING).items,
        taught=[course for course in own_courses if course.role == "instructor"],
    )


@blueprint.post("/<problem_id>/colleagues")
@shown_again_by(show)
def share(problem_id: str) -> ResponseReturnValue:
    sharing.share_with_colleague(services(), actor(), problem_id, forms.text("colleague"))
    return _sharing_changed("It is now among your colleague's problems.", problem_id)


@blueprint.post("/<problem_id>/colleagues/<person_id>/remove")
def unshare(problem_id: str, person_id: str) -> ResponseReturnValue:
    sharing.stop_sharing_with(services(), actor(), problem_id, person_id)
    return _sharing_changed("Your colleague is off the list.", problem_id)


@blueprint.post("/<problem_id>/everyone")
def share_with_everyone(problem_id: str) -> ResponseReturnValue:
    shared = forms.ticked("shared")
    sharing.share_with_everyone(services(), actor(), problem_id, shared)
    message = f"It is {'now' if shared else 'no longer'} shared with the whole server."
    return _sharing_changed(message, problem_id)


@blueprint.get("/<problem_id>/figure")
def figure(problem_id: str) -> ResponseReturnValue:
    response = jsonify(svg=problems.problem_figure(services(), actor(), problem_id))
    response.headers["Cache-Control"] = "private, max-age=3600"
    response.vary.add("Frame-Pass")
    return response


@blueprint.get("/<problem_id>/download")
def download(problem_id: str) -> ResponseReturnValue:
    problem = _problem(problem_id)
    return forms.download(problem.source, f"{problem.id}.yaml", "application/yaml")


def _sharing_changed(message: str, problem_id: str) -> ResponseReturnValue:
    return done(message, ".show", problem_id=problem_id, sharing=1)


def _problem(problem_id: str) -> Problem:
    version = request.args.get("version", type=int)
    return problems.get_problem(services(), actor(), problem_id, version)


def _options(values: Iterable[str | None]) -> list[tuple[str, str]]:
    return [(value, named(value)) for value in sorted({value for value in values if value})]
