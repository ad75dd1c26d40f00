"""Login and launch. `grader.lms.logins` says why a browser has to keep a proof between them."""

import logging
from typing import Any, assert_never
from urllib.parse import urlencode

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from grader.lms import launches, logins, tickets
from grader.lms.launches import Observing
from grader.lms.logins import LOGIN_LIFE, Held, Verified
from grader.lms.picker import CourseEntry, Picking
from grader.lms.protocol.addresses import origin
from grader.lms.protocol.errors import LaunchRefused
from grader.web.limits import Limit, client_address
from grader.web.lti.picking import open_entry, picker_page
from grader.web.visitor import services

_log = logging.getLogger(__name__)

# Anyone may begin a login, and each stores a row. A whole campus may share one address.
_LOGINS = Limit("logins from this address", 5000)

blueprint = Blueprint("launching", __name__)


@blueprint.route("/login", methods=["GET", "POST"])
def login() -> ResponseReturnValue:
    _LOGINS.spend(client_address())
    begun = logins.begin_login(services(), request.values.to_dict())
    response = redirect(begun.auth_url)
    if begun.storage:
        response = make_response(
            render_template("lti/login.html", login=begun, key=_key(begun.state))
        )
    for name, flags in _cookies(begun.state).items():
        response.set_cookie(name, begun.proof, max_age=LOGIN_LIFE, httponly=True, **flags)
    return response


@blueprint.route("/launch", methods=["GET", "POST"])
def launch() -> ResponseReturnValue:
    state = request.form.get("state", "")
    cookies = _cookies(state)
    proof = next((request.cookies[name] for name in cookies if name in request.cookies), "")
    try:
        received = logins.receive_launch(
            services(), request.form.to_dict(), proof, request.headers.get("Origin")
        )
    except LaunchRefused as refusal:
        _log.info("A launch was refused: %s", refusal.reason)
        raise
    if isinstance(received, Held):
        return _held_page(received, state)
    response = _enter(received)
    for name, flags in cookies.items():
        response.delete_cookie(name, httponly=True, **flags)
    return response


@blueprint.post("/continue")
def release() -> ResponseReturnValue:
    if not _sent_by_our_own_page():
        raise LaunchRefused("Another site tried to sign you in.", status=403)
    ticket, proof = request.form.get("ticket", ""), request.form.get("proof")
    return _enter(logins.release_launch(services(), ticket, proof))


def _enter(verified: Verified) -> Response:
    outcome = launches.enter(services(), verified)
    if isinstance(outcome, Picking):
        return make_response(picker_page(outcome.ticket))
    if isinstance(outcome, Observing):
        message = "Each student has their own problems here. Their scores are in the gradebook."
        title = outcome.title or "You are an observer"
        return make_response(render_template("message.html", title=title, message=message))
    if isinstance(outcome, CourseEntry):
        return open_entry(outcome)
    assert_never(outcome)


def _held_page(held: Held, state: str) -> ResponseReturnValue:
    again = f"{url_for('.login')}?{urlencode(held.login)}"
    page = render_template("lti/held.html", held=held, key=_key(state), again=again)
    # With the LMS's storage to ask, this is a step on the way. Without, it is where things stop.
    return page, 200 if held.storage else 401


def _key(state: str) -> str:
    """One for each login, since a course page may hold several frames."""
    return f"grader_lti_{tickets.digest(state)[:16]}"


def _cookies(state: str) -> dict[str, dict[str, Any]]:
    in_any_frame = {"secure": True, "samesite": "None", "partitioned": True}
    if services().settings.base_url.startswith("https:"):
        return {f"__Host-{_key(state)}": in_any_frame}
    # On loopback, browsers take a Secure cookie over plain http. Other clients do not.
    return {_key(state): in_any_frame, f"{_key(state)}_plain": {}}


def _sent_by_our_own_page() -> bool:
    if site := request.headers.get("Sec-Fetch-Site"):
        return site == "same-origin"
    return request.headers.get("Origin") in (None, origin(services().settings.base_url))
