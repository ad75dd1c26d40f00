"""The JSON API under /api/v1. Each route reads its input, calls one use case and replies."""

from apiflask import APIFlask

from grader.web.api import (
    accounts,
    assignments,
    courses,
    document,
    exams,
    generator,
    grades,
    problems,
    queries,
    term,
    variants,
    working,
)


def register(app: APIFlask) -> None:
    for module in (
        accounts,
        courses,
        problems,
        generator,
        assignments,
        exams,
        variants,
        working,
        grades,
        queries,
        term,
    ):
        app.register_blueprint(module.routes.blueprint)
    document.install(app)
