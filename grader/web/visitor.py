"""The visitor to the pages, found from a browser's session or from an LMS's launch."""

from dataclasses import replace
from datetime import timedelta

from flask import current_app, g, session

from grader.course.people import people
from grader.course.people.sign_in import credentials
from grader.course.service.access import Actor
from grader.course.service.errors import Forbidden, NotSignedIn, Refusal
from grader.course.service.service import Service
from grader.web.framing import is_framed, launch_has_lapsed

_SHORT_STAY = timedelta(hours=12)


def services() -> Service:
    service: Service = current_app.extensions["service"]
    return service


def visitor() -> Actor | None:
    if "visitor" not in g:
        g.visitor = _find_visitor()
    found: Actor | None = g.visitor
    return found


def actor() -> Actor:
    found = visitor()
    if found is None:
        raise NotSignedIn("You are not signed in.")
    return found


def require_own_window() -> None:
    """Keeps the forms that sign people in out of other sites' frames."""
    if is_framed():
        raise Forbidden("This page cannot be shown inside another site.")


def sign_in(person: Actor, *, remember: bool = False) -> None:
    sign_out()
    lifetime = current_app.permanent_session_lifetime if remember else _SHORT_STAY
    session["secret"] = credentials.start_session(services(), person, lifetime=lifetime)
    session.permanent = remember
    g.visitor = person


def renew_session() -> None:
    """Keeps this browser signed in after a new password has ended every session."""
    sign_in(replace(actor(), issuer=None), remember=session.permanent)


def sign_out() -> None:
    if "secret" in session:
        credentials.end_session(services(), session["secret"])
    session.clear()
    g.visitor = None


def _find_visitor() -> Actor | None:
    if "secret" in session:
        return credentials.session_actor(services(), session["secret"])
    if "launched" not in session or launch_has_lapsed(session):
        return None
    try:
        return people.actor_for(services(), session["person"], session["course"])
    except Refusal:
        # They were erased, or joined to another person, since the launch.
        return None
