"""The pages. Each reads its request, calls a use case, and shows the result."""

from flask import Blueprint, Flask

from grader.web.visitor import visitor


def register(app: Flask) -> None:
    pages = Blueprint("pages", __name__)
    app.register_blueprint(pages)
    app.add_template_global(visitor)
