"""Turns whatever a request raised into a page, or into JSON for a script."""

import logging
from http import HTTPStatus

from apiflask import HTTPError
from flask import (
    Flask,
    Response,
    g,
    jsonify,
    make_response,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from grader.course.service.errors import Refusal
from grader.store.database import OUTAGES
from grader.web.framing import is_framed
from grader.web.json_errors import problem_response
from grader.web.security import StaleForm, csrf_token

_log = logging.getLogger(__name__)

_TITLES = {
    401: "Open this from your course",
    403: "This is not open to you",
    404: "There is nothing here",
    413: "That is too large",
    429: "Please wait a moment",
    500: "Something went wrong",
    503: "Please try again shortly",
}
_LAUNCH_AGAIN = (
    "Your sign-in has ended. Go back to your course site and choose the assignment's link again. "
    "What you typed is saved."
)


def install(app: Flask) -> None:
    for kind in (HTTPError, HTTPException, Refusal, Exception):
        app.register_error_handler(kind, _answer)
    app.after_request(_say_when_to_retry)


def _say_when_to_retry(response: Response) -> Response:
    """For a form that is shown again with its refusal."""
    if "refusal" in g and g.refusal.retry_after is not None:
        response.headers["Retry-After"] = str(g.refusal.retry_after)
    return response


def _answer(error: Exception) -> ResponseReturnValue:
    if request.path.startswith("/api/"):
        return problem_response(error)
    status, message = _describe(error)
    if request.accept_mimetypes.best == "application/json":
        response = jsonify(_details(error, status, message))
    elif status == 401 and not is_framed() and "launched" not in session:
        here = request.script_root + request.full_path.removesuffix("?")
        onward = here if request.method == "GET" and request.path != "/" else None
        return redirect(url_for("pages.entry.sign_in", next=onward), 303)
    else:
        response = make_response(_page(status, message))
    response.status_code = status
    if isinstance(error, Refusal) and error.retry_after is not None:
        response.headers["Retry-After"] = str(error.retry_after)
    if isinstance(error, HTTPException):
        for name, value in error.get_headers():
            response.headers.setdefault(name, value)
    return response


def _describe(error: Exception) -> tuple[int, str]:
    if isinstance(error, Refusal):
        return error.status, error.message
    if isinstance(error, HTTPError):
        return error.status_code, error.message or ""
    if isinstance(error, HTTPException):
        if error.code == 404:
            return 404, "Check the address, or start again from the first page."
        return error.code or 500, error.description or ""
    if isinstance(error, OUTAGES):
        _log.error("The database is not answering: %s", type(error).__name__)
        return 503, "The server is too busy just now. Nothing that you sent earlier is lost."
    _log.error("A page failed", exc_info=error)
    return 500, "The fault is ours, and has been logged. Nothing that you sent earlier is lost."


def _details(error: Exception, status: int, message: str) -> dict[str, object]:
    details: dict[str, object] = {"status": status, "detail": message}
    if isinstance(error, StaleForm):
        # Only this site's own scripts can read the reply.
        details["csrf_token"] = csrf_token()
    if isinstance(error, Refusal):
        details["code"] = error.code
    return details


def _page(status: int, message: str) -> str:
    title = _TITLES.get(status) or (
        "That did not work" if status < 500 else HTTPStatus(status).phrase
    )
    if status == 401:
        return render_template("message.html", title=title, message=_LAUNCH_AGAIN)
    home = request.script_root + "/"
    return render_template(
        "message.html", title=title, message=message, link=home, link_text="Go to the first page"
    )
