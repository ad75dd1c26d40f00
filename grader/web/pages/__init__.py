"""The pages. Each reads its request, calls a use case, and shows the result."""

from flask import Blueprint, Flask, request

from grader.web.pages import (
    account,
    answering,
    assigning,
    assignments,
    courses,
    editor,
    entry,
    exams,
    forms,
    generator,
    gradebook,
    guide,
    library,
    people,
    picker,
    practice,
    queries,
    regrades,
    term,
    wording,
    working,
)
from grader.web.visitor import actor, visitor

_AREAS = (
    account,
    answering,
    assigning,
    assignments,
    courses,
    editor,
    entry,
    exams,
    generator,
    gradebook,
    guide,
    library,
    people,
    practice,
    picker,
    queries,
    regrades,
    term,
    working,
)


def register(app: Flask) -> None:
    pages = Blueprint("pages", __name__)
    pages.before_request(_require_sign_in)
    for area in _AREAS:
        pages.register_blueprint(area.blueprint)
    app.register_blueprint(pages)
    app.add_template_global(visitor)
    forms.install(app)
    wording.install(app)


def _require_sign_in() -> None:
    if request.blueprint != "pages.entry":
        actor()
