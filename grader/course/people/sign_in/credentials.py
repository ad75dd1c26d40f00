"""API tokens, sign-in sessions and single-use links. Only their digests are stored."""

import hashlib
import secrets
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import bindparam, delete, or_, select, update

from grader.course.people.addresses import awaited_address, may_take
from grader.course.people.merging import claim_entry
from grader.course.people.people import (
    BY_STAFF,
    EMAIL,
    as_actor,
    belongs_wholly_to,
    email_of,
    find_person,
    give_address,
)
from grader.course.people.sign_in.link_scope import bound_link, bound_session
from grader.course.people.sign_in.password_guesses import check_password
from grader.course.people.sign_in.passwords import hash_password
from grader.course.service.access import (
    INSTRUCTORS,
    Actor,
    Issuer,
    require_member,
    require_role,
    require_whole_account,
)
from grader.course.service.errors import Conflict, Forbidden, Invalid, NotFound, NotSignedIn
from grader.course.service.inputs import checked_id, checked_line
from grader.course.service.paging import FIRST_PAGE, Page, Paging
from grader.course.service.service import Service, Transaction
from grader.store.base import new_id
from grader.store.tables import Credential, InstallationValue, Person

LinkKind = Literal["sign-in", "reset"]

SESSION_LIFETIME = timedelta(days=30)
LINK_LIFETIME = timedelta(days=7)
LINK_KINDS: tuple[LinkKind, ...] = ("sign-in", "reset")
_MOST_TOKENS = 1000

_HOLDER = (
    select(
        Person.id,
        Person.name,
        Person.can_teach,
        Credential.id.label("credential_id"),
        Credential.issuer_id,
        Credential.issuer_course_id,
        Credential.kind,
        Credential.course_id,
        Credential.can_teach.label("opens_problems"),
    )
    .join(Credential, Credential.person_id == Person.id)
    .where(
        Credential.digest == bindparam("digest"),
        or_(Credential.expires_at.is_(None), Credential.expires_at > bindparam("now")),
    )
)


@dataclass(frozen=True)
class Token:
    id: str
    label: str
    created_at: datetime


@dataclass(frozen=True)
class NewToken:
    id: str
    label: str
    token: str
    """Shown this once."""


@dataclass(frozen=True)
class Link:
    kind: LinkKind
    token: str
    url: str
    expires_at: datetime
    only_course_id: str | None
    """Set when the link opens this course and not the rest of the account."""


@dataclass(frozen=True)
class LinkOffer:
    """The offer that a link makes, before it is followed."""

    kind: LinkKind
    name: str
    email: str | None
    account_id: str | None = None
    """Another account that signs in with `email`. With its password, the link joins the two."""


def signing_key(service: Service) -> str:
    """The secret for cookies and forms, the same in every process that shares the database."""
    if service.settings.secret_key is not None:
        return service.settings.secret_key.get_secret_value()
    with service.write() as tx:
        tx.session.execute(
            service.database.insert(InstallationValue)
            .values(name="signing-key", value=secrets.token_urlsafe(48))
            .on_conflict_do_nothing()
        )
        return tx.session.get_one(InstallationValue, "signing-key").value


def create_token(service: Service, actor: Actor, label: str = "") -> NewToken:
    require_whole_account(actor)
    label = checked_line(label, "label", required=False)
    with service.write() as tx:
        if len(_tokens(tx, actor)) >= _MOST_TOKENS:
            raise Conflict(f"You have {_MOST_TOKENS} tokens. Revoke one first.")
        token_id, secret = _issue(tx, actor, "token", None, label)
    return NewToken(token_id, label, secret)


def list_tokens(service: Service, actor: Actor, paging: Paging = FIRST_PAGE) -> Page[Token]:
    require_whole_account(actor)
    with service.read() as tx:
        return paging.cut(_tokens(tx, actor))


def revoke_token(service: Service, actor: Actor, token_id: str) -> None:
    require_whole_account(actor)
    with service.write() as tx:
        token = tx.session.get(Credential, checked_id(token_id, "token"))
        if token is None or token.kind != "token" or token.person_id != actor.person_id:
            raise NotFound("token")
        tx.session.delete(token)


def token_actor(service: Service, token: str) -> Actor | None:
    """A script that signed in with a password presents its session's secret in the same way."""
    with service.read() as tx:
        return _holder(tx, token, "token", "session")


