"""Signing in, the caller's account, and their tokens."""

from dataclasses import dataclass

from grader.course.people import courses
from grader.course.people.sign_in import accounts, credentials
from grader.course.service.access import Actor
from grader.course.service.paging import Page
from grader.web import guessing, limits
from grader.web.api.routing import Body, PageQuery, Routes, bearer_token, service

routes = Routes("Accounts")


class SignIn(Body):
    email: str
    password: str


class SignUp(SignIn):
    code: str
    """The last part of the course's join link."""
    name: str


class LinkUse(Body):
    token: str
    """The last part of the link."""
    password: str | None = None
    """The new password, for a reset link. If another account has the member's address, that
    account's password adds the course to it."""


class AccountChanges(Body):
    name: str | None = None
    email: str | None = None


class PasswordChange(Body):
    new: str
    current: str | None = None


class TokenRequest(Body):
    label: str = ""


@dataclass(frozen=True)
class Session:
    person_id: str
    token: str
    """A bearer token that lasts 30 days, or until the password changes."""


def _session(actor: Actor) -> Session:
    return Session(actor.person_id, credentials.start_session(service(), actor))


@routes("POST /sessions", 201)
def sign_in(body: SignIn) -> Session:
    """Sign in with a password"""
    return _session(guessing.sign_in(service(), body.email, body.password))


@routes("POST /sessions/from-link", 201)
def redeem_link(body: LinkUse) -> Session:
    """Use a sign-in or reset link"""
    return _session(credentials.redeem_link(service(), body.token, body.password))


@routes("DELETE /sessions/current")
def sign_out(actor: Actor) -> None:
    """End the session whose token is sent"""
    credentials.end_session(service(), bearer_token())


@routes("POST /accounts", 201)
def sign_up(body: SignUp) -> Session:
    """Make an account, and join a course by its link"""
    limits.NEW_ACCOUNTS.spend(limits.client_address())
    return _session(courses.sign_up(service(), body.code, body.name, body.email, body.password))


@routes("GET /account")
def get_account(actor: Actor) -> accounts.Account:
    """Read your account"""
    return accounts.get_account(service(), actor)


@routes("PATCH /account")
def update_account(actor: Actor, body: AccountChanges) -> accounts.Account:
    """Change your name or address"""
    return accounts.update_account(service(), actor, name=body.name, email=body.email)


@routes("PUT /account/password")
def set_password(actor: Actor, body: PasswordChange) -> None:
    """Set your password, which ends your sessions"""
    accounts.set_password(service(), actor, body.new, body.current)


@routes("GET /tokens")
def list_tokens(actor: Actor, query: PageQuery) -> Page[credentials.Token]:
    """List your tokens"""
    return credentials.list_tokens(service(), actor, query.paging)


@routes("POST /tokens", 201)
def create_token(actor: Actor, body: TokenRequest) -> credentials.NewToken:
    """Make a token"""
    return credentials.create_token(service(), actor, body.label)


@routes("DELETE /tokens/<token_id>")
def revoke_token(actor: Actor, token_id: str) -> None:
    """Revoke a token"""
    credentials.revoke_token(service(), actor, token_id)
