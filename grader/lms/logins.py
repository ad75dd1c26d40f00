"""The OpenID Connect exchange that ends in a verified launch.

A launch must end in the browser that began it, or someone could sign a classmate in as themselves
and collect their work. So a login gives the browser a proof to keep, in a cookie or in the LMS's
page. A launch that arrives without it is held until the browser produces it, or until the person
opens it by hand, which is offered only if the browser says that the LMS's own page sent it.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from urllib.parse import urlencode

from sqlalchemy import select

from grader.course.service.service import Service, Transaction
from grader.lms import tickets
from grader.lms.protocol import fields, id_tokens
from grader.lms.protocol.addresses import origin
from grader.lms.protocol.errors import ASK_ADMINISTRATOR, LaunchRefused
from grader.lms.protocol.messages import Launch, origins_of, read_launch
from grader.lms.protocol.platform_keys import PlatformKeys
from grader.lms.protocol.tool_configuration import Tool
from grader.lms.registrations import platform_of
from grader.lms.schools import admitted_tenant
from grader.store.lms_tables import LtiPlatform, LtiTenant

LOGIN_LIFE = timedelta(minutes=10)
_LONGEST_LOGIN = 12_000
_HINTS = ("login_hint", "lti_message_hint")
_KEPT = ("iss", "client_id", "lti_deployment_id", "deployment_id", "target_link_uri", *_HINTS)
_USED = "This launch has been used already, or has waited too long."
_ERRORS = {
    "login_required": "The LMS says that you are not signed in to it.",
    "launch_no_longer_valid": "The LMS says that this launch has been used already.",
}

_platform_keys = PlatformKeys()


@dataclass(frozen=True)
class Storage:
    """The place in the LMS's page where a proof can be kept."""

    target: str
    origin: str


@dataclass(frozen=True)
class Login:
    auth_url: str
    state: str
    proof: str
    storage: Storage | None


@dataclass(frozen=True)
class Verified:
    tenant_id: str
    launch: Launch


@dataclass(frozen=True)
class Held:
    """A genuine launch, in a browser that has yet to show that it began it."""

    ticket: str
    launch: Launch
    storage: Storage | None
    may_open_by_hand: bool
    login: dict[str, str]
    """The parameters with which to begin again in a new window."""


def begin_login(service: Service, parameters: Mapping[str, str]) -> Login:
    kept = {name: parameters[name] for name in _KEPT if name in parameters}
    if not kept.get("iss") or not kept.get("login_hint"):
        raise LaunchRefused("This address works only when an LMS opens it.")
    if sum(map(len, kept.values())) > _LONGEST_LOGIN:
        raise LaunchRefused("The LMS sent a login that is too long.", ASK_ADMINISTRATOR)
    with service.read() as tx:
        platform = _platform_for(tx, kept)
    nonce, proof = secrets.token_urlsafe(24), secrets.token_urlsafe(24)
    target = fields.identifier(parameters.get("lti_storage_target"))
    content = {
        "platform": platform.id,
        "nonce": nonce,
        "proof": tickets.digest(proof),
        # Remembered, since Blackboard does not say it again at the launch.
        "storage": target,
        "login": kept,
    }
    with service.write() as tx:
        state = tickets.issue(tx, "login", content, LOGIN_LIFE)
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": Tool(service.settings.base_url).launch_url,
        "state": state,
        "nonce": nonce,
        **{name: kept[name] for name in _HINTS if name in kept},
    }
    joiner = "&" if "?" in platform.auth_url else "?"
    auth_url = platform.auth_url + joiner + urlencode(query)
    return Login(auth_url, state, proof, _storage(platform, target))


def receive_launch(
    service: Service, form: Mapping[str, str], proof: str, sender: str | None
) -> Verified | Held:
    """`proof` is from the browser's cookie, and `sender` is the request's Origin header."""
    if "error" in form:
        # The LMS's description is left out, as anyone could have written it.
        code = "".join(letter for letter in form["error"][:40] if letter.isalpha() or letter == "_")
        raise LaunchRefused(_ERRORS.get(code, f"The LMS stopped the launch ({code})."))
    state, id_token = form.get("state"), form.get("id_token")
    if not state or not id_token:
        raise LaunchRefused("This address works only when an LMS opens it, with LTI 1.3.")
    with service.read() as tx:
        login = tickets.peek(tx, "login", state)
        row = tx.session.get(LtiPlatform, login["platform"]) if login else None
    if login is None or row is None:
        raise LaunchRefused(_USED, status=401)
    now = service.clock().timestamp()
    claims = id_tokens.verify(id_token, platform_of(row), _platform_keys, login["nonce"], now)
    launch = read_launch(claims)
    with service.write() as tx:
        if tickets.take(tx, "login", state) is None:
            raise LaunchRefused(_USED, status=401)
        tenant_id = admitted_tenant(tx, row, launch)
        if tickets.digest(proof) == login["proof"]:
            return Verified(tenant_id, launch)
        by_hand = sender in launch.origins | origins_of(row.auth_url, row.issuer)
        held = {"tenant": tenant_id, "claims": claims, "proof": login["proof"], "by_hand": by_hand}
        ticket = tickets.issue(tx, "launch", held, LOGIN_LIFE)
    return Held(ticket, launch, _storage(row, login["storage"]), by_hand, login["login"])


def release_launch(service: Service, ticket: str, proof: str | None) -> Verified:
    """With no proof at all, the person has opened the launch by hand."""
    with service.write() as tx:
        held: dict[str, Any] | None = tickets.take(tx, "launch", ticket)
    if held is None:
        raise LaunchRefused(_USED, status=401)
    allowed = held["by_hand"] if proof is None else tickets.digest(proof) == held["proof"]
    if not allowed:
        raise LaunchRefused("This launch was begun in another browser.", status=401)
    return Verified(held["tenant"], read_launch(held["claims"]))


def _storage(platform: LtiPlatform, target: str | None) -> Storage | None:
    return Storage(target, origin(platform.auth_url)) if target else None


def _platform_for(tx: Transaction, login: Mapping[str, str]) -> LtiPlatform:
    query = select(LtiPlatform).filter_by(issuer=fields.identifier(login["iss"]))
    if login.get("client_id"):
        query = query.filter_by(client_id=fields.identifier(login["client_id"]))
    platforms = tx.session.scalars(query).all()
    if not platforms:
        issuer, client_id = fields.label(login["iss"]), fields.label(login.get("client_id"))
        raise LaunchRefused(
            f"This LMS is not registered here (issuer “{issuer}”, client id “{client_id}”).",
            ASK_ADMINISTRATOR,
            403,
        )
    deployment_id = fields.identifier(login.get("lti_deployment_id") or login.get("deployment_id"))
    if len(platforms) > 1:
        deployed = query.join(LtiTenant).where(LtiTenant.deployment_id == deployment_id)
        platforms = tx.session.scalars(deployed).all()
    if len(platforms) != 1:
        reason = "The LMS did not send its client id, and several are registered for it."
        raise LaunchRefused(reason, ASK_ADMINISTRATOR)
    return platforms[0]
