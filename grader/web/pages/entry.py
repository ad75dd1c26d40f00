"""The sign-in pages: by password, by single-use link, and by a course's join link."""

import re
from urllib.parse import urlsplit

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from grader.course.people import courses
from grader.course.people.sign_in import accounts, credentials
from grader.course.service.errors import Forbidden, NotSignedIn, TooManyTries
from grader.web import guessing, limits, visitor
from grader.web.pages.forms import done, see, shown_again_by, text, ticked
from grader.web.visitor import services

blueprint = Blueprint("entry", __name__)
blueprint.before_request(visitor.require_own_window)

# Browsers take a backslash for a slash and drop tabs, either of which can make a host's name.
_OWN_PATH = re.compile(r"/(?!/)[!-\[\]-~]*")


@blueprint.get("/sign-in")
def sign_in() -> ResponseReturnValue:
    return render_template("entry/sign_in.html", onward=_onward())


@blueprint.post("/sign-in")
@shown_again_by(sign_in, NotSignedIn, TooManyTries)
def check_password() -> ResponseReturnValue:
    person = guessing.sign_in(services(), text("email"), text("password"), on_page=True)
    visitor.sign_in(person, remember=ticked("remember"))
    return redirect(_onward(), 303)


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    visitor.sign_out()
    return done("You are signed out.", ".sign_in")


@blueprint.get("/link/<token>")
def link(token: str) -> ResponseReturnValue:
    """Asks before it uses the link up, so that a mail scanner's visit leaves it working."""
    try:
        offer = credentials.peek_link(services(), token)
    except NotSignedIn as refusal:
        return _spent(refusal)
    present = visitor.visitor()
    joins = present is not None and credentials.opens_account(present, offer)
    displaces = present is not None and present.name != offer.name and not joins
    plain = offer.kind == "sign-in" and offer.account_id is None
    if request.method == "GET" and plain and _is_local() and not displaces:
        return redeem(token=token)
    return render_template(
        "entry/link.html", offer=offer, present=present if displaces else None, joins=joins
    )


@blueprint.post("/link/<token>")
@shown_again_by(link, NotSignedIn, Forbidden, TooManyTries)
def redeem(token: str) -> ResponseReturnValue:
    password = request.form.get("password")
    offer = credentials.peek_link(services(), token)
    person = credentials.redeem_link(services(), token, password, visitor.visitor())
    # Whoever has no password could not get back in once a short session ended.
    visitor.sign_in(person, remember=not accounts.get_account(services(), person).has_password)
    if person.person_id == offer.account_id:
        flash("The course is added to your account.")
    elif offer.kind == "reset":
        flash("Your password is set.")
    return see("pages.courses.home")


@blueprint.get("/join/<code>")
def join(code: str) -> ResponseReturnValue:
    offer = courses.peek_join(services(), code)
    return render_template("entry/join.html", offer=offer, code=code, present=visitor.visitor())


@blueprint.post("/join/<code>")
@shown_again_by(join)
def accept(code: str) -> ResponseReturnValue:
    person = visitor.visitor()
    if person is None:
        limits.NEW_ACCOUNTS.spend(limits.client_address())
        person = courses.sign_up(services(), code, text("name"), text("email"), text("password"))
        visitor.sign_in(person)
    course = courses.join(services(), person, code)
    return done("You have joined the course.", "pages.courses.show", course_id=course.id)


def _onward() -> str:
    wanted = request.values.get("next", "")
    return wanted if _OWN_PATH.fullmatch(wanted) else url_for("pages.courses.home")


def _is_local() -> bool:
    """No scanner can reach a server that is known only to its own machine."""
    return urlsplit(services().settings.base_url).hostname in ("127.0.0.1", "::1", "localhost")


def _spent(refusal: NotSignedIn) -> ResponseReturnValue:
    signed_in = visitor.visitor() is not None
    page = render_template(
        "message.html",
        title="This link no longer works",
        message=refusal.message,
        link=url_for("pages.courses.home" if signed_in else ".sign_in"),
        link_text="Carry on as you are signed in" if signed_in else "Sign in with a password",
    )
    return page, 410
