"""A person's own details, password and API tokens."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from grader.course.people.sign_in import accounts, credentials
from grader.course.people.sign_in.credentials import NewToken
from grader.course.service.errors import TooManyTries
from grader.web.pages.forms import EVERYTHING, done, shown_again_by, text
from grader.web.visitor import actor, renew_session, require_own_window, services

blueprint = Blueprint("account", __name__, url_prefix="/account")
blueprint.before_request(require_own_window)


@blueprint.get("")
def show(new_token: NewToken | None = None) -> ResponseReturnValue:
    tokens = None
    if actor().only_course_id is None:
        tokens = credentials.list_tokens(services(), actor(), EVERYTHING).items
    return render_template(
        "account.html",
        account=accounts.get_account(services(), actor()),
        tokens=tokens,
        new_token=new_token,
    )


@blueprint.post("")
@shown_again_by(show)
def update() -> ResponseReturnValue:
    accounts.update_account(services(), actor(), name=text("name"), email=text("email") or None)
    return done("Your details are saved.", ".show")


@blueprint.post("/password")
@shown_again_by(show, TooManyTries)
def set_password() -> ResponseReturnValue:
    accounts.set_password(services(), actor(), text("password"), text("current"))
    renew_session()
    return done("Your password is set. Any other browser is now signed out.", ".show")


@blueprint.post("/tokens")
@shown_again_by(show)
def create_token() -> ResponseReturnValue:
    return show(credentials.create_token(services(), actor(), text("label")))


@blueprint.post("/tokens/<token_id>/revoke")
def revoke_token(token_id: str) -> ResponseReturnValue:
    credentials.revoke_token(services(), actor(), token_id)
    return done("The token no longer works.", ".show")
