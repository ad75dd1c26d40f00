"""Sign-in without cookies, for pages inside an LMS frame.

Every page is also served under `/framed`. There cookies count for nothing: the session travels in
the `Frame-Pass` header, which static/js/frame.js adds to each request. So the pass is never in an
address, a log or a Referer, and a site that frames these pages gets only an empty shell.
"""

import time
from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import (
    Flask,
    Request,
    Response,
    current_app,
    g,
    make_response,
    redirect,
    render_template,
    request,
    session,
)
from flask.sessions import SecureCookieSession, SecureCookieSessionInterface, SessionMixin
from itsdangerous import BadSignature, URLSafeTimedSerializer
from werkzeug.wrappers import Response as BaseResponse

PREFIX = "/framed"
PASS_HEADER = "Frame-Pass"
IDLE_LIFE = timedelta(hours=2)
LONGEST_LIFE = timedelta(hours=12)

_FRAMED = "grader.framed"
_NEVER_FRAMED = ("/api/", "/lti/")


def is_framed() -> bool:
    return _FRAMED in request.environ


def allow_framing(ancestors: Sequence[str] = ("*",)) -> None:
    """Lets other sites show this response in a frame."""
    g.frame_ancestors = tuple(ancestors)


def allow_forms_to(*origins: str) -> None:
    """Lets this response's forms be sent, or redirected, to other sites."""
    g.form_targets = origins


def enter_course(
    person_id: str,
    course_id: str,
    path: str,
    *,
    framed: bool | None = None,
    ancestors: Sequence[str] = ("*",),
) -> BaseResponse:
    """The reply to a verified launch: opens `path` as that person, within that course alone.

    A window of its own gets a cookie and a redirect; a frame gets a page that holds the pass.
    """
    launch = {"person": person_id, "course": course_id, "launched": int(time.time())}
    if not (_seems_framed() if framed is None else framed):
        session.clear()
        session.update(launch)
        return redirect(path, 303)
    root = request.script_root
    allow_framing(ancestors)
    page = render_template(
        "frame.html",
        frame_pass=_signer(current_app).dumps(launch),
        target=root + PREFIX + path.removeprefix(root),
    )
    return make_response(page)


def launch_has_lapsed(contents: Mapping[str, Any]) -> bool:
    return bool(time.time() - contents["launched"] > LONGEST_LIFE.total_seconds())


class FramedPaths:
    """Moves the prefix to the script name, so that routes match and `url_for` keeps it."""

    def __init__(self, application: WSGIApplication) -> None:
        self._application = application

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path: str = environ.get("PATH_INFO", "")
        rest = path.removeprefix(PREFIX)
        if path.startswith(PREFIX + "/") and not rest.startswith(_NEVER_FRAMED):
            environ[_FRAMED] = True
            environ["SCRIPT_NAME"] = environ.get("SCRIPT_NAME", "") + PREFIX
            environ["PATH_INFO"] = rest
        return self._application(environ, start_response)


class CookieOrPassSessions(SecureCookieSessionInterface):
    def open_session(self, app: Flask, request: Request) -> SecureCookieSession | None:
        if request.path.startswith("/api/"):
            return self.session_class()  # it goes by tokens, so checking a cookie is time lost
        if _FRAMED not in request.environ:
            return super().open_session(app, request)
        try:
            contents = _signer(app).loads(
                request.headers.get(PASS_HEADER, ""), max_age=int(IDLE_LIFE.total_seconds())
            )
        except BadSignature:
            return self.session_class()
        return self.session_class(None if launch_has_lapsed(contents) else contents)

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        if not is_framed():
            super().save_session(app, session, response)
        elif "launched" in session:
            response.headers[PASS_HEADER] = _signer(app).dumps(dict(session))


def install(app: Flask) -> None:
    app.wsgi_app = FramedPaths(app.wsgi_app)  # type: ignore[method-assign]
    app.session_interface = CookieOrPassSessions()
    app.before_request(_serve_shell)
    app.after_request(_hand_over_redirect)
    app.add_template_global(is_framed)


def _signer(app: Flask) -> URLSafeTimedSerializer:
    return URLSafeTimedSerializer(app.config["SECRET_KEY"], salt="frame-pass")


def _seems_framed() -> bool:
    destination = request.headers.get("Sec-Fetch-Dest")
    return destination != "document" if destination else not request.cookies


def _serve_shell() -> str | None:
    """A reload comes without the pass; the shell finds it in the history entry and asks again."""
    if not is_framed() or (request.endpoint or "").endswith("static"):
        return None
    if request.method == "GET" and PASS_HEADER not in request.headers:
        allow_framing()
        return render_template("frame.html")
    return None


def _hand_over_redirect(response: Response) -> Response:
    """fetch() would follow a redirect with the old pass, and so lose a flashed message."""
    if is_framed() and PASS_HEADER in request.headers and "Location" in response.headers:
        response.headers["Frame-Location"] = response.headers.pop("Location")
        response.status_code = 204
        response.set_data(b"")
    return response
