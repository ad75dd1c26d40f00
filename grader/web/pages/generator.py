"""The page on which an instructor asks for a new problem, and keeps it or opens it."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

from grader.course.problems import generating, previews
from grader.course.service.access import require_teacher
from grader.course.service.errors import Invalid
from grader.web.pages import forms
from grader.web.pages.editor import editing_page
from grader.web.pages.forms import done, see, shown_again_by, whole_number
from grader.web.pages.wish_form import OPTIONS, wish_in
from grader.web.visitor import actor, services

blueprint = Blueprint("generator", __name__, url_prefix="/generator")


@blueprint.get("")
def show() -> ResponseReturnValue:
    require_teacher(actor())
    if "seed" not in request.args:
        return render_template("generator/generator.html", options=OPTIONS, wish=None)
    wish = wish_in(request.args)
    generated = generating.generate_problem(services(), actor(), wish, _seed())
    return render_template(
        "generator/generator.html",
        options=OPTIONS,
        wish=wish,
        generated=generated,
        preview=previews.preview_source(services(), actor(), generated.source, 1),
        address={**vars(wish), "seed": generated.seed},
    )


@blueprint.post("")
@shown_again_by(show)
def draw() -> ResponseReturnValue:
    require_teacher(actor())
    return see(".show", **vars(wish_in(request.form)), seed=generating.new_seed())


@blueprint.post("/keep")
def keep() -> ResponseReturnValue:
    require_teacher(actor())
    kept = generating.keep_problem(services(), actor(), wish_in(request.args), _seed())
    return done("It is among your problems now.", "pages.library.show", problem_id=kept.id)


@blueprint.get("/edit")
def edit() -> ResponseReturnValue:
    generated = _generated()
    return editing_page(generated.id, generated.source, None)


@blueprint.get("/download")
def download() -> ResponseReturnValue:
    generated = _generated()
    return forms.download(generated.source, f"{generated.id}.yaml", "application/yaml")


def _generated() -> generating.GeneratedProblem:
    require_teacher(actor())
    return generating.generate_problem(services(), actor(), wish_in(request.args), _seed())


def _seed() -> int:
    seed = whole_number("seed", request.args.get("seed", ""))
    if seed is None:
        raise Invalid("The address has no seed. Generate the problem again.", field="seed")
    return seed