def start_session(service: Service, actor: Actor, lifetime: timedelta = SESSION_LIFETIME) -> str:
    with service.write() as tx:
        return _issue(tx, actor, "session", lifetime)[1]


def session_actor(service: Service, secret: str) -> Actor | None:
    with service.read() as tx:
        return _holder(tx, secret, "session")


def end_session(service: Service, secret: str) -> None:
    with service.write() as tx:
        tx.session.execute(
            delete(Credential).where(
                Credential.digest == _digest(secret), Credential.kind == "session"
            )
        )


def make_link(service: Service, actor: Actor, kind: LinkKind = "sign-in") -> Link:
    """For the operator: a link into the actor's own account."""
    with service.write() as tx:
        return issue_link(tx, actor, kind)


def make_member_link(
    service: Service, actor: Actor, course_id: str, person_id: str, kind: LinkKind = "sign-in"
) -> Link:
    """A link for an instructor to pass on. It never opens a course that they do not teach."""
    with service.write() as tx:
        require_role(tx, actor, course_id, INSTRUCTORS)
        member = require_member(tx, course_id, person_id)
        holder = Actor(person_id, member.name, issuer=Issuer(actor.person_id, course_id))
        awaited = awaited_address(tx, course_id, person_id)
        if kind == "reset" and awaited and not may_take(tx, actor, awaited):
            raise Conflict(
                f"Another account signs in as {awaited}. Make a sign-in link: if that account is "
                "theirs, the link adds this course to it.",
                code="identity-taken",
            )
        if belongs_wholly_to(tx, actor, person_id):
            return issue_link(tx, holder, kind)
        if kind == "reset":
            raise Forbidden(
                f"{member.name} also has work outside your courses, so only the server's "
                "operator can reset their password. A sign-in link lets them into this course."
            )
        return issue_link(tx, replace(holder, only_course_id=course_id), kind)


def peek_link(service: Service, token: str) -> LinkOffer:
    """Does not use the link up, so a mail scanner that fetches it does no harm."""
    with service.read() as tx:
        kind, actor = _live_link(tx, token)
        # A reset link that has come to open one course can still sign its holder in to it.
        kind = kind if actor.only_course_id is None else "sign-in"
        if awaited := _awaited(tx, actor):
            return LinkOffer(kind, actor.name, awaited, find_person(tx, EMAIL, awaited))
        return LinkOffer(kind, actor.name, email_of(tx, actor.person_id))


def redeem_link(
    service: Service, token: str, password: str | None = None, present: Actor | None = None
) -> Actor:
    """A reset link needs the new password, and is not used up by one that is refused.

    `present` is whoever is signed in where the link is being used.
    """
    offer = peek_link(service, token)
    account_id = _proven_account(service, offer, password, present)
    resets = offer.kind == "reset" and account_id is None
    password_hash = hash_password(password or "") if resets else None
    with service.write() as tx:
        kind, actor = _live_link(tx, token)
        if kind == "reset" and actor.only_course_id is not None and password:
            raise Forbidden(
                "This account now has work outside the course, so the link cannot set its "
                "password. Use the link without one, and it opens the course."
            )
        used = tx.session.scalar(
            delete(Credential).where(Credential.digest == _digest(token)).returning(Credential.id)
        )
        if used is None:
            raise _spent_link()
        if account_id is not None:
            return _claim(tx, actor, account_id)
        return actor if password_hash is None else _reset(tx, actor, password_hash)


def opens_account(present: Actor, offer: LinkOffer) -> bool:
    """Whether this sign-in stands in for the password of the account that has the address."""
    return present.person_id == offer.account_id and present.only_course_id is None


def _proven_account(
    service: Service, offer: LinkOffer, password: str | None, present: Actor | None
) -> str | None:
    """The account that has the entry's address, if whoever holds the link can open it too."""
    if offer.account_id is None:
        return None
    if present and opens_account(present, offer):
        return offer.account_id
    if password and check_password(service, offer.account_id, password):
        return offer.account_id
    if password and offer.kind == "sign-in":
        raise Invalid(f"That is not the password for {offer.email}.", field="password")
    return None


def _claim(tx: Transaction, entry: Actor, account_id: str) -> Actor:
    awaited = _awaited(tx, entry)
    if not (entry.issuer and awaited and find_person(tx, EMAIL, awaited) == account_id):
        raise _spent_link()
    claim_entry(tx, entry.issuer.course_id, account_id, entry.person_id)
    return as_actor(tx.session.get_one(Person, account_id))


