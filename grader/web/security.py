"""Response headers, and the guard against cross-site request forgery."""

import hmac
import secrets

from flask import Flask, Response, current_app, g, request, session
from werkzeug.exceptions import BadRequest

from grader.web.framing import is_framed

_SAFE_METHODS = frozenset({"GET", "HEAD", "OPTIONS"})
# These take no notice of the session cookie: one has bearer tokens, the other signed messages.
_COOKIE_FREE = ("/api/", "/lti/")


class StaleForm(BadRequest):
    description = (
        "This form was opened under an earlier sign-in, or on another site. "
        "Go back, reload the page and send it again."
    )


def csrf_token() -> str:
    if is_framed() or request.path.startswith(_COOKIE_FREE):
        return ""
    if "csrf" not in session:
        session["csrf"] = secrets.token_urlsafe(24)
    return str(session["csrf"])


def add_headers(app: Flask) -> None:
    app.after_request(_with_headers)


def guard_forms(app: Flask) -> None:
    app.before_request(_refuse_forged_request)
    app.add_template_global(csrf_token)


def _refuse_forged_request() -> None:
    if request.method in _SAFE_METHODS or request.routing_exception is not None:
        return
    # Another site can neither read nor send the header that signs a framed request in.
    if is_framed() or request.path.startswith(_COOKIE_FREE):
        return
    sent = request.headers.get("CSRF-Token") or request.form.get("csrf_token", "")
    expected = session.get("csrf", "")
    if not expected or not hmac.compare_digest(sent.encode(), expected.encode()):
        raise StaleForm


def _content_security_policy() -> str:
    ancestors = g.get("frame_ancestors", ("'none'",))
    form_targets = ("'self'", *g.get("form_targets", ()))
    return "; ".join(
        [
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self'",
            "img-src 'self' data:",
            "font-src 'self'",
            "connect-src 'self'",
            "base-uri 'none'",
            f"form-action {' '.join(form_targets)}",
            f"frame-ancestors {' '.join(ancestors)}",
        ]
    )


def _with_headers(response: Response) -> Response:
    headers = response.headers
    headers.setdefault("Content-Security-Policy", _content_security_policy())
    headers.setdefault("X-Content-Type-Options", "nosniff")
    headers.setdefault("Referrer-Policy", "no-referrer")
    headers.setdefault("Cache-Control", "no-store")
    if current_app.config["SESSION_COOKIE_SECURE"]:
        headers.setdefault("Strict-Transport-Security", "max-age=15552000")
    return response
