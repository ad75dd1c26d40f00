"""The routes that an LMS opens, and the pages and API for what goes back to it."""

from apiflask import APIFlask
from flask import Blueprint, Response, render_template
from flask.typing import ResponseReturnValue

from grader.lms.protocol.errors import LaunchRefused
from grader.web.framing import allow_framing
from grader.web.lti import api, launching, picking, registering, staff_pages


def register(app: APIFlask) -> None:
    lti = Blueprint("lti", __name__, url_prefix="/lti", template_folder="templates")
    lti.after_request(_fit_for_a_frame)
    lti.register_error_handler(LaunchRefused, _refusal_page)
    for part in (launching, picking, registering):
        lti.register_blueprint(part.blueprint)
    app.register_blueprint(lti)
    app.register_blueprint(staff_pages.blueprint)
    app.register_blueprint(api.routes.blueprint)


def _fit_for_a_frame(response: Response) -> Response:
    # A school's own domain frames these, and no registration tells us what that is.
    allow_framing()
    # Under `no-referrer`, browsers would hide the Origin of our own forms from us.
    response.headers["Referrer-Policy"] = "same-origin"
    return response


def _refusal_page(refusal: LaunchRefused) -> ResponseReturnValue:
    return render_template("lti/refused.html", refusal=refusal), refusal.status