def _reset(tx: Transaction, actor: Actor, password_hash: str) -> Actor:
    if actor.issuer and (awaited := _awaited(tx, actor)):
        if not may_take(tx, Actor(actor.issuer.person_id, ""), awaited):
            raise Invalid(
                f"Another account signs in as {awaited}. Give its password if it is yours, or ask "
                "for a sign-in link.",
                field="password",
            )
        give_address(tx, awaited, actor.person_id, BY_STAFF)
    replace_password(tx, actor.person_id, password_hash)
    # Whoever held the account before the reset may have made tokens.
    tx.session.execute(delete(Credential).where(Credential.person_id == actor.person_id))
    # The password opens the whole account, so there is nothing left to bound.
    return replace(actor, issuer=None)


def _awaited(tx: Transaction, actor: Actor) -> str | None:
    return awaited_address(tx, actor.issuer.course_id, actor.person_id) if actor.issuer else None


def replace_password(tx: Transaction, person_id: str, password_hash: str) -> None:
    """Also ends the person's sessions and unused links."""
    tx.session.execute(
        update(Person)
        .where(Person.id == person_id)
        .values(password_hash=password_hash, failed_sign_ins=0)
    )
    tx.session.execute(
        delete(Credential).where(Credential.person_id == person_id, Credential.kind != "token")
    )


def remove_expired(service: Service) -> None:
    with service.write() as tx:
        tx.session.execute(delete(Credential).where(Credential.expires_at < tx.now))


def _tokens(tx: Transaction, actor: Actor) -> list[Token]:
    rows = tx.session.execute(
        select(Credential.id, Credential.label, Credential.created_at)
        .where(Credential.person_id == actor.person_id, Credential.kind == "token")
        .order_by(Credential.created_at, Credential.id)
    )
    return [Token(*row) for row in rows]


def _issue(
    tx: Transaction, actor: Actor, kind: str, lifetime: timedelta | None, label: str = ""
) -> tuple[str, str]:
    # Hexadecimal, so that a secret never starts with a dash or is broken by a mail client.
    secret = secrets.token_hex(24)
    credential = Credential(
        id=new_id(),
        digest=_digest(secret),
        kind=kind,
        person_id=actor.person_id,
        course_id=actor.only_course_id,
        can_teach=actor.can_teach,
        issuer_id=actor.issuer.person_id if actor.issuer else None,
        issuer_course_id=actor.issuer.course_id if actor.issuer else None,
        label=label,
        created_at=tx.now,
        expires_at=None if lifetime is None else tx.now + lifetime,
    )
    tx.session.add(credential)
    return credential.id, secret


def issue_link(tx: Transaction, actor: Actor, kind: LinkKind) -> Link:
    if kind not in LINK_KINDS:
        raise Invalid("A link's kind is sign-in or reset.", field="kind")
    if kind == "reset":
        require_whole_account(actor)
    _, secret = _issue(tx, actor, kind, LINK_LIFETIME)
    url = f"{tx.service.settings.base_url}/link/{secret}"
    return Link(kind, secret, url, tx.now + LINK_LIFETIME, actor.only_course_id)


def _live_link(tx: Transaction, token: str) -> tuple[LinkKind, Actor]:
    for kind in LINK_KINDS:
        if actor := _holder(tx, token, kind):
            return kind, actor
    raise _spent_link()


def _spent_link() -> NotSignedIn:
    return NotSignedIn("This link has been used, or has expired. Ask for a new one.", code="spent")


def _holder(tx: Transaction, secret: str, *kinds: str) -> Actor | None:
    values = {"digest": _digest(secret), "now": tx.now}
    row = tx.connection.execute(_HOLDER, values).first()
    if row is None or row.kind not in kinds:
        return None
    can_teach = row.can_teach and (row.course_id is None or row.opens_problems)
    actor = Actor(row.id, row.name, can_teach, row.course_id, credential_id=row.credential_id)
    if row.issuer_id is None:
        return actor
    issuer = Issuer(row.issuer_id, row.issuer_course_id)
    bound = bound_link if row.kind in LINK_KINDS else bound_session
    return bound(tx, replace(actor, issuer=issuer), issuer)


def _digest(secret: str) -> str:
    # The secrets are long and random, so a fast hash is enough.
    return hashlib.sha256(secret.encode("utf-8", "surrogatepass")).hexdigest()
